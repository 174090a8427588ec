import { NONE } from "../../base/columns";
import type { PinId } from "../../design/ids";
import { EDGES, LANES, LATE, RISE, lane } from "../../design/lanes";
import type { Analysis } from "../../timing/analysis";
import type { Signal } from "../../timing/signal";
import type { Timer } from "../../timing/timer";
import type { PinFigure } from "../views";

/** The worst over the corners, in ps or fF. It is not finite where a pin has none. */
export function figureAt(analysis: Analysis, pin: PinId, figure: PinFigure): number {
  if (figure === "slack") return analysis.slack(pin, LATE);
  let most = -Infinity;
  for (const timer of analysis.timers) most = Math.max(most, inCorner(timer, pin, figure));
  return most;
}

function inCorner(timer: Timer, pin: PinId, figure: Exclude<PinFigure, "slack">): number {
  const { store } = timer.searched();
  const { netlist, delays, loads } = timer;
  const net = netlist.pinNet[pin];
  if (net === NONE) return -Infinity;
  if (figure === "load") return netlist.pinDrives[pin] ? loads.worst(net) : -Infinity;
  if (figure === "slew")
    return Math.max(
      ...EDGES.map((edge) =>
        netlist.cellPin(pin)?.isClock
          ? delays.clockSlew(pin, LATE, edge)
          : delays.slews[pin * LANES + lane(LATE, edge)],
      ),
    );
  // A clock's other edge would hide the one that registers take.
  const signals = store.signalsAt(pin, LATE).filter(({ tag }) => !tag.isClock || tag.clockEdge === RISE);
  return latestOf(timer, signals);
}

/** Counted from time zero, as a path report does: with the clock's edge, and the latency of an ideal clock. */
export function latestOf(timer: Timer, signals: readonly Signal[]): number {
  const { propagation } = timer.searched();
  let latest = -Infinity;
  for (const { pin, tag, time } of signals) {
    const start = tag.clock?.waveform[tag.clockEdge] ?? 0;
    latest = Math.max(latest, start + (tag.isClock ? propagation.clockTime(tag, pin, LATE, time) : time));
  }
  return latest;
}
