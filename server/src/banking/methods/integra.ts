/** INTEGRA: cliques of feasible regions, found in one sweep. Jiang, Chang and Yang, 2012. */

import { boundingBox, centre, isEmpty, nearestIn, type Point } from "../../base/geometry";
import { byClosestPairs, byGrowing, type Gather, type Standpoint } from "../closest-pairs";
import { bestPoint, bitsOf, filled, homeOf, leastOf, pinsOf } from "../groups";
import { ROUNDS, inRounds, type MergingMethod } from "../merger";
import { medianBox, rotated, type Flop, type MergeProblem, type Strategy } from "../problem";

/** Which of a clique's flops join the essential one, and where their bank then goes. */
interface Mode {
  readonly gather: Gather;
  readonly pointOf: (members: readonly Flop[]) => Point;
}

interface Bound<Member> {
  readonly at: number;
  readonly isEnd: boolean;
  readonly flop: Member;
}

/** How many groups of one width are offered for an essential flop, before a narrower bank is. */
const TRIES = 2;
/** Banks' worth of flops to fill one from, since a bank that is kept whole may not fit. */
const SHORTLIST = 4;

/** The share of its freedom that Bound-INTEGRA leaves a flop. */
const BOUND = 0.05;

const amidPins: Standpoint = (flops) => centre(boundingBox(pinsOf(flops)));
const amidHomes: Standpoint = (flops) => centre(medianBox(flops.map(homeOf)));

/** Those whose regions end first have the fewest chances left. */
export const sweepForPower = sweeping({
  gather: (essential, clique, width) =>
    filled([essential, ...leastOf(clique, SHORTLIST * width, ({ region }) => region.x1)], width),
  pointOf: (members) => bestPoint(members),
});

export const sweepForWire = sweeping({
  gather: byClosestPairs(amidPins),
  pointOf: (members) => bestPoint(members),
});

export const sweepForDisplacement = sweeping({
  gather: byClosestPairs(amidHomes),
  pointOf: (members) => bestPoint(members, medianBox(members.map(homeOf))),
});

/** Not the paper's: a group grows from the essential flop, which is quicker than joining pairs. */
export const sweepCliques = sweeping({
  gather: byGrowing(amidPins),
  pointOf: (members) => bestPoint(members),
});

/** Bound-INTEGRA, by Xu et al., 2015: each region shrinks towards its flop. */
function sweepBounded<Member extends Flop>(problem: MergeProblem<Member>): void {
  const flops = problem.flops
    .filter(({ region }) => !isEmpty(region))
    .map((original) => {
      const { x0, y0, x1, y1 } = original.region;
      const { x, y } = nearestIn(original.region, rotated(homeOf(original)));
      const shrunk = (edge: number, own: number): number => own + BOUND * (edge - own);
      const region = { x0: shrunk(x0, x), y0: shrunk(y0, y), x1: shrunk(x1, x), y1: shrunk(y1, y) };
      return { ...original, region, original };
    });
  sweepForPower<(typeof flops)[number]>({
    ...problem,
    flops,
    place: (members, point) =>
      problem.place(
        members.map(({ original }) => original),
        point,
      ),
    relocate: ({ original }, point) => problem.relocate?.(original, point),
  });
}

const variant = (name: string, summary: string, strategy: Strategy, splitsBanks = true): MergingMethod => ({
  name,
  summary,
  source: "Jiang et al., 2012",
  run: inRounds(strategy),
  contest: { strategy, splitsBanks },
});

/** Timing is tight in the contests, where the paper goes by power, and loose in real designs, where it goes by wires. */
export const integra: MergingMethod = {
  ...variant("integra", "Groups flops whose slack lets them meet, in one sweep", sweepForPower),
  run: inRounds(sweepForWire),
};

export const INTEGRA_MODES: readonly MergingMethod[] = [
  variant(
    "integra-power",
    "INTEGRA, filling each bank with the flops that have the fewest chances left",
    sweepForPower,
  ),
  variant("integra-wire", "INTEGRA, filling each bank with the flops whose wires lie closest", sweepForWire),
  variant("integra-near", "INTEGRA, moving flops as little as it can", sweepForDisplacement),
  variant("integra-whole", "INTEGRA, keeping a contest's own banks whole", sweepForPower, false),
  {
    ...variant(
      "integra-bound",
      "INTEGRA, with each flop's freedom cut to a twentieth to spare the wires",
      sweepBounded,
    ),
    source: "Xu et al., 2015",
    // The bound takes the place of the rounds' reach, which holds only a flop that no path does.
    run(merger) {
      for (const { reach, priced } of ROUNDS) merger.round({ strategy: sweepBounded, reach: reach / BOUND, priced });
    },
  },
];

/** A flop becomes essential when the sweep reaches its end: it joins those whose regions are open then, or never. */
function sweeping(mode: Mode): Strategy {
  return <Member extends Flop>(problem: MergeProblem<Member>) => {
    const movable = problem.flops.filter(({ region }) => !isEmpty(region));
    const open = new Set<Member>();
    for (const { flop, isEnd } of sequence(movable)) {
      if (!isEnd) open.add(flop);
      else if (open.has(flop))
        for (const member of cluster(problem, mode, flop, cliqueOf(open, flop))) open.delete(member);
    }
  };
}

/** Starts come before ends on a tie, so that regions that only touch still meet. */
function sequence<Member extends Flop>(flops: readonly Member[]): Bound<Member>[] {
  return flops
    .flatMap((flop) => [
      { at: flop.region.x0, isEnd: false, flop },
      { at: flop.region.x1, isEnd: true, flop },
    ])
    .sort((a, b) => a.at - b.at || Number(a.isEnd) - Number(b.isEnd));
}

/** The most other flops that can share a bank with the essential one: those of its enable, or those that all hold. */
function cliqueOf<Member extends Flop>(open: Iterable<Member>, essential: Member): Member[] {
  const { y0, y1 } = essential.region;
  const related = [...open].filter((flop) => flop !== essential && flop.region.y0 <= y1 && flop.region.y1 >= y0);
  const [alike, holding] = [
    related.filter(({ enable }) => enable === essential.enable),
    essential.holdsValue ? related.filter(({ holdsValue }) => holdsValue) : [],
  ].map(largestClique);
  return holding.length > alike.length ? holding : alike;
}

/** The most flops that share one y′. */
function largestClique<Member extends Flop>(related: readonly Member[]): Member[] {
  const [starts, ends] = [new Float64Array(related.length), new Float64Array(related.length)];
  for (let at = 0; at < related.length; at++) ({ y0: starts[at], y1: ends[at] } = related[at].region);
  starts.sort();
  ends.sort();
  let [ended, largest, where] = [0, 0, 0];
  for (let at = 0; at < starts.length; at++) {
    while (ends[ended] < starts[at]) ended++;
    if (at + 1 - ended > largest) [largest, where] = [at + 1 - ended, starts[at]];
  }
  return related.filter(({ region }) => region.y0 <= where && where <= region.y1);
}

/** Returns the flops that are settled: a new bank's, or the essential one alone. */
function cluster<Member extends Flop>(
  problem: MergeProblem<Member>,
  mode: Mode,
  essential: Member,
  clique: Member[],
): Member[] {
  for (const width of problem.widths) {
    let candidates = clique;
    for (let tried = 0; tried < TRIES && bitsOf([essential]) + bitsOf(candidates) >= width; tried++) {
      const members = mode.gather(essential, candidates, width);
      if (members.length > 1 && bitsOf(members) === width && problem.place(members, mode.pointOf(members)))
        return members;
      candidates = candidates.filter((flop) => flop !== members.at(-1));
    }
  }
  problem.relocate?.(essential, mode.pointOf([essential]));
  return [essential];
}
