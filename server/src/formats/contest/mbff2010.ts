/** The multi-bit flip-flop problem of the Taiwan IC/CAD contest of 2010. Everything is a point, and slack is a length. */

import { manhattan, type Point } from "../../base/geometry";
import type { Input } from "../grammar";
import { linesOf, requireKeys, type Line } from "./records";

export interface FlopType {
  readonly name: string;
  bits: number;
  power: number;
  area: number;
}

export interface Net {
  readonly pin: Point & { readonly name: string; readonly isInput: boolean };
  /** The longest that it may become. */
  readonly longest: number;
}

export interface PointFlop extends Point {
  readonly name: string;
  readonly type: FlopType;
  readonly nets: Net[];
}

export interface Case2010 {
  /** The first three are sizes. */
  chip: Point;
  grid: Point;
  bin: Point;
  mostAreaInBin: number;
  readonly types: Map<string, FlopType>;
  readonly flops: Map<string, PointFlop>;
  readonly pins: Map<string, Net["pin"]>;
  readonly blocks: (Point & { readonly area: number })[];
}

const SIZES = { CHIP_SIZE: "chip", GRID_SIZE: "grid", BIN_SIZE: "bin" } as const;
const PROPERTIES = { BIT_NUMBER: "bits", POWER_CONSUMPTION: "power", AREA: "area" } as const;

export function read2010(file: Input): Case2010 {
  const unit = { x: 1, y: 1 };
  const design: Case2010 = {
    chip: unit,
    grid: unit,
    bin: unit,
    mostAreaInBin: 0,
    types: new Map(),
    flops: new Map(),
    pins: new Map(),
    blocks: [],
  };
  const seen = new Set<string>();
  let [section, type]: [string, FlopType | undefined] = ["", undefined];
  for (const line of linesOf(file, /[\s(),]+/)) {
    const [key] = line.words;
    if (key.startsWith("[")) seen.add((section = line.words.join(" ")));
    else seen.add(section ? "" : key);
    if (key === "[FLIP_FLOP") {
      type = { name: line.word(1).replace(/]$/, ""), bits: 1, power: 0, area: 0 };
      design.types.set(type.name, type);
    } else if (key.startsWith("[")) continue;
    else if (key in SIZES) design[SIZES[key as keyof typeof SIZES]] = { x: line.positive(1), y: line.positive(3) };
    else if (key === "PLACEMENT_DENSITY_CONSTRAINT") design.mostAreaInBin = line.positive(1);
    else if (type && key in PROPERTIES) type[PROPERTIES[key as keyof typeof PROPERTIES]] = line.positive(1);
    else readEntry(design, section, line);
  }
  requireKeys(file, [...Object.keys(SIZES), "PLACEMENT_DENSITY_CONSTRAINT", "[END DESIGN]"], seen);
  return design;
}

function readEntry({ types, flops, pins, blocks }: Case2010, section: string, line: Line): void {
  const pointAt = (index: number): Point => ({ x: line.number(index), y: line.number(index + 1) });
  if (section === "[FLIP_FLOP_LIST]") {
    const type = line.named(0, "type", types);
    if (type) line.declare(1, flops, { name: line.word(1), type, ...pointAt(2), nets: [] });
  } else if (section === "[PIN_LIST]") {
    if (!["INPUT", "OUTPUT"].includes(line.word(0))) line.error("Expected INPUT or OUTPUT");
    line.declare(1, pins, { name: line.word(1), isInput: line.word(0) === "INPUT", ...pointAt(2) });
  } else if (section === "[NET_LIST]") {
    const [pin, flop, slack] = [line.named(0, "pin", pins), line.named(1, "flip-flop", flops), line.number(2)];
    if (!pin || !flop) return;
    flop.nets.push({ pin, longest: manhattan(pin, flop) + slack });
    if (flop.nets.filter((net) => net.pin.isInput === pin.isInput).length > flop.type.bits)
      line.error(`${flop.name} has more ${pin.isInput ? "inputs" : "outputs"} than bits`);
  } else if (section === "[BLOCK_LIST]") blocks.push({ ...pointAt(1), area: line.number(3) });
  else line.error(`Unexpected "${line.word(0)}"`);
}

export function write2010(flops: readonly PointFlop[], mostAreaInBin: number, seconds: number): string {
  return [
    "[FLIP_FLOP_LIST]",
    ...flops.map(({ type, name, x, y }) => `${type.name} ${name} (${x},${y})`),
    "[END FLIP_FLOP_LIST]",
    "[NET_LIST]",
    ...flops.flatMap((flop) =>
      flop.nets.map(({ pin, longest }) => `${pin.name} ${flop.name} ${longest - manhattan(pin, flop)}`),
    ),
    "[END NET_LIST]",
    `MAX_PLACEMENT_DENSITY = ${mostAreaInBin}`,
    `EXECUTION_TIME = ${seconds.toFixed(2)} sec.\n`,
  ].join("\n");
}
