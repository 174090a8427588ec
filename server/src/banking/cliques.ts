import { indexOf } from "../base/box-index";
import { intersection, isEmpty } from "../base/geometry";
import type { Flop } from "./problem";

/**
 * Every largest set of two or more flops whose regions share a point. Each is found once, at the member whose region
 * ends first, by a sweep along that edge.
 */
export function maximalCliques<Member extends Pick<Flop, "region">>(all: readonly Member[]): Member[][] {
  const flops = all.filter(({ region }) => !isEmpty(region)).sort((a, b) => a.region.x1 - b.region.x1);
  if (flops.length < 2) return [];
  const regions = flops.map(({ region }) => region);
  const index = indexOf(regions);
  const cliques: Member[][] = [];
  for (const [first, { y0, x1, y1 }] of regions.entries()) {
    const bounds = index
      .search(x1, y0, x1, y1, (other) => other >= first)
      .flatMap((flop) => [
        { at: Math.max(y0, regions[flop].y0), isEnd: false, flop },
        { at: Math.min(y1, regions[flop].y1), isEnd: true, flop },
      ])
      .sort((a, b) => a.at - b.at || Number(a.isEnd) - Number(b.isEnd));
    const open = new Set<number>();
    for (const [place, { isEnd, flop }] of bounds.entries()) {
      if (isEnd && !bounds[place - 1].isEnd && open.size > 1) {
        const members = [...open].sort((a, b) => a - b);
        const common = members.map((member) => regions[member]).reduce(intersection);
        const isMaximal = index.search(common.x0, common.y0, common.x1, common.y1).length === members.length;
        if (isMaximal) cliques.push(members.map((member) => flops[member]));
      }
      if (isEnd) open.delete(flop);
      else open.add(flop);
    }
  }
  return cliques;
}
