/** A result as changes that can each be made by themselves, so that a user can take some and leave the rest. */

import { addTo, getOrCreate } from "../base/collections";
import { Refusal } from "../base/diagnostics";
import { readable } from "../base/source";
import type { InstanceId, PinId } from "../design/ids";
import type { Bank, Change, Journal, Move, Resize, Swap } from "../design/journal";
import { UNPLACED } from "../design/placement";
import type { NetEffect } from "../eco/net-effect";
import type { Workbench } from "../pricing/workbench";

export interface Parts {
  readonly banks: readonly Bank[];
  /** By the name of a bank: the gates that take the opposite sense with it. */
  readonly reversals: ReadonlyMap<string, readonly Resize[]>;
  readonly resizes: readonly Resize[];
  readonly swaps: readonly Swap[];
  readonly moves: readonly Move[];
  /** By the name of a register, which may be a new bank: how much later its clock comes. */
  readonly skews: ReadonlyMap<string, number>;
  /** For each cell that moved only to make room for banks, their names. */
  readonly pushers: ReadonlyMap<InstanceId, readonly string[]>;
}

/** The parts to take. Banks and cells are named, but swaps, moves and skews are too many to choose among. */
export interface Choice {
  readonly banks: readonly string[];
  readonly resized: readonly string[];
  readonly swaps: boolean;
  readonly moves: boolean;
  /** Default true. */
  readonly skews?: boolean;
}

/** In row heights. A part was seated among all the others, and may now find its place taken. */
const [BANK_REACH, MOVE_REACH] = [8, 1];

/** The design must be in the state of the result. */
export function partsOf(journal: Journal, { added, resized, reversed, swapped, moved }: NetEffect): Parts {
  const { netlist, placement } = journal.design;
  const banks = added.map(({ instance, members, replaces }): Bank => ({
    kind: "bank",
    name: netlist.instanceNames[instance],
    cell: netlist.cell(instance),
    members: members.map((member) => member.instance),
    replaces,
    inverts: replaces.flat().filter((pin) => netlist.invertedNets.has(netlist.pinNet[pin])),
    spot: placement && placement.status[instance] !== UNPLACED ? placement.spot(instance) : undefined,
  }));
  const resizeOf = (instance: InstanceId): Resize => ({ kind: "resize", instance, cell: netlist.cell(instance) });
  const loadsOf = (pin: PinId): InstanceId[] =>
    netlist.sinksOf(netlist.pinNet[pin]).map((sink) => netlist.pinInstance[sink]);
  const bound = new Set(reversed.map(({ instance }) => instance));
  const skews = [...netlist.clockDelays].filter(([register]) => !netlist.removed[register]);
  return {
    banks,
    reversals: new Map(banks.map(({ name, inverts = [] }) => [name, inverts.flatMap(loadsOf).map(resizeOf)])),
    resizes: resized.flatMap(({ instance }) => (bound.has(instance) ? [] : resizeOf(instance))),
    swaps: swapped.map(({ instance, order }) => ({ kind: "swap", instance, order })),
    moves: moved.flatMap(({ instance }) =>
      placement ? { kind: "move", instance, spot: placement.spot(instance) } : [],
    ),
    skews: new Map(skews.map(([register, delayPs]) => [netlist.instanceNames[register], delayPs])),
    pushers: pushersOf(journal),
  };
}

function pushersOf({ entries }: Journal): Parts["pushers"] {
  const pushers = new Map<InstanceId, string[]>();
  const others = new Set<InstanceId>();
  let bank: string | undefined;
  for (const { change, instance } of entries.toReversed()) {
    if (change.kind !== "move" || !change.isPush) bank = change.kind === "bank" ? change.name : undefined;
    if (change.kind !== "move") continue;
    if (bank === undefined) others.add(instance);
    else addTo(pushers, instance, bank);
  }
  for (const instance of others) pushers.delete(instance);
  return pushers;
}

/** An old bank cannot give up only some of its bits. */
function requireWholeBanks(banks: readonly Bank[], chosen: ReadonlySet<string>): void {
  const takers = new Map<InstanceId, string>();
  for (const { name, members } of banks) {
    for (const other of members.map((member) => getOrCreate(takers, member, () => name))) {
      if (chosen.has(other) !== chosen.has(name))
        throw new Refusal(`${readable(other)} and ${readable(name)} share out one bank's bits; take both or neither.`);
    }
  }
}

/** Applies the chosen parts to the input, each in a legal place. */
export function applyParts({ journal, legaliser, design: { netlist } }: Workbench, parts: Parts, choice: Choice): void {
  const [banks, resized] = [new Set(choice.banks), new Set(choice.resized)];
  requireWholeBanks(parts.banks, banks);
  const nameOf = (part: Bank | Resize): string =>
    part.kind === "bank" ? part.name : netlist.instanceNames[part.instance];
  const changesFor = (part: Bank | Resize | Move): Change[] | undefined => {
    if (part.kind === "resize") return legaliser ? legaliser.resize(part.instance, part.cell) : [part];
    if (!part.spot) return [part];
    const [cell, replacing, reach] =
      part.kind === "bank"
        ? [part.cell, part.members.filter((member) => !netlist.removed[member]), BANK_REACH]
        : [netlist.cell(part.instance), [part.instance], MOVE_REACH];
    const seating = legaliser?.seat({ cell, wanted: part.spot, replacing, reach, weight: replacing.length || 1 });
    return seating && [...seating.pushes, { ...part, spot: seating.spot }];
  };
  const findsRoom = (part: Bank | Resize | Move): boolean => {
    const changes = changesFor(part);
    for (const change of changes ?? []) journal.apply(change);
    return changes !== undefined;
  };

  const chosen = [
    ...parts.banks.flatMap((bank) => (banks.has(bank.name) ? [bank, ...(parts.reversals.get(bank.name) ?? [])] : [])),
    ...parts.resizes.filter((resize) => resized.has(nameOf(resize))),
  ];
  const waiting = chosen.filter((part) => !findsRoom(part));
  for (const swap of choice.swaps ? parts.swaps : []) journal.apply(swap);
  for (const move of choice.moves ? parts.moves : []) {
    if (parts.pushers.get(move.instance)?.some((bank) => banks.has(bank)) ?? true) findsRoom(move);
  }
  // The others may have freed its place by now.
  const homeless = waiting.find((part) => !findsRoom(part));
  if (homeless) throw new Refusal(`Without the other changes, there is no room for ${readable(nameOf(homeless))}.`);
  for (const [name, delayPs] of choice.skews === false ? [] : parts.skews) {
    const instance = netlist.instancesByName.get(name);
    if (instance !== undefined) journal.apply({ kind: "skew", instance, delayPs });
  }
}
