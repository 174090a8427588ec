/** Which registers' clocks can be delayed, and the latencies that say so in an SDC. */

import { NONE } from "../base/columns";
import type { Clock } from "../design/constraints";
import type { InstanceId, PinId } from "../design/ids";
import { MODES, allLanes, type Lanes } from "../design/lanes";
import type { Analysis } from "./analysis";
import type { Tag } from "./tags";
import type { Timer } from "./timer";

/** What one corner's SDC must say of a register's clock pin. It replaces all that was said of the pin's latency. */
export interface PinLatency {
  readonly pin: PinId;
  /** Undefined if it holds for every clock. */
  readonly clock: Clock | undefined;
  readonly lanes: Lanes;
}

export interface SkewableRegisters {
  readonly registers: readonly InstanceId[];
  /** How many flip-flops are left out, by the rest of a sentence that starts with "Their clock". */
  readonly obstacles: ReadonlyMap<string, number>;
}

/** The flip-flops at which `set_clock_latency` does no more than delay their own clock, in every corner. */
export function skewableRegisters(analysis: Analysis): SkewableRegisters {
  const { netlist, protections } = analysis.design;
  const references = new Set(analysis.timers.flatMap(referencePins));
  const obstacleOf = (flop: InstanceId): string | undefined => {
    const pin = clockPinOf(analysis.timers[0], flop);
    if (pin === NONE) return "has several pins, or passes through";
    if (protections.frozen.has(flop)) return "belongs to a fixed or dont-touch cell";
    if (analysis.isClockCell(flop) || references.has(netlist.pinOrigin[pin])) return "times other clocks, or ports";
    return analysis.timers.map((timer) => obstacleAt(timer, pin)).find((obstacle) => obstacle !== undefined);
  };
  const obstacles = new Map<string, number>();
  const registers = netlist.instances().filter((instance) => {
    const { storage } = netlist.cell(instance);
    if (storage.length === 0 || storage.some(({ kind }) => kind === "latch")) return false;
    const obstacle = obstacleOf(instance);
    if (obstacle !== undefined) obstacles.set(obstacle, (obstacles.get(obstacle) ?? 0) + 1);
    return obstacle === undefined;
  });
  return { registers, obstacles };
}

/** For the registers whose clocks the journal has delayed: the latency that each had, plus its delay. */
export function delayedLatencies(timer: Timer): PinLatency[] {
  const { netlist, constraints } = timer;
  const delayed = [...netlist.clockDelays].filter(([register]) => !netlist.removed[register]).sort(([a], [b]) => a - b);
  return delayed.flatMap(([register, delay]) => {
    const pin = clockPinOf(timer, register);
    const byClock = new Map(clockTagsAt(timer, pin).map((tag) => [tag.clock, networkLatencies(timer, tag)]));
    const latencies = Array.from(byClock, ([clock, lanes]) => ({ pin, clock, lanes: lanes.map((ps) => ps + delay) }));
    // What was said of one clock would beat what is now said of all.
    const namesClocks = constraints.pinLatencies.get(netlist.pinOrigin[pin])?.some(({ clock }) => clock);
    const areAlike = new Set(latencies.map(({ lanes }) => lanes.join())).size === 1;
    return areAlike && !namesClocks ? { ...latencies[0], clock: undefined } : latencies;
  });
}

/** NONE unless the register has just one, which does nothing but launch and capture. */
function clockPinOf({ netlist }: Timer, register: InstanceId): PinId {
  const pins = netlist.cell(register).pins.filter(({ isClock }) => isClock);
  const isPlain = pins.length === 1 && pins[0].arcsOut.every(({ role }) => role === "launch");
  return isPlain ? netlist.pinOf(register, pins[0].index) : NONE;
}

function obstacleAt(timer: Timer, pin: PinId): string | undefined {
  const tags = clockTagsAt(timer, pin);
  if (tags.length === 0) return "is not defined in the SDC";
  if (ignoresLatency(timer, pin)) return "is left out of a path delay";
  // A latency would replace the real delay of the clock tree.
  if (tags.some(({ isPropagated }) => isPropagated) || !timer.clocks.idealSlews(pin)) return "is propagated";
  const latencyOf = (tag: Tag): string => networkLatencies(timer, tag).join();
  const isAmbiguous = tags.some((a) => tags.some((b) => a.clock === b.clock && latencyOf(a) !== latencyOf(b)));
  return isAmbiguous ? "comes by several ways, with different latencies" : undefined;
}

/** Whether any path to any check of the pin's register is timed without clock latencies. */
function ignoresLatency(timer: Timer, clockPin: PinId): boolean {
  const { netlist } = timer;
  const { store, checker, propagation } = timer.searched();
  if (!propagation.exceptions.ignoresLatency) return false;
  const checked = netlist.pinsOf(netlist.pinInstance[clockPin]).filter((pin) => timer.hasCheck(pin));
  return MODES.some((mode) =>
    checked
      .flatMap((pin) => store.signalsAt(pin, mode))
      .some((signal) => checker.judge(signal, mode)?.deadline.exception?.ignoresLatency),
  );
}

function clockTagsAt(timer: Timer, pin: PinId): Tag[] {
  const { store } = timer.searched();
  const tags = MODES.flatMap((mode) => store.signalsAt(pin, mode).map(({ tag }) => tag));
  return [...new Set(tags)].filter(({ kind, clock }) => kind === "clock" && clock);
}

function networkLatencies(timer: Timer, tag: Tag): Lanes {
  const { propagation } = timer.searched();
  return allLanes(0).map((_, inLane) => propagation.networkLatency(tag, inLane));
}

/** The pins at which clocks are defined, or from which port delays count. */
function referencePins({ constraints: { clocks, inputDelays, outputDelays } }: Timer): PinId[] {
  const delays = [...inputDelays.values(), ...outputDelays.values()].flat();
  return [...clocks.flatMap(({ sources }) => sources), ...delays.flatMap(({ referencePin }) => referencePin ?? [])];
}
