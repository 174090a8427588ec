import { sizeEach } from "../descent";
import { closeTiming } from "../recovery";
import { powerLaw, type SizingMethod } from "../relaxation";
import { nearlyClosed, stalled } from "../stopping";

/** Rapid gate sizing: close timing with steep multiplier steps, then recover power. */
export const rapid: SizingMethod = {
  name: "rapid",
  summary: "Lagrangian sizing from the smallest cells, in about twenty iterations",
  source: "Sharma et al., 2017",
  run(relaxation) {
    const solve = sizeEach;
    relaxation.startSmallest();
    relaxation.iterate({
      activity: "Closing timing",
      solve,
      step: powerLaw({ critical: 4, other: 1 }),
      until: nearlyClosed,
    });
    relaxation.iterate({
      activity: "Recovering power",
      solve,
      step: powerLaw({ critical: 1, other: 6 }),
      until: stalled,
    });
    relaxation.restoreBest();
    closeTiming(relaxation);
  },
};
