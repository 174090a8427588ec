/** Cards on instances, pins and nets. Where a name stands for several, they show the one with the worst slack. */

import { cheapest, sortedBy } from "../../../base/collections";
import { NONE } from "../../../base/columns";
import { counted } from "../../../base/names";
import type { InstanceId, NetId, PinId } from "../../../design/ids";
import { EARLY, FALL, LATE, RISE, type Edge } from "../../../design/lanes";
import type { Module } from "../../../formats/verilog/module";
import { picoseconds, watts } from "../../../flow/text";
import type { Analysis } from "../../../timing/analysis";
import type { Timer } from "../../../timing/timer";
import { alternativesTo } from "../../alternatives";
import { latestOf } from "../../hints/figures";
import { pointText, spotText } from "../../spots";
import type { TimedProject } from "../../timed-project";
import { inside } from "../document";
import { femtofarads, powerChangeText, rounded, slackText } from "../../wording";
import type { Card, Fact, Grid } from "../views";
import { cellPinFacts, functionFacts, pinKind } from "./library-cards";
import { fact, listing, named } from "./wording";

/** Asking for more slacks than this would be felt. */
export const MOST_TIMED_PINS = 10_000;
const MOST_ALTERNATIVES = 12;
const MOST_PIN_ROWS = 8;

export function instanceCard(timed: TimedProject, instances: readonly InstanceId[]): Card {
  const { analysis, power } = timed;
  const { netlist, placement } = analysis.design;
  const instance = worstOf(instances, (each) => analysis.instanceSlack(each, LATE));
  const cell = netlist.cell(instance);
  const pins = netlist.pinsOf(instance);
  const facts = [
    slackFacts(analysis, pins),
    powerFacts(timed, [instance]),
    fact("Position", placement && spotText(placement, instance)),
    functionFacts(cell),
  ];
  const notes = [
    ...worstNote(instances.length, "instance"),
    ...(instances.length > 1 ? [`Together they take ${watts(power.figures(instances).totalW)}.`] : []),
  ];
  const grids = [...alternativeGrid(timed, instances), ...connectionGrid(analysis, pins)];
  return {
    title: ["Instance ", named(netlist.instanceNames[instance]), " of ", named(cell.name)],
    facts: facts.flat(),
    grids,
    notes,
  };
}

export function pinCard({ analysis }: TimedProject, pins: readonly PinId[]): Card {
  const { netlist, placement } = analysis.design;
  const pin = worstOf(pins, (each) => analysis.slack(each, LATE));
  const [cellPin, net, point] = [netlist.cellPin(pin), netlist.pinNet[pin], placement?.pinPoint(pin)];
  const cell = netlist.cell(netlist.pinInstance[pin]);
  const facts = [
    slackFacts(analysis, [pin]),
    signalFacts(analysis, pin),
    fact("Net", net !== NONE && netlist.netNames[net] ? named(netlist.netNames[net]) : "none"),
    net === NONE ? [] : netlist.pinDrives[pin] ? loadFacts(analysis, net) : driverFacts(analysis, net),
    cellPin ? cellPinFacts(cell, cellPin) : [],
    fact("Position", placement && point && pointText(placement, point)),
  ];
  const title = [`${cellPin ? pinKind(cellPin) : "Pin"} `, named(netlist.pinName(pin)), " of ", named(cell.name)];
  return { title, facts: facts.flat(), notes: worstNote(pins.length, "pin") };
}

export function netCard({ analysis, power }: TimedProject, names: readonly string[]): Card {
  const { netlist } = analysis.design;
  const netOf = (name: string): NetId => netlist.netsByName.get(name) ?? NONE;
  const name = worstOf(names.slice(0, MOST_TIMED_PINS), (each) => leastSlack(analysis, netlist.driversOf(netOf(each))));
  const [net, port] = [netOf(name), netlist.portsByName.get(name)];
  const title = [port ? `${port.direction.replace(/^./, (first) => first.toUpperCase())} port ` : "Net ", named(name)];
  if (net === NONE) return { title, facts: [] };
  const subjects = port ? [port.pin] : netlist.driversOf(net);
  const density = power.activity.densities[net];
  const facts = [
    slackFacts(analysis, subjects),
    subjects.slice(0, 1).flatMap((pin) => signalFacts(analysis, pin)),
    fact(
      "Also named",
      netlist.netNames[net] === name || netlist.netTie[net] !== NONE ? undefined : named(netlist.netNames[net]),
    ),
    driverFacts(analysis, net),
    loadFacts(analysis, net),
    fact("Activity", density > 0 ? `${rounded(density * 1000)} transitions per ns` : undefined),
  ];
  return { title, facts: facts.flat(), notes: worstNote(names.length, "net") };
}

export function blockCard(timed: TimedProject, scopes: readonly number[]): Card {
  const { netlist } = timed.project.design;
  const module = timed.project.verilog?.scopes[scopes[0]].module.name ?? "";
  const prefixes = scopes.map((scope) => netlist.scopes[scope].prefix);
  const title = [
    prefixes.length > 1 ? "Instances " : "Instance ",
    ...listing(prefixes, (prefix) => prefix.slice(0, -1)),
    " of module ",
    named(module),
  ];
  return { title, facts: contentFacts(timed, prefixes) };
}

export function moduleCard(timed: TimedProject, module: Module): Card {
  const { prefixes } = inside(timed.project, module);
  const uses = prefixes.includes("") ? ["the top of the design"] : listing(prefixes, (prefix) => prefix.slice(0, -1));
  const facts = [
    ...fact("Ports", String(module.ports.length)),
    ...fact("Used as", ...uses),
    ...contentFacts(timed, prefixes),
  ];
  return {
    title: ["Module ", named(module.name)],
    facts,
    notes: prefixes.length > 0 ? [] : ["The design does not use it."],
  };
}

/** The worst over some pins, and over all corners. */
export function slackFacts(analysis: Analysis, pins: readonly PinId[]): Fact[] {
  if (pins.length === 0 || pins.length > MOST_TIMED_PINS) return [];
  const [setup, hold] = [leastSlack(analysis, pins), Math.min(...pins.map((pin) => analysis.slack(pin, EARLY)))];
  if (setup === Infinity && hold === Infinity) return fact("Slack", slackText(Infinity));
  const timer = cheapest(analysis.timers, (each) => Math.min(...pins.map((pin) => each.slack(pin, LATE))));
  const corner = timer && analysis.timers.length > 1 ? [" at ", named(timer.corner.name)] : [];
  return fact("Slack", `setup ${slackText(setup)}`, ...corner, `, hold ${slackText(hold)}`);
}

export function alternativeGrid(timed: TimedProject, instances: readonly InstanceId[]): Grid[] {
  if (instances.length === 0) return [];
  const present = timed.project.design.netlist.cell(instances[0]);
  const all = alternativesTo(timed, instances);
  // Where there are too many, those nearest to the present cell are the likeliest choices.
  const first = Math.max(
    0,
    Math.min(all.findIndex(({ cell }) => cell === present) - MOST_ALTERNATIVES / 2, all.length - MOST_ALTERNATIVES),
  );
  const rows = all
    .slice(first, first + MOST_ALTERNATIVES)
    .map(({ cell, slackPs, powerW }) => [
      named(cell.name),
      slackText(slackPs),
      cell === present ? "in use" : powerChangeText(powerW),
      rounded(cell.area),
    ]);
  const heading = all.length > rows.length ? `${rows.length} of ${all.length} cells` : "Cell";
  return all.length > 1 ? [{ head: [heading, "Slack", "Power", "Area"], rows }] : [];
}

function connectionGrid(analysis: Analysis, pins: readonly PinId[]): Grid[] {
  const { netlist } = analysis.design;
  const connected = pins.filter((pin) => netlist.pinNet[pin] !== NONE && netlist.netNames[netlist.pinNet[pin]]);
  const shown = sortedBy(connected, (pin) => (connected.length > MOST_PIN_ROWS ? analysis.slack(pin, LATE) : 0)).slice(
    0,
    MOST_PIN_ROWS,
  );
  const rows = shown.map((pin) => {
    const net = netlist.pinNet[pin];
    const driver = netlist.driver(net);
    const loads = counted(netlist.netRows.end(net) - netlist.firstSink(net), "load");
    const farEnd = netlist.pinDrives[pin] ? loads : driver === NONE ? "none" : named(netlist.pinName(driver));
    return [
      named(netlist.cellPin(pin)?.name ?? ""),
      named(netlist.netNames[net]),
      farEnd,
      slackText(analysis.slack(pin, LATE)),
    ];
  });
  const heading = connected.length > rows.length ? `Worst ${rows.length} of ${connected.length} pins` : "Pin";
  return rows.length > 0 ? [{ head: [heading, "Net", "Driver or loads", "Slack"], rows }] : [];
}

function contentFacts(timed: TimedProject, prefixes: readonly string[]): Fact[] {
  const { netlist } = timed.project.design;
  const isInside = netlist.scopes.map(({ prefix }) => prefixes.some((outer) => prefix.startsWith(outer)));
  const instances = netlist.instances().filter((instance) => isInside[netlist.instanceScope[instance]]);
  const pins = instances.length > MOST_TIMED_PINS ? [] : instances.flatMap((instance) => netlist.pinsOf(instance));
  if (instances.length === 0) return [];
  return [
    ...fact("Holds", counted(instances.length, "cell")),
    ...slackFacts(timed.analysis, pins),
    ...powerFacts(timed, instances),
  ];
}

function powerFacts({ power }: TimedProject, instances: readonly InstanceId[]): Fact[] {
  const { totalW, internalW, switchingW, leakageW } = power.figures(instances);
  return fact(
    "Power",
    `${watts(totalW)} (internal ${watts(internalW)}, switching ${watts(switchingW)}, leakage ${watts(leakageW)})`,
  );
}

/** The latest arrivals, in the corner where the pin's slack is worst. */
function signalFacts(analysis: Analysis, pin: PinId): Fact[] {
  const timer = worstTimer(analysis, pin);
  const signals = timer.searched().store.signalsAt(pin, LATE);
  const byEdge = (valueOf: (edge: Edge) => number): string | undefined => {
    const [rise, fall] = [valueOf(RISE), valueOf(FALL)];
    const parts = [
      ...(Number.isFinite(rise) ? [`rise ${picoseconds(rise)}`] : []),
      ...(Number.isFinite(fall) ? [`fall ${picoseconds(fall)}`] : []),
    ];
    return parts.join(", ") || undefined;
  };
  const arrival = (edge: Edge): number =>
    latestOf(
      timer,
      signals.filter((signal) => signal.edge === edge),
    );
  return [
    ...fact("Clock", ...listing(timer.clocks.clocksAt(pin), ({ name }) => name)),
    ...fact("Arrival", byEdge(arrival)),
    ...fact(
      "Slew",
      byEdge((edge) => timer.delays.clockSlew(pin, LATE, edge)),
    ),
  ];
}

function driverFacts({ design: { netlist } }: Analysis, net: NetId): Fact[] {
  if (netlist.netTie[net] !== NONE) return fact("Tied to", String(netlist.netTie[net]));
  const drivers = listing(netlist.driversOf(net), (pin) => netlist.pinName(pin));
  return fact("Driver", ...(drivers.length > 0 ? drivers : ["none"]));
}

function loadFacts(analysis: Analysis, net: NetId): Fact[] {
  const { netlist } = analysis.design;
  const [driver, sinks] = [netlist.driver(net), netlist.sinksOf(net)];
  const worstFirst = sinks.length > MOST_TIMED_PINS ? sinks : sortedBy(sinks, (pin) => analysis.slack(pin, LATE));
  const loads = fact(counted(sinks.length, "load"), ...listing(worstFirst, (pin) => netlist.pinName(pin)));
  const timer = driver === NONE ? undefined : worstTimer(analysis, driver);
  // An ideal clock's net is never loaded.
  if (!timer || timer.clocks.isBare(net)) return loads;
  const wire = timer.wires.capacitance(net);
  const share =
    wire > 0
      ? `, of which ${femtofarads(wire)} is ${timer.wires.isAsExtracted(net) ? "extracted" : "estimated"} wire`
      : "";
  return [...loads, ...fact("Capacitance", femtofarads(timer.loads.worst(net)) + share)];
}

function leastSlack(analysis: Analysis, pins: readonly PinId[]): number {
  return Math.min(...pins.map((pin) => analysis.slack(pin, LATE)));
}

function worstTimer({ timers }: Analysis, pin: PinId): Timer {
  return worstOf(timers, (timer) => timer.slack(pin, LATE));
}

function worstOf<Item>(items: readonly Item[], slackOf: (item: Item) => number): Item {
  return cheapest(items, slackOf) ?? items[0];
}

function worstNote(count: number, noun: string): string[] {
  return count > 1 ? [`This name stands for ${counted(count, noun)}, and this one has the worst slack.`] : [];
}
