import { getOrCreate, sumOf } from "../base/collections";
import { NONE } from "../base/columns";
import { centre, intersection, isEmpty, manhattan, type Box, type Point } from "../base/geometry";
import type { PinId } from "../design/ids";
import { EDGES, LANES, LATE, lane, type Edge } from "../design/lanes";
import type { Netlist } from "../design/netlist";
import { swingsOf, type Swing } from "../pricing/cell-timing";
import { Slopes } from "../pricing/slopes";
import { URGENCY, smoothedSlope } from "../pricing/steps";
import { WirePrices, type Pull } from "../pricing/wire-prices";
import type { Workbench } from "../pricing/workbench";
import { rolePins, type BankType, type Single } from "./partitions";
import { diamond, type Flop } from "./problem";
import { Savings } from "./savings";
import { cheapestType, type Task } from "./tasks";

/** What holds a pin that stays a flop's own in a bank. */
export interface Tether extends Pull {
  readonly role: number;
  /** The pin of its net that it hangs from. */
  readonly nearest: Point;
}

export interface Tethered extends Single {
  readonly tethers: readonly Tether[];
  /** Where it could stand, in rotated coordinates. Undefined without placement. */
  readonly region: Box | undefined;
}

export type Candidate = Tethered & Flop;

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
  /** Of an output. A gate passes on its worst input slew, so that also slows paths that do not come through the pin. */
  readonly addedSlew: number;
}

const BLUR = 0.01;
/** So many half-perimeters of a flop in new wire use up its saving, for the tracks that they take. */
const WORTHWHILE_WIRE = 6;

/** Turns slack into the region where a flop could stand as one bit of a given bank, or into the price of being one. */
export class Budgets {
  readonly savings: Savings;
  readonly slopes: Slopes;
  /** Undefined without placement. */
  readonly wires: WirePrices | undefined;
  /** Of the flops that it was calibrated for. */
  flopCount = 0;
  meanSaving = 0;
  private readonly netlist: Netlist;
  private readonly firstBits = new Map<BankType, number[]>();
  private refreshedAt = -1;

  constructor(private readonly bench: Workbench) {
    const { netlist, placement } = bench.design;
    this.netlist = netlist;
    this.savings = new Savings(bench);
    this.slopes = new Slopes(bench);
    this.wires = placement && new WirePrices(bench, this.slopes, placement);
  }

  refresh(): void {
    const { journal, multipliers } = this.bench;
    if (this.refreshedAt === journal.mark()) return;
    this.refreshedAt = journal.mark();
    multipliers.update(smoothedSlope(BLUR));
    this.slopes.refresh();
  }

  /** Undefined if the flop is unplaced, or the bank would be too slow for it wherever it stood. */
  candidate(flop: Single, type: BankType, { reach, priced, withSlack }: Leeway): Candidate | undefined {
    const { netlist, slopes } = this;
    const { multipliers, design, power } = this.bench;
    const box = design.placement?.box(flop.instance);
    if (!design.placement || !box) return undefined;
    const home = centre(box);
    const size = box.x1 - box.x0 + box.y1 - box.y0;
    const tethers = this.tethers(flop, type);
    if (withSlack && tethers.some(({ role }) => slopes.timer.slack(flop.pins[role], LATE) < 0)) return undefined;
    const unitsPerFemtofarad = design.placement.floorplan.unitsPerMicron / (design.wireRate?.femtofarads ?? 0);
    const allowance = priced ? this.savings.saving(flop, type) / tethers.length : 0;

    let region = diamond(home, reach * size);
    for (const { role, nearest } of tethers) {
      const pin = flop.pins[role];
      const flow = sumOf(EDGES, (edge) => this.flowThrough(pin, edge));
      const paid = allowance / Math.max(flow, multipliers.latenessPrice);
      for (const edge of EDGES) {
        const burden = this.burden(pin, type, role, edge);
        const spare = ((this.ownSlack(pin, edge) + paid - burden.delay) / burden.perFemtofarad) * unitsPerFemtofarad;
        // A bank's pins are spread over its outline, so its centre may lie that much further off.
        region = intersection(region, diamond(nearest, manhattan(nearest, home) + (spare || 0) + size / 2));
      }
    }
    if (isEmpty(region)) return undefined;
    const rate = sumOf(tethers, ({ role }) => power.activity.densities[netlist.pinNet[flop.pins[role]]]);
    return {
      ...flop,
      id: flop.instance,
      region,
      home,
      rate,
      tethers,
      neighbours: tethers.map(({ nearest }) => nearest),
    };
  }

  /** For each bank, of its pins in the place of the flop's. What they take beyond its share of the slack is dear. */
  delayCosts(flop: Single, types: readonly BankType[]): number[] {
    const { latenessPrice, closurePrice } = this.bench.multipliers;
    const costs = types.map(() => 0);
    for (const role of ownRoles(flop, types[0])) {
      const pin = flop.pins[role];
      for (const edge of EDGES) {
        const [slack, flow] = [this.slopes.timer.edgeSlack(pin, LATE, edge), this.flowThrough(pin, edge)];
        for (const [at, type] of slack < Infinity ? types.entries() : []) {
          const { delay, addedSlew } = this.burden(pin, type, role, edge);
          const overdrawn = slack > 0 ? Math.max(0, delay - slack / 2) : 0;
          costs[at] += flow * delay + overdrawn * (delay > slack ? URGENCY * closurePrice : latenessPrice);
          if (addedSlew > 0) costs[at] += this.slopes.costOfSlew(this.netlist.pinNet[pin], edge, addedSlew);
        }
      }
    }
    return costs;
  }

  /** Sets the price of routing by what these flops would save in their cheapest banks. */
  calibrate(tasks: readonly Task[]): void {
    const { savings, wires } = this;
    const flops = tasks.flatMap((task) => task.flops.map((flop) => ({ flop, type: cheapestType(task) })));
    this.flopCount = flops.length;
    if (flops.length === 0) return;
    this.meanSaving = sumOf(flops, ({ flop, type }) => Math.max(0, savings.saving(flop, type))) / flops.length;
    const size = this.bench.design.placement?.footprint(this.netlist.cell(flops[0].flop.instance));
    if (wires && size) wires.routingPrice = this.meanSaving / (WORTHWHILE_WIRE * (size.width + size.height));
  }

  tethers(flop: Single, type: BankType): Tether[] {
    return ownRoles(flop, type).flatMap((role) => {
      const pull = this.wires?.pullOn(flop.pins[role]);
      return pull ? { ...pull, role } : [];
    });
  }

  /** A path has two ends, and the flop at the other may want its half. */
  private ownSlack(pin: PinId, edge: Edge): number {
    return Math.max(0, this.slopes.timer.edgeSlack(pin, LATE, edge)) / 2;
  }

  private flowThrough(pin: PinId, edge: Edge): number {
    const { multipliers } = this.bench;
    const net = this.netlist.pinNet[pin];
    return this.netlist.pinDrives[pin] ? multipliers.netFlows[2 * net + edge] : multipliers.atEndpoint(pin, edge);
  }

  private burden(pin: PinId, type: BankType, role: number, edge: Edge): Burden {
    const index = getOrCreate(this.firstBits, type, () => rolePins(type.shape.bits[0]))[role];
    return this.netlist.pinDrives[pin]
      ? this.outputBurden(pin, type, index, edge)
      : this.inputBurden(pin, type, index, edge);
  }

  private outputBurden(pin: PinId, { cell }: BankType, index: number, edge: Edge): Burden {
    const { netlist, slopes } = this;
    const [instance, at] = [netlist.pinInstance[pin], 2 * netlist.pinNet[pin] + edge];
    const [present, banked] = [[netlist.cell(instance), netlist.pinIndex(pin)] as const, [cell, index] as const].map(
      ([each, to]) =>
        swingsOf(slopes.timer.corner.view(each)).find((swing) => swing.set.to === to && swing.toEdge === edge),
    );
    if (!present || !banked) return { delay: 0, perFemtofarad: 0, addedSlew: 0 };
    const [slew, load] = [slopes.inputSlew(instance, present), slopes.load[at]];
    const felt = (swing: Swing, capacitance: number): number =>
      swing.delay.lookup(slew, capacitance) + swing.slew.lookup(slew, capacitance) * slopes.delayPerSlew[at];
    return {
      delay: felt(banked, load) - felt(present, load),
      perFemtofarad: felt(banked, load + 1) - felt(banked, load),
      addedSlew: banked.slew.lookup(slew, load) - present.slew.lookup(slew, load),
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
    return { delay: addedSetup + addedLoad * perFemtofarad, perFemtofarad, addedSlew: 0 };
  }
}

/** Those whose pins a bank does not share. */
export function ownRoles({ pins }: Single, { shape }: BankType): number[] {
  return [...pins.keys()].filter((role) => role > 0 && !shape.shared.at(role) && pins[role] !== NONE);
}
