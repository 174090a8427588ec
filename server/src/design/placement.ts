/** Where things are, in database units. */

import { sumOf } from "../base/collections";
import { flags, grown, ints } from "../base/columns";
import { overlapArea, type Box, type Point } from "../base/geometry";
import type { Cell } from "./cell";
import type { InstanceId, PinId } from "./ids";
import type { Netlist } from "./netlist";
import type { Macro, Size, Technology } from "./technology";

/** DEF's names, ordered so that an index is a set of the three bits below. */
export const ORIENTATIONS = ["N", "FN", "FS", "S", "FW", "W", "E", "FE"] as const;
export const MIRRORED = 1;
export const UPSIDE_DOWN = 2;
/** The axes are swapped, before any mirroring. */
export const TURNED = 4;

export const UNPLACED = 0;
export const PLACED = 1;
export const FIXED = 2;

/** The lower left corner of a cell, and an index into ORIENTATIONS. */
export interface Spot extends Point {
  readonly orientation: number;
}

export interface Row extends Spot {
  readonly siteCount: number;
  readonly step: number;
  readonly height: number;
}

/** Its members must stay inside it. A fence also keeps all other cells out. */
export interface Region {
  readonly boxes: readonly Box[];
  readonly isFence: boolean;
}

export interface Floorplan {
  readonly unitsPerMicron: number;
  readonly die: Box;
  readonly rows: readonly Row[];
  /** Where no cell may be put: hard blockages and halos. */
  readonly keepOuts: readonly Box[];
  readonly fences: readonly Region[];
}

/** A macro in database units, with its pins in its Liberty cell's order. */
export interface Footprint extends Size {
  readonly macro: Macro;
  readonly pins: readonly Point[];
}

export class Placement {
  x = ints();
  y = ints();
  orientation = flags();
  status = flags();
  /** By port pin. */
  readonly portPoints: (Point | undefined)[] = [];
  readonly regions = new Map<InstanceId, Region>();
  /** Equal for instances of the same groups and region. The others have no entry. */
  readonly groups = new Map<InstanceId, string>();
  private readonly footprints: (Footprint | undefined)[] = [];

  constructor(
    private readonly netlist: Netlist,
    readonly floorplan: Floorplan,
    readonly technology: Technology,
  ) {
    this.reserve();
  }

  put(instance: InstanceId, spot: Spot, status = PLACED): void {
    this.reserve();
    this.x[instance] = spot.x;
    this.y[instance] = spot.y;
    this.orientation[instance] = spot.orientation;
    this.status[instance] = status;
  }

  /** Puts an instance in the groups and the region of another, and in no others. */
  bindLike(instance: InstanceId, model: InstanceId): void {
    for (const bindings of [this.regions, this.groups] as Map<InstanceId, unknown>[]) {
      if (bindings.has(model)) bindings.set(instance, bindings.get(model));
      else bindings.delete(instance);
    }
  }

  spot(instance: InstanceId): Spot {
    return { x: this.x[instance], y: this.y[instance], orientation: this.orientation[instance] };
  }

  /** Undefined for a cell that no LEF describes. */
  footprint(cell: Cell): Footprint | undefined {
    return (this.footprints[cell.id] ??= this.measure(cell));
  }

  /** Undefined for an instance without a position or a footprint. */
  box(instance: InstanceId): Box | undefined {
    const footprint = this.footprint(this.netlist.cell(instance));
    if (!footprint || this.status[instance] === UNPLACED) return undefined;
    return boxAt(footprint, this.spot(instance));
  }

  pinPoint(pin: PinId): Point | undefined {
    const { netlist } = this;
    if (netlist.isPort(pin)) return this.portPoints[pin];
    const instance = netlist.pinInstance[pin];
    if (this.status[instance] === UNPLACED) return undefined;
    const footprint = this.footprint(netlist.cell(instance));
    return footprint ? pinAt(footprint, netlist.pinIndex(pin), this.spot(instance)) : this.spot(instance);
  }

  /** Whether regions let an instance, or a cell that belongs to none, stand on a box. */
  admits(instance: InstanceId | undefined, box: Box): boolean {
    const own = instance === undefined ? undefined : this.regions.get(instance);
    const shared = ({ boxes }: Region): number => sumOf(boxes, (each) => overlapArea(each, box));
    if (own && shared(own) < overlapArea(box, box)) return false;
    return this.floorplan.fences.every((fence) => fence === own || shared(fence) === 0);
  }

  private reserve(): void {
    const count = this.netlist.instanceCount;
    this.x = grown(this.x, count);
    this.y = grown(this.y, count);
    this.orientation = grown(this.orientation, count);
    this.status = grown(this.status, count);
  }

  private measure(cell: Cell): Footprint | undefined {
    const macro = this.technology.macros.get(cell.name);
    if (!macro) return undefined;
    const units = (microns: number): number => Math.round(microns * this.floorplan.unitsPerMicron);
    const pins = cell.pins
      .map(({ name }) => macro.pins.get(name) ?? { x: macro.width / 2, y: macro.height / 2 })
      .map(({ x, y }) => ({ x: units(x), y: units(y) }));
    return { macro, width: units(macro.width), height: units(macro.height), pins };
  }
}

export function boxAt({ width, height }: Size, { x, y, orientation }: Spot): Box {
  const turned = orientation & TURNED;
  return { x0: x, y0: y, x1: x + (turned ? height : width), y1: y + (turned ? width : height) };
}

export function rowBox({ x, y, siteCount, step, height }: Row): Box {
  return { x0: x, y0: y, x1: x + siteCount * step, y1: y + height };
}

export function pinAt({ width, height, pins }: Footprint, index: number, spot: Spot): Point {
  const turned = spot.orientation & TURNED;
  const x = turned ? pins[index].y : pins[index].x;
  const y = turned ? pins[index].x : pins[index].y;
  return {
    x: spot.x + (spot.orientation & MIRRORED ? (turned ? height : width) - x : x),
    y: spot.y + (spot.orientation & UPSIDE_DOWN ? (turned ? width : height) - y : y),
  };
}

export function sameSpot(a: Spot, b: Spot): boolean {
  return a.x === b.x && a.y === b.y && a.orientation === b.orientation;
}
