/** Samples banks from the maximal cliques of feasible regions, and takes the cheapest first. Wang et al., 2012. */

import { cheapest, range, sumOf } from "../../base/collections";
import type { Point } from "../../base/geometry";
import { maximalCliques } from "../cliques";
import { bestPoint, bitsOf, homeOf, placeOrShrink, weightedMedian, wireAt } from "../groups";
import { inRounds, type MergingMethod } from "../merger";
import type { Flop, MergeProblem, Strategy } from "../problem";
import { selectCheapest, subsetsOf, type Sample } from "../sampling";

/** λ: what longer wires count for, against using up flops that have few other cliques. */
const WIRE_WEIGHT = 0.5;
/** Small enough that wires only break ties. */
const TIE_BREAK = 1e-6;

/** `degree` is the mean number of maximal cliques that the members are in. */
type Cost = (members: readonly Flop[], degree: number, problem: Pick<MergeProblem<Flop>, "powerOf">) => number;

/** Equation 2: few clock sinks, and little switching on the data nets. */
export const bySinks: Cost = (members, degree) => degree / bitsOf(members) + WIRE_WEIGHT * wireRatio(members);

/** Equation 3, for when only the flops' own power counts. */
const byFlopPower: Cost = (members, _, { powerOf }) =>
  powerOf(bitsOf(members)) / bitsOf(members) / powerOf(1) + TIE_BREAK * wireRatio(members);

export const cliques: MergingMethod = {
  name: "cliques",
  summary: "Samples banks from each clique of flops that can meet, and takes the cheapest first",
  source: "Wang et al., 2012",
  run: inRounds(sampleCliques(bySinks)),
  contest: { strategy: sampleCliques(byFlopPower), splitsBanks: false },
};

export function sampleCliques(cost: Cost): Strategy {
  return <Member extends Flop>(problem: MergeProblem<Member>) => {
    const { flops, widths, random } = problem;
    const all = maximalCliques(flops);
    const degrees = new Map<Member, number>();
    for (const member of all.flat()) degrees.set(member, (degrees.get(member) ?? 0) + 1);
    // A bank that is kept whole is one member with several bits, so fewer members may fill a width too.
    const sizes = bitsOf(flops) === flops.length ? widths : range(Math.max(1, ...widths) - 1).map((at) => at + 2);

    const bestSample = (clique: readonly Member[]): Sample<Member> | undefined => {
      const fitting = sizes
        .flatMap((size) => subsetsOf(clique, size, random))
        .filter((each) => widths.includes(bitsOf(each)));
      const samples = fitting.map((members) => {
        const degree = sumOf(members, (member) => degrees.get(member) ?? 0) / members.length;
        return { members, cost: cost(members, degree, problem) };
      });
      return cheapest(samples, (sample) => sample.cost);
    };
    const singles = new Set(flops);
    selectCheapest(all, bestSample, ({ members }) => {
      const left = problem.place(members, idealPoint(members))
        ? []
        : placeOrShrink(problem, members.slice(0, -1)).concat(members.slice(-1));
      const banked = members.filter((member) => !left.includes(member));
      for (const member of banked) singles.delete(member);
      return banked;
    });
    for (const flop of singles) problem.relocate?.(flop, idealPoint([flop]));
  };
}

function idealPoint(members: readonly Flop[]): Point {
  const { x, y } = weightedMedian(members);
  return members.every(({ rate }) => rate === members[0].rate)
    ? bestPoint(members)
    : bestPoint(members, { x0: x, y0: y, x1: x, y1: y });
}

/** The switched wire with a bank at the weighted median, against what it is now. */
function wireRatio(members: readonly Flop[]): number {
  const point = weightedMedian(members);
  const now = sumOf(members, (flop) => (flop.rate ?? 1) * wireAt([flop], homeOf(flop)));
  return now > 0 ? sumOf(members, (flop) => (flop.rate ?? 1) * wireAt([flop], point)) / now : 1;
}
