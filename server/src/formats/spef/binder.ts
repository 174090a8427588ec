import type { IToken } from "chevrotain";
import { getOrCreate, sumOf } from "../../base/collections";
import { NONE } from "../../base/columns";
import type { Place } from "../../base/source";
import { pinNamed } from "../../design/cell";
import type { NetId, PinId } from "../../design/ids";
import { isPhysical } from "../../design/library";
import type { Netlist } from "../../design/netlist";
import { RcNetwork } from "../../design/parasitics";
import { placeOf, type Input } from "../grammar";
import type { Assembly, Crossing } from "./assembly";
import type { NetListener, Reduction } from "./grammar";
import type { SpefHeader } from "./header";
import { layLine } from "./reduced";

/** Which part of the design a file's names are relative to. */
export interface Standpoint {
  /** Empty for the top, else a block's path with its closing slash. */
  readonly prefix: string;
  /** The prefixes of all blocks. */
  readonly blocks: ReadonlySet<string>;
}

/** Builds each net's RC network on the netlist's pins. A net is known by its pins, as it may have several names. */
export class NetBinder implements NetListener {
  private readonly netlist: Netlist;
  /** By the names of its owner and its part, and by each spelling, which saves working those out at every mention. */
  private nodes = new Map<string, Map<string | undefined, number>>();
  private spelledNodes = new Map<string, number>();
  private network = new RcNetwork();
  private couplings: [IToken, IToken, number][] = [];
  private crossings: Crossing[] = [];
  private place: Place;
  private name = "";
  private total = 0;
  private net: NetId = NONE;
  private fits = true;
  private isOnUntimedCell = false;

  constructor(
    private readonly file: Input,
    private readonly header: SpefHeader,
    private readonly standpoint: Standpoint,
    private readonly assembly: Assembly,
  ) {
    this.netlist = assembly.netlist;
    this.place = file.source.at(0);
  }

  begin(name: IToken, totalCapacitance: number): void {
    this.nodes = new Map();
    this.spelledNodes = new Map();
    this.network = new RcNetwork();
    this.couplings = [];
    this.crossings = [];
    this.place = placeOf(name, this.file.source);
    this.name = this.header.name(name.image);
    this.total = totalCapacitance * this.header.femtofarads;
    this.net = NONE;
    this.fits = true;
    this.isOnUntimedCell = false;
  }

  terminal(name: IToken, isPort: boolean): void {
    const { netlist } = this;
    const node = this.node(name);
    const pin = this.findPin(name.image, isPort);
    this.isOnUntimedCell ||= pin === NONE;
    if (pin === NONE || (pin === undefined && this.crosses(node, name.image, isPort))) return;
    if (pin !== undefined && this.net === NONE) this.net = netlist.pinNet[pin];
    if (pin !== undefined && netlist.pinNet[pin] === this.net) {
      this.network.pins[node] = pin;
    } else {
      this.fits = false;
      const message = `${this.fullName(name.image)} is not on net ${this.name} in the netlist`;
      this.file.diagnostics.warning(placeOf(name, this.file.source), "spef-mismatch", message);
    }
  }

  capacitor(node: IToken, other: IToken | undefined, value: number): void {
    if (other) this.couplings.push([node, other, value]);
    else this.ground(node, value);
  }

  resistor(a: IToken, b: IToken, value: number): void {
    this.network.addResistor(this.node(a), this.node(b), Math.max(0, value * this.header.kiloOhms));
  }

  reduction({ driver, near, resistance, far, loads }: Reduction): void {
    const { femtofarads, kiloOhms, picoseconds, pinCapacitance } = this.header;
    if (Number.isNaN(picoseconds)) {
      this.file.diagnostics.error(this.place, "bad-unit", "A reduced net needs a valid *T_UNIT in the header");
      return;
    }
    for (const name of [driver, ...loads.map(({ pin }) => pin)])
      this.terminal(name, this.header.split(name.image)[1] === undefined);
    const taps = loads.map(({ pin, delay }) => {
      const node = this.node(pin);
      return { node, delayPs: delay * picoseconds, femtofarads: this.loadOf(this.network.pins[node]) };
    });
    const pins = sumOf(taps, (tap) => tap.femtofarads);
    // By the standard, a pi model includes the pins unless the header says otherwise.
    const farWithPins = far * femtofarads + (pinCapacitance === "NONE" ? pins : 0);
    const wire = {
      near: Math.max(0, near * femtofarads + Math.min(0, farWithPins - pins)),
      far: Math.max(0, farWithPins - pins),
      secondMoment: resistance * kiloOhms * farWithPins ** 2,
    };
    layLine(this.network, this.node(driver), wire, taps);
    this.total = 0;
  }

  end(start: number, end: number): void {
    const { netlist, network, crossings, name, place } = this;
    const net = this.net === NONE ? (netlist.netsByName.get(this.standpoint.prefix + name) ?? NONE) : this.net;
    // Either end of a coupling capacitor may be this net's, which is sure only once all its nodes are known.
    for (const [a, b, value] of this.couplings) this.ground(this.isOwn(a) || !this.isOwn(b) ? a : b, value);
    if (net !== NONE && !network.capacitances.some((value) => value !== 0)) this.lump(net);
    const fits = this.fits && (net !== NONE || this.isOnUntimedCell || crossings.length > 0);
    this.assembly.add(net, { network, crossings, name, place, span: this.file.source.at(start, end) }, fits);
  }

  /** A net without capacitors has only its total. */
  private lump(net: NetId): void {
    const { network, netlist } = this;
    const includesPins = this.header.pinCapacitance?.startsWith("INPUT");
    const pins = includesPins ? sumOf(netlist.sinksOf(net), (pin) => this.loadOf(pin)) : 0;
    if (network.pins.length === 0) network.addNode(NONE);
    network.capacitances[0] = Math.max(0, this.total - pins);
  }

  private loadOf(pin: PinId): number {
    const lanes = pin === NONE ? undefined : this.netlist.cellPin(pin)?.capacitance;
    return lanes ? sumOf(lanes, (value) => value) / lanes.length : 0;
  }

  /** NONE for a pin of a cell that is not timed, and undefined for one that does not exist. */
  private findPin(spelling: string, isPort: boolean): PinId | undefined {
    const { netlist, header } = this;
    const { prefix } = this.standpoint;
    if (isPort) return prefix === "" ? netlist.portsByName.get(header.name(spelling))?.pin : undefined;
    const [owner, part = ""] = header.split(spelling);
    const instance = netlist.instancesByName.get(prefix + header.name(owner));
    if (instance === undefined) return undefined;
    if (isPhysical(netlist.cell(instance))) return NONE;
    const pin = pinNamed(netlist.cell(instance), header.name(part));
    return pin && netlist.pinOf(instance, pin.index);
  }

  /** Notes a terminal that is a port of a block, seen from inside or outside. */
  private crosses(node: number, spelling: string, isInside: boolean): boolean {
    const { prefix, blocks } = this.standpoint;
    const [owner, part = ""] = this.header.split(spelling);
    const block = isInside ? prefix : `${prefix}${this.header.name(owner)}/`;
    if (!blocks.has(block)) return false;
    this.crossings.push({ node, block, port: this.header.name(isInside ? spelling : part), isInside });
    return true;
  }

  private fullName(spelling: string): string {
    const [owner, part] = this.namesIn(spelling);
    return part === undefined ? owner : `${owner}:${part}`;
  }

  private namesIn(spelling: string): [owner: string, part: string | undefined] {
    const [owner, part] = this.header.split(spelling);
    return [this.header.name(owner), part && this.header.name(part)];
  }

  private isOwn({ image }: IToken): boolean {
    const [owner, part] = this.namesIn(image);
    return owner === this.name || this.nodes.get(owner)?.has(part) === true;
  }

  private ground(node: IToken, value: number): void {
    const index = this.node(node);
    this.network.capacitances[index] += value * this.header.femtofarads;
  }

  private node({ image }: IToken): number {
    let node = this.spelledNodes.get(image);
    if (node === undefined) {
      const [owner, part] = this.namesIn(image);
      const parts = getOrCreate(this.nodes, owner, () => new Map<string | undefined, number>());
      node = getOrCreate(parts, part, () => this.network.addNode(NONE));
      this.spelledNodes.set(image, node);
    }
    return node;
  }
}
