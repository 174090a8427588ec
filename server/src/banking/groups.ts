/** What every strategy asks of a group of flops. */

import { cheapest, sumOf } from "../base/collections";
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
  return sumOf(members, ({ bits = 1 }) => bits);
}

export function commonRegion(members: readonly Flop[]): Box {
  return members.map(({ region }) => region).reduce(intersection);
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

export function wireAt(members: readonly Flop[], point: Point): number {
  return sumOf(members, ({ neighbours }) => sumOf(neighbours, (pin) => manhattan(pin, point)));
}

/** Projects the median box's centre and corners onto the common region, and takes the one that moves least. */
export function bestPoint(members: readonly Flop[], box = medianBox(members.flatMap(neighboursOf))): Point {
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
  const pins = members.flatMap((flop) => neighboursOf(flop).map((point) => ({ point, rate: flop.rate ?? 1 })));
  const half = sumOf(pins, ({ rate }) => rate) / 2;
  const [x, y] = (["x", "y"] as const).map((axis) => {
    let passed = 0;
    const inOrder = pins.sort((a, b) => a.point[axis] - b.point[axis]);
    return (inOrder.find(({ rate }) => (passed += rate) >= half) ?? inOrder[0]).point[axis];
  });
  return { x, y };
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
  const least = [0];
  for (let bits = 1; bits <= most; bits++)
    least.push(
      Math.min(...[1, ...widths].map((width) => (width <= bits ? least[bits - width] + powerOf(width) : Infinity))),
    );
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
