/** What Wang's method and Liu's have in common. Wang's is the case of one drive and no spare bits. */

import { cheapest, getOrCreate, range } from "../base/collections";
import { isEmpty, type Box, type Point } from "../base/geometry";
import { maximalCliques } from "./cliques";
import { bestPoint, bitsOf, canMeet, homeOf, weightedMedian, wireAt } from "./groups";
import { uncrowdedRegions } from "./neighbourhood";
import type { Flop, MergeProblem } from "./problem";
import { selectCheapest, subsetsOf, type Sample } from "./sampling";

/** What each term of a bank's cost counts for. */
export interface Weights {
  /** The mean number of maximal cliques that its flops are in, for each bit that it uses. */
  readonly flexibility: number;
  /** Its power, against that of its flops. */
  readonly power: number;
  /** Its switched wire, against that of its flops. */
  readonly wire: number;
}

/** A flop, under whatever drive. */
interface Entrant {
  readonly bits: number;
  /** As it is: under the weakest drive that takes it. */
  readonly power: number;
  readonly wire: number;
  flexibility: number;
  isBanked: boolean;
}

/** A flop under one drive. */
interface Entry<Member extends Flop> {
  readonly entrant: Entrant;
  readonly flop: Member;
  readonly drive: Drive<Member>;
  /** In which it looks for cliques. */
  region: Box;
}

interface Drive<Member extends Flop> {
  readonly problem: MergeProblem<Member>;
  /** By the bits that are used, the power of the bank. Infinite if there is none. */
  readonly powers: readonly number[];
  readonly flops: Map<Entrant, Member>;
  /** How many members are worth sampling, the most first. */
  readonly sizes: readonly number[];
}

/** The drives come weakest first. Returns the flops that stay single, under each drive. */
export function mergeCliques<Member extends Flop>(
  problems: readonly MergeProblem<Member>[],
  weights: Weights,
): Member[][] {
  const entrants = new Map<unknown, Entrant>();
  const drives = problems.map(driveOf);
  let singles = drives.map((drive) =>
    drive.problem.flops
      .filter(({ region }) => !isEmpty(region))
      .map((flop): Entry<Member> => {
        const entrant = getOrCreate(entrants, flop.id ?? flop, () => entrantOf(flop, drive.problem));
        drive.flops.set(entrant, flop);
        return { entrant, flop, drive, region: flop.region };
      }),
  );
  // Flops that were kept to their nearest try again once those are gone, and then see further.
  for (let isWorthRepeating = true; isWorthRepeating;) {
    const all = singles.flat();
    mergeOnce(singles, drives, weights);
    singles = singles.map((entries) => entries.filter(({ entrant }) => !entrant.isBanked));
    isWorthRepeating =
      all.some(({ entrant }) => entrant.isBanked) && singles.flat().some(({ flop, region }) => region !== flop.region);
  }
  return singles.map(flopsOf);
}

/** The point of the common region that is nearest to the weighted median of the nets. */
export function idealPoint(members: readonly Flop[]): Point {
  if (members.every(({ rate }) => rate === members[0].rate)) return bestPoint(members);
  const { x, y } = weightedMedian(members);
  return bestPoint(members, { x0: x, y0: y, x1: x, y1: y });
}

function mergeOnce<Member extends Flop>(
  byDrive: readonly Entry<Member>[][],
  drives: readonly Drive<Member>[],
  weights: Weights,
): void {
  const cliques = byDrive.flatMap((entries) => {
    const width = entries.at(0)?.drive.problem.widths.at(0);
    if (!width) return [];
    for (const [at, region] of uncrowdedRegions(flopsOf(entries), width).entries()) entries[at].region = region;
    for (const { entrant } of entries) entrant.flexibility = 0;
    return maximalCliques(entries);
  });
  for (const clique of cliques) for (const { entrant } of clique) entrant.flexibility++;
  selectCheapest(
    cliques,
    (clique) => cheapestSample(clique, weights),
    ({ members }) => placeMostOf(members, drives),
    ({ entrant }) => entrant,
  );
}

function cheapestSample<Member extends Flop>(
  clique: readonly Entry<Member>[],
  weights: Weights,
): Sample<Entry<Member>> | undefined {
  const { problem, powers, sizes } = clique[0].drive;
  let best: Sample<Entry<Member>> | undefined;
  for (const size of sizes) {
    for (const members of subsetsOf(clique, size, problem.random)) {
      const sum = { bits: 0, power: 0, wire: 0, flexibility: 0 };
      for (const { entrant } of members) {
        sum.bits += entrant.bits;
        sum.power += entrant.power;
        sum.wire += entrant.wire;
        sum.flexibility += entrant.flexibility;
      }
      if (sum.bits >= powers.length || powers[sum.bits] === Infinity) continue;
      let cost =
        (weights.flexibility * sum.flexibility) / size / sum.bits + weights.power * ratio(powers[sum.bits], sum.power);
      // Wire is the dear term to work out.
      if (best && cost >= best.cost) continue;
      if (weights.wire > 0) {
        const flops = flopsOf(members);
        cost += weights.wire * ratio(switchedWire(flops, weightedMedian(flops)), sum.wire);
      }
      if (!best || cost < best.cost) best = { members, cost };
    }
  }
  return best;
}

/**
 * A bank takes the cheapest drive under which its flops meet, as it would if every subset were sampled. One that is
 * refused gives way to a smaller one. Returns the members of the one that is made.
 */
function placeMostOf<Member extends Flop>(
  members: readonly Entry<Member>[],
  drives: readonly Drive<Member>[],
): Entry<Member>[] {
  for (let count = members.length; count > 1; count--) {
    const taken = members.slice(0, count);
    const choices = drives.map((drive) => ({
      drive,
      flops: taken.flatMap(({ entrant }) => drive.flops.get(entrant) ?? []),
    }));
    const best = cheapest(choices, ({ drive, flops }) =>
      flops.length === count && canMeet(flops) ? (drive.powers.at(bitsOf(flops)) ?? Infinity) : Infinity,
    );
    if (!best?.drive.problem.place(best.flops, idealPoint(best.flops))) continue;
    for (const { entrant } of taken) entrant.isBanked = true;
    return taken;
  }
  return [];
}

/** A bank may have spare bits only if it still costs less than single flops of its drive. */
function driveOf<Member extends Flop>(problem: MergeProblem<Member>): Drive<Member> {
  const { flops, widths, powerOf, allowsSpareBits } = problem;
  const counts = range(Math.max(0, ...widths) + 1);
  const powers = counts.map((bits) => {
    const width = widths.findLast((each) => each >= bits) ?? bits;
    const isAllowed = width === bits || (allowsSpareBits && powerOf(width) < bits * powerOf(1));
    return bits > 1 && isAllowed ? powerOf(width) : Infinity;
  });
  // A bank that is kept whole is one member with several bits, so fewer members may fill a width too.
  const hasWholeBanks = bitsOf(flops) > flops.length;
  const sizes = counts.filter((size) => size > 1 && (hasWholeBanks || powers[size] < Infinity)).reverse();
  return { problem, powers, sizes, flops: new Map() };
}

function entrantOf(flop: Flop, { powerOf }: Pick<MergeProblem<Flop>, "powerOf">): Entrant {
  const { bits = 1 } = flop;
  return { bits, power: bits * powerOf(1), wire: switchedWire([flop], homeOf(flop)), flexibility: 0, isBanked: false };
}

function switchedWire(flops: readonly Flop[], point: Point): number {
  let wire = 0;
  for (const flop of flops) wire += (flop.rate ?? 1) * wireAt([flop], point);
  return wire;
}

function flopsOf<Member extends Flop>(entries: readonly Entry<Member>[]): Member[] {
  return entries.map(({ flop }) => flop);
}

function ratio(value: number, old: number): number {
  return old > 0 && old < Infinity ? value / old : 1;
}
