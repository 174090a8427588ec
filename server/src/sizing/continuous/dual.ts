import { clamp } from "../../base/geometry";
import { Circuit } from "./circuit";
import { SOURCE, type Problem } from "./problem";
import { Projection } from "./projection";
import { Subproblem } from "./subproblem";

/** ρ starts here and falls as 1/k, so that it tends to zero and its sum to infinity. */
const FIRST_STEP = 1.5;
const STEPS_TO_HALVE = 200;
/** The share of the last move that is repeated, as long as the dual value rises. */
const MOMENTUM = 0.8;
/** What is added to an arc's multiplier and delay in its scale, as shares of the typical ones. */
const MULTIPLIER_FLOOR = 0.05;
const DELAY_FLOOR = 0.5;
/** Projections are solved this much finer than the lateness that is asked for. */
const FINER_PROJECTION = 0.02;

export interface Accuracy {
  /** The share by which the cost may differ from the bound. */
  readonly gap: number;
  /** By how much an output may be late without paying its price, or the least lateness may be missed. */
  readonly latenessPs: number;
}

/**
 * The paper's SOLVE_LDP: climbs the dual function by projected subgradient steps. To minimise lateness, the multipliers
 * of the outputs are held to a sum of 1.
 *
 * Multipliers differ by many orders of magnitude, and no one step suits them all. So each constraint is measured in a
 * unit of its own, in which the dual is about equally curved, and "nearest" is meant in those units.
 */
export class Dual {
  readonly circuit: Circuit;
  /** By arc. They are always a conserved flow. */
  readonly multipliers: Float64Array;
  /** No choice of sizes has a lower objective. */
  bound = -Infinity;
  /** It is solved for the present multipliers. */
  readonly subproblem: Subproblem;
  private readonly projection: Projection;
  private readonly scales: Float64Array;
  private readonly previous: Float64Array;
  private readonly typical: { readonly delay: number; readonly multiplier: number };
  private steps = 0;
  private value = -Infinity;

  /** It starts from `earlier` if that has the same graph, as the last point of a trade-off curve does. */
  constructor(
    readonly problem: Problem,
    private readonly minimize: "cost" | "lateness",
    private readonly accuracy: Accuracy,
    earlier?: Dual,
  ) {
    const parts = ["components", "nodes", "arcs"] as const;
    const start = parts.every((part) => earlier?.problem[part].count === problem[part].count) ? earlier : undefined;
    const { arcs, nodes, components, prices } = problem;
    const circuit = (this.circuit = new Circuit(problem));
    this.subproblem = new Subproblem(circuit, minimize === "cost");
    this.projection = new Projection(problem, minimize === "lateness" ? 1 : undefined);
    this.scales = new Float64Array(arcs.count).fill(1);
    for (let at = 0; start && at < components.count; at++) {
      circuit.sizes[at] = clamp(start.circuit.sizes[at], components.smallest[at], components.largest[at]);
      circuit.speeds[at] = clamp(start.circuit.speeds[at], components.slowest[at], components.fastest[at]);
    }
    circuit.time();

    const delays = circuit.delays.reduce((sum, delay, arc) => sum + delay - arcs.fixed[arc], 0) || 1;
    const multiplier = minimize === "cost" ? (circuit.cost() - problem.fixedCost || 1) / delays : 1 / arcs.count;
    this.typical = start?.typical ?? { delay: delays / arcs.count, multiplier };
    this.multipliers = prices.map((price, arc) => Math.min(price, start?.multipliers[arc] ?? multiplier));
    this.projection.conserve(this.multipliers, this.scales);
    this.previous = this.multipliers.slice();
    this.relax();
    const arrivals = circuit.arrivals.subarray(0, nodes.count - 1).map((time) => (time > -Infinity ? time : 0));
    this.projection.potentials.set(start?.projection.potentials ?? arrivals, SOURCE);
  }

  /** Whether the sizes meet their times, and their objective is near the bound. */
  get isSolved(): boolean {
    const { circuit, accuracy, bound, multipliers } = this;
    const { arcs, nodes, prices } = this.problem;
    if (this.minimize === "lateness") return circuit.lateness - bound <= accuracy.latenessPs;
    let cost = circuit.cost();
    for (let arc = arcs.count - 1; arcs.to[arc] === nodes.count - 1; arc--) {
      const lateness = circuit.arrivals[arcs.from[arc]] + circuit.delays[arc];
      if (multipliers[arc] === prices[arc]) cost += prices[arc] * Math.max(0, lateness);
      else if (lateness > accuracy.latenessPs) return false;
    }
    return Math.abs(cost - bound) <= accuracy.gap * Math.abs(cost);
  }

  /** Returns whether the problem is solved. */
  solve(mostSteps: number, mustStop = (): boolean => false): boolean {
    for (let step = 0; step < mostSteps && !this.isSolved && !mustStop(); step++) this.step();
    return this.isSolved;
  }

  /**
   * The subgradient of an arc is aⱼ + delay − aᵢ. A difference of arrivals is at right angles to every conserved flow,
   * and so drops out in the projection, whose potentials take its place.
   */
  private step(): void {
    const { multipliers, scales, previous, typical, value } = this;
    const { delays } = this.circuit;
    const { count, fixed } = this.problem.arcs;
    const size = FIRST_STEP / (1 + this.steps++ / STEPS_TO_HALVE);
    for (let arc = 0; arc < count; arc++) {
      const multiplier = multipliers[arc];
      const delay = delays[arc] - fixed[arc] + DELAY_FLOOR * typical.delay;
      scales[arc] = (size * (multiplier + MULTIPLIER_FLOOR * typical.multiplier)) / delay;
      multipliers[arc] += scales[arc] * delays[arc] + MOMENTUM * (multiplier - previous[arc]);
      previous[arc] = multiplier;
    }
    this.projection.project(multipliers, scales, FINER_PROJECTION * this.accuracy.latenessPs);
    this.relax();
    if (this.value < value) previous.set(multipliers);
  }

  private relax(): void {
    this.value = this.subproblem.solve(this.multipliers, this.accuracy.gap);
    this.bound = Math.max(this.bound, this.value);
  }
}
