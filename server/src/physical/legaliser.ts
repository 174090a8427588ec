import { NONE } from "../base/columns";
import type { Point } from "../base/geometry";
import type { Cell } from "../design/cell";
import type { InstanceId } from "../design/ids";
import type { Change, Journal, Move } from "../design/journal";
import { UNPLACED, boxAt, sameSpot, type Footprint, type Placement, type Spot } from "../design/placement";
import { Sites, type Plot } from "./sites";

/** A legal spot, and the moves that clear it. */
export interface Seating {
  readonly spot: Spot;
  readonly pushes: readonly Move[];
  /** Weighted displacement in database units, unless the request has prices. */
  readonly cost: number;
}

export interface SeatRequest {
  readonly cell: Cell;
  readonly wanted: Spot;
  /** The instances that it replaces, whose sites count as free. */
  readonly replacing: readonly InstanceId[];
  /** How far from the wanted spot to look, in row heights. */
  readonly reach: number;
  /** What its own displacement counts for, against that of a cell that it pushes. */
  readonly weight: number;
  /** They take the place of the weight. */
  readonly prices?: SeatPrices;
  /** A seating must cost less than this. */
  readonly budget?: number;
}

export interface SeatPrices {
  /** Of the cell with its centre at a point. It must not fall with distance from the wanted spot. */
  readonly ofCentre: (centre: Point) => number;
  /** Of pushing an instance so far to the right. It must not fall with distance either. */
  readonly ofPush: (instance: InstanceId, shift: number) => number;
}

/** A level that a cell can stand on, and how far that is from the wanted spot. */
interface Level {
  readonly level: number;
  readonly orientation: number;
  readonly rise: number;
}

/** More than this, and making room disturbs more than any one cell is worth. */
const [MOST_PUSHED, MOST_PER_ROW] = [24, 16];
const RESIZE_REACH = 3;
/** Prices rule out few spots beforehand, so a priced search looks only at every so many columns, and then around the best. */
const PRICED_STRIDE = 4;

/**
 * Finds legal spots for cells of any height, pushing neighbours along their rows. The placement is legal between any
 * two calls, so that timing never rests on a position that will not hold.
 */
export class Legaliser {
  /** Whether every placed cell has a LEF macro. */
  readonly knowsAllSizes: boolean;
  /** Undefined if nothing may move: without rows, or with a cell of unknown size, no spot is known to be free. */
  private readonly sites: Sites | undefined;

  /** `anchored` cells are never pushed, beside those that are fixed or protected. */
  constructor(
    private readonly journal: Journal,
    private readonly placement: Placement,
    anchored: ReadonlySet<InstanceId> = new Set(),
  ) {
    const { netlist } = journal.design;
    this.knowsAllSizes = netlist.instances().every((id) => placement.status[id] === UNPLACED || placement.box(id));
    this.sites =
      this.knowsAllSizes && placement.floorplan.rows.length > 0 ? new Sites(journal, placement, anchored) : undefined;
  }

  get canMove(): boolean {
    return this.sites !== undefined;
  }

  isMovable(instance: InstanceId): boolean {
    this.sites?.update();
    return this.sites?.seatOf(instance) !== undefined;
  }

  /** The changes that give an instance another cell; undefined if there is no room. */
  resize(instance: InstanceId, cell: Cell): Change[] | undefined {
    const { placement } = this;
    const resize: Change = { kind: "resize", instance, cell };
    const [before, after] = [this.journal.design.netlist.cell(instance), cell].map((each) => placement.footprint(each));
    if (placement.status[instance] === UNPLACED || (before && after && fitsInside(after, before))) return [resize];
    const wanted = placement.spot(instance);
    const seating = this.seat({ cell, wanted, replacing: [instance], reach: RESIZE_REACH, weight: 1 });
    if (!seating) return undefined;
    const moves: Move[] = sameSpot(seating.spot, wanted) ? [] : [{ kind: "move", instance, spot: seating.spot }];
    return [...seating.pushes, ...moves, resize];
  }

  /** The seating that displaces least; undefined if there is none in reach. */
  seat(request: SeatRequest): Seating | undefined {
    const { sites } = this;
    const footprint = this.placement.footprint(request.cell);
    if (!sites || !footprint || footprint.macro.isBlock) return undefined;
    return sites.without(request.replacing, () => this.search(sites, footprint, request));
  }

  private search(
    sites: Sites,
    footprint: Footprint,
    { wanted, replacing, reach, weight, prices, budget = Infinity }: SeatRequest,
  ): Seating | undefined {
    const [width, height] = [Math.ceil(footprint.width / sites.pitch), Math.ceil(footprint.height / sites.rowHeight)];
    const [firstColumn, farthest] = [sites.columnAt(wanted.x), reach * sites.rowHeight];
    const levels: Level[] = [];
    for (let level = sites.levelFrom(wanted.y - farthest); sites.levels[level] <= wanted.y + farthest; level++) {
      const orientation = sites.orientationOn(level, footprint, wanted.orientation);
      if (orientation !== undefined)
        levels.push({ level, orientation, rise: Math.abs(sites.levels[level] - wanted.y) });
    }

    let best: Seating | undefined;
    const clearing = new Clearing(sites, prices?.ofPush ?? ((_, shift) => Math.abs(shift)));
    /** Returns whether spots further along could still be cheaper. */
    const consider = ({ level, orientation, rise }: Level, offset: number): boolean => {
      const [column, distance] = [firstColumn + offset, rise + Math.abs(offset) * sites.pitch];
      const spot = { x: sites.xOf(column), y: sites.levels[level], orientation };
      const own =
        prices?.ofCentre({ x: spot.x + footprint.width / 2, y: spot.y + footprint.height / 2 }) ?? weight * distance;
      const rest = (best?.cost ?? budget) - own;
      if (distance > farthest || rest <= 0) return false;
      if (!clearing.clear({ column, endColumn: column + width, level, endLevel: level + height }, rest)) return true;
      const pushes = clearing.moves(this.placement);
      if (this.placement.admits(replacing.at(0), boxAt(footprint, spot)) && pushes.every((push) => this.admits(push)))
        best = { spot, pushes, cost: own + clearing.cost };
      return true;
    };
    const stride = prices ? PRICED_STRIDE : 1;
    const lookAround = (level: Level | undefined, offset: number): void => {
      for (let step = 1; level && step < stride; step++)
        for (const side of [-step, step]) consider(level, offset + side);
    };
    for (const level of levels.sort((a, b) => a.rise - b.rise)) {
      for (let offset = 0, right = true, left = true; right || left; offset += stride) {
        right &&= consider(level, offset);
        left &&= offset === 0 || consider(level, -offset);
      }
    }
    const rough = best?.spot;
    lookAround(levels.at(0), 0);
    if (rough)
      lookAround(
        levels.find(({ level }) => sites.levels[level] === rough.y),
        sites.columnAt(rough.x) - firstColumn,
      );
    return best;
  }

  private admits({ instance, spot }: Move): boolean {
    const footprint = this.placement.footprint(this.journal.design.netlist.cell(instance));
    return !!footprint && this.placement.admits(instance, boxAt(footprint, spot));
  }
}

/** The pushes that empty a plot. A cell in it leaves by the nearer side, and shoves what it meets in all its rows. */
class Clearing {
  cost = 0;
  private budget = 0;
  private mostPushed = 0;
  /** The first `count` are in use. Shifts are in columns, to the right. */
  private readonly pushed: InstanceId[] = [];
  private readonly shifts: number[] = [];
  private count = 0;

  constructor(
    private readonly sites: Sites,
    private readonly priceOf: SeatPrices["ofPush"],
  ) {}

  /** Starts afresh. Returns whether it can be done for less than a budget. */
  clear(plot: Plot, budget: number): boolean {
    [this.cost, this.count, this.budget] = [0, 0, budget];
    this.mostPushed = Math.max(MOST_PUSHED, MOST_PER_ROW * (plot.endLevel - plot.level));
    return this.sweep(plot, plot.column, plot.endColumn, 0);
  }

  moves(placement: Placement): Move[] {
    return this.pushed.slice(0, this.count).map((instance, at) => {
      const spot = placement.spot(instance);
      return {
        kind: "move",
        instance,
        spot: { ...spot, x: spot.x + this.shifts[at] * this.sites.pitch },
        isPush: true,
      };
    });
  }

  /** Empties a range of columns in a plot's levels: to the right if `side` is 1, to the left if -1, or by the nearer side. */
  private sweep(plot: Plot, from: number, to: number, side: number): boolean {
    const { sites } = this;
    for (let level = plot.level; level < plot.endLevel; level++) {
      for (let column = from; column < to; column++) {
        if (sites.isBlocked(level, column)) return false;
        const owner = sites.owner(level, column);
        const seat = owner === NONE ? undefined : sites.seatOf(owner);
        if (!seat) continue;
        const leavesRight = side === 0 ? seat.column + seat.endColumn > from + to : side > 0;
        if (!this.push(owner, seat, leavesRight ? to - seat.column : from - seat.endColumn)) return false;
        column = seat.endColumn - 1;
      }
    }
    return true;
  }

  private push(instance: InstanceId, seat: Plot, shift: number): boolean {
    const { pushed, shifts } = this;
    const { pitch } = this.sites;
    let at = 0;
    while (at < this.count && pushed[at] !== instance) at++;
    const earlier = at < this.count ? shifts[at] : 0;
    if (earlier * shift < 0) return false;
    if (Math.abs(earlier) >= Math.abs(shift)) return true;
    if (at === this.count) pushed[this.count++] = instance;
    shifts[at] = shift;
    this.cost += this.priceOf(instance, shift * pitch) - (earlier && this.priceOf(instance, earlier * pitch));
    if (this.cost >= this.budget || this.count > this.mostPushed) return false;
    return shift > 0
      ? this.sweep(seat, seat.endColumn, seat.endColumn + shift, 1)
      : this.sweep(seat, seat.column + shift, seat.column, -1);
  }
}

function fitsInside(inner: Footprint, outer: Footprint): boolean {
  const sameRails =
    inner.macro.groundAtBottom === outer.macro.groundAtBottom && inner.macro.groundAtTop === outer.macro.groundAtTop;
  return inner.width <= outer.width && inner.height === outer.height && sameRails;
}
