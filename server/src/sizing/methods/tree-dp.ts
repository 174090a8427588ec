import { closeTimingAgain } from "../last-mile";
import { CARRY, OVERLOAD_PRICE } from "../model/state";
import { watchedPaths } from "../model/view";
import { spendSlack } from "../recovery";
import type { Relaxation, SizingMethod, Step } from "../relaxation";
import { after } from "../stopping";
import { TreeExtractor } from "../trees/extraction";
import { sizeTrees } from "../trees/sweep";

/** The paper's β: a tree goes on through a receiver that is this many times more critical than any other. */
const DOMINANCE = 4;
/** Multipliers that start high fall smoothly into place. From below they overshoot, and keep swinging. */
const FIRST_PRICES = 300;
const [FIRST_STEP, STEPS_TO_HALVE] = [1.5, 30];
/** One step leaves a multiplier at least this share of itself. */
const LEAST_FACTOR = 0.2;
/** The share of the objective that a period of negative slack counts for, in choosing the best iteration. */
const PERIOD_OF_SLACK = 0.01;
const [ITERATIONS, SIGN_OFF_AT] = [50, 30];

/** Called once in each iteration, to give the model's arcs and endpoints their slacks. Nothing else steers the method. */
type Timing = (relaxation: Relaxation, iteration: number) => void;

/** The model times itself. The timer corrects it only once, since the cells must be placed for that. */
const ownTiming: Timing = (relaxation, iteration) => {
  if (iteration === SIGN_OFF_AT) relaxation.commit();
};

export const treeDp = treeDpUnder(ownTiming);

/** Lagrangian sizing that follows the slacks of any timer, and solves its subproblem a tree at a time. */
export function treeDpUnder(timing: Timing): SizingMethod {
  return {
    name: "tree-dp",
    summary: "Lagrangian sizing that chooses the cells of whole trees together, by dynamic programming",
    source: "Ozdal, Burns and Hu, 2011",
    run(relaxation) {
      const { model, bench } = relaxation;
      const extractor = new TreeExtractor(model);
      const solve = (): void => sizeTrees(model, extractor.extract(DOMINANCE));
      let iteration = 0;
      // Outside a tree, a slew is priced in the first cells that it reaches and no further.
      model.knobs[CARRY] = 0;
      relaxation.startSmallest();
      relaxation.startPrices(FIRST_PRICES);
      relaxation.iterate({
        activity: "Sizing trees",
        solve() {
          solve();
          timing(relaxation, ++iteration);
        },
        step: marginStep(),
        until: after(ITERATIONS),
        merit: ({ objective, violation, overload }) =>
          objective * (1 + (PERIOD_OF_SLACK * violation) / bench.period) + model.knobs[OVERLOAD_PRICE] * overload,
      });
      relaxation.restoreBest();

      model.knobs[CARRY] = 1;
      closeTimingAgain(relaxation, solve);
      spendSlack(relaxation);
    },
  };
}

/**
 * The subgradient step. An arc's multiplier moves by its margin less that of its node, and an endpoint's by its margin,
 * where a margin is a negated slack. Each step's size is in proportion to its multiplier, and all shrink as 1/k.
 */
function marginStep(): Step {
  let steps = 0;
  return (relaxation) => {
    const { model, bench } = relaxation;
    const { arcCount, arcFrom, arcTo } = model.network;
    const size = FIRST_STEP / (1 + steps++ / STEPS_TO_HALVE);
    const factor = (margin: number): number => Math.max(LEAST_FACTOR, 1 + size * Math.min(1, margin / bench.period));
    for (const view of model.views) {
      // The node's required time is in both margins, and cancels.
      for (const { arrival, offset, share, sign } of watchedPaths(view))
        for (let arc = 0; arc < arcCount; arc++)
          share[arc] *= factor(arrival[arcFrom[arc]] + sign * view.delay[arc] + offset[arc] - arrival[arcTo[arc]]);
    }
    relaxation.priceEndpoints((price, slack) => price * factor(-slack));
    model.project();
  };
}
