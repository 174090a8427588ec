/** Banks whose bits differ in strength. */

import { leastAssignment } from "../base/assignment";
import { range, sumOf } from "../base/collections";
import { bitsOfPins } from "../design/bank-bits";
import type { Cell } from "../design/cell";
import { swingsOf } from "../pricing/cell-timing";

/** The bits of one cell differ a little by layout alone. Those within this factor have one drive. */
const ALIKE = 1.25;

/** By bit, the delay that a femtofarad adds at its outputs, in the middle of their tables. */
export function bitResistances(cell: Cell): number[] {
  const owners = bitsOfPins(cell);
  return range(cell.storage.length).map((bit) => {
    const swings = swingsOf(cell).filter(({ set }) => owners[set.to] === bit);
    return sumOf(swings, ({ delay }) => {
      const [slew, load] = [delay.xs[delay.xs.length >> 1], delay.ys[delay.ys.length >> 1]];
      return (delay.lookup(slew, load + 1) - delay.lookup(slew, load)) / swings.length;
    });
  });
}

export function isMixed(cell: Cell): boolean {
  const resistances = bitResistances(cell);
  return Math.max(...resistances) > ALIKE * Math.min(...resistances);
}

/**
 * For each bit of a bank, its place in another cell, so that none is weaker than it may be and as few as possible move.
 * `limits` has the resistance that each may have. Undefined if the cell has too few strong bits.
 */
export function placesIn(resistances: readonly number[], limits: readonly number[]): number[] | undefined {
  const suits = (bit: number, place: number): boolean => resistances[place] <= ALIKE * limits[bit];
  const places = leastAssignment(
    limits.map((_, bit) =>
      resistances.map((__, place) => (suits(bit, place) ? Number(place !== bit) : limits.length + 1)),
    ),
  );
  return places.every((place, bit) => suits(bit, place)) ? places : undefined;
}
