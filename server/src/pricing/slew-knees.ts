import { doubles, grown, ints } from "../base/columns";
import type { NetId, PinId } from "../design/ids";
import type { Edge } from "../design/lanes";
import type { Netlist } from "../design/netlist";
import type { Multipliers } from "./multipliers";

/** What a slower input does to its gate's output, for each picosecond past the knee. */
interface Slope {
  readonly output: NetId;
  readonly cost: number;
  readonly delay: number;
}

/**
 * A gate's output has the slew of its slowest arc. So an input's slew is free up to a knee, and beyond it slows down
 * every path through the gate, however little that input matters to them. Columns are by pin and edge.
 */
export class SlewKnees {
  /** Counted from the present slew. */
  private knees = doubles();
  private costs = doubles();
  private delays = doubles();
  private outputs = ints<NetId>();

  constructor(
    private readonly netlist: Netlist,
    private readonly multipliers: Multipliers,
  ) {}

  clear(pin: PinId): void {
    if (2 * pin >= this.costs.length) {
      this.costs = grown(this.costs, 2 * this.netlist.pinCount);
      [this.knees, this.delays] = [grown(this.knees, this.costs.length), grown(this.delays, this.costs.length)];
      this.outputs = grown(this.outputs, this.costs.length);
    }
    this.costs[2 * pin] = this.costs[2 * pin + 1] = 0;
  }

  /** Keeps the dearest of an input edge's arcs. */
  offer(pin: PinId, edge: Edge, knee: number, { output, cost, delay }: Slope): void {
    const at = 2 * pin + edge;
    if (cost <= this.costs[at]) return;
    this.knees[at] = knee;
    this.costs[at] = cost;
    this.delays[at] = delay;
    this.outputs[at] = output;
  }

  /** What a picosecond of slew costs at the present slew. */
  presentSlope(pin: PinId, edge: Edge): number {
    return this.knees[2 * pin + edge] <= 0 ? this.costs[2 * pin + edge] : 0;
  }

  /** What a change of a net's slew costs beyond its sinks' present slopes. */
  surcharge(net: NetId, edge: Edge, change: number): number {
    const { netlist, knees, costs } = this;
    const { curvature, netFlows } = this.multipliers;
    let sum = 0;
    for (let position = netlist.netRows.start[net]; position < netlist.netRows.end(net); position++) {
      const at = 2 * netlist.netPins[position] + edge;
      if (costs[at] === 0) continue;
      sum += costs[at] * Math.max(0, knees[at] > 0 ? change - knees[at] : knees[at] - change);
      const delay = this.delays[at] * (change - Math.max(0, knees[at]));
      if (delay < curvature.blur / 2) continue;
      const output = this.outputs[at];
      curvature.add(netFlows[2 * output] + netFlows[2 * output + 1], delay);
      // The other edge counts the other half.
      sum += curvature.costOnNet(output) / 2;
    }
    return sum;
  }
}
