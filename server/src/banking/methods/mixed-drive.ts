/** Banks of whatever drive lets flops meet, whose bits are then weakened one by one. Liu et al., 2022. */

import { weakenBits } from "../bit-sizing";
import { mergeCliques, type Weights } from "../clique-merging";
import { ROUNDS, type MergingMethod } from "../merger";
import type { MixedStrategy } from "../problem";

/** λ₁, λ₂ and λ₃ of equation 1: for the flops' power alone, and for that of their nets too. */
export const FOR_FLOPS: Weights = { flexibility: 1.5, power: 0.21, wire: 0 };
const FOR_SIGNALS: Weights = { flexibility: 1.2, power: 0.01, wire: 1 };

export function sampleDrives(weights: Weights): MixedStrategy {
  return (drives) => void mergeCliques(drives, weights);
}

export const mixedDrive: MergingMethod = {
  name: "mixed-drive",
  summary: "Lets a stronger bank bring flops together, and then weakens the bits that have slack",
  source: "Liu et al., 2022",
  run(merger) {
    for (const leeway of ROUNDS) merger.roundOfAllDrives({ strategy: sampleDrives(FOR_SIGNALS), ...leeway });
    weakenBits(merger);
  },
  // In neither contest does a cell's drive change how far its flops may go.
  contest: { strategy: (problem) => sampleDrives(FOR_FLOPS)([problem]), splitsBanks: true },
};
