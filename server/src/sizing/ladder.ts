/** Where each cell stands among those that can replace it: its size, and its threshold voltage. */

import { getOrCreate, groupBy, sortedBy } from "../base/collections";
import { NONE } from "../base/columns";
import type { Cell } from "../design/cell";
import { inputLoad, resistance } from "../pricing/cell-timing";
import type { Catalogue } from "./model/catalogue";
import { apart, typicalLeakage } from "./options";

export interface Rung {
  /** From 0 for the weakest of its threshold. */
  readonly size: number;
  /** From 0 for the highest threshold, which leaks least. */
  readonly speed: number;
}

/** Cells of one area differ only in threshold if their inputs are this close in ratio, and their leakages this far apart. */
const [SAME_INPUTS, OTHER_THRESHOLD] = [Math.log(1.2), Math.log(1.8)];

export class Ladder {
  private readonly rungs = new Map<Cell, Rung>();

  constructor(private readonly catalogue: Catalogue) {}

  rungOf(gate: number, option: number): Rung {
    const cell = this.catalogue.cellOf(option);
    return getOrCreate(this.rungs, cell, () => {
      const family = this.catalogue.optionsOf(gate).map((each) => this.catalogue.cellOf(each));
      const kin = byThreshold([...new Set([cell, ...family])]);
      const speed = kin.findIndex((cells) => cells.includes(cell));
      return { speed, size: sortedBy(kin[speed], (each) => -resistance(each)).indexOf(cell) };
    });
  }

  /** The option so many sizes and thresholds up from a gate's present one; NONE if there is none. */
  step(gate: number, { size = 0, speed = 0 }: Partial<Rung>): number {
    const from = this.rungOf(gate, this.catalogue.choices.choice[gate]);
    const isThere = (rung: Rung): boolean => rung.size === from.size + size && rung.speed === from.speed + speed;
    return this.catalogue.optionsOf(gate).find((option) => isThere(this.rungOf(gate, option))) ?? NONE;
  }

  /** The options within so many sizes of the present one, at any threshold. */
  within(gate: number, sizes: number): number[] {
    const { size } = this.rungOf(gate, this.catalogue.choices.choice[gate]);
    return this.catalogue.optionsOf(gate).filter((option) => Math.abs(this.rungOf(gate, option).size - size) <= sizes);
  }
}

/** The least leaky first. Not every library says which cells share a threshold. */
function byThreshold(family: readonly Cell[]): Cell[][] {
  const isSlowerTwin = (other: Cell, cell: Cell): boolean =>
    other.area === cell.area &&
    apart(inputLoad(other), inputLoad(cell)) < SAME_INPUTS &&
    typicalLeakage(other) * Math.exp(OTHER_THRESHOLD) < typicalLeakage(cell);
  const isStated = family.every(({ thresholdGroup }) => thresholdGroup !== "");
  const groups = groupBy(family, (cell) =>
    isStated ? cell.thresholdGroup : family.filter((other) => isSlowerTwin(other, cell)).length,
  );
  return sortedBy(groups.values(), (cells) => Math.min(...cells.map(typicalLeakage)));
}
