/** Matches a DEF with a netlist. */

import { NONE, ints, type IntColumn } from "../../base/columns";
import type { Diagnostics } from "../../base/diagnostics";
import { boundingBox, type Box } from "../../base/geometry";
import { Names, matchesAny } from "../../base/names";
import { pinNamed } from "../../design/cell";
import type { InstanceId } from "../../design/ids";
import type { Netlist } from "../../design/netlist";
import { MIRRORED, Placement, TURNED, UNPLACED, UPSIDE_DOWN, boxAt, type Row } from "../../design/placement";
import type { Technology } from "../../design/technology";
import type { DefFile } from "./file";
import { reportComponents, reportNets } from "./match";

export interface LinkedDef {
  readonly file: DefFile;
  readonly placement: Placement;
  /** By instance; NONE for one that the DEF lacks. */
  components: IntColumn;
  /** The instances with a halo, which would not follow them. */
  readonly haloed: ReadonlySet<InstanceId>;
}

/** A row whose step differs from its site's width by more than this has other units than it says. */
const MOST_STEP_RATIO = 1.5;

/** Components that the netlist lacks, such as fillers, join it as cells that only take up room. */
export function placeNetlist(
  def: DefFile,
  netlist: Netlist,
  technology: Technology,
  diagnostics: Diagnostics,
): LinkedDef {
  const instances = def.componentNames.map(
    (name, component) =>
      netlist.instancesByName.get(name) ??
      netlist.addInstance(name, netlist.library.physicalCell(def.masterOf(component))),
  );

  const rows = rowsOf(def, technology, diagnostics);
  const fences = [...def.regions.values()].filter(({ isFence }) => isFence);
  const keepOuts = def.blockages.flatMap(({ box, layer, isSoft }) => (layer === undefined && !isSoft ? box : []));
  const die =
    def.die ??
    boundingBox(rows.flatMap((row) => [row, { x: row.x + row.siteCount * row.step, y: row.y + row.height }]));
  const placement = new Placement(
    netlist,
    { unitsPerMicron: def.unitsPerMicron, die, rows, keepOuts, fences },
    technology,
  );
  const components = ints(netlist.instanceCount, NONE);
  for (const [component, instance] of instances.entries()) {
    components[instance] = component;
    placement.put(instance, def.spotOf(component), def.components.status.values[component]);
    const [footprint, halo] = [placement.footprint(netlist.cell(instance)), def.halos.get(component)];
    if (footprint && halo && placement.status[instance] !== UNPLACED) {
      keepOuts.push(widened(boxAt(footprint, placement.spot(instance)), halo, placement.orientation[instance]));
    }
  }
  for (const { name, point } of def.ports) {
    const port = netlist.portsByName.get(name);
    if (port) placement.portPoints[port.pin] = point;
  }
  noteSupplies(def, netlist, instances);
  const haloed = new Set(Array.from(def.halos.keys(), (component) => instances[component]));
  bindToRegions(def, instances, placement);
  const linked = { file: def, placement, components, haloed };
  reportComponents(linked, netlist, diagnostics);
  reportNets(linked, netlist, diagnostics);
  return linked;
}

function bindToRegions(def: DefFile, instances: readonly InstanceId[], placement: Placement): void {
  const bind = (component: number, group: string, regionName: string | undefined): void => {
    const [instance, region] = [instances[component], def.regions.get(regionName ?? "")];
    placement.groups.set(instance, `${placement.groups.get(instance) ?? ""}${group} `);
    if (region) placement.regions.set(instance, region);
  };
  for (const { name: group, members, region } of def.groups) {
    const names = members.map(({ name }) => name);
    const patterns = names.filter((name) => /[*?]/.test(name));
    const matches = matchesAny(patterns);
    const components = new Set(names.flatMap((name) => def.componentsByName.get(name) ?? []));
    if (patterns.length > 0)
      def.componentNames.forEach((name, component) => matches(name) && components.add(component));
    for (const component of components) bind(component, group, region);
  }
  // A region that is given by its corners has no name that would outlast an edit.
  for (const [component, region] of def.ownRegions)
    bind(component, `+${JSON.stringify(def.regions.get(region)?.boxes)}`, region);
}

function rowsOf(def: DefFile, technology: Technology, diagnostics: Diagnostics): Row[] {
  const reported = new Set<string>();
  return def.rows.flatMap(({ site: siteName, step, place, ...row }) => {
    const warn = (code: string, message: string): void => {
      if (!reported.has(siteName)) diagnostics.warning(place, code, message);
      reported.add(siteName);
    };
    const site = technology.sites.get(siteName);
    if (!site)
      warn("no-site", `Site ${siteName} is in no LEF file, so no cell can move in its rows; add the technology LEF`);
    const [width, height] = [site?.width ?? 0, site?.height ?? 0].map((size) => Math.round(size * def.unitsPerMicron));
    if (step && width > 0 && row.siteCount > 1 && Math.max(step / width, width / step) > MOST_STEP_RATIO)
      warn(
        "odd-units",
        `These rows step by ${step}, but their site is ${width} wide; check UNITS, and the LEF's scale`,
      );
    return width > 0 && height > 0 ? { ...row, step: step && step > 0 ? step : width, height } : [];
  });
}

/** A halo's margins are the macro's left, bottom, right and top, and turn with it. */
function widened({ x0, y0, x1, y1 }: Box, margins: readonly number[], orientation: number): Box {
  const [across, up] = orientation & TURNED ? [1, 0] : [0, 1];
  const [left, right] = orientation & MIRRORED ? [across + 2, across] : [across, across + 2];
  const [bottom, top] = orientation & UPSIDE_DOWN ? [up + 2, up] : [up, up + 2];
  return { x0: x0 - margins[left], y0: y0 - margins[bottom], x1: x1 + margins[right], y1: y1 + margins[top] };
}

/** Tells apart instances whose supply pins the DEF lists on different nets. */
function noteSupplies(def: DefFile, netlist: Netlist, instances: readonly InstanceId[]): void {
  const groups = new Names();
  const { net, component } = def.terminals;
  const keys = instances.map((instance) => String(netlist.supplyGroup[instance]));
  for (let terminal = 0; terminal < net.length; terminal++) {
    const [owner, pin] = [component.values[terminal], def.terminalPin(terminal)];
    if (!pinNamed(netlist.cell(instances[owner]), pin)) keys[owner] += ` ${pin} ${def.netNames[net.values[terminal]]}`;
  }
  for (const [owner, instance] of instances.entries()) netlist.supplyGroup[instance] = groups.intern(keys[owner]);
}
