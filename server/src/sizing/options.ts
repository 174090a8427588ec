import { getOrCreate, sortedBy, sumOf } from "../base/collections";
import { manhattan } from "../base/geometry";
import type { Cell } from "../design/cell";
import type { InstanceId } from "../design/ids";
import type { Workbench } from "../pricing/workbench";

export interface Option {
  readonly cell: Cell;
  /** To the objective, in this instance's place. */
  readonly cost: number;
}

/** The cells that each instance may have. */
export class Options {
  private readonly priced = new Map<InstanceId, readonly Option[]>();
  private readonly allowed = new Map<Cell, readonly Cell[]>();

  constructor(private readonly bench: Workbench) {}

  /** Cheapest first, with the present cell among them. */
  of(instance: InstanceId): readonly Option[] {
    return getOrCreate(this.priced, instance, () => {
      const { design, power, objective } = this.bench;
      const conditions = power.conditions(design.netlist.cell(instance), design.netlist.pinsOf(instance));
      const options = this.cellsFor(instance).map((cell) => ({ cell, cost: objective.ofCell(cell, conditions) }));
      return sortedBy(options, ({ cost }) => cost);
    });
  }

  present(instance: InstanceId): Option {
    const cell = this.bench.design.netlist.cell(instance);
    const options = this.of(instance);
    return options.find((option) => option.cell === cell) ?? options[0];
  }

  /** Whether there is a choice. The clock network is left alone, as resizing it would shift arrivals. */
  isSizable(instance: InstanceId): boolean {
    const { design, analysis, aims } = this.bench;
    if (aims.sizable && !aims.sizable.has(instance)) return false;
    if (design.protections.frozen.has(instance) || this.cellsFor(instance).length < 2) return false;
    return !analysis.isClockCell(instance);
  }

  /** Costs depend on slews and loads, and are worked out anew when next needed. */
  forgetCosts(): void {
    this.priced.clear();
  }

  cellsFor(instance: InstanceId): readonly Cell[] {
    const { netlist, protections } = this.bench.design;
    // A `dontUse` cell may stay where it is, and so may come back there.
    const original = this.bench.inputCell(instance) ?? netlist.cell(instance);
    const cells = getOrCreate(this.allowed, original, () =>
      netlist.library.equivalents(original).filter((cell) => cell === original || protections.mayUse(cell)),
    );
    const isConfined = this.bench.aims.footprint || this.bench.anchored.has(instance);
    return isConfined ? cells.filter((cell) => this.sameFootprint(original, cell)) : cells;
  }

  private sameFootprint(a: Cell, b: Cell): boolean {
    const [before, after] = [a, b].map((cell) => this.bench.design.placement?.footprint(cell));
    if (!before || !after) return a.area === b.area;
    const samePins = before.pins.every((pin, index) => manhattan(pin, after.pins[index]) === 0);
    return samePins && before.width === after.width && before.height === after.height;
  }
}

export function typicalLeakage({ leakage, leakageStates }: Cell): number {
  return leakageStates.length > 0 ? sumOf(leakageStates, ({ power }) => power) / leakageStates.length : leakage;
}

/** How far two figures differ in ratio; not at all if either is missing. */
export function apart(a: number, b: number): number {
  return a > 0 && b > 0 ? Math.abs(Math.log(a / b)) : 0;
}
