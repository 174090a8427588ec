import { cool, quench, type Cooling } from "../cooling";
import { commit } from "../model/commit";
import { LEAST_GAIN } from "../model/state";
import { closeTiming, spendSlack } from "../recovery";
import type { Relaxation, SizingMethod } from "../relaxation";
import { balanceSlacks, settleDelays } from "../skew/balance";
import { Schedule } from "../skew/schedule";

const FROM_THE_TOP: Cooling = { iterations: 40, from: 0.8, to: 16 };
const TOUCH_UP: Cooling = { iterations: 8, from: 8, to: 16 };
/** In first prices: where cooling starts, and the least from which a further try does. */
const [TOP, LEAST_TOP] = [3000, 300];
/** A small design gets as many further tries as take the time of so many gates. */
const [GATES_OF_EFFORT, MOST_TRIES] = [6000, 10];
/** As shares of what an average gate costs: what a change must save in a small ECO, and in a touch-up. */
const [LOYALTY, INERTIA] = [0.25, 0.02];
/** The model has been misleading if the timer finds this share more negative slack. */
const MOST_ERROR = 0.05;
const MOST_TOUCH_UPS = 2;

export const autoSize: SizingMethod = {
  name: "auto",
  summary: "Lowers the price of delay slowly from a fast design, on all cores, then finishes by exact trials",
  source: "Slackline",
  run(relaxation) {
    const { model, bench } = relaxation;
    const clocks = bench.aims.maxSkewPs ? new Schedule(model) : undefined;
    const alongside = clocks && ((): number => balanceSlacks(clocks, relaxation));
    if (bench.aims.from === "input") model.surchargeChanges(LOYALTY * relaxation.costPerGate);
    const restoreInput = model.save();
    const inputMerit = relaxation.merit;
    relaxation.startSmallest();
    relaxation.startPrices(TOP);
    descend(relaxation, { ...FROM_THE_TOP, alongside });
    if (model.lateness === 0) tryAgain(relaxation, { ...FROM_THE_TOP, alongside });
    // Limits and hold can bar the way back from the top, and time can run out on it.
    if (relaxation.merit > inputMerit) {
      restoreInput();
      descend(relaxation, TOUCH_UP);
    }
    if (clocks) settleDelays(clocks, relaxation);
    touchUp(relaxation);
  },
};

function descend(relaxation: Relaxation, cooling: Cooling): void {
  cool(relaxation, cooling);
  quench(relaxation);
  closeTiming(relaxation);
  spendSlack(relaxation);
}

/** In a small design that closes, a few gates decide the result, so it pays to start from other prices and keep the best. */
function tryAgain(relaxation: Relaxation, cooling: Cooling): void {
  const { model, bench } = relaxation;
  const tries = Math.min(Math.floor(GATES_OF_EFFORT / model.network.gateCount), MOST_TRIES);
  for (let count = 0; count < tries && !bench.isOutOfTime; count++) {
    const [restore, merit] = [model.save(), relaxation.merit];
    relaxation.startPrices(LEAST_TOP * (TOP / LEAST_TOP) ** bench.random.next());
    descend(relaxation, cooling);
    if (relaxation.merit >= merit) restore();
  }
}

/** Commits, and goes on from the timer's figures for as long as those are worse than the model's. */
function touchUp(relaxation: Relaxation): void {
  const { model, bench } = relaxation;
  model.knobs[LEAST_GAIN] = INERTIA * relaxation.costPerGate;
  for (let count = 0; count < MOST_TOUCH_UPS; count++) {
    const expected = model.lateness;
    commit(model);
    if (bench.isOutOfTime || bench.lateness <= (1 + MOST_ERROR) * expected + relaxation.tolerance) return;
    model.calibrate();
    descend(relaxation, TOUCH_UP);
  }
}
