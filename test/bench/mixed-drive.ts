/** Liu et al.'s library on a plain problem, since the designs of their paper are not in the corpus. */

import { weakenable } from "../../server/src/banking/bit-sizing";
import { FOR_FLOPS, sampleDrives } from "../../server/src/banking/methods/mixed-drive";
import { diamond } from "../../server/src/banking/problem";
import { range, sumOf } from "../../server/src/base/collections";
import { manhattan, type Point } from "../../server/src/base/geometry";
import { Random } from "../../server/src/base/random";

/** In µW, by width. A strong bit takes 1.7 times as much, and mixes lie between. */
const POWERS: Record<number, number> = { 1: 100, 2: 140, 4: 240, 8: 400 };

export function powerOfMix(width: number, strongBits: number): number {
  return POWERS[width] * (1 + (0.7 * strongBits) / width);
}

/**
 * Flops lie at random, one to a unit of area. Each may go a random distance of up to `reach`, and `gain` times that
 * in a strong bank. Its slack is what it does not use of that. Figures are against the input.
 */
export function mergeMixed(count: number, reach: number, gain: number) {
  const random = new Random(1);
  const flops = range(count).map((id) => ({
    id,
    home: { x: Math.sqrt(count) * random.next(), y: Math.sqrt(count) * random.next() },
    radius: reach * random.next(),
    neighbours: [],
  }));
  const banks: { members: readonly (typeof flops)[number][]; centre: Point; drive: number; width: number }[] = [];
  sampleDrives(FOR_FLOPS)(
    [1, 2].map((drive) => ({
      flops: flops.map((flop) => ({ ...flop, region: diamond(flop.home, gain ** (drive - 1) * flop.radius) })),
      widths: [8, 4, 2],
      powerOf: (width: number) => powerOfMix(width, (drive - 1) * width),
      random,
      place: (members: readonly (typeof flops)[number][], centre: Point) =>
        banks.push({ members, centre, drive, width: 2 ** Math.ceil(Math.log2(members.length)) }) > 0,
    })),
  );
  const mayWeaken = weakenable(
    banks.map(({ members, centre, drive }) =>
      members.map(({ home, radius }) => gain ** (drive - 1) * radius - manhattan(home, centre)),
    ),
  );
  const singles = count - sumOf(banks, ({ members }) => members.length);
  const powerWith = (strongBits: (bank: number) => number) =>
    (POWERS[1] * singles +
      sumOf(banks.entries(), ([at, { width, drive }]) => powerOfMix(width, drive > 1 ? strongBits(at) : 0))) /
    (POWERS[1] * count);
  const isLateIfWeak = (bank: number, bit: number) =>
    manhattan(banks[bank].members[bit].home, banks[bank].centre) > banks[bank].members[bit].radius + 1e-9;
  return {
    sinks: (banks.length + singles) / count,
    uniform: powerWith((bank) => banks[bank].width),
    mixed: powerWith((bank) => mayWeaken[bank].filter((may, bit) => !may || isLateIfWeak(bank, bit)).length),
  };
}
