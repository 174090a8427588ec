/** The combination table of Shyu et al., 2013: each way to make a bank of two narrower ones. */

import { range } from "../base/collections";

/** A binary tree. A leaf is a cell of the library, and a pseudo width has no cell. */
export interface Combination {
  readonly width: number;
  readonly isPseudo: boolean;
  readonly halves?: readonly [Combination, Combination];
  /** The widths of its leaves, rising. */
  readonly leaves: readonly number[];
  readonly height: number;
}

export function everyWidth(widths: readonly number[]): number[] {
  const least = Math.min(...widths);
  return range(Math.max(...widths) - least + 1).map((step) => least + step);
}

/** Only what complete binary trees need. It takes a one-bit cell. */
export function byHalving(widths: readonly number[]): number[] {
  const all = new Set(widths);
  for (const width of all) if (width > 1) for (const half of [width >> 1, width - (width >> 1)]) all.add(half);
  return [...all].sort((a, b) => a - b);
}

/** Leaves come first, and each combination after its halves. */
export function combinationTable(library: readonly number[], allowed: readonly number[]): Combination[] {
  const table = library
    .toSorted((a, b) => a - b)
    .map((width): Combination => ({ width, isPseudo: false, leaves: [width], height: 0 }));
  const known = new Set(table.map(({ leaves }) => leaves.join()));
  // Height by height, so that of the trees with the same leaves, the shallowest is kept.
  for (let height = 1; table.some((each) => each.height === height - 1); height++) {
    const lower = [...table];
    for (const [at, right] of lower.entries()) {
      for (const left of right.height === height - 1 ? lower.slice(0, at + 1) : []) {
        const [width, leaves] = [left.width + right.width, [...left.leaves, ...right.leaves].sort((a, b) => a - b)];
        if (!allowed.includes(width) || known.has(leaves.join())) continue;
        known.add(leaves.join());
        table.push({ width, isPseudo: !library.includes(width), halves: [left, right], leaves, height });
      }
    }
  }
  const used = new Set(table.filter(({ isPseudo }) => !isPseudo));
  for (const { halves = [] } of used) for (const half of halves) used.add(half);
  return table.filter((each) => used.has(each));
}
