/** The parts of a layout that are not cells. */

import { getOrCreate, range } from "../../base/collections";
import type { Box } from "../../base/geometry";
import { readable } from "../../base/source";
import type { Netlist } from "../../design/netlist";
import { rowBox } from "../../design/placement";
import type { LinkedDef } from "../../formats/def/link";
import { WiringReader } from "../../formats/def/wiring";
import { ShapeList } from "./packing";
import type { Blockage, Floor, Wiring, WiringKind } from "./views";

/** About 30 MB when packed, and 100 MB in the view. */
const MOST_WIRES = 4_000_000;

export function floorOf({ file, placement }: LinkedDef, netlist: Netlist): Floor {
  const { unitsPerMicron, die, rows, keepOuts, fences } = placement.floorplan;
  const ofKind = (kind: Blockage["kind"], boxes: readonly Box[]): Blockage[] => boxes.map((box) => ({ box, kind }));
  return {
    top: readable(netlist.top),
    unitsPerMicron,
    die,
    outline: file.outline.length > 2 ? file.outline : [],
    rows: ShapeList.of(rows.map(rowBox)).packed(),
    blockages: [
      ...ofKind("hard", keepOuts),
      ...fences.flatMap(({ boxes }) => ofKind("fence", boxes)),
      ...file.blockages.flatMap(({ box, layer, isSoft }) =>
        layer !== undefined ? ofKind("routing", [box]) : isSoft ? ofKind("soft", [box]) : [],
      ),
    ],
    ports: netlist.ports.flatMap(({ pin, name, direction }) => {
      const point = placement.portPoints[pin];
      return point ? { name: readable(name), isInput: direction === "input", point: { x: point.x, y: point.y } } : [];
    }),
    layers: [...placement.technology.wireWidths.keys()],
    routedNets: file.routes.size,
  };
}

export function wiringOf({ file, placement }: LinkedDef, kind: WiringKind): Wiring {
  const { isSpecial } = file.nets;
  const nets = kind === "power" ? range(isSpecial.length).filter((net) => isSpecial.values[net]) : file.routes.keys();
  const reader = new WiringReader(file, placement.technology);
  const byLayer = new Map<string, ShapeList>();
  let count = 0;
  for (const net of nets) {
    for (const { layer, box } of reader.read(net)) {
      getOrCreate(byLayer, layer, () => new ShapeList()).add(box);
      count++;
    }
    if (count > MOST_WIRES) break;
  }
  const layers = Array.from(byLayer, ([name, boxes]) => ({ name, boxes: boxes.packed() }));
  return { layers, isCut: count > MOST_WIRES };
}
