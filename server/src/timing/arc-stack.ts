import type { Arc, ArcSet } from "../design/cell";
import type { Edge } from "../design/lanes";
import { Table, commonAxis } from "../design/table";

const NO_SLEW = Table.constant(0);

/**
 * The conditional arcs by which one input edge causes one output edge, with all their tables on one grid, so that a
 * single search of the axes serves them all. A finer grid changes no value of a bilinear table.
 */
export class ArcStack {
  readonly fromEdge: Edge;
  readonly toEdge: Edge;
  /** Those that a signal can take come first. The others are blocked by constants, and give only their slews. */
  readonly arcs: readonly Arc[];
  readonly openCount: number;

  private readonly found: Float64Array;
  private readonly xs: Float64Array;
  private readonly ys: Float64Array;
  /** For each point of the grid, a run of values in the order of `found`. */
  private readonly values: Float64Array;

  constructor(
    readonly set: ArcSet,
    open: readonly Arc[],
    blocked: readonly Arc[],
  ) {
    this.arcs = [...open, ...blocked];
    this.openCount = open.length;
    this.fromEdge = this.arcs[0].fromEdge;
    this.toEdge = this.arcs[0].toEdge;
    const tables = [...this.arcs.map(({ delay }) => delay), ...this.arcs.map(({ slew }) => slew ?? NO_SLEW)];
    const xs = (this.xs = commonAxis(tables.map(({ xs }) => xs)));
    const ys = (this.ys = commonAxis(tables.map(({ ys }) => ys)));
    this.found = new Float64Array(tables.length);
    const values = (this.values = new Float64Array(xs.length * ys.length * tables.length));
    for (const [layer, table] of tables.entries()) {
      const own = table.sampledAt(xs, ys);
      for (let point = 0; point < own.length; point++) values[point * tables.length + layer] = own[point];
    }
  }

  /** The delay of each arc, and then the slew of each. The next call overwrites them. */
  lookUp(inputSlew: number, load: number): Float64Array {
    const { xs, ys, values, found } = this;
    let row = 0;
    let column = 0;
    while (row < xs.length - 2 && inputSlew >= xs[row + 1]) row++;
    while (column < ys.length - 2 && load >= ys[column + 1]) column++;
    const down = (inputSlew - xs[row]) / (xs[row + 1] - xs[row]);
    const across = (load - ys[column]) / (ys[column + 1] - ys[column]);

    const depth = found.length;
    const near = (row * ys.length + column) * depth;
    const far = near + ys.length * depth;
    for (let layer = 0; layer < depth; layer++) {
      const top = values[near + layer] + across * (values[near + depth + layer] - values[near + layer]);
      const bottom = values[far + layer] + across * (values[far + depth + layer] - values[far + layer]);
      found[layer] = top + down * (bottom - top);
    }
    return found;
  }
}
