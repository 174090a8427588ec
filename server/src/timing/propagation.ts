import { NONE } from "../base/columns";
import type { ArcSet } from "../design/cell";
import type { Clock, Constraints, PortDelay } from "../design/constraints";
import { CELL_DELAY, WIRE_DELAY, factorSlot } from "../design/derates";
import type { PinId } from "../design/ids";
import { LANES, lane, type Edge, type Lanes, type Mode } from "../design/lanes";
import type { Netlist } from "../design/netlist";
import type { Circuit } from "./circuit";
import { settingFor } from "./clock-network";
import type { Exceptions } from "./exceptions";
import type { MarkedPins } from "./marked-pins";
import type { Tag, Tags } from "./tags";

/** What a wire, an arc or a pin does to a signal. Arrivals, required times and path tracing all ask here, and so agree. */
export class Propagation {
  readonly netlist: Netlist;
  readonly constraints: Constraints;
  /** For each generated clock whose master is propagated, the time that the master takes to reach its first source. */
  readonly inheritedLatencies = new Map<Clock, Lanes>();

  constructor(
    readonly circuit: Circuit,
    readonly exceptions: Exceptions,
    readonly tags: Tags,
    readonly marked: MarkedPins,
  ) {
    this.netlist = circuit.netlist;
    this.constraints = circuit.constraints;
  }

  /** The tag at an arc's output. Undefined if the arc does not carry the signal. */
  acrossArc(tag: Tag, set: ArcSet, from: PinId, fromEdge: Edge): Tag | undefined {
    if (set.role === "latch" || tag.kind === "spent") return undefined;
    if (tag.kind === "data") return set.role === "launch" ? undefined : tag;
    if (tag.kind === "feed")
      return this.feeds(tag, set, from) ? this.asFeed(tag, tag.isDivided || set.role === "launch") : undefined;
    const isStopped = this.circuit.clocks.isStopped(tag.clock, from);
    if (set.role === "launch") return isStopped ? undefined : this.tags.launched(tag, from, fromEdge);
    if (!tag.clock) return undefined;
    return set.role === "logic" && !isStopped ? tag : this.tags.demoted(tag, from, fromEdge);
  }

  /** What else a clock becomes in a register that it passes on its way to a generated clock. */
  feedAcross(tag: Tag, set: ArcSet, from: PinId): Tag | undefined {
    return set.role === "launch" && tag.kind === "clock" && this.feeds(tag, set, from)
      ? this.asFeed(tag, true)
      : undefined;
  }

  private asFeed({ clock, clockEdge }: Tag, isDivided: boolean): Tag {
    return this.tags.changed(this.tags.ofClock(clock, clockEdge), { kind: "feed", isDivided });
  }

  acrossWire(tag: Tag, driver: PinId, edge: Edge): Tag | undefined {
    if (tag.kind === "spent") return undefined;
    return tag.kind === "clock" && this.circuit.clocks.isStopped(tag.clock, driver)
      ? this.tags.demoted(tag, driver, edge)
      : tag;
  }

  /** What a signal that comes to a pin is there. Undefined if it ends before the pin. */
  entering(tag: Tag, pin: PinId, edge: Edge): Tag | undefined {
    if (!this.marked.has(pin)) return tag;
    const origin = this.netlist.pinOrigin[pin];
    if (this.circuit.clocks.sources.has(origin))
      return this.passesSource(tag, pin) ? this.asFeed(tag, tag.isDivided) : undefined;
    if (!tag.isClock && this.marked.innerStarts.get(origin)) return undefined;
    return this.at(tag, pin, edge);
  }

  /** What the constraints at a pin make of a signal that passes it or starts there. */
  at(tag: Tag, pin: PinId, edge: Edge): Tag | undefined {
    const origin = this.netlist.pinOrigin[pin];
    if ((this.constraints.caseEdges.get(origin) ?? edge) !== edge) return undefined;
    if (tag.kind === "feed") return tag;
    const passed = this.tags.passed(tag, pin, edge);
    if (tag.kind === "clock") return this.clockAt(passed, origin, edge);
    return this.marked.innerEnds.get(origin) ? this.tags.changed(passed, { kind: "spent" }) : passed;
  }

  /** When a signal that has arrived at an arc's input enters the arc. */
  departure(tag: Tag, set: ArcSet, from: PinId, mode: Mode, arrival: number): number {
    return set.role === "launch" ? this.clockTime(tag, from, mode, arrival) : arrival;
  }

  /** When a register takes a clock to be there, after its edge: on arrival, unless it is ideal. */
  clockTime(tag: Tag, pin: PinId, mode: Mode, arrival: number): number {
    const { clock, clockEdge } = tag;
    if (tag.isPropagated || !clock || !Number.isFinite(arrival)) return arrival;
    return (
      this.sourceLatency(clock, mode, clockEdge) + (this.networkLatency(tag, lane(mode, clockEdge)) + this.skewAt(pin))
    );
  }

  /** What the constraints give an ideal clock from its source to where it has this tag. */
  networkLatency({ clock, latencyPin }: Tag, inLane: number): number {
    const atPin =
      latencyPin === NONE ? NaN : (settingFor(this.constraints.pinLatencies.get(latencyPin), clock)?.[inLane] ?? NaN);
    return Number.isNaN(atPin) ? clock?.networkLatency[inLane] || 0 : atPin;
  }

  /** How long after its edge a clock is at its source. */
  sourceLatency(clock: Clock, mode: Mode, edge: Edge): number {
    const stated = clock.sourceLatency[lane(mode, edge)];
    return Number.isNaN(stated) ? (this.inheritedLatencies.get(clock)?.[lane(mode, edge)] ?? 0) : stated;
  }

  /** How long after its edge a clock is at the outside registers that port delays speak of. */
  outsideLatency(clock: Clock | undefined, mode: Mode, edge: Edge, delay?: PortDelay): number {
    if (!clock) return 0;
    const source = delay?.includesSourceLatency ? 0 : this.sourceLatency(clock, mode, edge);
    const network = delay?.includesNetworkLatency || clock.propagated ? 0 : clock.networkLatency[lane(mode, edge)];
    return source + (network || 0);
  }

  /** What the delay of an arc is multiplied by, for the signal that leaves it. As in OpenSTA, the edge is the input's. */
  cellFactor(tag: Tag, output: PinId, inLane: number): number {
    return this.circuit.derating.ofCell(output)[factorSlot(CELL_DELAY, tag.isClock, inLane)];
  }

  wireDelay(tag: Tag, sink: PinId, inLane: number): number {
    const { delays, derating } = this.circuit;
    const factor = derating.ofNet(this.netlist.pinNet[sink])[factorSlot(WIRE_DELAY, tag.isClock, inLane)];
    return delays.wires[sink * LANES + inLane] * factor;
  }

  private skewAt(pin: PinId): number {
    const { netlist } = this;
    if (netlist.clockDelays.size === 0 || !netlist.cellPin(pin)?.isClock) return 0;
    return netlist.clockDelays.get(netlist.pinInstance[pin]) ?? 0;
  }

  private feeds({ clock }: Tag, set: ArcSet, from: PinId): boolean {
    const cone = clock && this.marked.feeding.size > 0 ? this.marked.feeding.get(clock) : undefined;
    return cone?.has(this.netlist.pinNet[from - set.from + set.to]) ?? false;
  }

  /** A clock replaces all that reaches its source, but a master goes on through a generated one to those behind it. */
  private passesSource({ isClock, clock }: Tag, source: PinId): boolean {
    const defined = this.circuit.clocks.sources.get(this.netlist.pinOrigin[source]) ?? [];
    const cone = isClock && clock ? this.marked.feeding.get(clock) : undefined;
    return cone?.has(this.netlist.pinNet[source]) === true && defined.every(({ master }) => master);
  }

  private clockAt(tag: Tag, origin: PinId, edge: Edge): Tag | undefined {
    const { clockSenses, pinLatencies, pinUncertainties, propagatedPins } = this.constraints;
    const sense = settingFor(clockSenses.get(origin), tag.clock);
    if (sense === (edge === tag.clockEdge ? "negative" : "positive")) return undefined;
    const hasLatency = settingFor(pinLatencies.get(origin), tag.clock) !== undefined;
    if (!hasLatency && !pinUncertainties.has(origin) && !propagatedPins.has(origin)) return tag;
    return this.tags.changed(tag, {
      isPropagated: !hasLatency && (tag.isPropagated || propagatedPins.has(origin)),
      latencyPin: hasLatency ? origin : tag.latencyPin,
      uncertaintyPin: pinUncertainties.has(origin) ? origin : tag.uncertaintyPin,
    });
  }
}
