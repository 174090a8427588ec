/** A subject's shapes on the layout, and a few facts about it. */

import { sumOf } from "../../base/collections";
import { NONE } from "../../base/columns";
import { boundingBox, union, type Box, type Point } from "../../base/geometry";
import { counted } from "../../base/names";
import { readable } from "../../base/source";
import { flopBits, storedBits } from "../../design/cell";
import type { InstanceId, NetId, PinId } from "../../design/ids";
import { EARLY, LATE, type Mode } from "../../design/lanes";
import type { LinkedDef } from "../../formats/def/link";
import { WiringReader } from "../../formats/def/wiring";
import { decimal, watts } from "../../flow/text";
import { spotText } from "../spots";
import { femtofarads, slackText } from "../wording";
import type { Drawable } from "./drawable";
import { ShapeList } from "./packing";
import { thingsOf, type Things } from "./subjects";
import type { Spotlight, Subject } from "./views";

const MOST_CONNECTIONS = 12;
/** More lines than this are one blot. */
const MOST_LINES = 20_000;

type Facts = Spotlight["facts"];
type Link = readonly [from: PinId, to: PinId];

/** Undefined if the design has no such thing. */
export function spotlightOn(drawable: Drawable, def: LinkedDef, subject: Subject): Spotlight | undefined {
  const { analysis } = drawable;
  const { netlist } = analysis.design;
  const things = thingsOf(analysis, subject);
  const { instances, nets } = things;
  if (instances.length + nets.length === 0) return undefined;
  const single = instances.length === 1 && nets.length === 0 ? instances[0] : undefined;

  const [fanIn, fanOut] = linksOf(drawable, nets, single).map((links) =>
    links.slice(0, MOST_LINES).flatMap((link) => {
      const [from, to] = link.map((pin) => def.placement.pinPoint(pin));
      return from && to ? [[from, to] as const] : [];
    }),
  );
  const onNets = nets.flatMap((net) => netlist.pinsOn(net).map((pin) => netlist.pinInstance[pin]));
  const boxes = (instances.length > 0 ? instances : [...new Set(onNets)]).flatMap(
    (instance) => (instance === NONE ? undefined : def.placement.box(instance)) ?? [],
  );
  const extents = nets.length > 0 && fanOut.length > 0 ? [...boxes, boundingBox(fanOut.flat())] : boxes;
  return {
    title: titleOf(subject, single === undefined ? undefined : netlist.instanceNames[single]),
    facts: nets.length > 0 ? netFacts(drawable, things) : cellFacts(drawable, def, instances),
    cells: ShapeList.of(boxes).packed(),
    fanIn: packLines(fanIn),
    fanOut: packLines(fanOut),
    wires: ShapeList.of(routingOf(drawable, def, nets)).packed(),
    bounds: extents.length > 0 ? extents.reduce(union) : undefined,
    canMerge: instances.filter((instance) => storedBits(netlist.cell(instance)) === 1).length > 1,
    canSize: nets.length === 0 && instances.some((instance) => netlist.cell(instance).pins.length > 0),
    instance: single === undefined ? undefined : connectionsOf(drawable, single),
  };
}

/** What feeds one instance and what it drives, or else the nets' own fan-out. */
function linksOf({ analysis }: Drawable, nets: readonly NetId[], single: InstanceId | undefined): [Link[], Link[]] {
  const { netlist } = analysis.design;
  const fanOf = (net: NetId): Link[] =>
    netlist.driversOf(net).flatMap((driver) => netlist.sinksOf(net).map((sink) => [driver, sink] as const));
  if (single === undefined) return [[], nets.flatMap(fanOf)];
  const pins = netlist.pinsOf(single).filter((pin) => netlist.pinNet[pin] !== NONE);
  const inputs = pins.filter((pin) => !netlist.pinDrives[pin]);
  return [
    inputs.flatMap((pin) => netlist.driversOf(netlist.pinNet[pin]).map((driver) => [driver, pin] as const)),
    pins.flatMap((pin) => (netlist.pinDrives[pin] ? fanOf(netlist.pinNet[pin]) : [])),
  ];
}

function packLines(lines: readonly (readonly [Point, Point])[]): string {
  const list = new ShapeList();
  for (const [from, to] of lines) list.addLine(from, to);
  return list.packed();
}

function routingOf({ analysis }: Drawable, { file, placement }: LinkedDef, nets: readonly NetId[]): Box[] {
  if (nets.length === 0) return [];
  const [wanted, { netsByName }] = [new Set<NetId | undefined>(nets), analysis.design.netlist];
  const reader = new WiringReader(file, placement.technology);
  const routed = [...file.routes.keys()].filter((net) => wanted.has(netsByName.get(file.netNames[net])));
  return routed.flatMap((net) => reader.read(net).map(({ box }) => box));
}

function titleOf(subject: Subject, instanceName: string | undefined): string {
  if (instanceName !== undefined) return readable(instanceName);
  if (subject.kind === "area") return "Selection";
  const [first, ...others] = subject.names;
  const noun = { instance: "", pin: "Pin ", net: "Net ", block: "Block ", cell: "", clock: "Clock ", pattern: "" };
  return `${noun[subject.kind]}${first}${others.length > 0 ? ` and ${counted(others.length, "other")}` : ""}`;
}

function cellFacts({ analysis, power }: Drawable, { placement }: LinkedDef, instances: readonly InstanceId[]): Facts {
  const { netlist } = analysis.design;
  const worst = (mode: Mode): string =>
    slackText(instances.reduce((least, instance) => Math.min(least, analysis.instanceSlack(instance, mode)), Infinity));
  const figures: Facts = [
    ["Setup slack", worst(LATE)],
    ["Hold slack", worst(EARLY)],
    ["Power", watts(power.figures(instances).totalW)],
  ];
  if (instances.length > 1) {
    const bits = sumOf(instances, (instance) => flopBits(netlist.cell(instance)));
    return [["Cells", `${decimal(instances.length)}, with ${counted(bits, "flop bit")}`], ...figures];
  }
  const [instance] = instances;
  return [
    ["Cell", readable(netlist.cell(instance).name)],
    ...(netlist.cell(instance).pins.length > 0 ? figures : []),
    ["Place", spotText(placement, instance)],
  ];
}

function netFacts({ analysis }: Drawable, { nets, pins }: Things): Facts {
  const { netlist } = analysis.design;
  const drivers = nets.flatMap((net) => netlist.driversOf(net));
  const slack = (pins.length > 0 ? pins : drivers).reduce(
    (least, pin) => Math.min(least, analysis.slack(pin, LATE)),
    Infinity,
  );
  const [{ wires }] = analysis.timers;
  return [
    ["Driver", drivers.length === 1 ? readable(netlist.pinName(drivers[0])) : counted(drivers.length, "pin")],
    ["Loads", decimal(sumOf(nets, (net) => netlist.sinksOf(net).length))],
    ["Setup slack", slackText(slack)],
    ["Wire", femtofarads(sumOf(nets, (net) => wires.capacitance(net)))],
  ];
}

function connectionsOf({ analysis }: Drawable, instance: InstanceId): Spotlight["instance"] {
  const { netlist } = analysis.design;
  const connections = netlist.pinsOf(instance).flatMap((pin) => {
    const net = netlist.pinNet[pin] === NONE ? "" : readable(netlist.netNames[netlist.pinNet[pin]]);
    const name = readable(netlist.cellPin(pin)?.name ?? "");
    return net ? { pin: name, net, slack: slackText(analysis.slack(pin, LATE)) } : [];
  });
  return { name: readable(netlist.instanceNames[instance]), connections: connections.slice(0, MOST_CONNECTIONS) };
}
