import type { InstanceId } from "../../design/ids";
import type { Change } from "../../design/journal";
import { EARLY, LATE } from "../../design/lanes";
import { WATTS } from "../../power/power";
import type { TimedProject } from "../timed-project";
import type { Effect } from "../views";

/** A change that can be made again and again, to the design as it is now. */
export interface Candidate {
  readonly name: string;
  /** Returns the instances whose slack tells how it went, or undefined if it cannot be made. */
  readonly make: () => readonly InstanceId[] | undefined;
}

export interface Measured extends Candidate {
  readonly effect: Effect;
}

/** Smaller changes of slack are not worth an edit. */
export const LEAST_GAIN_PS = 0.1;

export function applyAll({ analysis }: TimedProject, changes: readonly Change[] | undefined): boolean {
  for (const change of changes ?? []) analysis.journal.apply(change);
  return changes !== undefined;
}

export function worstSlack({ analysis }: TimedProject, instances: readonly InstanceId[]): number {
  return Math.min(...instances.map((instance) => analysis.instanceSlack(instance, LATE)));
}

export type Standing = Record<"slack" | "total" | "hold" | "power" | "violations", number>;

/** `instances` are those whose worst slack is wanted. All else is of the whole design. */
export function standing(timed: TimedProject, instances: readonly InstanceId[]): Standing {
  const { analysis, power } = timed;
  return {
    slack: worstSlack(timed, instances),
    total: analysis.checks(LATE).totalPs,
    hold: analysis.checks(EARLY).totalPs,
    power: power.ofCells * WATTS,
    violations: analysis.violations("slewViolations") + analysis.violations("loadViolations"),
  };
}

/** Times candidates in full, each by itself. `subjects` are the instances whose slack they start from. */
export function measure(
  timed: TimedProject,
  subjects: readonly InstanceId[],
  candidates: readonly Candidate[],
): Measured[] {
  if (candidates.length === 0) return [];
  const before = standing(timed, subjects);
  return candidates.flatMap((candidate) => {
    const after = timed.analysis.journal.tryOut(() => {
      const instances = candidate.make();
      return instances && standing(timed, instances);
    });
    return after ? { ...candidate, effect: effectOf(before, after) } : [];
  });
}

export function effectOf(before: Standing, after: Standing): Effect {
  return {
    slacksPs: [before.slack, after.slack],
    totalPs: after.total - before.total,
    holdPs: after.hold - before.hold,
    powerW: after.power - before.power,
    violations: after.violations - before.violations,
  };
}

export function gainOf({ effect: { slacksPs } }: Measured): number {
  return slacksPs[1] - slacksPs[0];
}
