/** The design as sizers see it: plain columns that threads can share, in an order that suits a sweep. */

import { groupBy, range, sortedBy } from "../../base/collections";
import { IntList, NONE, ints, shared, type IntColumn } from "../../base/columns";
import type { InstanceId, NetId, PinId } from "../../design/ids";
import { EDGES, MODES, lane, type Mode } from "../../design/lanes";
import { swingsAt } from "../../pricing/cell-timing";
import type { Workbench } from "../../pricing/workbench";
import { checkSlot } from "./catalogue";

/** Where clocks and inputs come from. It arrives at time zero, with no slew. */
export const ORIGIN = 0;

/**
 * A signal is the rising or the falling edge of a net, or an endpoint's setup or hold check. An arc leads from one signal
 * to a later one; into an endpoint, its delay is the setup or hold time. A gate is an instance that may be resized.
 *
 * A column `xStart` holds compressed rows: those of item i run from `xStart[i]` up to `xStart[i + 1]`.
 */
export interface Network {
  readonly signalCount: number;
  readonly arcCount: number;
  readonly gateCount: number;
  /** No arc joins two signals of one level. The last level has the endpoints, and nothing else. */
  readonly levelStart: Int32Array;
  readonly firstEndpoint: number;
  /** By level: the gates whose last output is in it. */
  readonly gateStart: Int32Array;

  /** By net: its rising signal, which the falling one follows. */
  readonly netSignal: Int32Array;
  /** By signal. An endpoint has the net of its pin. */
  readonly signalNet: IntColumn<NetId>;
  /** By signal: the arcs into it. */
  readonly arcStart: Int32Array;
  /** By signal: the arcs out of it, in `fanoutArcs`. */
  readonly fanoutStart: Int32Array;
  readonly fanoutArcs: Int32Array;
  /** By signal less `firstEndpoint`. */
  readonly endpointMode: IntColumn<Mode>;

  readonly arcFrom: Int32Array;
  readonly arcTo: Int32Array;
  /** NONE unless the arc is a gate's. */
  readonly arcGate: Int32Array;
  /** The pin that it starts at; NONE on a net that a port or the clock network drives. */
  readonly arcPin: IntColumn<PinId>;
  /** Which of its cell's tables it takes; for a port's pin or net, the edge. */
  readonly arcSlot: Int32Array;
  /** Its place in `fanoutArcs`. */
  readonly arcPlace: Int32Array;

  readonly gateInstance: IntColumn<InstanceId>;
  /** By gate: its first pin in the netlist. */
  readonly gatePin: IntColumn<PinId>;
  /** By gate: for each pin of its cell, in `pinSignal`, the rising signal; NONE if the pin is open or on a bare clock. */
  readonly pinStart: Int32Array;
  readonly pinSignal: Int32Array;
  /** By gate: the signals on its pins and its endpoints, in rising order, in `aroundSignals`. */
  readonly aroundStart: Int32Array;
  readonly aroundSignals: Int32Array;
}

export function networkOf(bench: Workbench, sizable: readonly InstanceId[]): Network {
  const { graph, netlist } = bench.setup.timer;
  const nets = sortedBy(graph.order, (net) => graph.levels[net]);
  const netSignal = ints(netlist.netCount);
  for (const [rank, net] of nets.entries()) netSignal[net] = 2 + 2 * rank;
  const firstEndpoint = 2 + 2 * nets.length;
  const endpoints = endpointsOf(bench);
  const signalCount = firstEndpoint + endpoints.length;

  const levelOf = (instance: InstanceId): number => levels[instance];
  const levels = ints(netlist.instanceCount);
  for (const instance of sizable) levels[instance] = graph.levelOf(instance);
  const gates = sortedBy(sizable, levelOf);
  const levelCount = graph.levels[nets[nets.length - 1]] + 1;
  const levelStart = rowStarts(levelCount, nets, (net) => graph.levels[net]).map((rank) => 2 + 2 * rank);

  const arcs = arcsOf(bench, nets, endpoints, netSignal, gates);
  const pinNets = endpoints.map(({ pin }) => netlist.pinNet[pin]);
  return {
    signalCount,
    gateCount: gates.length,
    levelStart: shared(ints, [...levelStart, signalCount]),
    firstEndpoint,
    gateStart: shared(ints, [...rowStarts(levelCount, gates, levelOf), gates.length]),
    netSignal,
    signalNet: shared(ints<NetId>, [NONE, NONE, ...nets.flatMap((net) => [net, net]), ...pinNets]),
    endpointMode: shared(
      ints<Mode>,
      endpoints.map(({ mode }) => mode),
    ),
    gateInstance: shared(ints<InstanceId>, gates),
    gatePin: shared(
      ints<PinId>,
      gates.map((instance) => netlist.pinOf(instance, 0)),
    ),
    ...arcs,
    ...fanoutsOf(signalCount, arcs.arcFrom),
    ...surroundingsOf(bench, gates, netSignal, arcs, firstEndpoint),
  };
}

interface Endpoint {
  readonly pin: PinId;
  readonly mode: Mode;
}

function endpointsOf({ guard, analysis }: Workbench): Endpoint[] {
  const pins = [...new Set(analysis.timers.flatMap((timer) => timer.endpoints()))];
  const isConstrained = (pin: PinId, mode: Mode): boolean =>
    guard.floors.some((floors) => floors.mode === mode && floors.timer.endpointSlack(pin, mode) < Infinity);
  return MODES.flatMap((mode) => pins.filter((pin) => isConstrained(pin, mode)).map((pin) => ({ pin, mode })));
}

type Arcs = Pick<Network, "arcCount" | "arcStart" | "arcFrom" | "arcTo" | "arcGate" | "arcPin" | "arcSlot">;

/** Those that any corner times, unless they run against the order of the levels. */
function arcsOf(
  { setup, analysis }: Workbench,
  nets: readonly NetId[],
  endpoints: readonly Endpoint[],
  netSignal: Int32Array,
  gates: readonly InstanceId[],
): Arcs {
  const { netlist, graph, clocks } = setup.timer;
  const graphs = [...new Set(analysis.timers.map((timer) => timer.graph))];
  const gateOf = ints(netlist.instanceCount, NONE);
  for (const [gate, instance] of gates.entries()) gateOf[instance] = gate;
  const [starts, froms, tos, owners, pins, slots] = range(6).map(() => new IntList());
  const open = (): void => starts.push(froms.length);
  const add = (from: number, pin: PinId, slot: number): void => {
    froms.push(from);
    tos.push(starts.length - 1);
    owners.push(pin === NONE || netlist.isPort(pin) ? NONE : gateOf[netlist.pinInstance[pin]]);
    pins.push(pin);
    slots.push(slot);
  };

  EDGES.forEach(open);
  for (const net of nets) {
    const drivers = netlist.driversOf(net);
    for (const edge of EDGES) {
      open();
      for (const driver of drivers) {
        if (netlist.isPort(driver) || clocks.includes(net)) {
          add(ORIGIN, NONE, edge);
          continue;
        }
        const instance = netlist.pinInstance[driver];
        for (const { set, fromEdge, slot } of swingsAt(netlist.cell(instance))[netlist.pinIndex(driver)].into[edge]) {
          const pin = netlist.pinOf(instance, set.from);
          if (!graphs.some((each) => each.isEnabled(pin, driver))) continue;
          const from = netlist.pinNet[pin];
          if (set.role === "launch") add(ORIGIN, pin, slot);
          else if (graph.levels[from] < graph.levels[net]) add(netSignal[from] + fromEdge, pin, slot);
        }
      }
    }
  }
  for (const { pin, mode } of endpoints) {
    open();
    const cell = netlist.isPort(pin) ? undefined : netlist.cell(netlist.pinInstance[pin]);
    for (const edge of EDGES)
      add(
        netSignal[netlist.pinNet[pin]] + edge,
        pin,
        cell ? checkSlot(cell, netlist.pinIndex(pin), lane(mode, edge)) : edge,
      );
  }
  open();
  return {
    arcCount: froms.length,
    arcStart: starts.shared(),
    arcFrom: froms.shared(),
    arcTo: tos.shared(),
    arcGate: owners.shared(),
    arcPin: pins.shared<PinId>(),
    arcSlot: slots.shared(),
  };
}

function fanoutsOf(signalCount: number, arcFrom: Int32Array): Pick<Network, "fanoutStart" | "fanoutArcs" | "arcPlace"> {
  const fanoutStart = rowStarts(signalCount, arcFrom, (from) => from);
  const [fanoutArcs, arcPlace, next] = [ints(arcFrom.length), ints(arcFrom.length), fanoutStart.slice()];
  for (let arc = 0; arc < arcFrom.length; arc++) fanoutArcs[(arcPlace[arc] = next[arcFrom[arc]]++)] = arc;
  return { fanoutStart, fanoutArcs, arcPlace };
}

function surroundingsOf(
  { setup }: Workbench,
  gates: readonly InstanceId[],
  netSignal: Int32Array,
  { arcStart, arcGate }: Arcs,
  firstEndpoint: number,
): Pick<Network, "pinStart" | "pinSignal" | "aroundStart" | "aroundSignals"> {
  const { netlist, clocks } = setup.timer;
  const checks = groupBy(
    range(arcStart.length - 1 - firstEndpoint).map((index) => firstEndpoint + index),
    (endpoint) => arcGate[arcStart[endpoint]],
  );
  const [pinStart, pinSignal, aroundStart, aroundSignals] = range(4).map(() => new IntList());
  for (const [gate, instance] of gates.entries()) {
    pinStart.push(pinSignal.length);
    aroundStart.push(aroundSignals.length);
    const signals = netlist.netsOf(instance).map((net) => (net === NONE || clocks.isBare(net) ? NONE : netSignal[net]));
    for (const signal of signals) pinSignal.push(signal);
    let last: number = NONE;
    for (const signal of signals.sort((a, b) => a - b)) {
      if (signal > last) for (const edge of EDGES) aroundSignals.push(signal + edge);
      last = signal;
    }
    for (const endpoint of checks.get(gate) ?? []) aroundSignals.push(endpoint);
  }
  pinStart.push(pinSignal.length);
  aroundStart.push(aroundSignals.length);
  return {
    pinStart: pinStart.shared(),
    pinSignal: pinSignal.shared(),
    aroundStart: aroundStart.shared(),
    aroundSignals: aroundSignals.shared(),
  };
}

/** Where each row would start if the items were sorted into rows, and then where the last would end. */
function rowStarts<Item>(rowCount: number, items: Iterable<Item>, rowOf: (item: Item) => number): Int32Array {
  const starts = ints(rowCount + 1);
  for (const item of items) starts[rowOf(item) + 1]++;
  for (let row = 0; row < rowCount; row++) starts[row + 1] += starts[row];
  return starts;
}

/** The gates that drive a signal, or whose check it is. */
export function driversOf({ arcStart, arcGate }: Network, signal: number): number[] {
  return [...new Set(arcGate.subarray(arcStart[signal], arcStart[signal + 1]))].filter((gate) => gate !== NONE);
}

/** The gates that a signal leads into. */
export function sinksOf({ fanoutStart, fanoutArcs, arcGate }: Network, signal: number): number[] {
  const arcs = fanoutArcs.subarray(fanoutStart[signal], fanoutStart[signal + 1]);
  return [...new Set(arcs.map((arc) => arcGate[arc]))].filter((gate) => gate !== NONE);
}

/** The signals on a gate's pins. */
export function signalsOf(network: Network, gate: number, side: "inputs" | "outputs"): number[] {
  const { aroundStart, aroundSignals, firstEndpoint } = network;
  return [...aroundSignals.subarray(aroundStart[gate], aroundStart[gate + 1])].filter(
    (signal) => signal < firstEndpoint && driversOf(network, signal).includes(gate) === (side === "outputs"),
  );
}
