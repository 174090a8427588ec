/** NetFlow's iteration: a direction from a minimum-cost flow, and a line search along it. */

import { clamp } from "../../base/geometry";
import { cheapestOption } from "../descent";
import type { Relaxation } from "../relaxation";
import { CyclicGraph } from "./cyclic-graph";
import type { Schedule } from "./schedule";

const LINE_STEPS = 5;
/** Any multiplier may change by so many times the mean: the M of Sharma et al., 2019, which starts at its most. */
const [LEAST_REACH, MOST_REACH] = [1, 10];
/** While the multipliers are nearly zero, this share of the first price stands in for their mean. */
const LEAST_MEAN = 0.5;
/** The dual has converged once it gains less than this share in so many iterations. */
const [LEAST_GAIN, PATIENCE] = [0.01, 3];
/** What revival adds to an endpoint's price, as a share of the first, and to an arc's share. */
const [REVIVED_PRICE, REVIVED_SHARE] = [1, 0.1];

export class DualAscent {
  private readonly graph: CyclicGraph;
  private readonly duals: number[] = [];
  private reach = MOST_REACH;

  constructor(
    schedule: Schedule,
    private readonly relaxation: Relaxation,
  ) {
    this.graph = new CyclicGraph(schedule);
  }

  get hasConverged(): boolean {
    const { duals } = this;
    if (duals.length <= PATIENCE) return false;
    const earlier = Math.max(...duals.slice(0, -PATIENCE));
    return Math.max(...duals.slice(-PATIENCE)) < earlier + LEAST_GAIN * Math.abs(earlier);
  }

  /** Leaves the model with the new multipliers, and with cells that suit them. */
  climb(): void {
    const { graph, relaxation } = this;
    const leastBound = this.reach * Math.max(graph.meanMultiplier, LEAST_MEAN * relaxation.firstPrice);
    const steps = this.searchLine(graph.steepestAscent(leastBound, relaxation.latenessPrice));
    // Small multipliers overshoot first, and so would keep the large ones from ever taking a whole step.
    const factor = steps < LINE_STEPS / 2 ? 0.5 : steps === LINE_STEPS ? 2 : 1;
    this.reach = clamp(factor * this.reach, LEAST_REACH, MOST_REACH);
  }

  /** Most multipliers of a flow are zero, which no step that scales them could change. */
  reviveMultipliers(): void {
    const { model, firstPrice } = this.relaxation;
    this.relaxation.priceEndpoints((price) => price + REVIVED_PRICE * firstPrice);
    for (const { setup } of model.views) setup.share.set(setup.share.map((share) => share + REVIVED_SHARE));
    model.project();
  }

  /** The dual is concave, so the search ends where it first falls. Returns how many steps were taken. */
  private searchLine(direction: Float64Array): number {
    const { graph } = this;
    const { model, bench } = this.relaxation;
    const from = graph.multipliers;
    let best = { steps: 0, dual: -Infinity, multipliers: from, restore: model.save() };
    for (let steps = 1; steps <= LINE_STEPS && !bench.isOutOfTime; steps++) {
      graph.adopt(from.map((multiplier, arc) => Math.max(0, multiplier + (steps / LINE_STEPS) * direction[arc])));
      this.sizeUnchecked();
      const dual = graph.lagrangian();
      if (dual <= best.dual) break;
      best = { steps, dual, multipliers: graph.multipliers, restore: model.save() };
    }
    best.restore();
    graph.adopt(best.multipliers);
    this.duals.push(best.dual);
    return best.steps;
  }

  /** The dual needs the subproblem's minimum, so there is no local slack check. */
  private sizeUnchecked(): void {
    const { model } = this.relaxation;
    const { appraiser, catalogue, choices } = model;
    model.sweep((gate) =>
      cheapestOption(appraiser, choices.optionCost, gate, choices.choice[gate], catalogue.optionsOf(gate), Infinity),
    );
  }
}
