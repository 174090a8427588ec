import { clamp } from "../base/geometry";
import type { Cell } from "../design/cell";
import type { InstanceId } from "../design/ids";
import type { Change } from "../design/journal";
import { LATE } from "../design/lanes";
import { LocalModel, type Estimate } from "../pricing/local-model";
import type { Step } from "../pricing/steps";
import { leniently, type Standing, type Workbench } from "../pricing/workbench";
import { Options, type Option } from "./options";

/** One visit to the instances, with the model fresh. */
export type Pass = (sizer: Sizer) => void;

export interface Bid extends Option {
  /** Against the present cell. */
  readonly gain: number;
}

/** The share of the input's negative slack that its price is steered to, so that most iterations end within it. */
const AIM = 0.98;
/** In blurs. */
const BACKSTOP = 6;
export const NO_ROOM =
  "Some cells found no room to grow. Fixed cells and cells that are off the rows are never pushed.";
/** Costs drift slowly with slews and loads. */
const REPRICE_EVERY = 6;

/** Sizes the design itself, under the timer, so that its passes can alternate with moves that rewire or shift cells. */
export class Sizer {
  readonly options: Options;
  readonly model: LocalModel;
  /** The sizable instances, in topological order. */
  readonly instances: readonly InstanceId[];
  private best: Standing | undefined;
  private passes = 0;
  /** How many times its negative slack a neighbourhood may come to have in one step. */
  private slackTolerance = 1;

  constructor(
    readonly bench: Workbench,
    among: readonly InstanceId[] = bench.design.netlist.instances(),
  ) {
    this.options = new Options(bench);
    this.model = new LocalModel(bench);
    const sizable = among.filter((instance) => this.options.isSizable(instance));
    this.instances = bench.setup.timer.graph.inOrder(bench.random.shuffled(sizable));
  }

  /** Runs a pass, and moves the multipliers. `done` is the share of the work that is then done. */
  iterate(solve: Pass, step: Step, done: number): void {
    const { bench } = this;
    if (bench.isOutOfTime) return;
    bench.progress("Sizing gates", done);
    if (++this.passes % REPRICE_EVERY === 0) this.options.forgetCosts();
    this.refresh();
    solve(this);
    this.repriceLateness();
    bench.multipliers.update(step);
    bench.onIteration();
    const standing = bench.standing();
    if (!this.best || leniently(bench.closurePrice)(standing, this.best)) this.best = standing;
  }

  /** Goes back to the best iteration so far. */
  restoreBest(): void {
    if (this.best) this.bench.returnTo(this.best);
    this.best = undefined;
    this.options.forgetCosts();
  }

  refresh(): void {
    this.model.refresh();
    this.slackTolerance = 1 - Math.min(0, this.bench.setup.timer.totals(LATE).worstPs) / this.bench.period;
  }

  /** The options that beat the present cell and pass the electrical and local slack checks, best first. */
  bids(instance: InstanceId, among: readonly Option[] = this.options.of(instance)): Bid[] {
    if (among.length === 0) return [];
    const present = this.options.present(instance);
    const before = this.model.estimate(instance, present.cell);
    const bids: (Bid & { relief: number })[] = [];
    for (const { cell, cost } of among) {
      if (cell === present.cell || (cost > present.cost + before.cost && before.overload === 0)) continue;
      const after = this.model.estimate(instance, cell);
      const relief = before.overload - after.overload;
      const gain = present.cost + before.cost - cost - after.cost;
      const cures = after.outputOverload < before.outputOverload && after.outputOverload === 0;
      if (relief >= 0 && (cures || (gain > 0 && this.keepsSlack(before, after))))
        bids.push({ cell, cost, gain, relief: Number(cures) });
    }
    return bids.sort((a, b) => b.relief - a.relief || b.gain - a.gain);
  }

  /** Gives an instance the best of some options that there is room for, and carries the effect forward in the model. */
  sizeOne(instance: InstanceId, among?: readonly Option[]): void {
    if (this.bids(instance, among).some(({ cell }) => this.resize(instance, cell))) return;
    this.model.adopt(instance, this.bench.design.netlist.cell(instance));
  }

  /** Returns whether there was room. */
  resize(instance: InstanceId, cell: Cell): boolean {
    const changes = this.changesFor(instance, cell);
    if (changes) this.model.adopt(instance, cell);
    for (const change of changes ?? []) this.bench.journal.apply(change);
    return changes !== undefined;
  }

  /** Undefined if there is no room. */
  changesFor(instance: InstanceId, cell: Cell): Change[] | undefined {
    const { legaliser, design } = this.bench;
    if (cell === design.netlist.cell(instance)) return [];
    const changes = legaliser ? legaliser.resize(instance, cell) : [{ kind: "resize", instance, cell } as const];
    if (!changes) this.bench.notes.add(NO_ROOM);
    return changes;
  }

  private keepsSlack(before: Estimate, after: Estimate): boolean {
    // A smooth cost sees a path coming to fail by itself, and needs only a backstop.
    const keepsSetup =
      after.lateness <= before.lateness * this.slackTolerance + BACKSTOP * this.bench.multipliers.curvature.blur;
    return keepsSetup && after.earliness <= before.earliness;
  }

  /**
   * Negative slack grows dearer while a design stops just short of closing. When timing only has to stay as it was, it
   * costs whatever holds its total there.
   */
  private repriceLateness(): void {
    const { aims, setup, multipliers, closurePrice, isInLastMile, lastMilePrice } = this.bench;
    if (isInLastMile) multipliers.latenessPrice = Math.min(2 * multipliers.latenessPrice, lastMilePrice);
    if (aims.goal === "timing" || setup.totalPs === 0) return;
    const ratio = clamp((setup.timer.totals(LATE).totalPs / (AIM * setup.totalPs)) ** 2, 0.4, 1.6);
    multipliers.latenessPrice = Math.min(multipliers.latenessPrice * ratio, 10 * closurePrice);
  }
}

export function sizeEach(sizer: Sizer, isFree: (instance: InstanceId) => boolean = () => true): void {
  for (const instance of sizer.instances) sizer.sizeOne(instance, isFree(instance) ? undefined : []);
}
