/** What it costs to move a cell, from the lengths of its nets alone: far quicker than their trees, and nearly as true. */

import { getOrCreate, sumOf } from "../base/collections";
import { NONE, doubles } from "../base/columns";
import { boundingBox, centre, distanceTo, manhattan, type Box, type Point } from "../base/geometry";
import type { InstanceId, NetId, PinId } from "../design/ids";
import { LANES, LATE, RISE, lane } from "../design/lanes";
import type { Placement } from "../design/placement";
import type { SeatPrices } from "../physical/legaliser";
import type { Slopes } from "./slopes";
import type { Workbench } from "./workbench";

/** Inside the box a point costs nothing, and outside it the weight for each unit of distance. */
export interface Pull extends Box {
  readonly weight: number;
}

/** Of pushing an instance at all, and for each unit to either side. */
interface PushPrice {
  readonly risk: number;
  readonly left: number;
  readonly right: number;
}

/** The tree of so few pins has only one shape. */
const STABLE_PINS = 3;
/** The share of its wire delay that a move is expected to cost a larger net. */
const RESHAPING = 0.1;
/** A pin of a large net hangs from the part of the tree that joins so many of the nearest others. */
const NEAREST = 3;
/** One sink changes little in a larger net. */
const LARGEST_NET = 100;
const TIE_BREAK = 1e-6;
/** What a push costs at least, as a share of what as much new wire would. */
const LEAST_PUSH = 0.2;

export function costAt(pulls: readonly Pull[], point: Point): number {
  let cost = 0;
  for (const pull of pulls) cost += pull.weight * distanceTo(pull, point);
  return cost;
}

/** Of the points at which the pulls cost least, the nearest to another. There must be a pull. */
export function cheapestPoint(pulls: readonly Pull[], near: Point): Point {
  const half = sumOf(pulls, ({ weight }) => weight);
  const median = (low: "x0" | "y0", high: "x1" | "y1", wanted: number): number => {
    const edges: { at: number; weight: number }[] = [{ at: wanted, weight: TIE_BREAK * half }];
    for (const pull of pulls)
      edges.push({ at: pull[low], weight: pull.weight }, { at: pull[high], weight: pull.weight });
    let rest = half * (1 + TIE_BREAK / 2);
    return (edges.sort((a, b) => a.at - b.at).find(({ weight }) => (rest -= weight) <= 0) ?? edges[0]).at;
  };
  return { x: median("x0", "x1", near.x), y: median("y0", "y1", near.y) };
}

export class WirePrices {
  /** What a unit of any wire costs beside its power and delay, for the tracks that it takes. */
  routingPrice = 0;
  /** By instance, until it next changes. */
  private readonly pushPrices: (PushPrice | undefined)[];
  private readonly lengths: Float64Array;
  /** Undefined until the first measure. */
  private unmeasured: Set<NetId> | undefined;
  private total = 0;
  private readonly risks = new Map<NetId, number>();
  private readonly points = new Map<NetId, { readonly pin: PinId; readonly point: Point }[]>();

  constructor(
    private readonly bench: Workbench,
    private readonly slopes: Slopes,
    private readonly placement: Placement,
  ) {
    const { netlist } = bench.design;
    this.pushPrices = new Array<undefined>(netlist.instanceCount).fill(undefined);
    this.lengths = doubles(netlist.netCount);
    bench.journal.follow((instance) => {
      this.pushPrices[instance] = undefined;
      for (const net of this.unmeasured || this.points.size > 0 ? netlist.netsOf(instance) : []) {
        this.points.delete(net);
        this.unmeasured?.add(net);
      }
    });
  }

  /** Of a database unit of a net's wire. */
  perUnit(net: NetId): number {
    const { multipliers, design } = this.bench;
    const { femtofarads = 0, kiloOhms = 0 } = design.wireRate ?? {};
    const flow = multipliers.netFlows[2 * net] + multipliers.netFlows[2 * net + 1];
    // On average, a stretch of wire has half of the load behind it.
    const perMicron = femtofarads * this.slopes.perFemtofarad(net) + (flow * kiloOhms * this.slopes.load[2 * net]) / 2;
    return Math.max(0, perMicron) / this.placement.floorplan.unitsPerMicron + this.routingPrice;
  }

  /** The half-perimeters of all nets but the clocks'. */
  length(): number {
    const { netlist } = this.bench.design;
    for (const net of this.unmeasured ?? netlist.nets()) {
      const isSignal = net !== NONE && netlist.netRows.length[net] > 1 && !this.slopes.timer.clocks.includes(net);
      const length = isSignal
        ? halfPerimeter(netlist.pinsOn(net).flatMap((pin) => this.placement.pinPoint(pin) ?? []))
        : 0;
      this.total += length - (this.lengths[net] || 0);
      this.lengths[net] = length;
    }
    this.unmeasured = new Set();
    return this.total;
  }

  /** Where the rest of its net holds a pin. Undefined if nothing does. */
  pullOn(pin: PinId): (Pull & { readonly nearest: Point }) | undefined {
    const { netlist } = this.bench.design;
    const [net, own] = [netlist.pinNet[pin], this.placement.pinPoint(pin)];
    if (!own || net === NONE || netlist.netTie[net] !== NONE) return undefined;
    const near: { point: Point; gap: number }[] = [];
    for (const { pin: other, point } of this.pointsOn(net)) {
      const gap = manhattan(point, own);
      if (netlist.pinInstance[other] === netlist.pinInstance[pin] || gap >= (near.at(NEAREST - 1)?.gap ?? Infinity))
        continue;
      near[Math.min(near.length, NEAREST - 1)] = { point, gap };
      near.sort((a, b) => a.gap - b.gap);
    }
    if (near.length === 0) return undefined;
    const { x0, y0, x1, y1 } = boundingBox(near.map(({ point }) => point));
    return { x0, y0, x1, y1, weight: this.perUnit(net), nearest: near[0].point };
  }

  /** Those on its pins, shifted to act on its centre, as it stands or else mirrored. */
  pullsOn(instance: InstanceId, pins = this.pricedPins(instance), isMirrored = false): Pull[] {
    const box = this.placement.box(instance);
    return pins.flatMap((pin) => {
      const [pull, own] = [this.pullOn(pin), this.placement.pinPoint(pin)];
      if (!box || !pull || !own) return [];
      const [dx, dy] = [(centre(box).x - own.x) * (isMirrored ? -1 : 1), centre(box).y - own.y];
      return { x0: pull.x0 + dx, y0: pull.y0 + dy, x1: pull.x1 + dx, y1: pull.y1 + dy, weight: pull.weight };
    });
  }

  /** For a cell that some pulls draw to a point, against its cost there. */
  seatPrices(pulls: readonly Pull[], best: Point): SeatPrices {
    const least = costAt(pulls, best);
    return { ofCentre: (point) => costAt(pulls, point) - least, ofPush: this.ofPush };
  }

  /**
   * Of moving an instance at all. The estimated tree of a long net can take another shape for the slightest move of a
   * pin, and then be slower by much of its wire delay.
   */
  riskOf(instance: InstanceId): number {
    return sumOf(this.bench.design.netlist.netsOf(instance), (net) =>
      net === NONE ? 0 : getOrCreate(this.risks, net, () => this.riskOn(net)),
    );
  }

  private riskOn(net: NetId): number {
    const { multipliers, design } = this.bench;
    const { delays, corner } = this.slopes.timer;
    const flow = multipliers.netFlows[2 * net] + multipliers.netFlows[2 * net + 1];
    if (flow === 0 || design.netlist.netRows.length[net] <= STABLE_PINS || corner.extracted.has(net)) return 0;
    const wireDelays = design.netlist.sinksOf(net).map((sink) => delays.wires[sink * LANES + lane(LATE, RISE)] || 0);
    return RESHAPING * flow * wireDelays.reduce((a, b) => Math.max(a, b), 0);
  }

  private readonly ofPush = (instance: InstanceId, shift: number): number => {
    const { risk, left, right } = (this.pushPrices[instance] ??= this.pricePush(instance));
    return risk + (shift < 0 ? -shift * left : shift * right);
  };

  private pricePush(instance: InstanceId): PushPrice {
    const pulls = this.pullsOn(instance);
    const box = this.placement.box(instance) ?? { x0: 0, y0: 0, x1: 0, y1: 1 };
    const [{ x, y }, typical] = [centre(box), box.y1 - box.y0];
    const [left, right] = [-typical, typical].map(
      (shift) =>
        Math.max(0, costAt(pulls, { x: x + shift, y }) - costAt(pulls, { x, y })) / typical +
        LEAST_PUSH * this.routingPrice,
    );
    return { risk: this.riskOf(instance), left, right };
  }

  private pricedPins(instance: InstanceId): PinId[] {
    const { netlist } = this.bench.design;
    return netlist.pinsOf(instance).filter((pin) => {
      const net = netlist.pinNet[pin];
      return net !== NONE && (netlist.pinDrives[pin] === 1 || netlist.netRows.length[net] <= LARGEST_NET);
    });
  }

  private pointsOn(net: NetId): readonly { pin: PinId; point: Point }[] {
    return getOrCreate(this.points, net, () =>
      this.bench.design.netlist.pinsOn(net).flatMap((pin) => {
        const point = this.placement.pinPoint(pin);
        return point ? { pin, point } : [];
      }),
    );
  }
}

function halfPerimeter(points: readonly Point[]): number {
  const { x0, y0, x1, y1 } = boundingBox(points);
  return points.length > 0 ? x1 - x0 + y1 - y0 : 0;
}
