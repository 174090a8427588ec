/** The rows and bins of a case of 2024, and what stands on them. */

import { firstWhere, getOrCreate, range } from "../../base/collections";
import { clamp, manhattan, overlapArea, type Box, type Point } from "../../base/geometry";
import type { Case2024, ContestCell, ContestInstance, ContestRow } from "../../formats/contest/iccad2024";

export function boxOf({ x, y, cell }: Omit<ContestInstance, "name">): Box {
  return { x0: x, y0: y, x1: x + cell.width, y1: y + cell.height };
}

export class Floor {
  private readonly rows: readonly ContestRow[];
  private readonly across: number;
  /** For each bin, the boxes that reach into it, as four numbers each. */
  private readonly boxes: number[][];
  private readonly areas: Float64Array;
  private readonly mostArea: number;
  /** By the kind of search, row and direction: how many sites from each one are known to be taken. Room only shrinks. */
  private readonly leads = new Map<string, (Int32Array | undefined)[]>();

  /** With the gates on it. */
  constructor(private readonly design: Case2024) {
    const { die, settings, instances, rows } = design;
    this.rows = rows.toSorted((a, b) => a.y - b.y);
    this.across = Math.ceil((die.x1 - die.x0) / settings.BinWidth);
    this.areas = new Float64Array(this.across * Math.ceil((die.y1 - die.y0) / settings.BinHeight));
    this.boxes = range(this.areas.length).map(() => []);
    this.mostArea = (settings.BinWidth * settings.BinHeight * settings.BinMaxUtil) / 100;
    for (const gate of instances.values()) if (gate.cell.bits === 0) this.put(boxOf(gate));
  }

  get binsOver(): number {
    return this.areas.filter((area) => area > this.mostArea).length;
  }

  put(box: Box): void {
    this.visitBins(box, (bin, area) => {
      this.boxes[bin].push(box.x0, box.y0, box.x1, box.y1);
      this.areas[bin] += area;
    });
  }

  /** The free site that is nearest to a corner. One that overfills a bin is taken only if it saves a `detour`. */
  seat(cell: ContestCell, wanted: Point, detour: number): Point | undefined {
    const tidy = this.nearest(cell, wanted, false);
    if (tidy && manhattan(tidy, wanted) <= detour) return tidy;
    const closer = this.nearest(cell, wanted, true);
    return tidy && closer && manhattan(tidy, wanted) <= manhattan(closer, wanted) + detour ? tidy : closer;
  }

  private nearest(cell: ContestCell, wanted: Point, mayOverfill: boolean): Point | undefined {
    const { rows } = this;
    const { die } = this.design;
    const known = getOrCreate(this.leads, [cell.width, cell.height, mayOverfill].join(), () => []);
    let [best, least]: [Point | undefined, number] = [undefined, Infinity];
    let above = firstWhere(rows.length, (row) => rows[row].y >= wanted.y);
    for (let below = above - 1; below >= 0 || above < rows.length;) {
      const row =
        below < 0 || (above < rows.length && rows[above].y - wanted.y < wanted.y - rows[below].y) ? above++ : below--;
      const { x: left, y, step, siteCount } = rows[row];
      const rise = Math.abs(y - wanted.y);
      if (rise >= least) break;
      if (y < die.y0 || y + cell.height > die.y1) continue;
      const first = Math.max(0, Math.ceil((die.x0 - left) / step));
      const last = Math.min(siteCount - 1, Math.floor((die.x1 - cell.width - left) / step));
      const start = clamp(Math.round((wanted.x - left) / step), first, last);
      for (let side = 0; side < 2; side++) {
        const [direction, leads] = [1 - 2 * side, (known[2 * row + side] ??= new Int32Array(siteCount))];
        let site = start;
        while (site >= first && site <= last && rise + Math.abs(left + site * step - wanted.x) < least) {
          const x = left + site * step;
          leads[site] ||= this.sitesToClear(
            { x0: x, y0: y, x1: x + cell.width, y1: y + cell.height },
            direction,
            step,
            mayOverfill,
          );
          if (leads[site] === 0) [best, least] = [{ x, y }, rise + Math.abs(x - wanted.x)];
          const next = site + direction * leads[site];
          if (next >= first && next <= last) leads[site] += leads[next];
          site = next;
        }
      }
    }
    return best;
  }

  /** How many sites a box must go in a direction to be past what is in its way. Zero if nothing is. */
  private sitesToClear(box: Box, direction: number, step: number, mayOverfill: boolean): number {
    const { x0, y0, x1, y1 } = box;
    let way = 0;
    this.visitBins(box, (bin) => {
      const others = this.boxes[bin];
      for (let at = 0; at < others.length; at += 4) {
        if (others[at + 1] >= y1 || others[at + 3] <= y0 || others[at] >= x1 || others[at + 2] <= x0) continue;
        way = Math.max(way, direction > 0 ? others[at + 2] - x0 : x1 - others[at]);
      }
    });
    return way > 0 ? Math.ceil(way / step) : Number(!mayOverfill && this.overfills(box));
  }

  private overfills(box: Box): boolean {
    const { areas, mostArea } = this;
    let count = 0;
    this.visitBins(box, (bin, area) => (count += Number(areas[bin] <= mostArea && areas[bin] + area > mostArea)));
    return count > 0;
  }

  private visitBins(box: Box, visit: (bin: number, area: number) => unknown): void {
    const { die, settings } = this.design;
    const { BinWidth: width, BinHeight: height } = settings;
    for (
      let row = Math.floor((Math.max(box.y0, die.y0) - die.y0) / height);
      die.y0 + row * height < Math.min(box.y1, die.y1);
      row++
    ) {
      for (
        let column = Math.floor((Math.max(box.x0, die.x0) - die.x0) / width);
        die.x0 + column * width < Math.min(box.x1, die.x1);
        column++
      ) {
        const [x0, y0] = [die.x0 + column * width, die.y0 + row * height];
        visit(row * this.across + column, overlapArea(box, { x0, y0, x1: x0 + width, y1: y0 + height }));
      }
    }
  }
}
