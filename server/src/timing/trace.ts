import { cheapest } from "../base/collections";
import type { NetId, PinId } from "../design/ids";
import { EDGES, LATE, lane, type Edge, type Mode } from "../design/lanes";
import type { ArrivalStore } from "./arrival-store";
import { delaySlot } from "./delays";
import type { Latches } from "./latches";
import type { Propagation } from "./propagation";
import type { Cause, Signal } from "./signal";
import { Starts } from "./starts";

/** Finds the causes of a signal. Nothing is stored for this: each step is worked out again. */
export class Tracer {
  private readonly starts: Starts;

  constructor(
    private readonly propagation: Propagation,
    private readonly store: ArrivalStore,
    private readonly latches: Latches,
  ) {
    this.starts = new Starts(propagation, store);
  }

  /** From the signal itself back to a port, a clock's source, or the data pin of an open latch. */
  pathTo(end: Signal, mode: Mode): Signal[] {
    const path: Signal[] = [];
    for (let signal: Signal | undefined = end; signal; signal = this.previous(signal, mode)) path.push(signal);
    return path;
  }

  previous({ pin, tag, edge, time, borrowed, isInbound }: Signal, mode: Mode): Signal | undefined {
    if (borrowed !== undefined || isInbound) return undefined;
    const causes = this.causes(pin, mode, edge).filter((cause) => cause.tag === tag);
    return cheapest(causes, (cause) => Math.abs(cause.time - time))?.before;
  }

  /** All that gives a pin a signal with this edge. */
  causes(pin: PinId, mode: Mode, edge: Edge): Cause[] {
    const { propagation } = this;
    const incoming = propagation.netlist.pinDrives[pin]
      ? this.overArcs(pin, mode, edge)
      : this.overWire(pin, mode, edge);
    if (!propagation.marked.has(pin)) return incoming;
    const causes: Cause[] = [];
    for (const { before, tag: earlier, time } of incoming) {
      const tag = propagation.entering(earlier, pin, edge);
      if (tag) causes.push({ before, tag, time });
    }
    for (const { before, tag: fresh, time } of this.starts.at(pin, mode, edge, incoming)) {
      const tag = propagation.at(fresh, pin, edge);
      if (tag && !Number.isNaN(time)) causes.push({ before, tag, time });
    }
    return causes;
  }

  private overWire(sink: PinId, mode: Mode, edge: Edge): Cause[] {
    const { propagation } = this;
    const causes: Cause[] = [];
    const net = propagation.netlist.pinNet[sink];
    const driven = propagation.netlist.driversOf(net).flatMap((driver) => this.store.signalsAt(driver, mode, edge));
    for (const before of [...driven, ...this.inbound(net, mode, edge).filter(({ pin }) => pin !== sink)]) {
      const tag = propagation.acrossWire(before.tag, before.pin, edge);
      if (tag) causes.push({ before, tag, time: before.time + propagation.wireDelay(tag, sink, lane(mode, edge)) });
    }
    return causes;
  }

  private inbound(net: NetId, mode: Mode, edge: Edge): Signal[] {
    const { propagation } = this;
    return (propagation.circuit.graph.inouts.get(net) ?? []).flatMap((pin) =>
      this.starts.comingIn(pin, mode, edge).flatMap(({ tag: fresh, time }) => {
        const tag = propagation.at(fresh, pin, edge);
        return tag && !Number.isNaN(time) ? { pin, tag, edge, time, isInbound: true } : [];
      }),
    );
  }

  /** What the arcs from a pin take up. */
  private taken(pin: PinId, mode: Mode): Signal[] {
    const { circuit, netlist } = this.propagation;
    return circuit.isTwoWay(pin)
      ? EDGES.flatMap((edge) => this.inbound(netlist.pinNet[pin], mode, edge))
      : this.store.signalsAt(pin, mode);
  }

  private overArcs(output: PinId, mode: Mode, edge: Edge): Cause[] {
    const { propagation } = this;
    const { netlist, pins, delays } = propagation.circuit;
    const instance = netlist.pinInstance[output];
    const causes: Cause[] = [];
    for (const set of pins.all[output].arcsIn) {
      const from = netlist.pinOf(instance, set.from);
      const isOpen = set.role === "latch" && mode === LATE;
      for (const before of isOpen ? this.latches.passing(from) : this.taken(from, mode)) {
        const delay = delays.arcs[delays.firstSlot(instance, set) + delaySlot(mode, before.edge, edge)];
        if (Number.isNaN(delay)) continue;
        const onward = isOpen ? before.tag : propagation.acrossArc(before.tag, set, from, before.edge);
        for (const tag of [onward, propagation.feedAcross(before.tag, set, from)]) {
          if (!tag) continue;
          const departs = tag.isClock ? before.time : propagation.departure(before.tag, set, from, mode, before.time);
          causes.push({
            before,
            tag,
            time: departs + delay * propagation.cellFactor(tag, output, lane(mode, before.edge)),
          });
        }
      }
    }
    return causes;
  }
}
