/** The timing of 2024: a wire takes time by its length, and a gate passes its latest input on at once. */

import { addTo, getOrCreate } from "../../base/collections";
import { Refusal } from "../../base/diagnostics";
import { manhattan, type Point } from "../../base/geometry";
import {
  dataPins,
  outputOf,
  type Case2024,
  type ContestBank,
  type ContestInstance,
  type ContestPin,
} from "../../formats/contest/iccad2024";

/** Where signals meet: a gate, or one pin of a port or a flop. */
interface Node {
  readonly hops: Hop[];
  /** Set for a pin of a flop, which moves. */
  point?: Point;
  arrival: number;
  waiting: number;
}

/** To a node, from one of its drivers. The points are those of a gate's or a port's pins. */
interface Hop {
  readonly from: Node;
  readonly start: Point | undefined;
  readonly end: Point | undefined;
}

export class DistanceTimer {
  private readonly nodes = new Map<ContestInstance | string, Node>();
  private readonly order: Node[];
  /** For each D pin with a slack, the arrival at which that is zero. */
  private readonly deadlines = new Map<Node, number>();

  /** `input` is the design's own flops. */
  constructor(
    private readonly design: Case2024,
    input: readonly ContestBank[],
  ) {
    const onward = new Map<Node, Node[]>();
    for (const net of design.nets) {
      const sinks = net.filter(({ instance, name }) => instance && /^(D|IN)/.test(name));
      for (const driver of net.filter(({ instance, name }) =>
        instance ? /^(Q|OUT)/.test(name) : design.inputs.has(name),
      )) {
        const from = this.nodeOf(driver);
        if (!driver.instance) from.arrival = 0;
        for (const sink of sinks) {
          const to = this.nodeOf(sink);
          to.waiting = to.hops.push({ from, start: this.fixedPoint(driver), end: this.fixedPoint(sink) });
          addTo(onward, from, to);
        }
      }
    }
    this.order = [...this.nodes.values()].filter(({ waiting }) => waiting === 0);
    for (const node of this.order)
      for (const next of onward.get(node) ?? []) if (--next.waiting === 0) this.order.push(next);
    if (this.order.length < this.nodes.size) throw new Refusal("The design has a combinational loop");
    this.update(input);
    for (const [pin, slack] of design.slacks) {
      const node = this.pinNode(pin);
      this.deadlines.set(node, slack + (node.arrival > -Infinity ? node.arrival : 0));
    }
  }

  /** As a positive number. */
  get totalLateness(): number {
    let total = 0;
    for (const [{ arrival }, deadline] of this.deadlines)
      total += Math.max(0, (arrival > -Infinity ? arrival : 0) - deadline);
    return total;
  }

  update(banks: readonly ContestBank[]): void {
    for (const { x, y, cell, bits } of banks) {
      const pins = dataPins(cell);
      for (const [bit, { flop, pin }] of bits.entries()) {
        const [data, output] = [pin, outputOf(pin)].map((name) => this.pinNode(`${flop.name}/${name}`));
        [data.point, output.point] = [pins[bit], outputOf(pins[bit])].map((name) => {
          const offset = cell.pins.get(name) ?? { x: 0, y: 0 };
          return { x: x + offset.x, y: y + offset.y };
        });
        output.arrival = cell.qDelay;
      }
    }
    for (const node of this.order) {
      if (node.hops.length > 0) node.arrival = -Infinity;
      for (const hop of node.hops) node.arrival = Math.max(node.arrival, this.arrivalBy(hop, node));
    }
  }

  /**
   * For each D or Q pin, by "instance/pin", how much a delay there would add to the total lateness. A D pin counts more
   * as its slack falls through `blur`, and passes that back to where its latest signal comes from.
   */
  sensitivities(blur: number): (pin: string) => number {
    const flows = new Map<Node, number>();
    for (const [node, deadline] of this.deadlines)
      flows.set(node, 1 / (1 + Math.exp((deadline - node.arrival) / blur)));
    for (const node of this.order.toReversed()) {
      const flow = flows.get(node);
      const latest = flow ? node.hops.find((hop) => this.arrivalBy(hop, node) === node.arrival) : undefined;
      if (flow && latest) flows.set(latest.from, (flows.get(latest.from) ?? 0) + flow);
    }
    return (pin) => flows.get(this.pinNode(pin)) ?? 0;
  }

  private arrivalBy({ from, start = from.point, end }: Hop, to: Node): number {
    const finish = end ?? to.point;
    return from.arrival + (start && finish ? this.design.settings.DisplacementDelay * manhattan(start, finish) : 0);
  }

  private nodeOf({ instance, name }: ContestPin): Node {
    if (instance?.cell.bits === 0) return getOrCreate(this.nodes, instance, newNode);
    return this.pinNode(instance ? `${instance.name}/${name}` : name);
  }

  private pinNode(name: string): Node {
    return getOrCreate(this.nodes, name, newNode);
  }

  private fixedPoint({ instance, name }: ContestPin): Point | undefined {
    if (!instance) return this.design.inputs.get(name);
    const offset = instance.cell.bits === 0 ? instance.cell.pins.get(name) : undefined;
    return offset && { x: instance.x + offset.x, y: instance.y + offset.y };
  }
}

function newNode(): Node {
  return { hops: [], point: undefined, arrival: -Infinity, waiting: 0 };
}
