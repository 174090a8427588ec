/** Other cells for an instance. */

import { sortedBy, sumOf } from "../../base/collections";
import type { Cell } from "../../design/cell";
import type { InstanceId } from "../../design/ids";
import { typicalLeakage } from "../../sizing/options";
import { alternativesTo, type Alternative } from "../alternatives";
import type { TimedProject } from "../timed-project";
import { LEAST_GAIN_PS, applyAll, gainOf, measure, worstSlack, type Candidate, type Measured } from "./trial";

const SIZES_OFFERED = 2;
/** Cells of one outline differ in threshold if their pins weigh nearly the same, and their leakage does not. */
const [MOST_LOAD_RATIO, LEAST_LEAKAGE_RATIO] = [1.15, 2.2];

/** The cells that help most: with slack where it lacks, and else with power. */
export function resizings(timed: TimedProject, instances: readonly InstanceId[]): Measured[] {
  if (!areSizable(timed, instances)) return [];
  const [present, slack] = [timed.project.design.netlist.cell(instances[0]), worstSlack(timed, instances)];
  const alternatives = alternativesTo(timed, instances).filter(({ cell }) => cell !== present);
  const useful =
    slack < 0
      ? alternatives.filter(({ slackPs }) => slackPs > slack + LEAST_GAIN_PS)
      : sortedBy(alternatives, ({ powerW }) => powerW).filter(({ slackPs, powerW }) => slackPs >= 0 && powerW < 0);
  const isThreshold = ({ cell }: Alternative): boolean => differsInThreshold(present, cell);
  const chosen = [
    ...useful.filter((each) => !isThreshold(each)).slice(0, SIZES_OFFERED),
    ...useful.filter(isThreshold).slice(0, 1),
  ];
  const candidates = chosen.map((alternative): Candidate => ({
    name: `${isThreshold(alternative) ? "Change threshold" : "Resize"} to ${alternative.cell.name}`,
    make: () => (resize(timed, instances, alternative.cell) ? instances : undefined),
  }));
  // A faster cell loads its drivers more, and may cost their other paths more than it gains.
  const helps = (each: Measured): boolean =>
    slack < 0
      ? gainOf(each) > Math.max(LEAST_GAIN_PS, -each.effect.totalPs)
      : each.effect.slacksPs[1] >= 0 && each.effect.powerW < 0 && each.effect.totalPs > -LEAST_GAIN_PS;
  return measure(timed, instances, candidates).filter(helps);
}

export function resize(timed: TimedProject, instances: readonly InstanceId[], cell: Cell): boolean {
  const { legaliser } = timed;
  return instances.every((instance) =>
    applyAll(timed, legaliser ? legaliser.resize(instance, cell) : [{ kind: "resize", instance, cell }]),
  );
}

/** The clock network is left alone, as it is by the optimisers. */
export function areSizable({ analysis }: TimedProject, instances: readonly InstanceId[]): boolean {
  const { protections, netlist } = analysis.design;
  return instances.every(
    (each) => netlist.cell(each).pins.length > 0 && !protections.frozen.has(each) && !analysis.isClockCell(each),
  );
}

/** Not every library says which cells share a threshold. */
function differsInThreshold(a: Cell, b: Cell): boolean {
  const ratio = (of: (cell: Cell) => number): number => Math.max(of(a) / of(b), of(b) / of(a));
  const load = ({ pins }: Cell): number => sumOf(pins, ({ capacitance }) => Math.max(...capacitance));
  return a.area === b.area && ratio(load) < MOST_LOAD_RATIO && ratio(typicalLeakage) > LEAST_LEAKAGE_RATIO;
}
