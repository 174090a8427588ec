import { sizeCriticalPaths, upsizeBottlenecks } from "../critical-paths";
import { sizeEach } from "../descent";
import { Ladder } from "../ladder";
import { CARRY } from "../model/state";
import { downsizeWithFanouts } from "../multi-gate";
import { closeTiming } from "../recovery";
import { powerLaw, type Phase, type Relaxation, type SizingMethod } from "../relaxation";
import { after, nearlyClosed, stalled } from "../stopping";
import { priceTolerated } from "../tolerated";

/** In units of the relaxation's first price. On the paper's designs, this comes to about its λ = 1. */
const FIRST_PRICES = 30;

/** Rapid gate sizing: close timing with steep multiplier steps, then recover power. */
export const rapid: SizingMethod = {
  name: "rapid",
  summary: "Lagrangian sizing from the smallest cells, in about twenty iterations",
  source: "Sharma et al., 2017",
  run(relaxation) {
    const ladder = new Ladder(relaxation.model.catalogue);
    relaxation.model.knobs[CARRY] = 0;
    relaxation.startSmallest();
    relaxation.startPrices(FIRST_PRICES);
    relaxation.iterate({
      activity: "Closing timing",
      solve: sizeEach,
      step: powerLaw({ critical: 4, other: 1 }),
      until: nearlyClosed,
    });
    priceTolerated(relaxation);
    relaxation.iterate(powerRecovery(sizeEach, stalled));
    for (let round = 0; round < 2; round++) {
      relaxation.iterate(powerRecovery(() => downsizeWithFanouts(relaxation, ladder), after(1)));
      relaxation.iterate(powerRecovery(sizeEachDownward, after(2)));
    }
    relaxation.restoreBest();
    upsizeBottlenecks(relaxation, ladder);
    closeTiming(relaxation);
  },
};

function powerRecovery(solve: Phase["solve"], until: Phase["until"]): Phase {
  return {
    activity: "Recovering power",
    solve(relaxation) {
      solve(relaxation);
      if (relaxation.violation > relaxation.tolerance) sizeCriticalPaths(relaxation);
    },
    step: powerLaw({ critical: 1, other: 6 }),
    until,
  };
}

function sizeEachDownward(relaxation: Relaxation): void {
  const { catalogue, choices } = relaxation.model;
  const { optionCost, choice } = choices;
  sizeEach(relaxation, (gate) =>
    catalogue.optionsOf(gate).filter((option) => optionCost[option] <= optionCost[choice[gate]]),
  );
}
