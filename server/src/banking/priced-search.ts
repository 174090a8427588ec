/** Chooses the groups that cost least in all: the cheapest of a pool first, and then exchanges between neighbours. */

import { range, sortedBy, sumOf } from "../base/collections";
import { clamp } from "../base/geometry";
import type { Random } from "../base/random";
import { cheapestPoint } from "../pricing/wire-prices";
import type { GroupPrices } from "./group-prices";
import { nearestOthers } from "./relaxation";

/** A flop looks for partners among so many banks' worth of its nearest. */
const NEAR_BANKS = 3;
/** Small designs get many tries for each flop, and large ones what the whole allows. */
const [MOST_SWEEPS, LEAST_SWEEPS, ALL_TRIES] = [200, 8, 200_000];
/** As shares of the mean saving of a flop. */
const [FIRST_TEMPERATURE, LAST_TEMPERATURE] = [0.15, 0.01];

/** For each flop that takes part, the flops in whose groups it may be. */
export type Partners = ReadonlyMap<number, readonly number[]>;

/** By where their wires would have them. */
export function nearestAmong({ flops, width }: GroupPrices, among: readonly number[]): Partners {
  const points = among.map((flop) => cheapestPoint(flops[flop].pulls, flops[flop].home));
  return new Map(
    nearestOthers(points, NEAR_BANKS * width).map((near, at) => [among[at], near.map((other) => among[other])]),
  );
}

export class PricedSearch {
  private readonly width: number;
  /** `width` slots for each group. There are as many groups as flops, so that an empty one is always at hand. */
  private readonly slots: Int32Array;
  private readonly sizes: Int32Array;
  private readonly costs: Float64Array;
  private readonly groupOf: Int32Array;
  private readonly empty: number[] = [];
  /** The members of two groups. */
  private readonly trial: Int32Array;

  /** A flop that is in none of the groups starts alone. */
  constructor(
    private readonly prices: GroupPrices,
    private readonly random: Random,
    private readonly partners: Partners,
    start: readonly (readonly number[])[] = [],
  ) {
    const { flops, width } = prices;
    this.width = width;
    this.slots = new Int32Array(flops.length * width);
    this.sizes = new Int32Array(flops.length);
    this.costs = new Float64Array(flops.length);
    this.groupOf = new Int32Array(flops.length);
    this.trial = new Int32Array(2 * width);
    for (const flop of range(flops.length)) this.fill(flop, [flop], 0, 1, 0);
    for (const members of start) this.unite(members, prices.cost(members));
  }

  /** Those that save something, the largest saving first. */
  groups(): number[][] {
    const worthwhile = range(this.sizes.length).filter((group) => this.sizes[group] > 1 && this.costs[group] < 0);
    return sortedBy(worthwhile, (group) => this.costs[group]).map((group) => [
      ...this.slots.subarray(group * this.width, group * this.width + this.sizes[group]),
    ]);
  }

  /** Width by width, pools each single flop with its nearest single neighbours, and takes the cheapest first. */
  select(widths: readonly number[]): this {
    const isSingle = (flop: number): boolean => this.sizes[this.groupOf[flop]] === 1;
    for (const width of widths) {
      for (let hasChanged = true; hasChanged;) {
        const pool = [...this.partners].flatMap(([flop, near]) => {
          const members = isSingle(flop) ? [flop, ...near.filter(isSingle).slice(0, width - 1)] : [];
          const cost = members.length === width ? this.prices.cost(members) : 0;
          return cost < 0 ? { members, cost } : [];
        });
        for (const { members, cost } of pool.sort((a, b) => a.cost - b.cost))
          if (members.every(isSingle)) this.unite(members, cost);
        hasChanged = pool.length > 0;
      }
    }
    return this;
  }

  /** `load` is how many flops the whole run has to group, which share its effort. */
  anneal(load: number): this {
    const { groupOf, random } = this;
    const [flops, partners] = [[...this.partners.keys()], [...this.partners.values()]];
    const scale = -sumOf(this.costs, (cost) => Math.min(0, cost)) / flops.length;
    const sweeps = clamp(Math.floor(ALL_TRIES / load), LEAST_SWEEPS, MOST_SWEEPS);
    for (let sweep = 1; sweep <= sweeps; sweep++) {
      const temperature = scale * FIRST_TEMPERATURE * (LAST_TEMPERATURE / FIRST_TEMPERATURE) ** (sweep / sweeps);
      for (let at = 0; at < flops.length; at++) {
        // The first are the nearest, and are drawn most often.
        const draw = random.next();
        this.exchange(flops[at], groupOf[partners[at][Math.floor(draw * draw * partners[at].length)]], temperature);
      }
    }
    return this;
  }

  /**
   * Lines up a flop's group and another, with the flop at the border, and cuts the line anew: the flop changes places
   * with one of the others, joins them, or brings its whole group. With its own group for the other, it splits off.
   */
  private exchange(flop: number, partner: number, temperature: number): void {
    const { trial, sizes, prices, width, random } = this;
    const own = this.groupOf[flop];
    const other = partner === own ? this.empty.at(-1) : partner;
    if (other === undefined) return;
    const size = this.lineUp(own, 0);
    const end = this.lineUp(other, size);
    swap(trial, trial.indexOf(flop), size - 1);
    const draw = random.next();
    let cut = size;
    if (other !== partner) {
      if (draw > 0.2) return;
      cut = draw < 0.1 ? size - 1 : size >> 1;
    } else if (end <= width && draw < 0.5) cut = 0;
    else if (sizes[other] < width && draw < 0.4) cut = Math.max(0, size - (draw < 0.2 ? 1 : width - sizes[other]));
    else swap(trial, size - 1, size + Math.floor(random.next() * sizes[other]));

    const first = prices.cost(trial, 0, cut);
    const second = first < Infinity ? prices.cost(trial, cut, end) : Infinity;
    const rise = first + second - this.costs[own] - this.costs[other];
    if (rise > 0 && rise >= -temperature * Math.log(random.next())) return;
    if (other !== partner) this.empty.pop();
    this.fill(own, trial, 0, cut, first);
    this.fill(other, trial, cut, end, second);
  }

  private lineUp(group: number, from: number): number {
    const size = this.sizes[group];
    for (let at = 0; at < size; at++) this.trial[from + at] = this.slots[group * this.width + at];
    return from + size;
  }

  /** They must all be single. */
  private unite(members: readonly number[], cost: number): void {
    const [group, ...others] = members.map((flop) => this.groupOf[flop]);
    for (const other of others) this.fill(other, members, 0, 0, 0);
    this.fill(group, members, 0, members.length, cost);
  }

  private fill(group: number, flops: ArrayLike<number>, start: number, end: number, cost: number): void {
    for (let at = start; at < end; at++) {
      this.slots[group * this.width + at - start] = flops[at];
      this.groupOf[flops[at]] = group;
    }
    this.sizes[group] = end - start;
    this.costs[group] = cost;
    if (end === start) this.empty.push(group);
  }
}

function swap(values: Int32Array, a: number, b: number): void {
  const held = values[a];
  values[a] = values[b];
  values[b] = held;
}
