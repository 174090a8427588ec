import { expect, test } from "vitest";
import { GroupPrices, type Offer, type PricedFlop } from "../../server/src/banking/group-prices";
import { PricedSearch, nearestAmong } from "../../server/src/banking/priced-search";
import { range, sumOf } from "../../server/src/base/collections";
import type { Point } from "../../server/src/base/geometry";
import { Random } from "../../server/src/base/random";

const SIDE = 12;
const OFFERS: Offer[] = [
  { width: 4, spareBitCost: 9 },
  { width: 4, spareBitCost: 12 },
  { width: 2, spareBitCost: 7 },
];
const GRID = range(SIDE * SIDE).map((at) => ({ x: at % SIDE, y: Math.floor(at / SIDE) }));

function flopsOf(count: number, random: Random): PricedFlop[] {
  const whole = (end: number) => Math.floor(random.next() * end);
  return range(count).map(() => ({
    home: GRID[whole(GRID.length)],
    costs: [-whole(12), -6, -4],
    pulls: range(1 + whole(3)).map(() => {
      const [x0, y0] = [whole(SIDE - 3), whole(SIDE - 3)];
      return { x0, y0, x1: x0 + whole(4), y1: y0 + whole(4), weight: (1 + whole(4)) / 4 };
    }),
  }));
}

const outside = (value: number, low: number, high: number) => Math.max(low - value, 0, value - high);
const wireAt = ({ pulls }: PricedFlop, { x, y }: Point) =>
  sumOf(pulls, ({ x0, y0, x1, y1, weight }) => weight * (outside(x, x0, x1) + outside(y, y0, y1)));
const growthAt = (members: readonly PricedFlop[], point: Point) =>
  sumOf(members, (flop) => wireAt(flop, point) - wireAt(flop, flop.home));

/** By trying every bank at every point. */
function costOf(members: readonly PricedFlop[]): number {
  if (members.length < 2) return 0;
  const banks = OFFERS.map(({ width, spareBitCost }, offer) =>
    width < members.length
      ? Infinity
      : (width - members.length) * spareBitCost + sumOf(members, ({ costs }) => costs[offer]),
  );
  return Math.min(...banks) + Math.min(...GRID.map((point) => growthAt(members, point)));
}

/** Of all the ways to divide some flops into groups. */
function leastTotal(flops: readonly PricedFlop[]): number {
  const least = [0];
  const costs = range(1 << flops.length).map((set) => costOf(flops.filter((_, at) => set & (1 << at))));
  for (let set = 1; set < costs.length; set++) {
    least[set] = Infinity;
    for (let part = set; part > 0; part = (part - 1) & set)
      least[set] = Math.min(least[set], costs[part] + least[set ^ part]);
  }
  return least[costs.length - 1];
}

test("a group costs what its best bank does at its best point", () => {
  const random = new Random(1);
  for (const trial of range(100)) {
    const flops = flopsOf(2 + (trial % 4), random);
    const prices = new GroupPrices(flops, OFFERS);
    expect(prices.cost(range(flops.length))).toBeCloseTo(costOf(flops), 9);
    if (flops.length <= 4)
      expect(growthAt(flops, prices.centre)).toBeCloseTo(Math.min(...GRID.map((point) => growthAt(flops, point))), 9);
  }
});

test("the search comes within a fiftieth of the best division into groups", () => {
  const random = new Random(2);
  let [found, best] = [0, 0];
  for (const flops of range(12).map(() => flopsOf(8, random))) {
    const prices = new GroupPrices(flops, OFFERS);
    const groups = new PricedSearch(prices, random, nearestAmong(prices, range(8))).select([4, 2]).anneal(8).groups();
    expect(new Set(groups.flat()).size).toBe(groups.flat().length);
    found += sumOf(groups, (members) => costOf(members.map((at) => flops[at])));
    best += leastTotal(flops);
  }
  expect(found / best).toBeGreaterThan(0.98);
});
