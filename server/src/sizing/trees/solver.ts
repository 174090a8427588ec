/** Chooses the cells of a tree together, by dynamic programming. */

import { NONE } from "../../base/columns";

/** The graph of Ozdal, Burns and Hu, 2011. A subnode is one option of one gate, numbered from 0 in each tree. */
export interface Weights {
  /** Of the edge between a child's subnode and its parent's. */
  ofEdge(from: number, to: number): number;
  /** Called once for each subnode, before any edge out of it, with the subnodes that its children would have. */
  ofSubnode(subnode: number, children: readonly number[]): number;
}

/**
 * Node i has the subnodes from `starts[i]` up to `starts[i + 1]`, and comes before its parent. The last is the root.
 * Returns the subnode of each node for which all weights have the least sum.
 */
export function cheapestSubnodes(parents: readonly number[], starts: readonly number[], weights: Weights): number[] {
  const children = parents.map((): number[] => []);
  for (const [node, parent] of parents.entries()) if (parent !== NONE) children[parent].push(node);
  // By subnode: the least weight of the tree that ends in it, and its children's subnodes in that tree.
  const totals: number[] = [];
  const picks: number[][] = [];
  for (let node = 0; node < parents.length; node++) {
    for (let subnode = starts[node]; subnode < starts[node + 1]; subnode++) {
      let total = 0;
      picks[subnode] = children[node].map((child) => {
        let [best, least] = [starts[child], Infinity];
        for (let from = starts[child]; from < starts[child + 1]; from++) {
          const weight = totals[from] + weights.ofEdge(from, subnode);
          if (weight >= least) continue;
          best = from;
          least = weight;
        }
        total += least;
        return best;
      });
      totals[subnode] = total + weights.ofSubnode(subnode, picks[subnode]);
    }
  }

  const root = parents.length - 1;
  const chosen = starts.slice(0, -1);
  for (let subnode = starts[root]; subnode < starts[root + 1]; subnode++)
    if (totals[subnode] < totals[chosen[root]]) chosen[root] = subnode;
  for (let node = root; node >= 0; node--)
    for (const [at, child] of children[node].entries()) chosen[child] = picks[chosen[node]][at];
  return chosen;
}
