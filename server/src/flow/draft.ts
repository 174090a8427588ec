/** The present state of a journal, written out and ready to be verified. */

import { MergeLog } from "../banking/merge-log";
import { unrotated } from "../banking/problem";
import { centre, intersection, isEmpty, type Box, type Point } from "../base/geometry";
import type { InstanceId, PinId } from "../design/ids";
import type { Netlist } from "../design/netlist";
import { originalBox, type NetEffect, type Original } from "../eco/net-effect";
import {
  RESULT_FILES,
  ecoTcl,
  editsOf,
  netEffect,
  netsToReroute,
  projectFiles,
  renameMaps,
  sizesList,
  type Dialect,
} from "../eco/write-back";
import type { Project } from "../formats/project/loader";
import type { Analysis } from "../timing/analysis";
import { delayedLatencies } from "../timing/skews";
import { partsOf } from "./parts";
import type { PlacedCell, Proposal, ProposedBank } from "./proposal";
import type { Claims } from "./verify/successors";

export interface Draft extends Pick<Proposal, "edits" | "banks" | "resized" | "moves" | "parts" | "files"> {
  readonly effect: NetEffect;
  /** The nets whose routing was removed. */
  readonly reroute: readonly string[];
  /** What became of the pins that were merged or swapped. */
  readonly successors: Claims;
}

/** Throws a Refusal if the SDC cannot follow the changes. */
export function draftOf(
  project: Project,
  { journal, timers, design }: Analysis,
  dialect?: Dialect,
  { regions } = new MergeLog(),
): Draft {
  const { netlist, placement } = design;
  const wires = timers.map((timer) => timer.wires);
  const effect = netEffect(journal);
  const latencies = timers.map(delayedLatencies);
  const edits = editsOf(project, journal, wires, effect, latencies);
  const reroute = project.def ? netsToReroute(project.def, netlist, effect) : [];
  const files = projectFiles(project, edits, wires, effect.fillers)
    .set(RESULT_FILES.script, ecoTcl(project, journal, dialect, effect, latencies[0]))
    .set(RESULT_FILES.sizes, sizesList(netlist));
  if (reroute.length > 0) files.set(RESULT_FILES.reroute, Buffer.from(`${reroute.join("\n")}\n`, "latin1"));
  for (const [name, bytes] of renameMaps(netlist, effect)) files.set(name, bytes);
  const parts = partsOf(journal, effect);
  const asItIs = ({ instance }: { instance: InstanceId }): PlacedCell => ({
    name: netlist.instanceNames[instance],
    cell: netlist.cell(instance).name,
    box: placement?.box(instance),
  });
  const asItWas = (original: Original): PlacedCell => ({
    name: netlist.instanceNames[original.instance],
    cell: original.cell.name,
    box: originalBox(original, placement),
  });
  const banks = effect.added.map((bank): ProposedBank => {
    const own = bank.members.flatMap(({ instance }) => regions.get(instance) ?? []);
    const members = bank.members.map((flop) => ({ ...asItWas(flop), region: cornersOf(regions.get(flop.instance)) }));
    return { ...asItIs(bank), members, region: cornersOf(own.length > 0 ? own.reduce(intersection) : undefined) };
  });
  const moves = effect.moved.flatMap((moved) => {
    const [from, to] = [asItWas(moved).box, asItIs(moved).box];
    return from && to ? [[centre(from), centre(to)] as const] : [];
  });
  return {
    effect,
    reroute,
    successors: claimsOf(netlist, effect),
    edits,
    files,
    banks,
    moves,
    parts,
    resized: parts.resizes.map(asItIs),
  };
}

/** Of a region in rotated coordinates. */
function cornersOf(region: Box | undefined): Point[] {
  if (!region || isEmpty(region)) return [];
  const { x0, y0, x1, y1 } = region;
  const corners = [
    [x0, y0],
    [x1, y0],
    [x1, y1],
    [x0, y1],
  ].map(([x, y]) => unrotated({ x, y }));
  return corners.map(({ x, y }) => ({ x: Math.round(x), y: Math.round(y) }));
}

export function claimsOf(netlist: Netlist, { heirPins, swapped, reversed }: NetEffect): Claims {
  const namesOf = (pins: readonly PinId[]): string[] => pins.map((pin) => netlist.pinName(pin));
  const heirs = new Map(Array.from(heirPins, ([old, pins]) => [netlist.pinName(old), namesOf(pins)]));
  for (const { instance, order } of swapped) {
    const names = namesOf(netlist.pinsOf(instance));
    for (const [index, taker] of order.entries()) heirs.set(names[index], [names[taker]]);
  }
  for (const { instance, cell } of reversed) {
    for (const { index, name } of cell.pins)
      heirs.set(`${netlist.instanceNames[instance]}/${name}`, namesOf([netlist.pinOf(instance, index)]));
  }
  const inverted = [...heirPins.keys()].filter((pin) => netlist.invertedNets.has(netlist.pinNet[pin]));
  return { heirs, inverted: new Set(namesOf(inverted)) };
}
