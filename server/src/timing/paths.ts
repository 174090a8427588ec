import { cheapest, sortedBy } from "../base/collections";
import type { PinId } from "../design/ids";
import { LANES, lane, opposite, type Edge, type Mode } from "../design/lanes";
import type { Analysis } from "./analysis";
import type { Verdict } from "./checks";
import type { Route } from "./exceptions";
import { PathSearch, type FoundPath } from "./path-search";
import type { Search } from "./search";
import type { Signal } from "./signal";
import type { Tag } from "./tags";
import type { Timer } from "./timer";

/** Times count from the clock edge behind the signal. */
export interface PathPoint {
  readonly pin: PinId;
  readonly edge: Edge;
  readonly arrivalPs: number;
  readonly slewPs: number;
  /** At a driver. */
  readonly loadFf: number | undefined;
}

export interface Path extends Verdict {
  readonly timer: Timer;
  /** Of the signal at its first point. */
  readonly start: Tag;
  /** When it leaves its clock: at a register, at an outside one, or where a latch opens. */
  readonly launchLatency: number;
  /** If it starts at an open latch. */
  readonly borrowed: number | undefined;
  /** From an input port, a register's clock pin or an open latch to the endpoint. */
  readonly points: readonly PathPoint[];
  /** The ways of propagated clocks from their sources, to the first point and to the capturing pin. */
  readonly launchClock: readonly PathPoint[];
  readonly captureClock: readonly PathPoint[];
}

export interface PathQuery {
  readonly perEndpoint?: number;
  /** Clocks belong to a corner, so each corner has its own. */
  readonly routeOf?: (timer: Timer) => Route;
}

/** The `count` worst paths of all corners. */
export function worstPaths(
  analysis: Analysis,
  mode: Mode,
  count: number,
  { perEndpoint = 1, routeOf }: PathQuery = {},
): Path[] {
  if (count === 0) return [];
  const paths = analysis.timers.flatMap((timer) => {
    const search = timer.searched(routeOf?.(timer));
    // Along a route, any endpoint may have the worst path.
    const endpoints = routeOf
      ? timer.endpoints()
      : sortedBy(timer.endpoints(), (pin) => timer.endpointSlack(pin, mode)).slice(0, count);
    const own: Path[] = [];
    for (const found of new PathSearch(search, mode).paths(endpoints, perEndpoint)) {
      if (own.push(describe(timer, search, found, mode)) === count) break;
    }
    return own;
  });
  const counts = new Map<PinId, number>();
  const hasRoom = ({ capture: { pin } }: Path): boolean => {
    counts.set(pin, (counts.get(pin) ?? 0) + 1);
    return (counts.get(pin) ?? 0) <= perEndpoint;
  };
  return sortedBy(paths, ({ slack }) => slack)
    .filter(hasRoom)
    .slice(0, count);
}

/** The worst path to an endpoint, in its worst corner. */
export function pathTo({ timers }: Analysis, endpoint: PinId, mode: Mode): Path | undefined {
  const timer = cheapest(timers, (each) => each.endpointSlack(endpoint, mode));
  if (!timer) return undefined;
  const search = timer.searched();
  const found = [...new PathSearch(search, mode).paths([endpoint], 1)].at(0);
  return found && describe(timer, search, found, mode);
}

function describe(timer: Timer, search: Search, { signals, verdict }: FoundPath, mode: Mode): Path {
  const { netlist, delays, loads } = timer;
  const { propagation, tracer } = search;
  const pointOf = ({ pin, edge, time }: Signal, side: Mode): PathPoint => ({
    pin,
    edge,
    arrivalPs: time,
    slewPs: delays.slews[pin * LANES + lane(side, edge)],
    loadFf: netlist.pinDrives[pin] ? loads.totals[netlist.pinNet[pin] * LANES + lane(side, edge)] : undefined,
  });
  const wayTo = (signal: Signal | undefined, side: Mode): PathPoint[] =>
    signal?.tag.isPropagated
      ? tracer
          .pathTo(signal, side)
          .map((each) => pointOf(each, side))
          .reverse()
      : [];

  const [first] = signals;
  const { tag, borrowed } = first;
  const points = signals.map((signal) => pointOf(signal, mode));
  const isLaunch = tag.isClock && netlist.cellPin(first.pin)?.isClock === true && signals.at(1)?.tag.isClock === false;
  if (isLaunch) {
    const arrivalPs = propagation.clockTime(tag, first.pin, mode, first.time);
    points[0] = { ...points[0], arrivalPs, slewPs: delays.clockSlew(first.pin, mode, first.edge) };
  }
  let launchLatency = points[0].arrivalPs - (borrowed ?? 0);
  if (!tag.isClock && borrowed === undefined)
    launchLatency = propagation.outsideLatency(tag.clock, mode, tag.clockEdge);

  const { relatedPin: pin, relatedEdge: edge, relatedTag, latency: time } = verdict.capture;
  const capturing = verdict.deadline.opening ?? (relatedTag && { pin, tag: relatedTag, edge, time });
  return {
    ...verdict,
    timer,
    start: tag,
    launchLatency,
    borrowed,
    points,
    launchClock: wayTo(isLaunch ? first : undefined, mode).slice(0, -1),
    captureClock: wayTo(capturing, opposite(mode)),
  };
}
