import { NONE, doubles, grown } from "../base/columns";
import type { InstanceId, NetId, PinId } from "../design/ids";
import { EDGES, LATE, type Edge } from "../design/lanes";
import type { Netlist } from "../design/netlist";
import { delaySlot } from "../timing/delays";
import type { Timer } from "../timing/timer";
import { SWINGS_PER_SET, swingsAt, type Swing } from "./cell-timing";
import { Curvature } from "./curvature";
import type { Floors } from "./guard";
import { LEAST_SHARE, URGENCY, type Scale, type Step } from "./steps";

/**
 * The price of delay on every arc, in units of the objective per picosecond. The prices are a flow: each endpoint's is
 * shared among the arcs behind it, so that what enters a pin equals what leaves it.
 */
export class Multipliers implements Scale {
  latenessPrice: number;
  readonly period: number;
  readonly firstPrice: number;
  /** By net and edge: all that flows back through its driver. */
  readonly netFlows: Float64Array;
  /** By pin and edge: what flows back to it from its own cell's arcs and checks. */
  pinFlows = doubles();
  readonly curvature: Curvature;
  /** By origin. */
  private readonly endpointPrices: Float64Array;
  private readonly edgeShares: Float64Array;
  private arcShares = doubles();
  private arcFlows = doubles();
  /** The arcs or edges that are about to share a flow. */
  private readonly rivals = { slots: new Array<number>(), slacks: new Array<number>() };
  private readonly timer: Timer;
  private readonly netlist: Netlist;

  constructor(
    private readonly floors: Floors,
    objective: number,
    readonly closurePrice: number,
  ) {
    const { netlist } = (this.timer = floors.timer);
    this.netlist = netlist;
    this.period = this.timer.period;
    this.latenessPrice = closurePrice;
    // At this price, the delay of all paths costs as much as the design does, whatever the library's units.
    this.firstPrice = objective / (this.period * Math.max(1, this.timer.endpoints().length));
    this.netFlows = doubles(2 * netlist.netCount);
    this.curvature = new Curvature(netlist);
    this.endpointPrices = doubles(netlist.pinCount);
    this.edgeShares = doubles(2 * netlist.pinCount);
  }

  onSwing(instance: InstanceId, swing: Swing): number {
    return this.arcFlows[this.slotOf(instance, swing)];
  }

  flowAt(pin: PinId): number {
    return this.pinFlows[2 * pin] + this.pinFlows[2 * pin + 1];
  }

  atEndpoint(pin: PinId, edge: Edge): number {
    const origin = this.netlist.pinOrigin[pin];
    return origin < this.endpointPrices.length ? this.endpointPrices[origin] * this.edgeShares[2 * origin + edge] : 0;
  }

  /** A column index for each swing of each instance. */
  slotOf(instance: InstanceId, { set, slot }: Swing): number {
    return (this.timer.delays.setIndex(instance, set) - set.index) * SWINGS_PER_SET + slot;
  }

  /** The slack of the worst path over an arc; Infinity if no signal takes it. */
  slackOver(instance: InstanceId, { set, fromEdge, toEdge }: Swing): number {
    const { timer, netlist } = this;
    const after = timer.edgeSlack(netlist.pinOf(instance, set.to), LATE, toEdge);
    const delay = timer.delays.arcs[timer.delays.firstSlot(instance, set) + delaySlot(LATE, fromEdge, toEdge)];
    if (Number.isNaN(delay)) return Infinity;
    if (set.role === "launch") return after;
    return Math.max(after, timer.edgeSlack(netlist.pinOf(instance, set.from), LATE, fromEdge));
  }

  /** Takes a step, and projects the multipliers onto a flow again, from the endpoints back. */
  update(step: Step): void {
    const { timer, netlist, endpointPrices } = this;
    this.pinFlows = grown(this.pinFlows, 2 * netlist.pinCount).fill(0);
    this.curvature.restart((step.smoothing?.blur ?? 0) * this.period, URGENCY * this.closurePrice);
    this.arcShares = grown(this.arcShares, timer.delays.setCount * SWINGS_PER_SET);
    this.arcFlows = grown(this.arcFlows, this.arcShares.length).fill(0);
    for (const pin of timer.endpoints()) {
      const [origin, slack] = [netlist.pinOrigin[pin], timer.endpointSlack(pin, LATE)];
      endpointPrices[origin] =
        slack < Infinity ? step.price(endpointPrices[origin], slack, this.floors.under(pin), this) : 0;
      for (const edge of EDGES) {
        this.rivals.slots[edge] = 2 * origin + edge;
        this.rivals.slacks[edge] = timer.edgeSlack(pin, LATE, edge);
      }
      this.reshare(this.edgeShares, EDGES.length, step);
      for (const edge of EDGES) this.pinFlows[2 * pin + edge] = this.atEndpoint(pin, edge);
      const stiffness = step.smoothing?.stiffness(slack, this.floors.under(pin), this);
      if (stiffness) this.curvature.startAt(pin, endpointPrices[origin], stiffness);
    }
    for (const net of timer.graph.order.toReversed()) {
      for (const edge of EDGES) this.project(net, edge, step);
      if (step.smoothing) this.passCurvature(net);
    }
  }

  private passCurvature(net: NetId): void {
    const { netlist, curvature } = this;
    const flow = this.netFlows[2 * net] + this.netFlows[2 * net + 1];
    curvature.gather(net, flow);
    for (const driver of flow > 0 ? netlist.driversOf(net) : []) {
      const instance = netlist.pinInstance[driver];
      for (const set of netlist.cellPin(driver)?.arcsIn ?? []) {
        const first = this.timer.delays.setIndex(instance, set) * SWINGS_PER_SET;
        let own = 0;
        for (let slot = first; slot < first + SWINGS_PER_SET; slot++) own += this.arcFlows[slot];
        curvature.passBack(net, netlist.pinOf(instance, set.from), own, own / flow);
      }
    }
  }

  private project(net: NetId, edge: Edge, step: Step): void {
    const { netlist, timer, rivals } = this;
    const start = netlist.netRows.start[net];
    const end = timer.clocks.includes(net) ? start : netlist.netRows.end(net);
    let flow = 0;
    for (let at = start; at < end; at++) flow += this.pinFlows[2 * netlist.netPins[at] + edge];
    this.netFlows[2 * net + edge] = flow;
    for (let at = start; at < netlist.firstSink(net); at++) {
      const driver = netlist.netPins[at];
      const instance = netlist.pinInstance[driver];
      if (instance === NONE) continue;
      const swings = swingsAt(timer.corner.view(netlist.cell(instance)))[netlist.pinIndex(driver)].into[edge];
      for (let index = 0; index < swings.length; index++) {
        rivals.slots[index] = this.slotOf(instance, swings[index]);
        rivals.slacks[index] = this.slackOver(instance, swings[index]);
      }
      this.reshare(this.arcShares, swings.length, step);
      for (let index = 0; index < swings.length; index++) {
        const { set, fromEdge } = swings[index];
        const own = (this.arcFlows[rivals.slots[index]] = flow * this.arcShares[rivals.slots[index]]);
        this.pinFlows[2 * netlist.pinOf(instance, set.from) + fromEdge] += own;
      }
    }
  }

  /** Gives the first so many rivals new shares that sum to one. An unconstrained rival gets none. */
  private reshare(shares: Float64Array, count: number, step: Step): void {
    const { slots, slacks } = this.rivals;
    let worst = Infinity;
    for (let index = 0; index < count; index++) worst = Math.min(worst, slacks[index]);
    let sum = 0;
    for (let index = 0; index < count; index++) {
      const old = Math.max(shares[slots[index]], LEAST_SHARE);
      sum += shares[slots[index]] = slacks[index] < Infinity ? step.share(old, slacks[index], worst, this) : 0;
    }
    for (let index = 0; index < count && sum > 0; index++) shares[slots[index]] /= sum;
  }
}
