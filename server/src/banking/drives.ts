import { cheapest, groupBy, sortedBy, sumOf } from "../base/collections";
import { resistance, swingsOf } from "../pricing/cell-timing";
import { isMixed } from "./bit-drives";
import type { BankType } from "./partitions";

/** Banks of about one speed: for each width, widest first, the cells that differ only in shape. */
export type Drive = readonly (readonly BankType[])[];

/** Cells whose delays differ by less than this share have the same drive. */
const ALIKE = 0.01;

export function widthOf({ shape }: BankType): number {
  return shape.bits.length;
}

/** A family's drives, cheapest first. A width is left out if a narrower bank costs less per bit. */
export function drivesOf(all: readonly BankType[], costPerBit: (type: BankType) => number): Drive[] {
  // A bank is judged by its first bit, so one whose bits differ is left to sizing, if there is any other.
  const uniform = all.filter(({ cell }) => !isMixed(cell));
  const family = uniform.length > 0 ? uniform : all;
  const byWidth = sortedBy(groupBy(family, widthOf).values(), ([type]) => -widthOf(type));
  const drives: Drive[] = [];
  const taken = new Set<BankType>();
  for (const anchor of sortedBy(family, costPerBit)) {
    if (taken.has(anchor)) continue;
    const levels = byWidth.map((types) => {
      const nearest = cheapest(types, (type) => distance(type, anchor)) ?? types[0];
      return sortedBy(
        types.filter((type) => distance(type, nearest) < ALIKE),
        costPerBit,
      );
    });
    for (const type of levels.flat()) taken.add(type);
    const costs = levels.map(([type]) => costPerBit(type));
    drives.push(levels.filter((_, index) => costs.slice(index).every((narrower) => costs[index] <= narrower)));
  }
  return drives;
}

function distance({ cell: a }: BankType, { cell: b }: BankType): number {
  const [delayA, delayB] = [a, b].map((cell) => {
    const swings = swingsOf(cell);
    return sumOf(swings, ({ delay }) => delay.lookup(0, 0)) / swings.length;
  });
  return Math.abs(Math.log(delayA / delayB) || 0) + Math.abs(Math.log(resistance(a) / resistance(b)) || 0);
}
