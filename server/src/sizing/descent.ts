/** The papers' solver for the subproblem: each gate in turn takes its cheapest option, with all others as they are. */

import type { Appraiser } from "./model/appraiser";
import type { Relaxation } from "./relaxation";

/**
 * The option with the least cost plus priced delay, among those that overload nothing further and pass the local slack
 * check; but any that relieves an overload comes first. With a `slackTolerance` of Infinity there is no such check.
 */
export function cheapestOption(
  appraiser: Appraiser,
  optionCost: Float64Array,
  gate: number,
  present: number,
  among: Iterable<number>,
  slackTolerance: number,
): number {
  let [best, least] = [present, appraiser.appraise(gate, present)];
  let { overload } = appraiser;
  const [lateness, earliness, pricedDelay] = [appraiser.lateness(), appraiser.earliness(), appraiser.pricedDelay];
  for (const option of among) {
    // It cannot save more delay than there is.
    if (option === present || (overload === 0 && optionCost[option] > optionCost[present] + pricedDelay)) continue;
    const cost = appraiser.appraise(gate, option);
    if (appraiser.overload > overload || (appraiser.overload === overload && cost >= least)) continue;
    const keepsSetup = slackTolerance === Infinity || appraiser.lateness() <= slackTolerance * lateness;
    if (appraiser.overload < overload || (keepsSetup && appraiser.earliness() <= earliness))
      [best, least, overload] = [option, cost, appraiser.overload];
  }
  return best;
}

/** One sweep with the local slack check, over all options or over those that `among` gives for each gate. */
export function sizeEach({ model, slackTolerance }: Relaxation, among?: (gate: number) => readonly number[]): void {
  const { appraiser, catalogue, choices } = model;
  model.sweep((gate) =>
    cheapestOption(
      appraiser,
      choices.optionCost,
      gate,
      choices.choice[gate],
      among?.(gate) ?? catalogue.optionsOf(gate),
      slackTolerance,
    ),
  );
}
