import { clamp } from "../../base/geometry";
import { Dual, type Accuracy } from "../continuous/dual";
import { costBound, latenessBound, widerWires } from "../continuous/findings";
import { Poser, type Conditions } from "../continuous/posing";
import { handOver, round } from "../continuous/rounding";
import { sizeEach } from "../descent";
import { closeTimingAgain } from "../last-mile";
import type { Model } from "../model/model";
import { spendSlack } from "../recovery";
import { powerLaw, type Relaxation, type SizingMethod } from "../relaxation";
import { nearlyClosed } from "../stopping";

/** A fit is true near the cells that it is made at, so it is made again at those that its solution rounds to. */
const FITS = 3;
/** The paper's gap and widest wire, and the lateness that counts as none, as a share of the period. */
const [GAP, WIDEST, LATENESS] = [0.01, 3, 0.003];
/** The steps of one solve visit about so many arcs. */
const [ARC_VISITS, FEWEST_STEPS, MOST_STEPS] = [3e6, 25, 200];

/** Exact sizing of gates that may have any size, with its dual bound. The rounding to a library is not the paper's. */
export const continuous: SizingMethod = {
  name: "continuous",
  summary: "Solves a continuous fit of the library, with a lower bound, and rounds the solution",
  source: "Chen, Chu and Wong, 1999",
  run(relaxation) {
    const { model, bench } = relaxation;
    const poser = new Poser(model);
    const bound = solveAndRound(relaxation, poser);
    // Rounding leaves paths late. The subproblem is solved again among real cells, as their multipliers rise.
    relaxation.iterate({
      activity: "Rounding",
      solve: sizeEach,
      step: powerLaw({ critical: 3, other: 1 }),
      until: nearlyClosed,
    });
    relaxation.restoreBest();
    closeTimingAgain(relaxation, sizeEach);
    spendSlack(relaxation);

    const lateness = bench.aims.goal === "timing" && model.lateness > 0 ? leastLateness(relaxation, poser) : 0;
    if (lateness > 0) bench.notes.add(latenessBound(lateness));
    else if (bound > 0) bench.notes.add(costBound(bench, bound));
  },
};

/** Leaves the model with the rounded solution and its multipliers, and returns the dual bound. */
function solveAndRound(relaxation: Relaxation, poser: Poser): number {
  const { model, bench } = relaxation;
  const conditionsAt = goalOf(relaxation);
  const hasWires = model.views.some(({ wireResistance }) => wireResistance.some((each) => each > 0));
  relaxation.startSmallest();
  if (model.worstSlack === Infinity) return 0;
  for (let fit = 1, dual: Dual | undefined; ; fit++) {
    bench.progress("Solving the continuous problem", (0.5 * fit) / FITS);
    const conditions = conditionsAt(dual?.circuit.totalLateness ?? 0);
    const { problem, layouts } = poser.pose(conditions);
    dual = solved(model, new Dual(problem, "cost", accuracyFor(model), dual));
    const isLast = fit === FITS || bench.isOutOfTime;
    if (isLast && hasWires) adviseOnWires(model, poser, conditions, dual);
    round(model, layouts, dual);
    relaxation.report();
    if (isLast) {
      handOver(relaxation, layouts, dual);
      return dual.bound;
    }
  }
}

/** The goal as demands on the endpoints, given the lateness that the last solution could not avoid. */
function goalOf(relaxation: Relaxation): (unavoidable: number) => Conditions {
  const { model, bench, tolerance, budget: inputBudget } = relaxation;
  const { firstEndpoint } = model.network;
  const inputLateness = new Map(
    model.views.map(({ setup }) => [setup, setup.deadline.map((due, at) => setup.arrival[firstEndpoint + at] - due)]),
  );
  return (unavoidable) => {
    // Even a promise has a price, since the fit may be unable to keep it.
    const firm = Math.max(inputBudget, relaxation.budget) / tolerance;
    const closure = { allowed: 0, price: relaxation.budget / (tolerance + unavoidable) };
    return {
      demandsOn(endpoint, ledger) {
        const isClosing = bench.aims.goal === "timing";
        const allowed = isClosing
          ? -ledger.floorAt(endpoint)
          : (inputLateness.get(ledger.paths)?.[endpoint - firstEndpoint] ?? 0);
        const promise = { allowed: Math.max(0, allowed), price: firm };
        return isClosing && allowed > 0 ? [closure, promise] : [promise];
      },
    };
  };
}

/** Wires stay as the layout has them. One subproblem with their widths set free tells which are worth routing wider. */
function adviseOnWires(model: Model, poser: Poser, conditions: Conditions, dual: Dual): void {
  const posed = poser.pose({ ...conditions, widest: WIDEST });
  const advice = widerWires(model.bench, posed, new Dual(posed.problem, "cost", accuracyFor(model), dual));
  if (advice) model.bench.notes.add(advice);
}

/** The bound of the paper's minimum-delay problem, fitted at the result as the timer sees it. */
function leastLateness(relaxation: Relaxation, poser: Poser): number {
  const { model, bench } = relaxation;
  if (bench.isOutOfTime) return 0;
  relaxation.commit();
  const { problem } = poser.pose({ demandsOn: () => [{ allowed: 0, price: Infinity }] });
  return solved(model, new Dual(problem, "lateness", accuracyFor(model))).bound;
}

function solved({ bench }: Model, dual: Dual): Dual {
  dual.solve(clamp(ARC_VISITS / dual.problem.arcs.count, FEWEST_STEPS, MOST_STEPS), () => bench.isOutOfTime);
  return dual;
}

function accuracyFor({ bench }: Model): Accuracy {
  return { gap: GAP, latenessPs: LATENESS * bench.period };
}
