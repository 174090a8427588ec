import { groupBy } from "../../base/collections";
import { NONE } from "../../base/columns";
import type { Cell } from "../../design/cell";
import type { InstanceId, NetId, PinId } from "../../design/ids";
import { isPhysical } from "../../design/library";
import type { Netlist, Port } from "../../design/netlist";

const RESERVED = new Set(
  `always and assign automatic begin bit buf bufif0 bufif1 byte case casex casez cell cmos config const deassign default
  defparam design disable do edge else end endcase endfunction endgenerate endmodule endspecify endtask enum event final
  for force forever fork function generate genvar if initial inout input instance int integer join large library
  localparam logic medium module nand negedge new nmos nor not or output parameter pmos posedge priority real reg release
  repeat return signed small specify struct supply0 supply1 table task time tran tri tri0 tri1 type unique unsigned use
  var wait wand while wire wor xnor xor`.split(/\s+/),
);

/** A name as Verilog must spell it. */
export function identifier(name: string): string {
  return /^[A-Za-z_][\w$]*$/.test(name) && !RESERVED.has(name) ? name : `\\${name} `;
}

/** A port of a cell, and the expression on it unless it is open. */
export interface Connection {
  readonly port: string;
  readonly text: string | undefined;
}

/**
 * `textOf` gives a pin's expression, or undefined if it is open. Verilog cannot leave part of an output bus open, so
 * `spareWire` is asked to declare a wire for each such pin.
 */
export function connectionsOf(
  cell: Cell,
  textOf: (pin: number) => string | undefined,
  spareWire: (pin: number) => string,
): Connection[] {
  return Array.from(cell.ports, ([port, pins]) => {
    const texts = pins.map(textOf);
    if (pins.length === 1 || texts.every((text) => text === undefined)) return { port, text: texts[0] };
    const bits = pins.map((pin, bit) => texts[bit] ?? (cell.pins[pin].drives ? spareWire(pin) : "1'bz"));
    return { port, text: `{${bits.join(", ")}}` };
  });
}

export function connectionText({ port, text = "" }: Connection): string {
  return `.${identifier(port)}(${text})`;
}

/** Undefined unless the pin is a spare input. */
export function tieText({ tiedOff }: Netlist, pin: PinId): string | undefined {
  const level = tiedOff.get(pin);
  return level === undefined ? undefined : `1'b${level}`;
}

/** How the fillers of the DEF differ from those of the netlist. */
interface FillerChanges {
  readonly removed: readonly InstanceId[];
  readonly added: readonly { readonly name: string; readonly model: InstanceId }[];
}

/** The Verilog of a netlist without hierarchy, for a design that came as DEF alone. */
export function writeVerilog(netlist: Netlist, fillers: FillerChanges = { removed: [], added: [] }): string {
  const portText = ({ name, bus }: Port): string => (bus ? identifier(bus) + name.slice(bus.length) : identifier(name));
  const texts = new Map<NetId, string>();
  const assignments: string[] = [];
  for (const port of netlist.ports.toSorted((a, b) => netlist.pinDrives[b.pin] - netlist.pinDrives[a.pin])) {
    const net = netlist.pinNet[port.pin];
    const earlier = texts.get(net);
    if (earlier) assignments.push(`  assign ${portText(port)} = ${earlier};`);
    else if (net !== NONE) texts.set(net, portText(port));
  }
  const wires: string[] = [];
  const buses = groupBy(netlist.ports, ({ name, bus }) => bus ?? name);
  const declared = new Set(buses.keys());
  // A net and an instance may share a name in DEF, but not in Verilog.
  const declareWire = (wanted: string): string => {
    let name = wanted;
    while (declared.has(name) || netlist.instancesByName.has(name)) name += "_";
    declared.add(name);
    wires.push(`  wire ${identifier(name)};`);
    return identifier(name);
  };
  for (const net of netlist.nets()) {
    if (netlist.netTie[net] !== NONE) {
      texts.set(net, `1'b${netlist.netTie[net]}`);
    } else if (!texts.has(net) && netlist.netNames[net]) {
      texts.set(net, declareWire(netlist.netNames[net]));
    }
  }

  const declarations = Array.from(buses, ([name, ports]) => {
    const indices = ports.map((port) => Number(port.name.slice(name.length + 1, -1))).sort((a, b) => a - b);
    const range = ports[0].bus ? ` [${indices[indices.length - 1]}:${indices[0]}]` : "";
    return `  ${ports[0].direction}${range} ${identifier(name)};`;
  });
  const gone = new Set(fillers.removed);
  const kept = netlist.instances().filter((instance) => !gone.has(instance));
  const instances = [...kept.map((model) => ({ model, name: netlist.instanceNames[model] })), ...fillers.added].flatMap(
    ({ model: instance, name }) => {
      const cell = netlist.cell(instance);
      const connections = connectionsOf(
        cell,
        (index) => {
          const pin = netlist.pinOf(instance, index);
          return tieText(netlist, pin) ?? texts.get(netlist.pinNet[pin]);
        },
        () => declareWire(`open_${wires.length}`),
      ).flatMap((connection) => (connection.text === undefined ? [] : connectionText(connection)));
      return isPhysical(cell) ? [] : `  ${identifier(cell.name)} ${identifier(name)} (${connections.join(", ")});`;
    },
  );
  const header = `module ${identifier(netlist.top)} (${Array.from(buses.keys(), identifier).join(", ")});`;
  return [header, ...declarations, ...wires, ...assignments, ...instances, "endmodule", ""].join("\n");
}
