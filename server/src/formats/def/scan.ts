/** What a DEF's scan chains mean for merging. */

import { pinNamed } from "../../design/cell";
import type { ScanPlace } from "../../design/design";
import type { InstanceId, PinId } from "../../design/ids";
import type { Netlist } from "../../design/netlist";
import type { ScanChain } from "./file";

interface ScanRoles {
  readonly places: ReadonlyMap<PinId, ScanPlace>;
  /** The instances whose mention could not be rewritten, each with the reason. */
  readonly obstacles: ReadonlyMap<InstanceId, string>;
}

export function scanRoles(chains: readonly ScanChain[], netlist: Netlist): ScanRoles {
  const places = new Map<PinId, ScanPlace>();
  const obstacles = new Map<InstanceId, string>();
  for (const [list, { isOrdered, cells }] of chains.flatMap(({ lists }) => lists).entries()) {
    for (const [position, { name, input = "", output = "" }] of cells.entries()) {
      const instance = netlist.instancesByName.get(name);
      if (instance === undefined) continue;
      const [from, to] = [input, output].map((pin) => pinNamed(netlist.cell(instance), pin));
      if (!from || !to) obstacles.set(instance, "in a scan chain of the DEF that does not name its scan pins");
      else {
        const place = { list, position: isOrdered ? position : undefined, output: netlist.pinOf(instance, to.index) };
        places.set(netlist.pinOf(instance, from.index), place);
      }
    }
  }
  for (const [name] of chains.flatMap(({ start, stop }) => [start, stop])) {
    const instance = netlist.instancesByName.get(name);
    if (instance !== undefined) obstacles.set(instance, "the start or the stop of a scan chain of the DEF");
  }
  return { places, obstacles };
}
