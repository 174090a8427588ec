/** Problem B of the ICCAD contest of 2024: multi-bit flip-flops among fixed gates. */

import type { Box, Point } from "../../base/geometry";
import type { Place } from "../../base/source";
import type { Input } from "../grammar";
import { linesOf, requireKeys, type Line } from "./records";

export interface ContestCell {
  readonly name: string;
  /** Zero for a gate. */
  readonly bits: number;
  readonly width: number;
  readonly height: number;
  readonly pins: Map<string, Point>;
  qDelay: number;
  power: number;
}

/** By its lower left corner. */
export interface ContestInstance extends Point {
  readonly name: string;
  readonly cell: ContestCell;
}

/** Of an instance, or else a port. */
export interface ContestPin {
  readonly instance: ContestInstance | undefined;
  readonly name: string;
}

export interface ContestRow extends Point {
  readonly step: number;
  readonly siteCount: number;
}

const SETTINGS = [
  "Alpha",
  "Beta",
  "Gamma",
  "Lambda",
  "BinWidth",
  "BinHeight",
  "BinMaxUtil",
  "DisplacementDelay",
] as const;
const COUNTS = ["NumInput", "NumOutput", "NumInstances", "NumNets", "Output"];

export interface Case2024 {
  readonly settings: Record<(typeof SETTINGS)[number], number>;
  die: Box;
  readonly inputs: Map<string, Point>;
  readonly cells: Map<string, ContestCell>;
  readonly instances: Map<string, ContestInstance>;
  readonly nets: ContestPin[][];
  readonly rows: ContestRow[];
  /** By "instance/pin". */
  readonly slacks: Map<string, number>;
}

/** A flop of a solution, with the old flop and its D pin for each bit. */
export interface ContestBank extends ContestInstance {
  readonly bits: readonly { readonly flop: ContestInstance; readonly pin: string }[];
}

export function dataPins({ pins }: ContestCell): string[] {
  return [...pins.keys()].filter((name) => name.startsWith("D"));
}

export function outputOf(dataPin: string): string {
  return `Q${dataPin.slice(1)}`;
}

export function read2024(file: Input): Case2024 {
  const design: Case2024 = {
    settings: Object.fromEntries(SETTINGS.map((key) => [key, 0])) as Case2024["settings"],
    die: { x0: 0, y0: 0, x1: 0, y1: 0 },
    inputs: new Map(),
    cells: new Map(),
    instances: new Map(),
    nets: [],
    rows: [],
    slacks: new Map(),
  };
  const { settings, inputs, cells, instances, nets, rows, slacks } = design;
  const seen = new Set<string>();
  const declarations = new Map<ContestCell, Place>();
  let last: ContestCell | undefined;
  for (const line of linesOf(file)) {
    const key = line.word(0);
    const pointAt = (index: number): Point => ({ x: line.number(index), y: line.number(index + 1) });
    const setting = SETTINGS.find((each) => each === key);
    seen.add(key);
    if (key === "Pin" && line.length === 2 && nets.length > 0) nets.at(-1)?.push(pinOf(design, line));
    else if (key === "Pin" && last) line.declare(1, last.pins, pointAt(2));
    else if (key === "Net") nets.push([]);
    else if (key === "Inst") {
      const cell = line.named(2, "cell", cells);
      if (cell) line.declare(1, instances, { name: line.word(1), cell, ...pointAt(3) });
    } else if (key === "FlipFlop" || key === "Gate") {
      const at = key === "Gate" ? 1 : 2;
      const size = { width: line.positive(at + 1), height: line.positive(at + 2) };
      last = {
        name: line.word(at),
        bits: at > 1 ? line.positive(1) : 0,
        ...size,
        pins: new Map(),
        qDelay: 0,
        power: 0,
      };
      line.declare(at, cells, last);
      declarations.set(last, line.place);
    } else if (key === "QpinDelay" || key === "GatePower") {
      const cell = line.named(1, "cell", cells);
      if (cell) cell[key === "GatePower" ? "power" : "qDelay"] = line.number(2);
    } else if (key === "TimingSlack") {
      if (line.named(1, "instance", instances)) slacks.set(`${line.word(1)}/${line.word(2)}`, line.number(3));
    } else if (key === "PlacementRows") rows.push({ ...pointAt(1), step: line.positive(3), siteCount: line.number(5) });
    else if (key === "DieSize")
      design.die = { x0: line.number(1), y0: line.number(2), x1: line.number(3), y1: line.number(4) };
    else if (key === "Input") inputs.set(line.word(1), pointAt(2));
    else if (setting) settings[setting] = key.startsWith("Bin") ? line.positive(1) : line.number(1);
    else if (!COUNTS.includes(key)) line.error(`Unexpected "${key}"`);
  }
  for (const [cell, place] of declarations) {
    const pairs = dataPins(cell).filter((pin) => cell.pins.has(outputOf(pin)));
    if (cell.bits > 0 && (pairs.length !== cell.bits || !cell.pins.has("CLK")))
      file.diagnostics.error(place, "syntax", `${cell.name} needs a CLK pin, and a D and a Q pin for each of its bits`);
  }
  requireKeys(file, [...SETTINGS, "DieSize", "PlacementRows", "GatePower"], seen);
  return design;
}

function pinOf({ instances }: Case2024, line: Line): ContestPin {
  const text = line.word(1);
  const divider = text.lastIndexOf("/");
  if (divider < 0) return { instance: undefined, name: text };
  const [instance, name] = [instances.get(text.slice(0, divider)), text.slice(divider + 1)];
  if (!instance?.cell.pins.has(name)) line.error(`There is no pin ${text}`);
  return { instance, name };
}

export function write2024(banks: readonly ContestBank[]): string {
  const maps = banks.flatMap(({ name, cell, bits }) => {
    const pins = dataPins(cell);
    return [
      ...bits.flatMap(({ flop, pin }, bit) => [
        `${flop.name}/${pin} map ${name}/${pins[bit]}`,
        `${flop.name}/${outputOf(pin)} map ${name}/${outputOf(pins[bit])}`,
      ]),
      ...new Set(bits.map(({ flop }) => `${flop.name}/CLK map ${name}/CLK`)),
    ];
  });
  const instances = banks.map(({ name, cell, x, y }) => `Inst ${name} ${cell.name} ${x} ${y}`);
  return [`CellInst ${banks.length}`, ...instances, ...maps, ""].join("\n");
}
