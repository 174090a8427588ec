/** INTEGRA: cliques of feasible regions, found in one sweep. Jiang, Chang and Yang, 2012. */

import { cheapest, sortedBy } from "../../base/collections";
import { boundingBox, centre, isEmpty, manhattan, type Point } from "../../base/geometry";
import { bestPoint, bitsOf, homeOf, neighboursOf } from "../groups";
import { inRounds, type MergingMethod } from "../merger";
import { medianBox, type Flop, type MergeProblem, type Strategy } from "../problem";

/** Which of a clique's flops join the essential one, the likeliest first, and where their bank then goes. */
interface Mode {
  readonly gather: <Member extends Flop>(essential: Member, clique: readonly Member[], width: number) => Member[];
  readonly pointOf: (members: readonly Flop[]) => Point;
}

interface Bound<Member> {
  readonly at: number;
  readonly isEnd: boolean;
  readonly flop: Member;
}

/** How many groups of one width are offered for an essential flop, before a narrower bank is. */
const TRIES = 2;

/** Those whose regions end first have the fewest chances left. */
export const sweepForPower = sweeping({
  gather: (essential, clique, width) => filled([essential, ...sortedBy(clique, ({ region }) => region.x1)], width),
  pointOf: (members) => bestPoint(members),
});

/** Flops and groups stand at the centre of the box around their neighbours. */
export const sweepCliques = sweeping({
  gather: closestBy((flops) => centre(boundingBox(flops.flatMap(neighboursOf)))),
  pointOf: (members) => bestPoint(members),
});

/** Flops stand where they are, and groups at the median of that. */
export const sweepForDisplacement = sweeping({
  gather: closestBy((flops) => centre(medianBox(flops.map(homeOf)))),
  pointOf: (members) => bestPoint(members, medianBox(members.map(homeOf))),
});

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
  run: inRounds(sweepCliques),
};

export const INTEGRA_MODES: readonly MergingMethod[] = [
  variant(
    "integra-power",
    "INTEGRA, filling each bank with the flops that have the fewest chances left",
    sweepForPower,
  ),
  variant("integra-wire", "INTEGRA, filling each bank with the flops whose wires lie closest", sweepCliques),
  variant("integra-near", "INTEGRA, moving flops as little as it can", sweepForDisplacement),
  variant("integra-whole", "INTEGRA, keeping a contest's own banks whole", sweepForPower, false),
];

/** A flop becomes essential when the sweep reaches its end: it joins those whose regions are open then, or never. */
function sweeping(mode: Mode): Strategy {
  return <Member extends Flop>(problem: MergeProblem<Member>) => {
    const movable = problem.flops.filter(({ region }) => !isEmpty(region));
    const open = new Set<Member>();
    for (const { flop, isEnd } of sequence(movable, "x0", "x1")) {
      if (!isEnd) open.add(flop);
      else if (open.has(flop))
        for (const member of cluster(problem, mode, flop, largestClique(open, flop))) open.delete(member);
    }
  };
}

/** Starts come before ends on a tie, so that regions that only touch still meet. */
function sequence<Member extends Flop>(flops: readonly Member[], low: "x0" | "y0", high: "x1" | "y1"): Bound<Member>[] {
  return flops
    .flatMap((flop) => [
      { at: flop.region[low], isEnd: false, flop },
      { at: flop.region[high], isEnd: true, flop },
    ])
    .sort((a, b) => a.at - b.at || Number(a.isEnd) - Number(b.isEnd));
}

/** The most other flops that share one y′ with the essential one. */
function largestClique<Member extends Flop>(open: Iterable<Member>, essential: Member): Member[] {
  const { y0, y1 } = essential.region;
  const related = [...open].filter((flop) => flop !== essential && flop.region.y0 <= y1 && flop.region.y1 >= y0);
  let [size, largest, where] = [0, 0, y0];
  for (const { at, isEnd } of sequence(related, "y0", "y1")) {
    size += isEnd ? -1 : 1;
    if (size > largest) [largest, where] = [size, at];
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
    for (let tried = 0; tried < TRIES && bitsOf([essential, ...candidates]) >= width; tried++) {
      const members = mode.gather(essential, candidates, width);
      if (members.length > 1 && bitsOf(members) === width && problem.place(members, mode.pointOf(members)))
        return members;
      candidates = candidates.filter((flop) => flop !== members.at(-1));
    }
  }
  problem.relocate?.(essential, mode.pointOf([essential]));
  return [essential];
}

/** In order, each that still fits. */
function filled<Member extends Flop>([first, ...others]: readonly Member[], width: number): Member[] {
  const members = [first];
  for (const flop of others) if (bitsOf(members) + bitsOf([flop]) <= width) members.push(flop);
  return members;
}

/** Adds the closest flop that fits, again and again. */
function closestBy(standpoint: (flops: readonly Flop[]) => Point): Mode["gather"] {
  return (essential, clique, width) => {
    const rest = new Map(clique.map((flop) => [flop, standpoint([flop])]));
    const members = [essential];
    for (let room = width - bitsOf(members); room > 0; room = width - bitsOf(members)) {
      const here = standpoint(members);
      const [closest] =
        cheapest(rest, ([{ bits = 1 }, point]) => (bits <= room ? manhattan(point, here) : Infinity)) ?? [];
      if (!closest) break;
      members.push(closest);
      rest.delete(closest);
    }
    return members;
  };
}
