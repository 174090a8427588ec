/** A case of 2010 as a plain problem. It is legal at every step: a bit stays in its old cell until it has a new one. */

import { cheapest, range, sortedBy, sumOf } from "../../base/collections";
import { intersection, isEmpty, manhattan, type Point } from "../../base/geometry";
import type { Random } from "../../base/random";
import type { Case2010, FlopType, Net, PointFlop } from "../../formats/contest/mbff2010";
import { bitsOf, commonRegion, wireAt, worthwhileWidths } from "../groups";
import { diamond, rotated, type Flop, type MergeProblem } from "../problem";

/** In steps of the grid. Within the first, the point with the least wire is taken; beyond it, the nearest. */
const [LOOK_AROUND, FARTHEST] = [2, 60];

/** A bit, or a bank that is kept whole. */
interface Piece extends Flop {
  readonly nets: readonly Net[];
  cell: Seated;
}

interface Seated extends Point {
  readonly type: FlopType;
  readonly pieces: readonly Piece[];
  /** Of the input's flop, while it is just that. */
  readonly name?: string;
}

export class GridBoard {
  readonly problem: MergeProblem<Piece>;
  private readonly types: readonly FlopType[];
  private readonly cells = new Set<Seated>();
  /** How many pins and flops are on each point, and how much area is in each bin. */
  private readonly occupants = new Map<number, number>();
  private readonly areas = new Map<number, number>();

  constructor(
    private readonly design: Case2010,
    splitsBanks: boolean,
    random: Random,
  ) {
    this.types = sortedBy(design.types.values(), ({ power }) => power);
    for (const pin of design.pins.values()) count(this.occupants, this.pointKey(pin), 1);
    for (const block of design.blocks) count(this.areas, this.binKey(block), block.area);
    const flops = [...design.flops.values()].flatMap((flop) => this.piecesOf(flop, splitsBanks));
    const powerOf = (width: number): number => this.typeFor(width)?.power ?? Infinity;
    this.problem = {
      flops,
      widths: worthwhileWidths(
        this.types.map(({ bits }) => bits),
        powerOf,
      ),
      powerOf,
      random,
      place: (members, centre) => this.place(members, centre, true),
      hasRoom: (members, centre) => this.place(members, centre, false),
      relocate: (flop, centre) => void this.place([flop], centre, true),
    };
  }

  get mostAreaInBin(): number {
    return [...this.areas.values()].reduce((most, area) => Math.max(most, area), 0);
  }

  solution(): PointFlop[] {
    let serial = 0;
    const newName = (): string => (this.design.flops.has(`MERGED_${++serial}`) ? newName() : `MERGED_${serial}`);
    return Array.from(this.cells, ({ x, y, type, pieces, name }) => ({
      x,
      y,
      type,
      name: name ?? newName(),
      nets: pieces.flatMap(({ nets }) => nets),
    }));
  }

  private piecesOf(flop: PointFlop, splits: boolean): Piece[] {
    const { x, y, type, name, nets } = flop;
    const shares = splits ? netsByBit(flop) : [nets];
    const pieces: Piece[] = [];
    const cell = { x, y, type, name, pieces };
    const chip = diamond(cell, this.design.chip.x + this.design.chip.y);
    for (const own of shares) {
      const region = own.map(({ pin, longest }) => diamond(pin, longest)).reduce(intersection, chip);
      pieces.push({
        region,
        neighbours: own.map(({ pin }) => pin),
        home: { x, y },
        bits: splits ? 1 : type.bits,
        nets: own,
        cell,
      });
    }
    this.enter(cell, 1);
    return pieces;
  }

  private place(members: readonly Piece[], centre: Point, keeps: boolean): boolean {
    const type = this.typeFor(bitsOf(members));
    const old = [...new Set(members.map(({ cell }) => cell))];
    const remains = old.flatMap(({ x, y, type: was, pieces: all }): Seated | [] => {
      const pieces = all.filter((piece) => !members.includes(piece));
      return pieces.length > 0 ? { x, y, pieces, type: this.typeFor(bitsOf(pieces), was.area) ?? was } : [];
    });
    const change = (sign: number): void => {
      for (const cell of old) this.enter(cell, -sign);
      for (const cell of remains) this.enter(cell, sign);
    };
    change(1);
    const point = type && this.freePoint(members, centre, type.area);
    if (point && keeps) this.enter({ ...point, type, pieces: members }, 1);
    else change(-1);
    return point !== undefined;
  }

  /** Ring by ring, outward. */
  private freePoint(members: readonly Piece[], centre: Point, area: number): Point | undefined {
    const { chip, grid, mostAreaInBin } = this.design;
    const region = commonRegion(members);
    const isFree = (point: Point): boolean => {
      const { x, y } = rotated(point);
      const isWithin = x >= region.x0 && x <= region.x1 && y >= region.y0 && y <= region.y1;
      if (!isWithin || point.x < 0 || point.y < 0 || point.x > chip.x || point.y > chip.y) return false;
      return (
        !this.occupants.get(this.pointKey(point)) && (this.areas.get(this.binKey(point)) ?? 0) + area <= mostAreaInBin
      );
    };
    const [column, row] = [Math.round(centre.x / grid.x), Math.round(centre.y / grid.y)];
    const found: Point[] = [];
    for (let ring = 0; ring <= FARTHEST && !isEmpty(region) && (found.length === 0 || ring <= LOOK_AROUND); ring++) {
      for (let across = -ring; across <= ring; across++) {
        const up = ring - Math.abs(across);
        for (const level of up > 0 ? [row - up, row + up] : [row]) {
          const point = { x: (column + across) * grid.x, y: level * grid.y };
          if (isFree(point)) found.push(point);
        }
      }
    }
    return cheapest(found, (point) => wireAt(members, point));
  }

  private enter(cell: Seated, sign: number): void {
    count(this.occupants, this.pointKey(cell), sign);
    count(this.areas, this.binKey(cell), sign * cell.type.area);
    if (sign < 0) this.cells.delete(cell);
    else this.cells.add(cell);
    if (sign > 0) for (const piece of cell.pieces) piece.cell = cell;
  }

  /** The cheapest that is wide enough. */
  private typeFor(bits: number, mostArea = Infinity): FlopType | undefined {
    return this.types.find((type) => type.bits >= bits && type.area <= mostArea);
  }

  private pointKey({ x, y }: Point): number {
    return x + y * (this.design.chip.x + 1);
  }

  private binKey({ x, y }: Point): number {
    const { bin, chip } = this.design;
    return Math.floor(x / bin.x) + Math.floor(y / bin.y) * (Math.floor(chip.x / bin.x) + 1);
  }
}

export function figuresOf(flops: readonly PointFlop[]): { flops: number; power: number; wire: number } {
  return {
    flops: flops.length,
    power: sumOf(flops, ({ type }) => type.power),
    wire: sumOf(flops, (flop) => sumOf(flop.nets, ({ pin }) => manhattan(pin, flop))),
  };
}

/** With each bit between its own two pins. */
export function leastWire(flops: readonly PointFlop[]): number {
  return sumOf(flops.flatMap(netsByBit), (nets) => (nets.length === 2 ? manhattan(nets[0].pin, nets[1].pin) : 0));
}

/** The file does not pair a bank's pins, so its inputs and outputs are paired in the order of their nets. */
function netsByBit({ type, nets }: PointFlop): Net[][] {
  const [inputs, outputs] = [true, false].map((isInput) => nets.filter(({ pin }) => pin.isInput === isInput));
  return range(type.bits).map((bit) => [...inputs.slice(bit, bit + 1), ...outputs.slice(bit, bit + 1)]);
}

function count(counts: Map<number, number>, key: number, change: number): void {
  counts.set(key, (counts.get(key) ?? 0) + change);
}
