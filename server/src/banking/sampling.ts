/** Banks drawn from cliques, and chosen cheapest first. */

import { Heap } from "../base/heap";
import type { Random } from "../base/random";

const MOST_SAMPLES = 50;

export interface Sample<Member> {
  readonly members: readonly Member[];
  readonly cost: number;
}

/** By the number chosen, as far as they have been needed. */
const binomials: number[][] = [];

function binomial(count: number, chosen: number): number {
  if (chosen === 0) return 1;
  const known = (binomials[chosen] ??= [0]);
  while (known.length <= count) known.push(known[known.length - 1] + binomial(known.length - 1, chosen - 1));
  return known[count];
}

/** The subset of a size with this rank, from 1, in the order of a dictionary. */
export function unranked<Item>(items: readonly Item[], size: number, rank: number): Item[] {
  const subset: Item[] = [];
  let rest = rank;
  for (let at = 0; subset.length < size; at++) {
    const withThis = binomial(items.length - at - 1, size - subset.length - 1);
    // Past 2^53 a rank is not exact, so the last items are taken whatever it says.
    if (rest <= withThis || items.length - at === size - subset.length) subset.push(items[at]);
    else rest -= withThis;
  }
  return subset;
}

/** All the subsets of a size if they are few, and else some at random. */
export function subsetsOf<Item>(items: readonly Item[], size: number, random: Random): Item[][] {
  const ways = binomial(items.length, size);
  const subsets: Item[][] = [];
  for (let at = 0; at < Math.min(ways, MOST_SAMPLES); at++)
    subsets.push(unranked(items, size, 1 + (ways <= MOST_SAMPLES ? at : Math.floor(random.next() * ways))));
  return subsets;
}

/**
 * Takes the cheapest of the cliques' best samples, and has it made unless one of its flops is taken. Either way its
 * clique loses the flops that are taken, and is sampled again. `make` returns those that it has settled.
 */
export function selectCheapest<Member>(
  cliques: readonly (readonly Member[])[],
  bestSample: (clique: readonly Member[]) => Sample<Member> | undefined,
  make: (sample: Sample<Member>) => readonly Member[],
  identify: (member: Member) => unknown = (member) => member,
): void {
  const heap = new Heap<{ sample: Sample<Member>; clique: readonly Member[] }>((a, b) => a.sample.cost - b.sample.cost);
  const offer = (clique: readonly Member[]): void => {
    const sample = clique.length > 1 ? bestSample(clique) : undefined;
    if (sample) heap.push({ sample, clique });
  };
  for (const clique of cliques) offer(clique);
  const taken = new Set<unknown>();
  const isFree = (member: Member): boolean => !taken.has(identify(member));
  for (let next = heap.pop(); next; next = heap.pop()) {
    const { sample, clique } = next;
    const settled = sample.members.every(isFree) ? make(sample) : undefined;
    for (const member of settled ?? []) taken.add(identify(member));
    // A sample that could not be made costs its clique a member, or it would be drawn for ever.
    const dropped = settled?.length === 0 ? sample.members.at(-1) : undefined;
    offer(clique.filter((member) => isFree(member) && member !== dropped));
  }
}
