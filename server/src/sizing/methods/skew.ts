import { sizeEach } from "../descent";
import { powerLaw, type SizingMethod } from "../relaxation";
import { balanceSlacks } from "../skew/balance";
import { refine } from "../skew/refinement";
import { Schedule } from "../skew/schedule";
import { nearlyClosed, stalled } from "../stopping";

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
    const solve = (): void => {
      sizeEach(relaxation);
      balanceSlacks(schedule, relaxation);
    };
    relaxation.startSmallest();
    relaxation.startPrices(OPENING_PRICES);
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
    refine(schedule, relaxation);
  },
};
