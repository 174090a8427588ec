/** Sums up measurements, and prints them as Markdown tables. */

import { decimal } from "../../server/src/flow/text";

export function quantile(values: readonly number[], share: number): number {
  return values.toSorted((a, b) => a - b)[Math.floor(share * values.length)];
}

export function row(...cells: string[]): void {
  console.log(`| ${cells.join(" | ")} |`);
}

export function table(...titles: string[]): void {
  console.log();
  row(...titles);
  row(...titles.map(() => "---"));
}

export const change = (before: number, after: number) =>
  before === 0 ? "–" : `${decimal(100 * (after / before - 1), 1)}%`;
