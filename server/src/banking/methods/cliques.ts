/** Samples banks from the maximal cliques of feasible regions, and takes the cheapest first. Wang et al., 2012. */

import { idealPoint, mergeCliques, type Weights } from "../clique-merging";
import { inRounds, type MergingMethod } from "../merger";
import type { Strategy } from "../problem";

/** Equation 2: few clock sinks, and with λ = 0.5, little switching on the data nets. */
export const bySinks: Weights = { flexibility: 1, power: 0, wire: 0.5 };

/** Equation 3, for when only the flops' own power counts. Wires only break ties. */
const byFlopPower: Weights = { flexibility: 0, power: 1, wire: 1e-6 };

export const cliques: MergingMethod = {
  name: "cliques",
  summary: "Samples banks from each clique of flops that can meet, and takes the cheapest first",
  source: "Wang et al., 2012",
  run: inRounds(sampleCliques(bySinks)),
  contest: { strategy: sampleCliques(byFlopPower), splitsBanks: false },
};

export function sampleCliques(weights: Weights): Strategy {
  return (problem) => {
    const [singles] = mergeCliques([{ ...problem, allowsSpareBits: false }], weights);
    for (const flop of singles) problem.relocate?.(flop, idealPoint([flop]));
  };
}
