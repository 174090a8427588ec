/** The present state of a journal, written out and ready to be verified. */

import { MergeLog } from "../banking/merge-log";
import { unrotated } from "../banking/problem";
import { centre, intersection, isEmpty, type Box, type Point } from "../base/geometry";
import type { InstanceId } from "../design/ids";
import type { Netlist } from "../design/netlist";
import { originalBox, type NetEffect, type Original } from "../eco/net-effect";
import {
  RESULT_FILES,
  ecoTcl,
  editsOf,
  netEffect,
  netsToReroute,
  projectFiles,
  sizesList,
  type Dialect,
} from "../eco/write-back";
import type { Project } from "../formats/project/loader";
import type { Analysis } from "../timing/analysis";
import { partsOf } from "./parts";
import type { PlacedCell, Proposal, ProposedBank } from "./proposal";

export interface Draft extends Pick<Proposal, "edits" | "banks" | "resized" | "moves" | "parts" | "files"> {
  readonly effect: NetEffect;
  /** The nets whose routing was removed. */
  readonly reroute: readonly string[];
  /** By the name of a pin that was merged or swapped, the name of the pin that has its net now. */
  readonly successors: ReadonlyMap<string, string>;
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
  const edits = editsOf(project, journal, wires);
  const reroute = project.def ? netsToReroute(project.def, netlist, effect) : [];
  const files = projectFiles(project, edits, wires, effect.fillers)
    .set(RESULT_FILES.script, ecoTcl(project, journal, dialect))
    .set(RESULT_FILES.sizes, sizesList(netlist));
  if (reroute.length > 0) files.set(RESULT_FILES.reroute, Buffer.from(`${reroute.join("\n")}\n`, "latin1"));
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
    successors: successorsOf(netlist, effect),
    edits,
    files,
    banks,
    moves,
    parts: partsOf(journal, effect),
    resized: effect.resized.map(asItIs),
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

export function successorsOf(netlist: Netlist, { renamedPins, swapped }: NetEffect): Map<string, string> {
  const exchanges = swapped.flatMap(({ instance, order }) => {
    const names = netlist.pinsOf(instance).map((pin) => netlist.pinName(pin));
    return order.map((taker, index) => [names[index], names[taker]] as const);
  });
  return new Map([...Object.entries(renamedPins), ...exchanges]);
}
