import { NONE, doubles, grown } from "../base/columns";
import type { ArcSet } from "../design/cell";
import type { PinId } from "../design/ids";
import { EDGES, LANES, edgeOf, lane, modeOf, never, opposite, worse, type Edge, type Mode } from "../design/lanes";
import type { ArrivalStore } from "./arrival-store";
import type { Checker } from "./checks";
import { delaySlot } from "./delays";
import type { Endpoints } from "./endpoints";
import type { Propagation } from "./propagation";
import { slackOf } from "./signal";
import type { Tag } from "./tags";

/** The backward pass: gathers the required times at one pin from those after it. They do not cross registers. */
export class Requireds {
  /** By the store's entries, and lane. */
  private times = doubles();

  constructor(
    private readonly propagation: Propagation,
    private readonly store: ArrivalStore,
    private readonly checker: Checker,
    private readonly endpoints: Endpoints,
  ) {}

  /** Returns whether the pin's required times changed. */
  update(pin: PinId): boolean {
    const { store, checker } = this;
    if (this.times.length < store.arrivals.length) this.times = grown(this.times, store.arrivals.length);
    const isEndpoint = this.endpoints.has(pin);
    if (isEndpoint) checker.evaluate(pin);
    const start = store.rows.start[pin];
    let changed = false;
    for (let at = 0; at < store.rows.length[pin] * LANES; at++) {
      const inLane = at % LANES;
      const tag = store.tagOf(start + (at - inLane) / LANES);
      let required = this.overArcs(pin, tag, modeOf(inLane), edgeOf(inLane));
      const tighter = opposite(modeOf(inLane));
      if (this.propagation.netlist.pinDrives[pin]) required = worse(tighter, required, this.overWire(pin, tag, inLane));
      if (isEndpoint) required = worse(tighter, required, checker.requireds[at]);
      changed ||= this.times[start * LANES + at] !== required;
      this.times[start * LANES + at] = required;
    }
    return changed;
  }

  /** The least slack of the paths through a pin with an edge; Infinity if none is constrained. */
  slack(pin: PinId, mode: Mode, edge: Edge): number {
    const { rows, arrivals } = this.store;
    let least = Infinity;
    for (let at = rows.start[pin] * LANES + lane(mode, edge); at < rows.end(pin) * LANES; at += LANES) {
      least = Math.min(least, slackOf(mode, arrivals[at], this.times[at]));
    }
    return least;
  }

  /** The least slack of the paths over one arc, which does not launch them. */
  slackOver(pin: PinId, set: ArcSet, mode: Mode, edge: Edge, toEdge: Edge): number {
    const { store, propagation } = this;
    let least = Infinity;
    for (let entry = store.rows.start[pin]; entry < store.rows.end(pin); entry++) {
      const next = propagation.acrossArc(store.tagOf(entry), set, pin, edge);
      if (!next) continue;
      const required = this.overArc(pin, set, next, mode, edge, toEdge);
      least = Math.min(least, slackOf(mode, store.arrivals[entry * LANES + lane(mode, edge)], required));
    }
    return least;
  }

  private overWire(driver: PinId, tag: Tag, inLane: number): number {
    const { propagation } = this;
    const { netlist } = propagation;
    const net = netlist.pinNet[driver];
    const next = propagation.acrossWire(tag, driver, edgeOf(inLane));
    let required = -never(modeOf(inLane));
    for (let at = netlist.firstSink(net), end = netlist.netRows.end(net); next && at < end; at++) {
      const sink = netlist.netPins[at];
      const there = this.requiredAt(sink, next, inLane) - propagation.wireDelay(next, sink, inLane);
      required = worse(opposite(modeOf(inLane)), required, there);
    }
    return required;
  }

  private overArcs(pin: PinId, tag: Tag, mode: Mode, edge: Edge): number {
    const { propagation } = this;
    let required = -never(mode);
    if (propagation.circuit.isTwoWay(pin)) return required;
    for (const set of propagation.circuit.pins.all[pin].arcsOut) {
      const next = set.role === "launch" ? undefined : propagation.acrossArc(tag, set, pin, edge);
      if (!next) continue;
      for (const toEdge of EDGES)
        required = worse(opposite(mode), required, this.overArc(pin, set, next, mode, edge, toEdge));
    }
    return required;
  }

  /** `next` is the tag that the signal has after the arc. */
  private overArc(pin: PinId, set: ArcSet, next: Tag, mode: Mode, edge: Edge, toEdge: Edge): number {
    const { propagation } = this;
    const { netlist, delays } = propagation.circuit;
    const delay = delays.arcs[delays.firstSlot(netlist.pinInstance[pin], set) + delaySlot(mode, edge, toEdge)];
    if (Number.isNaN(delay)) return -never(mode);
    const output = (pin - set.from + set.to) as PinId;
    const factor = propagation.cellFactor(next, output, lane(mode, edge));
    return this.requiredAt(output, next, lane(mode, toEdge)) - delay * factor;
  }

  /** Where an arrival was pruned, the tightest required time of its family stands in for its own. */
  private requiredAt(pin: PinId, incoming: Tag, inLane: number): number {
    const { store, times } = this;
    const tag = this.propagation.entering(incoming, pin, edgeOf(inLane));
    let required = -never(modeOf(inLane));
    if (!tag) return required;
    const own = store.find(pin, tag.id);
    if (own !== NONE && Number.isFinite(store.arrivals[own * LANES + inLane])) return times[own * LANES + inLane];
    for (let entry = store.rows.start[pin]; entry < store.rows.end(pin); entry++) {
      if (store.tagOf(entry).family !== tag.family) continue;
      required = worse(opposite(modeOf(inLane)), required, times[entry * LANES + inLane]);
    }
    return required;
  }
}
