import { getOrCreate } from "../../base/collections";
import { NONE } from "../../base/columns";
import type { CellPin } from "../../design/cell";
import type { InstanceId, NetId, PinId } from "../../design/ids";
import type { Netlist } from "../../design/netlist";
import type { RcTrees } from "../../design/parasitics";
import type { SpefHeader } from "./header";

/** The opening of a file whose conventions are those of a new `SpefHeader`. */
export function spefPreamble(design: string): string {
  const identity = {
    SPEF: "IEEE 1481-1999",
    DESIGN: design,
    DATE: "-",
    VENDOR: "Slackline",
    PROGRAM: "Slackline",
    VERSION: "1",
  };
  return [
    ...Object.entries(identity).map(([key, value]) => `*${key} "${value}"`),
    ...['*DESIGN_FLOW "PIN_CAP NONE"', "*DIVIDER /", "*DELIMITER :", "*BUS_DELIMITER []"],
    ...["*T_UNIT 1 PS", "*C_UNIT 1 FF", "*R_UNIT 1 KOHM", "*L_UNIT 1 HENRY", ""],
  ].join("\n");
}

const POWERS_OF_TEN = Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));

/** Nine digits bring a single-precision value back exactly, so the file times as the design did. */
function decimal(value: number): string {
  if (value === 0) return "0";
  const scale = POWERS_OF_TEN[8 - Math.floor(Math.log10(value))] as number | undefined;
  return String(scale ? Math.round(value * scale) / scale : Number(value.toPrecision(9)));
}

function escaped(name: string): string {
  return name.replace(/\W/g, "\\$&");
}

/** Writes nets in the conventions of a file's header. */
export class SpefWriter {
  /** By id. */
  private readonly instanceNames: (string | undefined)[];
  private readonly netNames: (string | undefined)[];
  private readonly pinNames = new Map<CellPin, string>();

  constructor(
    private readonly netlist: Netlist,
    private readonly header: SpefHeader,
    private readonly lineEnd: string,
  ) {
    this.instanceNames = new Array<undefined>(netlist.instanceCount).fill(undefined);
    this.netNames = new Array<undefined>(netlist.netCount).fill(undefined);
  }

  /** The lines of a name map for these nets and all instances. From now on those are written by number. */
  *nameMap(nets: readonly NetId[]): Generator<string> {
    const { netlist, lineEnd } = this;
    let count = 0;
    yield `${lineEnd}*NAME_MAP${lineEnd}`;
    for (const net of nets) {
      const name = this.netName(net);
      yield `${(this.netNames[net] = `*${++count}`)} ${name}${lineEnd}`;
    }
    for (const instance of netlist.instances().filter((each) => netlist.cell(each).pins.length > 0)) {
      const name = this.instanceName(instance);
      yield `${(this.instanceNames[instance] = `*${++count}`)} ${name}${lineEnd}`;
    }
  }

  /** A net's block, without its last line end. `name` is what the file already calls the net, if anything. */
  net(net: NetId, trees: RcTrees, name = this.netName(net)): string {
    const { netlist, header, lineEnd } = this;
    const first = trees.rows.start[net];
    const opening = `*D_NET ${name} ${decimal(trees.totalCapacitance(net) / header.femtofarads)}${lineEnd}`;
    const nodes: string[] = [];
    let [terminals, capacitors, resistors] = ["", "", ""];
    for (let index = 0; index < trees.rows.length[net]; index++) {
      const at = first + index;
      const pin = trees.pin[at];
      const node = (nodes[index] = pin === NONE ? `${name}${header.delimiter}${index + 1}` : this.pin(pin));
      if (pin !== NONE) {
        const isPort = netlist.isPort(pin);
        terminals += `${isPort ? "*P" : "*I"} ${node} ${(netlist.pinDrives[pin] === 1) === isPort ? "I" : "O"}${lineEnd}`;
      }
      capacitors += `${index + 1} ${node} ${decimal(trees.capacitance[at] / header.femtofarads)}${lineEnd}`;
      if (index > 0)
        resistors += `${index} ${nodes[trees.parent[at]]} ${node} ${decimal(trees.resistance[at] / header.kiloOhms)}${lineEnd}`;
    }
    if (terminals === "") return `${opening}*END`;
    return `${opening}*CONN${lineEnd}${terminals}*CAP${lineEnd}${capacitors}${resistors && `*RES${lineEnd}`}${resistors}*END`;
  }

  private pin(pin: PinId): string {
    const { netlist } = this;
    const cellPin = netlist.cellPin(pin);
    if (!cellPin) return this.path(0, netlist.ports[pin].name, netlist.ports[pin].bus !== undefined);
    const name = getOrCreate(this.pinNames, cellPin, () => this.path(0, cellPin.name, cellPin.member !== undefined));
    return this.instanceName(netlist.pinInstance[pin]) + this.header.delimiter + name;
  }

  private netName(net: NetId): string {
    const { netScope, netNames, netIsBusBit } = this.netlist;
    return this.netNames[net] ?? this.path(netScope[net], netNames[net], netIsBusBit[net] === 1);
  }

  private instanceName(instance: InstanceId): string {
    const { instanceScope, instanceNames } = this.netlist;
    return (this.instanceNames[instance] ??= this.path(instanceScope[instance], instanceNames[instance], false));
  }

  /** Dividers between scopes and the brackets of a bus bit are syntax; the same characters inside a name are escaped. */
  private path(scope: number, fullName: string, isBusBit: boolean): string {
    const { path, prefix } = this.netlist.scopes[scope];
    const local = fullName.slice(prefix.length);
    if (scope === 0 && /^\w+$/.test(local)) return local;
    const bit = isBusBit ? /^(.*)\[(\d+)\]$/.exec(local) : null;
    const [open, close] = this.header.busBrackets;
    const leaf = bit ? `${escaped(bit[1])}${open}${bit[2]}${close}` : escaped(local);
    return [...path.map(escaped), leaf].join(this.header.divider);
  }
}
