/** One corner's figures for a network. They are plain columns, so that threads can share them. */

import { getOrCreate, range } from "../../base/collections";
import { NONE, doubles, flags, floats, ints, shared } from "../../base/columns";
import type { PinId } from "../../design/ids";
import { EARLY, EDGES, LATE, lane, type Edge, type Mode } from "../../design/lanes";
import { Table } from "../../design/table";
import { hasResistiveWire } from "../../pricing/guard";
import { drivingArcs } from "../../timing/net-response";
import type { Timer } from "../../timing/timer";
import { slotsOf, type Catalogue } from "./catalogue";
import type { Network } from "./network";
import { NO_DELAY, tablesOf, type TablePair, type Tables } from "./tables";

/**
 * The setup or the hold paths. Times of hold paths are negated, so that in both the latest arrival is the worst, and
 * slack is the required time less the arrival. Both use the late delays; offsets make up the difference.
 */
export interface Paths {
  readonly mode: Mode;
  /** What a delay is multiplied by: 1 for setup, and -1 for hold. */
  readonly sign: number;
  /** One flag. Hold paths are left out while no change of cells could make them fail. */
  readonly isWatched: Int8Array;
  /** By signal. */
  readonly arrival: Float32Array;
  readonly required: Float32Array;
  /** By signal: the sum of the multipliers into it, and so of those out of it. An endpoint's is its price. */
  readonly flow: Float32Array;
  /** By arc: what the timer adds to its delay, for wires, clocks and exceptions. -Infinity if it is not constrained. */
  readonly offset: Float32Array;
  /** By arc: its claim to the flow of its signal, against its rivals. Projection scales the claims to sum to one. */
  readonly share: Float32Array;
  /** By signal less `firstEndpoint`: when it must arrive, and the least slack that keeps the promises. */
  readonly deadline: Float32Array;
  readonly floor: Float32Array;
  /** Likewise: lateness that has been accepted for now, and is added to the required time. */
  readonly grace: Float32Array;
  /** By an arc's place among the fanouts: what it passes back to its source. */
  readonly passed: Float32Array;
}

export interface View {
  readonly tables: Tables;
  /** By a master's pin and edge. An output has none. */
  readonly pinLoad: Float32Array;
  /** By a master's pin. An input has none. */
  readonly pinMaxLoad: Float32Array;

  /** By signal. An endpoint has the slew of its clock for a load. */
  readonly load: Float64Array;
  /** The load that its arcs were timed at. */
  readonly timedLoad: Float64Array;
  /** The delay that a femtofarad adds in its wire. */
  readonly wireResistance: Float32Array;
  /** Of its slowest arc, and of the next. */
  readonly slew: Float32Array;
  readonly secondSlew: Float32Array;
  readonly maxSlew: Float32Array;
  /** Of the constraints and the driver's present cell, and of the constraints alone. */
  readonly maxLoad: Float32Array;
  readonly statedMaxLoad: Float32Array;
  /** The share of that limit which may be used: less behind a wire that may change, more where a violation is put up with. */
  readonly loadAllowance: Float32Array;
  /** The priced delay that a picosecond of slew or a femtofarad causes, all the way downstream. Flach et al., 2014. */
  readonly slewPrice: Float32Array;
  readonly loadPrice: Float32Array;
  /** The most that a picosecond of slew or a femtofarad delays any path. */
  readonly slewLag: Float32Array;
  readonly loadLag: Float32Array;

  /** By arc. */
  readonly table: Int32Array;
  /** The slew at its pin is √(gain · slew² + spread), from the slew of its source. */
  readonly gain: Float32Array;
  readonly spread: Float32Array;
  /** The slew of its source that it was timed at; NaN if it must be timed again. */
  readonly timedSlew: Float32Array;
  readonly delay: Float32Array;
  readonly arcSlew: Float32Array;
  /** Four for each: of the delay and the slew, by its source's slew and by the load. */
  readonly slopes: Float32Array;
  /** Its setup multiplier less its hold multiplier, in units of the objective per picosecond. */
  readonly price: Float32Array;

  readonly setup: Paths;
  readonly hold: Paths;
}

export const [DELAY_BY_SLEW, SLEW_BY_SLEW, DELAY_BY_LOAD, SLEW_BY_LOAD] = [0, 1, 2, 3];
export const SLOPES = 4;
/** What an arc passes back. */
export const [REQUIRED, FLOW, SLEW_PRICE, SLEW_LAG] = [0, 1, 2, 3];
export const PASSED = 4;

/** It has no figures until it is calibrated. */
export function viewOf(network: Network, catalogue: Catalogue, timer: Timer): View {
  const isWired = hasResistiveWire(timer);
  const { signalCount, arcCount } = network;
  const cells = catalogue.cells.map((cell) => timer.corner.view(cell));
  const pins = cells.flatMap((cell) => cell.pins);
  const pairs = cells.flatMap((cell) => slotsOf(cell, isWired));
  const table = tablesOfArcs(network, catalogue, timer, pairs);
  const bySignal = (): Float32Array => floats(signalCount);
  const byArc = (): Float32Array => floats(arcCount);
  return {
    tables: tablesOf(pairs),
    pinLoad: shared(
      floats,
      pins.flatMap(({ drives, capacitance }) => EDGES.map((edge) => (drives ? 0 : capacitance[lane(LATE, edge)]))),
    ),
    pinMaxLoad: shared(
      floats,
      pins.map(({ drives, maxLoad }) => (drives ? maxLoad : NaN)),
    ),
    load: doubles(signalCount),
    timedLoad: doubles(signalCount),
    wireResistance: bySignal(),
    slew: bySignal(),
    secondSlew: bySignal(),
    maxSlew: floats(signalCount, Infinity),
    maxLoad: floats(signalCount, Infinity),
    statedMaxLoad: floats(signalCount, Infinity),
    loadAllowance: floats(signalCount, 1),
    slewPrice: bySignal(),
    loadPrice: bySignal(),
    slewLag: bySignal(),
    loadLag: bySignal(),
    table,
    gain: byArc(),
    spread: byArc(),
    timedSlew: byArc(),
    delay: byArc(),
    arcSlew: byArc(),
    slopes: floats(SLOPES * arcCount),
    price: byArc(),
    setup: pathsOf(network, LATE),
    hold: pathsOf(network, EARLY),
  };
}

export function watchedPaths({ setup, hold }: View): Paths[] {
  return hold.isWatched[0] ? [setup, hold] : [setup];
}

function pathsOf({ signalCount, arcCount, firstEndpoint }: Network, mode: Mode): Paths {
  const [arrival, required, flow] = range(3).map(() => floats(signalCount));
  const [deadline, floor, grace] = range(3).map(() => floats(signalCount - firstEndpoint));
  const [offset, share, passed] = [floats(arcCount), floats(arcCount), floats(PASSED * arcCount)];
  const [sign, isWatched] = [mode === LATE ? 1 : -1, flags(1, Number(mode === LATE))];
  return { mode, sign, isWatched, arrival, required, flow, offset, share, deadline, floor, grace, passed };
}

/** Adds the tables of the ports to those of the cells. */
function tablesOfArcs(network: Network, catalogue: Catalogue, timer: Timer, pairs: TablePair[]): Int32Array {
  const { arcPin, arcSlot, arcTo, signalNet } = network;
  const { netlist } = timer;
  const noDelay = pairs.push(NO_DELAY) - 1;
  const known = new Map<string, number>();
  const ofPort = (port: PinId, edge: Edge): number => {
    const pair = portTables(timer, port, edge);
    const key = [pair.delay, pair.slew].map(({ ys, values }) => `${ys.join()} ${values.join()}`).join(" ");
    return getOrCreate(known, key, () => pairs.push(pair) - 1);
  };
  const table = ints(network.arcCount, noDelay);
  for (let arc = 0; arc < table.length; arc++) {
    const pin = arcPin[arc];
    if (pin === NONE) {
      const port = netlist.driversOf(signalNet[arcTo[arc]]).find((driver) => netlist.isPort(driver));
      if (port !== undefined) table[arc] = ofPort(port, arcSlot[arc] as Edge);
    } else if (!netlist.isPort(pin)) {
      const master = catalogue.masterOf(netlist.cell(netlist.pinInstance[pin]));
      table[arc] = catalogue.choices.tableStart[master] + arcSlot[arc];
    }
  }
  return table;
}

/** What the world outside makes of the load on an input. */
function portTables({ corner, constraints }: Timer, port: PinId, edge: Edge): TablePair {
  const inLane = lane(LATE, edge);
  const driving = constraints.drivingCells.get(port)?.[inLane];
  const arcs = driving ? drivingArcs(corner, driving, edge) : [];
  const byLoad = (loads: Float64Array, valueAt: (load: number) => number): Table =>
    new Table(Float64Array.of(0), loads, loads.map(valueAt));
  if (!driving || arcs.length === 0) {
    const resistance = constraints.driveResistances.get(port)?.[inLane] || 0;
    const delay = byLoad(Float64Array.of(0, 1), (load) => resistance * load);
    return { delay, slew: resistance > 0 ? delay : Table.constant(constraints.inputSlews.get(port)?.[inLane] || 0) };
  }
  const worst = (kind: "delay" | "slew", load: number): number =>
    Math.max(...arcs.map((arc) => arc[kind]?.lookup(driving.inputSlew[arc.fromEdge], load) ?? 0));
  const { ys } = arcs[0].delay;
  return {
    delay: byLoad(ys, (load) => worst("delay", load) - worst("delay", 0)),
    slew: byLoad(ys, (load) => worst("slew", load)),
  };
}
