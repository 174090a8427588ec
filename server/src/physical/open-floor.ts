import { addTo } from "../base/collections";
import { overlapArea, type Box } from "../base/geometry";
import type { InstanceId } from "../design/ids";
import type { Journal } from "../design/journal";
import { boxAt, type Placement, type Spot } from "../design/placement";
import type { SeatRequest, Seating } from "./legaliser";

/** Spots are tried this share of a cell's shorter side apart. */
const STEP = 0.25;
const BINS_ACROSS = 1 << 15;

/** Seats cells in a DEF that has no rows: anywhere on the die where they overlap nothing. It pushes no cell. */
export class OpenFloor {
  /** By bin, each instance that has ever stood there. */
  private readonly bins = new Map<number, InstanceId[]>();
  private readonly outdated: Set<InstanceId>;
  private readonly binSide: number;

  constructor(
    private readonly journal: Journal,
    private readonly placement: Placement,
  ) {
    const { x0, y0, x1, y1 } = placement.floorplan.die;
    this.outdated = new Set(journal.design.netlist.instances());
    this.binSide = Math.max(1, Math.sqrt(((x1 - x0) * (y1 - y0)) / this.outdated.size));
    journal.follow((instance) => this.outdated.add(instance));
  }

  /** The nearest free spot, ring by ring. Its reach is in the cell's shorter sides. */
  seat({ cell, wanted, replacing, reach, weight }: SeatRequest): Seating | undefined {
    const footprint = this.placement.footprint(cell);
    if (!footprint) return undefined;
    this.update();
    const step = Math.ceil(STEP * Math.min(footprint.width, footprint.height));
    for (let ring = 0; ring <= reach / STEP; ring++) {
      for (let across = -ring; across <= ring; across++) {
        for (const up of new Set([ring - Math.abs(across), Math.abs(across) - ring])) {
          const [x, y] = [Math.round(wanted.x) + across * step, Math.round(wanted.y) + up * step];
          const spot: Spot = { x, y, orientation: wanted.orientation };
          if (this.isFree(boxAt(footprint, spot), replacing)) return { spot, pushes: [], cost: weight * ring * step };
        }
      }
    }
    return undefined;
  }

  private isFree(box: Box, replacing: readonly InstanceId[]): boolean {
    const { placement } = this;
    const { die, keepOuts } = placement.floorplan;
    const blocks = (other: Box | undefined): boolean => other !== undefined && overlapArea(other, box) > 0;
    if (overlapArea(die, box) < overlapArea(box, box) || keepOuts.some(blocks)) return false;
    const isInWay = (instance: InstanceId): boolean => !replacing.includes(instance) && blocks(this.boxOf(instance));
    return (
      placement.admits(replacing.at(0), box) && !this.binsUnder(box).some((bin) => this.bins.get(bin)?.some(isInWay))
    );
  }

  private update(): void {
    for (const instance of this.outdated) {
      const box = this.boxOf(instance);
      for (const bin of box ? this.binsUnder(box) : []) addTo(this.bins, bin, instance);
    }
    this.outdated.clear();
  }

  private boxOf(instance: InstanceId): Box | undefined {
    const { netlist } = this.journal.design;
    return instance < netlist.instanceCount && !netlist.removed[instance] ? this.placement.box(instance) : undefined;
  }

  private binsUnder({ x0, y0, x1, y1 }: Box): number[] {
    const bins: number[] = [];
    for (let column = Math.floor(x0 / this.binSide); column * this.binSide < x1; column++) {
      for (let row = Math.floor(y0 / this.binSide); row * this.binSide < y1; row++)
        bins.push(column + row * BINS_ACROSS);
    }
    return bins;
  }
}
