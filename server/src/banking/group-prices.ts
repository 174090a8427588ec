/** What a group of flops would cost in a bank, against staying single. It is in columns, as millions are asked for. */

import type { Point } from "../base/geometry";
import { costAt, type Pull } from "../pricing/wire-prices";

/** A kind of bank. */
export interface Offer {
  readonly width: number;
  /** Infinity if every bit must be used. */
  readonly spareBitCost: number;
}

export interface PricedFlop {
  readonly home: Point;
  readonly pulls: readonly Pull[];
  /** By offer: of being a bit of that bank where the flop stands now, in power and in delay. A saving is negative. */
  readonly costs: readonly number[];
}

export class GroupPrices {
  /** No wider bank is on offer. It may be lowered. */
  width: number;
  /** Of the group that was last priced. */
  offer = 0;
  private x = 0;
  private y = 0;
  private readonly costs: Float64Array;
  private readonly atHome: Float64Array;
  /** Each flop's edges start at its entry, in rising order on each axis. */
  private readonly firstEdge: Int32Array;
  private readonly axes: readonly [Edges, Edges];

  constructor(
    readonly flops: readonly PricedFlop[],
    private readonly offers: readonly Offer[],
  ) {
    this.width = Math.max(...offers.map(({ width }) => width));
    this.costs = new Float64Array(flops.length * offers.length);
    this.firstEdge = new Int32Array(flops.length + 1);
    for (const [at, { costs, pulls }] of flops.entries()) {
      this.costs.set(costs, at * offers.length);
      this.firstEdge[at + 1] = this.firstEdge[at] + 2 * pulls.length;
    }
    this.axes = [new Edges(flops, this.firstEdge, this.width, "x"), new Edges(flops, this.firstEdge, this.width, "y")];
    // Half the distances to a box's two edges come to the distance to the box, plus half its size.
    this.atHome = Float64Array.from(flops, ({ pulls, home }) =>
      pulls.reduce((sum, { x0, y0, x1, y1, weight }) => sum + (weight * (x1 - x0 + y1 - y0)) / 2, costAt(pulls, home)),
    );
  }

  /** The best place for the group that was last priced. */
  get centre(): Point {
    return { x: this.x, y: this.y };
  }

  /** Of the flops whose indices are in a range of `slots`. Nothing for one alone, and Infinity if no bank holds them. */
  cost(slots: ArrayLike<number>, start = 0, end = slots.length): number {
    if (end - start < 2) return 0;
    let cost = this.leastOffer(slots, start, end);
    if (cost === Infinity) return cost;
    for (let slot = start; slot < end; slot++) cost -= this.atHome[slots[slot]];
    const [across, up] = this.axes;
    cost += across.leastCost(slots, start, end) + up.leastCost(slots, start, end);
    this.x = across.median;
    this.y = up.median;
    return cost;
  }

  private leastOffer(slots: ArrayLike<number>, start: number, end: number): number {
    const { offers, costs } = this;
    let least = Infinity;
    for (let offer = 0; offer < offers.length; offer++) {
      const spare = offers[offer].width - (end - start);
      let cost = spare === 0 ? 0 : spare * offers[offer].spareBitCost;
      if (spare < 0 || offers[offer].width > this.width || cost === Infinity) continue;
      for (let slot = start; slot < end; slot++) cost += costs[slots[slot] * offers.length + offer];
      if (cost >= least) continue;
      least = cost;
      this.offer = offer;
    }
    return least;
  }
}

/** The edges of the flops' pulls along one axis. Each draws a point with half of its pull's weight. */
class Edges {
  median = 0;
  private readonly places: Float64Array;
  private readonly weights: Float64Array;
  private readonly totals: Float64Array;
  private readonly next: Int32Array;

  constructor(
    flops: readonly PricedFlop[],
    private readonly firstEdge: Int32Array,
    width: number,
    axis: "x" | "y",
  ) {
    this.places = new Float64Array(firstEdge[flops.length]);
    this.weights = new Float64Array(this.places.length);
    this.totals = new Float64Array(flops.length);
    this.next = new Int32Array(width);
    const [low, high] = axis === "x" ? (["x0", "x1"] as const) : (["y0", "y1"] as const);
    for (const [flop, { pulls }] of flops.entries()) {
      let end = firstEdge[flop];
      for (const pull of pulls) {
        this.insert(firstEdge[flop], end++, pull[low], pull.weight / 2);
        this.insert(firstEdge[flop], end++, pull[high], pull.weight / 2);
        this.totals[flop] += pull.weight;
      }
    }
  }

  /** Finds the weighted median by merging the members' edges up to it. */
  leastCost(slots: ArrayLike<number>, start: number, end: number): number {
    const { places, weights, firstEdge, next } = this;
    let rest = 0;
    for (let slot = start; slot < end; slot++) {
      next[slot - start] = firstEdge[slots[slot]];
      rest += this.totals[slots[slot]] / 2;
    }
    let median = 0;
    while (rest > 0) {
      let lowest = 0;
      median = Infinity;
      for (let member = 0; member < end - start; member++) {
        if (next[member] === firstEdge[slots[start + member] + 1] || places[next[member]] >= median) continue;
        median = places[next[member]];
        lowest = member;
      }
      rest -= weights[next[lowest]++];
    }
    let cost = 0;
    for (let slot = start; slot < end; slot++) {
      for (let edge = firstEdge[slots[slot]]; edge < firstEdge[slots[slot] + 1]; edge++)
        cost += weights[edge] * Math.abs(places[edge] - median);
    }
    this.median = median;
    return cost;
  }

  private insert(start: number, end: number, place: number, weight: number): void {
    const { places, weights } = this;
    let at = end;
    for (; at > start && places[at - 1] > place; at--) [places[at], weights[at]] = [places[at - 1], weights[at - 1]];
    [places[at], weights[at]] = [place, weight];
  }
}
