import { range } from "../../base/collections";
import { NONE } from "../../base/columns";
import { clamp } from "../../base/geometry";
import type { Circuit } from "./circuit";
import { SOURCE, type Columns, type Response } from "./problem";

const MOST_PASSES = 200;

/**
 * The paper's LRS/μ: the least cost plus Σ λ·delay. With all else held, that is A·x + B/x in any one size, so each
 * component in turn takes √(B/A) within its bounds.
 */
export class Subproblem {
  /** By node: what a picosecond of its slew adds to all weighted delays after it. */
  readonly slewWeights: Float64Array;
  /** By node: the paper's R, the weighted resistance through which a femtofarad there is charged. */
  readonly upstream: Float64Array;
  /** By node: μ·r̂. */
  private readonly resistances: Float64Array;
  /** By component: its weighted delay is (`intrinsic` + `perSize`·x + `efforts`/x)/u. */
  private readonly intrinsic: Float64Array;
  private readonly perSize: Float64Array;
  private readonly efforts: Float64Array;
  /** The part of `efforts` that no load changes. */
  private readonly innerEfforts: Float64Array;
  private readonly firstPin: Int32Array;
  /** By component: the first of its nodes, where the forward pass sizes it. */
  private readonly firstNode: Int32Array;
  /** 0 when only delay counts. */
  private readonly costWeight: number;

  constructor(
    private readonly circuit: Circuit,
    countsCost: boolean,
  ) {
    const { nodes, components, pins } = circuit.problem;
    const floats = ({ count }: { count: number }): Float64Array => new Float64Array(count);
    [this.slewWeights, this.resistances, this.upstream] = [nodes, nodes, nodes].map(floats);
    [this.intrinsic, this.perSize, this.efforts, this.innerEfforts] = range(4).map(() => floats(components));
    this.costWeight = Number(countsCost);
    this.firstPin = new Int32Array(components.count + 1);
    for (const component of pins.component) this.firstPin[component + 1]++;
    for (let at = 0; at < components.count; at++) this.firstPin[at + 1] += this.firstPin[at];
    this.firstNode = new Int32Array(components.count);
    for (let node = nodes.count - 1; node >= SOURCE; node--) this.firstNode[nodes.component[node]] = node;
  }

  /**
   * Resizes until nothing moves by more than the share `tolerance`, and times the result. Returns a value that the true
   * minimum cannot be below, however early the passes stop.
   */
  solve(multipliers: Float64Array, tolerance: number): number {
    const { circuit } = this;
    this.weigh(multipliers);
    for (let pass = 0; pass < MOST_PASSES; pass++) if (this.resizeEach() <= tolerance) break;
    circuit.time();
    let value = this.costWeight * circuit.cost();
    for (let arc = 0; arc < multipliers.length; arc++) value += multipliers[arc] * circuit.delays[arc];
    return value - this.mostLeftToGain();
  }

  /** Slews are linear in each other, so their effect on later delays folds into the weights of the gate that makes them. */
  private weigh(multipliers: Float64Array): void {
    const { nodes, arcs, slews } = this.circuit.problem;
    for (const sums of [this.slewWeights, this.resistances, this.intrinsic, this.perSize, this.innerEfforts])
      sums.fill(0);
    const add = (responses: Columns<Response>, at: number, weight: number): void => {
      const node = responses.to[at];
      this.slewWeights[responses.from[at]] += weight * responses.perSlew[at];
      this.resistances[node] += weight * responses.resistance[at];
      this.intrinsic[nodes.component[node]] += weight * responses.intrinsic[at];
      this.perSize[nodes.component[node]] += weight * responses.perSize[at];
      this.innerEfforts[nodes.component[node]] += weight * responses.effort[at];
    };
    for (let arc = 0; arc < arcs.count; arc++) if (multipliers[arc] > 0) add(arcs, arc, multipliers[arc]);
    for (let node = nodes.count - 1; node > SOURCE; node--) add(slews, node, this.slewWeights[node]);
    // A flip-flop is sized before the net on its data pin is reached.
    for (let node = 0; node < nodes.count; node++) this.sumUpstream(node);
  }

  /** Returns the largest share by which anything moved. */
  private resizeEach(): number {
    const { sizes, speeds, problem } = this.circuit;
    const { smallest, largest, slowest, fastest, steepness } = problem.components;
    this.circuit.sumLoads();
    this.sumEfforts();
    let moved = 0;
    for (let node = 0; node < problem.nodes.count; node++) {
      const at = problem.nodes.component[node];
      if (this.firstNode[at] === node && smallest[at] < largest[at]) {
        // With no weight on either side, the ratio is 0/0 and the smallest will do.
        const size = clamp(
          Math.sqrt(this.efforts[at] / speeds[at] / this.priceOfSize(at)) || 0,
          smallest[at],
          largest[at],
        );
        moved = Math.max(moved, Math.abs(size / sizes[at] - 1));
        sizes[at] = size;
      }
      if (this.firstNode[at] === node && slowest[at] < fastest[at]) {
        const ratio = this.weightedDelay(at) / (steepness[at] * this.leakage(at)) || 0;
        const speed = ratio <= 1 && slowest[at] >= 1 ? slowest[at] : ratio ** (1 / (steepness[at] + 1));
        const bounded = clamp(speed, slowest[at], fastest[at]);
        moved = Math.max(moved, Math.abs(bounded / speeds[at] - 1));
        speeds[at] = bounded;
      }
      this.sumUpstream(node);
    }
    return moved;
  }

  /** A convex function lies above its tangent, so it can fall by no more than that does on the way to the bounds. */
  private mostLeftToGain(): number {
    const { sizes, speeds, problem } = this.circuit;
    const { count, smallest, largest, slowest, fastest, steepness } = problem.components;
    const fall = (slope: number, value: number, low: number, high: number): number => {
      const bound = slope > 0 ? low : high;
      return bound === value ? 0 : slope * Math.log(value / bound);
    };
    this.sumEfforts();
    let gain = 0;
    for (let at = 0; at < count; at++) {
      const size = sizes[at];
      const speed = speeds[at];
      gain += fall(this.priceOfSize(at) * size - this.efforts[at] / (size * speed), size, smallest[at], largest[at]);
      const rise = steepness[at] * this.leakage(at) * this.leakiness(at);
      gain += fall(rise - this.weightedDelay(at) / speed, speed, slowest[at], fastest[at]);
    }
    return gain;
  }

  /** The paper's B: μ·r̂·C′. */
  private sumEfforts(): void {
    const { loads, problem } = this.circuit;
    const { count, component } = problem.nodes;
    this.efforts.set(this.innerEfforts);
    for (let node = 0; node < count; node++) this.efforts[component[node]] += this.resistances[node] * loads[node];
  }

  private sumUpstream(node: number): void {
    const { sizes, speeds, problem } = this.circuit;
    const at = problem.nodes.component[node];
    const near = problem.nodes.upstream[node];
    this.upstream[node] = this.resistances[node] / (sizes[at] * speeds[at]) + (near === NONE ? 0 : this.upstream[near]);
  }

  /** The paper's A: ĉ·R + α + μ·q̂. */
  private priceOfSize(at: number): number {
    const { components, pins } = this.circuit.problem;
    let price = this.costWeight * (components.cost[at] + components.leakage[at] * this.leakiness(at));
    for (let pin = this.firstPin[at]; pin < this.firstPin[at + 1]; pin++) {
      price += pins.capacitance[pin] * this.upstream[pins.node[pin]];
    }
    return price + this.perSize[at] / this.circuit.speeds[at];
  }

  /** At unit speed, as is `leakage`. */
  private weightedDelay(at: number): number {
    const size = this.circuit.sizes[at];
    return this.intrinsic[at] + this.perSize[at] * size + this.efforts[at] / size;
  }

  private leakage(at: number): number {
    const { leakage, baseLeakage } = this.circuit.problem.components;
    return this.costWeight * (leakage[at] * this.circuit.sizes[at] + baseLeakage[at]);
  }

  private leakiness(at: number): number {
    const speed = this.circuit.speeds[at];
    return speed === 1 ? 1 : speed ** this.circuit.problem.components.steepness[at];
  }
}
