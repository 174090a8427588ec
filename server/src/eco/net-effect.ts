/** What a journal comes to, once its steps are forgotten. Every form of write-back starts from this. */

import { sortedBy } from "../base/collections";
import { NONE } from "../base/columns";
import type { Box } from "../base/geometry";
import type { Cell } from "../design/cell";
import type { InstanceId, PinId } from "../design/ids";
import type { Bank, Entry, Journal, Unbank } from "../design/journal";
import type { Netlist } from "../design/netlist";
import { boxAt, sameSpot, type Placement, type Spot } from "../design/placement";
import type { PinOrder } from "../design/symmetry";
import { refill, type Refill } from "../physical/fillers";

/** An instance as it was read. */
export interface Original {
  readonly instance: InstanceId;
  readonly cell: Cell;
  /** Undefined in a design without placement. */
  readonly spot: Spot | undefined;
}

/** A gate whose inputs have exchanged their nets. */
export interface Swapped extends Original {
  readonly order: PinOrder;
}

/** A new bank, or a flop out of an old one, in terms of the input, whatever it was built from on the way. */
export interface Heir {
  readonly instance: InstanceId;
  readonly cell: Cell;
  /** The flops and banks that it has bits of, those of its own module first. */
  readonly members: readonly Original[];
  /** For each pin of its cell, the members' pins that it replaces. It is on the net of the first. */
  readonly replaces: readonly (readonly PinId[])[];
}

/** A spare input. Where a file has no constants, it gets a net of its own, for a tie cell to drive. */
export interface Tie {
  readonly pin: PinId;
  readonly net: string;
}

/** An inserted buffer, with its pins by index, and the sinks that were on the net of its input. */
export interface AddedBuffer {
  readonly instance: InstanceId;
  readonly input: number;
  readonly output: number;
  readonly sinks: readonly PinId[];
}

/** The name of the net that a new buffer drives. */
export function outputName(buffer: string): string {
  return `${buffer}_out`;
}

/** The lists are in order of instance. The design itself tells what each instance has become. */
export interface NetEffect {
  readonly resized: readonly Original[];
  readonly moved: readonly Original[];
  readonly swapped: readonly Swapped[];
  readonly removed: readonly Original[];
  readonly added: readonly Heir[];
  /** By each pin of those that were removed. A shared pin of a split bank has several, and a needless one none. */
  readonly heirPins: ReadonlyMap<PinId, readonly PinId[]>;
  readonly ties: readonly Tie[];
  /** Of the resized: the inverters and buffers that took the opposite sense, and maybe other names for their pins. */
  readonly reversed: readonly Original[];
  /** Only quick fixes make these, so they go into edits of the files, and into no ECO script. */
  readonly buffers: readonly AddedBuffer[];
  readonly fillers: Refill;
  /** The new full name of each pin of a merged flop, by its old one. It starts with "!" if it carries the inverse. */
  readonly renamedPins: Record<string, string>;
}

/** Whether a gate's new cell has other names for its pins. */
export function renamesPins(netlist: Netlist, { instance, cell }: Original): boolean {
  return netlist.cell(instance).pins.some(({ index, name }) => name !== cell.pins[index].name);
}

export function originalBox({ cell, spot }: Original, placement: Placement | undefined): Box | undefined {
  const footprint = placement?.footprint(cell);
  return footprint && spot && boxAt(footprint, spot);
}

export function netEffect({ design, entries }: Journal): NetEffect {
  const { netlist, placement } = design;
  const firstCells = new Map<InstanceId, Cell>();
  const firstSpots = new Map<InstanceId, Spot>();
  for (const { instance, inverse } of entries.toReversed()) {
    if (inverse?.kind === "resize") firstCells.set(instance, inverse.cell);
    if (inverse?.kind === "move") firstSpots.set(instance, inverse.spot);
  }
  const original = (instance: InstanceId): Original => ({
    instance,
    cell: firstCells.get(instance) ?? netlist.cell(instance),
    spot: firstSpots.get(instance) ?? placement?.spot(instance),
  });

  const inOrder = <Item extends Original>(items: Item[]): Item[] => sortedBy(items, ({ instance }) => instance);
  const made = new Set(entries.flatMap(({ instance, inverse }) => (inverse ? [] : instance)));
  const survives = (instance: InstanceId): boolean => !netlist.removed[instance] && !made.has(instance);
  const changed = <Value>(
    firsts: Map<InstanceId, Value>,
    differs: (id: InstanceId, first: Value) => boolean,
  ): Original[] =>
    inOrder([...firsts].filter(([id, first]) => survives(id) && differs(id, first)).map(([id]) => original(id)));
  const added = heirsIn(entries, netlist, original);
  const everSwapped = new Set(entries.flatMap(({ change, instance }) => (change.kind === "swap" ? instance : [])));
  const swaps = Array.from(everSwapped, (instance): Swapped => {
    const pins = netlist.pinsOf(instance);
    return { ...original(instance), order: pins.map((old) => pins.findIndex((pin) => netlist.pinOrigin[pin] === old)) };
  });
  const resized = changed(firstCells, (instance, cell) => cell !== netlist.cell(instance));
  const moved = changed(firstSpots, (instance, spot) => !!placement && !sameSpot(spot, placement.spot(instance)));
  const members = new Set(added.flatMap((heir) => heir.members.map(({ instance }) => instance)));
  const removed = inOrder(Array.from(members, original));
  const heirPins = heirPinsOf(netlist, removed, added);
  const altered = [...new Set([...resized, ...moved].map(({ instance }) => instance))];
  const buffers = entries.flatMap(({ change, instance }): AddedBuffer | [] => {
    if (change.kind !== "insert") return [];
    const output = change.cell.pins.findIndex(({ drives }) => drives);
    return { instance, input: 1 - output, output, sinks: netlist.sinksOf(change.nets[output]) };
  });
  const newcomers = [...added, ...buffers].map(({ instance }) => instance);
  const vacated = [...altered.map(original), ...removed].flatMap((each) => originalBox(each, placement) ?? []);
  const isInverted = (pin: PinId): boolean => netlist.invertedNets.has(netlist.pinNet[pin]);
  const renamedPins: Record<string, string> = {};
  for (const [old, heirs] of heirPins)
    if (heirs.length > 0) renamedPins[netlist.pinName(old)] = (isInverted(old) ? "!" : "") + netlist.pinName(heirs[0]);
  return {
    resized,
    moved,
    swapped: inOrder(swaps.filter(({ order }) => order.some((taker, index) => taker !== index))),
    removed,
    added,
    heirPins,
    ties: netlist.tiedOff.size > 0 ? added.flatMap(({ instance }) => tiesOf(netlist, instance)) : [],
    reversed: resized.filter(({ instance }) => netlist.pinsOf(instance).some(isInverted)),
    buffers,
    fillers: refill(design, [...altered, ...newcomers], vacated),
    renamedPins,
  };
}

function heirsIn(entries: readonly Entry[], netlist: Netlist, original: (instance: InstanceId) => Original): Heir[] {
  const heirs = new Map<InstanceId, Heir>();
  for (const { instance, change } of entries) {
    if (change.kind !== "bank" && change.kind !== "unbank") continue;
    const isOfInput = change.kind === "bank" && !change.members.some((member) => heirs.has(member));
    const { members, replaces } = isOfInput ? change : traced(change, netlist, heirs);
    const isAway = (member: InstanceId): number =>
      Number(netlist.instanceScope[member] !== netlist.instanceScope[instance]);
    const inOrder = members.some(isAway) ? sortedBy(members, isAway) : members;
    heirs.set(instance, { instance, cell: netlist.cell(instance), members: inOrder.map(original), replaces });
  }
  return [...heirs.values()].filter(({ instance }) => !netlist.removed[instance]);
}

/** A change's members and pins, with those of earlier heirs replaced by what they stand for. */
function traced(
  change: Bank | Unbank,
  netlist: Netlist,
  heirs: ReadonlyMap<InstanceId, Heir>,
): Pick<Bank, "members" | "replaces"> {
  const originalPins = (pin: PinId): readonly PinId[] =>
    pin === NONE ? [] : (heirs.get(netlist.pinInstance[pin])?.replaces[netlist.pinIndex(pin)] ?? [pin]);
  const replaces = change.replaces.map((pins) => [...new Set([pins].flat().flatMap(originalPins))]);
  const output = change.kind === "unbank" ? replaces.flat().find((pin) => netlist.pinDrives[pin]) : undefined;
  if (output !== undefined) {
    // A shared pin stood for one of every member, and the flop succeeds only the member whose output it has.
    const member = netlist.pinInstance[output];
    return {
      members: [member],
      replaces: replaces.map((pins) => pins.filter((pin) => netlist.pinInstance[pin] === member)),
    };
  }
  const members = (change.kind === "bank" ? change.members : [change.bank]).flatMap(
    (member) => heirs.get(member)?.members.map(({ instance }) => instance) ?? member,
  );
  return { members: [...new Set(members)], replaces };
}

function heirPinsOf(netlist: Netlist, removed: readonly Original[], added: readonly Heir[]): Map<PinId, PinId[]> {
  const heirPins = new Map<PinId, PinId[]>();
  for (const { instance } of removed) for (const pin of netlist.pinsOf(instance)) heirPins.set(pin, []);
  for (const { instance, replaces } of added)
    replaces.forEach((pins, index) => pins.forEach((pin) => heirPins.get(pin)?.push(netlist.pinOf(instance, index))));
  return heirPins;
}

function tiesOf(netlist: Netlist, instance: InstanceId): Tie[] {
  const { prefix } = netlist.scopes[netlist.instanceScope[instance]];
  return netlist.pinsOf(instance).flatMap((pin) => {
    const level = netlist.tiedOff.get(pin);
    if (level === undefined) return [];
    let net = prefix + `${netlist.pinName(pin).slice(prefix.length)}_tie${level}`.replace(/[\W_]+/g, "_");
    while (netlist.netsByName.has(net)) net += "_";
    return { pin, net };
  });
}
