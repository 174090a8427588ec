import { NONE } from "../base/columns";
import type { Exception } from "../design/constraints";
import { EARLY, LATE, opposite, type Mode } from "../design/lanes";
import type { ArrivalStore } from "./arrival-store";
import type { Capture } from "./captures";
import { ClockPairs, pulseWidth, type ClockPair } from "./clock-pairs";
import type { Pessimism } from "./pessimism";
import type { Propagation } from "./propagation";
import type { Signal } from "./signal";
import type { Tag } from "./tags";

/** When data is required, and the terms that add up to that. All count from the edge that launched the data. */
export interface Deadline {
  /** NaN if the data is not constrained. */
  required: number;
  exception: Exception | undefined;
  /** To the capturing edge, or else a path delay. */
  gap: number;
  latency: number;
  uncertainty: number;
  credit: number;
  /** The capture's, or at a latch the time that is borrowed. */
  margin: number;
  /** At a latch: the signal that opens it, and the most that can be borrowed. */
  opening: Signal | undefined;
  mostBorrowed: number;
}

/** Holds one signal against one capture, by filling in one `Deadline` again and again. */
export class Deadlines {
  private readonly pairs: ClockPairs;
  private readonly deadline: Deadline = {
    required: NaN,
    exception: undefined,
    gap: NaN,
    latency: NaN,
    uncertainty: NaN,
    credit: NaN,
    margin: NaN,
    opening: undefined,
    mostBorrowed: NaN,
  };

  constructor(
    private readonly propagation: Propagation,
    private readonly store: ArrivalStore,
    private readonly pessimism: Pessimism,
  ) {
    this.pairs = new ClockPairs(propagation.constraints);
  }

  of(data: Tag, arrival: number, capture: Capture): Deadline {
    const { deadline } = this;
    const { mode } = capture;
    const exception = (deadline.exception = this.propagation.exceptions.governing(data, capture, mode));
    const pair = this.pairOf(data, capture);
    deadline.opening = undefined;
    deadline.required = NaN;
    // As in OpenSTA, a path delay to an output takes nothing from the clock outside but its uncertainty.
    const isDelayToOutput = exception?.kind === "delay" && capture.kind === "output";
    if (data.kind === "feed" || exception?.kind === "false") return deadline;
    if (pair ? !pair.isTimed && !isDelayToOutput : exception?.kind !== "delay") return deadline;

    deadline.gap = exception?.kind === "delay" ? exception.value : this.edgeGap(data, capture);
    if (exception?.ignoresLatency) {
      deadline.latency = this.ignoredLatency(data, mode);
      deadline.uncertainty = deadline.credit = 0;
    } else {
      this.takeClock(data, capture, pair);
      if (isDelayToOutput) deadline.latency = deadline.credit = 0;
    }
    this.addUp(capture.margin);
    if (capture.kind === "latch" && !exception?.ignoresLatency) this.letBorrow(data, arrival, capture);
    return deadline;
  }

  private pairOf(data: Tag, { clock, clockEdge }: Capture): ClockPair | undefined {
    return data.clock && clock && this.pairs.between(data.clock, data.clockEdge, clock, clockEdge);
  }

  /** As in OpenSTA, source latency is left out only if the clock is propagated to a register. */
  private ignoredLatency({ clock, clockEdge, isClock, launch }: Tag, mode: Mode): number {
    if (!clock || isClock) return 0;
    if (launch?.tag.isPropagated) return launch.times[mode];
    const whole = launch?.times[mode] ?? this.propagation.outsideLatency(clock, mode, clockEdge);
    return whole - this.propagation.sourceLatency(clock, mode, clockEdge);
  }

  private takeClock(data: Tag, capture: Capture, pair: ClockPair | undefined): void {
    const { mode, clock, relatedTag, latency } = capture;
    const pin = relatedTag?.uncertaintyPin ?? NONE;
    const own = pin === NONE ? clock?.uncertainty : this.propagation.constraints.pinUncertainties.get(pin);
    const uncertainty = pair?.uncertainties[mode] ?? (own?.[mode] || 0);
    const credit = this.pessimism.credit(data, capture);
    this.deadline.latency = latency;
    this.deadline.uncertainty = mode === LATE ? -uncertainty : uncertainty;
    this.deadline.credit = mode === LATE ? credit : -credit;
  }

  private addUp(margin: number): void {
    const { deadline } = this;
    deadline.margin = margin;
    deadline.required = deadline.gap + deadline.latency + deadline.uncertainty + deadline.credit + margin;
  }

  /** From the launching edge to the capturing one, after multicycles. */
  private edgeGap(data: Tag, capture: Capture): number {
    const { kind, clock, clockEdge, mode } = capture;
    if (!data.clock || !clock) return NaN;
    const { gaps } = this.pairs.between(data.clock, data.clockEdge, clock, clockEdge);
    let gap = gaps[mode];
    if (kind === "data") {
      // Both signals of a data check belong to one cycle.
      gap = gaps[EARLY] - (mode === EARLY ? data.clock.period : 0);
    } else if (kind === "gating" && mode === EARLY) {
      // An enable is held to the closing edge in the cycle of the last opening edge, which may lie after its launch.
      const opening = opposite(clockEdge);
      gap = this.pairs.between(data.clock, data.clockEdge, clock, opening).gaps[EARLY];
      gap += clock.waveform[clockEdge] - clock.waveform[opening];
    }
    const { exceptions } = this.propagation;
    const setup = exceptions.governing(data, capture, LATE, "multicycle");
    const hold = mode === EARLY ? exceptions.governing(data, capture, EARLY, "multicycle") : undefined;
    const usual = kind === "data" && mode === LATE ? 0 : 1;
    if (setup) gap += (setup.value - usual) * (setup.countsLaunchCycles ? data.clock : clock).period;
    if (hold && !hold.isImplied) gap -= hold.value * (hold.countsLaunchCycles ? data.clock : clock).period;
    return gap;
  }

  /** Data is due when a latch opens. Later data borrows with a slack of zero, as far as the closing edge allows. */
  private letBorrow(data: Tag, arrival: number, closing: Capture): void {
    const { deadline, propagation } = this;
    const { clock, relatedPin } = closing;
    const [clockEdge, relatedEdge] = [opposite(closing.clockEdge), opposite(closing.relatedEdge)];
    const opening = this.store
      .signalsAt(relatedPin, EARLY, relatedEdge)
      .find(({ tag }) => tag.kind === "clock" && tag.clock === clock && tag.clockEdge === clockEdge);
    if (!clock || !opening) return;
    const closes = deadline.latency + deadline.credit + deadline.margin;
    const latency = propagation.clockTime(opening.tag, relatedPin, EARLY, opening.time);
    const capture = { ...closing, clockEdge, relatedEdge, relatedTag: opening.tag, latency };
    // A path delay says when the latch opens, counted from the start of the launching clock's cycle.
    const isDelay = deadline.exception?.kind === "delay";
    const width = pulseWidth(clock, clockEdge);
    deadline.gap -= isDelay ? (data.clock?.waveform[data.clockEdge] ?? 0) : width;
    this.takeClock(data, capture, this.pairOf(data, capture));
    this.addUp(0);

    const { maxBorrow } = propagation.constraints;
    const { pinOrigin } = propagation.netlist;
    const stated = maxBorrow.pins.get(pinOrigin[closing.pin]) ?? maxBorrow.at(pinOrigin[relatedPin], clock);
    deadline.opening = opening;
    deadline.mostBorrowed = stated ?? width + closes - (deadline.latency + deadline.credit);
    const wanted = arrival - deadline.required;
    if (wanted <= 0) return;
    this.addUp(Math.min(wanted, deadline.mostBorrowed));
    // A sum would round, and a slack of zero must not come out negative.
    if (wanted <= deadline.mostBorrowed) deadline.required = arrival;
  }
}
