/** The chip of a case of 2010: which points are taken, and how full each bin is. */

import type { Box, Point } from "../../base/geometry";
import type { Case2010 } from "../../formats/contest/mbff2010";
import { commonRegion, wireAt } from "../groups";
import { rotated, type Flop } from "../problem";

/** In steps of the grid. Within the first, the point with the least wire is taken; beyond it, the nearest. */
const [LOOK_AROUND, FARTHEST] = [2, 60];

export class Grid {
  private readonly occupants: Tally;
  private readonly areas = new Tally(0);

  /** It starts without the flops. */
  constructor(private readonly design: Case2010) {
    const { pins, blocks, flops } = design;
    this.occupants = new Tally(pins.x.length + flops.x.length);
    for (let pin = 0; pin < pins.x.length; pin++) this.occupants.add(this.pointKey(pins.x[pin], pins.y[pin]), 1);
    for (const [block, area] of blocks.area.entries())
      this.areas.add(this.binKey(blocks.x[block], blocks.y[block]), area);
  }

  get mostAreaInBin(): number {
    return this.areas.most();
  }

  /** With a sign of −1, takes a flop away. */
  enter(x: number, y: number, area: number, sign: number): void {
    this.occupants.add(this.pointKey(x, y), sign);
    this.areas.add(this.binKey(x, y), sign * area);
  }

  /** Ring by ring, outward. */
  freePoint(members: readonly Flop[], centre: Point, area: number): Point | undefined {
    const { grid } = this.design;
    const region = commonRegion(members);
    const column = Math.round(centre.x / grid.x);
    const row = Math.round(centre.y / grid.y);
    const middle = rotated({ x: column * grid.x, y: row * grid.y });
    const extent = Math.max(region.x1 - middle.x, middle.x - region.x0, region.y1 - middle.y, middle.y - region.y0);
    const lastRing = Math.min(FARTHEST, extent / Math.min(grid.x, grid.y));
    let best: Point | undefined;
    let least = Infinity;
    for (let ring = 0; ring <= lastRing && (!best || ring <= LOOK_AROUND); ring++) {
      for (let across = -ring; across <= ring; across++) {
        const up = ring - Math.abs(across);
        for (let level = row - up; level <= row + up; level += Math.max(1, 2 * up)) {
          const point = { x: (column + across) * grid.x, y: level * grid.y };
          const wire = this.isWithin(region, point) ? wireAt(members, point) : Infinity;
          if (wire >= least || !this.isFree(point, area)) continue;
          best = point;
          least = wire;
        }
      }
    }
    return best;
  }

  private isWithin({ x0, y0, x1, y1 }: Box, { x, y }: Point): boolean {
    const { chip } = this.design;
    return y + x >= x0 && y + x <= x1 && y - x >= y0 && y - x <= y1 && x >= 0 && y >= 0 && x <= chip.x && y <= chip.y;
  }

  private isFree({ x, y }: Point, area: number): boolean {
    const fits = this.areas.get(this.binKey(x, y)) + area <= this.design.mostAreaInBin;
    return fits && this.occupants.get(this.pointKey(x, y)) === 0;
  }

  private pointKey(x: number, y: number): number {
    return x + y * (this.design.chip.x + 1);
  }

  private binKey(x: number, y: number): number {
    const { bin, chip } = this.design;
    return Math.floor(x / bin.x) + Math.floor(y / bin.y) * (Math.floor(chip.x / bin.x) + 1);
  }
}

/** Sums under numeric keys. A `Map` would box each of millions of keys, and could not hold over 2²⁴. */
class Tally {
  /** A key and its sum in each slot, or NaN in a free one. At most three in four are used. */
  private slots: Float64Array;
  private size = 0;

  constructor(expected: number) {
    this.slots = new Float64Array(2 ** Math.ceil(Math.log2(3 * expected + 8))).fill(NaN);
  }

  get(key: number): number {
    return this.slots[this.slotOf(key) + 1] || 0;
  }

  add(key: number, amount: number): void {
    const { slots } = this;
    const slot = this.slotOf(key);
    if (slots[slot] === key) slots[slot + 1] += amount;
    else {
      slots[slot] = key;
      slots[slot + 1] = amount;
      if (8 * ++this.size > 3 * slots.length) this.grow();
    }
  }

  most(): number {
    return this.slots.reduce((most, value, at) => (at % 2 === 1 && value > most ? value : most), 0);
  }

  private slotOf(key: number): number {
    const { slots } = this;
    const hash = Math.imul(key ^ Math.imul(key / 2 ** 32, 0x85ebca6b), 0x9e3779b1);
    let slot = (hash ^ (hash >>> 15)) & (slots.length - 2);
    while (slots[slot] !== key && !Number.isNaN(slots[slot])) slot = (slot + 2) & (slots.length - 2);
    return slot;
  }

  private grow(): void {
    const old = this.slots;
    [this.slots, this.size] = [new Float64Array(2 * old.length).fill(NaN), 0];
    for (let slot = 0; slot < old.length; slot += 2) if (old[slot + 1]) this.add(old[slot], old[slot + 1]);
  }
}
