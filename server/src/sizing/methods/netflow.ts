import type { SizingMethod } from "../relaxation";
import { balanceSlacks } from "../skew/balance";
import { DualAscent } from "../skew/dual-ascent";
import { closingPhase, refine } from "../skew/phases";
import { Schedule } from "../skew/schedule";

const MOST_ITERATIONS = 80;

/** NetFlow: maximise the dual of the problem without skew variables, and leave the rest to greedy steps. */
export const netflow: SizingMethod = {
  name: "netflow",
  summary: "Sizing with skew that maximises the dual, by minimum-cost flows and line searches; slow",
  source: "Sharma et al., 2019",
  needsSkew: true,
  run(relaxation) {
    const schedule = new Schedule(relaxation.model);
    relaxation.startSmallest();
    const ascent = new DualAscent(schedule, relaxation);
    relaxation.iterate({
      activity: "Maximising the dual",
      solve() {
        ascent.climb();
        balanceSlacks(schedule, relaxation);
      },
      step: () => relaxation.model.project(),
      until: () => ascent.hasConverged,
      most: MOST_ITERATIONS,
    });
    // The best dual leaves far more negative slack than single resizes can repair.
    ascent.reviveMultipliers();
    relaxation.iterate(closingPhase(schedule));
    refine(schedule, relaxation);
  },
};
