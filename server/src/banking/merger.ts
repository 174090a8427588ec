import type { Point } from "../base/geometry";
import type { InstanceId } from "../design/ids";
import type { Change } from "../design/journal";
import { strictly, type Judge, type Workbench } from "../pricing/workbench";
import { BankBuilder } from "./bank-builder";
import { Budgets, type Candidate, type Leeway } from "./budgets";
import { drivesOf, widthOf, type Drive } from "./drives";
import { MergeLog } from "./merge-log";
import { partitionFlops, type BankType, type Partition, type Single } from "./partitions";
import type { Strategy } from "./problem";

export interface MergingMethod {
  readonly name: string;
  readonly summary: string;
  readonly source: string;
  readonly run: (merger: Merger) => void;
  /** For a contest's file, which is one plain problem. */
  readonly contest: { readonly strategy: Strategy; readonly splitsBanks: boolean };
}

/** A paper's strategy on a real design: two priced rounds of growing reach, and then one on slack alone. */
export function inRounds(strategy: Strategy, reaches = [2, 4, 6]): MergingMethod["run"] {
  return (merger) => {
    for (const [index, reach] of reaches.entries())
      merger.round({ strategy, reach, priced: index < reaches.length - 1 });
  };
}

export interface Round extends Leeway {
  readonly strategy: Strategy;
  readonly widestOnly?: boolean;
}

/** A group that a strategy wants in a bank. */
export interface Group {
  readonly members: readonly Candidate[];
  /** Of one width and drive, cheapest first. */
  readonly types: readonly BankType[];
  readonly centre: Point;
}

interface Settings {
  /** By default, any flop may merge. */
  readonly among?: readonly InstanceId[];
  readonly judge?: Judge;
  readonly log?: MergeLog;
  /** Takes the place of making and timing each bank. */
  readonly accept?: (group: Group) => boolean;
}

/** Trials are dear, so a flop whose groups are refused this often sits out the rest of the round. */
const MOST_REFUSALS = 3;

/** The core of the merging methods. It poses a design as plain problems, and makes the banks that the timer accepts. */
export class Merger {
  readonly budgets: Budgets | undefined;
  private readonly builder: BankBuilder | undefined;
  private readonly tasks: readonly { partition: Partition; drives: readonly Drive[] }[] = [];
  private readonly log: MergeLog;
  private readonly merged = new Set<InstanceId>();
  /** In this round: how many of the groups that each flop was in were refused. */
  private readonly refusals = new Map<InstanceId, number>();
  private rounds = 0;

  constructor(
    private readonly bench: Workbench,
    private readonly settings: Settings = {},
  ) {
    const { netlist, placement } = bench.design;
    const { partitions, obstacles, notes } = partitionFlops(bench.analysis, settings.among ?? netlist.instances());
    const log = (this.log = settings.log ?? new MergeLog());
    for (const note of notes) bench.notes.add(note);
    for (const [flop, obstacle] of obstacles) log.bar(flop, obstacle);
    if (!placement || !bench.legaliser?.canMove || bench.aims.footprint) {
      const cause = bench.aims.footprint ? "a bank has a new footprint" : "the DEF has no rows, or a cell has no LEF";
      if (partitions.length > 0) bench.notes.add(`No flip-flops were merged, because ${cause}.`);
      return;
    }
    for (const { flops } of partitions)
      for (const { instance } of flops) log.reach(instance, flops.length > 1 ? "grouped" : "alone");
    const budgets = (this.budgets = new Budgets(bench, placement));
    this.builder = new BankBuilder(netlist, placement, bench.legaliser);
    bench.setup.timer.update();
    this.tasks = partitions
      .filter(({ flops }) => flops.length > 1)
      .map((partition) => ({
        partition,
        drives: drivesOf(partition.family, (type) => budgets.costPerBit(partition.flops[0], type)),
      }));
  }

  /** Offers the flops that are still single to each drive in turn, the cheapest first, with slack budgeted anew. */
  round(round: Round): void {
    this.refusals.clear();
    const driveCount = this.tasks.reduce((most, { drives }) => Math.max(most, drives.length), 0);
    for (let index = 0; index < driveCount && !this.bench.isOutOfTime; index++) {
      this.bench.progress("Merging flip-flops", 1 - 0.6 ** (this.rounds + index / driveCount));
      this.budgets?.refresh();
      for (const { partition, drives } of this.tasks) {
        if (index < drives.length) this.pose(partition, drives[index], round);
      }
      this.bench.onIteration();
    }
    this.rounds++;
  }

  /** Those that put a group into a bank, the bank last. Undefined if there is no room. */
  changesFor({ members, types, centre }: Group): Change[] | undefined {
    return this.builder?.build(members, types, centre);
  }

  private pose({ flops }: Partition, drive: Drive, round: Round): void {
    const singles = flops.filter(({ instance }) => !this.merged.has(instance) && this.isHopeful(instance));
    const fitting = drive.filter(([type]) => widthOf(type) <= singles.length);
    const levels = round.widestOnly ? fitting.slice(0, 1) : fitting;
    if (levels.length === 0) return;
    round.strategy({
      flops: singles.flatMap((flop) => this.candidate(flop, levels[0][0], round) ?? []),
      widths: levels.map(([type]) => widthOf(type)),
      powerOf: (width) => {
        const [flop, type] = [singles[0], levels.find(([each]) => widthOf(each) === width)?.[0]];
        const perBit = this.budgets?.costPerBit(flop, type ?? levels[0][0]) ?? 0;
        return type ? width * perBit : perBit + (this.budgets?.saving(flop, levels[0][0]) ?? 0);
      },
      random: this.bench.random,
      place: (members, centre) => {
        const group = { members, centre, types: levels.find(([type]) => widthOf(type) === members.length) ?? [] };
        const isMade = this.settings.accept?.(group) ?? this.attempt(group);
        for (const { instance, region } of isMade ? members : []) {
          this.merged.add(instance);
          this.log.reach(instance, "merged");
          this.log.regions.set(instance, region);
        }
        return isMade;
      },
    });
  }

  private candidate(flop: Single, type: BankType, leeway: Leeway): Candidate | undefined {
    const candidate = this.budgets?.candidate(flop, type, leeway);
    const saves = (this.budgets?.saving(flop, type) ?? 0) > 0;
    this.log.reach(flop.instance, candidate ? "feasible" : saves ? "slow" : "dear");
    return candidate;
  }

  private attempt(group: Group): boolean {
    const { bench, refusals } = this;
    const { members } = group;
    if (bench.isOutOfTime || !members.every(({ instance }) => this.isHopeful(instance))) return false;
    const changes = this.changesFor(group);
    if (changes && bench.attempt(changes, this.settings.judge ?? strictly)) return true;
    for (const { instance } of members) {
      refusals.set(instance, (refusals.get(instance) ?? 0) + 1);
      this.log.reach(instance, changes ? "refused" : "crowded");
    }
    return false;
  }

  private isHopeful(flop: InstanceId): boolean {
    return (this.refusals.get(flop) ?? 0) < MOST_REFUSALS;
  }
}
