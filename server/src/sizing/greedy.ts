/** Single resizes, each judged by the timer. The local model only picks which are worth a trial. */

import { sortedBy } from "../base/collections";
import { NONE } from "../base/columns";
import type { Cell } from "../design/cell";
import type { InstanceId, PinId } from "../design/ids";
import type { Floors } from "../pricing/guard";
import { smoothedSlope } from "../pricing/steps";
import { strictly, type Judge, type Workbench } from "../pricing/workbench";
import { Sizer, type Bid } from "./sizer";

const MOST_ROUNDS = 8;
/** Each round looks for bids in a sharper view, which ventures closer to the floors. */
const [FIRST_BLUR, LAST_BLUR] = [0.003, 0.0003];
const BIDS_PER_INSTANCE = 2;
/** How many of an instance's other cells are tried blindly, nearest in cost first. */
const BLIND_TRIES = 12;
/** The trials of one step may cost as much as so many full timings, or as visiting so many pins if that is more. */
const [FULL_TIMINGS, LEAST_WORK] = [10, 300_000];
/** A broken promise costs the whole result, so mending one may take this many times longer. */
const PERSISTENCE = 6;

/** The paths whose cells may be resized to win slack back. */
const MOST_PATHS = 200;
/** Each round of that tries so many instances, and at so many times the last price of delay. */
const [BIDS_PER_ROUND, PRICE_RISE] = [300, 4];

const mends: Judge = (a, b) => a.breach < b.breach;

/** Works off what the design owes the promises; then, if timing is the goal, what negative slack it can. */
export function repairTiming(sizer: Sizer): void {
  const { bench } = sizer;
  const activity = "Repairing timing";
  const isDearer = (instance: InstanceId, { cost }: Bid): boolean => cost > sizer.options.present(instance).cost;
  const mending = new Trials(sizer, bench.isOutOfTime ? 1 : PERSISTENCE, () => bench.standing().breach === 0);
  mending.repeat(activity, () => {
    mending.tryBlindly(overloaded(bench));
    mending.tryBids(mends, isDearer);
    mending.tryBlindly(offending(bench));
    mending.tryRestoring([...overloaded(bench), ...offending(bench)]);
  });
  const closing = new Trials(sizer, 1, () => bench.aims.goal === "power" || bench.lateness === 0 || bench.isOutOfTime);
  closing.repeat(activity, () => {
    if (bench.isInLastMile) bench.multipliers.latenessPrice = bench.lastMilePrice;
    closing.tryBids(strictly, () => true);
  });
}

/** Resizes cells on the paths and nets that break a promise, the best bargain first, and stops as soon as none does. */
export function winBackSlack(bench: Workbench): void {
  if (bench.guard.breach === 0) return;
  const suspects = new Set<InstanceId>();
  for (const source of [overloaded(bench), offending(bench, MOST_PATHS)])
    for (const instance of source) if (instance !== NONE) suspects.add(instance);
  const sizer = new Sizer(bench, [...suspects]);
  const speedGain = (instance: InstanceId, { gain, cost }: Bid): number =>
    gain + cost - sizer.options.present(instance).cost;
  const mending = new Trials(sizer, 1, () => bench.guard.breach === 0 || bench.isOutOfTime);
  const { latenessPrice } = bench.multipliers;
  mending.repeat("Winning back slack", () => {
    bench.multipliers.latenessPrice = Math.min(PRICE_RISE * bench.multipliers.latenessPrice, bench.closurePrice);
    mending.tryBids(mends, (instance, bid) => speedGain(instance, bid) > 0, speedGain, BIDS_PER_ROUND);
    mending.tryBlindly(overloaded(bench));
    if (bench.guard.overdraft === 0) mending.tryBlindly(offending(bench));
  });
  bench.multipliers.latenessPrice = latenessPrice;
}

/** Takes the savings that the timer allows, the largest first. */
export function recoverPower(sizer: Sizer): void {
  const trials = new Trials(sizer, 1, () => sizer.bench.isOutOfTime);
  trials.repeat("Recovering power", () => trials.tryBids(strictly, () => true));
}

class Trials {
  private readonly refused = new Set<string>();
  private blur = FIRST_BLUR;
  private readonly workLimit: number;

  constructor(
    private readonly sizer: Sizer,
    effort: number,
    private readonly isDone: () => boolean,
  ) {
    const { work, netlist } = sizer.bench.setup.timer;
    this.workLimit = work + effort * Math.max(LEAST_WORK, FULL_TIMINGS * netlist.pinCount);
  }

  repeat(activity: string, round: () => void): void {
    const { bench } = this.sizer;
    for (let count = 0; count < MOST_ROUNDS && !this.isOver(); count++) {
      bench.progress(activity, 1);
      const mark = bench.journal.mark();
      round();
      if (bench.journal.mark() === mark && this.blur === LAST_BLUR) return;
      this.blur = Math.max(LAST_BLUR, this.blur / 3);
    }
  }

  tryBids(
    judge: Judge,
    isWanted: (instance: InstanceId, bid: Bid) => boolean,
    worthOf = (_: InstanceId, { gain }: Bid): number => gain,
    most = Infinity,
  ): void {
    const { sizer, refused } = this;
    if (this.isOver()) return;
    sizer.bench.multipliers.update(smoothedSlope(this.blur));
    sizer.refresh();
    const offers = sizer.instances.flatMap((instance) => {
      const bids = sizer
        .bids(instance)
        .filter((bid) => isWanted(instance, bid) && !refused.has(`${instance} ${bid.cell.id}`));
      return bids.length > 0 ? { instance, bids: bids.slice(0, BIDS_PER_INSTANCE) } : [];
    });
    for (const { instance, bids } of sortedBy(offers, ({ instance, bids }) => -worthOf(instance, bids[0])).slice(
      0,
      most,
    )) {
      for (const { cell } of bids) {
        if (this.isOver()) return;
        if (this.attempt(instance, cell, judge)) break;
        refused.add(`${instance} ${cell.id}`);
      }
    }
  }

  /** For what the model cannot see: hold, other corners, and limits. */
  tryBlindly(suspects: Iterable<InstanceId>): void {
    const { options, instances } = this.sizer;
    const untried = new Set(instances);
    for (const instance of suspects) {
      if (!untried.delete(instance)) continue;
      const present = options.present(instance);
      const nearest = sortedBy(options.of(instance), ({ cost }) => Math.abs(cost - present.cost)).slice(0, BLIND_TRIES);
      for (const cell of new Set([this.inputCell(instance), ...nearest.map((option) => option.cell)])) {
        if (this.isOver()) return;
        if (this.attempt(instance, cell, mends)) break;
      }
    }
  }

  /** Gives all suspects their input cells at once, for a breach that no one of them can lessen alone. */
  tryRestoring(suspects: readonly InstanceId[]): void {
    const { bench, instances } = this.sizer;
    const [before, wanted] = [bench.standing(), new Set(suspects)];
    for (const instance of instances.filter((each) => wanted.has(each))) {
      for (const change of this.sizer.changesFor(instance, this.inputCell(instance)) ?? []) bench.journal.apply(change);
    }
    if (!mends(bench.standing(), before)) bench.returnTo(before);
  }

  private inputCell(instance: InstanceId): Cell {
    return this.sizer.bench.inputCell(instance) ?? this.sizer.options.present(instance).cell;
  }

  private isOver(): boolean {
    return this.isDone() || this.sizer.bench.setup.timer.work > this.workLimit;
  }

  private attempt(instance: InstanceId, cell: Cell, judge: Judge): boolean {
    const changes = this.sizer.changesFor(instance, cell);
    return !!changes?.length && this.sizer.bench.attempt(changes, judge);
  }
}

/** The instances on nets that have gained violations, each net's for as long as it counts. */
function* overloaded({ guard, design }: Workbench): Generator<InstanceId> {
  for (const net of design.netlist.nets().filter((each) => guard.isOverloaded(each))) {
    for (const pin of design.netlist.pinsOn(net)) if (guard.isOverloaded(net)) yield design.netlist.pinInstance[pin];
  }
}

/**
 * The instances along each path that breaks a promise, then those that load it, and then those that load its clocks,
 * for as long as it does.
 */
function* offending({ guard }: Workbench, mostPaths = Infinity): Generator<InstanceId> {
  for (const floors of guard.floors) {
    const { timer, mode } = floors;
    const { netlist, clocks } = timer;
    const loadsOn = (pins: readonly PinId[]): PinId[] =>
      [...new Set(pins.map((pin) => netlist.pinNet[pin]))].flatMap((net) =>
        clocks.isBare(net) ? [] : netlist.sinksOf(net),
      );
    for (const endpoint of sampled(floors, mostPaths)) {
      const path = timer
        .worstPathTo(endpoint, mode)
        .map(({ pin }) => pin)
        .reverse();
      const captor = netlist.pinInstance[endpoint];
      const clockPins = netlist.cellPin(endpoint)?.checks.map(({ clockPin }) => netlist.pinOf(captor, clockPin)) ?? [];
      for (const pin of [...path, ...loadsOn([...path, ...clockPins])]) {
        if (floors.isBroken(endpoint)) yield netlist.pinInstance[pin];
      }
    }
  }
}

/** If they are too many, those that are furthest below their floors, and then those that have lost most. */
function sampled(floors: Floors, most: number): PinId[] {
  const all = floors.offenders();
  if (all.length <= most) return all;
  const margin = (pin: PinId): number => Math.min(0, floors.timer.endpointSlack(pin, floors.mode) - floors.under(pin));
  return sortedBy(
    sortedBy(all, (pin) => -floors.lossAt(pin)),
    margin,
  ).slice(0, most);
}
