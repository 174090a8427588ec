import { NONE } from "../base/columns";
import type { Cell } from "../design/cell";
import type { InstanceId } from "../design/ids";
import type { Change, Journal, Move } from "../design/journal";
import { UNPLACED, boxAt, sameSpot, type Footprint, type Placement, type Spot } from "../design/placement";
import { Sites, type Plot } from "./sites";

/** A legal spot, and the moves that clear it. */
export interface Seating {
  readonly spot: Spot;
  readonly pushes: readonly Move[];
  /** Weighted displacement, in database units. */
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
}

/** More than this, and making room disturbs more than any one cell is worth. */
const MOST_PUSHED = 24;
const RESIZE_REACH = 3;

/**
 * Finds legal spots for cells of any height, pushing neighbours along their rows. The placement is legal between any
 * two calls, so that timing never rests on a position that will not hold.
 */
export class Legaliser {
  /** Undefined if nothing may move: without rows, or with a cell of unknown size, no spot is known to be free. */
  private readonly sites: Sites | undefined;

  /** `anchored` cells are never pushed, beside those that are fixed or protected. */
  constructor(
    private readonly journal: Journal,
    private readonly placement: Placement,
    anchored: ReadonlySet<InstanceId> = new Set(),
  ) {
    const { netlist } = journal.design;
    const isMeasured = netlist.instances().every((id) => placement.status[id] === UNPLACED || placement.box(id));
    this.sites =
      isMeasured && placement.floorplan.rows.length > 0 ? new Sites(journal, placement, anchored) : undefined;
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
    { wanted, replacing, reach, weight }: SeatRequest,
  ): Seating | undefined {
    const [width, height] = [Math.ceil(footprint.width / sites.pitch), Math.ceil(footprint.height / sites.rowHeight)];
    const [firstColumn, farthest] = [sites.columnAt(wanted.x), reach * sites.rowHeight];
    const levels = [];
    for (let level = sites.levelFrom(wanted.y - farthest); sites.levels[level] <= wanted.y + farthest; level++) {
      const orientation = sites.orientationOn(level, footprint, wanted.orientation);
      if (orientation !== undefined)
        levels.push({ level, orientation, rise: Math.abs(sites.levels[level] - wanted.y) });
    }

    let best: Seating | undefined;
    for (const { level, orientation, rise } of levels.sort((a, b) => a.rise - b.rise)) {
      for (let offset = 0; ; offset = offset > 0 ? -offset : 1 - offset) {
        const distance = rise + Math.abs(offset) * sites.pitch;
        const budget = (best?.cost ?? Infinity) - weight * distance;
        if (distance > farthest || budget <= 0) break;
        const column = firstColumn + offset;
        const clearing = new Clearing(sites, budget);
        if (!clearing.clear({ column, endColumn: column + width, level, endLevel: level + height })) continue;
        const spot = { x: sites.xOf(column), y: sites.levels[level], orientation };
        const pushes = clearing.moves(this.placement);
        if (this.placement.admits(replacing.at(0), boxAt(footprint, spot)) && pushes.every((push) => this.admits(push)))
          best = { spot, pushes, cost: weight * distance + clearing.cost };
      }
    }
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
  /** In columns, to the right. */
  private readonly shifts = new Map<InstanceId, number>();

  constructor(
    private readonly sites: Sites,
    private readonly budget: number,
  ) {}

  clear(plot: Plot): boolean {
    return this.everyOwner(plot, plot.column, plot.endColumn, (instance, seat) => {
      const leavesRight = seat.column + seat.endColumn > plot.column + plot.endColumn;
      return this.push(instance, seat, leavesRight ? plot.endColumn - seat.column : plot.column - seat.endColumn);
    });
  }

  moves(placement: Placement): Move[] {
    return Array.from(this.shifts, ([instance, shift]) => {
      const spot = placement.spot(instance);
      return { kind: "move", instance, spot: { ...spot, x: spot.x + shift * this.sites.pitch }, isPush: true };
    });
  }

  private push(instance: InstanceId, seat: Plot, shift: number): boolean {
    const earlier = this.shifts.get(instance) ?? 0;
    if (earlier * shift < 0) return false;
    if (Math.abs(earlier) >= Math.abs(shift)) return true;
    this.shifts.set(instance, shift);
    this.cost += Math.abs(shift - earlier) * this.sites.pitch;
    if (this.cost >= this.budget || this.shifts.size > MOST_PUSHED) return false;
    const front = (shift > 0 ? seat.endColumn : seat.column) + shift;
    return shift > 0
      ? this.everyOwner(seat, seat.endColumn, front, (other, its) => this.push(other, its, front - its.column))
      : this.everyOwner(seat, front, seat.column, (other, its) => this.push(other, its, front - its.endColumn));
  }

  /** Whether a range of columns in a plot's levels is unblocked, and every cell there passes a test. */
  private everyOwner(plot: Plot, from: number, to: number, test: (owner: InstanceId, seat: Plot) => boolean): boolean {
    const { sites } = this;
    for (let level = plot.level; level < plot.endLevel; level++) {
      let previous: InstanceId = NONE;
      for (let column = from; column < to; column++) {
        if (sites.isBlocked(level, column)) return false;
        const owner = sites.owner(level, column);
        const seat = owner === NONE || owner === previous ? undefined : sites.seatOf(owner);
        if (seat && !test(owner, seat)) return false;
        previous = owner;
      }
    }
    return true;
  }
}

function fitsInside(inner: Footprint, outer: Footprint): boolean {
  const sameRails =
    inner.macro.groundAtBottom === outer.macro.groundAtBottom && inner.macro.groundAtTop === outer.macro.groundAtTop;
  return inner.width <= outer.width && inner.height === outer.height && sameRails;
}
