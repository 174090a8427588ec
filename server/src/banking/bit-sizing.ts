/** Algorithm 2 of Liu et al., 2022: once banks are placed and timed, their bits that have slack are weakened. */

import { cheapest, range, sumOf } from "../base/collections";
import { NONE } from "../base/columns";
import { bitsOfPins } from "../design/bank-bits";
import type { Cell } from "../design/cell";
import type { InstanceId, PinId } from "../design/ids";
import type { Bank } from "../design/journal";
import { LATE } from "../design/lanes";
import { UNPLACED } from "../design/placement";
import type { Workbench } from "../pricing/workbench";
import { bankNamer, wordsOf } from "./bank-names";
import { Batch } from "./batch";
import { bitResistances, placesIn } from "./bit-drives";
import { rolePins, shapeOf } from "./flop-shape";
import { FreeNames } from "./free-names";
import type { Merger } from "./merger";

/** β: a bit may be weakened if it has more than this share of the mean slack. */
const ENOUGH_SLACK = 0.95;

/** A cell for a bank, and the place of each of the bank's bits in it. */
interface Mix {
  readonly cell: Cell;
  readonly places: readonly number[];
}

/** By bank and bit. One that is empty or untimed has infinite slack, and does not count towards the mean. */
export function weakenable(slacks: readonly (readonly number[])[]): boolean[][] {
  const timed = slacks.flat().filter(Number.isFinite);
  const least = Math.max(0, ENOUGH_SLACK * sumOf(timed, (slack) => slack / timed.length));
  return slacks.map((bank) => bank.map((slack) => slack > least));
}

/** β guarantees nothing, so the timer has the last word. */
export function weakenBits(merger: Merger): void {
  const { bench, judge, rules } = merger;
  const { journal, legaliser, design } = bench;
  if (bench.isOutOfTime) return;
  const banks = merger.banks();
  const mixes = weakenable(banks.map((bank) => slacksOf(bench, bank))).map((isFree, at) =>
    cheapestMix(bench, banks[at], isFree),
  );
  const [batch, names, namer] = [
    new Batch(bench, { judge }),
    new FreeNames(design.netlist),
    bankNamer(rules.bankNames),
  ];
  const nameFor = (bank: InstanceId, members: readonly InstanceId[]): string => {
    const wanted = namer(members.map((member) => wordsOf(design.netlist.localName(member))));
    return names.within(design.netlist.instanceScope[bank], wanted);
  };
  for (const [at, instance] of banks.entries()) {
    const mix = mixes[at];
    if (!mix) continue;
    const make = (): boolean => {
      const { cell, places } = mix;
      const changes = legaliser ? legaliser.resize(instance, cell) : [{ kind: "resize", instance, cell } as const];
      for (const change of changes ?? []) journal.apply(change);
      if (changes && movesBits(places)) journal.apply(reordered(bench, instance, places, nameFor));
      return changes !== undefined;
    };
    batch.add({ make, end: () => undefined });
  }
  batch.settle();
}

/** By bit, that of its worst output at any corner. */
function slacksOf({ design: { netlist }, analysis }: Workbench, bank: InstanceId): number[] {
  const cell = netlist.cell(bank);
  const slacks = cell.storage.map(() => Infinity);
  for (const [index, bit] of bitsOfPins(cell).entries()) {
    const pin = netlist.pinOf(bank, index);
    if (bit === NONE || !netlist.pinDrives[pin] || netlist.pinNet[pin] === NONE) continue;
    for (const timer of analysis.timers) slacks[bit] = Math.min(slacks[bit], timer.slack(pin, LATE));
  }
  return slacks;
}

/** Where the library lacks the mix that is wanted, this is the nearest stronger one. Undefined if none saves anything. */
function cheapestMix(bench: Workbench, bank: InstanceId, isFree: readonly boolean[]): Mix | undefined {
  const { netlist, protections, placement } = bench.design;
  const [present, pins] = [netlist.cell(bank), netlist.pinsOf(bank)];
  const limits = bitResistances(present).map((resistance, bit) => (isFree[bit] ? Infinity : resistance));
  const shape = shapeOf(present);
  const mixes = netlist.library.equivalents(present).flatMap((cell): Mix | [] => {
    const hasOutline = !placement?.footprint(present) || placement.footprint(cell);
    const places = cell !== present && hasOutline && protections.mayUse(cell) && placesIn(bitResistances(cell), limits);
    // A scan chain inside the cell fixes the order.
    return places && (!movesBits(places) || (shape && !shape.chain)) ? { cell, places } : [];
  });
  const costOf = ({ cell, places }: Mix): number =>
    bench.costInPlace(
      cell,
      sourcesOf(present, places).map((index) => pins[index]),
    );
  const best = cheapest(mixes, costOf);
  return best && costOf(best) < bench.costInPlace(present, pins) ? best : undefined;
}

/** The bank anew, with its bits in other places. */
function reordered(
  { design: { netlist, placement } }: Workbench,
  bank: InstanceId,
  places: readonly number[],
  nameFor: (bank: InstanceId, members: readonly InstanceId[]) => string,
): Bank {
  const cell = netlist.cell(bank);
  const replaces = sourcesOf(cell, places).map((index): PinId[] => {
    const pin = netlist.pinOf(bank, index);
    return netlist.pinOrigin[pin] === pin ? [] : [pin];
  });
  const owners = bitsOfPins(cell);
  const members = places.flatMap((_, bit) => {
    const pin = replaces.find((pins, index) => owners[index] === bit && pins.length > 0)?.[0];
    return pin === undefined ? [] : netlist.pinInstance[netlist.pinOrigin[pin]];
  });
  const spot = placement && placement.status[bank] !== UNPLACED ? placement.spot(bank) : undefined;
  return { kind: "bank", name: nameFor(bank, members), cell, members: [bank], replaces, spot };
}

/** For each pin of a bank, the pin whose net it takes when the bits go to these places. */
function sourcesOf(cell: Cell, places: readonly number[]): number[] {
  const sources = range(cell.pins.length);
  const bits = shapeOf(cell)?.bits.map((bit) => rolePins(bit)) ?? [];
  for (const [bit, pins] of bits.entries())
    for (const [role, pin] of pins.entries()) sources[bits[places[bit]][role]] = pin;
  return sources;
}

function movesBits(places: readonly number[]): boolean {
  return places.some((place, bit) => place !== bit);
}
