/** Merging as the papers state it, apart from any netlist. */

import type { Box, Point } from "../base/geometry";
import type { Random } from "../base/random";

export interface Flop {
  /** The same for one flop under every drive. */
  readonly id?: number;
  /** Where it can stand without hurting timing, in rotated coordinates, in which that is a box. */
  readonly region: Box;
  /** The pins that feed it and that it feeds. */
  readonly neighbours: readonly Point[];
  /** Where it stands now. By default, in the middle of its region. */
  readonly home?: Point;
  /** By default one. It is more for a bank that is kept whole. */
  readonly bits?: number;
  /** What a length of its wires counts for, such as their rate of switching. By default one. */
  readonly rate?: number;
  /** The signal that gates its clock. INTEGRA gives a bank the OR of its members' enables. */
  readonly enable?: number;
  /** Whether it keeps its value if it is clocked while its enable is low. Only then is that OR safe for it. */
  readonly holdsValue?: boolean;
}

export interface MergeProblem<Member extends Flop> {
  /** Any of them may share a bank. */
  readonly flops: readonly Member[];
  /** Of the banks worth making, widest first. */
  readonly widths: readonly number[];
  /** Of a cell of one of those widths, or of one bit. */
  readonly powerOf: (width: number) => number;
  /** Then `place` also takes a group that does not fill a bank, and puts it in the narrowest that holds it. */
  readonly allowsSpareBits?: boolean;
  /** The share of its usual effort that a search should make, where this is one part of a huge whole. By default one. */
  readonly effort?: number;
  readonly random: Random;
  /** Makes a bank at or near a point. Returns whether that could be done. */
  place(members: readonly Member[], centre: Point): boolean;
  /** Whether `place` would find room, where that is cheap to tell. */
  hasRoom?(members: readonly Member[], centre: Point): boolean;
  /** Moves a flop that stays as it is, where that is allowed. */
  relocate?(flop: Member, centre: Point): void;
}

/** A way to choose the groups. */
export type Strategy = <Member extends Flop>(problem: MergeProblem<Member>) => void;

/**
 * A way to choose the groups and their drives together. There is one problem for each drive, weakest first, with each
 * flop's region under that drive. A flop is absent from a drive that cannot take it.
 */
export type MixedStrategy = <Member extends Flop>(drives: readonly MergeProblem<Member>[]) => void;

/** Turns the plane by 45°, so that all points within a Manhattan distance of another form a box. */
export function rotated({ x, y }: Point): Point {
  return { x: y + x, y: y - x };
}

export function unrotated({ x, y }: Point): Point {
  return { x: (x - y) / 2, y: (x + y) / 2 };
}

/** In rotated coordinates. */
export function diamond(centre: Point, radius: number): Box {
  const { x, y } = rotated(centre);
  return { x0: x - radius, y0: y - radius, x1: x + radius, y1: y + radius };
}

/** Room for sorting. */
let [xs, ys] = [new Float64Array(), new Float64Array()];

/** All the points whose summed distance to some others is least. */
export function medianBox(points: readonly Point[]): Box {
  if (xs.length < points.length) [xs, ys] = [new Float64Array(2 * points.length), new Float64Array(2 * points.length)];
  for (let at = 0; at < points.length; at++) {
    insertSorted(xs, at, points[at].x);
    insertSorted(ys, at, points[at].y);
  }
  const low = (points.length - 1) >> 1;
  const high = points.length >> 1;
  return { x0: xs[low], y0: ys[low], x1: xs[high], y1: ys[high] };
}

/** Among the first `count`. For the pins of one bank, this is several times as quick as sorting. */
export function insertSorted(values: Float64Array, count: number, value: number): void {
  let at = count;
  for (; at > 0 && values[at - 1] > value; at--) values[at] = values[at - 1];
  values[at] = value;
}
