import { firstWhere } from "../base/collections";
import { NONE, Rows, flags, grown, ints } from "../base/columns";
import type { Cell, CellPin } from "./cell";
import type { InstanceId, NetId, PinId } from "./ids";
import type { Library } from "./library";

export type PortDirection = "input" | "output" | "inout";

export interface Port {
  readonly pin: PinId;
  readonly name: string;
  readonly direction: PortDirection;
  /** The bus that it is a bit of. A scalar may have brackets in its name too. */
  readonly bus: string | undefined;
}

/** One use of a module. The top is scope 0. */
export interface Scope {
  readonly path: readonly string[];
  /** What the names inside it start with. */
  readonly prefix: string;
}

export interface NetOptions {
  readonly scope?: number;
  readonly isBusBit?: boolean;
  readonly tiedTo?: 0 | 1;
}

/** Gives every name of every net: its own first, and then its aliases. */
export type NetNamer = (give: (net: NetId, name: string) => void) => void;

/**
 * A flattened netlist in columns. Ports are the first pins; each instance's pins are consecutive, in its cell's order.
 * Readers build it, and after that only the journal changes it.
 */
export class Netlist {
  readonly scopes: Scope[] = [{ path: [], prefix: "" }];
  readonly ports: Port[] = [];

  instanceCount = 0;
  readonly instanceNames: string[] = [];
  cellId = ints();
  firstPin = ints<PinId>();
  instanceScope = ints();
  /** Instances with equal values have their supply pins on the same nets. */
  supplyGroup = ints();
  removed = flags();

  pinCount = 0;
  pinInstance = ints<InstanceId>();
  /** A removed instance's pins remember their nets, though the nets no longer list them. */
  pinNet = ints<NetId>();
  pinDrives = flags();
  /** The pin as read that this one stands for: itself, except on a bank or after a swap. Constraints and parasitics name origins. */
  pinOrigin = ints<PinId>();
  /** The spare inputs of new banks, with their levels. They are on no net until they are written. */
  readonly tiedOff = new Map<PinId, 0 | 1>();

  netCount = 0;
  netScope = ints();
  netIsBusBit = flags();
  /** 0, 1 or NONE. */
  netTie = flags();
  /** The nets that now carry the inverse of what they were read with. */
  readonly invertedNets = new Set<NetId>();
  /** The registers whose clocks now come later than the constraints say, with the picoseconds by which they do. */
  readonly clockDelays = new Map<InstanceId, number>();
  /** Each net's pins are a row of `netPins`: drivers, then sinks, each in order of id. */
  readonly netRows = new Rows();
  netPins = ints<PinId>();
  driverCount = ints();

  readonly portsByName = new Map<string, Port>();

  // Names are indexed on first use, since timing alone needs few of them.
  private instanceIndex?: Map<string, InstanceId>;
  private readonly ownNames: string[] = [];
  private readonly allNames = new Map<string, NetId>();
  private pendingOwnNames?: NetNamer;
  private pendingAllNames?: NetNamer;

  constructor(
    readonly top: string,
    readonly library: Library,
  ) {}

  get instancesByName(): ReadonlyMap<string, InstanceId> {
    if (this.instanceIndex) return this.instanceIndex;
    this.instanceIndex = new Map();
    for (const instance of this.instances()) this.instanceIndex.set(this.instanceNames[instance], instance);
    return this.instanceIndex;
  }

  /** Empty for the private net of an output that is left open. */
  get netNames(): readonly string[] {
    this.settleOwnNames();
    return this.ownNames;
  }

  /** Holds every alias of a net. */
  get netsByName(): Map<string, NetId> {
    this.settleAllNames();
    return this.allNames;
  }

  cell(instance: InstanceId): Cell {
    return this.library.loaded[this.cellId[instance]];
  }

  pinOf(instance: InstanceId, index: number): PinId {
    return (this.firstPin[instance] + index) as PinId;
  }

  pinIndex(pin: PinId): number {
    return pin - this.firstPin[this.pinInstance[pin]];
  }

  isPort(pin: PinId): boolean {
    return this.pinInstance[pin] === NONE;
  }

  /** Undefined for a port. */
  cellPin(pin: PinId): CellPin | undefined {
    return this.isPort(pin) ? undefined : this.cell(this.pinInstance[pin]).pins[this.pinIndex(pin)];
  }

  pinName(pin: PinId): string {
    const cellPin = this.cellPin(pin);
    return cellPin ? `${this.instanceNames[this.pinInstance[pin]]}/${cellPin.name}` : this.ports[pin].name;
  }

  /** An instance's name inside its module. */
  localName(instance: InstanceId): string {
    return this.instanceNames[instance].slice(this.scopes[this.instanceScope[instance]].prefix.length);
  }

  /** Where a net's sinks start in `netPins`. */
  firstSink(net: NetId): number {
    return this.netRows.start[net] + this.driverCount[net];
  }

  /** The first driver, or NONE. */
  driver(net: NetId): PinId {
    return this.driverCount[net] > 0 ? this.netPins[this.netRows.start[net]] : NONE;
  }

  // The listings below allocate. Hot loops walk the columns instead.

  instances(): InstanceId[] {
    const live: InstanceId[] = [];
    for (let id = 0 as InstanceId; id < this.instanceCount; id++) if (!this.removed[id]) live.push(id);
    return live;
  }

  nets(): NetId[] {
    return Array.from({ length: this.netCount }, (_, id) => id as NetId);
  }

  pinsOf(instance: InstanceId): PinId[] {
    return this.cell(instance).pins.map(({ index }) => this.pinOf(instance, index));
  }

  /** By pin, with NONE for one that is open. */
  netsOf(instance: InstanceId): NetId[] {
    return this.pinsOf(instance).map((pin) => this.pinNet[pin]);
  }

  pinsOn(net: NetId): PinId[] {
    return this.listPins(this.netRows.start[net], this.netRows.end(net));
  }

  driversOf(net: NetId): PinId[] {
    return this.listPins(this.netRows.start[net], this.firstSink(net));
  }

  sinksOf(net: NetId): PinId[] {
    return this.listPins(this.firstSink(net), this.netRows.end(net));
  }

  /** Makes room for so many more, which saves growing the columns step by step. */
  reserve({ instances = 0, pins = 0, nets = 0 }): void {
    const instanceCount = this.instanceCount + instances;
    this.cellId = grown(this.cellId, instanceCount);
    this.firstPin = grown(this.firstPin, instanceCount);
    this.instanceScope = grown(this.instanceScope, instanceCount);
    this.supplyGroup = grown(this.supplyGroup, instanceCount);
    this.removed = grown(this.removed, instanceCount);

    const pinCount = this.pinCount + pins;
    this.pinInstance = grown(this.pinInstance, pinCount);
    this.pinNet = grown(this.pinNet, pinCount);
    this.pinDrives = grown(this.pinDrives, pinCount);
    this.pinOrigin = grown(this.pinOrigin, pinCount);

    const netCount = this.netCount + nets;
    this.netRows.reserve(netCount);
    this.driverCount = grown(this.driverCount, netCount);
    this.netScope = grown(this.netScope, netCount);
    this.netIsBusBit = grown(this.netIsBusBit, netCount);
    this.netTie = grown(this.netTie, netCount);
  }

  addNet(name: string, { scope = 0, isBusBit = false, tiedTo }: NetOptions = {}): NetId {
    if (this.netCount === this.netScope.length) this.reserve({ nets: 1 });
    const net = this.netCount++ as NetId;
    this.netScope[net] = scope;
    this.netIsBusBit[net] = Number(isBusBit);
    this.netTie[net] = tiedTo ?? NONE;
    this.ownNames.push(name);
    if (name) this.netsByName.set(name, net);
    return net;
  }

  /** Gives a net that has one name at most another, or none if it is empty. */
  renameNet(net: NetId, name: string, scope: number): void {
    const old = this.netNames[net];
    if (this.netsByName.get(old) === net) this.netsByName.delete(old);
    if (name) this.netsByName.set(name, net);
    this.ownNames[net] = name;
    this.netScope[net] = scope;
  }

  /** Gives all nets their names now, before the text that they come from changes. */
  settleNames(): void {
    this.settleOwnNames();
    this.settleAllNames();
  }

  /** For nets that were added without a name. */
  nameNetsLater(namer: NetNamer): void {
    this.pendingOwnNames = this.pendingAllNames = namer;
  }

  /** All ports come before the first instance. */
  addPort(name: string, direction: PortDirection, bus?: string): PinId {
    const port = { pin: this.addPin(NONE, direction === "input"), name, direction, bus };
    this.ports.push(port);
    this.portsByName.set(name, port);
    return port.pin;
  }

  addInstance(name: string, cell: Cell, scope = 0): InstanceId {
    if (this.instanceCount === this.cellId.length) this.reserve({ instances: 1 });
    const instance = this.instanceCount++ as InstanceId;
    this.cellId[instance] = cell.id;
    this.firstPin[instance] = this.pinCount as PinId;
    this.instanceScope[instance] = scope;
    this.supplyGroup[instance] = 0;
    this.removed[instance] = 0;
    this.instanceNames[instance] = name;
    this.instanceIndex?.set(name, instance);
    for (const pin of cell.pins) this.addPin(instance, pin.drives);
    return instance;
  }

  /** Lists every pin on the net that a reader has put in `pinNet`, and settles what the files leave open. */
  finishReading(): void {
    const { pinCount, pinNet, pinDrives } = this;
    for (let pin = 0; pin < pinCount; pin++) {
      if (!pinDrives[pin]) continue;
      if (pinNet[pin] === NONE) pinNet[pin] = this.addNet("");
      this.driverCount[pinNet[pin]]++;
    }
    const undriven = this.ports.filter(({ pin, direction }) => direction === "inout" && !this.driverCount[pinNet[pin]]);
    for (const { pin } of undriven) {
      pinDrives[pin] = 1;
      this.driverCount[pinNet[pin]]++;
    }
    this.listPinsOnNets();
  }

  /** Takes an instance out of the netlist, or puts it back. Its id and pins stay reserved. */
  setRemoved(instance: InstanceId, removed: boolean): void {
    this.removed[instance] = Number(removed);
    if (removed) this.instanceIndex?.delete(this.instanceNames[instance]);
    else this.instanceIndex?.set(this.instanceNames[instance], instance);
    for (const pin of this.pinsOf(instance)) {
      if (removed) this.detach(pin);
      else this.attach(pin);
    }
  }

  /** Moves the net of each pin, and its origin, to the pin at the index that `order` gives. */
  exchangeNets(instance: InstanceId, order: readonly number[]): void {
    const pins = this.pinsOf(instance);
    const connections = pins.map((pin) => [this.pinNet[pin], this.pinOrigin[pin]] as const);
    for (const pin of pins) this.detach(pin);
    for (const [index, taker] of order.entries())
      [this.pinNet[pins[taker]], this.pinOrigin[pins[taker]]] = connections[index];
    for (const pin of pins) this.attach(pin);
  }

  /** Frees the ids of the newest instance, which has been removed. */
  dropLastInstance(): void {
    const first = this.firstPin[--this.instanceCount];
    for (let pin = first; pin < this.pinCount; pin++) this.tiedOff.delete(pin);
    this.pinCount = first;
    this.instanceNames.pop();
  }

  private settleOwnNames(): void {
    this.pendingOwnNames?.((net, name) => (this.ownNames[net] ||= name));
    this.pendingOwnNames = undefined;
  }

  private settleAllNames(): void {
    this.pendingAllNames?.((net, name) => this.allNames.set(name, net));
    this.pendingAllNames = undefined;
  }

  private addPin(instance: InstanceId, drives: boolean): PinId {
    if (this.pinCount === this.pinNet.length) this.reserve({ pins: 1 });
    const pin = this.pinCount++ as PinId;
    this.pinInstance[pin] = instance;
    this.pinNet[pin] = NONE;
    this.pinDrives[pin] = Number(drives);
    this.pinOrigin[pin] = pin;
    return pin;
  }

  private listPinsOnNets(): void {
    const { pinCount, pinNet, pinDrives, netRows } = this;
    const sizes = new Int32Array(this.netCount);
    for (let pin = 0; pin < pinCount; pin++) if (pinNet[pin] !== NONE) sizes[pinNet[pin]]++;
    for (let net = 0; net < this.netCount; net++) netRows.resize(net, sizes[net]);
    const netPins = (this.netPins = ints<PinId>(netRows.size));
    // Rows fill from their ends: sinks, and then drivers.
    for (const drives of [0, 1]) {
      for (let pin = (pinCount - 1) as PinId; pin >= 0; pin--) {
        const net = pinNet[pin];
        if (net !== NONE && pinDrives[pin] === drives) netPins[netRows.start[net] + --sizes[net]] = pin;
      }
    }
  }

  private attach(pin: PinId): void {
    const net = this.pinNet[pin];
    if (net === NONE) return;
    const [from, length, position] = [this.netRows.start[net], this.netRows.length[net], this.positionOnNet(pin)];
    const to = this.netRows.resize(net, length + 1);
    this.netPins = grown(this.netPins, this.netRows.size);
    if (to !== from) this.netPins.copyWithin(to, from, from + position);
    // On shared memory, `copyWithin` shifts by one element several times as slowly as a loop does.
    const { netPins } = this;
    for (let at = length; at > position; at--) netPins[to + at] = netPins[from + at - 1];
    netPins[to + position] = pin;
    this.driverCount[net] += this.pinDrives[pin];
  }

  private detach(pin: PinId): void {
    const net = this.pinNet[pin];
    if (net === NONE) return;
    const { netPins } = this;
    const last = this.netRows.end(net) - 1;
    for (let at = this.netRows.start[net] + this.positionOnNet(pin); at < last; at++) netPins[at] = netPins[at + 1];
    this.netRows.length[net]--;
    this.driverCount[net] -= this.pinDrives[pin];
  }

  private positionOnNet(pin: PinId): number {
    const net = this.pinNet[pin];
    const start = this.netRows.start[net];
    const from = this.pinDrives[pin] ? start : this.firstSink(net);
    const to = this.pinDrives[pin] ? this.firstSink(net) : this.netRows.end(net);
    return from - start + firstWhere(to - from, (offset) => this.netPins[from + offset] >= pin);
  }

  private listPins(start: number, end: number): PinId[] {
    const pins: PinId[] = [];
    for (let at = start; at < end; at++) pins.push(this.netPins[at]);
    return pins;
  }
}
