import { NONE } from "../base/columns";
import { arcsKey, type Cell } from "./cell";
import type { Constraints } from "./constraints";
import type { InstanceId, PinId } from "./ids";
import type { Library } from "./library";
import type { Netlist } from "./netlist";
import type { RcTrees } from "./parasitics";
import type { Placement } from "./placement";
import type { RecordedActivity } from "./recorded-activity";
import type { WireRate } from "./technology";

/** One set of conditions under which the netlist is timed. */
export class Corner {
  private readonly views: (Cell | undefined)[] = [];

  constructor(
    readonly name: string,
    readonly library: Library,
    readonly constraints: Constraints,
    /** What SPEF gave, with pins as they were read. */
    readonly extracted: RcTrees,
  ) {}

  /** This corner's figures for a cell of the netlist. A cell that is in no library has only its own. */
  view(cell: Cell): Cell {
    if (cell.id === NONE) return cell;
    return (this.views[cell.id] ??= this.library.cell(cell.name) ?? cell);
  }

  /** Whether this corner's library has the cell, with the same pins and arcs: timers index both by position. */
  describes(cell: Cell): boolean {
    const own = this.library.cell(cell.name);
    return own !== undefined && (own === cell || outline(own) === outline(cell));
  }
}

function outline(cell: Cell): string {
  return [cell.pins.map(({ name }) => name), arcsKey(cell)].join("|");
}

/** Where the DEF's scan chains list a flop. A chain inside a bank may join only neighbours in one list. */
export interface ScanPlace {
  readonly list: number;
  /** Undefined in a list whose order is free. */
  readonly position: number | undefined;
  /** The pin by which the chain goes on. A bank must have one in its place, unless the chain goes on inside it. */
  readonly output: PinId;
}

/** What optimisers may not do. */
export interface Protections {
  /** Instances that neither change nor move. */
  readonly frozen: ReadonlySet<InstanceId>;
  /** Instances that must keep their identity, each with the reason. They may be resized. */
  readonly keptSingle: ReadonlyMap<InstanceId, string>;
  /** Those that give way to a change. No journal holds that: write-back takes them out, and fills the gaps again. */
  readonly fillers: ReadonlySet<InstanceId>;
  /** One filler of each kind that gaps may be filled with. */
  readonly fillerModels: readonly InstanceId[];
  /** By the scan input, as it was read. */
  readonly scanPlaces: ReadonlyMap<PinId, ScanPlace>;
  mayUse(cell: Cell): boolean;
  /** Whether its module, and each one around that, can take new ports. */
  mayCrossModules(instance: InstanceId): boolean;
}

export interface Design {
  readonly netlist: Netlist;
  readonly placement: Placement | undefined;
  /** The first corner's library is the netlist's, and power is reported there. */
  readonly corners: readonly Corner[];
  readonly wireRate: WireRate | undefined;
  readonly protections: Protections;
  readonly activity: RecordedActivity | undefined;
}
