import { groupBy } from "../../base/collections";
import { matchesAny } from "../../base/names";
import { asBytes } from "../../base/source";
import type { Cell } from "../../design/cell";
import type { Corner, Protections } from "../../design/design";
import type { InstanceId } from "../../design/ids";
import type { Netlist } from "../../design/netlist";
import { FIXED, PLACED } from "../../design/placement";
import type { LinkedDef } from "../def/link";
import { scanRoles } from "../def/scan";
import type { SdcReading } from "../sdc/reader";
import { locksOf, type LinkedVerilog } from "../verilog/link";
import { scopesTakingPorts } from "../verilog/new-ports";
import { listed, type Settings } from "./settings";

interface Texts {
  readonly settings: Settings;
  readonly verilog: LinkedVerilog | undefined;
  readonly def: LinkedDef | undefined;
  readonly sdc: readonly SdcReading[];
}

/** Gathers what the project file, the libraries, the SDC and the DEF forbid. */
export function protectionsOf(
  netlist: Netlist,
  corners: readonly Corner[],
  { settings, verilog, def, sdc }: Texts,
): Protections {
  const constraints = corners.map((corner) => corner.constraints);
  const isDontUse = matchesAny([
    ...listed(settings.json.dontUse).map(asBytes),
    ...constraints.flatMap(({ dontUse }) => dontUse),
  ]);
  const isDontTouch = matchesAny(listed(settings.json.dontTouch).map(asBytes));
  const isInsideDontTouch = netlist.scopes.map(({ path }) =>
    path.some((_, depth) => isDontTouch(path.slice(0, depth + 1).join("/"))),
  );

  const lockOf = verilog && locksOf(verilog);
  const scan = scanRoles(def?.file.scanChains ?? [], netlist);

  const frozen = new Set([...constraints.flatMap(({ dontTouch }) => [...dontTouch]), ...(def?.haloed ?? [])]);
  const keptSingle = new Map<InstanceId, string>();
  const fillers = new Set<InstanceId>();
  const reasonToKeep = (instance: InstanceId): string | undefined => {
    if (lockOf?.(instance)) return "size-only in the Verilog, by an attribute, a macro or implied connections";
    if (scan.obstacles.has(instance)) return scan.obstacles.get(instance);
    if (constraints.some(({ sizeOnly }) => sizeOnly.has(instance))) return "marked size-only in the SDC";
    const isPinned = sdc.some(({ pinned }) => pinned.has(instance));
    return isPinned ? "named in the SDC in a way that cannot be rewritten" : undefined;
  };
  for (const instance of netlist.instances()) {
    const [cell, scope, reason] = [netlist.cell(instance), netlist.instanceScope[instance], reasonToKeep(instance)];
    const status = def?.placement.status[instance];
    const isNamed = isDontTouch(netlist.instanceNames[instance]) || isInsideDontTouch[scope] || frozen.has(instance);
    const isFiller = status === PLACED && scope === 0 && def?.placement.footprint(cell)?.macro.isFiller;
    const isInert = cell.dontTouch || cell.pins.length === 0 || status === FIXED;
    // Libraries mark their fillers dont_touch, so that synthesis does not remove them.
    if (isFiller && !isNamed && !reason && !def.placement.groups.has(instance)) fillers.add(instance);
    else if (isNamed || isInert || lockOf?.(instance) === "frozen") frozen.add(instance);
    else if (reason) keptSingle.set(instance, reason);
  }
  const mayUse = (cell: Cell): boolean =>
    !cell.dontUse &&
    !isDontUse(cell.name) &&
    corners.every((corner) => corner.describes(cell)) &&
    (!def || def.placement.footprint(cell) !== undefined);
  // Flows bar fillers from logic and fill with them all the same, so `dontUse` binds only what enters the netlist.
  const fillerModels = Array.from(
    groupBy(fillers, (filler) => netlist.cell(filler)).values(),
    ([first]) => first,
  ).filter((model) => model >= (verilog?.statements.length ?? 0) || !isDontUse(netlist.cell(model).name));
  let takesPorts: boolean[] | undefined;
  const mayCrossModules = (instance: InstanceId): boolean =>
    !verilog || (takesPorts ??= scopesTakingPorts(verilog))[netlist.instanceScope[instance]];
  return { frozen, keptSingle, fillers, fillerModels, scanPlaces: scan.places, mayUse, mayCrossModules };
}
