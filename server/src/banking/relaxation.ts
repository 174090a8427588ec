/** The continuous step of Xu et al., 2015: flops slide within their regions into knots of one bank's size. */

import { indexOf } from "../base/box-index";
import { sumOf } from "../base/collections";
import { NONE, doubles, grown } from "../base/columns";
import { boundingBox, nearestIn, type Point } from "../base/geometry";
import { homeOf } from "./groups";
import { rotated, unrotated, type Flop } from "./problem";

/** ε: how much of a neighbour a flop at the distance d₀ is. */
const AT_REACH = 0.5;
/** The outer Gaussian is of a count, and has its own width. */
const COUNT_REACH = 1.5;
/** Of the weighted-average wire length, as a share of d₀. */
const SMOOTHING = 0.1;
const [MOST_ITERATIONS, MOST_BACKTRACKS] = [300, 3];
/** The run ends once the mean move is this share of d₀. */
const SETTLED = 5e-4;

/** Equation 5. */
export function likeness(difference: number, reach: number): number {
  return Math.exp((difference * difference * Math.log(AT_REACH)) / (reach * reach));
}

/** α·wire − score, over x and y of each flop in turn. */
export class Objective {
  private pairs = doubles();

  constructor(
    private readonly flops: readonly Flop[],
    private readonly partners: number,
    private readonly reach: number,
    private readonly wireWeight: number,
  ) {}

  gradient(at: Float64Array): Float64Array {
    const gradient = new Float64Array(at.length);
    this.addWires(at, gradient);
    const length = this.findPairs(at);
    const { pairs } = this;
    const counts = new Float64Array(this.flops.length);
    for (let pair = 0; pair < length; pair += 3) {
      counts[pairs[pair]] += pairs[pair + 2];
      counts[pairs[pair + 1]] += pairs[pair + 2];
    }
    // Equation 8: positive below a full bank, which attracts, and negative above it.
    const pulls = counts.map(
      (count) =>
        (2 * Math.log(AT_REACH) * (count - this.partners) * likeness(count - this.partners, COUNT_REACH)) /
        COUNT_REACH ** 2,
    );
    const decay = (2 * Math.log(AT_REACH)) / this.reach ** 2;
    for (let pair = 0; pair < length; pair += 3) {
      const a = pairs[pair] | 0;
      const b = pairs[pair + 1] | 0;
      const strength = (pulls[a] + pulls[b]) * decay * pairs[pair + 2];
      for (let axis = 0; axis < 2; axis++) {
        gradient[2 * a + axis] -= strength * (at[2 * a + axis] - at[2 * b + axis]);
        gradient[2 * b + axis] += strength * (at[2 * a + axis] - at[2 * b + axis]);
      }
    }
    return gradient;
  }

  /** For two pins, the weighted average of a span d is d·tanh(d/2γ). */
  private addWires(at: Float64Array, gradient: Float64Array): void {
    const slope = (span: number): number => {
      const scaled = span / (2 * SMOOTHING * this.reach);
      const tanh = Math.abs(scaled) > 10 ? Math.sign(scaled) : Math.tanh(scaled);
      return this.wireWeight * (tanh + scaled * (1 - tanh * tanh));
    };
    for (let flop = 0; flop < this.flops.length; flop++) {
      for (const { x, y } of this.flops[flop].neighbours) {
        gradient[2 * flop] += slope(at[2 * flop] - x);
        gradient[2 * flop + 1] += slope(at[2 * flop + 1] - y);
      }
    }
  }

  /**
   * Lists two flops and their likeness in `pairs`, for all within a window of side 4√H, and returns the list's length.
   * They are found through bins of half that side, each a linked list in a hash table.
   */
  private findPairs(at: Float64Array): number {
    const side = (2 * this.reach) / Math.sqrt(-Math.log(AT_REACH));
    const { length: count } = this.flops;
    // A row of bins lies together, and with at least 16 slots, none of the nine around a flop share one.
    const rowLength = 2 ** Math.max(2, Math.ceil(Math.log2(count) / 2));
    const mask = 2 * rowLength * rowLength - 1;
    const [heads, nexts] = [new Int32Array(mask + 1).fill(NONE), new Int32Array(count)];
    let length = 0;
    for (let flop = 0; flop < count; flop++) {
      const bin = Math.floor(at[2 * flop] / side) + rowLength * Math.floor(at[2 * flop + 1] / side);
      for (let row = bin - rowLength; row <= bin + rowLength; row += rowLength) {
        for (let near = row - 1; near <= row + 1; near++) {
          for (let other = heads[near & mask]; other !== NONE; other = nexts[other]) {
            const dx = at[2 * flop] - at[2 * other];
            const dy = at[2 * flop + 1] - at[2 * other + 1];
            if (Math.abs(dx) > side || Math.abs(dy) > side) continue;
            this.pairs = grown(this.pairs, length + 3);
            this.pairs[length++] = flop;
            this.pairs[length++] = other;
            this.pairs[length++] = likeness(Math.sqrt(dx * dx + dy * dy), this.reach);
          }
        }
      }
      nexts[flop] = heads[bin & mask];
      heads[bin & mask] = flop;
    }
    return length;
  }
}

/** Algorithm 2: Nesterov's method, with each step projected onto the regions. */
export function relax(flops: readonly Flop[], width: number): Point[] {
  const homes = flops.map(homeOf);
  const { x0, y0, x1, y1 } = boundingBox(homes);
  const reach = secondNearest(homes);
  const objective = new Objective(flops, width - 1, reach, flops.length / Math.max(x1 - x0, y1 - y0, reach));
  const projected = (at: Float64Array): Float64Array => {
    for (let flop = 0; flop < flops.length; flop++) {
      const { x, y } = unrotated(nearestIn(flops[flop].region, rotated({ x: at[2 * flop], y: at[2 * flop + 1] })));
      at[2 * flop] = x;
      at[2 * flop + 1] = y;
    }
    return at;
  };

  let solution = projected(Float64Array.from(homes.flatMap(({ x, y }) => [x, y])));
  let [ahead, gradient, momentum] = [solution, objective.gradient(solution), 1];
  let step =
    (SMOOTHING * reach * Math.sqrt(flops.length)) / (distance(gradient, new Float64Array(gradient.length)) || 1);
  for (let iteration = 0, moved = Infinity; iteration < MOST_ITERATIONS && moved > SETTLED * reach; iteration++) {
    const nextMomentum = (1 + Math.sqrt(4 * momentum ** 2 + 1)) / 2;
    for (let backtracks = 0; ; backtracks++) {
      const next = projected(ahead.map((value, at) => value - step * gradient[at]));
      const nextAhead = projected(
        next.map((value, at) => value + ((momentum - 1) * (value - solution[at])) / nextMomentum),
      );
      const nextGradient = objective.gradient(nextAhead);
      const [tried, inverseLipschitz] = [step, distance(nextAhead, ahead) / distance(nextGradient, gradient)];
      if (inverseLipschitz > 0 && inverseLipschitz < Infinity) step = inverseLipschitz;
      if (step < 0.95 * tried && backtracks < MOST_BACKTRACKS) continue;
      moved = distance(next, solution) / Math.sqrt(flops.length);
      [solution, ahead, gradient, momentum] = [next, nextAhead, nextGradient, nextMomentum];
      break;
    }
  }
  return flops.map((_, flop) => ({ x: solution[2 * flop], y: solution[2 * flop + 1] }));
}

/** For each point, the nearest others by their indices. */
export function nearestOthers(points: readonly Point[], count: number): number[][] {
  const index = indexOf(points.map(({ x, y }) => ({ x0: x, y0: y, x1: x, y1: y })));
  return points.map(({ x, y }, own) => index.neighbors(x, y, count, Infinity, (other) => other !== own));
}

/** Equation 13. */
function secondNearest(points: readonly Point[]): number {
  const gaps = nearestOthers(points, 2).map((near, own) => {
    const { x, y } = points[near.at(-1) ?? own];
    return Math.hypot(x - points[own].x, y - points[own].y);
  });
  return sumOf(gaps, (gap) => gap) / points.length || 1;
}

function distance(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let at = 0; at < a.length; at++) sum += (a[at] - b[at]) ** 2;
  return Math.sqrt(sum);
}
