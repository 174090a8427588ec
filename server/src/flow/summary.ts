import { sumOf } from "../base/collections";
import { flopBits, storedBits } from "../design/cell";
import { EARLY, LATE } from "../design/lanes";
import { isPhysical } from "../design/library";
import type { PowerReport } from "../power/power";
import type { Analysis } from "../timing/analysis";
import type { Summary } from "./proposal";

export function summarise(analysis: Analysis, { totalW, leakageW, clockW }: PowerReport): Summary {
  const { netlist, protections } = analysis.design;
  const cells = netlist
    .instances()
    .filter((instance) => !protections.fillers.has(instance))
    .map((instance) => netlist.cell(instance))
    .filter((cell) => !isPhysical(cell));
  const latchWidths = cells.map((cell) => storedBits(cell) - flopBits(cell));
  const [setup, hold] = [analysis.checks(LATE), analysis.checks(EARLY)];
  return {
    setupWorstPs: constrained(setup.worstPs),
    setupTotalPs: setup.totalPs,
    holdWorstPs: constrained(hold.worstPs),
    holdTotalPs: hold.totalPs,
    totalW,
    leakageW,
    clockW,
    area: sumOf(cells, ({ area }) => area),
    cells: cells.length,
    flopsByWidth: countByWidth(cells.map(flopBits)),
    ...(latchWidths.some(Boolean) && { latchesByWidth: countByWidth(latchWidths) }),
    wireUm: analysis.timers[0].wires.totalLength(),
    slewViolations: analysis.violations("slewViolations"),
    loadViolations: analysis.violations("loadViolations"),
  };
}

function countByWidth(widths: readonly number[]): Record<string, number> {
  const counts: Record<string, number> = {};
  for (const width of widths) if (width > 0) counts[width] = (counts[width] || 0) + 1;
  return counts;
}

/** JSON has no infinity. */
export function constrained(slack: number): number | null {
  return slack < Infinity ? slack : null;
}
