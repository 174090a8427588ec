/** A result as changes that can each be made by themselves, so that a user can take some and leave the rest. */

import { addTo } from "../base/collections";
import { Refusal } from "../base/diagnostics";
import { readable } from "../base/source";
import type { InstanceId } from "../design/ids";
import type { Bank, Change, Journal, Move, Resize, Swap } from "../design/journal";
import type { NetEffect } from "../eco/net-effect";
import type { Workbench } from "../pricing/workbench";

export interface Parts {
  readonly banks: readonly Bank[];
  readonly resizes: readonly Resize[];
  readonly swaps: readonly Swap[];
  readonly moves: readonly Move[];
  /** For each cell that moved only to make room for banks, their names. */
  readonly pushers: ReadonlyMap<InstanceId, readonly string[]>;
}

/** The parts to take. Banks and cells are named, but swaps and moves are too many and too slight to choose among. */
export interface Choice {
  readonly banks: readonly string[];
  readonly resized: readonly string[];
  readonly swaps: boolean;
  readonly moves: boolean;
}

/** In row heights. A part was seated among all the others, and may now find its place taken. */
const [BANK_REACH, MOVE_REACH] = [8, 1];

/** The design must be in the state of the result. */
export function partsOf(journal: Journal, { added, resized, swapped, moved }: NetEffect): Parts {
  const { netlist, placement } = journal.design;
  return {
    banks: added.flatMap(({ instance, members, replaces }): Bank | [] => {
      const [name, cell] = [netlist.instanceNames[instance], netlist.cell(instance)];
      const flops = members.map((member) => member.instance);
      return placement ? { kind: "bank", name, cell, members: flops, replaces, spot: placement.spot(instance) } : [];
    }),
    resizes: resized.map(({ instance }) => ({ kind: "resize", instance, cell: netlist.cell(instance) })),
    swaps: swapped.map(({ instance, order }) => ({ kind: "swap", instance, order })),
    moves: moved.flatMap(({ instance }) =>
      placement ? { kind: "move", instance, spot: placement.spot(instance) } : [],
    ),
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

/** Applies the chosen parts to the input, each in a legal place. */
export function applyParts({ journal, legaliser, design: { netlist } }: Workbench, parts: Parts, choice: Choice): void {
  const [banks, resized] = [new Set(choice.banks), new Set(choice.resized)];
  const nameOf = (part: Bank | Resize): string =>
    part.kind === "bank" ? part.name : netlist.instanceNames[part.instance];
  const changesFor = (part: Bank | Resize | Move): Change[] | undefined => {
    if (part.kind === "resize") return legaliser ? legaliser.resize(part.instance, part.cell) : [part];
    const [cell, replacing, reach] =
      part.kind === "bank"
        ? [part.cell, part.members, BANK_REACH]
        : [netlist.cell(part.instance), [part.instance], MOVE_REACH];
    const seating = legaliser?.seat({ cell, wanted: part.spot, replacing, reach, weight: replacing.length });
    return seating && [...seating.pushes, { ...part, spot: seating.spot }];
  };
  const findsRoom = (part: Bank | Resize | Move): boolean => {
    const changes = changesFor(part);
    for (const change of changes ?? []) journal.apply(change);
    return changes !== undefined;
  };

  const chosen = [
    ...parts.banks.filter(({ name }) => banks.has(name)),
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
}
