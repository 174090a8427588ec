/** Promise 5, where skew was asked for: each register's clock comes later by one amount, within the bound. */

import { sortedBy } from "../../base/collections";
import type { PinId } from "../../design/ids";
import { MODES } from "../../design/lanes";
import type { Analysis } from "../../timing/analysis";
import type { Timer } from "../../timing/timer";
import type { Successors } from "./successors";

/** One edge of one clock, early or late, at one corner. */
interface ClockArrival {
  readonly what: string;
  /** Undefined under a propagated clock, whose arrival follows its loads. */
  readonly ps: number | undefined;
}

/** By the name of each register's clock pin, so that it outlasts the design. */
export type ClockArrivals = ReadonlyMap<string, readonly ClockArrival[]>;

const ROUNDING_PS = 1e-3;

export function recordClockArrivals({ design: { netlist }, timers }: Analysis): ClockArrivals {
  const pins = netlist
    .instances()
    .flatMap((instance) =>
      netlist.cell(instance).pins.flatMap(({ isClock, index }) => (isClock ? netlist.pinOf(instance, index) : [])),
    );
  return new Map(pins.map((pin) => [netlist.pinName(pin), timers.flatMap((timer) => arrivalsAt(timer, pin))]));
}

export function* skewFaults(
  before: ClockArrivals,
  after: ClockArrivals,
  successorsOf: Successors,
  maxSkewPs: number,
): Generator<string> {
  const outline = (arrivals: readonly ClockArrival[]): string => arrivals.map(({ what }) => what).join();
  for (const [oldName, old] of before) {
    for (const name of successorsOf(oldName)) {
      const now = after.get(name) ?? [];
      if (outline(old) !== outline(now)) yield `${name} is clocked differently`;
      const delays = now.flatMap(({ ps }, index) => (ps === undefined ? [] : ps - (old.at(index)?.ps ?? NaN)));
      const [least, most] = [Math.min(...delays), Math.max(...delays)];
      if (least < -ROUNDING_PS) yield `the clock comes earlier at ${name}`;
      if (most > maxSkewPs + ROUNDING_PS) yield `the clock at ${name} is delayed by more than ${maxSkewPs} ps`;
      if (most - least > ROUNDING_PS) yield `the clock at ${name} is delayed by different amounts`;
    }
  }
}

function arrivalsAt(timer: Timer, pin: PinId): ClockArrival[] {
  const { store, propagation } = timer.searched();
  const arrivals = MODES.flatMap((mode) =>
    store.signalsAt(pin, mode).flatMap(({ tag, edge, time }) => {
      if (tag.kind !== "clock" || !tag.clock) return [];
      const what = [timer.corner.name, mode, edge, tag.clock.name, tag.clockEdge, tag.isPropagated].join(" ");
      return { what, ps: tag.isPropagated ? undefined : propagation.clockTime(tag, pin, mode, time) };
    }),
  );
  const inOrder = sortedBy(arrivals, ({ ps }) => ps ?? 0).sort((a, b) => a.what.localeCompare(b.what));
  // One clock may come by several ways, which a latency on the pin makes alike.
  return inOrder.filter(({ what, ps }, at) => at === 0 || what !== inOrder[at - 1].what || ps !== inOrder[at - 1].ps);
}
