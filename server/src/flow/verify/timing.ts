/** Promises 2 and 3: timing and electrical limits are no worse, at any corner. */

import { EARLY, LATE, MODES, type Mode } from "../../design/lanes";
import type { Analysis } from "../../timing/analysis";
import type { Timer } from "../../timing/timer";
import type { Request } from "../request";
import type { Successors } from "./successors";

/** What a corner's timer found, by name, so that it outlasts the design. */
export interface CornerRecord {
  readonly name: string;
  /** By mode. */
  readonly slacks: readonly ReadonlyMap<string, number>[];
  readonly slewViolations: number;
  readonly loadViolations: number;
}

/** What writing values as text may cost. */
const ROUNDING_PS = 1e-3;
const MODE_NAMES = { [EARLY]: "hold", [LATE]: "setup" };

export function recordTiming({ timers }: Analysis): CornerRecord[] {
  return timers.map((timer) => {
    const slacks = MODES.map((mode) => slacksOf(timer, mode));
    timer.update();
    return {
      name: timer.corner.name,
      slacks,
      slewViolations: timer.limits.slewViolations,
      loadViolations: timer.limits.loadViolations,
    };
  });
}

export function* timingFaults(
  before: readonly CornerRecord[],
  after: readonly CornerRecord[],
  successorsOf: Successors,
  { goal, setupOnly }: Pick<Request, "goal" | "setupOnly">,
): Generator<string> {
  const modes: readonly Mode[] = setupOnly ? [LATE] : MODES;
  for (const [corner, old] of before.entries()) {
    const now = after[corner];
    if (now.slewViolations > old.slewViolations) yield `more slews are over their limit at corner ${old.name}`;
    if (now.loadViolations > old.loadViolations) yield `more loads are over their limit at corner ${old.name}`;
    for (const mode of modes) {
      const where = `${MODE_NAMES[mode]} slack at corner ${old.name}`;
      const [was, is] = [old, now].map(({ slacks }) => negativeSlack(slacks[mode]));
      if (is.worst < was.worst - ROUNDING_PS || (was.worst === 0 && is.worst < 0)) yield `the worst ${where} is worse`;
      if (is.total < was.total - ROUNDING_PS) yield `the total negative ${where} is worse`;

      // A bank's shared pin stands for several endpoints, and is held to the worst of them.
      const inherited = new Map<string, number>();
      for (const [oldName, slack] of old.slacks[mode])
        for (const name of successorsOf(oldName)) inherited.set(name, Math.min(slack, inherited.get(name) ?? Infinity));
      for (const [name, slack] of inherited) {
        const slackNow = now.slacks[mode].get(name);
        if (slackNow === undefined) yield `${name} no longer has a ${where}`;
        else if (goal === "power" && slack >= 0 && slackNow < -ROUNDING_PS) yield `${name} now has a negative ${where}`;
      }
    }
  }
}

function slacksOf(timer: Timer, mode: Mode): Map<string, number> {
  const slacks = timer.endpoints().map((pin) => [timer.netlist.pinName(pin), timer.endpointSlack(pin, mode)] as const);
  return new Map(slacks.filter(([, slack]) => slack < Infinity));
}

function negativeSlack(slacks: ReadonlyMap<string, number>): { worst: number; total: number } {
  let [worst, total] = [0, 0];
  for (const slack of slacks.values()) [worst, total] = [Math.min(worst, slack), total + Math.min(0, slack)];
  return { worst, total };
}
