/** One-bit flops in groups whose regions meet. It is all columns, since local search tries millions of exchanges. */

import { range } from "../base/collections";
import { NONE } from "../base/columns";
import { clamp } from "../base/geometry";
import { neighboursOf, pinsOf } from "./groups";
import { Neighbourhood } from "./neighbourhood";
import { insertSorted, type Flop } from "./problem";

/** How many steps the search for a flop's fullest group may take, for each bit. */
const STEPS_PER_BIT = 50;
/** For each bit of the widest bank. */
const FEW_PARTNERS = 4;

/** Stands for every slot of a group. */
export const ANY = -2;

/** A group is numbered after the flop that started it. */
export class Grouping {
  readonly width: number;
  /** By flop: whether it meets too few for the widest bank. */
  readonly isScarce: Uint8Array;
  /** `width` slots for each group. */
  readonly slots: Int32Array;
  readonly sizes: Int32Array;
  readonly groupOf: Int32Array;
  /** The nearest flops that each one can meet, nearest first. They start at its entry of `firstPartner`. */
  readonly partners: Int32Array;
  readonly firstPartner: Int32Array;
  /** The mean distance to the third of them. */
  readonly spacing: number;
  /** Four for each flop. */
  private readonly regions: Float64Array;
  /** Each flop's neighbours start at its entry of `firstPin`. */
  private readonly firstPin: Int32Array;
  private readonly pinX: Float64Array;
  private readonly pinY: Float64Array;
  private readonly sortedX: Float64Array;
  private readonly sortedY: Float64Array;

  constructor(flops: readonly Flop[], widths: readonly number[], mostPartners: number) {
    const [{ length }, width] = [flops, (this.width = widths[0])];
    const [near, pins] = [new Neighbourhood(flops, mostPartners), pinsOf(flops)];
    this.regions = near.regions;
    [this.pinX, this.pinY] = [new Float64Array(pins.map(({ x }) => x)), new Float64Array(pins.map(({ y }) => y))];
    [this.sortedX, this.sortedY] = [new Float64Array(pins.length), new Float64Array(pins.length)];
    [this.firstPin, this.firstPartner] = [new Int32Array(length + 1), new Int32Array(length + 1)];
    [this.sizes, this.slots] = [new Int32Array(length), new Int32Array(length * width)];
    [this.groupOf, this.partners] = [new Int32Array(length).fill(NONE), new Int32Array(length * mostPartners)];
    const ends = new Float64Array(length);
    let gaps = 0;
    for (let flop = 0; flop < length; flop++) {
      const count = near.search(flop);
      for (let at = 0; at < count; at++) this.partners[this.firstPartner[flop] + at] = near.found[at];
      this.firstPartner[flop + 1] = this.firstPartner[flop] + count;
      this.firstPin[flop + 1] = this.firstPin[flop] + neighboursOf(flops[flop]).length;
      // To the sweep, a region ends where its flop's partners do.
      const reach = count < mostPartners ? Infinity : near.gaps[count - 1];
      ends[flop] = Math.min(flops[flop].region.x1, near.xs[flop] + near.ys[flop] + reach);
      if (count > 0) gaps += near.gaps[Math.min(2, count - 1)];
    }
    this.spacing = gaps / length;
    this.isScarce = new Uint8Array(length).map((_, flop) =>
      Number(this.degreeOf(flop) < mostPartners && this.fullestWith(flop, () => true).length < width),
    );
    this.start(risingOrder(ends), widths, Math.min(FEW_PARTNERS * width, mostPartners));
  }

  degreeOf(flop: number): number {
    return this.firstPartner[flop + 1] - this.firstPartner[flop];
  }

  membersOf(group: number): Int32Array {
    return this.slots.subarray(group * this.width, group * this.width + this.sizes[group]);
  }

  /**
   * In whose place a flop could join a group, by its slot: that of the one member that it does not meet, ANY if it meets
   * them all, or else NONE. Boxes that meet in pairs share a point.
   */
  clashIn(group: number, flop: number): number {
    const { regions, slots } = this;
    const x0 = regions[4 * flop];
    const y0 = regions[4 * flop + 1];
    const x1 = regions[4 * flop + 2];
    const y1 = regions[4 * flop + 3];
    let clash = ANY;
    for (let slot = group * this.width, end = slot + this.sizes[group]; slot < end; slot++) {
      const at = 4 * slots[slot];
      if (regions[at] <= x1 && regions[at + 1] <= y1 && regions[at + 2] >= x0 && regions[at + 3] >= y0) continue;
      if (clash !== ANY) return NONE;
      clash = slot;
    }
    return clash;
  }

  /** With one flop out and another in, and the bank at the point of the common region nearest to the pins' median. */
  wireWith(group: number, leaving: number, joining: number): number {
    const { slots, regions, firstPin, pinX, pinY, sortedX: xs, sortedY: ys } = this;
    let x0 = -Infinity;
    let y0 = -Infinity;
    let x1 = Infinity;
    let y1 = Infinity;
    let count = 0;
    for (let slot = group * this.width, end = slot + this.sizes[group]; slot < end; slot++) {
      const flop = slots[slot] === leaving ? joining : slots[slot];
      if (regions[4 * flop] > x0) x0 = regions[4 * flop];
      if (regions[4 * flop + 1] > y0) y0 = regions[4 * flop + 1];
      if (regions[4 * flop + 2] < x1) x1 = regions[4 * flop + 2];
      if (regions[4 * flop + 3] < y1) y1 = regions[4 * flop + 3];
      for (let pin = firstPin[flop]; pin < firstPin[flop + 1]; pin++) {
        insertSorted(xs, count, pinX[pin]);
        insertSorted(ys, count++, pinY[pin]);
      }
    }
    const medianX = (xs[(count - 1) >> 1] + xs[count >> 1]) / 2;
    const medianY = (ys[(count - 1) >> 1] + ys[count >> 1]) / 2;
    const along = clamp(medianY + medianX, x0, x1);
    const across = clamp(medianY - medianX, y0, y1);
    let wire = 0;
    for (let pin = 0; pin < count; pin++)
      wire += Math.abs(xs[pin] - (along - across) / 2) + Math.abs(ys[pin] - (along + across) / 2);
    return wire;
  }

  remove(flop: number): void {
    const { slots } = this;
    const first = this.groupOf[flop] * this.width;
    slots[slots.indexOf(flop, first)] = slots[first + --this.sizes[this.groupOf[flop]]];
  }

  add(flop: number, group: number): void {
    this.slots[group * this.width + this.sizes[group]++] = flop;
    this.groupOf[flop] = group;
  }

  /**
   * Chains move one flop at a time, which cannot help one that has few choices. So the scarce flops go first, with each
   * other if they can, and then those with few partners. The rest follow as in INTEGRA's sweep.
   */
  private start(order: Int32Array, widths: readonly number[], fewPartners: number): void {
    const { groupOf, isScarce, width } = this;
    const isFree = (flop: number): boolean => groupOf[flop] === NONE;
    const gather = (firsts: Int32Array, sizes: readonly number[], admits = isFree): void => {
      for (const first of firsts) {
        if (!isFree(first)) continue;
        const members = this.fullestWith(first, admits);
        const size = sizes.find((each) => each <= members.length) ?? 0;
        for (let at = 0; at < size; at++) this.add(members[at], first);
      }
    };
    const scarce = order.filter((flop) => isScarce[flop]);
    gather(scarce, widths, (flop) => isFree(flop) && isScarce[flop] === 1);
    gather(scarce, widths);
    const needy = order.filter((flop) => this.degreeOf(flop) < fewPartners);
    gather(
      needy.sort((a, b) => this.degreeOf(a) - this.degreeOf(b)),
      [width],
    );
    gather(order, range(width + 1).reverse());
  }

  /** A flop, and as many of its partners as can all meet in one bank. Nearer ones are tried first. */
  private fullestWith(first: number, admits: (flop: number) => boolean): number[] {
    const { regions, partners, width } = this;
    const end = this.firstPartner[first + 1];
    const members: number[] = [];
    let fullest = members;
    let steps = STEPS_PER_BIT * width;
    const grow = (flop: number, from: number, x0: number, y0: number, x1: number, y1: number): void => {
      const left = Math.max(x0, regions[4 * flop]);
      const bottom = Math.max(y0, regions[4 * flop + 1]);
      const right = Math.min(x1, regions[4 * flop + 2]);
      const top = Math.min(y1, regions[4 * flop + 3]);
      if (flop !== first && (left > right || bottom > top)) return;
      if (members.push(flop) > fullest.length || flop === first) fullest = members.slice();
      for (let at = from; at < end && fullest.length < width && steps > 0; at++) {
        if (!admits(partners[at])) continue;
        steps--;
        grow(partners[at], at + 1, left, bottom, right, top);
      }
      members.pop();
    };
    grow(first, this.firstPartner[first], -Infinity, -Infinity, Infinity, Infinity);
    return fullest;
  }
}

/** The indices of some values. Each rides in the low digits of its value, since a sort with a comparator is slow. */
function risingOrder(values: Float64Array): Int32Array {
  const { length } = values;
  const [least, most] = [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
  const scale = 2 ** 24 / (most - least || 1);
  const keys = values.map((value, at) => Math.floor((value - least) * scale) * length + at);
  return new Int32Array(keys.sort().map((key) => key % length));
}
