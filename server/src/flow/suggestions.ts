import type { Group } from "../banking/bank-builder";
import type { MergeRules } from "../banking/merge-rules";
import { Merger } from "../banking/merger";
import { sweepCliques } from "../banking/methods/integra";
import { partitionFlops } from "../banking/partitions";
import { sortedBy, sumOf } from "../base/collections";
import type { Cell } from "../design/cell";
import type { InstanceId } from "../design/ids";
import { LATE } from "../design/lanes";
import { WATTS } from "../power/power";
import { Workbench } from "../pricing/workbench";
import type { Analysis } from "../timing/analysis";

export interface Suggestion {
  readonly members: InstanceId[];
  readonly cell: Cell;
  readonly savingW: number;
  /** The worst through the flops, and then through their bank. Undefined if the saving is only an estimate. */
  readonly slacksPs: readonly [number, number] | undefined;
}

/** Trials go on until they have visited this many pins, so that suggestions for a large design come in seconds. */
const TRIAL_WORK = 600_000;

/** A workbench follows its analysis for life, so there is only ever one for each. */
const benches = new WeakMap<Analysis, Workbench>();

/**
 * The groups that INTEGRA finds within today's slack, the largest saving first. Each is placed and timed by itself, and
 * left out if it then saves nothing or hurts timing. The design is left as it was.
 */
export function suggestMerges(analysis: Analysis, rules: MergeRules = {}): Suggestion[] {
  const bench =
    benches.get(analysis) ??
    new Workbench(analysis, { goal: "power", minimize: "power", footprint: false, seed: 1, deadline: Infinity });
  benches.set(analysis, bench);
  const groups: Group[] = [];
  const settings = { rules, accept: (group: Group) => groups.push(group) > 0 };
  const merger = new Merger(bench, settings);
  merger.round({ strategy: sweepCliques, reach: 2, withSlack: true });

  const saving = ({ members, types: [type] }: Group): number =>
    sumOf(members, (member) => merger.budgets.savings.saving(member, type)) * WATTS;
  const { timer } = bench.setup;
  const lastWork = timer.work + TRIAL_WORK;
  const suggestions = sortedBy(groups, (group) => -saving(group)).flatMap((group): Suggestion | [] => {
    if (timer.work < lastWork) return measured(bench, merger, group) ?? [];
    const members = group.members.map(({ instance }) => instance);
    return { members, cell: group.types[0].cell, savingW: saving(group), slacksPs: undefined };
  });
  return sortedBy(suggestions, ({ savingW }) => -savingW);
}

function measured(bench: Workbench, merger: Merger, group: Group): Suggestion | undefined {
  const { analysis, journal, design } = bench;
  const changes = merger.changesFor(group);
  if (!changes) return undefined;
  const members = group.members.map(({ instance }) => instance);
  const [before, slack] = [bench.standing(), Math.min(...members.map((flop) => analysis.instanceSlack(flop, LATE)))];
  const [bank] = changes.map((change) => journal.apply(change)).slice(-1);
  const after = bench.standing();
  const savingW = (before.cost - after.cost) * WATTS;
  const slacksPs = [slack, analysis.instanceSlack(bank, LATE)] as const;
  const suggestion = { members, cell: design.netlist.cell(bank), savingW, slacksPs };
  bench.returnTo(before);
  return savingW > 0 && after.breach <= before.breach ? suggestion : undefined;
}

/** For each single flop that is in no suggestion, the rest of a sentence that starts with "It is". */
export function mergeObstacles(
  analysis: Analysis,
  suggestions: readonly Suggestion[],
  rules: MergeRules,
): Map<InstanceId, string> {
  const { partitions, obstacles } = partitionFlops(analysis, analysis.design.netlist.instances(), rules);
  const reasons = new Map(obstacles);
  for (const { flops, isPlaced } of sortedBy(partitions, ({ flops }) => flops.length)) {
    for (const { instance } of flops) {
      if (flops.length === 1)
        reasons.set(instance, "the only flop in its module with its clock, controls and constraints");
      else if (!isPlaced) reasons.set(instance, "unplaced, so only a whole run merges it, by its name and its logic");
      else if (analysis.instanceSlack(instance, LATE) < 0) reasons.set(instance, "on a failing path");
      else reasons.set(instance, "near no flops with which a bank would save power and keep timing");
    }
  }
  for (const { members } of suggestions) for (const member of members) reasons.delete(member);
  return reasons;
}
