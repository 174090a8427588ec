import { leastOf } from "../flach/merit";
import { stepByArrivals, urgency } from "../livramento/arrival-ratios";
import { LoadPrices } from "../livramento/load-prices";
import { CARRY, SIBLINGS } from "../model/state";
import type { Relaxation, SizingMethod } from "../relaxation";
import { after } from "../stopping";

const ITERATIONS = 60;

/** Each gate sees only its drivers and its sinks. Nothing is forbidden: load limits have multipliers, like delays. */
export const greedy: SizingMethod = {
  name: "greedy",
  summary: "Sixty Lagrangian iterations with priced load limits and a scheduled weight on power",
  source: "Livramento et al., 2013",
  run(relaxation) {
    const { model, bench } = relaxation;
    model.knobs[CARRY] = model.knobs[SIBLINGS] = 0;
    if (bench.aims.from !== "input") startCheapest(relaxation);
    const loads = new LoadPrices(relaxation);
    relaxation.startPrices(urgency(relaxation));
    relaxation.iterate({
      activity: "Sizing gates",
      solve() {
        loads.sizeEach();
        loads.repair();
      },
      step() {
        const factor = urgency(relaxation);
        loads.step(factor);
        stepByArrivals(relaxation, factor);
      },
      until: after(ITERATIONS),
      most: ITERATIONS,
      merit: leastOf(relaxation, ({ objective, violation }) => (violation === 0 ? objective : undefined)),
    });
    model.knobs[CARRY] = model.knobs[SIBLINGS] = 1;
    relaxation.restoreBest();
  },
};

function startCheapest({ model }: Relaxation): void {
  model.sweep((gate) => model.catalogue.optionsOf(gate)[0]);
}
