/** A case of 2010 as plain problems. It is legal at every step: a bit stays in its old cell until it has a new one. */

import { sortedBy, sumOf } from "../../base/collections";
import { NONE } from "../../base/columns";
import { intersection, manhattan, type Point } from "../../base/geometry";
import type { Random } from "../../base/random";
import { gapBetween, type Case2010, type FlopType, type Layout, type PointFlops } from "../../formats/contest/mbff2010";
import { bitsOf, leastPowers, worthwhileWidths } from "../groups";
import { tilesOf } from "../neighbourhood";
import { diamond, type Flop, type MergeProblem, type Strategy } from "../problem";
import { Grid } from "./grid";

/** A larger case is posed tile by tile, so that only one tile's pieces are ever objects. */
const MOST_IN_TILE = 25_000;
/** A larger case gets the effort that one of this many pieces would, spread thinner. */
const MOST_AT_FULL_EFFORT = 100_000;

/** A bit's record has x and y of its home. Then come two nets, each as its pin's x and y and its longest, or as NaN. */
const [FIRST_NET, PER_NET, PER_BIT] = [2, 3, 8];

/** A bit, or a bank that is kept whole. */
interface Piece extends Flop {
  readonly id: number;
  readonly bits: number;
}

export class GridBoard {
  /** The cheapest first. */
  private readonly types: readonly FlopType[];
  private readonly library: Pick<MergeProblem<Piece>, "widths" | "powerOf">;
  private readonly grid: Grid;
  /** The input's flops, and then the new ones. One without bits is gone. */
  private readonly cells: PointFlops & { readonly bits: number[] };
  /** By flop of the input, its first bit. A piece is known by its first bit too. */
  private readonly firstBit: Int32Array;
  /** By bit: its flop in the input, and the cell that it is in now. */
  private readonly flopOf: Int32Array;
  private readonly cellOf: Int32Array;
  /** A record for each bit. The file may be in any order, so they are laid out for one fetch from memory. */
  private readonly records: Float64Array;

  constructor(private readonly design: Case2010) {
    const { flops } = design;
    this.types = sortedBy(design.types, ({ power }) => power);
    const powerOf = (width: number): number => this.typeFor(width)?.power ?? Infinity;
    const widths = this.types.map(({ bits }) => bits);
    this.library = { widths: worthwhileWidths(widths, powerOf), powerOf };
    this.grid = new Grid(design);
    this.cells = { x: [...flops.x], y: [...flops.y], type: [...flops.type], bits: flops.type.map(({ bits }) => bits) };
    this.firstBit = new Int32Array(flops.type.length + 1);
    this.flopOf = new Int32Array(sumOf(flops.type, ({ bits }) => bits));
    for (let flop = 0; flop < flops.type.length; flop++) {
      this.firstBit[flop + 1] = this.firstBit[flop] + flops.type[flop].bits;
      this.flopOf.fill(flop, this.firstBit[flop], this.firstBit[flop + 1]);
      this.enter(flop, 1);
    }
    this.cellOf = this.flopOf.slice();
    this.records = this.recordsOfBits();
  }

  get mostAreaInBin(): number {
    return this.grid.mostAreaInBin;
  }

  /** With no timing at all, and with each bit between its own two pins. */
  get bound(): { power: number; wire: number } {
    const { records, flopOf } = this;
    let wire = 0;
    for (let at = FIRST_NET; at < records.length; at += PER_BIT)
      wire += manhattan(this.pointAt(at), this.pointAt(at + PER_NET)) || 0;
    return { power: leastPowers(this.library, flopOf.length)[flopOf.length], wire };
  }

  /** The pieces that their tiles leave alone get a second chance, across the seams. */
  solve(strategy: Strategy, splitsBanks: boolean, random: Random, mostInTile = MOST_IN_TILE): void {
    const { flopOf, cellOf, cells } = this;
    const pieces = splitsBanks ? flopOf.map((_, bit) => bit) : this.firstBit.slice(0, -1);
    const [xs, ys] = [cells.x, cells.y].map((values) => new Float64Array(flopOf).map((flop) => values[flop]));
    const bitsIn = (piece: number): number => (splitsBanks ? 1 : this.design.flops.type[flopOf[piece]].bits);
    const pose = (some: Int32Array): void => {
      for (const tile of tilesOf(some, xs, ys, mostInTile))
        strategy({
          ...this.library,
          flops: Array.from(tile, (piece) => this.pieceOf(piece, bitsIn(piece))),
          allowsSpareBits: true,
          effort: Math.min(1, MOST_AT_FULL_EFFORT / pieces.length),
          random,
          place: (members, centre) => this.place(members, centre, true),
          hasRoom: (members, centre) => this.place(members, centre, false),
          relocate: (flop, centre) => void this.place([flop], centre, true),
        });
    };
    pose(pieces);
    if (pieces.length > mostInTile) pose(pieces.filter((piece) => cells.bits[cellOf[piece]] === bitsIn(piece)));
  }

  /** A flop keeps its name while it is as it was read. */
  layout(): Layout {
    const { cells, cellOf, design } = this;
    const { names, type } = design.flops;
    const kept = new Int32Array(cells.bits.length).map((_, cell) => cell).filter((cell) => cells.bits[cell] > 0);
    const numbers = new Int32Array(cells.bits.length);
    for (const [number, cell] of kept.entries()) numbers[cell] = number;
    const ofKept = <Value>(column: readonly Value[]): Value[] => Array.from(kept, (cell) => column[cell]);
    return {
      flops: { x: ofKept(cells.x), y: ofKept(cells.y), type: ofKept(cells.type) },
      flopOfNet: new Int32Array(design.nets.pin.length).map((_, net) => numbers[cellOf[this.bitOf(net)]]),
      nameOf: (flop) => {
        if (cells.bits[kept[flop]] === type.at(kept[flop])?.bits) return names.text(kept[flop]);
        let name = `MERGED_${flop + 1}`;
        while (names.findText(name) !== NONE) name += "_";
        return name;
      },
    };
  }

  private recordsOfBits(): Float64Array {
    const { flopOf, design } = this;
    const { flops, pins, nets } = design;
    const records = new Float64Array(PER_BIT * flopOf.length).fill(NaN);
    for (let bit = 0; bit < flopOf.length; bit++) {
      records[PER_BIT * bit] = flops.x[flopOf[bit]];
      records[PER_BIT * bit + 1] = flops.y[flopOf[bit]];
    }
    for (let net = 0; net < nets.pin.length; net++) {
      const first = PER_BIT * this.bitOf(net) + FIRST_NET;
      const at = Number.isNaN(records[first]) ? first : first + PER_NET;
      records[at] = pins.x[nets.pin[net]];
      records[at + 1] = pins.y[nets.pin[net]];
      records[at + 2] = nets.longest[net];
    }
    return records;
  }

  private pointAt(at: number): Point {
    return { x: this.records[at], y: this.records[at + 1] };
  }

  private pieceOf(id: number, bits: number): Piece {
    const { records, design } = this;
    const home = this.pointAt(PER_BIT * id);
    const neighbours: Point[] = [];
    let region = diamond(home, design.chip.x + design.chip.y);
    for (let end = PER_BIT * (id + 1); end <= PER_BIT * (id + bits); end += PER_BIT) {
      for (let at = end - 2 * PER_NET; at < end && !Number.isNaN(records[at]); at += PER_NET) {
        neighbours.push(this.pointAt(at));
        region = intersection(region, diamond(this.pointAt(at), records[at + 2]));
      }
    }
    // A copy has no room to grow, which would be most of a piece's size.
    return { id, region, neighbours: neighbours.slice(), home, bits };
  }

  private place(members: readonly Piece[], centre: Point, keeps: boolean): boolean {
    const { cells, cellOf } = this;
    const bits = bitsOf(members);
    const type = this.typeFor(bits);
    if (!type) return false;
    const old = members.map(({ id }) => ({
      cell: cellOf[id],
      type: cells.type[cellOf[id]],
      bits: cells.bits[cellOf[id]],
    }));
    for (const { id, bits: leaving } of members) {
      const [cell, was] = [cellOf[id], cells.type[cellOf[id]]];
      const rest = cells.bits[cell] - leaving;
      this.refit(cell, this.typeFor(rest, was.area) ?? was, rest);
    }
    const point = this.grid.freePoint(members, centre, type.area);
    if (point && keeps) {
      const cell = cells.type.push(type) - 1;
      cells.x.push(point.x);
      cells.y.push(point.y);
      cells.bits.push(bits);
      this.enter(cell, 1);
      for (const piece of members) cellOf.fill(cell, piece.id, piece.id + piece.bits);
    } else for (const each of old) this.refit(each.cell, each.type, each.bits);
    return point !== undefined;
  }

  private refit(cell: number, type: FlopType, bits: number): void {
    this.enter(cell, -1);
    this.cells.type[cell] = type;
    this.cells.bits[cell] = bits;
    this.enter(cell, 1);
  }

  private enter(cell: number, sign: number): void {
    const { x, y, type, bits } = this.cells;
    if (bits[cell] > 0) this.grid.enter(x[cell], y[cell], type[cell].area, sign);
  }

  private bitOf(net: number): number {
    return this.firstBit[this.design.nets.flop[net]] + this.design.nets.bit[net];
  }

  /** The cheapest that is wide enough. */
  private typeFor(bits: number, mostArea = Infinity): FlopType | undefined {
    return this.types.find((type) => type.bits >= bits && type.area <= mostArea);
  }
}

export function figuresOf(
  { pins, nets }: Case2010,
  { flops, flopOfNet }: Omit<Layout, "nameOf">,
): { flops: number; power: number; wire: number } {
  return {
    flops: flops.type.length,
    power: sumOf(flops.type, ({ power }) => power),
    wire: nets.pin.reduce((sum, pin, net) => sum + gapBetween(pins, pin, flops, flopOfNet[net]), 0),
  };
}
