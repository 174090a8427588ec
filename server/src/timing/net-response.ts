import { pinNamed, type Arc, type CellPin, type Thresholds } from "../design/cell";
import type { DrivingCell } from "../design/constraints";
import type { Corner } from "../design/design";
import type { NetId, PinId } from "../design/ids";
import { RISE, lane, never, worse, type Edge, type Mode } from "../design/lanes";
import type { Netlist } from "../design/netlist";
import type { DriverModel } from "./effective-capacitance";
import type { Loads } from "./loads";
import type { TimedPins } from "./timed-pins";

const DEFAULT_THRESHOLDS: Thresholds = { delay: 0.5, input: 0.5, lower: 0.2, upper: 0.8, slewDerate: 1 };

/** What one lane of one net does at each of its pins, worst over its drivers. Pins go by their position on the net. */
export class NetResponse {
  /** Both are infinite where nothing drives. */
  slews = new Float64Array(0);
  wireDelays = new Float64Array(0);

  constructor(
    private readonly netlist: Netlist,
    private readonly corner: Corner,
    private readonly pins: TimedPins,
    private readonly loads: Loads,
    private readonly model: DriverModel,
  ) {}

  reset(pinCount: number, mode: Mode): void {
    if (pinCount > this.slews.length) [this.slews, this.wireDelays] = [0, 1].map(() => new Float64Array(2 * pinCount));
    for (let at = 0; at < pinCount; at++) this.slews[at] = this.wireDelays[at] = never(mode);
  }

  drivePort(net: NetId, position: number, mode: Mode, edge: Edge): void {
    const { netlist, model } = this;
    const { drivingCells, driveResistances, inputSlews } = this.corner.constraints;
    const port = netlist.netPins[netlist.netRows.start[net] + position];
    const driving = drivingCells.get(port)?.[lane(mode, edge)];
    if (driving && this.driveFromOutside(net, position, mode, edge, driving)) return;
    const thresholds = this.thresholdsOn(net, edge);
    // A driving resistance makes both the delay and the slew its product with the load.
    const charging = (driveResistances.get(port)?.[lane(mode, edge)] ?? NaN) * this.loads.pi.total;
    model.driveIdeally(charging || inputSlews.get(port)?.[lane(mode, edge)] || 0, thresholds);
    this.reachSinks(net, position, mode, edge, thresholds, charging || 0);
  }

  /** A driving cell adds only the delay that its load causes. Returns whether it has an arc for the edge. */
  private driveFromOutside(net: NetId, position: number, mode: Mode, edge: Edge, driving: DrivingCell): boolean {
    const cell = this.corner.library.cell(driving.cell);
    if (!cell) return false;
    const causes = drivingArcs(this.corner, driving, edge);
    for (const arc of causes) {
      const inputSlew = driving.inputSlew[arc.fromEdge];
      this.model.drive(arc, inputSlew, this.loads.pi, cell.thresholds[edge]);
      this.model.shape();
      const added = this.model.delay - arc.delay.lookup(inputSlew, 0);
      this.reachSinks(net, position, mode, edge, cell.thresholds[edge], added);
    }
    return causes.length > 0;
  }

  /** Carries the waveform that the model holds from a driver to the sinks. */
  reachSinks(net: NetId, driver: number, mode: Mode, edge: Edge, own: Thresholds, addedDelay: number): void {
    const { netlist, model, slews, wireDelays } = this;
    const start = netlist.netRows.start[net];
    slews[driver] = worse(mode, slews[driver], model.slew);
    for (let at = netlist.driverCount[net]; at < netlist.netRows.length[net]; at++) {
      if (at === driver) continue;
      const sink = netlist.netPins[start + at];
      model.reach(this.loads.elmore(at));
      let { wireDelay, sinkSlew } = model;
      const theirs = this.thresholdsAt(sink, edge) ?? own;
      if (theirs !== own) {
        const shift = (sinkSlew * (theirs.input - own.delay)) / (own.upper - own.lower);
        wireDelay += edge === RISE ? shift : -shift;
        sinkSlew *= slewScale(theirs) / slewScale(own);
      }
      slews[at] = worse(mode, slews[at], sinkSlew);
      wireDelays[at] = worse(mode, wireDelays[at], wireDelay + addedDelay);
    }
  }

  private thresholdsAt(pin: PinId, edge: Edge): Thresholds | undefined {
    return this.pins.all[pin].thresholds?.[edge];
  }

  /** A port has no library, and borrows the thresholds of a cell that it drives. */
  private thresholdsOn(net: NetId, edge: Edge): Thresholds {
    const { netPins, netRows } = this.netlist;
    return this.thresholdsAt(netPins[netRows.end(net) - 1], edge) ?? DEFAULT_THRESHOLDS;
  }
}

/** The arcs by which a driving cell causes an edge. */
export function drivingArcs({ library }: Corner, driving: DrivingCell, edge: Edge): Arc[] {
  const cell = library.cell(driving.cell);
  if (!cell) return [];
  const named = (name: string | undefined): CellPin | undefined => (name ? pinNamed(cell, name) : undefined);
  const output = named(driving.pin) ?? cell.pins.find(({ drives }) => drives);
  const from = named(driving.fromPin)?.index ?? output?.arcsIn.at(0)?.from;
  const arcs = output?.arcsIn.flatMap((set) => (set.from === from ? set.arcs : [])) ?? [];
  return arcs.filter(({ toEdge }) => toEdge === edge);
}

function slewScale({ lower, upper, slewDerate }: Thresholds): number {
  return (upper - lower) / slewDerate;
}
