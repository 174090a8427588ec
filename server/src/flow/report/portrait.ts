import { groupBy } from "../../base/collections";
import { readable } from "../../base/source";
import { EARLY, LATE } from "../../design/lanes";
import { isPhysical } from "../../design/library";
import type { Power, PowerReport } from "../../power/power";
import type { Analysis } from "../../timing/analysis";
import type { Summary } from "../proposal";
import { summarise } from "../summary";

/** What a report shows of one state of a design. */
export interface Portrait {
  readonly summary: Summary;
  /** Of the endpoints, worst first. */
  readonly slacksPs: Record<"setup" | "hold", readonly number[]>;
  readonly power: PowerReport;
  /** The empty name is for cells whose library does not say. */
  readonly cellsByThreshold: ReadonlyMap<string, number>;
}

export function portraitOf(analysis: Analysis, power: Power): Portrait {
  const { netlist } = analysis.design;
  const [setup, hold] = ([LATE, EARLY] as const).map((mode) =>
    analysis.endpointSlacks(mode).map(({ slackPs }) => slackPs),
  );
  const cells = netlist.instances().map((instance) => netlist.cell(instance));
  const groups = groupBy(
    cells.filter((cell) => !isPhysical(cell) && cell.pins.length > 0),
    ({ thresholdGroup }) => thresholdGroup,
  );
  const report = power.report();
  return {
    summary: summarise(analysis, report),
    slacksPs: { setup, hold },
    power: report,
    cellsByThreshold: new Map(Array.from(groups, ([group, { length }]) => [readable(group), length])),
  };
}
