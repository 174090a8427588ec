import { clamp } from "../../base/geometry";
import { cool, quench } from "../cooling";
import { commit } from "../model/commit";
import { closeTiming, spendSlack } from "../recovery";
import type { Relaxation, SizingMethod } from "../relaxation";

/** A design with fewer gates than this gets further tries, as far as that many gates' time allows. */
const [GATES_OF_EFFORT, MOST_TRIES] = [6000, 10];
/** In a small ECO, a change must save this share of what an average gate costs. */
const LOYALTY = 0.25;
/** The model has been misleading if the timer finds this share more negative slack. */
const MOST_ERROR = 0.03;

export const autoSize: SizingMethod = {
  name: "auto",
  summary: "Lowers the price of delay slowly from a fast design, on all cores, then finishes by exact trials",
  source: "Slackline",
  run(relaxation) {
    const { model, bench } = relaxation;
    if (bench.aims.from === "input") model.surchargeChanges((LOYALTY * relaxation.budget) / model.network.gateCount);
    else relaxation.startSmallest();
    descend(relaxation, 3000);

    const expected = model.lateness;
    commit(model);
    const isMisled = bench.lateness > (1 + MOST_ERROR) * expected + relaxation.tolerance;
    const tries = clamp(Math.floor(GATES_OF_EFFORT / model.network.gateCount), isMisled ? 1 : 0, MOST_TRIES);
    if (tries === 0) return;
    model.calibrate();
    closeTiming(relaxation);
    for (let count = 0; count < tries && !bench.isOutOfTime; count++) {
      const [restore, merit] = [model.save(), relaxation.merit];
      descend(relaxation, 300 * 10 ** bench.random.next());
      if (relaxation.merit >= merit) restore();
    }
  },
};

function descend(relaxation: Relaxation, firstPrices: number): void {
  relaxation.startPrices(firstPrices);
  cool(relaxation, { iterations: 40, from: 1, to: 20 });
  quench(relaxation);
  closeTiming(relaxation);
  spendSlack(relaxation);
}
