/** Splits the banks that a design came with, and groups their bits anew where that pays. */

import { groupBy, range, sortedBy, sumOf } from "../base/collections";
import { NONE } from "../base/columns";
import { storedBits } from "../design/cell";
import type { InstanceId, PinId } from "../design/ids";
import type { Unbank } from "../design/journal";
import type { Netlist } from "../design/netlist";
import type { Group } from "./bank-builder";
import type { Step } from "./batch";
import { widthOf } from "./drives";
import { Market } from "./market";
import type { Merger } from "./merger";
import { PricedSearch } from "./priced-search";
import { nearestOthers } from "./relaxation";
import { Splitter } from "./splitting";
import type { Task } from "./tasks";

/** Bits are exchanged within a neighbourhood of up to so many banks' worth, which then stands or falls as one. */
const NEIGHBOURHOOD = 2;
const NEAREST_CELLS = 8;
/** As a share of what one flop saves by merging: a smaller gain is not worth the ECO. */
const LEAST_GAIN = 0.2;
/** In row heights. */
const SEAT_REACH = 8;

/** Where a flop that stands in for a bit comes from. */
interface Origin {
  readonly bank: InstanceId;
  readonly bit: number;
  /** Of those in use. */
  readonly bitCount: number;
  readonly firstPin: PinId;
}

export class Rebanking {
  private readonly netlist: Netlist;
  private readonly splitter: Splitter;
  /** By the ids that the stand-ins had while the plan was made. */
  private readonly origins = new Map<InstanceId, Origin>();

  constructor(private readonly merger: Merger) {
    this.netlist = merger.bench.design.netlist;
    this.splitter = new Splitter(merger.bench.design);
  }

  /** It plans on a design in which all banks are split, and then takes that back. */
  plan(): Step[] {
    const { merger, netlist } = this;
    const { journal, design } = merger.bench;
    const isPlaced = (instance: InstanceId): boolean => !netlist.removed[instance] && !!design.placement?.box(instance);
    const cells = merger.among.filter(isPlaced);
    const banks = cells.filter((instance) => storedBits(netlist.cell(instance)) > 1);
    return journal.tryOut(() => {
      const made = merger.banks().filter((bank) => isPlaced(bank) && this.couldGrow(bank));
      for (const bank of banks) this.standInFor(bank);
      if (this.origins.size === 0) return [];
      for (const bank of made) this.standInFor(bank);
      merger.budgets.refresh();
      const flops = [...cells.filter((instance) => !netlist.removed[instance]), ...this.origins.keys()];
      return merger.tasksAmong(flops).flatMap((task) => (task.runs ? [] : this.planFor(task)));
    });
  }

  /** Whether a bank of this run is narrow. Its flops had no chance yet to join the bits of the input's banks. */
  private couldGrow(bank: InstanceId): boolean {
    const cell = this.netlist.cell(bank);
    return this.merger.tasks.some(
      ({ family }) =>
        family.some((type) => type.cell === cell) && family.some((type) => widthOf(type) > storedBits(cell)),
    );
  }

  private standInFor(bank: InstanceId): void {
    const flops = this.split(bank);
    for (const [bit, flop] of flops.entries())
      this.origins.set(flop, { bank, bit, bitCount: flops.length, firstPin: this.netlist.firstPin[flop] });
  }

  /** Each flop stands where its bit's output did, which need not be legal. None if the bank may not be split. */
  private split(bank: InstanceId): InstanceId[] {
    const { journal, design } = this.merger.bench;
    const { placement } = design;
    const spotFor = ({ cell, replaces }: Unbank): Unbank["spot"] => {
      const output = cell.pins.findIndex(({ drives, index }) => drives && replaces[index] !== NONE);
      const [point, own] = [placement?.pinPoint(replaces[output]), placement?.footprint(cell)?.pins[output]];
      return point && own && { x: point.x - own.x, y: point.y - own.y, orientation: 0 };
    };
    const changes = this.splitter.split(bank)?.map((change) => ({ ...change, spot: spotFor(change) }));
    return changes?.map((change) => journal.apply(change)) ?? [];
  }

  private planFor(task: Task): Step[] {
    const { bench, budgets } = this.merger;
    const market = new Market(bench.design, budgets, task);
    const { prices } = market;
    const cellOf = (at: number): InstanceId =>
      this.origins.get(task.flops[at].instance)?.bank ?? task.flops[at].instance;
    // A bank whose bits are constrained in different ways stays: what became of the other bits would not be priced.
    const isWhole = (bits: readonly number[]): boolean =>
      bits.length === (this.origins.get(task.flops[bits[0]].instance)?.bitCount ?? 1);
    const cells = [...groupBy(task.flops.keys(), cellOf).values()].filter(
      (bits) => isWhole(bits) && prices.cost(bits) < Infinity,
    );
    if (cells.length === 0) return [];
    const neighbourhoods = neighbourhoodsOf(cells, market);
    const partners = new Map(
      neighbourhoods.map((each) => each.flat()).flatMap((flops) => flops.map((flop) => [flop, flops] as const)),
    );
    const groups = new PricedSearch(prices, bench.random, partners, cells).anneal(budgets.flopCount).groups();
    const groupsOf = groupBy(groups, ([first]) => partners.get(first));
    const leastGain = LEAST_GAIN * budgets.meanSaving;
    const keyOf = (members: readonly number[]): string => members.toSorted().join();
    return neighbourhoods.flatMap((before) => {
      const after = groupsOf.get(partners.get(before[0][0])) ?? [];
      const [gone, made] = [
        [before, after],
        [after, before],
      ].map(([own, other]) => own.filter((members) => !other.map(keyOf).includes(keyOf(members))));
      const banks = gone.flatMap(([first]) => this.origins.get(task.flops[first].instance)?.bank ?? []);
      const gain = sumOf(gone, (members) => prices.cost(members)) - sumOf(made, (members) => prices.cost(members));
      return banks.length > 0 && gain > leastGain
        ? this.stepFor(
            banks,
            made.map((members) => market.groupOf(members)),
          )
        : [];
    });
  }

  private stepFor(banks: readonly InstanceId[], groups: readonly Group[]): Step {
    const { merger, netlist } = this;
    const make = (): boolean => {
      if (banks.some((bank) => netlist.removed[bank])) return false;
      const bits = new Map(banks.map((bank) => [bank, this.split(bank)]));
      const revived = (member: Group["members"][number]): typeof member => {
        const origin = this.origins.get(member.instance);
        const instance = origin && bits.get(origin.bank)?.[origin.bit];
        if (!origin || instance === undefined) return member;
        const pins = member.pins.map((pin) => (pin === NONE ? pin : netlist.pinOf(instance, pin - origin.firstPin)));
        return { ...member, instance, pins };
      };
      return (
        groups.every((group) => merger.stepFor({ ...group, members: group.members.map(revived) }).make()) &&
        [...bits.values()].flat().every((flop) => netlist.removed[flop] || this.seat(flop))
      );
    };
    return { make, end: () => undefined };
  }

  private seat(instance: InstanceId): boolean {
    const { journal, design } = this.merger.bench;
    const [cell, wanted] = [this.netlist.cell(instance), design.placement?.spot(instance)];
    const seating =
      wanted && this.merger.floor?.seat({ cell, wanted, replacing: [instance], reach: SEAT_REACH, weight: 1 });
    if (!seating) return false;
    for (const move of [...seating.pushes, { kind: "move", instance, spot: seating.spot } as const])
      journal.apply(move);
    return true;
  }
}

/** Each cell, as the flops that it holds, is in one. The narrowest gather their nearest first. */
function neighbourhoodsOf(cells: readonly number[][], { prices }: Market): number[][][] {
  const nearest = nearestOthers(
    cells.map(([first]) => prices.flops[first].home),
    NEAREST_CELLS,
  );
  const free = new Set(range(cells.length));
  return sortedBy(free, (cell) => cells[cell].length).flatMap((cell) => {
    if (!free.has(cell)) return [];
    let room = NEIGHBOURHOOD * prices.width;
    const taken = [cell, ...nearest[cell]].filter((other) => {
      const fits = cells[other].length <= room && free.delete(other);
      if (fits) room -= cells[other].length;
      return fits;
    });
    return [taken.map((each) => cells[each])];
  });
}
