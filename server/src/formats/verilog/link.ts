/** Flattens a hierarchy of modules into a netlist. */

import { IntList, NONE, ints, type IntColumn } from "../../base/columns";
import type { Diagnostics } from "../../base/diagnostics";
import { Names, counted, repeats, suggestion } from "../../base/names";
import { UnionFind } from "../../base/union-find";
import type { InstanceId, NetId } from "../../design/ids";
import { Netlist } from "../../design/netlist";
import type { CellResolver } from "../cell-resolver";
import { Hierarchy } from "./hierarchy";
import { ONE_BIT, OPEN_BIT, ZERO_BIT } from "./literal";
import { strictest, type Lock } from "./locks";
import { Master } from "./master";
import { bitsOf, indexed, type HeaderPort, type Module, type Plug, type Signal } from "./module";

/** Where one of the netlist's scopes is written. */
export interface ScopeText {
  readonly module: Module;
  /** The scope that instantiates it, and the index of that instance in its module. NONE for the top. */
  readonly parent: number;
  statement: number;
}

export interface LinkedVerilog {
  readonly netlist: Netlist;
  readonly modules: ReadonlyMap<string, Module>;
  readonly scopes: readonly ScopeText[];
  /** Each instance's index in its module. Use `statementOf`, since not every instance has one. */
  readonly statements: IntList;
  /** The net of a module's bit in one of its uses. NONE for a bit that an edit has added. */
  netAt(scope: number, bit: number): NetId;
}

/** One of the instances that a statement makes: an array makes several. */
interface Element {
  readonly index: number;
  readonly count: number;
}

const SINGLE: Element = { index: 0, count: 1 };

/** Undefined after an error in the hierarchy. */
export function link(
  top: Module,
  modules: ReadonlyMap<string, Module>,
  cells: CellResolver,
  diagnostics: Diagnostics,
): LinkedVerilog | undefined {
  const hierarchy = new Hierarchy(modules, cells, diagnostics);
  if (!hierarchy.canFlatten(top)) return undefined;
  return { ...new Linker(new Netlist(top.name, cells.library), hierarchy, cells, diagnostics).link(top), modules };
}

/** NONE for an instance that only the DEF has. */
export function statementOf({ statements }: LinkedVerilog, instance: InstanceId): number {
  return instance < statements.length ? statements.values[instance] : NONE;
}

/** What the Verilog forbids for an instance, or for any module that it lies in. */
export function locksOf(verilog: LinkedVerilog): (instance: InstanceId) => Lock | undefined {
  const { netlist, scopes } = verilog;
  const inherited: (Lock | undefined)[] = [];
  for (const { module, parent, statement } of scopes) {
    const own = parent === NONE ? undefined : scopes[parent].module.locks.get(statement);
    // An instance of a module is size-only for the sake of its connections, which no change inside it touches.
    inherited.push(strictest(strictest(inherited[parent], module.lock), own === "frozen" ? own : undefined));
  }
  return (instance) => {
    const scope = netlist.instanceScope[instance];
    const own = scopes[scope].module.locks.get(statementOf(verilog, instance));
    return strictest(inherited[scope], own);
  };
}

function bitName(name: string, { firstBit, range }: Signal, bit: number): string {
  return range ? indexed(name, range, bit - firstBit) : name;
}

class Linker {
  /** Every bit of every scope, joined through ports and assignments. */
  private readonly bits = new UnionFind();
  private readonly firstBits: number[] = [];
  private readonly scopes: ScopeText[] = [];
  private readonly statements = new IntList();
  private readonly supplyGroups = new Names();

  constructor(
    private readonly netlist: Netlist,
    private readonly hierarchy: Hierarchy,
    private readonly cells: CellResolver,
    private readonly diagnostics: Diagnostics,
  ) {}

  link(top: Module): Omit<LinkedVerilog, "modules"> {
    const { netlist, scopes, statements } = this;
    this.bits.add(OPEN_BIT + 1);
    this.openScope({ module: top, parent: NONE, statement: NONE });
    this.addPorts(top);
    this.expand(0);
    this.reportDuplicates();
    if (this.bits.find(ONE_BIT) === ZERO_BIT)
      this.diagnostics.error(top.place, "short", "A net is tied to both 0 and 1");
    this.joinSupplyGroups();
    const nets = this.createNets();
    netlist.finishReading();
    const ends = [...this.firstBits.slice(1), this.bits.size];
    const netAt = (scope: number, bit: number): NetId =>
      this.globalBit(scope, bit) < ends[scope] ? nets[this.bits.find(this.globalBit(scope, bit))] : NONE;
    return { netlist, scopes, statements, netAt };
  }

  private openScope(text: ScopeText): number {
    const scope = this.scopes.push(text) - 1;
    this.firstBits.push(this.bits.add(text.module.bitCount));
    const { values, length } = text.module.joins;
    for (let at = 0; at < length; at += 2) this.join(scope, values[at], scope, values[at + 1]);
    return scope;
  }

  private globalBit(scope: number, bit: number): number {
    return bit <= OPEN_BIT ? bit : this.firstBits[scope] + bit;
  }

  private join(scopeA: number, a: number, scopeB: number, b: number): void {
    if (a !== OPEN_BIT && b !== OPEN_BIT) this.bits.join(this.globalBit(scopeA, a), this.globalBit(scopeB, b));
  }

  /** A pin holds its bit in place of a net, until all joins are known and bits become nets. */
  private wire(pin: number, scope: number, bit: number): void {
    if (bit !== OPEN_BIT) this.netlist.pinNet[pin] = this.globalBit(scope, bit) as NetId;
  }

  private addPorts(top: Module): void {
    for (const { signal: name, select } of top.ports.flatMap(({ parts }) => parts)) {
      const signal = top.signal(name);
      if (!signal.direction) this.diagnostics.error(top.place, "no-direction", `Port ${name} has no direction`);
      for (const bit of bitsOf(signal, select) ?? []) {
        const pin = this.netlist.addPort(bitName(name, signal, bit), signal.direction ?? "input", signal.range && name);
        this.wire(pin, 0, bit);
      }
    }
  }

  private expand(scope: number): void {
    const { module } = this.scopes[scope];
    const masterOf = this.hierarchy.mastersIn(module);
    this.netlist.reserve({ instances: module.instanceNames.length, pins: module.connections.port.length });
    const add = (statement: number, name: string, element: Element): void => {
      const master = masterOf(statement);
      if (master instanceof Master) this.addCell(scope, statement, master, name, element);
      else this.addModule(scope, statement, master, name, element);
    };
    for (let statement = 0; statement < module.instanceNames.length; statement++) {
      if (module.arrays.size === 0) add(statement, module.instanceNames[statement], SINGLE);
      else module.namesOf(statement).forEach((name, index, all) => add(statement, name, { index, count: all.length }));
    }
  }

  private addModule(parent: number, statement: number, child: Module, name: string, element: Element): void {
    const { module } = this.scopes[parent];
    const path = [...this.netlist.scopes[parent].path, name];
    if (child.constants.shapeWiring && module.overridden.has(module.instanceNames[statement])) {
      const message = `The wiring of ${child.name} depends on parameters, which cannot be overridden in a netlist`;
      this.diagnostics.error(module.masterPlace(statement), "unsupported", message);
    }
    const isDriver = ({ direction }: Signal): boolean => direction === "output";
    if (child.instanceNames.length + child.joins.length === 0 && [...child.descriptions.values()].some(isDriver)) {
      const message = `${child.name} is an empty module and in no Liberty file, so its pins add no load and start no path`;
      this.diagnostics.warning(child.place, "black-box", message);
    }
    const ports = new Map(child.ports.map((port) => [port.name, port]));
    const portBits = ({ parts }: HeaderPort): number[] =>
      parts.flatMap(({ signal, select }) => bitsOf(child.signal(signal), select) ?? []);
    this.netlist.scopes.push({ path, prefix: `${path.join("/")}/` });
    const scope = this.openScope({ module: child, parent, statement });

    const plugIn = (port: HeaderPort, plug: Plug): void => {
      const inner = portBits(port);
      const bits = this.fitted(plug, inner.length, element);
      for (const [index, bit] of bits.entries()) this.join(scope, inner[index], parent, bit);
    };
    for (const [position, connection] of module.connectionsOf(statement).entries()) {
      const [portName, plug] = [module.portOf(connection), module.plug(connection)];
      const port = portName === undefined ? child.ports.at(position) : ports.get(portName);
      if (port) {
        plugIn(port, plug);
      } else if (plug.bits.length > 0) {
        const known = child.ports.flatMap((each) => each.name ?? []);
        const missing = portName === undefined ? `number ${position + 1}` : portName + suggestion(portName, known);
        this.diagnostics.error(plug.place, "unknown-pin", `Module ${child.name} has no port ${missing}`);
      }
    }
    for (const [port, plug] of module.impliedPlugs(statement, ports)) plugIn(port, plug);
    this.expand(scope);
  }

  private addCell(scope: number, statement: number, master: Master, name: string, element: Element): void {
    const { netlist, cells, diagnostics } = this;
    const { module } = this.scopes[scope];
    const instance = netlist.addInstance(netlist.scopes[scope].prefix + name, master.cell, scope);
    this.statements.push(statement);
    let supplies: string[] | undefined;
    const first = module.firstConnection(statement);
    const end = module.firstConnection(statement + 1);
    for (let connection = first; connection < end; connection++) {
      const firstBit = module.firstConnectedBit(connection);
      const width = module.firstConnectedBit(connection + 1) - firstBit;
      if (width === 0) continue;
      const bit = module.connectedBits.values[firstBit];
      const socket = master.socket(connection, connection - first);
      const { pins } = socket;
      if (socket.lastUser === instance) {
        diagnostics.error(module.connectionPlace(connection), "duplicate", `${socket.name} is connected twice`);
      } else if (pins.length > 0) {
        socket.lastUser = instance;
        if (width === 1 && pins.length === 1) this.wire(netlist.pinOf(instance, pins[0]), scope, bit);
        else this.wireBus(instance, pins, module.plug(connection), element);
      } else if (cells.isSupply(master.cell, socket.name)) {
        (supplies ??= []).push(`${socket.name} ${this.globalBit(scope, bit)}`);
      } else {
        cells.reportUnknownPin(
          master.cell,
          socket.name,
          module.masterPlace(statement),
          module.connectionPlace(connection),
        );
      }
    }
    if (module.connectedByName.size > 0) {
      for (const [pins, plug] of module.impliedPlugs(statement, master.cell.ports))
        this.wireBus(instance, pins, plug, element);
    }
    if (supplies) netlist.supplyGroup[instance] = 1 + this.supplyGroups.intern(supplies.sort().join());
  }

  /** Each module has its own bits for the supplies, until all joins are known. */
  private joinSupplyGroups(): void {
    const { supplyGroup, instanceCount } = this.netlist;
    const joined = new Names();
    const groups = this.supplyGroups.texts.map((text) =>
      joined.intern(text.replace(/(?<= )\d+/g, (bit) => String(this.bits.find(Number(bit))))),
    );
    for (let instance = 0; groups.length > 0 && instance < instanceCount; instance++)
      if (supplyGroup[instance] > 0) supplyGroup[instance] = 1 + groups[supplyGroup[instance] - 1];
  }

  private reportDuplicates(): void {
    const { instanceNames, instanceScope } = this.netlist;
    for (const instance of repeats(instanceNames)) {
      const place = this.scopes[instanceScope[instance]].module.instancePlace(this.statements.values[instance]);
      this.diagnostics.error(place, "duplicate", `There is already an instance named ${instanceNames[instance]}`);
    }
  }

  private wireBus(instance: InstanceId, pins: readonly number[], plug: Plug, element: Element): void {
    const [bits, scope] = [this.fitted(plug, pins.length, element), this.netlist.instanceScope[instance]];
    for (const [index, bit] of bits.entries()) this.wire(this.netlist.pinOf(instance, pins[index]), scope, bit);
  }

  /** A bit for each bit of a port, matched from the right as Verilog does. An array shares out a plug as wide as it is. */
  private fitted({ bits, place }: Plug, width: number, { index, count }: Element): number[] {
    if (bits.length === width * count) return Array.from(bits.subarray(index * width, (index + 1) * width));
    const isConstant = bits.every((bit) => bit <= OPEN_BIT);
    if (bits.length !== width && !isConstant) {
      const message = `This connects ${counted(bits.length, "bit")} to a port of ${width}; check the net's range`;
      this.diagnostics.warning(place, "width-mismatch", message);
    }
    const padding = isConstant && bits.length > 0 ? ZERO_BIT : OPEN_BIT;
    return Array.from({ length: width }, (_, at) => bits.at(at - width) ?? padding);
  }

  /** A net takes the first name that it has in the outermost scope, a port's if it has one. */
  private createNets(): IntColumn<NetId> {
    const { netlist, bits } = this;
    const nets = ints<NetId>(bits.size, NONE);
    netlist.reserve({ nets: bits.size });
    nets[ZERO_BIT] = netlist.addNet("1'b0", { tiedTo: 0 });
    nets[ONE_BIT] = netlist.addNet("1'b1", { tiedTo: 1 });
    this.forEachBit((root, scope, signal) => {
      if (nets[root] !== NONE) return;
      nets[root] = netlist.addNet("", { scope, isBusBit: !!this.scopes[scope].module.descriptions.get(signal)?.range });
    });
    const { pinNet, pinCount } = netlist;
    for (let pin = 0; pin < pinCount; pin++) if (pinNet[pin] !== NONE) pinNet[pin] = nets[bits.find(pinNet[pin])];

    netlist.nameNetsLater((give) =>
      this.forEachBit((root, scope, signal, bit) => {
        const { module } = this.scopes[scope];
        const name = bitName(module.signalNames.text(signal), module.described(signal), bit);
        give(nets[root], netlist.scopes[scope].prefix + name);
      }),
    );
    return nets;
  }

  /** From the top scope down, and ports first. `root` stands for all the bits that are joined to this one. */
  private forEachBit(visit: (root: number, scope: number, signal: number, bit: number) => void): void {
    for (const [scope, { module }] of this.scopes.entries()) {
      for (const signal of module.signalsWithPortsFirst()) {
        for (let bit = module.firstBitOf(signal); bit < module.firstBitOf(signal + 1); bit++) {
          visit(this.bits.find(this.globalBit(scope, bit)), scope, signal, bit);
        }
      }
    }
  }
}
