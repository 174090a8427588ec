/** What both methods of Sharma et al., 2019, have in common. */

import { sizeEach } from "../descent";
import { downsizeInOrder } from "../flach/downsizing";
import { upsizeByPathCount } from "../flach/upsizing";
import { closeTiming } from "../recovery";
import { powerLaw, type Phase, type Relaxation } from "../relaxation";
import { nearlyClosed } from "../stopping";
import { balanceSlacks, closeWithClocks, settleDelays } from "./balance";
import type { Schedule } from "./schedule";

/** The subproblem falls into two: the cells with the skews as they are, and then the skews. */
export function sizeThenSkew(schedule: Schedule): Phase["solve"] {
  return (relaxation) => {
    sizeEach(relaxation);
    balanceSlacks(schedule, relaxation);
  };
}

export function closingPhase(schedule: Schedule): Phase {
  return {
    activity: "Closing timing",
    solve: sizeThenSkew(schedule),
    step: powerLaw({ critical: 4, other: 1 }),
    until: nearlyClosed,
  };
}

/** Greedy recovery of timing and then of power, from the best iteration. */
export function refine(schedule: Schedule, relaxation: Relaxation): void {
  relaxation.restoreBest();
  closeWithClocks(schedule, relaxation);
  upsizeByPathCount(relaxation);
  // A larger size alone does not always close, and this may also lower a threshold.
  closeTiming(relaxation);
  downsizeInOrder(relaxation);
  settleDelays(schedule, relaxation);
}
