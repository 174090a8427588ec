/** The two steps of Sharma et al., 2017, that touch only the failing paths. */

import { cheapest, range, sortedBy } from "../base/collections";
import { NONE } from "../base/columns";
import { LATE } from "../design/lanes";
import { cheapestOption } from "./descent";
import type { Ladder } from "./ladder";
import { powerOfDelay } from "./model/backward";
import { slackOver } from "./model/forward";
import type { Model } from "./model/model";
import { ORIGIN, type Network } from "./model/network";
import { DELAY_BY_SLEW, SLOPES, type View } from "./model/view";
import { attempt, budgeted } from "./recovery";
import type { Relaxation } from "./relaxation";
import { excuseTolerated, toleratedAt } from "./tolerated";

const EXPONENT = 10;
/** A design that cannot close has thousands of violators, so one call may visit each signal only so many times. */
const [VISITS_PER_SIGNAL, LEAST_VISITS] = [10, 100_000];
const MOST_ROUNDS = 20;

/** Critical path sizing: raises the multipliers along the path to each badly failing endpoint, and sizes its gates. */
export function sizeCriticalPaths(relaxation: Relaxation): void {
  const { model, bench, slackTolerance } = relaxation;
  const { appraiser, catalogue, choices, network } = model;
  const violators = model.ledgers.flatMap((ledger) =>
    range(ledger.paths.mode === LATE ? ledger.end - ledger.first : 0).flatMap((index) => {
      const endpoint = ledger.first + index;
      const excess = -ledger.slackAt(endpoint) - toleratedAt(model, ledger, endpoint);
      return excess > 0 ? { ledger, endpoint, excess } : [];
    }),
  );
  const worst = violators.filter(({ excess }) => excess > relaxation.tolerance / violators.length);
  const limit = model.work + Math.max(LEAST_VISITS, VISITS_PER_SIGNAL * network.signalCount);
  model.project();
  for (const { ledger, endpoint } of sortedBy(worst, ({ excess }) => -excess)) {
    if (model.work > limit || bench.isOutOfTime) break;
    const view = model.views.find(({ setup }) => setup === ledger.paths) ?? model.views[0];
    const path = worstPathTo(network, view, endpoint);
    raiseMultipliers(network, view, path, bench.period);
    for (const gate of new Set(path.map((arc) => network.arcGate[arc]))) {
      if (gate === NONE) continue;
      const [present, options] = [choices.choice[gate], catalogue.optionsOf(gate)];
      const option = cheapestOption(appraiser, choices.optionCost, gate, present, options, slackTolerance);
      if (option !== present) model.resize(gate, option);
    }
    model.updateRequireds();
  }
}

/** Its arcs, from the start on. */
export function worstPathTo({ arcStart, arcFrom }: Network, { delay, setup }: View, endpoint: number): number[] {
  const path: number[] = [];
  for (let signal = endpoint; signal !== ORIGIN;) {
    const arcs = range(arcStart[signal + 1] - arcStart[signal]).map((index) => arcStart[signal] + index);
    const latest = cheapest(arcs, (arc) => -(setup.arrival[arcFrom[arc]] + delay[arc] + setup.offset[arc]));
    if (latest === undefined) break;
    path.push(latest);
    signal = arcFrom[latest];
  }
  return path.reverse();
}

/** Adds the least of the arcs' steps to all of them, so the flow is still conserved. */
export function raiseMultipliers(network: Network, view: View, path: readonly number[], period: number): void {
  const { arcStart, arcFrom, arcTo } = network;
  const { flow, share } = view.setup;
  const stepOf = (arc: number): number =>
    flow[arcTo[arc]] * share[arc] * (powerOfDelay(slackOver(network, view, view.setup, arc), period, EXPONENT, 0) - 1);
  const raise = Math.min(...path.map(stepOf));
  if (!(raise > 0)) return;
  for (const arc of path) {
    const signal = arcTo[arc];
    const total = flow[signal] + raise;
    for (let rival = arcStart[signal]; rival < arcStart[signal + 1]; rival++)
      share[rival] = (flow[signal] * share[rival] + (rival === arc ? raise : 0)) / total;
    flow[signal] = total;
    view.price[arc] += raise;
    view.slewPrice[arcFrom[arc]] += raise * view.slopes[SLOPES * arc + DELAY_BY_SLEW];
  }
}

/** Greedy timing recovery: one size up for each gate that helps, those with the most failing paths first. */
export function upsizeBottlenecks(relaxation: Relaxation, ladder: Ladder): void {
  const { model, bench } = relaxation;
  const isOver = budgeted(model, () => relaxation.violation === 0 || bench.isOutOfTime);
  for (let round = 0, isGaining = true; round < MOST_ROUNDS && isGaining && !isOver(); round++) {
    bench.progress("Repairing timing", 1);
    excuseTolerated(model);
    model.project();
    const counts = failingPathsThrough(model);
    const gates = range(counts.length).filter((gate) => counts[gate] > 0);
    isGaining = false;
    for (const gate of sortedBy(gates, (each) => -counts[each])) {
      if (isOver()) break;
      const larger = ladder.step(gate, { size: 1 });
      const { breach, objective } = model;
      const { violation, latenessPrice } = relaxation;
      const isBetter = (): boolean =>
        model.breach === breach
          ? model.objective - objective < latenessPrice * (violation - relaxation.violation) &&
            relaxation.violation < violation
          : model.breach < breach;
      if (larger !== NONE && attempt(model, gate, larger, isBetter)) isGaining = true;
    }
  }
}

/** By gate: how many paths go through it along failing arcs only, in all corners. Required times must be up to date. */
export function failingPathsThrough({ network, views }: Model): Float64Array {
  const { arcFrom, arcTo, arcGate, arcCount, signalCount, firstEndpoint } = network;
  const counts = new Float64Array(network.gateCount);
  for (const view of views) {
    const failing = range(arcCount).filter((arc) => slackOver(network, view, view.setup, arc) < 0);
    const [before, after] = [new Float64Array(signalCount), new Float64Array(signalCount).fill(1, firstEndpoint)];
    before[ORIGIN] = 1;
    for (const arc of failing) before[arcTo[arc]] += before[arcFrom[arc]];
    for (const arc of failing.reverse()) {
      after[arcFrom[arc]] += after[arcTo[arc]];
      if (arcGate[arc] !== NONE) counts[arcGate[arc]] += before[arcFrom[arc]] * after[arcTo[arc]];
    }
  }
  return counts;
}
