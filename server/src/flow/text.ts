/** Figures and tables as people read them. */

import { sortedBy } from "../base/collections";
import { clamp } from "../base/geometry";
import { counted } from "../base/names";
import type { PowerReport } from "../power/power";
import type { Report, Summary } from "./proposal";

export type Rows = readonly (readonly string[])[];

const PREFIXES = ["", "m", "µ", "n", "p"];
/** By the number of digits. One takes far longer to make than to use. */
const decimals: (Intl.NumberFormat | undefined)[] = [];

export function picoseconds(value: number | null): string {
  return value === null ? "unconstrained" : `${decimal(value, 1)} ps`;
}

export function watts(value: number): string {
  if (value === 0) return "0 W";
  const step = clamp(-Math.floor(Math.log10(Math.abs(value)) / 3), 0, PREFIXES.length - 1);
  return `${(value * 1000 ** step).toPrecision(4)} ${PREFIXES[step]}W`;
}

export function decimal(value: number, digits = 0): string {
  const options = { minimumFractionDigits: digits, maximumFractionDigits: digits };
  return (decimals[digits] ??= new Intl.NumberFormat("en-US", options)).format(value);
}

/** Columns of text; all but the first `leftAligned` are set to the right, as numbers are. */
export function aligned(rows: Rows, leftAligned = 1): string {
  const widths = rows[0].map((_, column) => rows.reduce((widest, row) => Math.max(widest, row[column].length), 0));
  const pad = (text: string, column: number): string =>
    column < leftAligned ? text.padEnd(widths[column]) : text.padStart(widths[column]);
  return rows.map((row) => row.map(pad).join("  ").trimEnd()).join("\n");
}

type Format = (value: number) => string;
type Figure = readonly [
  label: string,
  valueOf: (summary: Summary) => number | null,
  format: Format,
  compare: (before: number, after: number, format: Format) => string,
];

const FIGURES: readonly Figure[] = [
  ["Total power", ({ totalW }) => totalW, watts, percentage],
  ["Leakage power", ({ leakageW }) => leakageW, watts, percentage],
  ["Clock power", ({ clockW }) => clockW, watts, percentage],
  ["Worst setup slack", ({ setupWorstPs }) => setupWorstPs, picoseconds, difference],
  ["Total negative setup slack", ({ setupTotalPs }) => setupTotalPs, picoseconds, difference],
  ["Worst hold slack", ({ holdWorstPs }) => holdWorstPs, picoseconds, difference],
  ["Total negative hold slack", ({ holdTotalPs }) => holdTotalPs, picoseconds, difference],
  ["Area", ({ area }) => area, (area) => decimal(area, 1), percentage],
  ["Wire length", ({ wireUm }) => wireUm, (length) => `${decimal(length)} µm`, percentage],
  ["Cells", ({ cells }) => cells, decimal, percentage],
  ["Slew violations", ({ slewViolations }) => slewViolations, decimal, difference],
  ["Load violations", ({ loadViolations }) => loadViolations, decimal, difference],
];

/** A row for each figure, and a column for each summary. Two summaries also get the change between them. */
export function summaryRows(...summaries: Summary[]): string[][] {
  const byWidth = (key: "flopsByWidth" | "latchesByWidth", noun: string): Figure[] =>
    sortedBy(new Set(summaries.flatMap((summary) => Object.keys(summary[key] ?? {}))), Number).map((width) => [
      `${width}-bit ${noun}`,
      (summary) => summary[key]?.[width] ?? 0,
      decimal,
      difference,
    ]);
  const figures = [...FIGURES, ...byWidth("flopsByWidth", "flip-flops"), ...byWidth("latchesByWidth", "latches")];
  return figures.map(([label, valueOf, format, compare]) => {
    const values = summaries.map(valueOf);
    const row = [label, ...values.map((value) => (value === null ? picoseconds(null) : format(value)))];
    if (values.length === 1) return row;
    const [before, after] = values;
    return [...row, before === null || after === null || row[1] === row[2] ? "" : compare(before, after, format)];
  });
}

function difference(before: number, after: number, format: Format): string {
  return `${after > before ? "+" : ""}${format(after - before)}`;
}

function percentage(before: number, after: number): string {
  return before === 0 ? "" : difference(1, after / before, (share) => `${decimal(100 * share, 1)}%`);
}

export function powerRows(power: PowerReport): string[][] {
  const groups = [...Object.entries(power.groups), ["total", power] as const];
  return [
    ["Group", "Internal", "Switching", "Leakage", "Total"],
    ...groups.map(([name, { internalW, switchingW, leakageW, totalW }]) => [
      name,
      ...[internalW, switchingW, leakageW, totalW].map(watts),
    ]),
  ];
}

export function describeChanges({
  changes: { mergedFlops, banks, resized, swapped, moved, skewed },
  skewRangePs,
}: Report): string {
  const range = [...new Set(skewRangePs?.map(picoseconds))].join(" to ");
  const parts = [
    ...(banks > 0 ? [`merged ${counted(mergedFlops, "flip-flop")} into ${counted(banks, "bank")}`] : []),
    ...(resized > 0 ? [`resized ${counted(resized, "cell")}`] : []),
    ...(swapped > 0 ? [`swapped the inputs of ${counted(swapped, "gate")}`] : []),
    ...(moved > 0 ? [`moved ${counted(moved, "cell")}`] : []),
    ...(skewed > 0 ? [`delayed the clocks of ${counted(skewed, "register")} by ${range}`] : []),
  ];
  const sentence = parts.length > 0 ? new Intl.ListFormat("en-GB").format(parts) : "found nothing to improve";
  return `${sentence[0].toUpperCase()}${sentence.slice(1)}.`;
}
