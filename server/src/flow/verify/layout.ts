/** Promise 4: a legal placement stays legal, and protected cells stay as they are. */

import { indexOf } from "../../base/box-index";
import { addTo, groupBy } from "../../base/collections";
import { NONE } from "../../base/columns";
import { overlapArea, type Box } from "../../base/geometry";
import type { Design } from "../../design/design";
import type { InstanceId } from "../../design/ids";
import type { Netlist } from "../../design/netlist";
import { PLACED, TURNED, UPSIDE_DOWN, sameSpot, type Placement, type Row } from "../../design/placement";
import type { Succession } from "./successors";

export function* layoutFaults(before: Design, after: Design, succession: Succession): Generator<string> {
  const [old, now] = [before.netlist, after.netlist];
  const { namesakes } = succession;
  const staysPut = (instance: InstanceId): boolean =>
    !before.placement ||
    !after.placement ||
    sameSpot(before.placement.spot(instance), after.placement.spot(namesakes[instance] as InstanceId));
  for (const instance of before.protections.frozen)
    if (!succession.isAsItWas(instance) || !staysPut(instance))
      yield `${old.instanceNames[instance]} is protected, but changed`;
  for (const [instance, reason] of before.protections.keptSingle) {
    const name = old.instanceNames[instance];
    if (!now.instancesByName.has(name)) yield `${name} is ${reason}, but is gone`;
  }
  const allSources = sourcesOf(succession);
  for (const instance of now.instances()) {
    const [name, { name: cellName }] = [now.instanceNames[instance], now.cell(instance)];
    const sources = allSources.get(instance) ?? [];
    const original = sources.find((source) => namesakes[source] === instance);
    const isNew = original === undefined || old.cell(original).name !== cellName;
    const cell = isNew ? old.library.cell(cellName) : undefined;
    if (isNew && !after.protections.fillers.has(instance) && !(cell && before.protections.mayUse(cell)))
      yield `${name} is ${cellName}, which may not be used`;
    if (!before.placement || !after.placement) continue;
    const [{ status, groups }, ownStatus] = [before.placement, after.placement.status[instance]];
    const isNewlyPlaced = original === undefined && ownStatus === PLACED;
    if (!isNewlyPlaced && !sources.some((source) => status[source] === ownStatus))
      yield `${name} has another placement status`;
    const ownGroups = after.placement.groups.get(instance);
    if (sources.some((source) => groups.get(source) !== ownGroups)) yield `${name} is in another group or region`;
  }
  const illegal = illegalInstances(after);
  const illegalBefore = illegal.size > 0 ? illegalInstances(before) : illegal;
  for (const name of illegal) if (!illegalBefore.has(name)) yield `${name} is not placed legally`;
}

/** By an instance of the result: its namesake, and the flops and banks that it has pins of. */
function sourcesOf(succession: Succession): Map<InstanceId, InstanceId[]> {
  const sources = new Map<InstanceId, InstanceId[]>();
  for (const instance of succession.before.instances()) {
    const namesake = succession.namesakes[instance] as InstanceId;
    for (const heir of namesake === NONE ? succession.ownersOf(instance) : [namesake]) addTo(sources, heir, instance);
  }
  return sources;
}

/**
 * The movable cells that overlap something, are off the sites or their region, or meet the wrong supply rails. Where
 * there are no rows, any place in the die is a site.
 */
function illegalInstances({ netlist, placement, protections }: Design): Set<string> {
  if (!placement) return new Set();
  const placed = netlist.instances().flatMap((instance) => {
    const box = placement.box(instance);
    return box ? { instance, box } : [];
  });
  const boxes = [...placed.map(({ box }) => box), ...placement.floorplan.keepOuts];
  if (boxes.length === 0) return new Set();
  const index = indexOf(boxes);

  const { rows, die } = placement.floorplan;
  const rowsAt = groupBy(rows, ({ y }) => y);
  const illegal = placed.filter(({ instance, box }) => {
    if (placement.status[instance] !== PLACED || placement.footprint(netlist.cell(instance))?.macro.isBlock)
      return false;
    const overlaps = index.search(box.x0 + 0.5, box.y0 + 0.5, box.x1 - 0.5, box.y1 - 0.5).length > 1;
    const strays = !protections.fillers.has(instance) && !placement.admits(instance, box);
    const standsWell =
      rows.length > 0
        ? standsInRows(box, rowsAt, (row) => meetsRails(placement, netlist, instance, row))
        : overlapArea(box, die) === overlapArea(box, box);
    return overlaps || strays || !standsWell;
  });
  return new Set(illegal.map(({ instance }) => netlist.instanceNames[instance]));
}

function standsInRows(box: Box, rowsAt: ReadonlyMap<number, Row[]>, suitsLowest: (row: Row) => boolean): boolean {
  const holds = ({ x, step, siteCount }: Row): boolean =>
    x <= box.x0 && box.x1 <= x + siteCount * step && (box.x0 - x) % step === 0;
  const standsFrom = (y: number): boolean =>
    y >= box.y1 ||
    (rowsAt.get(y) ?? []).some((row) => holds(row) && (y > box.y0 || suitsLowest(row)) && standsFrom(y + row.height));
  return standsFrom(box.y0);
}

/** An upright row has ground along its bottom edge. */
function meetsRails(placement: Placement, netlist: Netlist, instance: InstanceId, row: Row): boolean {
  const orientation = placement.orientation[instance];
  const macro = placement.footprint(netlist.cell(instance))?.macro;
  const hasGroundBelow = orientation & UPSIDE_DOWN ? macro?.groundAtTop : macro?.groundAtBottom;
  return !(orientation & TURNED) && hasGroundBelow === !(row.orientation & UPSIDE_DOWN);
}
