import { NONE } from "../../base/columns";
import { SOURCE, type Columns, type Problem, type Response } from "./problem";

/** A problem at one choice of sizes and speeds, at first the lowest. */
export class Circuit {
  /** By component. */
  readonly sizes: Float64Array;
  readonly speeds: Float64Array;
  /** By node. A wire's load is the paper's C′, without its own area capacitance. */
  readonly loads: Float64Array;
  readonly slews: Float64Array;
  readonly arrivals: Float64Array;
  /** By arc. */
  readonly delays: Float64Array;

  constructor(readonly problem: Problem) {
    const { components, nodes, arcs } = problem;
    this.sizes = components.smallest.slice();
    this.speeds = components.slowest.slice();
    this.loads = new Float64Array(nodes.count);
    this.slews = new Float64Array(nodes.count);
    this.arrivals = new Float64Array(nodes.count);
    this.delays = new Float64Array(arcs.count);
  }

  /** Of the latest output, against its required time. */
  get lateness(): number {
    return this.arrivals[this.arrivals.length - 1];
  }

  /** Summed over the outputs that are late. */
  get totalLateness(): number {
    const { from, to, count } = this.problem.arcs;
    let total = 0;
    for (let arc = to.indexOf(this.arrivals.length - 1); arc >= 0 && arc < count; arc++)
      total += Math.max(0, this.arrivals[from[arc]] + this.delays[arc]);
    return total;
  }

  cost(): number {
    const { count, cost, leakage, baseLeakage, steepness } = this.problem.components;
    let total = this.problem.fixedCost;
    for (let at = 0; at < count; at++) {
      const size = this.sizes[at];
      total += cost[at] * size + (leakage[at] * size + baseLeakage[at]) * this.speeds[at] ** steepness[at];
    }
    return total;
  }

  /** The backward pass for downstream capacitance. */
  sumLoads(): void {
    const { loads, sizes } = this;
    const { nodes, pins } = this.problem;
    loads.set(nodes.load);
    for (let pin = 0; pin < pins.count; pin++)
      loads[pins.node[pin]] += pins.capacitance[pin] * sizes[pins.component[pin]];
    for (let node = nodes.count - 1; node > SOURCE; node--) {
      if (nodes.upstream[node] !== NONE) loads[nodes.upstream[node]] += loads[node];
    }
  }

  time(): void {
    const { arrivals, delays } = this;
    const { arcs, slews } = this.problem;
    this.sumLoads();
    for (let node = 0; node < slews.count; node++) this.slews[node] = this.respond(slews, node);
    arrivals.fill(-Infinity, SOURCE + 1);
    for (let arc = 0; arc < arcs.count; arc++) {
      delays[arc] = this.respond(arcs, arc);
      arrivals[arcs.to[arc]] = Math.max(arrivals[arcs.to[arc]], arrivals[arcs.from[arc]] + delays[arc]);
    }
  }

  private respond(responses: Columns<Response>, at: number): number {
    const { from, to, fixed, perSlew, intrinsic, perSize, effort, resistance } = responses;
    const component = this.problem.nodes.component[to[at]];
    const size = this.sizes[component];
    const own = intrinsic[at] + perSize[at] * size + (effort[at] + resistance[at] * this.loads[to[at]]) / size;
    return fixed[at] + perSlew[at] * this.slews[from[at]] + own / this.speeds[component];
  }
}
