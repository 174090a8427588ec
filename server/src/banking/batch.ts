/** Makes many banks and times them together, since timing each by itself costs a hundred times as much. */

import { addTo, sortedBy, sumOf } from "../base/collections";
import { NONE } from "../base/columns";
import type { NetId } from "../design/ids";
import type { Judge, Standing, Workbench } from "../pricing/workbench";

/** Changes that stand or fall together. */
export interface Step {
  /** Applies them to the design as it is. Returns false if there is no room. It may be called again after a rollback. */
  make(): boolean;
  /** Called once, with what became of the step. */
  end(fate: "merged" | "refused" | "crowded"): void;
}

export interface Terms {
  readonly judge: Judge;
  /** The share of the usual work that second chances may take. By default, all. */
  readonly effort?: number;
  /** Further changes after those of the steps. Its argument tells whether the design would be accepted as it is. */
  readonly finish?: (mark: number, isAcceptable: () => boolean) => void;
}

/** Second chances may cost as much as so many full timings, or as visiting so many pins if that is more. */
const [FULL_TIMINGS, LEAST_WORK] = [2, 500_000];
/** After so many failures, a batch is halved in place of being blamed once more. */
const MOST_BLAMINGS = 8;
/** Steps are left out until they account for this many times the slack that is overdrawn. */
const OVERDRAFT_COVER = 1.5;

export class Batch {
  private before: Standing;
  /** With the nets that each has changed. */
  private made = new Map<Step, Set<NetId>>();

  constructor(
    private readonly bench: Workbench,
    private readonly terms: Terms,
  ) {
    this.before = bench.standing();
  }

  /** Returns whether there was room. */
  add(step: Step): boolean {
    const { journal, design } = this.bench;
    const mark = journal.mark();
    if (!step.make()) {
      journal.rollBack(mark);
      step.end("crowded");
      return false;
    }
    const nets = journal.entries.slice(mark).flatMap(({ instance }) => design.netlist.netsOf(instance));
    this.made.set(step, new Set(nets.filter((net) => net !== NONE)));
    return true;
  }

  /** Keeps the steps that the timer accepts together. Those that it blames are then tried one by one. */
  settle(): void {
    const { bench } = this;
    const { timer } = bench.setup;
    const suspects: Step[] = [];
    for (let failures = 0; this.made.size > 0 && !this.isKept(this.terms.finish); failures++) {
      const steps = [...this.made.keys()];
      const blamed = failures < MOST_BLAMINGS && !bench.isOutOfTime ? this.blame() : new Set<Step>();
      if (blamed.size === 0) for (const step of steps.slice(steps.length >> 1)) blamed.add(step);
      this.restart();
      for (const step of steps) {
        if (blamed.has(step)) suspects.push(step);
        else this.add(step);
      }
    }
    const lastWork =
      timer.work + (this.terms.effort ?? 1) * Math.max(LEAST_WORK, FULL_TIMINGS * timer.netlist.pinCount);
    for (const step of suspects.reverse()) {
      const mayTry = timer.work < lastWork && !bench.isOutOfTime;
      if (mayTry && (!this.add(step) || this.isKept())) continue;
      step.end("refused");
      this.restart();
    }
  }

  private isKept(finish?: Terms["finish"]): boolean {
    const { bench, before } = this;
    const isAcceptable = (): boolean => bench.isBetterThan(before, this.terms.judge);
    finish?.(before.mark, isAcceptable);
    if (!isAcceptable()) return false;
    for (const step of this.made.keys()) step.end("merged");
    this.made = new Map();
    this.before = bench.standing();
    return true;
  }

  private restart(): void {
    this.bench.returnTo(this.before);
    this.made = new Map();
  }

  /** The steps on the paths that break a promise, and on the nets that have passed a limit. */
  private blame(): Set<Step> {
    const { guard, design } = this.bench;
    const stepsOn = new Map<NetId, Step[]>();
    for (const [step, nets] of this.made) for (const net of nets) addTo(stepsOn, net, step);
    const blamed = new Set<Step>();
    for (const floors of guard.floors) {
      const { timer, mode, overdraft } = floors;
      const shares = new Map<Step, number>();
      for (const endpoint of floors.offenders()) {
        const nets = timer.worstPathTo(endpoint, mode).map(({ pin }) => design.netlist.pinNet[pin]);
        const onPath = new Set(nets.flatMap((net) => (timer.clocks.isBare(net) ? [] : (stepsOn.get(net) ?? []))));
        const isBelowFloor = timer.endpointSlack(endpoint, mode) < floors.under(endpoint);
        for (const step of onPath) {
          if (isBelowFloor) blamed.add(step);
          shares.set(step, (shares.get(step) ?? 0) + floors.lossAt(endpoint) / onPath.size);
        }
      }
      let owed = OVERDRAFT_COVER * overdraft - sumOf(blamed, (step) => shares.get(step) ?? 0);
      for (const [step, share] of sortedBy(shares, ([, each]) => -each)) {
        if (owed > 0 && !blamed.has(step)) owed -= share;
        else continue;
        blamed.add(step);
      }
    }
    for (const [net, steps] of stepsOn) if (guard.isOverloaded(net)) for (const step of steps) blamed.add(step);
    return blamed;
  }
}
