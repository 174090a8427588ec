/** The negative slack that the goal puts up with, for steps that tell failing paths from passing ones. */

import { sumOf } from "../base/collections";
import { LATE } from "../design/lanes";
import type { Ledger } from "./model/ledger";
import type { Model } from "./model/model";
import type { Relaxation } from "./relaxation";

/** What the endpoint has now, down to its floor; but none if timing is to close, or the total is overdrawn. */
export function toleratedAt({ bench }: Model, ledger: Ledger, endpoint: number): number {
  if (ledger.overdraft > 0 || (bench.aims.goal === "timing" && ledger.paths.mode === LATE)) return 0;
  return -Math.max(ledger.floorAt(endpoint), Math.min(0, ledger.slackAt(endpoint)));
}

/** From the next backward pass, a path fails only if it adds to the violation, and has slack only if that is free. */
export function excuseTolerated(model: Model): void {
  for (const ledger of model.ledgers)
    for (let endpoint = ledger.first; endpoint < ledger.end; endpoint++)
      ledger.excuse(endpoint, toleratedAt(model, ledger, endpoint));
}

/**
 * With goal `power`, a failing design may stay as late as it was. At the price that closed timing, nothing would move for
 * so long that power recovery would seem to have stalled; so all of that lateness now costs no more than the gates do.
 */
export function priceTolerated(relaxation: Relaxation): void {
  const { model, bench, budget, tolerance, latenessPrice } = relaxation;
  const tolerated = sumOf(model.ledgers, ({ paths, floors }) => (paths.mode === LATE ? -floors.totalPs : 0));
  if (bench.aims.goal === "power" && tolerated > 0)
    relaxation.latenessPrice = Math.min(latenessPrice, budget / (tolerated + tolerance));
}
