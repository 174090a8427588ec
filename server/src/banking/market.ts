/** Prices the flops of one partition against every bank that could hold them: power, delay and wire, all in watts. */

import { range, sumOf } from "../base/collections";
import { NONE } from "../base/columns";
import { centre, manhattan, type Box, type Point } from "../base/geometry";
import type { Random } from "../base/random";
import type { Design } from "../design/design";
import { groupByAffinity } from "./affinity";
import type { Group } from "./bank-builder";
import { ownRoles, type Budgets } from "./budgets";
import { widthOf } from "./drives";
import { GroupPrices, type PricedFlop } from "./group-prices";
import type { BankType, Single } from "./partitions";
import { PricedSearch, nearestAmong } from "./priced-search";
import { diamond } from "./problem";
import { remainderOf, type Task } from "./tasks";

/** A move of so many half-perimeters of a flop uses up its saving, if it has no wires yet to tell the cost. */
const WORTHWHILE_MOVE = 8;
/** Where wires do, the move itself counts for only this share of that. */
const BESIDE_WIRES = 0.25;
/** Room for a bank may cost so many times its gain, since cells win much of that back when they follow it. */
const SEAT_BUDGET = 2;
/** Beside its power, a spare bit takes room and a tie. That counts for this share of a flop's saving. */
const SPARE_ROOM = 0.5;
const NOWHERE: Point = { x: 0, y: 0 };

export class Market {
  readonly prices: GroupPrices;
  /** Widest first. */
  readonly widths: readonly number[];
  /** By offer, the cells that differ only in shape. */
  private readonly offers: readonly (readonly BankType[])[];

  constructor(
    private readonly design: Design,
    private readonly budgets: Budgets,
    private readonly task: Task,
  ) {
    const { savings } = budgets;
    const offers = (this.offers = [...new Map(task.drives.flat().map((types) => [types[0], types])).values()]);
    this.widths = [...new Set(offers.map(([type]) => widthOf(type)))].sort((a, b) => b - a);
    this.prices = new GroupPrices(
      task.flops.map((flop) => this.priced(flop)),
      offers.map(([type]) => ({
        width: widthOf(type),
        spareBitCost: savings.ofSpareBit(task.flops[0], type) + SPARE_ROOM * budgets.meanSaving,
      })),
    );
  }

  /**
   * The groups of flops that are still single that pay best. A scan chain leaves only the cuts to choose, and without
   * places, names and logic decide.
   */
  bargains(random: Random, widest = this.widths[0]): Group[] {
    const { prices } = this;
    const { netlist } = this.design;
    const { flops, runs, isPlaced } = remainderOf(this.task, netlist);
    if (flops.length < 2) return [];
    const indices = new Map(this.task.flops.map((flop, at) => [flop, at]));
    const indicesOf = (some: readonly Single[]): number[] => some.map((flop) => indices.get(flop) ?? NONE);
    prices.width = widest;
    const lines = runs ?? (isPlaced ? undefined : groupByAffinity(netlist, flops, widest));
    const groups =
      lines?.flatMap((line) => this.cut(indicesOf(line))) ??
      new PricedSearch(prices, random, nearestAmong(prices, indicesOf(flops)))
        .select(this.widths.filter((width) => width <= widest))
        .anneal(this.budgets.flopCount)
        .groups();
    return groups.map((members) => this.groupOf(members));
  }

  /** Some of the flops, by their indices, in the bank and at the point that cost least. */
  groupOf(indices: readonly number[]): Group {
    const { prices, budgets } = this;
    const gain = -prices.cost(indices);
    const { offer, centre: point } = prices;
    const types = this.offers[offer];
    const members = indices.map((at) => ({
      ...this.task.flops[at],
      tethers: budgets.tethers(this.task.flops[at], types[0]),
      region: regionOf(prices.flops[at], offer, point),
    }));
    const pulls = indices.flatMap((at) => prices.flops[at].pulls);
    return {
      members,
      types,
      centre: point,
      prices: budgets.wires?.seatPrices(pulls, point),
      budget: SEAT_BUDGET * gain,
    };
  }

  /** The cheapest way to cut a line of flops into banks and singles, by dynamic programming. */
  private cut(line: readonly number[]): number[][] {
    const best = [{ cost: 0, start: 0 }];
    for (let end = 1; end <= line.length; end++) {
      const starts = range(Math.min(end, this.prices.width)).map((back) => end - 1 - back);
      const ways = starts.map((start) => ({ cost: best[start].cost + this.prices.cost(line, start, end), start }));
      best.push(ways.reduce((a, b) => (b.cost < a.cost ? b : a)));
    }
    const pieces: number[][] = [];
    for (let end = line.length; end > 0; end = best[end].start) pieces.push(line.slice(best[end].start, end));
    return pieces.filter(({ length }) => length > 1).reverse();
  }

  private priced(flop: Single): PricedFlop {
    const { savings, wires } = this.budgets;
    const saved = this.offers.map(([type]) => savings.saving(flop, type));
    const costs = this.budgets
      .delayCosts(
        flop,
        this.offers.map(([type]) => type),
      )
      .map((cost, at) => cost - saved[at]);
    const box = this.design.placement?.box(flop.instance);
    if (!box || !wires) return { home: NOWHERE, pulls: [], costs };
    const home = centre(box);
    const pulls = wires.pullsOn(
      flop.instance,
      ownRoles(flop, this.offers[0][0]).map((role) => flop.pins[role]),
    );
    const stay = Math.max(Number.EPSILON, ...saved) / (WORTHWHILE_MOVE * (box.x1 - box.x0 + box.y1 - box.y0));
    pulls.push({
      x0: home.x,
      y0: home.y,
      x1: home.x,
      y1: home.y,
      weight: pulls.length > 0 ? stay * BESIDE_WIRES : stay,
    });
    return { home, pulls, costs };
  }
}

/** As far from home as the flop's saving is sure to pay for, or as its bank's other bits do. */
function regionOf({ home, pulls, costs }: PricedFlop, offer: number, bank: Point): Box | undefined {
  const paid = -costs[offer] / sumOf(pulls, ({ weight }) => weight);
  return pulls.length > 0 ? diamond(home, Math.max(paid, manhattan(home, bank))) : undefined;
}
