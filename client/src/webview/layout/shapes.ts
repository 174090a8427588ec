import type { Box, Point } from "../../../../server/src/lsp/protocol";
import { centreOf, contains } from "../boxes";

export type ShapeKind = "boxes" | "lines";

/** The first of some shapes, and one past the last. */
export type Stretch = [start: number, end: number];

const RUN_LENGTH = 256;
const GRID_BITS = 7;

/**
 * Boxes or lines, in Z order, with the bounds of each run of them. So what lies in view is a few stretches of one
 * buffer, and a point is found by looking at a few runs.
 */
export class Shapes {
  readonly count: number;
  /** Four a shape: two corners of a box, or the ends of a line. */
  readonly corners: Float32Array;
  /** The index that each shape had in the columns. */
  readonly sources: Int32Array;
  readonly bounds: Box;
  private readonly runs: Float32Array;

  /** From four columns: x, y, width and height. A shape with neither width nor height is left out. */
  constructor(
    readonly kind: ShapeKind,
    columns: Int32Array,
  ) {
    const total = columns.length / 4;
    const [xs, ys, widths, heights] = [0, 1, 2, 3].map((at) => columns.subarray(at * total, (at + 1) * total));
    const sources = (this.sources = inZOrder(xs, ys, (index) => widths[index] !== 0 || heights[index] !== 0));
    const count = (this.count = sources.length);
    const corners = (this.corners = new Float32Array(4 * count));
    for (let at = 0; at < count; at++) {
      const source = sources[at];
      corners[4 * at + 2] = (corners[4 * at] = xs[source]) + widths[source];
      corners[4 * at + 3] = (corners[4 * at + 1] = ys[source]) + heights[source];
    }
    this.runs = new Float32Array(4 * Math.ceil(count / RUN_LENGTH));
    for (let run = 0; run < this.runs.length; run += 4)
      this.runs.set(Object.values(boundsOf(corners.subarray(run * RUN_LENGTH, (run + 4) * RUN_LENGTH))), run);
    this.bounds = boundsOf(this.runs);
  }

  static ofBoxes(boxes: readonly Box[], kind: ShapeKind = "boxes"): Shapes {
    const { length } = boxes;
    const columns = new Int32Array(4 * length);
    for (const [at, { x0, y0, x1, y1 }] of boxes.entries())
      for (const [column, value] of [x0, y0, x1 - x0, y1 - y0].entries()) columns[column * length + at] = value;
    return new Shapes(kind, columns);
  }

  static ofLines(lines: readonly (readonly [Point, Point])[]): Shapes {
    return Shapes.ofBoxes(
      lines.map(([from, to]) => ({ x0: from.x, y0: from.y, x1: to.x, y1: to.y })),
      "lines",
    );
  }

  box(at: number): Box {
    const { corners } = this;
    return { x0: corners[4 * at], y0: corners[4 * at + 1], x1: corners[4 * at + 2], y1: corners[4 * at + 3] };
  }

  /** They hold every shape that meets a box, and some near it. */
  stretchesIn(box: Box): Stretch[] {
    const stretches: Stretch[] = [];
    for (let start = 0; start < this.count; start += RUN_LENGTH) {
      if (!meets(this.runs, start / RUN_LENGTH, box)) continue;
      const [last, end] = [stretches.at(-1), Math.min(this.count, start + RUN_LENGTH)];
      if (last?.[1] === start) last[1] = end;
      else stretches.push([start, end]);
    }
    return stretches;
  }

  /** The places of the boxes that meet a box. */
  within(box: Box): number[] {
    const found: number[] = [];
    for (const [start, end] of this.stretchesIn(box))
      for (let at = start; at < end; at++) if (meets(this.corners, at, box)) found.push(at);
    return found;
  }

  /** The place of the smallest box on a point, or else of the nearest within reach. */
  pick(point: Point, reach = 0): number | undefined {
    const { x, y } = point;
    const distance = (at: number): number => {
      const box = this.box(at);
      const centre = centreOf(box);
      return contains(box, point)
        ? -1 / ((box.x1 - box.x0) * (box.y1 - box.y0))
        : Math.hypot(centre.x - x, centre.y - y);
    };
    const near = this.within({ x0: x - reach, y0: y - reach, x1: x + reach, y1: y + reach });
    return near.length > 0 ? near.reduce((best, at) => (distance(at) < distance(best) ? at : best)) : undefined;
  }
}

function meets(corners: Float32Array, at: number, { x0, y0, x1, y1 }: Box): boolean {
  return corners[4 * at] <= x1 && corners[4 * at + 1] <= y1 && corners[4 * at + 2] >= x0 && corners[4 * at + 3] >= y0;
}

function boundsOf(points: Float32Array): Box {
  let [x0, y0, x1, y1] = [Infinity, Infinity, -Infinity, -Infinity];
  for (let at = 0; at < points.length; at += 2) {
    x0 = Math.min(x0, points[at]);
    x1 = Math.max(x1, points[at]);
    y0 = Math.min(y0, points[at + 1]);
    y1 = Math.max(y1, points[at + 1]);
  }
  return { x0, y0, x1, y1 };
}

/** The indices that pass a test, by a counting sort on the squares of a grid. */
function inZOrder(xs: Int32Array, ys: Int32Array, isWanted: (index: number) => boolean): Int32Array {
  const [column, level] = [xs, ys].map(squaresAlong);
  const keys = new Int32Array(xs.length);
  const starts = new Int32Array((1 << (2 * GRID_BITS)) + 1);
  for (let index = 0; index < xs.length; index++) {
    keys[index] = isWanted(index) ? column(index) | (level(index) << 1) : -1;
    if (keys[index] >= 0) starts[keys[index] + 1]++;
  }
  for (let key = 1; key < starts.length; key++) starts[key] += starts[key - 1];
  const sorted = new Int32Array(starts[starts.length - 1]);
  for (let index = 0; index < xs.length; index++) if (keys[index] >= 0) sorted[starts[keys[index]]++] = index;
  return sorted;
}

/** Each value's square along one axis, with its bits spread out to leave room for those of the other. */
function squaresAlong(values: Int32Array): (index: number) => number {
  let [least, most] = [Infinity, -Infinity];
  for (const value of values) {
    if (value < least) least = value;
    if (value > most) most = value;
  }
  const spread = Int32Array.from({ length: 1 << GRID_BITS }, (_, square) => parseInt(square.toString(2), 4));
  const scale = spread.length / (most - least + 1);
  return (index) => spread[Math.floor((values[index] - least) * scale)];
}
