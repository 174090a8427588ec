/** Single resizes in the model, each kept only if the timing that follows from it bears it out. */

import { cheapest, range, sortedBy } from "../base/collections";
import { LATE } from "../design/lanes";
import type { Model } from "./model/model";
import { OVERLOAD_PRICE } from "./model/state";
import type { Relaxation } from "./relaxation";

interface Offer {
  readonly gate: number;
  readonly option: number;
  readonly worth: number;
}

const MOST_ROUNDS = 30;
/** The trials of one step may visit each signal so many times, and so many signals besides. */
const [VISITS_PER_SIGNAL, LEAST_VISITS] = [20, 500_000];
const VISITS_PER_APPRAISAL = 4;
/** A broken promise costs the whole result, and the last of the negative slack a tape-out, so they get more. */
const PERSISTENCE = 10;
/** A round that gains less than this share is the last. */
const LEAST_GAIN = 0.0003;
/** A round of repair takes no offer that is worth less than this share of its best, and later rounds are less choosy. */
const LEAST_BARGAIN = 0.5;
const OFFERS_PER_GATE = 3;

/** Resizes a gate, and takes that back unless `isBetter` then holds. An option that adds to an overload is not tried. */
export function attempt(model: Model, gate: number, option: number, isBetter: () => boolean): boolean {
  const { appraiser } = model;
  const present = model.choices.choice[gate];
  appraiser.appraise(gate, present);
  const { overload } = appraiser;
  appraiser.appraise(gate, option);
  if (appraiser.overload > overload) return false;
  model.resize(gate, option);
  model.update();
  if (isBetter()) return true;
  model.resize(gate, present);
  model.update();
  return false;
}

/** Works off the violation, by the resizes that buy most slack for their cost. A breach is mended at any price. */
export function closeTiming(relaxation: Relaxation): void {
  const { model, bench } = relaxation;
  const { optionCost, choice } = model.choices;
  const leastCost = (0.1 * relaxation.budget) / model.network.gateCount;
  const { isNearClosure } = relaxation;
  const effort = (isNearClosure || model.breach > 0) && !bench.isOutOfTime ? PERSISTENCE : 1;
  const isDone = (): boolean =>
    relaxation.violation === 0 || (bench.isOutOfTime && model.breach === 0 && !isNearClosure);
  const isSpent = budgeted(model, isDone, effort);
  for (let round = 0, isGaining = true; round < MOST_ROUNDS && isGaining && !isSpent(); round++) {
    bench.progress("Repairing timing", 1);
    excuseWhatIsAllowed(relaxation);
    const offers = gatesOnFailingPaths(model).flatMap((gate) =>
      offersFor(model, gate, (option, relief) => {
        const cost = optionCost[option] - optionCost[choice[gate]];
        return relief / (leastCost + Math.max(0, cost));
      }),
    );
    isGaining = false;
    let bar = 0;
    // Offers that have been paid for are worth trying.
    const isOver = budgeted(model, isDone);
    for (const { gate, option, worth } of sortedBy(offers, ({ worth }) => -worth)) {
      if (isOver() || worth < bar) break;
      model.updateRequireds();
      if (reliefBy(model, gate, option) <= 0) continue;
      const { breach, objective } = model;
      const { violation, latenessPrice } = relaxation;
      const isBetter = (): boolean =>
        model.breach === breach
          ? relaxation.violation < violation &&
            model.objective - objective < latenessPrice * (violation - relaxation.violation)
          : model.breach < breach;
      if (!attempt(model, gate, option, isBetter)) continue;
      if (!isGaining) bar = worth * LEAST_BARGAIN ** (round + 1);
      isGaining = true;
    }
  }
  model.updateRequireds();
}

/** Resizes the gates around each overloaded signal, if that relieves it, by the cheapest option that relieves it most. */
export function relieveOverloads({ model }: Relaxation): void {
  const { appraiser, catalogue, choices, knobs } = model;
  for (
    let [round, before] = [0, Infinity];
    round < MOST_ROUNDS && model.overload > 0 && model.overload < before;
    round++
  ) {
    before = model.overload;
    model.sweep((gate) => {
      const overloadOf = (option: number): number => {
        appraiser.appraise(gate, option);
        return appraiser.overload;
      };
      const present = choices.choice[gate];
      const overload = overloadOf(present);
      const reliefs = overload > 0 ? catalogue.optionsOf(gate).filter((option) => overloadOf(option) < overload) : [];
      const costOf = (option: number): number =>
        appraiser.appraise(gate, option) + knobs[OVERLOAD_PRICE] * appraiser.overload;
      return cheapest(reliefs, costOf) ?? present;
    });
  }
}

/** Takes the savings that add nothing to the violation, the largest first. */
export function spendSlack(relaxation: Relaxation): void {
  const { model, bench } = relaxation;
  const { optionCost, choice } = model.choices;
  const isSpent = budgeted(model, () => bench.isOutOfTime);
  for (let round = 0, isGaining = true; round < MOST_ROUNDS && isGaining && !isSpent(); round++) {
    bench.progress("Recovering power", 1);
    excuseAll(model);
    const saving = (gate: number, option: number): number => optionCost[choice[gate]] - optionCost[option];
    const offers = range(model.network.gateCount).flatMap((gate) => {
      const cheaper = model.catalogue.optionsOf(gate).filter((option) => saving(gate, option) > 0);
      return offersFor(model, gate, (option, relief) => (relief >= 0 ? saving(gate, option) : 0), cheaper);
    });
    const [before, isOver] = [model.objective, budgeted(model, () => bench.isOutOfTime)];
    for (const { gate, option } of sortedBy(offers, ({ worth }) => -worth)) {
      if (isOver()) break;
      model.updateRequireds();
      if (saving(gate, option) <= 0 || reliefBy(model, gate, option) < 0) continue;
      const { violation } = relaxation;
      attempt(model, gate, option, () => relaxation.violation <= violation);
    }
    isGaining = model.objective < (1 - LEAST_GAIN) * before;
  }
  model.updateRequireds();
}

/** Those with a signal on a path whose slack is negative even with grace. Required times must be up to date. */
function gatesOnFailingPaths({ network, ledgers }: Model): number[] {
  const { aroundStart, aroundSignals } = network;
  const fails = (signal: number): boolean =>
    ledgers.some(({ paths }) => paths.required[signal] < paths.arrival[signal]);
  return range(network.gateCount).filter((gate) =>
    aroundSignals.subarray(aroundStart[gate], aroundStart[gate + 1]).some(fails),
  );
}

export function budgeted(model: Model, isDone: () => boolean, effort = 1): () => boolean {
  const limit = model.work + effort * LEAST_VISITS + VISITS_PER_SIGNAL * model.network.signalCount;
  return () => isDone() || model.work > limit;
}

/** Leaves negative slack only where it counts towards the violation. */
export function excuseWhatIsAllowed({ model, bench }: Relaxation): void {
  for (const ledger of model.ledgers) {
    const mustClose =
      ledger.overdraft > 0 || (bench.aims.goal === "timing" && ledger.paths.mode === LATE && model.breach === 0);
    for (let endpoint = ledger.first; endpoint < ledger.end; endpoint++)
      ledger.excuse(endpoint, mustClose ? 0 : -ledger.floorAt(endpoint));
  }
  model.project();
}

export function excuseAll(model: Model): void {
  for (const ledger of model.ledgers)
    for (let endpoint = ledger.first; endpoint < ledger.end; endpoint++)
      ledger.excuse(endpoint, Math.max(0, -ledger.slackAt(endpoint)));
  model.project();
}

/** The best few of the options that overload nothing further, and have any worth. */
function offersFor(
  model: Model,
  gate: number,
  worthOf: (option: number, relief: number) => number,
  among = model.catalogue.optionsOf(gate),
): Offer[] {
  if (among.length === 0) return [];
  const { appraiser } = model;
  const shortage = shortageWith(model, gate, model.choices.choice[gate]);
  const { overload } = appraiser;
  const offers = among.flatMap((option) => {
    const worth = worthOf(option, shortage - shortageWith(model, gate, option));
    return worth > 0 && appraiser.overload <= overload ? { gate, option, worth } : [];
  });
  return sortedBy(offers, ({ worth }) => -worth).slice(0, OFFERS_PER_GATE);
}

/** The negative slack that an option would take out of a gate's neighbourhood. */
function reliefBy(model: Model, gate: number, option: number): number {
  return shortageWith(model, gate, model.choices.choice[gate]) - shortageWith(model, gate, option);
}

function shortageWith(model: Model, gate: number, option: number): number {
  const { appraiser } = model;
  model.work += VISITS_PER_APPRAISAL;
  appraiser.appraise(gate, option);
  return appraiser.lateness() + appraiser.earliness();
}
