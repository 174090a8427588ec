import { NONE } from "../../base/columns";
import { slewAtPin } from "./forward";
import type { Network } from "./network";
import { CARRY, SIBLINGS, maxLoadWith, over, type State } from "./state";
import { OF_SLEW, patchAt, valueOf } from "./tables";
import type { Paths, View } from "./view";

/** The sinks of a signal with more arcs than this are not timed one by one, but priced by its slope. */
const MOST_TIMED_SINKS = 12;
/** How the arcs out of a signal come to feel its new slew. */
const [BY_SLOPE, OWN_ARCS, ALL_ARCS] = [0, 1, 2];

/**
 * Works out what one option would make of a gate's neighbourhood: its drivers, its siblings, itself and its sinks. It
 * changes nothing that is shared, so threads can appraise side by side, each with its own appraiser. Its figures mean
 * something only against those of the gate's present option.
 */
export class Appraiser {
  /** Of the last appraisal: the sum of multiplier × delay, and how far loads and slews are over their limits. */
  pricedDelay = 0;
  overload = 0;
  /** The part of that overload which is on the gate's outputs. */
  outputOverload = 0;
  /** By signal: 1 for a neighbour that is taken to keep its delays and its slew. The caller sets and clears them. */
  readonly skipped: Uint8Array;
  private readonly trials: Trial[];

  constructor(private readonly state: State) {
    this.skipped = new Uint8Array(state.network.signalCount);
    this.trials = state.views.map((view) => new Trial(state, view, this.skipped));
  }

  /** Returns the option's cost plus the priced delay. */
  appraise(gate: number, option: number): number {
    this.pricedDelay = this.overload = this.outputOverload = 0;
    for (const trial of this.trials) {
      trial.run(gate, option);
      this.pricedDelay += trial.pricedDelay;
      this.overload += trial.overload;
      this.outputOverload += trial.outputOverload;
    }
    return this.state.choices.optionCost[option] + this.pricedDelay;
  }

  /** Of the last appraisal: the negative setup slack of the signals around the gate, summed as a positive number. */
  lateness(): number {
    let sum = 0;
    for (const trial of this.trials) sum += trial.shortage(trial.view.setup);
    return sum;
  }

  /** Likewise for hold. */
  earliness(): number {
    let sum = 0;
    for (const trial of this.trials) if (trial.view.hold.isWatched[0]) sum += trial.shortage(trial.view.hold);
    return sum;
  }
}

/** One option in one corner. */
class Trial {
  pricedDelay = 0;
  overload = 0;
  outputOverload = 0;
  private readonly network: Network;
  /** The gate's row of `aroundSignals`. */
  private first = 0;
  private count = 0;
  /** By signal: its place in that row, or NONE. */
  private readonly places: Int32Array;
  /** By place. */
  private readonly loads: Float64Array;
  private readonly maxLoads: Float64Array;
  private readonly slews: Float64Array;
  private readonly arrivals: Float64Array;
  private readonly reaches: Int8Array;
  /** For each arc in the order of the visit: its delay, and for a sink's also what its slew adds to all paths after it. */
  private readonly delays: Float64Array;

  constructor(
    private readonly state: State,
    readonly view: View,
    private readonly skipped: Uint8Array,
  ) {
    const { aroundStart, aroundSignals, arcStart, gateCount, signalCount } = (this.network = state.network);
    let [mostSignals, mostArcs] = [0, 0];
    for (let gate = 0; gate < gateCount; gate++) {
      let arcs = 0;
      for (let at = aroundStart[gate]; at < aroundStart[gate + 1]; at++)
        arcs += arcStart[aroundSignals[at] + 1] - arcStart[aroundSignals[at]] + 2 * MOST_TIMED_SINKS;
      mostSignals = Math.max(mostSignals, aroundStart[gate + 1] - aroundStart[gate]);
      mostArcs = Math.max(mostArcs, arcs);
    }
    this.places = new Int32Array(signalCount).fill(NONE);
    [this.loads, this.maxLoads, this.slews, this.arrivals] = [0, 1, 2, 3].map(() => new Float64Array(mostSignals));
    this.reaches = new Int8Array(mostSignals);
    this.delays = new Float64Array(mostArcs);
  }

  run(gate: number, option: number): void {
    const { view, places, loads, slews, delays, reaches } = this;
    const { aroundSignals, arcStart, arcFrom, arcGate, arcSlot, fanoutStart } = this.network;
    const { tables, table, price } = view;
    const { choices, knobs } = this.state;
    const firstTable = choices.tableStart[choices.optionMaster[option]];
    this.open(gate, option);
    this.pricedDelay = this.overload = this.outputOverload = 0;
    for (let place = 0, visited = 0; place < this.count; place++) {
      const signal = aroundSignals[this.first + place];
      const load = loads[place];
      let slew = 0;
      let isOutput = false;
      for (let arc = arcStart[signal], last = arcStart[signal + 1]; arc < last; arc++) {
        if (this.skipped[signal]) {
          this.pricedDelay += price[arc] * (delays[visited++] = view.delay[arc]);
          slew = view.slew[signal];
          continue;
        }
        const source = places[arcFrom[arc]];
        const x = slewAtPin(
          view,
          arc,
          source !== NONE && reaches[source] !== BY_SLOPE ? slews[source] : view.slew[arcFrom[arc]],
        );
        const isOwn = arcGate[arc] === gate;
        const patch = patchAt(tables, isOwn ? firstTable + arcSlot[arc] : table[arc], x, load);
        const delay = valueOf(tables.patches, patch, x, load) + view.wireResistance[signal] * load;
        const arcSlew = valueOf(tables.patches, patch + OF_SLEW, x, load);
        this.pricedDelay += price[arc] * (delays[visited++] = delay);
        if (arcSlew > slew) slew = arcSlew;
        if (isOwn) isOutput = true;
      }
      slews[place] = slew;
      const overload = over(load, this.maxLoads[place]) + over(slew, view.maxSlew[signal]);
      this.overload += overload;
      if (isOutput) this.outputOverload += overload;

      const hasSinks = isOutput || knobs[SIBLINGS] === 1;
      reaches[place] = !hasSinks
        ? OWN_ARCS
        : fanoutStart[signal + 1] - fanoutStart[signal] > MOST_TIMED_SINKS
          ? BY_SLOPE
          : ALL_ARCS;
      if (reaches[place] === ALL_ARCS) visited = this.timeSinks(signal, slew, visited);
      else if (hasSinks) this.pricedDelay += view.slewPrice[signal] * (slew - view.slew[signal]);
    }
  }

  /** The negative slack that the last run leaves. */
  shortage(paths: Paths): number {
    const { view, places, arrivals, delays } = this;
    const { aroundSignals, arcStart, arcFrom, arcTo, fanoutStart, fanoutArcs, firstEndpoint } = this.network;
    const { arrival, required, offset, sign } = paths;
    let sum = 0;
    for (let place = 0, visited = 0; place < this.count; place++) {
      const signal = aroundSignals[this.first + place];
      let latest = -Infinity;
      for (let arc = arcStart[signal], last = arcStart[signal + 1]; arc < last; arc++) {
        const source = places[arcFrom[arc]];
        const time =
          (source === NONE ? arrival[arcFrom[arc]] : arrivals[source]) + sign * delays[visited++] + offset[arc];
        if (time > latest) latest = time;
      }
      if (latest === -Infinity) latest = 0;
      arrivals[place] = latest;

      let slack = Infinity;
      if (this.reaches[place] !== ALL_ARCS || signal >= firstEndpoint) {
        const lag = sign * (this.slews[place] - view.slew[signal]) * view.slewLag[signal];
        if (this.reaches[place] === BY_SLOPE) arrivals[place] += lag;
        slack = required[signal] - latest - lag;
      } else {
        for (let at = fanoutStart[signal], last = fanoutStart[signal + 1]; at < last; at++) {
          const arc = fanoutArcs[at];
          const sink = arcTo[arc];
          if (places[sink] !== NONE) continue;
          const time = latest + sign * delays[visited++] + offset[arc];
          const lag = sign * delays[visited++];
          slack = Math.min(slack, required[sink] - lag - time);
          // A slower edge out of a sink also delays the paths that come in by its other pins.
          if (lag > 0) sum += Math.max(0, lag - Math.max(0, required[sink] - arrival[sink]));
        }
      }
      if (slack < 0) sum -= slack;
    }
    return sum;
  }

  private open(gate: number, option: number): void {
    const { view, places, loads, maxLoads } = this;
    const { aroundStart, aroundSignals, pinStart, pinSignal } = this.network;
    const { optionMaster, masterPinStart, choice } = this.state.choices;
    for (let place = 0; place < this.count; place++) places[aroundSignals[this.first + place]] = NONE;
    this.first = aroundStart[gate];
    this.count = aroundStart[gate + 1] - this.first;
    for (let place = 0; place < this.count; place++) {
      const signal = aroundSignals[this.first + place];
      places[signal] = place;
      loads[place] = view.load[signal];
      maxLoads[place] = view.maxLoad[signal];
    }
    const before = masterPinStart[optionMaster[choice[gate]]];
    const after = masterPinStart[optionMaster[option]];
    for (let pin = 0, count = pinStart[gate + 1] - pinStart[gate]; pin < count; pin++) {
      const rising = pinSignal[pinStart[gate] + pin];
      for (let edge = 0; edge < 2 && rising !== NONE; edge++) {
        const place = places[rising + edge];
        loads[place] += view.pinLoad[2 * (after + pin) + edge] - view.pinLoad[2 * (before + pin) + edge];
        if (view.pinMaxLoad[after + pin] >= 0) maxLoads[place] = maxLoadWith(view, rising + edge, after + pin);
      }
    }
  }

  private timeSinks(signal: number, slew: number, firstVisit: number): number {
    const { view, places, delays } = this;
    const { fanoutStart, fanoutArcs, arcTo } = this.network;
    const { tables } = view;
    const carry = this.state.knobs[CARRY];
    let visited = firstVisit;
    for (let at = fanoutStart[signal], last = fanoutStart[signal + 1]; at < last; at++) {
      const arc = fanoutArcs[at];
      const sink = arcTo[arc];
      if (places[sink] !== NONE) continue;
      if (this.skipped[sink]) {
        this.pricedDelay += view.price[arc] * (delays[visited++] = view.delay[arc]);
        delays[visited++] = 0;
        continue;
      }
      const x = slewAtPin(view, arc, slew);
      const load = view.load[sink];
      const patch = patchAt(tables, view.table[arc], x, load);
      const delay = valueOf(tables.patches, patch, x, load) + view.wireResistance[sink] * load;
      const rival = view.arcSlew[arc] < view.slew[sink] ? view.slew[sink] : view.secondSlew[sink];
      const sinkSlew = Math.max(rival, valueOf(tables.patches, patch + OF_SLEW, x, load));
      const change = carry * (sinkSlew - view.slew[sink]);
      this.pricedDelay += view.price[arc] * delay + view.slewPrice[sink] * change;
      this.overload += over(sinkSlew, view.maxSlew[sink]);
      delays[visited++] = delay;
      delays[visited++] = view.slewLag[sink] * change;
    }
    return visited;
  }
}
