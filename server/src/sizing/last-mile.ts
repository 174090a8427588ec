/** The end of a method whose own steps do not promise a legal result. */

import { cheapest } from "../base/collections";
import type { Model } from "./model/model";
import { closeTiming } from "./recovery";
import type { Relaxation } from "./relaxation";

const MOST_RETRIES = 4;

/**
 * Closes timing by single resizes. Those can stop just short, where two gates must change together. Then the endpoints
 * that fail pay double, the subproblem is solved again, and the closest of these tries is kept.
 */
export function closeTimingAgain(relaxation: Relaxation, solve: (relaxation: Relaxation) => void): void {
  const { model, bench, tolerance } = relaxation;
  mendOverloads(model);
  closeTiming(relaxation);
  let best = { violation: relaxation.violation, restore: model.save() };
  for (let retry = 0; retry < MOST_RETRIES; retry++) {
    if (best.violation === 0 || best.violation > tolerance || bench.isOutOfTime) break;
    relaxation.priceEndpoints((price, slack) => (slack < 0 ? 2 * price : price));
    model.project();
    solve(relaxation);
    mendOverloads(model);
    closeTiming(relaxation);
    if (relaxation.violation < best.violation) best = { violation: relaxation.violation, restore: model.save() };
  }
  best.restore();
}

/**
 * An overload can stay because the larger cell would overload its driver in turn. So this goes from the outputs back,
 * and passes each overload on until a gate can take it. It is all taken back if that leaves more than there was.
 */
export function mendOverloads(model: Model): void {
  const { appraiser, catalogue, choices, overload } = model;
  if (overload === 0) return;
  const restore = model.save();
  for (let gate = model.network.gateCount - 1; gate >= 0; gate--) {
    appraiser.appraise(gate, choices.choice[gate]);
    if (appraiser.outputOverload === 0) continue;
    const cure = cheapest(catalogue.optionsOf(gate), (option) => {
      const cost = appraiser.appraise(gate, option);
      return appraiser.outputOverload === 0 ? cost : Infinity;
    });
    if (cure !== undefined) model.resize(gate, cure);
  }
  model.retime();
  if (model.overload > overload) restore();
}
