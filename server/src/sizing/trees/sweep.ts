/** One solution of the subproblem, a tree at a time. */

import { groupBy, range } from "../../base/collections";
import { NONE } from "../../base/columns";
import { costInPlace } from "../in-place";
import type { Model } from "../model/model";
import type { Forest } from "./extraction";
import { solveTree } from "./weights";

/** The work grows with the square of a gate's subnodes, so it gets only so many besides its present option. */
const MOST_RIVALS = 4;
/** A rival may be dearer by this share of the priced delay, since a change in a neighbour may yet make it pay. */
const NEAR_MISS = 0.15;

/** The fixed gates come first, and then the trees in topological order, so that each sees its drivers as they will be. */
export function sizeTrees(model: Model, { parents, isFixed }: Forest): void {
  const { choice } = model.choices;
  const roots = parents.slice();
  for (let gate = parents.length - 1; gate >= 0; gate--)
    roots[gate] = parents[gate] === NONE ? gate : roots[parents[gate]];
  const trees = groupBy(range(parents.length), (gate) => roots[gate]);
  for (const turn of [1, 0]) {
    model.sweep((root) => {
      const gates = isFixed[root] === turn ? trees.get(root) : undefined;
      if (gates) sizeTree(model, gates, parents);
      return choice[root];
    });
  }
}

function sizeTree(model: Model, gates: readonly number[], parents: Int32Array): void {
  const options = gates.map((gate) => contenders(model, gate));
  if (options.every(({ length }) => length === 1)) return;
  for (const [at, option] of solveTree(model, gates, parents, options).entries())
    if (option !== model.choices.choice[gates[at]]) model.resize(gates[at], option);
}

/** The present option, and those that would do best if the gate changed alone. */
function contenders(model: Model, gate: number): number[] {
  const { optionStart, optionCost, choice } = model.choices;
  const present = choice[gate];
  const presentCost = costInPlace(model, model.views, gate, present);
  const bar = presentCost + NEAR_MISS * Math.abs(presentCost - optionCost[present]);
  const rivals: { option: number; cost: number }[] = [];
  for (let option = optionStart[gate]; option < optionStart[gate + 1]; option++) {
    if (option === present || optionCost[option] >= bar) continue;
    const cost = costInPlace(model, model.views, gate, option);
    if (cost < bar) rivals.push({ option, cost });
  }
  const best = rivals.sort((a, b) => a.cost - b.cost).slice(0, MOST_RIVALS);
  return [present, ...best.map(({ option }) => option)];
}
