import { downsizeInOrder } from "../flach/downsizing";
import { upsizeByPathCount } from "../flach/upsizing";
import { closeTiming } from "../recovery";
import type { Relaxation } from "../relaxation";
import { closeWithClocks, settleDelays } from "./balance";
import type { Schedule } from "./schedule";

/** Timing recovery goes on while a round leaves less than this share of the violation. */
const LEAST_PROGRESS = 0.95;

/** The greedy ending that both methods of Sharma et al., 2019, share, from their best iteration. */
export function refine(schedule: Schedule, relaxation: Relaxation): void {
  relaxation.restoreBest();
  for (let before = Infinity; relaxation.violation < LEAST_PROGRESS * before && before > 0;) {
    before = relaxation.violation;
    closeWithClocks(schedule, relaxation);
    upsizeByPathCount(relaxation);
    // A larger size alone does not always close, and this may also lower a threshold.
    closeTiming(relaxation);
  }
  downsizeInOrder(relaxation);
  settleDelays(schedule, relaxation);
}
