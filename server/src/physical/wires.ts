import { range, sumOf } from "../base/collections";
import { NONE, doubles, flags } from "../base/columns";
import { manhattan, type Point } from "../base/geometry";
import type { Corner, Design } from "../design/design";
import type { InstanceId, NetId, PinId } from "../design/ids";
import type { Journal } from "../design/journal";
import { RcNetwork, RcTrees } from "../design/parasitics";
import type { WireRate } from "../design/technology";
import { steinerTree, treeLength, type SteinerTree } from "./steiner";
import { wireLoadNetwork } from "./wire-load";

/** A net's placed pins, and the tree that joins them. */
interface Route {
  readonly pins: readonly PinId[];
  readonly tree: SteinerTree;
}

/** However far its pins close in, an extracted net keeps this share of its parasitics: vias and pin access remain. */
const LEAST_SHARE = 0.1;

/**
 * The RC tree of each net as the design stands now: the SPEF's, corrected for pins that have moved since, or else an
 * estimate. It must be made before the journal's first change.
 */
export class Wires {
  private readonly trees: RcTrees;
  private readonly extracted: RcTrees;
  private readonly stale: Int8Array;
  private readonly corrected: Int8Array;
  /** Of the estimated trees. NaN until one is built, and again once it is out of date. */
  private readonly lengths: Float64Array;
  private readonly design: Design;
  /** Where the pins of extracted nets were when they were read. */
  private readonly homes: (Point | undefined)[] = [];
  private readonly extractedPins = new Map<NetId, readonly PinId[]>();

  constructor(
    journal: Journal,
    private readonly corner: Pick<Corner, "extracted" | "constraints">,
  ) {
    const extracted = (this.extracted = corner.extracted);
    const { netlist, placement } = (this.design = journal.design);
    this.trees = new RcTrees(netlist.netCount);
    this.stale = flags(netlist.netCount, 1);
    this.lengths = doubles(netlist.netCount, NaN);
    this.corrected = flags(netlist.netCount);
    for (const net of placement ? netlist.nets().filter((net) => extracted.has(net)) : []) {
      const pins = netlist.pinsOn(net);
      this.extractedPins.set(net, pins);
      for (const pin of pins) this.homes[pin] = placement?.pinPoint(pin);
    }
    journal.follow((instance) => this.outdate(instance));
  }

  /** The trees, with this net's up to date. */
  of(net: NetId): RcTrees {
    if (this.stale[net]) this.rebuild(net);
    return this.trees;
  }

  current(): RcTrees {
    for (const net of this.design.netlist.nets()) this.of(net);
    return this.trees;
  }

  capacitance(net: NetId): number {
    return this.of(net).totalCapacitance(net);
  }

  isAsExtracted(net: NetId): boolean {
    this.of(net);
    return this.extracted.has(net) && !this.corrected[net];
  }

  /** The estimated length of all signal wire, in microns. */
  totalLength(): number {
    const nets = this.design.netlist.nets().filter((net) => this.needsWire(net));
    for (const net of nets) if (Number.isNaN(this.lengths[net])) this.route(net);
    return sumOf(nets, (net) => this.microns(this.lengths[net]));
  }

  /** Takes an instance's pins to have been extracted where they are now. */
  rehome(instance: InstanceId): void {
    const { netlist, placement } = this.design;
    for (const pin of netlist.pinsOf(instance)) {
      if (this.extractedPins.has(netlist.pinNet[pin])) this.homes[pin] = placement?.pinPoint(pin);
    }
    this.outdate(instance);
  }

  private outdate(instance: InstanceId): void {
    const { netlist } = this.design;
    for (const net of netlist.netsOf(instance)) {
      if (net === NONE) continue;
      this.stale[net] = 1;
      this.lengths[net] = NaN;
    }
  }

  private rebuild(net: NetId): void {
    this.stale[net] = 0;
    const network = this.extracted.has(net) ? this.correct(net) : this.estimate(net);
    if (network) this.trees.store(net, network, Math.max(0, network.pins.indexOf(this.design.netlist.driver(net))));
    else this.trees.allocate(net, 0);
  }

  private needsWire(net: NetId): boolean {
    const { netlist } = this.design;
    return netlist.netRows.length[net] > 1 && netlist.netTie[net] === NONE;
  }

  private estimate(net: NetId): RcNetwork | undefined {
    const { netlist, placement, wireRate } = this.design;
    if (!placement || !wireRate) return wireLoadNetwork(netlist, this.corner.constraints, net);
    if (!this.needsWire(net)) return undefined;
    const route = this.route(net);
    if (route.pins.length < 2) return undefined;
    const network = this.networkAlong(route, wireRate);
    // A pin without a place still loads the net: at its driver, or else at a pin that the order of the text does not choose.
    if (route.pins.length < netlist.netRows.length[net]) {
      const placed = new Set(route.pins);
      const { points } = route.tree;
      const [leftmost] = range(placed.size).sort((a, b) => points[a].x - points[b].x || points[a].y - points[b].y);
      const hub = netlist.pinDrives[route.pins[0]] ? 0 : leftmost;
      for (const pin of netlist.pinsOn(net)) if (!placed.has(pin)) network.addResistor(hub, network.addNode(pin), 0);
    }
    return network;
  }

  private networkAlong({ pins, tree: { points, ends } }: Route, rate: WireRate): RcNetwork {
    const network = new RcNetwork();
    for (let node = 0; node < points.length; node++) network.addNode(pins.at(node) ?? NONE);
    for (let end = 0; end < ends.length; end += 2) {
      const [a, b] = [ends[end], ends[end + 1]];
      const length = this.microns(manhattan(points[a], points[b]));
      network.addResistor(a, b, length * rate.kiloOhms);
      network.capacitances[a] += (length * rate.femtofarads) / 2;
      network.capacitances[b] += (length * rate.femtofarads) / 2;
    }
    return network;
  }

  /** Keeps the extracted shape, and scales it so that its capacitance changes by as much as the estimate has. */
  private correct(net: NetId): RcNetwork {
    const { netlist, placement, wireRate } = this.design;
    const network = this.extracted.network(net);
    const [before, now] = [this.extractedPins.get(net) ?? [], netlist.pinsOn(net)];
    const isAtHome = (pin: PinId): boolean => {
      const [home, point] = [this.homes[pin], placement?.pinPoint(pin)];
      return netlist.pinOrigin[pin] === pin && (!home || !point || manhattan(home, point) === 0);
    };
    this.corrected[net] = Number(!now.every(isAtHome));
    if (!this.corrected[net]) return network;

    const successors = new Map(now.map((pin) => [netlist.pinOrigin[pin], pin]));
    for (const [node, pin] of network.pins.entries()) network.pins[node] = successors.get(pin) ?? NONE;
    const oldLength = treeLength(steinerTree(before.flatMap((pin) => this.homes[pin] ?? [])));
    const newLength = treeLength(this.route(net).tree);
    const growth = this.microns(newLength - oldLength) * (wireRate?.femtofarads ?? 0);
    const total = this.extracted.totalCapacitance(net);
    if (total === 0) return this.estimate(net) ?? network;
    // A net that was lighter than its estimate must not lose more than its share.
    const scale = Math.max(LEAST_SHARE, 1 + growth / total, newLength < oldLength ? newLength / oldLength : 0);
    for (const values of [network.capacitances, network.resistances]) {
      for (let at = 0; at < values.length; at++) values[at] *= scale;
    }
    return network;
  }

  private route(net: NetId): Route {
    const { netlist, placement } = this.design;
    const pins: PinId[] = [];
    const points: Point[] = [];
    for (const pin of netlist.pinsOn(net)) {
      const point = placement?.pinPoint(pin);
      if (!point) continue;
      pins.push(pin);
      points.push(point);
    }
    const tree = steinerTree(points);
    this.lengths[net] = treeLength(tree);
    return { pins, tree };
  }

  private microns(units: number): number {
    return units / (this.design.placement?.floorplan.unitsPerMicron ?? 1);
  }
}
