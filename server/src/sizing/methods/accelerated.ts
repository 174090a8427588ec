import { damping } from "../flach/damping";
import { downsizeBySensitivity } from "../flach/downsizing";
import { startWithHeadroom } from "../flach/headroom";
import { leastStretched } from "../flach/merit";
import { upsizeByCentrality } from "../flach/upsizing";
import { Weights } from "../flach/weights";
import { Ladder } from "../ladder";
import type { Phase, SizingMethod } from "../relaxation";
import { nearlyClosed, stalled } from "../stopping";

const CLOSING = damping({ other: 1, critical: 3, bottleneck: 10 });
const SAVING = damping({ other: 5, critical: 1, bottleneck: 3 });
/** How far from its present size a gate looks while power is saved. */
const NEAR_SIZES = 2;

/** Flach's sizer in a quarter of the iterations: costs weighted by α, two phases with steep steps, and fewer candidates. */
export const accelerated: SizingMethod = {
  name: "accelerated",
  summary: "Flach's sizer with weighted costs, steeper steps at bottlenecks, and only nearby sizes tried",
  source: "Plácido, 2018",
  run(relaxation) {
    const { catalogue } = relaxation.model;
    const [weights, ladder, merit] = [new Weights(relaxation), new Ladder(catalogue), leastStretched(relaxation)];
    if (relaxation.bench.aims.from !== "input") startWithHeadroom(relaxation);
    weights.startPrices(1);
    CLOSING(relaxation);
    relaxation.iterate({
      activity: "Closing timing",
      solve: weights.solver((gate) => catalogue.optionsOf(gate)),
      step: CLOSING,
      until: nearlyClosed,
      merit,
    });
    relaxation.iterate({
      activity: "Recovering power",
      solve: weights.solver((gate) => ladder.within(gate, NEAR_SIZES)),
      step: SAVING,
      until: stalledAtSteadyPrice(),
      merit,
    });
    relaxation.restoreBest();
    upsizeByCentrality(relaxation);
    downsizeBySensitivity(relaxation);
  },
};

/** In a design that does not close, a pause is no end while the price of its negative slack is still falling. */
function stalledAtSteadyPrice(): Phase["until"] {
  let lastPrice = Infinity;
  return (history, relaxation) => {
    const { model, tolerance, latenessPrice } = relaxation;
    const isCooling = model.lateness > tolerance && latenessPrice < 0.9 * lastPrice;
    lastPrice = latenessPrice;
    return !isCooling && stalled(history, relaxation);
  };
}
