import { getOrCreate } from "../../base/collections";
import { doubles, ints, shared } from "../../base/columns";
import { Table, commonAxis } from "../../design/table";

/**
 * Pairs of a delay and a slew table, cut into their bilinear patches. A patch has the coefficients of 1, x, y and xy for
 * the delay and then for the slew, which fill one cache line, need no division, and give the slopes for nothing.
 */
export interface Tables {
  /** By table: where its two axes and its patches start, and the length of a row of patches. */
  readonly heads: Int32Array;
  /** The points where one patch gives way to the next. Each axis ends in Infinity. */
  readonly axes: Float64Array;
  readonly patches: Float64Array;
}

export interface TablePair {
  readonly delay: Table;
  readonly slew: Table;
}

/** Where a patch's coefficients of the slew start. */
export const OF_SLEW = 4;
const PATCH = 8;
const ZERO = Table.constant(0);
export const NO_DELAY: TablePair = { delay: ZERO, slew: ZERO };

export function patchAt({ heads, axes }: Tables, table: number, x: number, y: number): number {
  let patch = heads[4 * table + 2];
  for (let at = heads[4 * table]; x >= axes[at]; at++) patch += heads[4 * table + 3];
  for (let at = heads[4 * table + 1]; y >= axes[at]; at++) patch += PATCH;
  return patch;
}

export function valueOf(patches: Float64Array, patch: number, x: number, y: number): number {
  return patches[patch] + patches[patch + 1] * x + (patches[patch + 2] + patches[patch + 3] * x) * y;
}

export function slopeInX(patches: Float64Array, patch: number, y: number): number {
  return patches[patch + 1] + patches[patch + 3] * y;
}

export function slopeInY(patches: Float64Array, patch: number, x: number): number {
  return patches[patch + 2] + patches[patch + 3] * x;
}

export function tablesOf(pairs: readonly TablePair[]): Tables {
  const [axes, patches]: number[][] = [[], []];
  const knownAxes = new Map<string, number>();
  const knownHeads = new Map<TablePair, number[]>();
  const axisAt = (points: Float64Array): number =>
    getOrCreate(knownAxes, points.join(), () => axes.push(...points.slice(1, -1), Infinity) - (points.length - 1));
  const heads = pairs.flatMap((pair) =>
    getOrCreate(knownHeads, pair, () => {
      const [xs, ys] = [commonAxis([pair.delay.xs, pair.slew.xs]), commonAxis([pair.delay.ys, pair.slew.ys])];
      const head = [axisAt(xs), axisAt(ys), patches.length, PATCH * (ys.length - 1)];
      const grids = [pair.delay.sampledAt(xs, ys), pair.slew.sampledAt(xs, ys)];
      for (let row = 0; row < xs.length - 1; row++)
        for (let column = 0; column < ys.length - 1; column++)
          for (const grid of grids) addPatch(patches, grid, xs, ys, row, column);
      return head;
    }),
  );
  return { heads: shared(ints, heads), axes: shared(doubles, axes), patches: shared(doubles, patches) };
}

function addPatch(
  into: number[],
  grid: Float64Array,
  xs: Float64Array,
  ys: Float64Array,
  row: number,
  column: number,
): void {
  const [near, far] = [row * ys.length + column, (row + 1) * ys.length + column];
  const [width, height] = [xs[row + 1] - xs[row], ys[column + 1] - ys[column]];
  const twist = (grid[far + 1] - grid[far] - grid[near + 1] + grid[near]) / (width * height);
  const alongX = (grid[far] - grid[near]) / width - twist * ys[column];
  const alongY = (grid[near + 1] - grid[near]) / height - twist * xs[row];
  into.push(grid[near] - alongX * xs[row] - (alongY + twist * xs[row]) * ys[column], alongX, alongY, twist);
}
