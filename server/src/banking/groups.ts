/** What every strategy asks of a group of flops. */

import { cheapest } from "../base/collections";
import {
  boundingBox,
  centre,
  distanceTo,
  intersection,
  isEmpty,
  manhattan,
  nearestIn,
  type Box,
  type Point,
} from "../base/geometry";
import { medianBox, rotated, unrotated, type Flop, type MergeProblem } from "./problem";

export function bitsOf(members: readonly Flop[]): number {
  let sum = 0;
  for (const { bits = 1 } of members) sum += bits;
  return sum;
}

/** The first flop, and in order, each other that still fits. */
export function filled<Member extends Flop>([first, ...others]: readonly Member[], width: number): Member[] {
  const members = [first];
  let room = width - bitsOf(members);
  for (const flop of others) {
    if ((flop.bits ?? 1) > room) continue;
    members.push(flop);
    room -= flop.bits ?? 1;
  }
  return members;
}

/** The few items of least key, rising, without sorting the rest. Ties keep their order. */
export function leastOf<Item>(items: readonly Item[], count: number, keyOf: (item: Item) => number): Item[] {
  const least: { item: Item; key: number }[] = [];
  for (const item of items) {
    const key = keyOf(item);
    if (least.length === count && key >= least[count - 1].key) continue;
    let at = Math.min(least.length, count - 1);
    for (; at > 0 && least[at - 1].key > key; at--) least[at] = least[at - 1];
    least[at] = { item, key };
  }
  return least.map(({ item }) => item);
}

export function commonRegion(members: readonly Flop[]): Box {
  let common = members[0].region;
  for (let at = 1; at < members.length; at++) common = intersection(common, members[at].region);
  return common;
}

export function canMeet(members: readonly Flop[]): boolean {
  return !isEmpty(commonRegion(members));
}

export function homeOf({ home, region }: Flop): Point {
  return home ?? unrotated(centre(region));
}

export function neighboursOf(flop: Flop): readonly Point[] {
  return flop.neighbours.length > 0 ? flop.neighbours : [homeOf(flop)];
}

export function pinsOf(members: readonly Flop[]): readonly Point[] {
  if (members.length === 1) return neighboursOf(members[0]);
  const pins: Point[] = [];
  for (const flop of members) for (const pin of neighboursOf(flop)) pins.push(pin);
  return pins;
}

export function wireAt(members: readonly Flop[], point: Point): number {
  let wire = 0;
  for (const { neighbours } of members) for (const pin of neighbours) wire += manhattan(pin, point);
  return wire;
}

/** Projects the median box's centre and corners onto the common region, and takes the one that moves least. */
export function bestPoint(members: readonly Flop[], box = medianBox(pinsOf(members))): Point {
  const region = commonRegion(members);
  const projected = (point: Point): Point => unrotated(nearestIn(region, rotated(point)));
  const middle = centre(box);
  if (distanceTo(region, rotated(middle)) === 0) return middle;
  const { x0, y0, x1, y1 } = box;
  const choices = [middle, { x: x0, y: y0 }, { x: x0, y: y1 }, { x: x1, y: y0 }, { x: x1, y: y1 }];
  return projected(cheapest(choices, (point) => manhattan(point, projected(point))) ?? middle);
}

/** Of the nets of some flops, each at its flop's rate of switching. */
export function weightedMedian(members: readonly Flop[]): Point {
  const pins = pinsOf(members);
  const rates: number[] = [];
  for (const flop of members) for (let left = neighboursOf(flop).length; left > 0; left--) rates.push(flop.rate ?? 1);
  const half = rates.reduce((sum, rate) => sum + rate) / 2;
  const medianOf = (values: readonly number[]): number => {
    let median = Infinity;
    for (const value of values) {
      if (value >= median) continue;
      let passed = 0;
      for (let pin = 0; pin < values.length; pin++) if (values[pin] <= value) passed += rates[pin];
      if (passed >= half) median = value;
    }
    return median;
  };
  return { x: medianOf(pins.map(({ x }) => x)), y: medianOf(pins.map(({ y }) => y)) };
}

/** Between points that are spread evenly over their box, or along a line. */
export function meanSpacing(points: readonly Point[]): number {
  const { x0, y0, x1, y1 } = boundingBox(points);
  return Math.max(Math.sqrt(((x1 - x0) * (y1 - y0)) / points.length), (x1 - x0 + y1 - y0) / points.length);
}

/** Widest first. A width is left out if a narrower one costs less per bit. */
export function worthwhileWidths(all: readonly number[], powerOf: (width: number) => number): number[] {
  const isBeaten = (width: number): boolean =>
    all.some((other) => other < width && powerOf(other) / other < powerOf(width) / width);
  return [...new Set(all)].filter((width) => width > 1 && !isBeaten(width)).sort((a, b) => b - a);
}

/** For each number of bits up to `most`, the least power of cells that hold exactly so many: an unbounded knapsack. */
export function leastPowers(
  { widths, powerOf }: Pick<MergeProblem<Flop>, "widths" | "powerOf">,
  most: number,
): number[] {
  const cells = [1, ...widths].map((width) => ({ width, power: powerOf(width) }));
  const least = [0];
  for (let bits = 1; bits <= most; bits++) {
    least.push(Infinity);
    for (const { width, power } of cells)
      if (width <= bits) least[bits] = Math.min(least[bits], least[bits - width] + power);
  }
  return least;
}

/** Makes a bank of a group, or failing that, of the most of it that a narrower one takes. Returns the flops left over. */
export function placeOrShrink<Member extends Flop>(
  problem: MergeProblem<Member>,
  members: readonly Member[],
): Member[] {
  for (let count = members.length; count > 1; count--) {
    const [taken, rest] = [members.slice(0, count), members.slice(count)];
    if (problem.widths.includes(bitsOf(taken)) && problem.place(taken, bestPoint(taken)))
      return placeOrShrink(problem, rest);
  }
  return [...members];
}
