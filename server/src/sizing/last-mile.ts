import { closeTiming } from "./recovery";
import type { Relaxation } from "./relaxation";

const MOST_RETRIES = 4;

/**
 * Closes timing by single resizes. Those can stop just short, where two gates must change together. Then the endpoints
 * that fail pay double, the subproblem is solved again, and the closest of these tries is kept.
 */
export function closeTimingAgain(relaxation: Relaxation, solve: (relaxation: Relaxation) => void): void {
  const { model, bench, tolerance } = relaxation;
  closeTiming(relaxation);
  let best = { violation: relaxation.violation, restore: model.save() };
  for (let retry = 0; retry < MOST_RETRIES; retry++) {
    if (best.violation === 0 || best.violation > tolerance || bench.isOutOfTime) break;
    relaxation.priceEndpoints((price, slack) => (slack < 0 ? 2 * price : price));
    model.project();
    solve(relaxation);
    closeTiming(relaxation);
    if (relaxation.violation < best.violation) best = { violation: relaxation.violation, restore: model.save() };
  }
  best.restore();
}
