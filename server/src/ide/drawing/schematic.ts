/** A path or a cone as gates and wires. Where they go on the page is left to the view. */

import { cheapest, getOrCreate, sortedBy } from "../../base/collections";
import { NONE } from "../../base/columns";
import { Refusal } from "../../base/diagnostics";
import { readable } from "../../base/source";
import { isSequential } from "../../design/cell";
import type { PinId } from "../../design/ids";
import { LATE } from "../../design/lanes";
import { constrained } from "../../flow/summary";
import type { Analysis } from "../../timing/analysis";
import { MODE_OF } from "../browsing/checks";
import { chosenPath } from "./chosen-path";
import { thingsOf } from "./subjects";
import { symbolOf } from "./symbols";
import type { Cone, Gate, GatePin, PathChoice, Schematic, SchematicSubject, SchematicWire } from "./views";

const MOST_GATES = 120;
/** A larger cell shows only the pins that a wire of the picture reaches. */
const MOST_PINS = 8;

type Times = Pick<GatePin, "delayPs" | "arrivalPs">;

interface Link {
  readonly from: PinId;
  readonly to: PinId;
  readonly isCritical: boolean;
}

/** What is to be drawn, before it has names. */
interface Sketch {
  readonly links: readonly Link[];
  readonly timesAt: (pin: PinId) => Times | undefined;
  /** Equal for the pins of one gate. */
  readonly gateOf: (pin: PinId) => number;
  readonly slackAt: (pins: readonly PinId[]) => number;
}

export function schematicOf(analysis: Analysis, subject: SchematicSubject): Schematic {
  return subject.kind === "path" ? pathSchematic(analysis, subject) : coneSchematic(analysis, subject);
}

function pathSchematic(analysis: Analysis, choice: PathChoice): Schematic {
  const { netlist } = analysis.design;
  const { check, endpoint } = choice;
  const path = chosenPath(analysis, choice);
  if (!path)
    throw new Refusal(`No ${check} path ${endpoint === undefined ? "is constrained" : `ends at ${endpoint}`}.`);
  const { points, title } = path;
  const times = new Map(
    points.map(({ pin, arrivalPs }, at) => [
      pin,
      { arrivalPs, delayPs: at > 0 ? arrivalPs - points[at - 1].arrivalPs : undefined },
    ]),
  );
  const links = points
    .slice(1)
    .flatMap(({ pin }, at) => (netlist.pinDrives[pin] ? [] : { from: points[at].pin, to: pin, isCritical: true }));
  const last = points[points.length - 1].pin;
  const sketch: Sketch = {
    links,
    timesAt: (pin) => times.get(pin),
    // A path may end at the register that launched it, which is then drawn twice.
    gateOf: (pin) => (pin === last ? NONE : ownerOf(analysis, pin)),
    slackAt: (pins) => Math.min(...pins.map((pin) => analysis.slack(pin, MODE_OF[check]))),
  };
  return { title, ...drawn(analysis, sketch), isCut: false };
}

/** Level by level, the worst slack first. It stops at registers. */
function coneSchematic(analysis: Analysis, { root, direction, depth }: Cone): Schematic {
  const { netlist } = analysis.design;
  const slackOf = (pin: PinId): number => analysis.slack(pin, LATE);
  const leadsOn = (pin: PinId): boolean =>
    netlist.pinNet[pin] !== NONE && netlist.pinDrives[pin] === Number(direction === "out");
  const across = (pin: PinId): PinId[] =>
    direction === "in" ? netlist.driversOf(netlist.pinNet[pin]) : netlist.sinksOf(netlist.pinNet[pin]);
  const beyond = (pin: PinId): PinId[] =>
    netlist.isPort(pin) || isSequential(netlist.cell(netlist.pinInstance[pin]))
      ? []
      : netlist.pinsOf(netlist.pinInstance[pin]).filter(leadsOn);

  const roots = rootPins(analysis, { root, direction });
  const starts = roots.filter(leadsOn);
  const owners = new Set(roots.map((pin) => ownerOf(analysis, pin)));
  const links: Link[] = [];
  let [frontier, critical, isCut] = [starts, cheapest(starts, slackOf), false];
  for (let level = 0; level < depth; level++) {
    const steps = sortedBy(
      frontier.flatMap((near) => across(near).map((far) => ({ near, far }))),
      ({ near, far }) => slackOf(direction === "in" ? near : far),
    );
    const worst = steps.find(({ near }) => near === critical);
    critical = worst && cheapest(beyond(worst.far), slackOf);
    frontier = [];
    for (const step of steps) {
      const { near, far } = step;
      const isNew = !owners.has(ownerOf(analysis, far));
      isCut ||= isNew && owners.size >= MOST_GATES;
      if (isNew && owners.size >= MOST_GATES) continue;
      owners.add(ownerOf(analysis, far));
      if (isNew) frontier.push(...beyond(far));
      links.push({
        from: direction === "in" ? far : near,
        to: direction === "in" ? near : far,
        isCritical: step === worst,
      });
    }
  }
  const sketch: Sketch = {
    links,
    timesAt: (pin) => latestTimes(analysis, pin),
    gateOf: (pin) => ownerOf(analysis, pin),
    slackAt: (pins) => Math.min(...pins.map(slackOf)),
  };
  const title = `Fan-${direction} of ${root.names[0]}`;
  return { title, ...drawn(analysis, sketch, roots), isCut };
}

/** Of several things, the one with the worst slack. A pin that faces the other way stands for its instance. */
function rootPins(analysis: Analysis, { root, direction }: Pick<Cone, "root" | "direction">): PinId[] {
  const { netlist } = analysis.design;
  const { instances, nets, pins } = thingsOf(analysis, root);
  const drivers = nets.flatMap((net) => netlist.driversOf(net));
  const candidates =
    pins.length > 0 ? pins : nets.length > 0 ? drivers : instances.flatMap((each) => netlist.pinsOf(each));
  const worst = cheapest(candidates, (pin) => analysis.slack(pin, LATE)) ?? candidates.at(0);
  if (worst === undefined) throw new Refusal("The design has no such pin, net or instance.");
  const facesOn = netlist.pinDrives[worst] === Number(direction === "out");
  if (netlist.isPort(worst) || (facesOn && nets.length > 0)) return [worst];
  const own = netlist.pinsOf(netlist.pinInstance[worst]);
  const data = own.filter((pin) => !netlist.cellPin(pin)?.isClock);
  return data.length > 0 ? data : own;
}

/** Of the latest signal at a pin, in the corner where its slack is worst. */
function latestTimes({ timers }: Analysis, pin: PinId): Times | undefined {
  const { store, tracer, propagation } = (cheapest(timers, (timer) => timer.slack(pin, LATE)) ?? timers[0]).searched();
  const latest = cheapest(store.signalsAt(pin, LATE), ({ time }) => -time);
  if (!latest) return undefined;
  const before = tracer.previous(latest, LATE);
  const isLaunch = before?.tag.isClock === true && !latest.tag.isClock;
  const start = isLaunch ? propagation.clockTime(before.tag, before.pin, LATE, before.time) : before?.time;
  return { arrivalPs: latest.time, delayPs: start === undefined ? undefined : latest.time - start };
}

function ownerOf({ design: { netlist } }: Analysis, pin: PinId): number {
  return netlist.isPort(pin) ? pin : netlist.firstPin[netlist.pinInstance[pin]];
}

/** `roots` are drawn even if no link reaches them. */
function drawn(analysis: Analysis, sketch: Sketch, roots: readonly PinId[] = []): Pick<Schematic, "gates" | "wires"> {
  const { netlist } = analysis.design;
  const { links, timesAt, gateOf } = sketch;
  const reached = new Map<number, Set<PinId>>();
  for (const pin of [...roots.slice(0, 1), ...links.flatMap(({ from, to }) => [from, to])])
    getOrCreate(reached, gateOf(pin), () => new Set()).add(pin);
  const wires = links.map(({ from, to, isCritical }): SchematicWire => {
    const net = netlist.pinNet[from];
    const loads = netlist.netRows.end(net) - netlist.firstSink(net);
    return { from, to, net: readable(netlist.netNames[net]), loads, delayPs: timesAt(to)?.delayPs, isCritical };
  });
  return { gates: Array.from(reached.values(), (pins) => gateWith(analysis, sketch, [...pins])), wires };
}

function gateWith({ design: { netlist } }: Analysis, { timesAt, slackAt }: Sketch, reached: readonly PinId[]): Gate {
  const [first] = reached;
  const describe = (pin: PinId): GatePin => ({
    // Only a pin that is reached needs to be told apart from its twin on a gate that is drawn twice.
    id: reached.includes(pin) ? pin : NONE,
    name: readable(netlist.cellPin(pin)?.name ?? ""),
    drives: netlist.pinDrives[pin] === 1,
    isClock: netlist.cellPin(pin)?.isClock ?? false,
    ...(reached.includes(pin) ? timesAt(pin) : undefined),
  });
  const slackPs = constrained(slackAt(reached));
  if (netlist.isPort(first)) {
    const symbol = netlist.pinDrives[first] ? "input" : "output";
    return {
      name: readable(netlist.pinName(first)),
      cell: undefined,
      symbol,
      inverts: false,
      slackPs,
      pins: [describe(first)],
    };
  }
  const instance = netlist.pinInstance[first];
  const [cell, all] = [netlist.cell(instance), netlist.pinsOf(instance)];
  const pins = all.filter((pin) => all.length <= MOST_PINS || reached.includes(pin) || netlist.cellPin(pin)?.isClock);
  const name = readable(netlist.instanceNames[instance]);
  return { name, cell: readable(cell.name), ...symbolOf(cell), slackPs, pins: pins.map(describe) };
}
