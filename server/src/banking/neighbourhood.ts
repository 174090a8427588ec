/** Finds the flops near a flop, however unevenly they are spread: a k-d tree in columns. */

import { intersection, type Box } from "../base/geometry";
import { bestPoint } from "./groups";
import { diamond, type Flop } from "./problem";

const [MOST_IN_LEAF, MOST_IN_RUN] = [16, 64];
/** A node has the box around its points, and then the one around its regions. */
const BOUNDS = 8;
/** A flop is crowded if its region meets this many banks' worth of others. It then keeps to the nearest few. */
const [CROWD, KEPT] = [16, 1.5];

/** Each flop stands where its own wires are shortest. */
export class Neighbourhood {
  readonly xs: Float64Array;
  readonly ys: Float64Array;
  /** Four for each flop. */
  readonly regions: Float64Array;
  /** The flops, leaf by leaf. The root is node 1, and the children of a node are at twice its number. */
  private readonly order: Int32Array;
  private readonly leafCount: number;
  private readonly leafStarts: Int32Array;
  private readonly leafOf: Int32Array;
  private readonly bounds: Float64Array;
  /** What the last search found, nearest first. */
  readonly found: Int32Array;
  readonly gaps: Float64Array;
  private count = 0;

  /** A search finds up to `most`. */
  constructor(flops: readonly Flop[], most: number) {
    const { length } = flops;
    [this.xs, this.ys] = [new Float64Array(length), new Float64Array(length)];
    [this.order, this.leafOf] = [new Int32Array(length), new Int32Array(length)];
    [this.found, this.gaps] = [new Int32Array(most), new Float64Array(most)];
    this.regions = new Float64Array(4 * length);
    for (let flop = 0; flop < length; flop++) {
      const { region } = flops[flop];
      ({ x: this.xs[flop], y: this.ys[flop] } = bestPoint([flops[flop]]));
      this.regions[4 * flop] = region.x0;
      this.regions[4 * flop + 1] = region.y0;
      this.regions[4 * flop + 2] = region.x1;
      this.regions[4 * flop + 3] = region.y1;
      this.order[flop] = flop;
    }
    this.leafCount = 2 ** Math.ceil(Math.log2(Math.max(1, length / MOST_IN_LEAF)));
    this.leafStarts = new Int32Array(this.leafCount + 1).fill(length);
    this.bounds = new Float64Array(2 * this.leafCount * BOUNDS).map((_, at) => (at & 2 ? -Infinity : Infinity));
    this.build(1, 0, length);
  }

  /** Looks for the nearest flops whose regions meet this one's. Returns how many there are in `found`. */
  search(flop: number): number {
    this.count = 0;
    this.visit(this.leafOf[flop], flop);
    for (let node = this.leafOf[flop]; node > 1; node >>= 1) this.visit(node ^ 1, flop);
    return this.count;
  }

  private build(node: number, start: number, end: number): void {
    const { order, xs, ys, regions } = this;
    if (node < this.leafCount) {
      const middle = start + halve(order.subarray(start, end), xs, ys);
      this.build(2 * node, start, middle);
      this.build(2 * node + 1, middle, end);
    } else {
      this.leafStarts[node - this.leafCount] = start;
      for (let at = start; at < end; at++) {
        const flop = order[at];
        this.leafOf[flop] = node;
        this.widen(node * BOUNDS, xs[flop], ys[flop], xs[flop], ys[flop]);
        this.widenBy(node * BOUNDS + 4, regions, 4 * flop);
      }
    }
    this.widenBy((node >> 1) * BOUNDS, this.bounds, node * BOUNDS);
    this.widenBy((node >> 1) * BOUNDS + 4, this.bounds, node * BOUNDS + 4);
  }

  private widenBy(at: number, boxes: Float64Array, from: number): void {
    this.widen(at, boxes[from], boxes[from + 1], boxes[from + 2], boxes[from + 3]);
  }

  private widen(at: number, x0: number, y0: number, x1: number, y1: number): void {
    const { bounds } = this;
    if (x0 < bounds[at]) bounds[at] = x0;
    if (y0 < bounds[at + 1]) bounds[at + 1] = y0;
    if (x1 > bounds[at + 2]) bounds[at + 2] = x1;
    if (y1 > bounds[at + 3]) bounds[at + 3] = y1;
  }

  private visit(node: number, flop: number): void {
    const { bounds, gaps, leafCount } = this;
    if (this.count === gaps.length && this.gapTo(node, flop) >= gaps[gaps.length - 1]) return;
    if (!this.meets(flop, bounds, node * BOUNDS + 4)) return;
    if (node >= leafCount) this.collect(node - leafCount, flop);
    else {
      const nearer = 2 * node + Number(this.gapTo(2 * node + 1, flop) < this.gapTo(2 * node, flop));
      this.visit(nearer, flop);
      this.visit(nearer ^ 1, flop);
    }
  }

  private collect(leaf: number, flop: number): void {
    const { order, xs, ys, found, gaps, leafStarts, regions } = this;
    for (let next = leafStarts[leaf]; next < leafStarts[leaf + 1]; next++) {
      const other = order[next];
      const gap = Math.abs(xs[other] - xs[flop]) + Math.abs(ys[other] - ys[flop]);
      const isFull = this.count === gaps.length;
      if ((isFull && gap >= gaps[gaps.length - 1]) || other === flop || !this.meets(flop, regions, 4 * other)) continue;
      let at = isFull ? this.count - 1 : this.count++;
      for (; at > 0 && gaps[at - 1] > gap; at--) {
        gaps[at] = gaps[at - 1];
        found[at] = found[at - 1];
      }
      gaps[at] = gap;
      found[at] = other;
    }
  }

  private gapTo(node: number, flop: number): number {
    const { bounds } = this;
    const at = node * BOUNDS;
    const x = this.xs[flop];
    const y = this.ys[flop];
    return gapOutside(x, bounds[at], bounds[at + 2]) + gapOutside(y, bounds[at + 1], bounds[at + 3]);
  }

  private meets(flop: number, boxes: Float64Array, at: number): boolean {
    const { regions } = this;
    return (
      boxes[at] <= regions[4 * flop + 2] &&
      boxes[at + 1] <= regions[4 * flop + 3] &&
      boxes[at + 2] >= regions[4 * flop] &&
      boxes[at + 3] >= regions[4 * flop + 1]
    );
  }
}

/** Under loose timing, cliques are as many and as large as the flops are. These regions keep them few and small. */
export function uncrowdedRegions(flops: readonly Flop[], width: number): Box[] {
  const near = new Neighbourhood(flops, CROWD * width);
  return flops.map(({ region }, flop) =>
    near.search(flop) < near.found.length
      ? region
      : intersection(region, diamond({ x: near.xs[flop], y: near.ys[flop] }, near.gaps[Math.ceil(KEPT * width)])),
  );
}

/** Points, by their indices, in tiles of about equal numbers. Within each, near points stay together, for the cache. */
export function tilesOf(points: Int32Array, xs: Float64Array, ys: Float64Array, most: number): Int32Array[] {
  if (points.length <= Math.min(most, MOST_IN_RUN)) return [points];
  const middle = halve(points, xs, ys);
  const tiles = [points.subarray(0, middle), points.subarray(middle)].flatMap((half) => tilesOf(half, xs, ys, most));
  return points.length <= most ? [points] : tiles;
}

/** Orders points so that a cut across their longer side parts them at the index returned. It is Hoare's selection. */
function halve(points: Int32Array, xs: Float64Array, ys: Float64Array): number {
  const keys = spanOf(points, xs) >= spanOf(points, ys) ? xs : ys;
  const middle = points.length >> 1;
  let first = 0;
  let last = points.length - 1;
  while (first < last) {
    const pivot = keys[points[middle]];
    let low = first;
    let high = last;
    while (low <= high) {
      while (keys[points[low]] < pivot) low++;
      while (keys[points[high]] > pivot) high--;
      if (low > high) break;
      const point = points[low];
      points[low++] = points[high];
      points[high--] = point;
    }
    if (high < middle) first = low;
    if (low > middle) last = high;
  }
  return middle;
}

function spanOf(points: Int32Array, values: Float64Array): number {
  let least = Infinity;
  let most = -Infinity;
  // A sample tells well enough which side is longer.
  for (let at = 0; at < points.length; at += 1 + (points.length >> 5)) {
    if (values[points[at]] < least) least = values[points[at]];
    if (values[points[at]] > most) most = values[points[at]];
  }
  return most - least;
}

/** It has no branch, which would be mispredicted half the time. */
function gapOutside(value: number, low: number, high: number): number {
  return (Math.abs(value - low) + Math.abs(value - high) - (high - low)) / 2;
}
