/** A small library with a bank of each kind, and placed blocks of its cells. */

import { addTo, range } from "../../server/src/base/collections";
import { projectOf } from "../support/project";

interface Kind {
  /** The attributes of its storage group, for the bit whose pins have this suffix. */
  readonly storage: (bit: string) => string;
  readonly shared?: readonly string[];
  readonly own?: readonly string[];
  readonly isLatch?: boolean;
  readonly isInverting?: boolean;
  /** How a bank is written. By default with bundles. */
  readonly style?: "bus" | "groups" | "chain";
}

const flop =
  (next: string, more = "") =>
  (bit: string) =>
    `clocked_on : "CK"; next_state : "${next.replaceAll("#", bit)}"; ${more}`;
const SCAN = "SE & SI# | !SE & D#";

const KINDS = {
  DFF: { storage: flop("D#") },
  BUS: { storage: flop("D#"), style: "bus" },
  GROUPS: { storage: flop("D#"), style: "groups" },
  INVERTING: { storage: flop("D#"), isInverting: true },
  LATCH: { storage: () => 'enable : "CK"; data_in : "D";', isLatch: true },
  CLEAR: { storage: flop("D#", 'clear : "R";'), shared: ["R"] },
  CLEARN: { storage: flop("D#", 'clear : "!R";'), shared: ["R"] },
  PRESETN: { storage: flop("D#", 'preset : "!R";'), shared: ["R"] },
  ENABLE: { storage: flop("E & D# | !E & IQ#"), shared: ["E"] },
  ENABLES: { storage: flop("E# & D# | !E# & IQ#"), own: ["E"] },
  SCAN: { storage: flop(SCAN), shared: ["SE"], own: ["SI"] },
  CHAIN: { storage: flop("D#"), shared: ["SE", "SI"], style: "chain" },
} satisfies Record<string, Kind>;

const scalar = (kind: string, value: number) => `${kind} (scalar) { values ("${value}"); }`;
const byLoad = (kind: string, least: number) => `${kind} (by_load) { values ("${least}, ${least + 100}"); }`;
const arc = (from: string, how: string, delay: number) => `timing () { related_pin : "${from}"; ${how};
  ${["cell_rise", "cell_fall", "rise_transition", "fall_transition"].map((kind) => byLoad(kind, delay)).join(" ")} }`;
const check = (type: string, margin: number) => `timing () { related_pin : CK; timing_type : ${type};
  ${scalar("rise_constraint", margin)} ${scalar("fall_constraint", margin)} }`;
const INPUT = "direction : input; capacitance : 1;";
const FOLLOWING = "timing_sense : positive_unate";

interface CellText {
  readonly sites: number;
  readonly inputs: readonly string[];
  readonly outputs: readonly string[];
  readonly body: string;
}

/** A bank's clock takes little more energy than a single flop's. */
function storageCell({ storage, shared = [], own = [], isLatch, isInverting, style }: Kind, bits: number): CellText {
  const form = bits === 1 ? "single" : (style ?? "bundle");
  const suffixes = bits === 1 ? [""] : range(bits).map((bit) => (form === "bus" ? `[${bit}]` : String(bit)));
  const perBit = (name: string, attributes: (bit: string) => string) => {
    if (form === "bus") return `bus (${name}) { bus_type : bits${bits}; ${attributes("")} }`;
    if (form === "single" || form === "groups")
      return suffixes.map((bit) => `pin (${name}${bit}) { ${attributes(bit)} }`).join("\n");
    return `bundle (${name}) { members (${suffixes.map((bit) => name + bit).join(", ")}); ${attributes("")} }`;
  };
  const [group, edge] = isLatch ? ["latch", "falling"] : ["ff", "rising"];
  const data = `${INPUT} ${check(`setup_${edge}`, 20)} ${check(`hold_${edge}`, 2)}`;
  const launch = arc("CK", "timing_type : rising_edge", 30 + bits) + (isLatch ? arc("D", FOLLOWING, 25) : "");
  const shows = (bit: string) => (form === "chain" ? "" : `function : "IQ${isInverting ? "N" : ""}${bit}";`);
  const groups =
    form === "single" || form === "groups"
      ? suffixes.map((bit) => `${group} (IQ${bit}, IQN${bit}) { ${storage(bit)} }`).join("\n")
      : `${group}_bank (IQ, IQN, ${bits}) { ${storage("")} }`;
  const testCell = `test_cell () { ${groups} ${perBit("D", () => INPUT)} pin (CK) { ${INPUT} }
    pin (SE) { ${INPUT} signal_type : test_scan_enable; } pin (SI) { ${INPUT} signal_type : test_scan_in; }
    ${perBit("Q", () => `direction : output; function : "IQ"; pin (Q${bits - 1}) { signal_type : test_scan_out; }`)} }`;
  const energy = ["rise_power", "fall_power"].map((kind) => scalar(kind, 20 + 2 * bits)).join(" ");
  return {
    sites: 4 + 4 * bits,
    inputs: ["CK", ...shared, ...["D", ...own].flatMap((name) => suffixes.map((bit) => name + bit))],
    outputs: suffixes.map((bit) => `Q${bit}`),
    body: [
      form === "chain" ? testCell : groups,
      `pin (CK) { ${INPUT} clock : true; internal_power () { ${energy} } }`,
      ...shared.map((name) => `pin (${name}) { ${name === "R" ? INPUT : data} }`),
      ...["D", ...own].map((name) => perBit(name, () => data)),
      perBit("Q", (bit) => `direction : output; ${shows(bit)} ${launch}`),
    ].join("\n"),
  };
}

function gate(logic: string, how: string, inputs = ["A"], more = ""): CellText {
  const arcs = inputs.filter((name) => logic.includes(name)).map((name) => arc(name, how, 10));
  const pins = inputs.map((name) => `pin (${name}) { ${INPUT} }`).join(" ");
  const body = `${more} ${pins} pin (Y) { direction : output; function : "${logic}"; ${arcs.join(" ")} }`;
  return { sites: 3, inputs, outputs: ["Y"], body };
}

const GATES: Record<string, CellText> = {
  BUF: gate("A", FOLLOWING),
  INV: gate("!A", "timing_sense : negative_unate"),
  GATE: gate(
    "CK & IQ",
    FOLLOWING,
    ["CK", "E"],
    'clock_gating_integrated_cell : latch_posedge; latch (IQ, IQN) { enable : "!CK"; data_in : "E"; }',
  ),
};

/** A name is a gate's, or a kind's with the number of bits if that is more than one: "CLEAR", "CLEAR4". */
function cellNamed(name: string): CellText {
  const [, kind, bits] = /^(\D+)(\d*)$/.exec(name)!;
  return GATES[name] ?? storageCell(KINDS[kind as keyof typeof KINDS], Number(bits || 1));
}

function libraryFiles(names: readonly string[]): Record<string, string> {
  const types = [2, 4].map(
    (bits) =>
      `type (bits${bits}) { base_type : array; data_type : bit; bit_width : ${bits}; bit_from : ${bits - 1}; bit_to : 0; }`,
  );
  const cells = names.map((name) => {
    const { sites, body } = cellNamed(name);
    return `cell (${name}) { area : ${sites}; cell_leakage_power : ${sites};
      pg_pin (VDD) { pg_type : primary_power; voltage_name : VDD; }
      pg_pin (VSS) { pg_type : primary_ground; voltage_name : VSS; }\n${body} }`;
  });
  const macros = names.map((name) => {
    const { sites, inputs, outputs } = cellNamed(name);
    const pin = (signal: string, kind: string, box: string) =>
      `PIN ${signal} ${kind} ; PORT LAYER M1 ; RECT ${box} ; END END ${signal}\n`;
    const signals = [...inputs, ...outputs].map((signal, index, { length }) => {
      const x = ((index + 0.5) / length) * sites * 0.1;
      const box = `${x.toFixed(2)} 0.4 ${(x + 0.02).toFixed(2)} 0.6`;
      return pin(signal, `DIRECTION ${index < inputs.length ? "INPUT" : "OUTPUT"}`, box);
    });
    return `MACRO ${name} CLASS CORE ; SIZE ${sites / 10} BY 1 ; SITE core ;\n${signals.join("")}
      ${pin("VSS", "USE GROUND", `0 -0.05 ${sites / 10} 0.05`)} ${pin("VDD", "USE POWER", `0 0.95 ${sites / 10} 1.05`)} END ${name}`;
  });
  return {
    "cells.lib": `library (cells) { delay_model : table_lookup; time_unit : "1ps"; capacitive_load_unit (1, ff);
      voltage_unit : "1V"; current_unit : "1mA"; leakage_power_unit : "1nW"; pulling_resistance_unit : "1kohm";
      nom_voltage : 1; voltage_map (VDD, 1); voltage_map (VSS, 0);
      lu_table_template (by_load) { variable_1 : total_output_net_capacitance; index_1 ("0, 100"); }
      ${[...types, ...cells].join("\n")} }`,
    "cells.lef": `VERSION 5.8 ; SITE core CLASS CORE ; SIZE 0.1 BY 1 ; END core\n${macros.join("\n")}\nEND LIBRARY`,
  };
}

export interface Block {
  /** The library's cells, with spaces between them. */
  readonly cells: string;
  /** Of a module that has the inputs clk, other, r, e, f, se, si and d[7:0]. Its outputs are the nets called q0, q1 and so on. */
  readonly body: string;
  readonly modules?: string;
  readonly sdc?: string;
  /** Sections for the end of the DEF. With false, there is no DEF. */
  readonly def?: string | false;
  readonly settings?: object;
}

/** The files of a project. Its cells stand 1.5 µm apart, four to a row, in the order of the netlist. */
export function blockFiles({ cells, body, modules = "", sdc = "", def = "", settings }: Block): Record<string, string> {
  const outputs = [...new Set(body.match(/\bq\d+/g))].join(", ");
  const inputs = "clk, other, r, e, f, se, si";
  const files = {
    ...libraryFiles(cells.split(" ")),
    "top.v": `module top (${inputs}, d, ${outputs});
  input ${inputs};\n  input [7:0] d;\n  output ${outputs};\n${body}\nendmodule\n${modules}`,
    "top.sdc": `create_clock -name clk -period 1000 [get_ports clk]
set_input_delay 100 -clock clk [get_ports {r e f se si d*}]
set_output_delay 100 -clock clk [all_outputs]\n${sdc}\n`,
  };
  const wire = { ohmPerMicron: 8, femtofaradPerMicron: 0.18 };
  const project = { verilog: "top.v", liberty: "cells.lib", lef: "cells.lef", sdc: "top.sdc", wire, ...settings };
  if (def === false) return { ...files, "slackline.json": JSON.stringify(project) };
  return { ...files, "top.def": defOf(files, def), "slackline.json": JSON.stringify({ ...project, def: "top.def" }) };
}

function defOf(files: Record<string, string>, sections: string): string {
  const { netlist } = projectOf(files).design;
  const escaped = (name: string) => name.replace(/[[\]]/g, "\\$&");
  const nets = new Map<string, string[]>();
  const ports = netlist.ports.map(({ pin, name, direction }, index) => {
    const net = netlist.netNames[netlist.pinNet[pin]];
    addTo(nets, net, `( PIN ${name} )`);
    return `- ${name} + NET ${net} + DIRECTION ${direction.toUpperCase()} + PLACED ( ${300 * index} 0 ) N ;`;
  });
  const components = netlist.instances().map((id, index) => {
    const [name, row] = [escaped(netlist.instanceNames[id]), index >> 2];
    for (const pin of netlist.pinsOf(id)) {
      const net = netlist.netNames[netlist.pinNet[pin]];
      if (net) addTo(nets, net, `( ${name} ${netlist.cellPin(pin)!.name} )`);
    }
    return `- ${name} ${netlist.cell(id).name} + PLACED ( ${1500 * (index % 4)} ${1000 * row} ) ${row % 2 ? "FS" : "N"} ;`;
  });
  const section = (name: string, lines: string[]) => `${name} ${lines.length} ;\n${lines.join("\n")}\nEND ${name}`;
  return [
    "VERSION 5.8 ;\nDESIGN top ;\nUNITS DISTANCE MICRONS 1000 ;\nDIEAREA ( 0 0 ) ( 8000 6000 ) ;",
    ...range(6).map((row) => `ROW row${row} core 0 ${1000 * row} ${row % 2 ? "FS" : "N"} DO 80 BY 1 STEP 100 0 ;`),
    section("COMPONENTS", components),
    section("PINS", ports),
    section(
      "NETS",
      Array.from(nets, ([net, terminals]) => `- ${net} ${terminals.join(" ")} ;`),
    ),
    `${sections}\nEND DESIGN\n`,
  ].join("\n");
}
