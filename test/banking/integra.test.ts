import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { sweepForWire } from "../../server/src/banking/methods/integra";
import { diamond, medianBox, rotated, unrotated, type Flop } from "../../server/src/banking/problem";
import { range, sumOf } from "../../server/src/base/collections";
import { manhattan, type Box, type Point } from "../../server/src/base/geometry";

interface Bank {
  readonly members: readonly Flop[];
  readonly centre: Point;
}

function merged(flops: readonly Flop[], widths: number[], accepts: (members: readonly Flop[]) => boolean = () => true) {
  const banks: Bank[] = [];
  sweepForWire({ flops, widths, place: (members, centre) => accepts(members) && banks.push({ members, centre }) > 0 });
  return banks;
}

const flopAt = (x: number, y: number, radius: number, neighbours = [{ x, y }]): Flop => ({
  region: diamond({ x, y }, radius),
  neighbours,
});
const holds = ({ x0, y0, x1, y1 }: Box, { x, y }: Point) => x0 <= x && x <= x1 && y0 <= y && y <= y1;
const indices = (flops: readonly Flop[], banks: Bank[]) =>
  banks.map(({ members }) => members.map((flop) => flops.indexOf(flop)).sort());

const coordinate = fc.integer({ min: 0, max: 30 });
const point = fc.record({ x: coordinate, y: coordinate });
const anyFlops = fc.array(
  fc
    .tuple(point, fc.nat(12), fc.array(point, { maxLength: 3 }))
    .map(([{ x, y }, radius, pins]) => flopAt(x, y, radius, pins)),
  { minLength: 1, maxLength: 24 },
);

describe("the rotated plane", () => {
  test("turns a diamond into a box, and back", () => {
    const property = fc.property(point, point, fc.nat(30), (centre, other, radius) => {
      expect(holds(diamond(centre, radius), rotated(other))).toBe(manhattan(centre, other) <= radius);
      expect(manhattan(unrotated(rotated(other)), other)).toBe(0);
    });
    fc.assert(property, { seed: 1 });
  });

  test("the median box holds exactly the points of least total distance", () => {
    const grid = range(31 * 31).map((at) => ({ x: at % 31, y: Math.floor(at / 31) }));
    const property = fc.property(fc.array(point, { minLength: 1, maxLength: 6 }), (pins) => {
      const lengths = grid.map((here) => sumOf(pins, (pin) => manhattan(pin, here)));
      const [least, box] = [Math.min(...lengths), medianBox(pins)];
      expect(grid.filter((here) => holds(box, here))).toEqual(grid.filter((_, at) => lengths[at] === least));
    });
    fc.assert(property, { seed: 1, numRuns: 30 });
  });
});

test("every bank has a library's width and stands in all its members' regions, and no flop is in two", () => {
  const property = fc.property(anyFlops, (flops) => {
    const banks = merged(flops, [4, 2]);
    const members = banks.flatMap((bank) => bank.members);
    expect(new Set(members).size).toBe(members.length);
    for (const { members, centre } of banks) {
      expect([4, 2]).toContain(members.length);
      expect(members.every(({ region }) => holds(region, rotated(centre)))).toBe(true);
    }
    const singles = flops.filter((flop) => !members.includes(flop));
    expect(merged(singles, [2])).toEqual([]);
  });
  fc.assert(property, { seed: 1 });
});

test("given every width, the flop that ends first gets the largest clique that it is in", () => {
  const property = fc.property(anyFlops, (flops) => {
    const first = flops.reduce((a, b) => (b.region.x1 < a.region.x1 ? b : a));
    const corners = flops.flatMap((a) => flops.map((b) => ({ x: a.region.x0, y: b.region.y0 })));
    const sizes = corners
      .filter((corner) => holds(first.region, corner))
      .map((corner) => flops.filter(({ region }) => holds(region, corner)).length);
    const widths = range(flops.length + 1)
      .slice(2)
      .reverse();
    const bank = merged(flops, widths).find(({ members }) => members.includes(first));
    expect(bank?.members.length ?? 1).toBe(Math.max(...sizes));
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test.each([
  [0, 0],
  [1, 100],
  [2, 172],
  [3, 272],
  [4, 312],
  [10, 796],
])("%i flops that can all meet reach the paper's least power, %i", (count, power) => {
  const POWER_BY_WIDTH = new Map([
    [2, 172],
    [4, 312],
  ]);
  const banks = merged(
    range(count).map((x) => flopAt(x, 0, 50)),
    [4, 2],
  );
  const singles = count - sumOf(banks, ({ members }) => members.length);
  expect(100 * singles + sumOf(banks, ({ members }) => POWER_BY_WIDTH.get(members.length)!)).toBe(power);
});

test("regions that only touch still meet, and an empty one meets none", () => {
  expect(merged([flopAt(0, 0, 3), flopAt(10, 0, 7)], [2])).toMatchObject([{ centre: { x: 3, y: 0 } }]);
  expect(merged([flopAt(0, 0, 3), flopAt(10, 0, 6)], [2])).toEqual([]);
  expect(merged([flopAt(0, 0, -1), flopAt(0, 0, 20)], [2])).toEqual([]);
});

test("a bank is filled with the flops whose pins are closest", () => {
  const flops = [0, 20, 1, 21].map((x) => flopAt(x, 0, 100));
  expect(indices(flops, merged(flops, [2]))).toEqual([
    [0, 2],
    [1, 3],
  ]);
});

test("a group that is refused gives way to other members, and then to a narrower bank", () => {
  const flops = range(5).map((x) => flopAt(x, 0, 100));
  expect(
    indices(
      flops,
      merged(flops, [4, 2], (members) => !members.includes(flops[3])),
    ),
  ).toEqual([[0, 1, 2, 4]]);
  expect(
    indices(
      flops,
      merged(flops, [4, 2], ({ length }) => length < 4),
    ),
  ).toEqual([
    [0, 1],
    [2, 3],
  ]);
});

describe("the target point", () => {
  const pins = [
    { x: 10, y: 0 },
    { x: 14, y: 6 },
  ];
  const target = (radius: number) => merged([flopAt(0, 0, radius, pins), flopAt(0, 0, 100, pins)], [2])[0].centre;

  test("is the centre of the median box where timing allows", () => expect(target(50)).toEqual({ x: 12, y: 3 }));
  test("is a corner of the box if only that is in reach", () => expect(target(11)).toEqual({ x: 10, y: 0 }));
  test("is otherwise the feasible point nearest to it", () => expect(target(4)).toEqual({ x: 4, y: 0 }));
});
