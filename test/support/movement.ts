import { sumOf } from "../../server/src/base/collections";
import { centre, manhattan } from "../../server/src/base/geometry";
import type { Report } from "../../server/src/flow/proposal";
import { Files } from "../../server/src/formats/project/files";
import { loadProject } from "../../server/src/formats/project/loader";
import { loaded } from "./project";

/** In microns, from the centre of each cell of the input to that of the cell that holds it in the result. */
export function meanMovement(input: string, result: string, { renamedPins }: Report): number {
  const [before, after] = [input, result].map((folder) => loaded(loadProject(folder, new Files())).design);
  const ownerOf = (pin: string) => pin.slice(0, pin.lastIndexOf("/")).replace(/^!/, "");
  const heirs = new Map(Object.entries(renamedPins).map(([old, now]) => [ownerOf(old), ownerOf(now)]));
  const names = before.netlist.instanceNames;
  const centreOf = ({ netlist, placement }: typeof before, name: string) =>
    centre(placement!.box(netlist.instancesByName.get(name)!)!);
  const total = sumOf(names, (name) => manhattan(centreOf(before, name), centreOf(after, heirs.get(name) ?? name)));
  return total / names.length / before.placement!.floorplan.unitsPerMicron;
}
