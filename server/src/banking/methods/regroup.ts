/** Slackline's own strategy for a plain problem of one-bit flops. */

import { Grouping } from "../grouping";
import { bestPoint, leastPowers } from "../groups";
import type { Flop, MergeProblem } from "../problem";
import { Completion, anneal } from "../regrouping";
import { sweepCliques } from "./integra";

/** Each with the least effort, and with all of it. */
const PARTNERS_PER_BIT = [2.5, 6];
const EJECTIONS_PER_FLOP = [0, 20];
const SWEEPS = [2, 10];

/** A sweep makes the groups. Chains of ejections complete those that are not full, and annealing shortens the wires. */
export function sweepAndRegroup<Member extends Flop>(problem: MergeProblem<Member>): void {
  const { flops, widths, random, effort = 1 } = problem;
  if (flops.length < 2 || widths.length === 0) return;
  const [width] = widths;
  const scaled = ([least, most]: readonly number[], unit = 1): number =>
    Math.round(unit * (least + effort * (most - least)));
  const grouping = new Grouping(flops, widths, scaled(PARTNERS_PER_BIT, width));
  new Completion(grouping, leastPowers(problem, width)).run(scaled(EJECTIONS_PER_FLOP, flops.length));
  anneal(grouping, scaled(SWEEPS), random);
  const left: Member[] = [];
  for (let size = width; size > 0; size--) {
    for (let group = 0; group < flops.length; group++) {
      if (grouping.sizes[group] !== size) continue;
      const members: Member[] = [];
      for (const flop of grouping.membersOf(group)) members.push(flops[flop]);
      if (!widths.includes(size) || !problem.place(members, bestPoint(members))) left.push(...members);
    }
  }
  sweepCliques({ ...problem, flops: left });
}
