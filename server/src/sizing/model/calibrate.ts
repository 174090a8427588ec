/**
 * Makes a view agree with its timer. Tables carry the model from one choice of cells to the next; all that they leave
 * out (resistive wires, clocks, derates, exceptions) is measured here, and taken to stay as it is.
 */

import { NONE } from "../../base/columns";
import { clamp } from "../../base/geometry";
import type { NetId, PinId } from "../../design/ids";
import { EARLY, LANES, LATE, lane, opposite, type Edge } from "../../design/lanes";
import { swingsOf, type Swing } from "../../pricing/cell-timing";
import type { Floors } from "../../pricing/guard";
import type { Timer } from "../../timing/timer";
import { timeArcs } from "./forward";
import { ORIGIN, type Network } from "./network";
import { patchAt, valueOf } from "./tables";
import type { Paths, View } from "./view";

/** The slew of a wire alone, from 10% to 90%, is so many times its delay. */
const SLEW_PER_WIRE_DELAY = 2.2;
/** A typical gate loses this share of any more slew at its input. */
const DELAY_PER_SLEW = 0.3;
/** In kΩ. Any less is rounding. */
const LEAST_RESISTANCE = 1e-4;
/** A driver's slew behind a wire is at most so many times that of its tables. Any more is put down to the wire. */
const MOST_STRETCH = 1.15;
/** Behind resistive wires, the model stays this far inside a limit. */
const [SLEW_HEADROOM, LOAD_HEADROOM] = [0.97, 0.99];
const [ROUNDING, ROUNDING_PS] = [2e-5, 1e-4];
/** Where a wire alone takes up most of a limit, its driver is asked for no less than this share of it. */
const SHARPEST = 0.3;

export class Calibration {
  constructor(
    private readonly network: Network,
    private readonly view: View,
    private readonly timer: Timer,
  ) {}

  /** A net for which `mustMend` holds is to meet the limits that it breaks; any other only to break them no further. */
  delays(mustMend: (net: NetId) => boolean): void {
    const { network, view } = this;
    this.timer.update();
    view.timedSlew.fill(NaN);
    for (let signal = 2; signal < network.signalCount; signal++) {
      for (let arc = network.arcStart[signal]; arc < network.arcStart[signal + 1]; arc++) this.fitSlew(arc);
      if (signal < network.firstEndpoint) this.measureLoad(signal);
      else view.load[signal] = this.clockSlewAt(signal);
      timeArcs(network, view, signal, signal + 1);
      if (signal < network.firstEndpoint) this.fitLimits(signal, mustMend);
    }
  }

  /**
   * Gives each arc the offset by which it trails the worst of its rivals as far as it does for the timer, and each endpoint
   * the deadline that leaves it the timer's slack. That is exact unless paths through one pin have different exceptions
   * or clocks.
   */
  paths(paths: Paths, floors: Floors): void {
    const { arcStart, arcFrom, arcPin, firstEndpoint, signalCount } = this.network;
    const { arrival, offset, sign } = paths;
    const { delay } = this.view;
    this.timer.slack(0 as PinId, paths.mode);
    for (let signal = 2; signal < signalCount; signal++) {
      let [least, latest] = [Infinity, 0];
      for (let arc = arcStart[signal]; arc < arcStart[signal + 1]; arc++) {
        const slack = (offset[arc] = this.slackOver(arc, paths));
        if (slack < least) [least, latest] = [slack, arrival[arcFrom[arc]] + sign * delay[arc]];
      }
      arrival[signal] = latest;
      for (let arc = arcStart[signal]; arc < arcStart[signal + 1]; arc++) {
        const gap = offset[arc] < Infinity ? offset[arc] - Math.fround(least) : Infinity;
        offset[arc] = latest - gap - arrival[arcFrom[arc]] - sign * delay[arc];
      }
      if (signal < firstEndpoint) continue;
      const pin = arcPin[arcStart[signal]];
      const slack = least < Infinity ? this.timer.endpointSlack(pin, paths.mode) : Infinity;
      paths.deadline[signal - firstEndpoint] = latest + slack - floors.safety;
      // An endpoint that is on its floor must not fall below it by rounding.
      const rounded = Math.fround(paths.deadline[signal - firstEndpoint] - arrival[signal]);
      paths.floor[signal - firstEndpoint] = Math.min(
        floors.under(pin) - floors.safety,
        slack < floors.under(pin) ? Infinity : rounded - ROUNDING_PS,
      );
    }
  }

  /** Whether a hold check would fail if the cells on its shortest path became twice as fast. */
  isHoldAtRisk(): boolean {
    const { arcStart, arcFrom, arcPin, firstEndpoint, signalCount, endpointMode } = this.network;
    const soonest = new Float32Array(signalCount);
    for (let signal = 2; signal < signalCount; signal++) {
      const isCheck = signal >= firstEndpoint;
      let time = Infinity;
      for (let arc = arcStart[signal]; arc < arcStart[signal + 1]; arc++)
        time = Math.min(time, soonest[arcFrom[arc]] + Math.abs(this.view.delay[arc]));
      soonest[signal] = time < Infinity ? time : 0;
      if (!isCheck || endpointMode[signal - firstEndpoint] !== EARLY) continue;
      if (this.timer.endpointSlack(arcPin[arcStart[signal]], EARLY) < soonest[signal] / 2) return true;
    }
    return false;
  }

  private slackOver(arc: number, { mode }: Paths): number {
    const { arcFrom, arcTo, arcPin, signalNet, firstEndpoint, endpointMode } = this.network;
    const { timer } = this;
    const [signal, pin] = [arcTo[arc], arcPin[arc]];
    if (signal >= firstEndpoint)
      return endpointMode[signal - firstEndpoint] === mode
        ? timer.edgeSlack(pin, mode, edgeOfSignal(arcFrom[arc]))
        : Infinity;
    if (arcFrom[arc] === ORIGIN)
      return timer.edgeSlack(timer.netlist.driver(signalNet[signal]), mode, edgeOfSignal(signal));
    const { set, fromEdge, toEdge } = this.swingOf(arc);
    const timed = timer.pins.all[pin].arcsOut.find(({ index }) => index === set.index);
    return timed ? timer.searched().requireds.slackOver(pin, timed, mode, fromEdge, toEdge) : Infinity;
  }

  private swingOf(arc: number): Swing {
    const { netlist } = this.timer;
    const swings = swingsOf(netlist.cell(netlist.pinInstance[this.network.arcPin[arc]]));
    const slot = this.network.arcSlot[arc];
    // The network was made with another cell, which may have had more kinds of swing.
    return swings.find((swing) => swing.slot === slot) ?? swings[0];
  }

  private fitSlew(arc: number): void {
    const { view } = this;
    const [from, pin] = [this.network.arcFrom[arc], this.network.arcPin[arc]];
    if (pin === NONE) return;
    if (from === ORIGIN) {
      view.spread[arc] = this.timer.delays.clockSlew(pin, LATE, this.swingOf(arc).fromEdge) ** 2;
      return;
    }
    const slew = this.timer.delays.slews[pin * LANES + lane(LATE, edgeOfSignal(from))];
    view.spread[arc] = this.spreadAt(pin, from);
    view.gain[arc] = view.slew[from] > 0 ? (slew ** 2 - view.spread[arc]) / view.slew[from] ** 2 : 1;
  }

  /** The part of the square of a pin's slew that is its wire's doing, and does not grow with the driver's. */
  private spreadAt(pin: PinId, signal: number): number {
    const { netlist, delays } = this.timer;
    const inLane = lane(LATE, edgeOfSignal(signal));
    const driver = netlist.driver(this.network.signalNet[signal]);
    const square = delays.slews[pin * LANES + inLane] ** 2;
    const growth = driver === NONE ? 0 : square - delays.slews[driver * LANES + inLane] ** 2;
    const ofWire = clamp(growth, 0, (SLEW_PER_WIRE_DELAY * delays.wires[pin * LANES + inLane]) ** 2);
    return Math.max(ofWire, square - (MOST_STRETCH * this.view.slew[signal]) ** 2);
  }

  private measureLoad(signal: number): void {
    const { netlist, loads, delays, clocks } = this.timer;
    const [net, inLane] = [this.network.signalNet[signal], lane(LATE, edgeOfSignal(signal))];
    const load = (this.view.load[signal] = loads.totals[net * LANES + inLane]);
    const [first, end] = [netlist.firstSink(net), netlist.netRows.end(net)];
    const outside = this.delayOutside(signal);
    let [sum, most, pinLoad] = [0, 0, 0];
    for (let at = first; at < end; at++) {
      const pin = netlist.netPins[at];
      const delay = Math.max(0, delays.wires[pin * LANES + inLane] - outside);
      const slew = SLEW_PER_WIRE_DELAY * delay;
      const lag = delay + DELAY_PER_SLEW * slew * Math.min(1, slew / delays.slews[pin * LANES + inLane] || 0);
      [sum, most, pinLoad] = [sum + lag, Math.max(most, lag), pinLoad + loads.pinLoad(pin, inLane)];
    }
    // Critical sinks tend to be the far ones. A wire's resistance charges all of the pins, and half of the wire.
    const resistance = (sum / (end - first) + most) / (load + pinLoad);
    this.view.wireResistance[signal] = resistance > LEAST_RESISTANCE && !clocks.includes(net) ? resistance : 0;
  }

  /** The timer counts what drives an input as part of its wire. */
  private delayOutside(signal: number): number {
    const { arcStart, arcPin } = this.network;
    const { tables, table, load } = this.view;
    const arc = arcStart[signal];
    if (arc === arcStart[signal + 1] || arcPin[arc] !== NONE) return 0;
    return valueOf(tables.patches, patchAt(tables, table[arc], 0, load[signal]), 0, load[signal]);
  }

  private fitLimits(signal: number, mustMend: (net: NetId) => boolean): void {
    const { view } = this;
    const { netlist, limits, delays, clocks, constraints } = this.timer;
    const [net, inLane] = [this.network.signalNet[signal], lane(LATE, edgeOfSignal(signal))];
    const driver = netlist.driver(net);
    if (driver === NONE || clocks.isBare(net)) return;
    const isStrict = limits.violationsOn(net) > 0 && mustMend(net);
    const isLumped = view.wireResistance[signal] === 0;
    let maxSlew = Infinity;
    for (let at = netlist.netRows.start[net]; at < netlist.netRows.end(net); at++) {
      const pin = netlist.netPins[at];
      const [slew, spread] = [delays.slews[pin * LANES + inLane], this.spreadAt(pin, signal)];
      const limit = limits.maxSlew(pin);
      // A pin that is within its limit gives the model no cause to change.
      const aim = Math.max(
        limit * (isLumped ? 1 - 2 * ROUNDING : SLEW_HEADROOM),
        slew > limit && isStrict ? 0 : slew * (1 + ROUNDING / 4),
      );
      const share = Math.sqrt(Math.max(aim ** 2 - spread, (SHARPEST * aim) ** 2) / (slew ** 2 - spread));
      if (share * view.slew[signal] < maxSlew) maxSlew = share * view.slew[signal];
    }
    view.maxSlew[signal] = clocks.includes(net) ? Infinity : maxSlew;

    // Pushes change estimated wires, and so the loads.
    const [load, limit] = [view.load[signal], limits.maxLoad(driver)];
    const share = Math.max(isLumped ? 1 - ROUNDING : LOAD_HEADROOM, load > limit && isStrict ? 0 : load / limit);
    const { design, pins } = constraints.maxLoad;
    view.statedMaxLoad[signal] = Math.min(design, pins.get(netlist.pinOrigin[driver]) ?? Infinity);
    view.loadAllowance[signal] = share * (1 + ROUNDING / 4);
    view.maxLoad[signal] = limit * view.loadAllowance[signal];
  }

  private clockSlewAt(endpoint: number): number {
    const { arcPin, arcStart, endpointMode, firstEndpoint } = this.network;
    const { netlist, delays } = this.timer;
    const [pin, mode] = [arcPin[arcStart[endpoint]], endpointMode[endpoint - firstEndpoint]];
    const check = netlist.cellPin(pin)?.checks.find((each) => each.mode === mode);
    return check
      ? delays.clockSlew(netlist.pinOf(netlist.pinInstance[pin], check.clockPin), opposite(mode), check.clockEdge)
      : 0;
  }
}

function edgeOfSignal(signal: number): Edge {
  return (signal & 1) as Edge;
}
