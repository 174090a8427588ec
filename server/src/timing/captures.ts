import { NONE } from "../base/columns";
import type { Check } from "../design/cell";
import type { Clock, DataCheck, PortDelay } from "../design/constraints";
import { CHECK_MARGIN, factorSlot } from "../design/derates";
import type { PinId } from "../design/ids";
import { EDGES, LANES, LATE, MODES, RISE, lane, opposite, type Edge, type Mode } from "../design/lanes";
import type { ArrivalStore } from "./arrival-store";
import type { Gating } from "./clock-gating";
import type { Propagation } from "./propagation";
import { UNSTATED, outsideClocks } from "./starts";
import type { Tag } from "./tags";

export type CaptureKind = "register" | "reset" | "latch" | "gating" | "output" | "data";

/** One way in which one edge at an endpoint is checked. */
export interface Capture {
  kind: CaptureKind;
  pin: PinId;
  edge: Edge;
  mode: Mode;
  clock: Clock | undefined;
  clockEdge: Edge;
  /** The signal that it is checked against. There is none at an output, or at a register without a clock. */
  relatedPin: PinId;
  relatedEdge: Edge;
  relatedTag: Tag | undefined;
  /** Of that signal, after its clock edge. */
  latency: number;
  /** Added to the required time: minus a setup time or an output delay, or plus a hold time. */
  margin: number;
}

/** Lists the ways in which an endpoint is checked, by filling in one `Capture` again and again. */
export class Captures {
  private readonly capture: Capture = {
    kind: "register",
    pin: NONE,
    edge: RISE,
    mode: LATE,
    clock: undefined,
    clockEdge: RISE,
    relatedPin: NONE,
    relatedEdge: RISE,
    relatedTag: undefined,
    latency: NaN,
    margin: NaN,
  };
  private visit: (capture: Capture) => void = () => undefined;

  constructor(
    private readonly propagation: Propagation,
    private readonly store: ArrivalStore,
  ) {}

  isEndpoint(pin: PinId): boolean {
    const { netlist, circuit, constraints, marked } = this.propagation;
    if (netlist.isPort(pin) ? !netlist.pinDrives[pin] : circuit.hasCheck(pin)) return true;
    const origin = netlist.pinOrigin[pin];
    if (constraints.dataChecks.size > 0 && constraints.dataChecks.has(origin)) return true;
    return (
      !netlist.isPort(pin) && marked.has(pin) && (marked.innerEnds.has(origin) || constraints.outputDelays.has(origin))
    );
  }

  forEach(pin: PinId, visit: (capture: Capture) => void): void {
    const { netlist, circuit, constraints, marked } = this.propagation;
    const origin = netlist.pinOrigin[pin];
    this.visit = visit;
    this.capture.pin = pin;
    const isOpenEnded = netlist.isPort(pin) || marked.innerEnds.has(origin);
    const stated = constraints.outputDelays.get(origin);
    for (const delay of stated ?? (isOpenEnded ? UNSTATED : [])) this.byOutputDelay(delay);
    // An output delay inside the design takes the place of the pin's own checks.
    if (!stated) for (const check of circuit.pins.all[pin].checks) this.byLibrary(check);
    for (const gating of circuit.gatings.get(pin) ?? []) this.byGate(gating);
    for (const check of constraints.dataChecks.get(origin) ?? []) this.byOtherData(check);
  }

  private byLibrary({ isAsynchronous, mode, clockPin, clockEdge, margins }: Check): void {
    const { capture } = this;
    const { pins, delays, derating } = this.propagation.circuit;
    const { pin } = capture;
    const { index, cellPin } = pins.all[pin];
    const isLatch = mode === LATE && !isAsynchronous && cellPin?.arcsOut.some(({ role }) => role === "latch");
    this.relate(
      isLatch ? "latch" : isAsynchronous ? "reset" : "register",
      mode,
      (pin - index + clockPin) as PinId,
      clockEdge,
    );
    const clockSlew = delays.clockSlew(capture.relatedPin, opposite(mode), clockEdge);
    for (capture.edge of EDGES) {
      const inLane = lane(mode, capture.edge);
      const margin = margins[capture.edge]?.lookup(clockSlew, delays.slews[pin * LANES + inLane]);
      if (margin === undefined) continue;
      capture.margin =
        (mode === LATE ? -margin : margin) * derating.ofCell(pin)[factorSlot(CHECK_MARGIN, false, inLane)];
      if (this.againstClocks(this.visit)) continue;
      this.against(undefined, 0);
      this.visit(capture);
    }
  }

  private byGate({ clockPin, opening }: Gating): void {
    const { capture } = this;
    const { gatingMargins } = this.propagation.constraints;
    for (const mode of MODES) {
      this.relate("gating", mode, clockPin, mode === LATE ? opening : opposite(opening));
      this.againstClocks(() => {
        for (capture.edge of EDGES) {
          const margins = gatingMargins[lane(mode, capture.edge)];
          const margin = margins.pins.get(capture.pin) ?? margins.at(clockPin, capture.clock) ?? 0;
          capture.margin = mode === LATE ? -margin : margin;
          this.visit(capture);
        }
      });
    }
  }

  private byOtherData({ from, fromEdge, toEdge, mode, margin }: DataCheck): void {
    const { capture } = this;
    this.relate("data", mode, from, fromEdge);
    capture.edge = toEdge;
    capture.margin = mode === LATE ? -margin : margin;
    for (const { tag, time } of this.store.signalsAt(from, opposite(mode), fromEdge)) {
      if (!tag.clock || tag.kind === "feed") continue;
      this.against(tag, time);
      this.visit(capture);
    }
  }

  private byOutputDelay(delay: PortDelay): void {
    const { capture } = this;
    for (const mode of MODES) {
      for (const { clock, clockEdge, latency, reference } of outsideClocks(
        this.propagation,
        this.store,
        delay,
        opposite(mode),
      )) {
        this.relate("output", mode, reference?.pin ?? NONE, reference?.edge ?? RISE);
        this.against(reference?.tag, latency);
        capture.clock = clock;
        capture.clockEdge = clockEdge;
        for (capture.edge of EDGES) {
          capture.margin = -delay.delay[lane(mode, capture.edge)];
          if (!Number.isNaN(capture.margin)) this.visit(capture);
        }
      }
    }
  }

  /** Visits once for each clock that gives the related pin its edge. Returns whether there was any. */
  private againstClocks(visit: (capture: Capture) => void): boolean {
    const { capture, store, propagation } = this;
    const { relatedPin, relatedEdge } = capture;
    const mode = opposite(capture.mode);
    let isClocked = false;
    for (let entry = store.rows.start[relatedPin]; entry < store.rows.end(relatedPin); entry++) {
      const tag = store.tagOf(entry);
      const arrival = store.arrivals[entry * LANES + lane(mode, relatedEdge)];
      if (tag.kind !== "clock" || !tag.clock || !Number.isFinite(arrival)) continue;
      if (propagation.circuit.clocks.isStopped(tag.clock, relatedPin)) continue;
      isClocked = true;
      this.against(tag, propagation.clockTime(tag, relatedPin, mode, arrival));
      visit(capture);
    }
    return isClocked;
  }

  private relate(kind: CaptureKind, mode: Mode, relatedPin: PinId, relatedEdge: Edge): void {
    const { capture } = this;
    capture.kind = kind;
    capture.mode = mode;
    capture.relatedPin = relatedPin;
    capture.relatedEdge = relatedEdge;
  }

  private against(tag: Tag | undefined, latency: number): void {
    const { capture } = this;
    capture.relatedTag = tag;
    capture.clock = tag?.clock;
    capture.clockEdge = tag?.clockEdge ?? RISE;
    capture.latency = latency;
  }
}
