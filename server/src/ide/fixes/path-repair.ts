/** Other cells for the instances along a failing path. */

import { cheapest, sortedBy } from "../../base/collections";
import { NONE } from "../../base/columns";
import { counted } from "../../base/names";
import type { Cell } from "../../design/cell";
import type { InstanceId, PinId } from "../../design/ids";
import { LATE } from "../../design/lanes";
import { alternativesTo } from "../alternatives";
import type { TimedProject } from "../timed-project";
import { areSizable, resize } from "./resizing";
import { LEAST_GAIN_PS, effectOf, standing, worstSlack, type Measured, type Standing } from "./trial";

/** No further trial starts once those for one path have visited this many pins. */
const PATH_WORK = 100_000;

interface Step {
  /** One statement's. */
  readonly instances: readonly InstanceId[];
  readonly cell: Cell;
  /** As predicted. */
  readonly gainPs: number;
}

/**
 * Resizes along the worst path through a statement, for as long as that helps it and adds to no total. A path may reach
 * much of the design, so timing it is dear: steps are chosen by prediction, and timed many at once.
 */
export function pathRepair(timed: TimedProject, subjects: readonly InstanceId[]): Measured[] {
  const { journal, timers } = timed.analysis;
  const before = standing(timed, subjects);
  const lastWork = timers[0].work + PATH_WORK;
  const make = (steps: readonly Step[]): boolean =>
    steps.every(({ instances, cell }) => resize(timed, instances, cell));
  const [taken, settled] = [new Array<Step>(), new Set<InstanceId>()];
  let now = before;

  /** Keeps steps that help together, and else tries each half of them. */
  function take(steps: readonly Step[]): void {
    if (now.slack >= 0 || (taken.length > 0 && timers[0].work > lastWork)) return;
    const mark = journal.mark();
    const after = make(steps) ? standing(timed, subjects) : now;
    if (isBetter(after, now)) {
      taken.push(...steps);
      now = after;
      return;
    }
    journal.rollBack(mark);
    if (steps.length === 1) return;
    take(steps.slice(0, steps.length >> 1));
    take(steps.slice(steps.length >> 1));
  }

  journal.tryOut(() => {
    while (now.slack < 0 && timers[0].work <= lastWork) {
      const steps = promisingSteps(timed, subjects, settled);
      if (steps.length === 0) break;
      for (const instance of steps.flatMap(({ instances }) => instances)) settled.add(instance);
      take(steps);
    }
  });
  if (taken.length === 0) return [];
  const name = `Fix this path by changing ${counted(taken.length, "cell")}`;
  return [{ name, make: () => (make(taken) ? subjects : undefined), effect: effectOf(before, now) }];
}

function isBetter(after: Standing, before: Standing): boolean {
  return (
    after.slack > before.slack + LEAST_GAIN_PS && after.total >= before.total && after.violations <= before.violations
  );
}

/** The best first, and no more than meet timing. None are neighbours, since each prediction takes those as they are. */
function promisingSteps(
  timed: TimedProject,
  subjects: readonly InstanceId[],
  settled: ReadonlySet<InstanceId>,
): Step[] {
  const { analysis, statements } = timed;
  const worst = cheapest(subjects, (each) => analysis.instanceSlack(each, LATE)) ?? subjects[0];
  const along = pathThrough(timed, worst).flatMap((instance, place) => {
    const step = settled.has(instance) ? undefined : bestStep(timed, statements.alike(instance));
    return step ? { ...step, place } : [];
  });
  const chosen: typeof along = [];
  let lackPs = -worstSlack(timed, subjects);
  for (const step of sortedBy(along, ({ gainPs }) => -gainPs)) {
    const clashes = ({ place, instances }: typeof step): boolean =>
      Math.abs(place - step.place) === 1 || instances[0] === step.instances[0];
    if (lackPs <= 0 || chosen.some(clashes)) continue;
    chosen.push(step);
    lackPs -= step.gainPs;
  }
  return chosen;
}

/** To the leanest cell that meets timing, or else to the fastest. */
function bestStep(timed: TimedProject, instances: readonly InstanceId[]): Step | undefined {
  if (!areSizable(timed, instances)) return undefined;
  const slack = worstSlack(timed, instances);
  const alternatives = alternativesTo(timed, instances);
  const { cell, slackPs } =
    cheapest(alternatives, ({ slackPs, powerW }) => (slackPs >= 0 ? powerW : Infinity)) ?? alternatives[0];
  return slackPs > slack + LEAST_GAIN_PS ? { instances, cell, gainPs: slackPs - slack } : undefined;
}

/** From its start. Each step goes to the pin of least slack, which is the one on the same path. */
function pathThrough({ analysis }: TimedProject, instance: InstanceId): InstanceId[] {
  const { netlist } = analysis.design;
  const { graph } = analysis.timers[0];
  const worst = (pins: readonly PinId[]): PinId | undefined => cheapest(pins, (pin) => analysis.slack(pin, LATE));
  const across = (pin: PinId, side: "arcsIn" | "arcsOut"): PinId[] =>
    graph
      .stepsAt(pin, side)
      .flatMap(({ set, from, to }) =>
        set.role === "launch" || set.role === "latch" ? [] : side === "arcsIn" ? from : to,
      );
  const walk = (next: (pin: PinId) => PinId[], start: PinId | undefined): PinId[] => {
    const pins = new Set<PinId>();
    for (let pin = start; pin !== undefined && !pins.has(pin); pin = worst(next(pin))) pins.add(pin);
    return [...pins];
  };
  const start = worst(netlist.pinsOf(instance));
  const before = walk(
    (pin) => (netlist.pinDrives[pin] ? across(pin, "arcsIn") : netlist.driversOf(netlist.pinNet[pin])),
    start,
  );
  const after = walk(
    (pin) => (netlist.pinDrives[pin] ? netlist.sinksOf(netlist.pinNet[pin]) : across(pin, "arcsOut")),
    start,
  );
  return [...new Set([...before.reverse(), ...after].map((pin) => netlist.pinInstance[pin]))].filter(
    (each) => each !== NONE,
  );
}
