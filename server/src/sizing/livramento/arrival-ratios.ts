/** The multipliers' step of Tennakoon and Sechen, which needs no required times, and the schedule of the power weight. */

import { LATE } from "../../design/lanes";
import { powerOfDelay } from "../model/backward";
import { watchedPaths } from "../model/view";
import type { Relaxation } from "../relaxation";

/** No arc's multiplier falls further than to this share in one step. */
const LEAST_RATIO = 0.1;

/**
 * The worst path's delay over the period, which the paper divides α by. We multiply all prices instead, so that they stay
 * in units of the objective. An endpoint that has reached the price of negative slack counts only against its floor, or α
 * would vanish in a design that cannot close.
 */
export function urgency({ model, bench, latenessPrice }: Relaxation): number {
  let worst = Infinity;
  for (const ledger of model.ledgers) {
    for (let endpoint = ledger.first; endpoint < ledger.end && ledger.paths.mode === LATE; endpoint++) {
      const isCapped = ledger.paths.flow[endpoint] >= latenessPrice / 2;
      worst = Math.min(worst, ledger.slackAt(endpoint) - (isCapped ? Math.min(0, ledger.floorAt(endpoint)) : 0));
    }
  }
  return powerOfDelay(worst, bench.period, 1, 1);
}

/** Scales an endpoint's multiplier by a factor and its arrival ÷ period; an arc's by the arrival over it ÷ the latest. */
export function stepByArrivals(relaxation: Relaxation, factor: number): void {
  const { model, bench } = relaxation;
  const { arcFrom, arcTo, arcCount } = model.network;
  for (const view of model.views) {
    for (const { arrival, offset, share, sign } of watchedPaths(view)) {
      for (let arc = 0; arc < arcCount; arc++) {
        const latest = arrival[arcTo[arc]];
        const lead = latest - (arrival[arcFrom[arc]] + sign * view.delay[arc] + offset[arc]);
        if (lead > 0) share[arc] *= Math.max(1 - lead / Math.abs(latest), LEAST_RATIO);
      }
    }
  }
  relaxation.priceEndpoints((price, slack) => price * factor * powerOfDelay(slack, bench.period, 1, 1));
  model.project();
}
