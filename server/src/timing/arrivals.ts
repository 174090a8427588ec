import type { ArcSet } from "../design/cell";
import { CELL_DELAY, WIRE_DELAY, factorSlot } from "../design/derates";
import type { NetId, PinId } from "../design/ids";
import { EARLY, EDGES, FALL, LANES, LATE, MODES, RISE, edgeOf, lane, modeOf, type Edge } from "../design/lanes";
import { Bundle, type ArrivalStore } from "./arrival-store";
import { delaySlot } from "./delays";
import type { Latches } from "./latches";
import type { Propagation } from "./propagation";
import { Pruner } from "./pruning";
import type { Launch, Tag } from "./tags";
import type { Tracer } from "./trace";

/**
 * The forward pass: gathers the arrivals at one pin from those before it. It has quick ways for pins that no constraint
 * names, and leaves the others to the tracer.
 */
export class Arrivals {
  /** Counts the passes over the design. */
  pass = 0;
  private readonly bundle = new Bundle();
  private readonly pruner: Pruner;

  constructor(
    private readonly propagation: Propagation,
    private readonly store: ArrivalStore,
    private readonly tracer: Tracer,
    private readonly latches: Latches,
  ) {
    this.pruner = new Pruner(propagation.tags, propagation.exceptions.ignoresLatency);
  }

  /** Returns whether the pin's arrivals changed. */
  update(pin: PinId): boolean {
    const { bundle, store } = this;
    const { netlist, circuit, marked } = this.propagation;
    const net = netlist.pinNet[pin];
    bundle.size = 0;
    if (circuit.pins.all[pin].isDead) return store.resize(pin, 0);
    if (netlist.pinDrives[pin]) {
      if (marked.has(pin)) this.gatherCauses(pin);
      else this.crossCell(pin);
    } else if (marked.isPlainWire(net) || (!marked.has(pin) && this.hasPlainDriver(net))) {
      return this.crossWire(net, pin);
    } else {
      this.gatherCauses(pin);
    }
    if (bundle.size > 1) this.pruner.prune(bundle);
    bundle.compact();
    return store.store(pin, bundle) || this.hasNewCredit(pin);
  }

  private hasPlainDriver(net: NetId): boolean {
    const { netlist, marked } = this.propagation;
    return netlist.driverCount[net] === 1 && !marked.has(netlist.driver(net));
  }

  /** What is pruned further on depends on the credit that a launch can earn, even where no arrival shows it. */
  private hasNewCredit(pin: PinId): boolean {
    const { store } = this;
    for (let entry = store.rows.start[pin]; entry < store.rows.end(pin); entry++) {
      if (store.tagOf(entry).launch?.changedIn === this.pass) return true;
    }
    return false;
  }

  private gatherCauses(pin: PinId): void {
    for (let inLane = 0; inLane < LANES; inLane++) {
      for (const { before, tag, time } of this.tracer.causes(pin, modeOf(inLane), edgeOf(inLane))) {
        if (before?.tag.isClock && tag.launch) this.noteLaunch(tag.launch);
        this.bundle.merge(tag.id, inLane, time);
      }
    }
  }

  /** With one driver, a sink's entries are the driver's, a little later. */
  private crossWire(net: NetId, sink: PinId): boolean {
    const { store } = this;
    const { netlist, delays, derating } = this.propagation.circuit;
    const driver = netlist.driver(net);
    const size = store.rows.length[driver];
    let changed = store.resize(sink, size);
    const { tags, arrivals } = store;
    const factors = derating.ofNet(net);
    for (
      let entry = 0, from = store.rows.start[driver], to = store.rows.start[sink];
      entry < size;
      entry++, from++, to++
    ) {
      const { isClock, launch } = store.tagOf(from);
      const firstFactor = factorSlot(WIRE_DELAY, isClock, 0);
      changed ||= tags[to] !== tags[from] || launch?.changedIn === this.pass;
      tags[to] = tags[from];
      for (let inLane = 0; inLane < LANES; inLane++) {
        const time =
          arrivals[from * LANES + inLane] + delays.wires[sink * LANES + inLane] * factors[firstFactor + inLane];
        changed ||= arrivals[to * LANES + inLane] !== time;
        arrivals[to * LANES + inLane] = time;
      }
    }
    return changed;
  }

  private crossCell(output: PinId): void {
    const { propagation, store } = this;
    const { netlist, pins, delays, derating } = propagation.circuit;
    const { index, arcsIn } = pins.all[output];
    const factors = derating.ofCell(output);
    for (const set of arcsIn) {
      const from = (output - index + set.from) as PinId;
      const slot = delays.firstSlot(netlist.pinInstance[output], set);
      if (set.role === "latch") {
        for (const { tag, edge, time } of this.latches.passing(from))
          this.cross(tag, slot, factors, edge, Infinity, time);
        continue;
      }
      for (let entry = store.rows.start[from], end = store.rows.end(from); entry < end; entry++) {
        const tag = store.tagOf(entry);
        if (tag.kind === "data" && set.role !== "launch") this.crossAsData(entry, slot, factors);
        else for (const edge of EDGES) this.crossAsClock(entry, set, from, edge, slot, factors);
      }
    }
  }

  /** The commonest step of all. A delay of NaN loses every comparison. */
  private crossAsData(entry: number, slot: number, factors: Float64Array): void {
    const { arrivals, tags } = this.store;
    const { arcs } = this.propagation.circuit.delays;
    const to = this.bundle.entryOf(tags[entry]) * LANES;
    const { times } = this.bundle;
    for (let inLane = 0; inLane < LANES; inLane++) {
      const mode = modeOf(inLane);
      const firstFactor = factorSlot(CELL_DELAY, false, lane(mode, RISE));
      const fromRise =
        arrivals[entry * LANES + lane(mode, RISE)] +
        arcs[slot + delaySlot(mode, RISE, edgeOf(inLane))] * factors[firstFactor];
      const fromFall =
        arrivals[entry * LANES + lane(mode, FALL)] +
        arcs[slot + delaySlot(mode, FALL, edgeOf(inLane))] * factors[firstFactor + FALL];
      let worst = times[to + inLane];
      if (mode === LATE ? fromRise > worst : fromRise < worst) worst = fromRise;
      if (mode === LATE ? fromFall > worst : fromFall < worst) worst = fromFall;
      times[to + inLane] = worst;
    }
  }

  private crossAsClock(entry: number, set: ArcSet, from: PinId, edge: Edge, slot: number, factors: Float64Array): void {
    const { propagation, store } = this;
    const { arcs } = propagation.circuit.delays;
    const early = store.arrivals[entry * LANES + lane(EARLY, edge)];
    const late = store.arrivals[entry * LANES + lane(LATE, edge)];
    const hasArc =
      !Number.isNaN(arcs[slot + delaySlot(LATE, edge, RISE)]) ||
      !Number.isNaN(arcs[slot + delaySlot(LATE, edge, FALL)]);
    if (!hasArc || (early === Infinity && late === -Infinity)) return;
    const tag = store.tagOf(entry);
    const feed = propagation.feedAcross(tag, set, from);
    if (feed) this.cross(feed, slot, factors, edge, early, late);
    const next = propagation.acrossArc(tag, set, from, edge);
    if (!next) return;
    if (next.launch) this.noteLaunch(next.launch);
    if (next.isClock) this.cross(next, slot, factors, edge, early, late);
    else
      this.cross(
        next,
        slot,
        factors,
        edge,
        propagation.departure(tag, set, from, EARLY, early),
        propagation.departure(tag, set, from, LATE, late),
      );
  }

  private cross(
    { id, isClock }: Tag,
    slot: number,
    factors: Float64Array,
    fromEdge: Edge,
    early: number,
    late: number,
  ): void {
    const { arcs } = this.propagation.circuit.delays;
    for (let inLane = 0; inLane < LANES; inLane++) {
      const delay =
        arcs[slot + delaySlot(modeOf(inLane), fromEdge, edgeOf(inLane))] *
        factors[factorSlot(CELL_DELAY, isClock, lane(modeOf(inLane), fromEdge))];
      this.bundle.merge(id, inLane, (modeOf(inLane) === LATE ? late : early) + delay);
    }
  }

  private noteLaunch(launch: Launch): void {
    const { pin, tag, edge, times } = launch;
    const first = this.store.find(pin, tag.id) * LANES;
    for (const mode of MODES) {
      const time = this.propagation.clockTime(tag, pin, mode, this.store.arrivals[first + lane(mode, edge)]);
      if (time !== times[mode]) launch.changedIn = this.pass;
      times[mode] = time;
    }
  }
}
