import { bestPoint, bitsOf } from "../groups";
import type { Flop, MergeProblem } from "../problem";
import { Grouping } from "../regrouping";
import { sweepCliques, sweepForPower } from "./integra";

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
