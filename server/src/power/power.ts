import { sumOf } from "../base/collections";
import { NONE, doubles, grown } from "../base/columns";
import { isSequential, type Cell } from "../design/cell";
import type { InstanceId, NetId, PinId } from "../design/ids";
import { EDGES, FALL, LATE, RISE, lane } from "../design/lanes";
import type { Netlist } from "../design/netlist";
import type { Analysis } from "../timing/analysis";
import type { Timer } from "../timing/timer";
import { Activity } from "./activity";
import { internalPower, leakagePower, switchingPower, type Conditions } from "./cell-power";

/** A microwatt. */
export const WATTS = 1e-6;
const GROUPS = ["sequential", "combinational", "clock", "macro"] as const;
export type Group = (typeof GROUPS)[number];

export interface PowerFigures {
  readonly totalW: number;
  readonly internalW: number;
  readonly switchingW: number;
  readonly leakageW: number;
}

export interface PowerReport extends PowerFigures {
  /** Of the clock's cells, wires and sink pins. What a port drives of it is not in `totalW`. */
  readonly clockW: number;
  readonly groups: Record<Group, PowerFigures>;
}

/** The power of the first corner, in µW. It follows the journal and the timer, and catches up when it is asked. */
export class Power {
  readonly activity: Activity;
  readonly timer: Timer;
  private readonly netlist: Netlist;
  private readonly outdated: Set<InstanceId>;
  private readonly columns = { internal: doubles(), switching: doubles(), leakage: doubles(), clockPins: doubles() };
  private readonly sums = { internal: 0, switching: 0, leakage: 0, clockPins: 0 };

  constructor(analysis: Analysis) {
    const netlist = (this.netlist = analysis.design.netlist);
    this.timer = analysis.timers[0];
    this.activity = new Activity(this.timer, analysis.design.activity);
    this.outdated = new Set(netlist.instances());
    analysis.journal.follow((instance) => this.outdated.add(instance));
    this.timer.watchPins((pin) => {
      if (!netlist.isPort(pin)) this.outdated.add(netlist.pinInstance[pin]);
    });
  }

  /** All power but that of the wires on clock ports, which no cell owns. */
  get ofCells(): number {
    this.update();
    return this.sums.internal + this.sums.switching + this.sums.leakage + this.sums.clockPins;
  }

  get leakage(): number {
    this.update();
    return this.sums.leakage;
  }

  /** The power of the wires on clock ports: before there is a clock tree, an estimate of what it will need. */
  get ofClockWires(): number {
    const { netlist, timer } = this;
    const nets = netlist.ports.map(({ pin }) => netlist.pinNet[pin]).filter((net) => this.isClockPortNet(net));
    return sumOf(new Set(nets), (net) => this.perFemtofarad(net) * timer.wires.capacitance(net));
  }

  /** What one more femtofarad on a net costs. A port pays for what it drives, unless that is a clock. */
  perFemtofarad(net: NetId): number {
    const { netlist } = this;
    const payer = this.isClockPortNet(net) ? netlist.netPins[netlist.netRows.end(net) - 1] : netlist.driver(net);
    if (payer === NONE || netlist.isPort(payer)) return 0;
    return switchingPower(1, this.cellOf(netlist.pinInstance[payer]).voltage, this.activity.densities[net]);
  }

  /** The conditions of a cell whose pins would each take the place of an existing pin, or of none. */
  conditions(cell: Cell, pins: readonly PinId[]): Conditions {
    const { netlist, timer } = this;
    const nets = pins.map((pin) => (pin === NONE ? NONE : netlist.pinNet[pin]));
    const slews: number[] = [];
    for (const [index, pin] of pins.entries()) {
      for (const edge of EDGES) slews.push(nets[index] === NONE ? 0 : timer.delays.clockSlew(pin, LATE, edge));
    }
    const loads = nets.map((net, index) => (cell.pins[index].drives && net !== NONE ? timer.loads.worst(net) : 0));
    const { densities, duties } = this.activity.signals(cell, nets);
    return { densities, duties, slews, loads };
  }

  report(): PowerReport {
    this.update();
    const instances = this.netlist.instances();
    const groupOf = instances.map((instance) => this.groupOf(instance));
    const entries = GROUPS.map((group) => [group, this.figures(instances.filter((_, at) => groupOf[at] === group))]);
    const groups = Object.fromEntries(entries) as PowerReport["groups"];
    const atPorts = sumOf(instances, (instance) => this.columns.clockPins[instance]) + this.ofClockWires;
    return { ...this.figures(instances), clockW: groups.clock.totalW + atPorts * WATTS, groups };
  }

  figures(instances: readonly InstanceId[]): PowerFigures {
    this.timer.update();
    for (const instance of instances) if (this.outdated.delete(instance)) this.evaluate(instance);
    const { internal, switching, leakage } = this.columns;
    const [internalW, switchingW, leakageW] = [internal, switching, leakage].map(
      (column) => sumOf(instances, (instance) => column[instance]) * WATTS,
    );
    return { totalW: internalW + switchingW + leakageW, internalW, switchingW, leakageW };
  }

  /** To be called after `update`. */
  ofInstance(instance: InstanceId): number {
    const { internal, switching, leakage } = this.columns;
    return internal[instance] + switching[instance] + leakage[instance];
  }

  /** With slews and loads as they stand, whether or not the timer is up to date. */
  glance(instances: Iterable<InstanceId>): number {
    return sumOf(instances, (instance) => sumOf(Object.values(this.partsOf(instance)), (part) => part));
  }

  groupOf(instance: InstanceId): Group {
    const cell = this.netlist.cell(instance);
    const outputs = this.netlist.pinsOf(instance).filter((pin) => this.netlist.pinDrives[pin]);
    if (outputs.length > 0 && outputs.every((pin) => this.timer.clocks.clocksAt(pin).length > 0)) return "clock";
    if (cell.opaque && cell.storage.length === 0 && cell.pins.some(({ member }) => member)) return "macro";
    return isSequential(cell) ? "sequential" : "combinational";
  }

  update(): void {
    this.timer.update();
    for (const instance of this.outdated) this.evaluate(instance);
    this.outdated.clear();
  }

  private cellOf(instance: InstanceId): Cell {
    return this.timer.corner.view(this.netlist.cell(instance));
  }

  private isClockPortNet(net: NetId): boolean {
    const driver = net === NONE ? NONE : this.netlist.driver(net);
    return driver !== NONE && this.netlist.isPort(driver) && this.timer.clocks.includes(net);
  }

  private partsOf(instance: InstanceId): Power["sums"] {
    const { netlist } = this;
    const parts = { internal: 0, switching: 0, leakage: 0, clockPins: 0 };
    if (instance < netlist.instanceCount && !netlist.removed[instance]) {
      const [cell, pins] = [this.cellOf(instance), netlist.pinsOf(instance)];
      const conditions = this.conditions(cell, pins);
      parts.internal = internalPower(cell, conditions);
      parts.leakage = leakagePower(cell, conditions);
      for (const { index, drives, capacitance } of cell.pins) {
        const density = conditions.densities[index];
        if (drives) parts.switching += switchingPower(conditions.loads[index], cell.voltage, density);
        if (!this.isClockPortNet(netlist.pinNet[pins[index]])) continue;
        const load = Math.max(capacitance[lane(LATE, RISE)], capacitance[lane(LATE, FALL)]);
        parts.clockPins += switchingPower(load, cell.voltage, density);
      }
    }
    return parts;
  }

  private evaluate(instance: InstanceId): void {
    const parts = this.partsOf(instance);
    for (const kind of ["internal", "switching", "leakage", "clockPins"] as const) {
      const column = (this.columns[kind] = grown(this.columns[kind], instance + 1));
      this.sums[kind] += parts[kind] - column[instance];
      column[instance] = parts[kind];
    }
  }
}
