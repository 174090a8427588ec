/** The present state of a journal, written out and ready to be verified. */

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
import type { PlacedCell, Proposal } from "./proposal";

export interface Draft extends Omit<Proposal, "report"> {
  readonly effect: NetEffect;
  /** The nets whose routing was removed. */
  readonly reroute: readonly string[];
  /** By the name of a pin that was merged or swapped, the name of the pin that has its net now. */
  readonly successors: ReadonlyMap<string, string>;
}

/** Throws a Refusal if the SDC cannot follow the changes. */
export function draftOf(project: Project, { journal, timers, design }: Analysis, dialect?: Dialect): Draft {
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
  const banks = effect.added.map((bank) => ({ ...asItIs(bank), members: bank.members.map(asItWas) }));
  return {
    effect,
    reroute,
    successors: successorsOf(netlist, effect),
    edits,
    files,
    banks,
    parts: partsOf(journal, effect),
    resized: effect.resized.map(asItIs),
  };
}

export function successorsOf(netlist: Netlist, { renamedPins, swapped }: NetEffect): Map<string, string> {
  const exchanges = swapped.flatMap(({ instance, order }) => {
    const names = netlist.pinsOf(instance).map((pin) => netlist.pinName(pin));
    return order.map((taker, index) => [names[index], names[taker]] as const);
  });
  return new Map([...Object.entries(renamedPins), ...exchanges]);
}
