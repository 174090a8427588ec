/** Banks made by hand on tiny timed designs, and the verifier's verdict on what is written of them. */

import { expect } from "vitest";
import { NONE } from "../../server/src/base/columns";
import { getOrCreate, range } from "../../server/src/base/collections";
import type { Bank } from "../../server/src/design/journal";
import { MODES } from "../../server/src/design/lanes";
import { draftOf, type Draft } from "../../server/src/flow/draft";
import { Verifier } from "../../server/src/flow/verify/verifier";
import { Files } from "../../server/src/formats/project/files";
import { loadProject, type LibraryCache, type Project } from "../../server/src/formats/project/loader";
import { Power } from "../../server/src/power/power";
import { Analysis } from "../../server/src/timing/analysis";
import { useFolders } from "../flow/folders";
import { loaded } from "../support/project";

const tables = (kinds: string, rise: number, fall = rise) =>
  kinds.replace(/\w+/g, (kind) => `${kind} (scalar) { values ("${kind.includes("rise") ? rise : fall}"); }`);
const arc = (from: string, how: string, rise: number, fall: number) =>
  `timing () { related_pin : ${from}; ${how}; ${tables("cell_rise cell_fall rise_transition fall_transition", rise, fall)} }`;
const check = (type: string) =>
  `timing () { related_pin : CK; timing_type : ${type}_rising; ${tables("rise_constraint fall_constraint", 3)} }`;
const energy = (related = "") => `internal_power () { ${related} ${tables("rise_power fall_power", 1)} }`;
const input = (name: string, more = "") => `pin (${name}) { direction : input; capacitance : 1; ${energy()} ${more} }`;
const data = (name: string) => input(name, check("setup") + check("hold"));
const output = (name: string, logic: string, more: string) =>
  `pin (${name}) { direction : output; function : "${logic}"; ${more} }`;
const LAUNCH = arc("CK", "timing_type : rising_edge", 20, 30) + energy("related_pin : CK;");
const gate = (from: string, to: string, not: string) =>
  input(from) + output(to, not + from, arc(from, `timing_sense : ${not ? "negative" : "positive"}_unate`, 5, 9));

interface Kind {
  outputs?: string[];
  reset?: "shared" | "own";
  scan?: "own" | "chain";
  more?: string;
}

function flop(width: number, { outputs = ["Q"], reset, scan, more = "" }: Kind = {}): string {
  const bits = range(width).map((index) => {
    const bit = width > 1 ? index : "";
    const scanned = scan === "own" ? `SI${bit}` : index > 0 ? `S${index - 1}` : "SI";
    const next = scan ? `D${bit} & !SE | ${scanned} & SE` : `D${bit}`;
    const clear = reset ? `clear : "!RN${reset === "own" ? bit : ""}";` : "";
    return [
      `ff (S${bit}, SN${bit}) { clocked_on : CK; next_state : "${next}"; ${clear} }`,
      data(`D${bit}`),
      scan === "own" ? data(`SI${bit}`) : "",
      reset === "own" ? input(`RN${bit}`, check("recovery")) : "",
      ...outputs.map((name) => output(name + bit, (name === "QN" ? "SN" : "S") + bit, LAUNCH)),
    ].join(" ");
  });
  const controls = [
    scan && data("SE"),
    scan === "chain" && data("SI"),
    reset === "shared" && input("RN", check("recovery")),
  ];
  return [input("CK"), ...controls.filter(Boolean), ...bits, more].join("\n");
}

const CELLS = {
  INV: gate("A", "Y", "!"),
  BUF: gate("I", "Z", ""),
  NAND: input("B") + gate("A", "Y", "!").replace('"!A"', '"!(A & B)"'),
  DFF: flop(1),
  DFF_SLOW: flop(1),
  DFF2: flop(2),
  DFF4: flop(4),
  DFFN2: flop(2, { outputs: ["QN"] }),
  DFFB2: flop(2, { outputs: ["Q", "QN"] }),
  DFFR: flop(1, { reset: "shared" }),
  DFFR2: flop(2, { reset: "shared" }),
  OWNR3: flop(3, { reset: "own" }),
  SDFF: flop(1, { scan: "own" }),
  SDFFO: flop(1, { scan: "own", outputs: ["Q", "SO"] }),
  SDFF2: flop(2, { scan: "own" }),
  CHAIN2: flop(2, { scan: "chain", more: output("SO", "S1", LAUNCH) }),
  CHAIN4: flop(4, { scan: "chain" }),
};

const THRESHOLDS = Object.entries({ input: 50, output: 50, slew_lower: 20, slew_upper: 80 })
  .flatMap(([kind, share]) => ["rise", "fall"].map((edge) => `${kind}_threshold_pct_${edge} : ${share};`))
  .join(" ");

const LIBRARIES = {
  "cells.lib": `library (cells) { delay_model : table_lookup; time_unit : "1ps"; capacitive_load_unit (1, ff);
    nom_voltage : 1; ${THRESHOLDS}
    ${Object.entries(CELLS)
      .map(([name, body]) => `cell (${name}) { area : 1; pg_pin (VDD) { pg_type : primary_power; }\n${body} }`)
      .join("\n")}
  }`,
  "cells.lef": [
    "SITE core\n SIZE 1 BY 1 ;\nEND core",
    ...Object.keys(CELLS).map((name) => `MACRO ${name}\n CLASS CORE ;\n SIZE 1 BY 1 ;\nEND ${name}`),
  ].join("\n"),
};

const SDC = `create_clock -name c -period 1000 [get_ports c]
set_input_delay 50 -clock c [get_ports d*]
set_output_delay 50 -clock c [all_outputs]
`;

/** The instances stand side by side in the lower row, and the upper one is free. */
function defOf({ design: { netlist } }: Project, tail: string): string {
  const components = netlist
    .instances()
    .map((id) => `- ${netlist.instanceNames[id]} ${netlist.cell(id).name} + PLACED ( ${100 * id} 0 ) N ;`);
  const wired = netlist.nets().filter((net) => netlist.netRows.length[net] > 1 && netlist.netTie[net] === NONE);
  const nets = wired.map((net) => {
    const pins = netlist.pinsOn(net).map((pin) => netlist.pinName(pin).replace(/^[^/]+$/, "PIN/$&"));
    return `- ${netlist.netNames[net]} ${pins.map((pin) => `( ${pin.replace(/\/(?!.*\/)/, " ")} )`).join(" ")} ;`;
  });
  const ports = netlist.ports.map(
    ({ name, pin, direction }) =>
      `- ${name} + NET ${netlist.netNames[netlist.pinNet[pin]]} + DIRECTION ${direction.toUpperCase()} + PLACED ( 0 0 ) N ;`,
  );
  const section = (name: string, entries: string[]) => [`${name} ${entries.length} ;`, ...entries, `END ${name}`];
  return [
    ...["DESIGN top ;", "UNITS DISTANCE MICRONS 100 ;", "DIEAREA ( 0 0 ) ( 4000 200 ) ;"],
    ...[0, 1].map((row) => `ROW r${row} core 0 ${100 * row} N DO 40 BY 1 STEP 100 0 ;`),
    ...[...section("COMPONENTS", components), ...section("PINS", ports), ...section("NETS", nets)],
    `${tail}\nEND DESIGN\n`,
  ].join("\n");
}

interface Options {
  sdc?: string;
  /** Sections to add, or false for a design without placement. */
  def?: string | false;
  /** Whether the wires are extracted. */
  spef?: boolean;
  /** A change to the DEF. */
  edit?: (def: string) => string;
  settings?: object;
}

/** The extension of a file, and what to replace in it. */
export type Damage = [extension: string, pattern: string | RegExp, replacement: string];

export function useMerging() {
  const folder = useFolders()(LIBRARIES);
  const cache: LibraryCache = new Map();
  const netlists = new Map<string, Project>();
  const load = (texts: Record<string, string>, settings: object) => {
    const wire = { ohmPerMicron: 1, femtofaradPerMicron: 0.1 };
    const json = JSON.stringify({
      verilog: "top.v",
      sdc: "top.sdc",
      liberty: "cells.lib",
      lef: "cells.lef",
      wire,
      ...settings,
    });
    const files = Object.entries({ ...texts, "slackline.json": json }).map(
      ([name, text]) => [`${folder}/${name}`, Buffer.from(text)] as const,
    );
    return loaded(loadProject(`${folder}/slackline.json`, new Files(new Map(files)), cache));
  };
  return (verilog: string, { sdc = "", def = "", spef = false, edit = (text) => text, settings }: Options = {}) => {
    const texts = { "top.v": verilog, "top.sdc": SDC + sdc };
    if (def === false) return new Merging(load(texts, {}), cache);
    const unplaced = getOrCreate(netlists, verilog, () => load({ "top.v": verilog }, { sdc: [] }));
    const placed = { ...texts, "top.def": edit(defOf(unplaced, def)) };
    const estimated = new Merging(load(placed, { def: "top.def", ...settings }), cache);
    if (!spef) return estimated;
    return new Merging(
      load({ ...placed, "top.spef": estimated.text("top.spef") }, { def: "top.def", spef: "top.spef" }),
      cache,
    );
  };
}

export class Merging {
  readonly analysis: Analysis;
  readonly netlist;
  private readonly power: Power;
  private readonly verifier: Verifier;

  constructor(
    readonly project: Project,
    cache: LibraryCache,
  ) {
    this.analysis = new Analysis(project.design);
    this.netlist = project.design.netlist;
    this.power = new Power(this.analysis);
    this.verifier = new Verifier(project, this.analysis, { goal: "power" }, cache);
  }

  instance(name: string) {
    return this.netlist.instancesByName.get(name)!;
  }

  pin(name: string) {
    const pins = this.netlist.pinsOf(this.instance(name.slice(0, name.lastIndexOf("/"))));
    return pins.find((pin) => this.netlist.pinName(pin) === name)!;
  }

  /**
   * Each member gives its pins to those of the same name, with the number of its bit if there is one. `pins` says
   * otherwise for some of the bank's.
   */
  bank(
    name: string,
    cellName: string,
    members: string[],
    pins: Record<string, string[]> = {},
    more: Partial<Bank> = {},
  ) {
    const cell = this.netlist.library.cell(cellName)!;
    const replaces = cell.pins.map((pin) => {
      const [, role, bit] = /^(\D+)(\d?)$/.exec(pin.name)!;
      const own = members.filter((_, index) => bit === "" || Number(bit) === index);
      return (pins[pin.name] ?? own.map((member) => `${member}/${role}`)).flatMap((old) => this.pin(old) ?? []);
    });
    const instances = members.map((member) => this.instance(member));
    this.analysis.journal.apply({
      kind: "bank",
      name,
      cell,
      members: instances,
      replaces,
      spot: this.freeSpot(),
      ...more,
    });
    this.power.update();
    return this;
  }

  /** `names` is by bit, and ends before any that are idle. */
  split(bankName: string, cellName: string, names: string[]) {
    const [bank, cell] = [this.instance(bankName), this.netlist.library.cell(cellName)!];
    const replacements = names.map((_, bit) =>
      cell.pins.map(({ name }) => this.pin(`${bankName}/${name}${bit}`) ?? this.pin(`${bankName}/${name}`)),
    );
    for (const [bit, replaces] of replacements.entries())
      this.analysis.journal.apply({
        kind: "unbank",
        name: names[bit],
        cell,
        bank,
        isFirst: bit === 0,
        replaces,
        spot: this.freeSpot(),
      });
    this.power.update();
    return this;
  }

  draft(): Draft {
    return draftOf(this.project, this.analysis);
  }

  text(file: string): string {
    return String(this.draft().files.get(file));
  }

  /** What the verifier finds in the result, once that has been damaged. */
  fault(...damages: Damage[]): string | undefined {
    return this.verdict(damages).fault;
  }

  /** The result must pass, and be timed as it was in memory. So must its power, unless activity is spread anew. */
  expectSound({ power = true } = {}) {
    const verdict = this.verdict([]);
    if (verdict.fault !== undefined) throw new Error(verdict.fault);
    const slacks = (analysis: Analysis) =>
      MODES.flatMap((mode) =>
        analysis
          .endpointSlacks(mode)
          .map(({ pin, slackPs }) => `${analysis.design.netlist.pinName(pin)} ${slackPs.toFixed(1)}`)
          .sort(),
      );
    expect(slacks(this.analysis)).toEqual(slacks(verdict.analysis));
    if (power) expect(this.power.ofCells / new Power(verdict.analysis).ofCells).toBeCloseTo(1, 4);
    return this;
  }

  private verdict(damages: Damage[]) {
    const { journal } = this.analysis;
    const [{ files, successors }, changes] = [this.draft(), journal.changesSince(0)];
    const damaged = new Map(files);
    for (const [extension, pattern, replacement] of damages) {
      const text = String(damaged.get(`top.${extension}`));
      expect(text).toMatch(pattern);
      damaged.set(`top.${extension}`, Buffer.from(text.replace(pattern, replacement)));
    }
    journal.rollBack(0);
    const verdict = this.verifier.verify(damaged, successors);
    for (const change of changes) journal.apply(change);
    return verdict;
  }

  private freeSpot() {
    return this.project.design.placement && { x: 100 * this.netlist.instanceCount, y: 100, orientation: 0 };
  }
}
