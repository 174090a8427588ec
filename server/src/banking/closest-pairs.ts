/** INTEGRA's ways to choose among flops that can all meet, when wires or displacement matter most. */

import { cheapest } from "../base/collections";
import { manhattan, type Point } from "../base/geometry";
import { bitsOf, filled, leastOf } from "./groups";
import type { Flop } from "./problem";

/** Only the flops nearest to the essential one are considered, up to this many banks' worth. */
const MOST_BANKS = 3;

/** The point that stands for some flops. */
export type Standpoint = (flops: readonly Flop[]) => Point;

/** Which of a clique's flops join the essential one, which comes first. */
export type Gather = <Member extends Flop>(essential: Member, clique: readonly Member[], width: number) => Member[];

interface Cluster<Member> {
  readonly members: Member[];
  readonly bits: number;
  readonly point: Point;
}

/**
 * Joins the closest two clusters, again and again, until the essential flop's fills a bank. From a cluster that is too
 * large for it, that one takes the nearest members. No other cluster may fill a bank.
 */
export function byClosestPairs(standpoint: Standpoint): Gather {
  const nearestTo = nearestBy(standpoint);
  return <Member extends Flop>(essential: Member, clique: readonly Member[], width: number) => {
    const clusterOf = (members: Member[]): Cluster<Member> => ({
      members,
      bits: bitsOf(members),
      point: standpoint(members),
    });
    let own = clusterOf([essential]);
    let others = nearestTo(own.point, clique, MOST_BANKS * width).map((flop) => clusterOf([flop]));
    while (own.bits < width && others.length > 0) {
      const [a, b] = closestPair(
        [own, ...others],
        (first, second) => first === own || first.bits + second.bits < width,
      );
      others = others.filter((cluster) => cluster !== a && cluster !== b);
      if (a !== own) others.push(clusterOf([...a.members, ...b.members]));
      else own = clusterOf(filled([...own.members, ...nearestTo(own.point, b.members, width)], width));
    }
    return own.members;
  };
}

/** Adds the closest flop that fits, again and again. */
export function byGrowing(standpoint: Standpoint): Gather {
  const nearestTo = nearestBy(standpoint);
  return (essential, clique, width) => {
    const near = nearestTo(standpoint([essential]), clique, MOST_BANKS * width);
    const rest = new Map(near.map((flop) => [flop, standpoint([flop])]));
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

/** The first two must be able to join. */
function closestPair<Member>(
  clusters: readonly Cluster<Member>[],
  canJoin: (first: Cluster<Member>, second: Cluster<Member>) => boolean,
): Cluster<Member>[] {
  let pair = clusters.slice(0, 2);
  let least = Infinity;
  for (let second = 1; second < clusters.length; second++) {
    for (let first = 0; first < second; first++) {
      const gap = manhattan(clusters[first].point, clusters[second].point);
      if (gap < least && canJoin(clusters[first], clusters[second]))
        [pair, least] = [[clusters[first], clusters[second]], gap];
    }
  }
  return pair;
}

/** Under loose timing a flop is in thousands of cliques, so its point is remembered. */
function nearestBy(
  standpoint: Standpoint,
): <Member extends Flop>(here: Point, flops: readonly Member[], count: number) => Member[] {
  const points = new WeakMap<Flop, Point>();
  return (here, flops, count) =>
    leastOf(flops, count, (flop) => {
      let point = points.get(flop);
      if (!point) points.set(flop, (point = standpoint([flop])));
      return manhattan(point, here);
    });
}
