/** Steps that move the clocks of a schedule, with the cells as they are. */

import { clamp } from "../../base/geometry";
import { EARLY, LATE } from "../../design/lanes";
import { closeTiming } from "../recovery";
import type { Relaxation } from "../relaxation";
import { STEP_PS, type Register, type Schedule } from "./schedule";

const MOST_ROUNDS = 50;
/** The slack that trimming leaves, which outweighs the rounding in the model. */
const LEFT_OVER_PS = 0.01;

/**
 * The skew update of Sharma et al., 2019: each clock moves by half the difference between the slacks after and before its
 * register. Where that would add to the violation, the clocks take only slack that is positive. Returns how many moved.
 */
export function balanceSlacks(schedule: Schedule, relaxation: Relaxation): number {
  const [{ violation }, restore] = [relaxation, schedule.save()];
  const moved = schedule.shift((register) => halfDifference(schedule, register, false));
  if (relaxation.violation <= violation) return moved;
  restore();
  relaxation.model.retime();
  return schedule.shift((register) => halfDifference(schedule, register, true));
}

/** Lets the clocks work off what they can of the violation, before cells are asked to. */
export function closeWithClocks(schedule: Schedule, relaxation: Relaxation): void {
  repeat(() => relaxation.violation > 0 && !relaxation.bench.isOutOfTime && balanceSlacks(schedule, relaxation) > 0);
}

/**
 * Ends a method that has a schedule. The model only estimates early delays, so hold is mended from the timer's figures.
 * Then the delay that no path needs is taken back, since all of it must be built.
 */
export function settleDelays(schedule: Schedule, relaxation: Relaxation): void {
  relaxation.commit();
  repeat(() => schedule.shift((register) => -holdShortage(schedule, register)) > 0);
  closeWithClocks(schedule, relaxation);
  closeTiming(relaxation);
  repeat(() => schedule.shift((register) => -spareDelay(schedule, register)) > 0);
}

function repeat(isUnfinished: () => boolean): void {
  for (let round = 0; round < MOST_ROUNDS && isUnfinished(); round++);
}

function halfDifference(schedule: Schedule, register: Register, isCareful: boolean): number {
  const [into, outOf] = [schedule.slackInto(register, LATE), schedule.slackOutOf(register, LATE)];
  const wanted = into === Infinity ? -Infinity : (outOf - into) / 2;
  const afforded = isCareful ? clamp(wanted, -Math.max(0, into) / 2, Math.max(0, outOf) / 2) : wanted;
  return clamp(afforded, ...schedule.leeway(register));
}

/** Rounded up to a step. */
function holdShortage(schedule: Schedule, register: Register): number {
  const slack = schedule.slackInto(register, EARLY);
  return slack < 0 ? STEP_PS - slack : 0;
}

function spareDelay(schedule: Schedule, register: Register): number {
  const slack = Math.min(schedule.slackInto(register, LATE), schedule.slackOutOf(register, EARLY));
  return Math.max(0, slack - LEFT_OVER_PS);
}
