/** Figures as the extension and its webview write them. */

import type { Report } from "../../server/src/lsp/protocol";

/** One measure of a proposal, before and after. */
interface Comparison {
  readonly name: string;
  readonly before: string;
  readonly after: string;
  readonly trend: "better" | "worse" | "same";
}

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString("en-US")} ${noun}${count === 1 ? "" : "s"}`;
}

export function timeText(ps: number | null): string {
  if (ps === null || !Number.isFinite(ps)) return "unconstrained";
  return Math.abs(ps) < 10_000 ? `${ps.toFixed(1)} ps` : `${(ps / 1000).toFixed(2)} ns`;
}

export function powerText(watts: number): string {
  const step = watts > 0 ? Math.max(0, Math.min(4, -Math.floor(Math.log10(watts) / 3))) : 0;
  return `${(watts * 1000 ** step).toPrecision(4)} ${["", "m", "µ", "n", "p"][step]}W`;
}

/** "Merge 64 flops into 16 banks, resize 12 cells and move 9 cells". */
export function headline({ changes: { banks, mergedFlops, resized, swapped, moved, skewed } }: Report): string {
  const parts = [
    banks > 0 && `merge ${counted(mergedFlops, "flop")} into ${counted(banks, "bank")}`,
    resized > 0 && `resize ${counted(resized, "cell")}`,
    swapped > 0 && `swap pins on ${counted(swapped, "gate")}`,
    moved > 0 && `move ${counted(moved, "cell")}`,
    skewed > 0 && `delay the clocks of ${counted(skewed, "register")}`,
  ].filter((part) => part !== false);
  const text = new Intl.ListFormat("en-GB").format(parts);
  return text.charAt(0).toUpperCase() + text.slice(1);
}

const MEASURES = [
  { name: "Power", key: "totalW", text: powerText, cost: (watts: number) => watts },
  { name: "Clock power", key: "clockW", text: powerText, cost: (watts: number) => watts },
  { name: "Worst slack", key: "setupWorstPs", text: timeText, cost: (ps: number) => Math.max(0, -ps) },
  { name: "Total slack", key: "setupTotalPs", text: timeText, cost: (ps: number) => -ps },
] as const;

export function comparisons(report: Report): Comparison[] {
  return MEASURES.map(({ name, key, text, cost }) => {
    const [was, is] = [report.before[key] ?? Infinity, report.after[key] ?? Infinity];
    const [before, after] = [text(was), text(is)];
    const isSame = before === after || cost(was) === cost(is);
    return { name, before, after, trend: isSame ? "same" : cost(is) < cost(was) ? "better" : "worse" };
  });
}

/** A notification takes `[a](command:b)` for a link, and a name in a netlist can look like that. */
export function inert(message: string): string {
  return message.replaceAll("](", "]\u200b(");
}
