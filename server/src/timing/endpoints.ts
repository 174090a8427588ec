import { NONE, flags, grown, ints } from "../base/columns";
import type { NetId, PinId } from "../design/ids";
import { LANES, MODES, modeOf, type Mode } from "../design/lanes";
import type { Netlist } from "../design/netlist";
import type { ArrivalStore } from "./arrival-store";
import type { Checker } from "./checks";
import { slackOf } from "./signal";
import { SlackTree, type SlackTotals } from "./slack-tree";

/** Told an endpoint's origin and its new slack, whenever that changes. */
export type EndpointWatcher = (origin: PinId, mode: Mode, slack: number) => void;

/** The slack of each endpoint, filed under its origin so that a bank's pin takes the place of the one it replaces. */
export class Endpoints {
  readonly watchers: EndpointWatcher[] = [];
  /** By origin: an index into the trees. */
  private indices: Int32Array;
  private readonly freeIndices: number[] = [];
  private indexCount = 0;
  private readonly nets: NetId[] = [];
  private readonly hasEndpoint: Int8Array;
  private trees: SlackTree[];
  /** A shared pin of a bank that was split has several heirs on its net, and stands for the worst of them. */
  private readonly heirsSeen = new Set<PinId>();
  private readonly least = new Float64Array(MODES.length);

  constructor(
    private readonly netlist: Netlist,
    private readonly store: ArrivalStore,
    private readonly checker: Checker,
  ) {
    this.indices = ints(netlist.pinCount, NONE);
    this.hasEndpoint = flags(netlist.netCount);
    for (let pin = 0 as PinId; pin < netlist.pinCount; pin++) {
      if (netlist.pinNet[pin] === NONE || !checker.captures.isEndpoint(pin)) continue;
      this.indices[pin] = this.indexCount++;
      this.hasEndpoint[netlist.pinNet[pin]] = 1;
    }
    for (let net = 0 as NetId; net < netlist.netCount; net++) if (this.hasEndpoint[net]) this.nets.push(net);
    this.trees = MODES.map(() => new SlackTree(this.indexCount));
  }

  pins(): PinId[] {
    const { netPins, netRows } = this.netlist;
    const pins: PinId[] = [];
    for (const net of this.nets) {
      for (let at = netRows.start[net]; at < netRows.end(net); at++) if (this.has(netPins[at])) pins.push(netPins[at]);
    }
    return pins;
  }

  has(pin: PinId): boolean {
    return this.indexOf(pin) !== NONE;
  }

  areOn(net: NetId): boolean {
    return this.hasEndpoint[net] === 1;
  }

  totals(mode: Mode): SlackTotals {
    return this.trees[mode].totals;
  }

  slack(pin: PinId, mode: Mode): number {
    const index = this.indexOf(pin);
    return index === NONE ? Infinity : this.trees[mode].get(index);
  }

  /** To be called before the pins of a net are updated. */
  startNet(): void {
    if (this.heirsSeen.size > 0) this.heirsSeen.clear();
  }

  update(pin: PinId): void {
    const { checker, store, least } = this;
    checker.evaluate(pin);
    const first = store.rows.start[pin] * LANES;
    least[0] = least[1] = Infinity;
    for (let slot = 0; slot < store.rows.length[pin] * LANES; slot++) {
      const mode = modeOf(slot % LANES);
      least[mode] = Math.min(least[mode], slackOf(mode, store.arrivals[first + slot], checker.requireds[slot]));
    }
    const origin = this.netlist.pinOrigin[pin];
    const hasRival = origin !== pin && this.heirsSeen.has(origin);
    if (origin !== pin) this.heirsSeen.add(origin);
    for (const mode of MODES) this.set(pin, mode, Math.min(least[mode], hasRival ? this.slack(pin, mode) : Infinity));
  }

  clear(pin: PinId): void {
    for (const mode of MODES) this.set(pin, mode, Infinity);
  }

  /** To be called when a pin has been wired, or taken off its net and cleared. */
  rewire(pin: PinId): void {
    const { netlist } = this;
    const net = netlist.pinNet[pin];
    if (this.has(pin)) this.freeIndices.push(this.indices[pin]);
    this.indices = grown(this.indices, netlist.pinCount, NONE);
    this.indices[pin] = NONE;
    if (netlist.removed[netlist.pinInstance[pin]] || net === NONE || !this.checker.captures.isEndpoint(pin)) return;
    this.indices[pin] = this.freeIndices.pop() ?? this.indexCount++;
    if (this.indexCount > this.trees[0].size) this.trees = this.trees.map((tree) => tree.doubled());
    if (!this.hasEndpoint[net]) this.nets.push(net);
    this.hasEndpoint[net] = 1;
  }

  private set(pin: PinId, mode: Mode, slack: number): void {
    if (this.slack(pin, mode) === slack) return;
    this.trees[mode].set(this.indexOf(pin), slack);
    for (const watcher of this.watchers) watcher(this.netlist.pinOrigin[pin], mode, slack);
  }

  private indexOf(pin: PinId): number {
    const origin = this.netlist.pinOrigin[pin];
    return origin < this.indices.length ? this.indices[origin] : NONE;
  }
}
