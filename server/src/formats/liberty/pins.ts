import { getOrCreate } from "../../base/collections";
import type { CellPin } from "../../design/cell";
import { Group } from "./group";

/** A pin with what it inherits from its bus or bundle. */
export interface PinDeclaration {
  readonly name: string;
  readonly group: Group;
  readonly member: CellPin["member"];
  readonly inBus: boolean;
}

const WIDEST_BUS = 1 << 16;

function bitNames(bus: string, from: number, to: number): string[] {
  const length = Math.min(Math.abs(to - from) + 1, WIDEST_BUS);
  return Array.from({ length }, (_, step) => `${bus}[${from + Math.sign(to - from) * step}]`);
}

/** Expands `D[3:0]`. */
export function expandRange(name: string): string[] {
  const range = /^(.*)\[(\d+):(\d+)\]$/.exec(name);
  return range ? bitNames(range[1], Number(range[2]), Number(range[3])) : [name];
}

function membersOf(group: Group, types: readonly Group[]): string[] {
  if (group.kind === "bundle") return group.list("members");
  const type = types.find(({ names }) => names[0] === group.text("bus_type"));
  if (!type) return group.all("pin").flatMap(({ names }) => names.flatMap(expandRange));
  const top = (type.number("bit_width") ?? 1) - 1;
  const [from, to] = type.isTrue("downto") ? [top, 0] : [0, top];
  const [first, last] = [type.number("bit_from") ?? from, type.number("bit_to") ?? to];
  if (Math.abs(last - first) >= WIDEST_BUS)
    type.report("error", "", "bad-range", `A bus may have at most ${WIDEST_BUS} bits`);
  return bitNames(group.names[0], first, last);
}

/** A cell's signal pins in declared order, with buses and bundles spread into bits. */
export function declaredPins(cell: Group, ...around: Group[]): PinDeclaration[] {
  return allPins(cell, ...around).filter(({ group }) => group.text("direction") !== "internal");
}

/** With the internal ones. The groups `around` the cell, from the inside out, may hold the types of its buses. */
export function allPins(cell: Group, ...around: Group[]): PinDeclaration[] {
  const types = [cell, ...around].flatMap((group) => group.all("type"));
  const pins = new Map<string, { layers: Group[]; member?: CellPin["member"]; inBus?: boolean }>();
  const declare = (group: Group): void => {
    for (const name of group.names.flatMap(expandRange))
      getOrCreate(pins, name, () => ({ layers: [] })).layers.push(group);
  };
  for (const group of cell.all("pin", "bus", "bundle")) {
    if (group.kind === "pin") {
      declare(group);
      continue;
    }
    for (const [bit, name] of membersOf(group, types).entries()) {
      const layers = [group, ...(pins.get(name)?.layers ?? [])];
      pins.set(name, { layers, member: { group: group.names[0], bit }, inBus: group.kind === "bus" });
    }
    group.all("pin").forEach(declare);
  }
  return Array.from(pins, ([name, { layers, member, inBus = false }]) => ({
    name,
    group: Group.merged(layers),
    member,
    inBus,
  }));
}
