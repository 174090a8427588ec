import { sortedBy } from "../base/collections";
import type { InstanceId } from "../design/ids";
import type { Change } from "../design/journal";
import { OpenFloor } from "../physical/open-floor";
import { resistance } from "../pricing/cell-timing";
import { strictly, type Judge, type Workbench } from "../pricing/workbench";
import { BankBuilder, type Floor, type Group } from "./bank-builder";
import { Batch, type Step } from "./batch";
import { Budgets, type Candidate, type Leeway } from "./budgets";
import { widthOf, type Drive } from "./drives";
import { Market } from "./market";
import { MergeLog } from "./merge-log";
import type { MergeRules } from "./merge-rules";
import { partitionFlops, type BankType, type Partition, type Single } from "./partitions";
import { polarityChanges } from "./polarity";
import type { MergeProblem, MixedStrategy, Strategy } from "./problem";
import { remainderOf, tasksOf, type Task } from "./tasks";

export interface MergingMethod {
  readonly name: string;
  readonly summary: string;
  readonly source: string;
  readonly run: (merger: Merger) => void;
  /** For a contest's file, which is one plain problem. */
  readonly contest: { readonly strategy: Strategy; readonly splitsBanks: boolean };
}

/** Two priced rounds of growing reach, and then one on slack alone. */
export const ROUNDS: readonly Leeway[] = [{ reach: 2, priced: true }, { reach: 4, priced: true }, { reach: 6 }];

/** A paper's strategy on a real design. */
export function inRounds(strategy: Strategy): MergingMethod["run"] {
  return (merger) => {
    for (const leeway of ROUNDS) merger.round({ strategy, ...leeway });
  };
}

interface Settings {
  /** By default, any flop may merge. */
  readonly among?: readonly InstanceId[];
  readonly rules?: MergeRules;
  readonly judge?: Judge;
  readonly log?: MergeLog;
  /** Takes the place of making and timing each bank. */
  readonly accept?: (group: Group) => boolean;
}

/** Timing is dear, so a flop whose groups are refused this often sits out the rest of the round. */
const MOST_REFUSALS = 2;

/** The core of the merging methods. It poses a design as plain problems, and makes the banks that the timer accepts. */
export class Merger {
  readonly among: readonly InstanceId[];
  readonly budgets: Budgets;
  readonly tasks: readonly Task[];
  readonly judge: Judge;
  readonly rules: MergeRules;
  readonly floor: Floor | undefined;
  private readonly log: MergeLog;
  private readonly builder: BankBuilder;
  private readonly firstBank: number;
  /** In this round. */
  private readonly refusals = new Map<InstanceId, number>();
  private readonly accepted = new Set<InstanceId>();
  private rounds = 0;

  constructor(
    readonly bench: Workbench,
    private readonly settings: Settings = {},
  ) {
    const { design, legaliser, journal } = bench;
    const { netlist, placement } = design;
    this.among = settings.among ?? netlist.instances();
    this.budgets = new Budgets(bench);
    this.rules = settings.rules ?? {};
    this.judge = settings.judge ?? strictly;
    this.floor = placement?.floorplan.rows.length === 0 ? new OpenFloor(journal, placement) : legaliser;
    this.log = settings.log ?? new MergeLog();
    this.builder = new BankBuilder(design, this.floor, this.rules);
    this.firstBank = netlist.instanceCount;
    const { partitions, obstacles, notes } = partitionFlops(bench.analysis, this.among, this.rules, {
      mayInvert: !settings.accept,
    });
    for (const note of notes) bench.notes.add(note);
    for (const [flop, obstacle] of obstacles) this.log.bar(flop, obstacle);
    this.tasks = this.tasksFor(partitions);
    for (const { flops } of this.hindrance ? [] : partitions)
      for (const { instance } of flops) this.log.reach(instance, flops.length > 1 ? "grouped" : "alone");
  }

  /** Offers the flops that are still single to each drive in turn, the cheapest first, with slack budgeted anew. */
  round({ strategy, ...leeway }: Leeway & { readonly strategy: Strategy }): void {
    const driveCount = this.tasks.reduce((most, { drives }) => Math.max(most, drives.length), 0);
    for (let index = 0; index < driveCount; index++) {
      this.pass(index / driveCount, 1 / driveCount, (batch) =>
        this.freeTasks()
          .flatMap((task) => (index < task.drives.length ? this.pose(task, task.drives[index], leeway, batch) : []))
          .map((problem) => () => strategy(problem)),
      );
    }
    this.endRound();
  }

  /** Offers the flops that are still single to all drives at once. A bank may have spare bits. */
  roundOfAllDrives({ strategy, ...leeway }: Leeway & { readonly strategy: MixedStrategy }): void {
    this.pass(0, 1, (batch) =>
      this.freeTasks().map((task) => {
        const weakestFirst = sortedBy(task.drives, ([[{ cell }]]) => -resistance(cell));
        const problems = weakestFirst.flatMap((drive) => this.pose(task, drive, leeway, batch, true));
        return () => strategy(problems);
      }),
    );
    this.endRound();
  }

  /** For flops that the design did not have when the merger was made. */
  tasksAmong(flops: readonly InstanceId[]): Task[] {
    return this.tasksFor(partitionFlops(this.bench.analysis, flops, this.rules).partitions);
  }

  /** Those that this merger has made. */
  banks(): InstanceId[] {
    return this.bench.design.netlist.instances().filter((instance) => instance >= this.firstBank);
  }

  /** Those that put a group into a bank, the bank last. Undefined if there is no room. */
  changesFor(group: Group): Change[] | undefined {
    return this.builder.build(group);
  }

  stepFor(group: Group): Step {
    const { log, refusals } = this;
    const { analysis, legaliser, journal, design } = this.bench;
    const isSingle = ({ instance }: Single): boolean => !design.netlist.removed[instance];
    const apply = (changes: readonly Change[] | undefined): boolean => {
      for (const change of changes ?? []) journal.apply(change);
      return changes !== undefined;
    };
    return {
      make: () =>
        group.members.every(isSingle) &&
        group.members.every(
          ({ inverted }) => inverted === undefined || apply(polarityChanges(analysis, inverted, legaliser)),
        ) &&
        apply(this.changesFor(group)),
      end: (fate) => {
        for (const { instance, region } of group.members) {
          log.reach(instance, fate);
          if (fate === "refused") refusals.set(instance, (refusals.get(instance) ?? 0) + 1);
          if (region && fate === "merged") log.regions.set(instance, region);
        }
      },
    };
  }

  private endRound(): void {
    this.rounds++;
    this.refusals.clear();
  }

  /** Why no bank can be made at all, if that is so. */
  private get hindrance(): string | undefined {
    const { aims, legaliser } = this.bench;
    if (aims.footprint) return "a bank has a new footprint";
    return legaliser?.knowsAllSizes === false ? "a placed cell has no LEF" : undefined;
  }

  private tasksFor(partitions: readonly Partition[]): Task[] {
    const { bench, budgets, hindrance } = this;
    if (hindrance && partitions.length > 0) bench.notes.add(`No flip-flops were merged, because ${hindrance}.`);
    if (hindrance) return [];
    bench.setup.timer.update();
    const tasks = tasksOf(partitions, budgets.savings);
    budgets.calibrate(tasks);
    return tasks;
  }

  /** What is left of those whose flops have places, and may be in any order. */
  private freeTasks(): Task[] {
    const remainders = this.tasks.map((task) => remainderOf(task, this.bench.design.netlist));
    return remainders.filter((task) => isFree(task) && task.flops.length > 1);
  }

  /**
   * All problems are posed before any is solved, since a look at the timer after a change would have it catch up. The
   * first pass also takes the flops that no paper's strategy can group. `done` and `effort` are shares of its round.
   */
  private pass(done: number, effort: number, pose: (batch: Batch) => (() => void)[]): void {
    const { bench, budgets } = this;
    const bound = this.rounds + done === 0 && !this.settings.accept ? this.tasks.filter((task) => !isFree(task)) : [];
    if (bench.isOutOfTime || bound.length + this.freeTasks().length === 0) return;
    bench.progress("Merging flip-flops", 1 - 0.6 ** (this.rounds + done));
    budgets.refresh();
    const batch = new Batch(bench, { judge: this.judge, effort });
    const markets = bound.map((task) => new Market(bench.design, budgets, task));
    for (const solve of pose(batch)) solve();
    for (const market of markets) for (const group of market.bargains(bench.random)) batch.add(this.stepFor(group));
    batch.settle();
    bench.onIteration();
  }

  private pose(
    task: Task,
    drive: Drive,
    leeway: Leeway,
    batch: Batch,
    allowsSpareBits = false,
  ): MergeProblem<Candidate> | [] {
    const { bench, settings } = this;
    const { savings } = this.budgets;
    const singles = task.flops.filter(
      ({ instance }) => !this.accepted.has(instance) && (this.refusals.get(instance) ?? 0) < MOST_REFUSALS,
    );
    const levels = drive.filter(([type]) => widthOf(type) <= singles.length || allowsSpareBits);
    if (levels.length === 0 || singles.length < 2) return [];
    const holding = (bits: number): readonly BankType[] => levels.findLast(([type]) => widthOf(type) >= bits) ?? [];
    return {
      flops: singles.flatMap((flop) => this.candidate(flop, levels[0][0], leeway) ?? []),
      widths: levels.map(([type]) => widthOf(type)),
      powerOf: (width) => {
        const type = width > 1 ? holding(width).at(0) : undefined;
        return type ? widthOf(type) * savings.perBit(singles[0], type) : savings.ofSingle(singles[0]);
      },
      allowsSpareBits,
      random: bench.random,
      place: (members, centre) => {
        const group = { members, centre, types: holding(members.length) };
        return settings.accept
          ? this.offer(group, settings.accept)
          : !bench.isOutOfTime && batch.add(this.stepFor(group));
      },
    };
  }

  /** No bank is made, so the design cannot tell which flops are taken. */
  private offer(group: Group, accept: (group: Group) => boolean): boolean {
    if (group.members.some(({ instance }) => this.accepted.has(instance)) || !accept(group)) return false;
    for (const { instance } of group.members) this.accepted.add(instance);
    return true;
  }

  private candidate(flop: Single, type: BankType, leeway: Leeway): Candidate | undefined {
    const saves = this.budgets.savings.saving(flop, type) > 0;
    const candidate = saves ? this.budgets.candidate(flop, type, leeway) : undefined;
    this.log.reach(flop.instance, candidate ? "feasible" : saves ? "slow" : "dear");
    return candidate;
  }
}

function isFree({ isPlaced, runs }: Task): boolean {
  return isPlaced && !runs;
}
