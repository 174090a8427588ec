/** The papers' worked examples, and what every strategy promises. */

import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { maximalCliques } from "../../server/src/banking/cliques";
import { byHalving, combinationTable, everyWidth } from "../../server/src/banking/combinations";
import { leastPowers, weightedMedian } from "../../server/src/banking/groups";
import { cluster } from "../../server/src/banking/methods/analytical";
import { sweepAndRegroup } from "../../server/src/banking/methods/regroup";
import { bySinks, sampleCliques } from "../../server/src/banking/methods/cliques";
import { sweepForDisplacement, sweepForPower, sweepForWire } from "../../server/src/banking/methods/integra";
import { table } from "../../server/src/banking/methods/table";
import { Neighbourhood, tilesOf } from "../../server/src/banking/neighbourhood";
import { diamond, rotated, type Flop, type MergeProblem, type Strategy } from "../../server/src/banking/problem";
import { Objective, likeness, relax } from "../../server/src/banking/relaxation";
import { selectCheapest, subsetsOf, unranked } from "../../server/src/banking/sampling";
import { range } from "../../server/src/base/collections";
import {
  boundingBox,
  distanceTo,
  intersection,
  isEmpty,
  manhattan,
  overlapArea,
  type Point,
} from "../../server/src/base/geometry";
import { Random } from "../../server/src/base/random";
import { MERGING_METHODS } from "../../server/src/flow/methods";

/** The library of the first four papers. */
const POWERS: Record<number, number> = { 1: 100, 2: 172, 4: 312 };
const LIBRARY_A = { widths: [4, 2], powerOf: (width: number) => POWERS[width] };

const flopAt = (x: number, y: number, radius: number, more: Partial<Flop> = {}): Flop => ({
  region: diamond({ x, y }, radius),
  neighbours: [{ x, y }],
  home: { x, y },
  ...more,
});
const anyFlops = fc.array(
  fc.tuple(fc.nat(40), fc.nat(40), fc.nat(15)).map(([x, y, radius]) => flopAt(x, y, radius)),
  { maxLength: 11 },
);

/** Each bank, by the indices of its flops. */
function banksOf(
  strategy: Strategy,
  flops: readonly Flop[],
  library: Omit<MergeProblem<Flop>, "flops" | "random" | "place"> = LIBRARY_A,
  accepts: (members: readonly Flop[]) => boolean = () => true,
) {
  const banks: { members: number[]; centre: Point }[] = [];
  const place = (members: readonly Flop[], centre: Point) =>
    accepts(members) &&
    banks.push({ members: members.map((flop) => flops.indexOf(flop)).sort((a, b) => a - b), centre }) > 0;
  strategy({ flops, ...library, random: new Random(1), place });
  return banks;
}
const groupsOf = (...given: Parameters<typeof banksOf>) =>
  banksOf(...given)
    .map(({ members }) => members)
    .sort();

test.each([
  ...MERGING_METHODS.map(({ name, contest }) => [name, contest.strategy] as const),
  ["cliques by sinks", sampleCliques(bySinks)] as const,
])(
  "%s makes banks of the library's widths, within their regions, with no flop in two, though some are refused",
  (_, strategy) => {
    const libraries = fc
      .constantFrom([4, 2], [4], [7, 3], [2])
      .map((widths) => ({ widths, powerOf: (width: number) => 30 + 70 * width }));
    const property = fc.property(anyFlops, libraries, fc.boolean(), (flops, library, refuses) => {
      const banks = banksOf(strategy, flops, library, (members) => !refuses || !members.includes(flops[0]));
      const banked = banks.flatMap(({ members }) => members);
      expect(new Set(banked).size).toBe(banked.length);
      for (const { members, centre } of banks) {
        expect(library.widths).toContain(members.length);
        for (const member of members) expect(distanceTo(flops[member].region, rotated(centre))).toBeLessThan(1e-9);
      }
    });
    fc.assert(property, { seed: 1, numRuns: 60 });
    const twoKnots = [0, 1000].flatMap((x) => range(4).map((at) => flopAt(x + 5 * at, at % 2, 300)));
    expect(groupsOf(strategy, twoKnots)).toEqual([
      [0, 1, 2, 3],
      [4, 5, 6, 7],
    ]);
  },
);

describe("Wang et al.", () => {
  test("the maximal cliques are those that brute force finds", () => {
    const property = fc.property(anyFlops, (flops) => {
      const subsets = range(2 ** flops.length).map((bits) => range(flops.length).filter((at) => (bits >> at) & 1));
      const meet = (members: number[]) => !isEmpty(members.map((at) => flops[at].region).reduce(intersection));
      const maximal = subsets.filter(
        (members) =>
          members.length > 1 &&
          meet(members) &&
          range(flops.length).every((at) => members.includes(at) || !meet([...members, at])),
      );
      const found = maximalCliques(flops).map((clique) =>
        clique.map((flop) => flops.indexOf(flop)).sort((a, b) => a - b),
      );
      expect(found.map(String).sort()).toEqual(maximal.map(String).sort());
    });
    fc.assert(property, { seed: 1 });
  });

  test("subsets are ranked as in the paper, and sampled once there are over fifty", () => {
    expect(range(6).map((at) => unranked([..."ABCD"], 2, at + 1).join(""))).toEqual([
      "AB",
      "AC",
      "AD",
      "BC",
      "BD",
      "CD",
    ]);
    const samples = subsetsOf(range(300), 16, new Random(1));
    expect(samples.map((subset) => new Set(subset).size)).toEqual(Array(50).fill(16));
  });

  test("the paper's two cliques give a bank of four, a bank of two and a single", () => {
    const made: (readonly number[])[] = [];
    const injected = [
      { members: [1, 2, 3, 6], cost: 1 },
      { members: [4, 5], cost: 2 },
    ];
    selectCheapest(
      [
        [1, 2, 3, 6, 7],
        [4, 5, 6],
      ],
      (clique) => injected.find(({ members }) => members.every((flop) => clique.includes(flop))),
      ({ members }) => (made.push(members), members),
    );
    expect(made).toEqual([
      [1, 2, 3, 6],
      [4, 5],
    ]);
  });

  test("a flop with one choice is served first, and one that stays single moves to its nets", () => {
    // A row in which each meets its neighbours. The middle two share a pin, but would strand the outer ones.
    const row = [0, 10, 20, 30].map((x, at) => flopAt(x, 0, 6, { neighbours: [{ x: [0, 15, 15, 30][at], y: 1e4 }] }));
    const [moves, loner] = [new Array<Point>(), flopAt(500, 0, 9, { neighbours: [{ x: 504, y: 0 }] })];
    const relocate = (_: Flop, centre: Point) => void moves.push(centre);
    expect(groupsOf(sampleCliques(bySinks), [...row, loner], { ...LIBRARY_A, widths: [2], relocate })).toEqual([
      [0, 1],
      [2, 3],
    ]);
    expect(moves).toEqual([{ x: 504, y: 0 }]);
  });

  test("a bank that finds no room gives way to a smaller one", () => {
    const flops = range(4).map((x) => flopAt(x, 0, 9));
    expect(groupsOf(sampleCliques(bySinks), flops, LIBRARY_A, ({ length }) => length < 4)).toEqual([
      [0, 1],
      [2, 3],
    ]);
  });

  test("a bank leans towards the nets that switch most, and a bank of the input stays whole", () => {
    expect(
      weightedMedian([
        flopAt(0, 0, 9, { rate: 0.05 }),
        flopAt(2, 1, 9, { rate: 0.05 }),
        flopAt(6, 4, 9, { rate: 0.15 }),
      ]),
    ).toEqual({ x: 6, y: 4 });
    expect(groupsOf(sampleCliques(bySinks), [flopAt(0, 0, 9, { bits: 2 }), flopAt(1, 0, 9), flopAt(2, 0, 9)])).toEqual([
      [0, 1, 2],
    ]);
  });
});

describe("Jiang et al.", () => {
  test("the least power is that of the paper's table", () => {
    const least = leastPowers(LIBRARY_A, 10);
    expect([...least.slice(0, 5), least[10]]).toEqual([0, 100, 172, 272, 312, 796]);
  });

  test("for power a bank takes the flop that ends first, and for displacement the nearest, at their median", () => {
    const flops = [flopAt(0, 0, 10), flopAt(1, 0, 50, { neighbours: [{ x: 9, y: 0 }] }), flopAt(8, 0, 9)];
    const pairs = { ...LIBRARY_A, widths: [2] };
    expect(groupsOf(sweepForPower, flops, pairs)).toEqual([[0, 2]]);
    expect(banksOf(sweepForDisplacement, flops, pairs)).toEqual([{ members: [0, 1], centre: { x: 0.5, y: 0 } }]);
  });

  test("for wires the closest pair joins first, wherever it is in the clique", () => {
    // The two on the right become one point at 12, which is further from the essential flop than the one at −11.
    const flops = [flopAt(0, 0, 50), ...[10, 14, -11].map((x) => flopAt(x, 0, 999))];
    expect(groupsOf(sweepForWire, flops, { ...LIBRARY_A, widths: [3] })).toEqual([[0, 1, 3]]);
    // Here they stand for a point at 11, and join it together.
    const others = [flopAt(0, 0, 50), ...[10, 12, -11.5].map((x) => flopAt(x, 0, 999))];
    expect(groupsOf(sweepForWire, others, { ...LIBRARY_A, widths: [3] })).toEqual([[0, 1, 2]]);
  });

  test("flops of different enables share a bank only if all of them hold their values", () => {
    const flop = fc.record({ enable: fc.constantFrom(undefined, 1, 2), holdsValue: fc.boolean() });
    const property = fc.property(fc.array(flop, { maxLength: 12 }), (gates) => {
      const flops = gates.map((gate, x) => flopAt(x, 0, 99, gate));
      const banks = groupsOf(sweepForPower, flops).map((members) => members.map((at) => flops[at]));
      const isSafe = (members: Flop[]) =>
        members.every(({ enable }) => enable === members[0].enable) || members.every(({ holdsValue }) => holdsValue);
      expect(banks.filter((members) => !isSafe(members))).toEqual([]);
      const singles = flops.filter((each) => !banks.flat().includes(each));
      expect(singles.filter((a) => singles.some((b) => a !== b && isSafe([a, b])))).toEqual([]);
    });
    fc.assert(property, { seed: 1 });
  });
});

describe("Shyu et al.", () => {
  const entries = (library: number[], allowed: number[]) =>
    combinationTable(library, allowed).map(
      ({ width, isPseudo, halves }) =>
        `${isPseudo ? "pseudo " : ""}${width}${halves ? `=${halves[0].width}+${halves[1].width}` : ""}`,
    );

  test("a library of one and four bits needs a pseudo pair, and no triple", () => {
    expect(entries([1, 4], everyWidth([1, 4]))).toEqual(["1", "4", "pseudo 2=1+1", "4=2+2"]);
  });

  const { strategy } = table.contest;

  test("no pseudo cell is left, and no pair is made where there is no room", () => {
    const flops = range(7).map((x) => flopAt(x, 0, 99));
    expect(groupsOf(strategy, flops, { ...LIBRARY_A, widths: [4] }).map(({ length }) => length)).toEqual([4]);
    expect(groupsOf(strategy, flops, { ...LIBRARY_A, hasRoom: () => false })).toEqual([]);
  });

  test("of two partners with the same wire, it takes the one that leaves more room, if a wider bank may follow", () => {
    const flops = [flopAt(0, 0, 50), flopAt(-9, 0, 9), flopAt(9, 0, 50)];
    expect(groupsOf(strategy, flops)).toEqual([[0, 2]]);
    expect(groupsOf(strategy, flops, { ...LIBRARY_A, widths: [2] })).toEqual([[0, 1]]);
  });

  test("flops meet across the borders of subregions", () => {
    // Each meets only its twin, and the middle twins lie on both sides of the first cut.
    const flops = range(1001).flatMap((twin) => [flopAt(100 * twin, 0, 9), flopAt(100 * twin + 10, 0, 9)]);
    expect(groupsOf(strategy, flops)).toHaveLength(1001);
  });

  test("halving seven bits needs no five or six", () => {
    expect(byHalving([1, 7])).toEqual([1, 2, 3, 4, 7]);
    expect(entries([1, 7], byHalving([1, 7]))).toContain("7=3+4");
  });
});

describe("Xu et al.", () => {
  test("the Gaussian halves at d₀", () => {
    expect([0, 100, 200].map((gap) => likeness(gap, 100))).toEqual([
      1,
      expect.closeTo(0.5, 12),
      expect.closeTo(0.0625, 12),
    ]);
  });

  test.each([
    [1, "attracts"],
    [7, "repels"],
  ])("a knot of %i %s one more", (count, effect) => {
    const flops = range(count + 1).map(() => flopAt(0, 0, 999, { neighbours: [] }));
    const gradient = new Objective(flops, 3, 100, 1).gradient(Float64Array.from([...Array(2 * count).fill(0), 40, 0]));
    expect(gradient[2 * count] > 0 ? "attracts" : "repels").toBe(effect);
  });

  test("four flops come together as far as their regions let them", () => {
    const flops = [
      [0, 0, 0],
      [100, 0, 200],
      [0, 100, 200],
      [100, 100, 200],
    ].map(([x, y, radius]) => flopAt(x, y, radius, { neighbours: [] }));
    const [pinned, ...others] = relax(flops, 4);
    expect(pinned).toEqual({ x: 0, y: 0 });
    expect(Math.max(...others.map((place) => manhattan(place, pinned)))).toBeLessThan(50);
  });

  test("the second pass joins two triples, and ejects those with the longest wires", () => {
    const flops = [0, 1, 2, 20, 21, 22].map((x, at) =>
      flopAt(x, 0, 9999, { neighbours: [{ x: [0, 5].includes(at) ? 500 : 0, y: 0 }] }),
    );
    const groups = cluster(new Map(flops.map((flop) => [flop, flop.home!])), 4);
    expect(groups.map((group) => group.map((flop) => flops.indexOf(flop)).sort()).sort()).toEqual([
      [0, 5],
      [1, 2, 3, 4],
    ]);
  });
});

describe("the neighbourhood", () => {
  const random = new Random(3);
  const flops = range(300).map((at) =>
    flopAt(...([0, 1].map(() => Math.floor(random.next() * (at % 3 ? 30 : 900))) as [number, number]), at % 90),
  );

  test("holds the nearest flops that one can meet, as brute force finds them", () => {
    const near = new Neighbourhood(flops, 10);
    for (const [at, flop] of flops.entries()) {
      const met = flops.filter((other) => other !== flop && !isEmpty(intersection(other.region, flop.region)));
      const gaps = met.map((other) => manhattan(other.home!, flop.home!)).sort((a, b) => a - b);
      const found = [...near.found.subarray(0, near.search(at))];
      expect(found.map((other) => manhattan(flops[other].home!, flop.home!))).toEqual(gaps.slice(0, 10));
    }
  });

  test("is cut into tiles that hold every flop once, and do not overlap", () => {
    const [xs, ys] = (["x", "y"] as const).map((axis) => Float64Array.from(flops, ({ home }) => home![axis]));
    const tiles = tilesOf(Int32Array.from(range(300)), xs, ys, 100).map((tile) => [...tile]);
    expect(tiles.map(({ length }) => length)).toEqual([75, 75, 75, 75]);
    expect(new Set(tiles.flat()).size).toBe(300);
    const boxes = tiles.map((tile) => boundingBox(tile.map((at) => flops[at].home!)));
    for (const a of boxes) for (const b of boxes) if (a !== b) expect(overlapArea(a, b)).toBe(0);
  });
});

test("auto reaches the least power that brute force finds, in nine of ten cases or more", () => {
  const least = (flops: readonly Flop[]): number => {
    const [first, ...rest] = flops;
    if (!first) return 0;
    const groups = [0, 1, 3].flatMap((size) => (size === 0 ? [[]] : subsetsOf(rest, size, new Random(1))));
    const fitting = groups.filter(
      (others) => !isEmpty([first, ...others].map(({ region }) => region).reduce(intersection)),
    );
    return Math.min(
      ...fitting.map((others) => POWERS[others.length + 1] + least(rest.filter((flop) => !others.includes(flop)))),
    );
  };
  const random = new Random(2);
  const gaps = range(60).map(() => {
    const flops = range(8).map(() =>
      flopAt(Math.floor(40 * random.next()), Math.floor(40 * random.next()), 10 + Math.floor(15 * random.next())),
    );
    const power = groupsOf(sweepAndRegroup, flops).reduce(
      (sum, { length }) => sum + POWERS[length] - 100 * length,
      800,
    );
    return power - least(flops);
  });
  expect(Math.min(...gaps)).toBe(0);
  expect(gaps.filter((gap) => gap === 0).length).toBeGreaterThanOrEqual(54);
});
