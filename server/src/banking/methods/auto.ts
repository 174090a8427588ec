import type { MergingMethod } from "../merger";
import { bestPoint, bitsOf } from "../groups";
import type { Flop, MergeProblem } from "../problem";
import { Grouping } from "../regrouping";
import { integra, sweepCliques, sweepForPower } from "./integra";

/** Looks near before far, and fills the widest banks before a pair can take flops that a full bank needs. */
export const autoMerge: MergingMethod = {
  name: "auto",
  summary: "The widest banks first, from near to far, each checked by the timer",
  source: "Slackline",
  run(merger) {
    for (const reach of [1, 2, 4]) merger.round({ strategy: sweepCliques, reach, priced: true, widestOnly: true });
    integra.run(merger);
  },
  contest: { strategy: sweepAndRegroup, splitsBanks: true },
};

/** INTEGRA's groups, with those that are not full completed through chains of ejections, and then annealed for wire. */
export function sweepAndRegroup<Member extends Flop>(problem: MergeProblem<Member>): void {
  const { flops, widths, powerOf, random } = problem;
  if (flops.length < 2 || widths.length === 0) return;
  const start: (readonly Member[])[] = [];
  sweepForPower({ flops, widths, powerOf, random, place: (members) => start.push(members) > 0 });
  const grouping = new Grouping(problem, start);
  grouping.complete();
  grouping.anneal();
  grouping.complete();
  const isMade = (members: Member[]): boolean =>
    widths.includes(bitsOf(members)) && problem.place(members, bestPoint(members));
  sweepCliques({
    ...problem,
    flops: grouping
      .groups()
      .filter((members) => !isMade(members))
      .flat(),
  });
}
