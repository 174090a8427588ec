import { cheapest, getOrCreate, sumOf } from "../base/collections";
import { NONE } from "../base/columns";
import { centre, intersection, isEmpty, manhattan, type Point } from "../base/geometry";
import type { PinId } from "../design/ids";
import { EDGES, LANES, LATE, lane, type Edge } from "../design/lanes";
import type { Netlist } from "../design/netlist";
import type { Placement } from "../design/placement";
import { swingsOf } from "../pricing/cell-timing";
import { Slopes } from "../pricing/slopes";
import { smoothedSlope } from "../pricing/steps";
import type { Workbench } from "../pricing/workbench";
import { widthOf } from "./drives";
import { rolePins, type BankType, type Single } from "./partitions";
import { diamond, type Flop } from "./problem";

/** A pin that stays a flop's own in a bank, and the point of its net that it hangs from. */
export interface Tether {
  readonly role: number;
  readonly point: Point;
  /** What a femtofarad of wire costs there, in the objective and in priced delay. */
  readonly price: number;
}

export interface Candidate extends Single, Flop {
  readonly tethers: readonly Tether[];
}

export interface Leeway {
  /** The farthest that a flop may move, in half-perimeters of its own outline. */
  readonly reach: number;
  /** Whether a flop may also spend the delay that its saving pays for, beyond its slack. */
  readonly priced?: boolean;
  /** Leaves out the flops on failing paths, whose merging only a trial can vouch for. */
  readonly withSlack?: boolean;
}

/** What a bank's pin does to the paths through it: at once, and for each further femtofarad of wire. */
interface Burden {
  readonly delay: number;
  readonly perFemtofarad: number;
}

const BLUR = 0.01;

/** Turns slack into the region where a flop could stand as one bit of a given bank. */
export class Budgets {
  private readonly slopes: Slopes;
  private readonly netlist: Netlist;
  private readonly costs = new Map<string, number>();
  private refreshedAt = -1;

  constructor(
    private readonly bench: Workbench,
    private readonly placement: Placement,
  ) {
    this.slopes = new Slopes(bench);
    this.netlist = bench.design.netlist;
  }

  refresh(): void {
    const { journal, multipliers } = this.bench;
    if (this.refreshedAt === journal.mark()) return;
    this.refreshedAt = journal.mark();
    multipliers.update(smoothedSlope(BLUR));
    this.slopes.refresh();
  }

  /** What one bit costs the objective, in a bank full of flops that switch as this one does. */
  costPerBit(flop: Single, type: BankType): number {
    return getOrCreate(this.costs, `${flop.instance} ${type.cell.id}`, () => {
      const pins: PinId[] = [];
      for (const bit of type.shape.bits) {
        for (const [role, index] of rolePins(bit).entries()) pins[index] = flop.pins[role];
      }
      return this.bench.costInPlace(type.cell, pins) / widthOf(type);
    });
  }

  saving(flop: Single, type: BankType): number {
    const { netlist } = this;
    return (
      this.bench.costInPlace(netlist.cell(flop.instance), netlist.pinsOf(flop.instance)) - this.costPerBit(flop, type)
    );
  }

  /** Undefined if the bank would save nothing, or be too slow for the flop wherever it stood. */
  candidate(flop: Single, type: BankType, { reach, priced, withSlack }: Leeway): Candidate | undefined {
    const { placement, netlist, slopes } = this;
    const { multipliers, design } = this.bench;
    const box = placement.box(flop.instance);
    const saving = this.saving(flop, type);
    if (!box || saving <= 0) return undefined;
    const home = centre(box);
    const size = box.x1 - box.x0 + box.y1 - box.y0;
    const tethers = this.tethers(flop, type);
    if (withSlack && tethers.some(({ role }) => slopes.timer.slack(flop.pins[role], LATE) < 0)) return undefined;
    const unitsPerFemtofarad = placement.floorplan.unitsPerMicron / (design.wireRate?.femtofarads ?? 0);

    let region = diamond(home, reach * size);
    for (const { role, point } of tethers) {
      const [pin, index] = [flop.pins[role], rolePins(type.shape.bits[0])[role]];
      for (const edge of EDGES) {
        // A path has two ends, and the flop at the other may want its half.
        const slack = Math.max(0, slopes.timer.edgeSlack(pin, LATE, edge)) / 2;
        const paid = priced ? saving / tethers.length / Math.max(this.flowThrough(pin), multipliers.latenessPrice) : 0;
        const burden = netlist.pinDrives[pin]
          ? this.outputBurden(pin, type, index, edge)
          : this.inputBurden(pin, type, index, edge);
        const spare = ((slack + paid - burden.delay) / burden.perFemtofarad) * unitsPerFemtofarad;
        // A bank's pins are spread over its outline, so its centre may lie that much further off.
        region = intersection(region, diamond(point, manhattan(point, home) + (spare || 0) + size / 2));
      }
    }
    if (isEmpty(region)) return undefined;
    const rate = sumOf(tethers, ({ role }) => this.bench.power.activity.densities[netlist.pinNet[flop.pins[role]]]);
    return { ...flop, region, home, rate, tethers, neighbours: tethers.map(({ point }) => point) };
  }

  private tethers({ pins }: Single, { shape }: BankType): Tether[] {
    const { netlist, placement, slopes } = this;
    return pins.flatMap((pin, role) => {
      const [net, own] = [netlist.pinNet[pin], placement.pinPoint(pin)];
      if (shape.shared.at(role) || role === 0 || net === NONE || netlist.netTie[net] !== NONE || !own) return [];
      const others = netlist.pinsOn(net).filter((other) => netlist.pinInstance[other] !== netlist.pinInstance[pin]);
      const point = cheapest(
        others.flatMap((other) => placement.pinPoint(other) ?? []),
        (other) => manhattan(other, own),
      );
      return point ? { role, point, price: slopes.perFemtofarad(net) } : [];
    });
  }

  private flowThrough(pin: PinId): number {
    const { multipliers } = this.bench;
    const net = this.netlist.pinNet[pin];
    return sumOf(EDGES, (edge) =>
      this.netlist.pinDrives[pin] ? multipliers.netFlows[2 * net + edge] : multipliers.atEndpoint(pin, edge),
    );
  }

  private outputBurden(pin: PinId, { cell }: BankType, index: number, edge: Edge): Burden {
    const { netlist, slopes } = this;
    const [instance, at] = [netlist.pinInstance[pin], 2 * netlist.pinNet[pin] + edge];
    const [present, banked] = [[netlist.cell(instance), netlist.pinIndex(pin)] as const, [cell, index] as const].map(
      ([each, to]) =>
        swingsOf(slopes.timer.corner.view(each)).find((swing) => swing.set.to === to && swing.toEdge === edge),
    );
    if (!present || !banked) return { delay: 0, perFemtofarad: 0 };
    const [slew, load] = [slopes.inputSlew(instance, present), slopes.load[at]];
    const felt = (swing: typeof present, capacitance: number): number =>
      swing.delay.lookup(slew, capacitance) + swing.slew.lookup(slew, capacitance) * slopes.delayPerSlew[at];
    return {
      delay: felt(banked, load) - felt(present, load),
      perFemtofarad: felt(banked, load + 1) - felt(banked, load),
    };
  }

  private inputBurden(pin: PinId, { cell }: BankType, index: number, edge: Edge): Burden {
    const { slopes } = this;
    const at = 2 * this.netlist.pinNet[pin] + edge;
    const banked = slopes.timer.corner.view(cell);
    const perFemtofarad = slopes.slowdownPerLoad(at);
    const addedLoad =
      banked.pins[index].capacitance[lane(LATE, edge)] - slopes.timer.loads.pinLoad(pin, lane(LATE, edge));
    const addedSetup =
      slopes.timeChecked(banked, index, pin, LATE, edge) - slopes.checkTime[pin * LANES + lane(LATE, edge)];
    return { delay: addedSetup + addedLoad * perFemtofarad, perFemtofarad };
  }
}
