import { powerLaw, type SizingMethod } from "../relaxation";
import { closingPhase, refine, sizeThenSkew } from "../skew/phases";
import { Schedule } from "../skew/schedule";
import { stalled } from "../stopping";

/** So many times the first price. From below, closure takes many steep steps, and what they add is never taken back. */
const OPENING_PRICES = 300;

/** EGSS: rapid gate sizing, with an update of the skews after each sweep. */
export const skew: SizingMethod = {
  name: "skew",
  summary: "Lagrangian sizing that also delays clocks, to even out the slack on both sides of each register",
  source: "Sharma et al., 2019",
  needsSkew: true,
  run(relaxation) {
    const schedule = new Schedule(relaxation.model);
    relaxation.startSmallest();
    relaxation.startPrices(OPENING_PRICES);
    relaxation.iterate(closingPhase(schedule));
    relaxation.iterate({
      activity: "Recovering power",
      solve: sizeThenSkew(schedule),
      step: powerLaw({ critical: 1, other: 6 }),
      until: stalled,
    });
    refine(schedule, relaxation);
  },
};
