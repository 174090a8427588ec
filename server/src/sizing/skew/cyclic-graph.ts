/**
 * The timing graph with the skews eliminated, of Wang et al., 2009. A register is a node between its checks and its
 * launches, so paths join into cycles, and the multipliers are a circulation.
 */

import { cheapestCirculation, type Network } from "../../base/circulation";
import { range, sumOf } from "../../base/collections";
import { LATE } from "../../design/lanes";
import { slackOver } from "../model/forward";
import type { Ledger } from "../model/ledger";
import type { Model } from "../model/model";
import { ORIGIN } from "../model/network";
import type { View } from "../model/view";
import type { Schedule } from "./schedule";

/** One corner's part of the graph. Its arcs come first, and then one out of each endpoint. */
interface Layer {
  readonly view: View;
  readonly ledger: Ledger;
  /** The model's arcs and endpoints that are constrained. */
  readonly arcs: readonly number[];
  readonly endpoints: readonly number[];
  readonly firstNode: number;
  readonly firstArc: number;
}

export class CyclicGraph {
  /** By arc of the graph. They start at zero. */
  multipliers: Float64Array;
  private readonly model: Model;
  private readonly layers: Layer[] = [];
  private readonly graph: Network;
  /** Register i is node 1 + i. From here on, it has an arc from the origin and one back, which bound its delay. */
  private readonly firstBound: number;

  constructor(private readonly schedule: Schedule) {
    const { model, registers } = schedule;
    const { network } = (this.model = model);
    const [launchers, capturers] = (["launches", "checks"] as const).map(
      (side) => new Map(registers.flatMap((register, index) => register[side].map((each) => [each, 1 + index]))),
    );
    const [tails, heads]: number[][] = [[], []];
    const join = (tail: number, head: number): void => {
      tails.push(tail);
      heads.push(head);
    };
    let firstNode = 1 + registers.length;
    schedule.refresh();
    for (const [corner, ledger] of model.ledgers.filter(({ paths }) => paths.mode === LATE).entries()) {
      const view = model.views[corner];
      const arcs = range(network.arcCount).filter((arc) => slackOver(network, view, view.setup, arc) < Infinity);
      const endpoints = range(ledger.end).filter((end) => end >= ledger.first && ledger.slackAt(end) < Infinity);
      this.layers.push({ view, ledger, arcs, endpoints, firstNode, firstArc: tails.length });
      for (const arc of arcs) {
        const from = network.arcFrom[arc];
        join(from === ORIGIN ? (launchers.get(arc) ?? ORIGIN) : firstNode + from, firstNode + network.arcTo[arc]);
      }
      for (const endpoint of endpoints) join(firstNode + endpoint, capturers.get(endpoint) ?? ORIGIN);
      firstNode += network.signalCount;
    }
    this.firstBound = tails.length;
    for (const index of registers.keys()) {
      join(ORIGIN, 1 + index);
      join(1 + index, ORIGIN);
    }
    const [cost, lower, upper, multipliers] = range(4).map(() => new Float64Array(tails.length));
    this.graph = {
      nodeCount: firstNode,
      tail: Int32Array.from(tails),
      head: Int32Array.from(heads),
      cost,
      lower,
      upper,
    };
    this.multipliers = multipliers;
  }

  get meanMultiplier(): number {
    return sumOf(this.multipliers, (multiplier) => multiplier) / Math.max(1, this.multipliers.length);
  }

  /**
   * The change of the multipliers that raises the dual most, to first order. An arc's may change by the share of itself
   * that its slack is of the period, or else by `leastBound`. No endpoint's rises above `latenessPrice`, unless it is
   * below its floor.
   */
  steepestAscent(leastBound: number, latenessPrice: number): Float64Array {
    const { model, multipliers, schedule } = this;
    const { cost, lower, upper, nodeCount } = this.graph;
    const guess = new Float64Array(nodeCount);
    schedule.refresh();
    this.measureDelays();
    upper.fill(Infinity);
    for (const [index, register] of schedule.registers.entries()) {
      const [least, most] = schedule.leeway(register);
      cost[this.firstBound + 2 * index] = -(register.delayPs + least);
      cost[this.firstBound + 2 * index + 1] = register.delayPs + most;
      guess[1 + index] = register.delayPs;
    }
    for (const { view, arcs, firstNode, firstArc } of this.layers) {
      guess.set(
        view.setup.required.map((time) => (time < Infinity ? time : 0)),
        firstNode,
      );
      for (const [index, arc] of arcs.entries()) {
        const share = Math.abs(slackOver(model.network, view, view.setup, arc)) / model.bench.period;
        upper[firstArc + index] = Math.max(multipliers[firstArc + index] * share, leastBound);
      }
    }
    for (const [arc, multiplier] of multipliers.entries()) lower[arc] = -Math.min(multiplier, upper[arc]);
    this.capEndpoints(latenessPrice);
    return cheapestCirculation(this.graph, guess);
  }

  /** Makes these the multipliers, of the graph and of the model. */
  adopt(multipliers: Float64Array): void {
    const { arcTo, signalCount } = this.model.network;
    this.multipliers = multipliers;
    for (const { view, arcs, endpoints, firstArc } of this.layers) {
      const { share, flow } = view.setup;
      const into = new Float64Array(signalCount);
      for (const [index, arc] of arcs.entries()) into[arcTo[arc]] += multipliers[firstArc + index];
      for (const [index, arc] of arcs.entries()) share[arc] = multipliers[firstArc + index] / into[arcTo[arc]] || 0;
      for (const endpoint of endpoints) flow[endpoint] = into[endpoint];
    }
    this.model.project();
  }

  /** The objective plus the priced delay of all cycles. It is the dual function where the cells minimise it. */
  lagrangian(): number {
    const { cost } = this.graph;
    this.measureDelays();
    return this.multipliers.reduce((sum, multiplier, arc) => sum - multiplier * cost[arc], this.model.objective);
  }

  /** An arc costs minus its delay, without the skew that the model has in its launches and deadlines. */
  private measureDelays(): void {
    const { tail, head, cost } = this.graph;
    const { registers } = this.schedule;
    const skewAt = (node: number): number => (node > 0 && node <= registers.length ? registers[node - 1].delayPs : 0);
    for (const { view, arcs, endpoints, firstArc } of this.layers) {
      const { offset, deadline } = view.setup;
      for (const [index, arc] of arcs.entries())
        cost[firstArc + index] = skewAt(tail[firstArc + index]) - view.delay[arc] - offset[arc];
      for (const [index, endpoint] of endpoints.entries()) {
        const at = firstArc + arcs.length + index;
        cost[at] = deadline[endpoint - this.model.network.firstEndpoint] - skewAt(head[at]);
      }
    }
  }

  private capEndpoints(latenessPrice: number): void {
    for (const { ledger, arcs, endpoints, firstArc } of this.layers) {
      for (const [index, endpoint] of endpoints.entries()) {
        const at = firstArc + arcs.length + index;
        if (ledger.slackAt(endpoint) >= ledger.floorAt(endpoint))
          this.graph.upper[at] = Math.max(0, latenessPrice - this.multipliers[at]);
      }
    }
  }
}
