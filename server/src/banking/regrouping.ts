/** Local search on a grouping: chains of ejections for power, and annealing for wire. */

import { sortedBy } from "../base/collections";
import { NONE } from "../base/columns";
import type { Random } from "../base/random";
import { ANY, type Grouping } from "./grouping";

/** That of the last sweep, in the grouping's spacings, and how much warmer each sweep before it is. */
const [LAST_TEMPERATURE, WARMING] = [0.02, 1.12];
/** How many flops the search for one chain may try to eject: at first, and as a factor each time after. */
const [FIRST_HORIZON, WIDENING] = [16, 4];
const UNSEEN = -2;

type Move = readonly [flop: number, to: number];

/** Exchanges flops between neighbouring groups, which changes no power. Each flop has one try in a sweep. */
export function anneal(grouping: Grouping, sweeps: number, random: Random): void {
  const { partners, firstPartner, groupOf, sizes, slots, width, spacing } = grouping;
  const wires = new Float64Array(sizes).map((size, group) => size && grouping.wireWith(group, NONE, NONE));
  for (let sweep = 1; sweep <= sweeps; sweep++) {
    const temperature = spacing * LAST_TEMPERATURE * WARMING ** (sweeps - sweep);
    for (let flop = 0; flop < groupOf.length; flop++) {
      // Nearer partners are likelier.
      const draw = random.next() ** 2 * grouping.degreeOf(flop);
      const own = groupOf[flop];
      const other = draw > 0 ? groupOf[partners[firstPartner[flop] + (draw | 0)]] : own;
      if (other === own) continue;
      const clash = grouping.clashIn(other, flop);
      if (clash === NONE) continue;
      const rival = slots[clash === ANY ? other * width + ((random.next() * sizes[other]) | 0) : clash];
      const backClash = grouping.clashIn(own, rival);
      if (backClash === NONE || (backClash !== ANY && slots[backClash] !== flop)) continue;
      const otherWire = grouping.wireWith(other, rival, flop);
      const ownWire = grouping.wireWith(own, flop, rival);
      const rise = ownWire + otherWire - wires[own] - wires[other];
      if (rise > 0 && rise > -temperature * Math.log(random.next())) continue;
      wires[own] = ownWire;
      wires[other] = otherWire;
      grouping.remove(flop);
      grouping.remove(rival);
      grouping.add(rival, own);
      grouping.add(flop, other);
    }
  }
}

/** Empties the smallest groups into others that are not full, for as long as that costs no power. */
export class Completion {
  /** During the search for a chain, the flop that would take each one's place. */
  private readonly ejectedBy: Int32Array;
  /** By group, whether it may be filled. */
  private readonly isOpen: Uint8Array;
  /** By group, the last ejection that looked at it. */
  private readonly seenAt: Int32Array;
  private readonly queue: Int32Array;
  private ejections = 0;
  private horizon = FIRST_HORIZON;

  /** `powers` is of a group, by its size. */
  constructor(
    private readonly grouping: Grouping,
    private readonly powers: readonly number[],
  ) {
    const { length } = grouping.groupOf;
    this.ejectedBy = new Int32Array(length).fill(UNSEEN);
    [this.isOpen, this.seenAt, this.queue] = [new Uint8Array(length), new Int32Array(length), new Int32Array(length)];
  }

  /** Short chains come first, since the budget may not last for long ones. */
  run(mostEjections: number): void {
    const { sizes } = this.grouping;
    while (this.ejections < mostEjections) {
      const open = this.openGroups();
      let drained = 0;
      for (const group of open) if (this.ejections < mostEjections && this.drain(group)) drained++;
      if (open.length < 2 || (drained === 0 && this.horizon >= sizes.length)) return;
      if (WIDENING * drained < open.length) this.horizon = Math.min(WIDENING * this.horizon, sizes.length);
    }
  }

  /** The smallest first. A group with a scarce flop would swallow chains in vain. */
  private openGroups(): number[] {
    const { grouping, isOpen } = this;
    const { sizes, width, isScarce } = grouping;
    const canFill = (flop: number): boolean => !isScarce[flop];
    const open: number[] = [];
    for (let group = 0; group < sizes.length; group++) {
      const size = sizes[group];
      isOpen[group] = Number(size > 0 && size < width && (size === 1 || grouping.membersOf(group).every(canFill)));
      if (isOpen[group]) open.push(group);
    }
    return sortedBy(open, (group) => sizes[group]);
  }

  /** Returns whether the groups are now fewer or fuller. */
  private drain(group: number): boolean {
    const { grouping, powers } = this;
    const { sizes, width } = grouping;
    const undo: Move[] = [];
    let [change, kept, filling] = [0, 0, NONE as number];
    while (sizes[group] > 0 && sizes[group] < width) {
      const chain = this.chainFrom(group, filling);
      if (!chain) break;
      const [[, target]] = chain;
      change += powers[sizes[target] + 1] - powers[sizes[target]] + powers[sizes[group] - 1] - powers[sizes[group]];
      for (const move of chain) undo.push(this.make(move));
      // Once a group has been started on, it is filled.
      filling = sizes[target] < width ? target : NONE;
      if (change <= 0) [change, kept] = [0, undo.length];
    }
    for (const move of undo.slice(kept).reverse()) this.make(move);
    return kept > 0;
  }

  /** Returns the move that undoes it. */
  private make([flop, to]: Move): Move {
    const from = this.grouping.groupOf[flop];
    this.grouping.remove(flop);
    this.grouping.add(flop, to);
    return [flop, from];
  }

  /**
   * The shortest series of moves that takes a flop out of a group, and puts one into another that is no smaller. Each
   * full group on the way takes a flop in and ejects one. The last move comes first.
   */
  private chainFrom(start: number, filling: number): Move[] | undefined {
    const { grouping, ejectedBy, seenAt, isOpen, queue } = this;
    const { groupOf, sizes, slots, partners, firstPartner, width } = grouping;
    let length = 0;
    for (const flop of grouping.membersOf(start)) ejectedBy[(queue[length++] = flop)] = NONE;
    let chain: Move[] | undefined;
    for (let next = 0; next < length && next < this.horizon && !chain; next++) {
      const flop = queue[next];
      const now = ++this.ejections;
      // No group may be on the way twice.
      for (let at = flop; at !== NONE; at = ejectedBy[at]) seenAt[groupOf[at]] = now;
      for (let at = firstPartner[flop]; at < firstPartner[flop + 1] && !chain; at++) {
        const group = groupOf[partners[at]];
        if (seenAt[group] === now) continue;
        seenAt[group] = now;
        const clash = grouping.clashIn(group, flop);
        if (clash === NONE) continue;
        const isWanted = filling === NONE ? isOpen[group] === 1 : group === filling;
        if (isWanted && clash === ANY && sizes[group] < width && sizes[group] >= sizes[start])
          chain = this.chainTo(flop, group);
        for (let slot = group * width; slot < group * width + sizes[group]; slot++) {
          if ((clash === ANY || clash === slot) && ejectedBy[slots[slot]] === UNSEEN)
            ejectedBy[(queue[length++] = slots[slot])] = flop;
        }
      }
    }
    for (let at = 0; at < length; at++) ejectedBy[queue[at]] = UNSEEN;
    return chain;
  }

  private chainTo(last: number, target: number): Move[] {
    const { ejectedBy, grouping } = this;
    const chain: Move[] = [[last, target]];
    for (let flop = last; ejectedBy[flop] !== NONE; flop = ejectedBy[flop])
      chain.push([ejectedBy[flop], grouping.groupOf[flop]]);
    return chain;
  }
}
