import { addTo } from "../base/collections";
import { NONE } from "../base/columns";
import type { InstanceId, NetId, PinId } from "../design/ids";
import { EDGES, LATE, type Edge, type Mode } from "../design/lanes";
import type { Netlist } from "../design/netlist";
import { ArrivalStore } from "./arrival-store";
import { Arrivals } from "./arrivals";
import { Captures } from "./captures";
import { Checker } from "./checks";
import type { Circuit } from "./circuit";
import { Deadlines } from "./deadlines";
import { Endpoints } from "./endpoints";
import { Exceptions, type Route } from "./exceptions";
import { Latches } from "./latches";
import { NetQueue } from "./net-queue";
import { MarkedPins } from "./marked-pins";
import { Pessimism } from "./pessimism";
import { Propagation } from "./propagation";
import { Requireds } from "./requireds";
import { Tags } from "./tags";
import { Tracer } from "./trace";

/** A ring of latches that gains less time in a round than its pulse over this many is taken to have settled. */
const MOST_ROUNDS = 20_000;

/** Arrivals, checks and required times over a circuit's delays. It goes no further than values change. */
export class Search {
  readonly propagation: Propagation;
  readonly store: ArrivalStore;
  readonly tracer: Tracer;
  readonly pessimism: Pessimism;
  readonly checker: Checker;
  readonly endpoints: Endpoints;
  /** They are up to date after `slackThrough`. */
  readonly requireds: Requireds;
  /** How many pins have been visited so far: a measure of effort that is the same on every machine. */
  work = 0;

  private readonly netlist: Netlist;
  private readonly latches = new Latches();
  private readonly arrivals: Arrivals;
  private readonly forward: NetQueue;
  /** Nets whose endpoints wait to be checked. A check needs its clock too, so they wait until all else has arrived. */
  private readonly unchecked: NetQueue;
  /** Undefined until someone first asks for a required time. */
  private backward: NetQueue | undefined;
  /** By origin: the nets of the pins that constraints time against it. */
  private readonly dependants = new Map<PinId, NetId[]>();
  private hasTouchedLatchLoop = false;

  /**
   * `prepare` brings a net's delays up to date just before they are used, while its pins are in the cache. Paths along a
   * `route` are kept apart from all others.
   */
  constructor(
    readonly circuit: Circuit,
    private readonly prepare: (net: NetId) => void,
    readonly route?: Route,
  ) {
    const { netlist, graph, clocks, constraints } = circuit;
    this.netlist = netlist;
    const exceptions = new Exceptions(netlist, constraints.exceptions, route);
    const tags = new Tags(exceptions);
    const marked = new MarkedPins(graph, clocks, constraints, exceptions, (pin) => circuit.hasCheck(pin));
    const propagation = (this.propagation = new Propagation(circuit, exceptions, tags, marked));
    const store = (this.store = new ArrivalStore(netlist.pinCount, tags));
    this.tracer = new Tracer(propagation, store, this.latches);
    this.pessimism = new Pessimism(propagation, store, this.tracer);
    const deadlines = new Deadlines(propagation, store, this.pessimism);
    this.checker = new Checker(propagation, store, new Captures(propagation, store), deadlines);
    this.arrivals = new Arrivals(propagation, store, this.tracer, this.latches);
    this.endpoints = new Endpoints(netlist, store, this.checker);
    this.requireds = new Requireds(propagation, store, this.checker, this.endpoints);
    this.forward = new NetQueue(graph);
    this.unchecked = new NetQueue(graph);
    this.findDependants();
    this.forward.addAll();
  }

  /** To be called when the delays into or along a net may have changed. */
  outdate(net: NetId): void {
    this.forward.add(net);
    const { netlist } = this;
    for (let at = netlist.netRows.start[net]; this.backward && at < netlist.firstSink(net); at++) {
      this.outdateFanin(netlist.netPins[at]);
    }
  }

  /** To be called when an instance has been altered, added or removed. */
  follow(instance: InstanceId, isRewiring: boolean): void {
    const { netlist } = this;
    this.store.rows.reserve(netlist.pinCount);
    this.pessimism.forget();
    for (const pin of netlist.pinsOf(instance)) {
      if (netlist.removed[instance]) {
        this.endpoints.clear(pin);
        this.latches.set(pin, []);
      } else if (netlist.pinNet[pin] === NONE || this.circuit.clocks.isBare(netlist.pinNet[pin])) {
        // A clock port may feed every register there is, and is not worth a visit to all of them for the sake of one.
        this.arrivals.update(pin);
        if (this.backward) this.requireds.update(pin);
      }
      if (isRewiring) this.endpoints.rewire(pin);
    }
  }

  get queues(): NetQueue[] {
    return [this.forward, this.unchecked, ...(this.backward ? [this.backward] : [])];
  }

  /**
   * Times a few nets, which are in the graph's order, against the arrivals and required times around them, and leaves
   * the rest waiting. Returns the least setup slack of some of their pins. To be called after `slackThrough`.
   */
  glance(nets: readonly NetId[], pins: readonly PinId[]): number {
    const { netlist, requireds } = this;
    this.arrivals.pass++;
    for (const net of nets) this.propagate(net);
    for (const net of nets.toReversed()) for (const pin of netlist.pinsOn(net).reverse()) requireds.update(pin);
    return Math.min(...pins.flatMap((pin) => EDGES.map((edge) => requireds.slack(pin, LATE, edge))));
  }

  /** Brings arrivals and endpoint slacks up to date. Each round lets data pass one more open latch. */
  update(): void {
    if (this.forward.isEmpty && this.unchecked.isEmpty) return;
    let mayHaveStaleLoans = this.latches.open.size > 0;
    this.hasTouchedLatchLoop = false;
    for (let round = 0; !this.forward.isEmpty || !this.unchecked.isEmpty; round++) {
      this.arrivals.pass++;
      for (let net = this.forward.take(); net !== NONE; net = this.forward.take()) this.propagate(net);
      if (mayHaveStaleLoans && this.closeLatchLoops()) {
        mayHaveStaleLoans = false;
        continue;
      }
      for (let net = this.unchecked.take(); net !== NONE; net = this.unchecked.take())
        this.check(net, round < MOST_ROUNDS);
    }
  }

  /** To be called after `update`. */
  slackThrough(pin: PinId, mode: Mode, edge: Edge): number {
    const { netlist } = this;
    const backward = (this.backward ??= this.allBackward());
    for (let net = backward.take(); net !== NONE; net = backward.take()) {
      // Sinks come after their drivers, so walking a net backwards meets them first.
      for (let at = netlist.netRows.end(net) - 1; at >= netlist.netRows.start[net]; at--) {
        const each = netlist.netPins[at];
        if (this.requireds.update(each) && netlist.pinDrives[each]) this.outdateFanin(each);
      }
    }
    return this.requireds.slack(pin, mode, edge);
  }

  /** To be called when a pin's slew has changed, which the checks against it take. */
  outdateChecksAgainst(pin: PinId): void {
    const { netlist, endpoints } = this;
    const instance = netlist.pinInstance[pin];
    for (let index = 0; index < netlist.cell(instance).pins.length; index++) {
      const other = netlist.pinOf(instance, index);
      if (netlist.pinNet[other] !== NONE && endpoints.has(other)) this.recheck(netlist.pinNet[other]);
    }
  }

  private allBackward(): NetQueue {
    const queue = new NetQueue(this.circuit.graph, "backward");
    queue.addAll();
    return queue;
  }

  private findDependants(): void {
    const { netlist, dependants } = this;
    const { inputDelays, outputDelays, dataChecks } = this.circuit.constraints;
    for (const [pin, delays] of [...inputDelays, ...outputDelays]) {
      for (const { clock, referencePin } of delays) {
        const related = referencePin ?? (clock?.master ? clock.sources.at(0) : undefined);
        if (related !== undefined) addTo(dependants, related, netlist.pinNet[pin]);
      }
    }
    for (const [pin, checks] of dataChecks) for (const { from } of checks) addTo(dependants, from, netlist.pinNet[pin]);
  }

  private propagate(net: NetId): void {
    const { netlist, arrivals, store } = this;
    const { graph, clocks } = this.circuit;
    const start = netlist.netRows.start[net];
    const end = netlist.netRows.end(net);
    this.prepare(net);
    this.work += end - start;
    this.recheck(net);
    if (graph.latchLoops.size > 0 && graph.latchLoops.has(net)) this.hasTouchedLatchLoop = true;
    const isClockNet = clocks.includes(net);
    for (let at = start; at < end; at++) {
      const pin = netlist.netPins[at];
      if (!arrivals.update(pin)) continue;
      if (store.hasClock(pin)) this.pessimism.forget();
      this.outdateFanout(pin);
      if (netlist.pinDrives[pin]) this.outdateFanin(pin);
      else if (isClockNet && !netlist.isPort(pin)) this.outdateChecksAgainst(pin);
      if (this.dependants.size === 0) continue;
      for (const other of this.dependants.get(netlist.pinOrigin[pin]) ?? [])
        if (other !== NONE) this.forward.add(other);
    }
  }

  private recheck(net: NetId): void {
    if (this.endpoints.areOn(net)) this.unchecked.add(net);
    this.backward?.add(net);
  }

  private check(net: NetId, mayBorrowMore: boolean): void {
    const { netlist, endpoints } = this;
    endpoints.startNet();
    for (let at = netlist.netRows.start[net]; at < netlist.netRows.end(net); at++) {
      const pin = netlist.netPins[at];
      if (!endpoints.has(pin)) continue;
      endpoints.update(pin);
      if (mayBorrowMore && this.latches.set(pin, this.checker.passing)) this.outdateFanout(pin, "latch");
    }
  }

  /**
   * Time borrowed around a ring of latches can keep itself alive after its cause has gone, so a change there starts the
   * borrowing afresh. Returns whether it did.
   */
  private closeLatchLoops(): boolean {
    if (!this.hasTouchedLatchLoop) return false;
    for (const pin of [...this.latches.open.keys()]) {
      const net = this.netlist.pinNet[pin];
      if (!this.circuit.graph.latchLoops.has(net)) continue;
      this.latches.set(pin, []);
      this.outdateFanout(pin, "latch");
      this.recheck(net);
    }
    return true;
  }

  /** Over the arcs through an open latch, or else over all the others. */
  private outdateFanout(pin: PinId, only?: "latch"): void {
    const { index, arcsOut } = this.circuit.pins.all[pin];
    for (const { role, to } of arcsOut) {
      if ((role === "latch") === (only === "latch")) this.forward.add(this.netlist.pinNet[pin - index + to]);
    }
  }

  private outdateFanin(output: PinId): void {
    if (!this.backward) return;
    const { index, arcsIn } = this.circuit.pins.all[output];
    for (const { role, from } of arcsIn) {
      if (role !== "launch" && role !== "latch") this.backward.add(this.netlist.pinNet[output - index + from]);
    }
  }
}
