/** Finds the routing that a result has made wrong. */

import { isDeepStrictEqual } from "node:util";
import { NONE } from "../base/columns";
import type { InstanceId } from "../design/ids";
import type { Netlist } from "../design/netlist";
import { sameSpot } from "../design/placement";
import type { LinkedDef } from "../formats/def/link";
import type { NetEffect } from "./net-effect";

/** The DEF's routed nets that reach a pin which has moved, gone, or taken another net. */
export function brokenRoutes(def: LinkedDef, netlist: Netlist, effect: NetEffect): number[] {
  const { file, components } = def;
  const { resized, moved, swapped, removed, buffers } = effect;
  if (file.routes.size === 0 || [resized, moved, swapped, removed, buffers].every(({ length }) => length === 0))
    return [];
  const displaced = new Set<number>();
  for (const [instance, component] of components.entries())
    if (component !== NONE && !standsAsWritten(def, netlist, instance as InstanceId)) displaced.add(component);
  const exchanged = new Set(
    swapped.flatMap(({ instance, cell, order }) =>
      cell.pins.filter(({ index }) => order[index] !== index).map(({ name }) => `${components[instance]} ${name}`),
    ),
  );
  for (const sink of buffers.flatMap(({ sinks }) => sinks))
    exchanged.add(`${components[netlist.pinInstance[sink]]} ${netlist.cellPin(sink)?.name ?? ""}`);

  const { terminals } = file;
  const broken = new Set<number>();
  for (let terminal = 0; terminal < terminals.net.length; terminal++) {
    const [component, pin] = [terminals.component.values[terminal], file.terminalPin(terminal)];
    if (!displaced.has(component) && !exchanged.has(`${component} ${pin}`)) continue;
    // Supplies come by the rows' rails, wherever a cell stands.
    const isSupply = def.placement.technology.macros.get(file.masterOf(component))?.supplyPins.includes(pin);
    if (!isSupply) broken.add(terminals.net.values[terminal]);
  }
  return [...broken].filter((net) => file.routes.has(net));
}

/** Their names, as the DEF spells them. */
export function netsToReroute(def: LinkedDef, netlist: Netlist, effect: NetEffect): string[] {
  return brokenRoutes(def, netlist, effect).map((net) => def.file.netSpelling(net));
}

/** A change of threshold mostly keeps a cell's outline and pins, and then its wires too. */
function standsAsWritten({ file, placement, components }: LinkedDef, netlist: Netlist, instance: InstanceId): boolean {
  const component = components[instance];
  const [written, now] = [file.masterOf(component), netlist.cell(instance).name];
  const { macros } = placement.technology;
  const isAlike = written === now || (macros.has(now) && isDeepStrictEqual(macros.get(written), macros.get(now)));
  return isAlike && !netlist.removed[instance] && sameSpot(file.spotOf(component), placement.spot(instance));
}
