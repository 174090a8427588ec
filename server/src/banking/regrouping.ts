/** Local search on groups of one-bit flops. It holds everything in columns, since it tries millions of exchanges. */

import { sortedBy } from "../base/collections";
import { intersection, manhattan } from "../base/geometry";
import { indexOf, maximalCliques } from "./cliques";
import { bestPoint, leastPowers, meanSpacing, neighboursOf } from "./groups";
import { diamond, type Flop, type MergeProblem } from "./problem";

/** A flop looks for partners within this many mean spacings of its best point, and keeps the nearest. */
const [REACH, MOST_PARTNERS] = [4, 48];
/** How many flops the search for one chain may try to eject. */
const MOST_EJECTED = 20_000;
const TRIES_PER_FLOP = 50;
/** In mean spacings. */
const [FIRST_TEMPERATURE, LAST_TEMPERATURE] = [0.3, 0.02];
const [NONE, UNSEEN] = [-1, -2];

export class Grouping<Member extends Flop> {
  private readonly width: number;
  private readonly powers: number[];
  private readonly spacing: number;
  /** Four for each flop. */
  private readonly regions: Float64Array;
  /** Each flop's neighbours start at its entry of `firstPin`. */
  private readonly firstPin: Int32Array;
  private readonly pinX: Float64Array;
  private readonly pinY: Float64Array;
  private readonly partners: Int32Array[];
  /** `width` slots for each group. */
  private readonly slots: Int32Array;
  private readonly sizes: Int32Array;
  private readonly groupOf: Int32Array;
  /** During the search for a chain, the flop that would take each one's place. */
  private readonly ejectedBy: Int32Array;
  private readonly scratch: [Float64Array, Float64Array];
  private readonly common = new Float64Array(4);

  /** A flop that is in none of the groups starts alone. */
  constructor(
    private readonly problem: MergeProblem<Member>,
    start: readonly (readonly Member[])[],
  ) {
    const { flops, widths } = problem;
    const pins = flops.map(neighboursOf);
    this.powers = leastPowers(problem, (this.width = widths[0]));
    this.regions = Float64Array.from(flops.flatMap(({ region: { x0, y0, x1, y1 } }) => [x0, y0, x1, y1]));
    this.firstPin = new Int32Array(flops.length + 1);
    for (const [flop, { length }] of pins.entries()) this.firstPin[flop + 1] = this.firstPin[flop] + length;
    this.pinX = Float64Array.from(pins.flat(), ({ x }) => x);
    this.pinY = Float64Array.from(pins.flat(), ({ y }) => y);
    const mostPins = this.width * pins.reduce((most, { length }) => Math.max(most, length), 0);
    this.scratch = [new Float64Array(mostPins), new Float64Array(mostPins)];
    ({ spacing: this.spacing, partners: this.partners } = partnersOf(flops));

    const [indices, grouped] = [new Map(flops.map((flop, at) => [flop, at])), new Set(start.flat())];
    const groups = [...start, ...flops.filter((flop) => !grouped.has(flop)).map((flop) => [flop])];
    this.slots = new Int32Array(groups.length * this.width);
    this.sizes = new Int32Array(groups.length);
    this.groupOf = new Int32Array(flops.length);
    this.ejectedBy = new Int32Array(flops.length).fill(UNSEEN);
    for (const [group, members] of groups.entries())
      for (const flop of members) this.add(indices.get(flop) ?? NONE, group);
  }

  /** The fullest first. */
  groups(): Member[][] {
    const all = Array.from(this.sizes, (_, group) =>
      Array.from(this.membersOf(group), (flop) => this.problem.flops[flop]),
    );
    return sortedBy(
      all.filter(({ length }) => length > 0),
      ({ length }) => -length,
    );
  }

  /** Empties the smallest groups into others that are not full, for as long as that costs no power. */
  complete(): void {
    const { sizes, width } = this;
    for (let hasChanged = true; hasChanged;) {
      hasChanged = false;
      const unfilled = [...sizes.keys()].filter((group) => sizes[group] > 0 && sizes[group] < width);
      const open = new Set(
        unfilled.filter((group) => sizes[group] === 1 || this.membersOf(group).every((flop) => this.canFill(flop))),
      );
      for (const group of sortedBy(open, (each) => sizes[each]))
        if (open.size > 1 && this.drain(group, open)) hasChanged = true;
    }
  }

  /** Exchanges flops between neighbouring groups, which changes no power. */
  anneal(): void {
    const { partners, groupOf, sizes, slots, width, problem } = this;
    const { random, flops } = problem;
    const wires = Float64Array.from(sizes, (size, group) => (size > 0 ? this.wireWith(group, NONE, NONE) : 0));
    for (let sweep = 0; sweep < TRIES_PER_FLOP; sweep++) {
      const temperature =
        this.spacing * FIRST_TEMPERATURE * (LAST_TEMPERATURE / FIRST_TEMPERATURE) ** (sweep / TRIES_PER_FLOP);
      for (let flop = 0; flop < flops.length; flop++) {
        const draw = random.next() * partners[flop].length;
        const own = groupOf[flop];
        const other = draw > 0 ? groupOf[partners[flop][draw | 0]] : own;
        if (other === own) continue;
        const rival = slots[other * width + (((draw % 1) * sizes[other]) | 0)];
        if (!this.meets(own, flop, rival) || !this.meets(other, rival, flop)) continue;
        const otherWire = this.wireWith(other, rival, flop);
        const ownWire = this.wireWith(own, flop, rival);
        const rise = ownWire + otherWire - wires[own] - wires[other];
        if (rise > 0 && rise > -temperature * Math.log(random.next())) continue;
        wires[own] = ownWire;
        wires[other] = otherWire;
        this.move(flop, NONE);
        this.move(rival, own);
        this.add(flop, other);
      }
    }
  }

  /** Whether a flop meets enough others for the widest bank. A group with one that does not would swallow chains in vain. */
  private canFill(flop: number): boolean {
    const { flops } = this.problem;
    const near = Array.from(this.partners[flop], (other) => ({
      ...flops[other],
      region: intersection(flops[other].region, flops[flop].region),
    }));
    return this.width === 2 || maximalCliques(near).some(({ length }) => length + 1 >= this.width);
  }

  /** Returns whether the groups are now fewer or fuller. */
  private drain(group: number, open: ReadonlySet<number>): boolean {
    const { sizes, powers } = this;
    const undo: [flop: number, from: number][] = [];
    let [change, kept, targets] = [0, 0, open];
    while (sizes[group] > 0 && sizes[group] < this.width) {
      const chain = this.chainFrom(group, targets);
      if (!chain) break;
      const [[, target]] = chain;
      change += powers[sizes[target] + 1] - powers[sizes[target]] + powers[sizes[group] - 1] - powers[sizes[group]];
      for (const [flop, to] of chain) {
        undo.push([flop, this.groupOf[flop]]);
        this.move(flop, to);
      }
      // Once a group has been started on, it is filled.
      targets = sizes[target] < this.width ? new Set([target]) : open;
      if (change <= 0) [change, kept] = [0, undo.length];
    }
    for (const [flop, from] of undo.slice(kept).reverse()) this.move(flop, from);
    return kept > 0;
  }

  /**
   * The shortest series of moves that takes a flop out of a group, and puts one into another that is no smaller. Each
   * full group on the way takes a flop in and ejects one. The last move comes first.
   */
  private chainFrom(start: number, targets: ReadonlySet<number>): [flop: number, to: number][] | undefined {
    const { groupOf, sizes, slots, partners, width, ejectedBy } = this;
    const isOnWay = (group: number, flop: number): boolean => {
      for (let at = flop; at !== NONE; at = ejectedBy[at]) if (groupOf[at] === group) return true;
      return false;
    };
    const queue = [...this.membersOf(start)];
    for (const flop of queue) ejectedBy[flop] = NONE;
    let chain: [number, number][] | undefined;
    for (let next = 0; next < queue.length && next < MOST_EJECTED && !chain; next++) {
      const flop = queue[next];
      for (const partner of partners[flop]) {
        const group = groupOf[partner];
        const hasRoom = sizes[group] < width && sizes[group] >= sizes[start] && targets.has(group);
        if (hasRoom && this.meets(group, NONE, flop) && !isOnWay(group, flop)) chain = [[flop, group]];
        for (let slot = group * width; slot < group * width + sizes[group]; slot++) {
          const rival = slots[slot];
          if (ejectedBy[rival] !== UNSEEN || !this.meets(group, rival, flop) || isOnWay(group, flop)) continue;
          ejectedBy[rival] = flop;
          queue.push(rival);
        }
      }
    }
    for (let flop = chain?.[0][0] ?? NONE; flop !== NONE && ejectedBy[flop] !== NONE; flop = ejectedBy[flop])
      chain?.push([ejectedBy[flop], groupOf[flop]]);
    for (const flop of queue) ejectedBy[flop] = UNSEEN;
    return chain;
  }

  /** Whether a group's regions share a point, with one flop out and another in. It leaves what they share in `common`. */
  private meets(group: number, leaving: number, joining: number): boolean {
    const { regions, slots, common } = this;
    let x0 = -Infinity;
    let y0 = -Infinity;
    let x1 = Infinity;
    let y1 = Infinity;
    const end = group * this.width + this.sizes[group];
    for (let slot = group * this.width; slot <= end; slot++) {
      const flop = slot < end ? slots[slot] : joining;
      if (flop === leaving || flop === NONE) continue;
      if (regions[4 * flop] > x0) x0 = regions[4 * flop];
      if (regions[4 * flop + 1] > y0) y0 = regions[4 * flop + 1];
      if (regions[4 * flop + 2] < x1) x1 = regions[4 * flop + 2];
      if (regions[4 * flop + 3] < y1) y1 = regions[4 * flop + 3];
    }
    common[0] = x0;
    common[1] = y0;
    common[2] = x1;
    common[3] = y1;
    return x0 <= x1 && y0 <= y1;
  }

  /** With the bank at the point of the common region that is nearest to the median of its neighbours. */
  private wireWith(group: number, leaving: number, joining: number): number {
    const { slots, firstPin, pinX, pinY, common, scratch } = this;
    const xs = scratch[0];
    const ys = scratch[1];
    this.meets(group, leaving, joining);
    let count = 0;
    const end = group * this.width + this.sizes[group];
    for (let slot = group * this.width; slot < end; slot++) {
      const flop = slots[slot] === leaving ? joining : slots[slot];
      for (let pin = firstPin[flop]; pin < firstPin[flop + 1]; pin++) {
        insertSorted(xs, count, pinX[pin]);
        insertSorted(ys, count++, pinY[pin]);
      }
    }
    const medianX = (xs[(count - 1) >> 1] + xs[count >> 1]) / 2;
    const medianY = (ys[(count - 1) >> 1] + ys[count >> 1]) / 2;
    const along = Math.max(common[0], Math.min(common[2], medianY + medianX));
    const across = Math.max(common[1], Math.min(common[3], medianY - medianX));
    let wire = 0;
    for (let pin = 0; pin < count; pin++)
      wire += Math.abs(xs[pin] - (along - across) / 2) + Math.abs(ys[pin] - (along + across) / 2);
    return wire;
  }

  private membersOf(group: number): Int32Array {
    return this.slots.subarray(group * this.width, group * this.width + this.sizes[group]);
  }

  /** To NONE, it is only taken out. */
  private move(flop: number, to: number): void {
    const { slots } = this;
    const first = this.groupOf[flop] * this.width;
    slots[slots.indexOf(flop, first)] = slots[first + --this.sizes[this.groupOf[flop]]];
    if (to !== NONE) this.add(flop, to);
  }

  private add(flop: number, group: number): void {
    this.slots[group * this.width + this.sizes[group]++] = flop;
    this.groupOf[flop] = group;
  }
}

function partnersOf(flops: readonly Flop[]): { spacing: number; partners: Int32Array[] } {
  const points = flops.map((flop) => bestPoint([flop]));
  const spacing = meanSpacing(points);
  const near = flops.map(({ region }, flop) => intersection(region, diamond(points[flop], REACH * spacing)));
  const index = indexOf(near);
  const partners = near.map((box, flop) => {
    const found = index.search(box.x0, box.y0, box.x1, box.y1, (other) => other !== flop);
    const nearest =
      found.length > MOST_PARTNERS ? sortedBy(found, (other) => manhattan(points[other], points[flop])) : found;
    return Int32Array.from(nearest.slice(0, MOST_PARTNERS));
  });
  return { spacing, partners };
}

function insertSorted(values: Float64Array, count: number, value: number): void {
  let at = count;
  for (; at > 0 && values[at - 1] > value; at--) values[at] = values[at - 1];
  values[at] = value;
}
