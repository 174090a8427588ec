import { cheapest } from "../base/collections";
import type { Clock, PortDelay } from "../design/constraints";
import type { PinId } from "../design/ids";
import { LATE, RISE, allLanes, lane, type Edge, type Mode } from "../design/lanes";
import type { ArrivalStore } from "./arrival-store";
import type { Propagation } from "./propagation";
import type { Cause, Signal } from "./signal";

export const UNSTATED: readonly PortDelay[] = [{ clock: undefined, clockEdge: RISE, delay: allLanes(0) }];

/** The signals that begin at a pin: clocks at their sources, and data after an input delay or under a path delay. */
export class Starts {
  constructor(
    private readonly propagation: Propagation,
    private readonly store: ArrivalStore,
  ) {}

  /** `incoming` is what comes to the pin, among which a generated clock finds its master. */
  at(pin: PinId, mode: Mode, edge: Edge, incoming: readonly Cause[]): Cause[] {
    const { netlist, circuit, exceptions, tags } = this.propagation;
    const starts = this.clocksOf(pin).map((clock) => this.ofClock(clock, pin, mode, edge, incoming));
    if (netlist.isPort(pin) && !netlist.pinDrives[pin]) return starts;
    if (exceptions.timesUnclocked && netlist.cellPin(pin)?.isClock && circuit.clocks.clocksAt(pin).length === 0) {
      starts.push({ before: undefined, tag: tags.ofClock(undefined, RISE), time: 0 });
    }
    return [...starts, ...this.ofData(pin, mode, edge)];
  }

  /** The signals that come in by an inout port. */
  comingIn(port: PinId, mode: Mode, edge: Edge): Cause[] {
    const clocks = this.clocksOf(port).filter(({ master }) => !master);
    return [...clocks.map((clock) => this.ofClock(clock, port, mode, edge, [])), ...this.ofData(port, mode, edge)];
  }

  private clocksOf(pin: PinId): readonly Clock[] {
    const { circuit, netlist } = this.propagation;
    return circuit.clocks.sources.get(netlist.pinOrigin[pin]) ?? [];
  }

  private ofData(pin: PinId, mode: Mode, edge: Edge): Cause[] {
    const { netlist, constraints, exceptions, marked, tags } = this.propagation;
    const [origin, defined] = [netlist.pinOrigin[pin], this.clocksOf(pin)];
    const stated = constraints.inputDelays.get(origin) ?? (netlist.isPort(pin) && defined.length === 0 ? UNSTATED : []);
    return (marked.innerStarts.has(origin) ? [...stated, ...UNSTATED] : stated).flatMap((delay) =>
      outsideClocks(this.propagation, this.store, delay, mode).flatMap(({ clock, clockEdge, latency, reference }) => {
        if (clock ? defined.includes(clock) : !exceptions.timesUnclocked) return [];
        // As in OpenSTA, an input takes no more than the source latency from an ideal clock at its reference pin.
        const isIdeal = clock && reference && !reference.tag.isPropagated;
        const time =
          (isIdeal ? this.propagation.sourceLatency(clock, mode, clockEdge) : latency) + delay.delay[lane(mode, edge)];
        return { before: undefined, tag: tags.started(tags.ofData(clock, clockEdge), pin, edge), time };
      }),
    );
  }

  /** A generated clock starts when a propagated master has made its way to it, unless a latency is stated. */
  private ofClock(clock: Clock, source: PinId, mode: Mode, edge: Edge, incoming: readonly Cause[]): Cause {
    const { netlist, tags, inheritedLatencies } = this.propagation;
    const tag = tags.started(tags.ofClock(clock, edge), source, edge);
    const stated = clock.sourceLatency[lane(mode, edge)];
    const { master } = clock;
    if (!master?.clock.propagated || !Number.isNaN(stated)) return { before: undefined, tag, time: stated || 0 };
    const masters = incoming
      .filter((cause) => cause.tag.isClock && cause.tag.clock === master.clock)
      .filter((cause) => !(clock.isCombinational && cause.tag.isDivided));
    const expected = masters.filter((cause) => cause.tag.clockEdge === master.edges[edge]);
    const worst = cheapest(expected.length > 0 ? expected : masters, ({ time }) => (mode === LATE ? -time : time));
    const time = worst?.time ?? 0;
    if (clock.sources[0] === netlist.pinOrigin[source]) {
      inheritedLatencies.set(clock, (inheritedLatencies.get(clock) ?? allLanes(0)).with(lane(mode, edge), time));
    }
    return { before: worst?.before, tag, time };
  }
}

/** The clock of the outside register that an input or output delay speaks of. */
interface OutsideClock extends Pick<PortDelay, "clock" | "clockEdge"> {
  /** After its edge. */
  readonly latency: number;
  readonly reference?: Signal;
}

export function outsideClocks(
  propagation: Propagation,
  store: ArrivalStore,
  delay: PortDelay,
  mode: Mode,
): OutsideClock[] {
  const { clock, clockEdge, referencePin } = delay;
  if (referencePin === undefined)
    return [{ clock, clockEdge, latency: propagation.outsideLatency(clock, mode, clockEdge, delay) }];
  return store
    .signalsAt(referencePin, mode, clockEdge)
    .filter(({ tag }) => tag.kind === "clock" && tag.clock && tag.clock === (clock ?? tag.clock))
    .map((reference) => {
      const { tag, time } = reference;
      return {
        clock: tag.clock,
        clockEdge: tag.clockEdge,
        latency: propagation.clockTime(tag, referencePin, mode, time),
        reference,
      };
    });
}
