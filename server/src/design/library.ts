import { getOrCreate, groupBy } from "../base/collections";
import { arcsKey, type Cell } from "./cell";
import type { WireLoads } from "./wire-load";

/** A cell that is read for timing alone has no power figures, which are most of its text. */
export type CellDetail = "whole" | "timing";

/** Reads one cell when it is needed: a design uses a small share of its libraries' bytes. */
export interface CellSource {
  read(id: number, detail?: CellDetail): Cell;
  /** Pins and functions alone, at a fraction of the cost. */
  outline(): Cell;
}

/** The size of a library's units, which SDC values follow. */
export interface Units {
  readonly timePs: number;
  readonly capacitanceFf: number;
  readonly resistanceKiloOhms: number;
}

export interface LibraryFile {
  readonly name: string;
  readonly units: Units;
  readonly wireLoads: WireLoads;
  readonly cells: ReadonlyMap<string, CellSource>;
}

/** The cells of one corner. Of several with one name, the first read wins. */
export class Library {
  readonly loaded: Cell[] = [];
  readonly units: Units;
  private readonly sources = new Map<string, CellSource>();
  private readonly byName = new Map<string, Cell>();
  private readonly physical = new Map<string, Cell>();
  private readonly alternatives = new Map<Cell, readonly Cell[]>();
  private outlines?: Cell[];
  private byFunction?: Map<string, Cell[]>;

  constructor(
    readonly files: readonly LibraryFile[],
    private readonly detail: CellDetail = "whole",
  ) {
    this.units = files.at(0)?.units ?? { timePs: 1000, capacitanceFf: 1000, resistanceKiloOhms: 1 };
    for (const file of files) {
      for (const [name, source] of file.cells) if (!this.sources.has(name)) this.sources.set(name, source);
    }
  }

  get cellNames(): string[] {
    return [...this.sources.keys()];
  }

  cell(name: string): Cell | undefined {
    const source = this.sources.get(name);
    return source && getOrCreate(this.byName, name, () => this.add(source.read(this.loaded.length, this.detail)));
  }

  /** A stand-in without pins for a tap, filler or black box that no Liberty file describes. */
  physicalCell(name: string): Cell {
    return getOrCreate(this.physical, name, () => this.add(pinlessCell(this.loaded.length, name)));
  }

  /** The cells whose outline passes a test, read in full. */
  cellsWhere(test: (outline: Cell) => boolean): Cell[] {
    return this.allOutlines()
      .filter(test)
      .flatMap(({ name }) => this.cell(name) ?? []);
  }

  /** The cells that can replace this one pin for pin, itself included. Cell names play no part. */
  equivalents(cell: Cell): readonly Cell[] {
    return getOrCreate(this.alternatives, cell, () => {
      if (cell.opaque || !cell.pins.some((pin) => pin.drives)) return [cell];
      this.byFunction ??= groupBy(this.allOutlines(), functionKey);
      const sameFunction = this.byFunction.get(functionKey(cell)) ?? [];
      return sameFunction.flatMap(({ name }) => this.cell(name) ?? []).filter((other) => interchangeable(cell, other));
    });
  }

  private allOutlines(): Cell[] {
    return (this.outlines ??= Array.from(this.sources, ([name, source]) => this.byName.get(name) ?? source.outline()));
  }

  private add(cell: Cell): Cell {
    this.loaded.push(cell);
    return cell;
  }
}

/** Whether two cells have the same pins and function, and are timed between the same pins. */
export function interchangeable(a: Cell, b: Cell): boolean {
  return a === b || (!a.opaque && functionKey(a) === functionKey(b) && timingKey(a) === timingKey(b));
}

function functionKey({ opaque, purpose, pins, supplyPins, storage }: Cell): string {
  return [
    opaque,
    purpose,
    supplyPins.toSorted(),
    pins.map((pin) => [pin.name, pin.drives, pin.logic, pin.floatsWhen].join(" ")),
    storage.map((bit) => [bit.kind, bit.clock, bit.next, bit.clear, bit.preset, bit.conflict].join(" ")),
  ].join("|");
}

function timingKey(cell: Cell): string {
  const checked = cell.pins.map(({ checks }) => [...new Set(checks.map(({ mode }) => mode))].sort().join(""));
  return [arcsKey(cell), checked].join("|");
}

function pinlessCell(id: number, name: string): Cell {
  return {
    id,
    name,
    place: undefined,
    area: 0,
    pins: [],
    ports: new Map(),
    supplyPins: [],
    storage: [],
    arcSets: [],
    leakageStates: [],
    leakage: 0,
    voltage: 0,
    thresholdGroup: "",
    thresholds: [],
    opaque: true,
    purpose: "physical",
    dontUse: true,
    dontTouch: true,
  };
}

export function isPhysical(cell: Cell): boolean {
  return cell.purpose === "physical";
}
