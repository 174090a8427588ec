import { centre, clamp, intersection, overlapArea, union } from "../../base/geometry";
import type { Design } from "../../design/design";
import type { InstanceId } from "../../design/ids";
import { rowBox, type Placement } from "../../design/placement";

/** A bin is about this many rows high, and as wide. */
const BIN_ROWS = 6;
const MOST_BINS_ACROSS = 1024;

/** For each cell, the share of the square around it that cells cover. Fillers do not count, and macros have none. */
export function densities({ netlist, protections }: Design, placement: Placement): (instance: InstanceId) => number {
  const { rows, die, unitsPerMicron } = placement.floorplan;
  const core = rows.length === 0 ? die : intersection(die, rows.map(rowBox).reduce(union));
  const side = BIN_ROWS * (rows.at(0)?.height ?? unitsPerMicron);
  const [across, up] = [core.x1 - core.x0, core.y1 - core.y0].map((length) =>
    clamp(Math.round(length / side), 1, MOST_BINS_ACROSS),
  );
  const [width, height] = [(core.x1 - core.x0) / across, (core.y1 - core.y0) / up];
  const columnAt = (x: number): number => clamp(Math.floor((x - core.x0) / width), 0, across - 1);
  const levelAt = (y: number): number => clamp(Math.floor((y - core.y0) / height), 0, up - 1);

  const covered = new Float64Array(across * up);
  for (const instance of netlist.instances()) {
    const box = protections.fillers.has(instance) ? undefined : placement.box(instance);
    if (!box) continue;
    for (let level = levelAt(box.y0); level <= levelAt(box.y1); level++) {
      for (let column = columnAt(box.x0); column <= columnAt(box.x1); column++) {
        const [x0, y0] = [core.x0 + column * width, core.y0 + level * height];
        covered[level * across + column] += overlapArea(box, { x0, y0, x1: x0 + width, y1: y0 + height });
      }
    }
  }
  return (instance) => {
    const box = placement.box(instance);
    if (!box || placement.footprint(netlist.cell(instance))?.macro.isBlock) return Infinity;
    const { x, y } = centre(box);
    return covered[levelAt(y) * across + columnAt(x)] / (width * height);
  };
}
