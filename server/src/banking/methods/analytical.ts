/** Slides flops together under a smooth objective, and then groups them by nearness. Xu et al., 2015. */

import { cheapest, sortedBy } from "../../base/collections";
import { isEmpty, type Point } from "../../base/geometry";
import { bestPoint, bitsOf, canMeet, placeOrShrink, wireAt } from "../groups";
import { inRounds, type MergingMethod } from "../merger";
import type { Flop, MergeProblem } from "../problem";
import { nearestOthers, relax } from "../relaxation";

export const analytical: MergingMethod = {
  name: "analytical",
  summary: "Slides flops into knots by gradient descent, with short wires, and banks each knot",
  source: "Xu et al., 2015",
  run: inRounds(relaxAndCluster),
  contest: { strategy: relaxAndCluster, splitsBanks: true },
};

function relaxAndCluster<Member extends Flop>(problem: MergeProblem<Member>): void {
  const flops = problem.flops.filter(({ region }) => !isEmpty(region));
  const width = problem.widths.at(0);
  if (flops.length < 2 || !width) return;
  const places = relax(flops, width);
  for (const group of cluster(new Map(flops.map((flop, at) => [flop, places[at]])), width))
    for (const flop of placeOrShrink(problem, group)) problem.relocate?.(flop, bestPoint([flop]));
}

/**
 * Algorithm 1. The second pass is of the flops whose groups are not full, and may overfill one and then trim it. It is
 * repeated for as long as it fills any.
 */
export function cluster<Member extends Flop>(places: ReadonlyMap<Member, Point>, width: number): Member[][] {
  const groups = new Map(Array.from(places.keys(), (flop) => [flop, [flop]]));
  const groupOf = (flop: Member): Member[] => groups.get(flop) ?? [];
  for (let pass = 0, wereOpen = Infinity; ; pass++) {
    const [mayEject, open] = [pass > 0, [...places].filter(([flop]) => bitsOf(groupOf(flop)) < width)];
    if (pass > 1 && open.length >= wereOpen) break;
    wereOpen = open.length;
    for (const [a, b] of nearPairs(open, width - 1)) {
      const [own, other] = [groupOf(a), groupOf(b)];
      if (own === other || Math.max(bitsOf(own), bitsOf(other)) >= width) continue;
      const union = [...own, ...other];
      const kept = mayEject ? trimmed(union, width) : union;
      if (bitsOf(kept) > width || !canMeet(kept)) continue;
      const ejected = union.filter((flop) => !kept.includes(flop));
      for (const flop of union) groups.set(flop, kept.includes(flop) ? kept : canMeet(ejected) ? ejected : [flop]);
    }
  }
  return [...new Set(groups.values())];
}

/** Each flop with its nearest, the closest pairs first. */
function nearPairs<Member>(placed: readonly (readonly [Member, Point])[], count: number): [Member, Member][] {
  if (placed.length < 2) return [];
  const points = placed.map(([, point]) => point);
  const pairs = nearestOthers(points, count).flatMap((near, own) => near.map((other) => [own, other]));
  const gap = ([a, b]: number[]): number => Math.hypot(points[a].x - points[b].x, points[a].y - points[b].y);
  return sortedBy(pairs, gap).map(([a, b]) => [placed[a][0], placed[b][0]]);
}

/** One at a time, ejects the member without which the rest have the least wire. */
function trimmed<Member extends Flop>(members: Member[], width: number): Member[] {
  if (bitsOf(members) <= width) return members;
  const rests = members.map((_, at) => members.toSpliced(at, 1));
  const wireOf = (rest: Member[]): number => wireAt(rest, bestPoint(rest));
  return trimmed(cheapest(rests.filter(canMeet), wireOf) ?? cheapest(rests, wireOf) ?? rests[0], width);
}
