/** A family of interchangeable library cells, as one gate with a continuous size and speed. */

import { cheapest, getOrCreate, range, sumOf } from "../../base/collections";
import type { Cell, CellPin } from "../../design/cell";
import type { Table } from "../../design/table";
import { swingsOf } from "../../pricing/cell-timing";
import { typicalLeakage } from "../options";
import type { Component, Terms } from "./problem";

/** Where a cell lies among its family. The weakest has size 1, and one of the highest threshold has speed 1. */
export interface Point {
  readonly size: number;
  readonly speed: number;
}

/** A table's value and slopes at one slew and load. */
export interface Tangent {
  readonly slew: number;
  readonly load: number;
  readonly value: number;
  readonly perSlew: number;
  readonly perLoad: number;
}

/** Cells are compared at this share of the range of their tables. */
const TYPICAL = 0.1;
/** Cells of one area are one layout at two thresholds if pins and resistance differ less than this, and the rest more. */
const TWIN_PINS = 0.15;
const TWIN_RESISTANCE = 2;
const TWIN_LEAKAGE = 2;
const TWIN_SPEED = 1.02;
const FIT_SWEEPS = 60;

export class FamilyFit {
  /** By the cell's place in `cells`. */
  readonly points: readonly Point[];
  /** The power of speed with which leakage grows. */
  readonly steepness: number;
  /** ĉ, by pin. */
  private readonly capacitances: readonly number[];
  private readonly knownUnloaded = new Map<number, readonly [number, number]>();

  constructor(readonly cells: readonly Cell[]) {
    const twins = cells.map((cell) => slowestTwin(cell, cells));
    const speeds = cells.map((cell, at) => speedOver(twins[at], cell));
    const resistances = twins.map(typicalResistance);
    const weakest = Math.max(...resistances);
    this.points = speeds.map((speed, at) => ({ speed, size: resistances[at] > 0 ? weakest / resistances[at] : 1 }));

    const lower = range(cells.length).filter((at) => speeds[at] > 1);
    const leakier = sumOf(lower, (at) => Math.log(typicalLeakage(cells[at]) / typicalLeakage(twins[at])));
    this.steepness = leakier / sumOf(lower, (at) => Math.log(speeds[at])) || 1;
    const line = [cells.map(() => 1), this.points.map(({ size }) => size)];
    const loadsOf = (pin: number): number[] => cells.map(({ pins }) => pinLoad(pins[pin]));
    this.capacitances = cells[0].pins.map(({ index }) => fitShares(line, loadsOf(index))[1]);
  }

  /** The gate's range and cost, fitted to what each cell costs. `fixed` is the part that no choice changes. */
  component(costs: ArrayLike<number>): Component & { fixed: number } {
    const { points, steepness } = this;
    const [sizes, speeds] = [points.map(({ size }) => size), points.map(({ speed }) => speed)];
    const leakiness = speeds.map((speed) => speed ** steepness);
    const columns = [sizes.map((size, at) => size * leakiness[at]), sizes, leakiness, sizes.map(() => 1)];
    const [leakage, cost, baseLeakage, fixed] = fitShares(columns, costs);
    const [smallest, largest] = [Math.min(...sizes), Math.max(...sizes)];
    return {
      smallest,
      largest,
      slowest: 1,
      fastest: Math.max(...speeds),
      cost,
      leakage,
      baseLeakage,
      steepness,
      fixed,
    };
  }

  /** The ĉ of a pin's ĉx + f. That sum is `present` for the cell `at`, and f is never negative. */
  capacitance(at: number, pin: number, present: number): number {
    return Math.min(this.capacitances[pin], present / this.points[at].size);
  }

  /** The response that touches a table of the cell `at` in one point, and scales from there to the other cells. */
  response(at: number, slot: number, kind: "delay" | "slew", tangent: Tangent): Required<Terms> {
    const { size, speed } = this.points[at];
    const [perSize, effort] = this.unloaded(slot, kind);
    const [perSlew, perLoad] = [Math.max(0, tangent.perSlew), Math.max(0, tangent.perLoad)];
    const scaled = perLoad * tangent.load + (perSize * size + effort / size) / speed;
    const intrinsic = Math.max(0, tangent.value - scaled);
    const fixed = tangent.value - scaled - intrinsic - perSlew * tangent.slew;
    return { fixed, perSlew, intrinsic: intrinsic * speed, perSize, effort, resistance: perLoad * size * speed };
  }

  /**
   * How a table without load goes with size. It rises in a cell of several stages, of which only the last grows, and
   * falls in one whose inner capacitance does not keep pace.
   */
  private unloaded(slot: number, kind: "delay" | "slew"): readonly [perSize: number, effort: number] {
    return getOrCreate(this.knownUnloaded, 2 * slot + Number(kind === "slew"), () => {
      const sizes = this.points.map(({ size }) => size);
      const values = this.cells.map((cell, at) => {
        const table = swingsOf(cell).find((swing) => swing.slot === slot)?.[kind];
        return table ? this.points[at].speed * table.lookup(typical(table.xs), 0) : 0;
      });
      const [, perSize, effort] = fitShares([sizes.map(() => 1), sizes, sizes.map((size) => 1 / size)], values);
      return [perSize, effort];
    });
  }
}

/** Not every library names its thresholds, so they are told from the cells' own figures. */
function slowestTwin(cell: Cell, family: readonly Cell[]): Cell {
  const inputs = ({ pins }: Cell): number => sumOf(pins, (pin) => (pin.drives ? 0 : pinLoad(pin)));
  const twins = family.filter(
    (other) =>
      other.area === cell.area &&
      Math.abs(inputs(other) - inputs(cell)) <= TWIN_PINS * inputs(cell) &&
      typicalLeakage(other) > 0 &&
      TWIN_LEAKAGE * typicalLeakage(other) <= typicalLeakage(cell) &&
      typicalResistance(other) < TWIN_RESISTANCE * typicalResistance(cell) &&
      speedOver(other, cell) >= TWIN_SPEED,
  );
  return cheapest(twins, typicalLeakage) ?? cell;
}

/** How many times faster `cell` is, at the same slew and load. */
function speedOver(reference: Cell, cell: Cell): number {
  const table = swingsOf(reference).at(0)?.delay;
  if (!table || cell === reference) return 1;
  const delayOf = (each: Cell): number =>
    sumOf(swingsOf(each), ({ delay }) => delay.lookup(typical(table.xs), typical(table.ys)));
  return delayOf(reference) / delayOf(cell);
}

function typicalResistance(cell: Cell): number {
  const slope = (table: Table): number => {
    const [slew, load] = [typical(table.xs), typical(table.ys) || 1];
    return (table.lookup(slew, 3 * load) - table.lookup(slew, load)) / (2 * load);
  };
  return sumOf(swingsOf(cell), ({ delay }) => slope(delay)) / swingsOf(cell).length;
}

function typical(axis: Float64Array): number {
  return TYPICAL * axis[axis.length - 1];
}

function pinLoad({ capacitance }: CellPin): number {
  return Math.max(...capacitance);
}

/** The non-negative amounts of some columns whose sum has the least squared relative error against `targets`. */
function fitShares(columns: readonly (readonly number[])[], targets: ArrayLike<number>): number[] {
  const dot = (a: ArrayLike<number>, b: ArrayLike<number>): number => {
    let sum = 0;
    for (let at = 0; at < targets.length; at++) if (targets[at] > 0) sum += (a[at] * b[at]) / targets[at] ** 2;
    return sum;
  };
  const products = columns.map((a) => columns.map((b) => dot(a, b)));
  const residuals = columns.map((column) => dot(column, targets));
  const amounts = columns.map(() => 0);
  for (let sweep = 0; sweep < FIT_SWEEPS; sweep++) {
    for (let at = 0; at < columns.length; at++) {
      const change = Math.max(residuals[at] / products[at][at] || 0, -amounts[at]);
      amounts[at] += change;
      for (let other = 0; other < columns.length; other++) residuals[other] -= change * products[at][other];
    }
  }
  return amounts;
}
