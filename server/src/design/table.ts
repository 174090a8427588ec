/** A Liberty lookup table: bilinear inside its axes, and extended along the outermost segment beyond them. */
export class Table {
  /** `values` holds one row per point of `xs`. */
  constructor(
    readonly xs: Float64Array,
    readonly ys: Float64Array,
    readonly values: Float64Array,
  ) {}

  static constant(value: number): Table {
    return new Table(Float64Array.of(0), Float64Array.of(0), Float64Array.of(value));
  }

  /** The largest of several tables, sampled on the axes of the one with most points. */
  static envelope(tables: readonly Table[]): Table {
    if (tables.length === 1) return tables[0];
    const { xs, ys } = tables.reduce((a, b) => (b.values.length > a.values.length ? b : a));
    const samples = tables.map((table) => table.sampledAt(xs, ys));
    return new Table(
      xs,
      ys,
      samples[0].map((_, at) => Math.max(...samples.map((values) => values[at]))),
    );
  }

  static isSameAxis(a: Float64Array, b: Float64Array): boolean {
    if (a === b || a.length !== b.length) return a === b;
    for (let at = 0; at < a.length; at++) if (a[at] !== b[at]) return false;
    return true;
  }

  /** The `values` of the same function on other axes. */
  sampledAt(xs: Float64Array, ys: Float64Array): Float64Array {
    if (Table.isSameAxis(xs, this.xs) && Table.isSameAxis(ys, this.ys)) return this.values;
    return new Float64Array(xs.length * ys.length).map((_, at) =>
      this.lookup(xs[Math.floor(at / ys.length)], ys[at % ys.length]),
    );
  }

  lookup(x: number, y: number): number {
    const { xs, ys, values } = this;
    const width = ys.length;
    let row = 0;
    let column = 0;
    while (row < xs.length - 2 && x >= xs[row + 1]) row++;
    while (column < width - 2 && y >= ys[column + 1]) column++;

    const at = row * width + column;
    const across = width > 1 ? (y - ys[column]) / (ys[column + 1] - ys[column]) : 0;
    const right = width > 1 ? 1 : 0;
    const near = values[at] + across * (values[at + right] - values[at]);
    if (xs.length === 1) return near;
    const far = values[at + width] + across * (values[at + width + right] - values[at + width]);
    return near + ((x - xs[row]) / (xs[row + 1] - xs[row])) * (far - near);
  }
}

/** Every point of some axes, and at least two. */
export function commonAxis(axes: readonly Float64Array[]): Float64Array {
  const varying = axes.filter(({ length }) => length > 1);
  if (varying.length === 0) return Float64Array.of(0, 1);
  if (varying.every((axis) => Table.isSameAxis(axis, varying[0]))) return varying[0];
  return Float64Array.from(new Set(varying.flatMap((axis) => [...axis]))).sort();
}
