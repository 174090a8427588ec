/**
 * The multi-bit flip-flop problem of the Taiwan IC/CAD contest of 2010. Everything is a point, and slack is a length.
 * A case may have millions of flops, so it is held in columns.
 */

import { ByteNames } from "../../base/byte-names";
import { range } from "../../base/collections";
import { NONE } from "../../base/columns";
import type { Point } from "../../base/geometry";
import type { Input } from "../grammar";
import { ByteWriter } from "./byte-writer";
import { linesOf, requireKeys, type Line } from "./records";

export interface FlopType {
  readonly name: string;
  bits: number;
  power: number;
  area: number;
}

export interface Points {
  readonly x: number[];
  readonly y: number[];
}

export interface PointFlops extends Points {
  readonly type: FlopType[];
}

/** Some flops, and the one that each net of a case goes to. */
export interface Layout {
  readonly flops: PointFlops;
  readonly flopOfNet: ArrayLike<number>;
  /** No two are alike. */
  readonly nameOf: (flop: number) => string;
}

export interface Case2010 {
  /** The first three are sizes. */
  chip: Point;
  grid: Point;
  bin: Point;
  mostAreaInBin: number;
  readonly types: FlopType[];
  readonly typeNames: ByteNames;
  readonly flops: PointFlops & { readonly names: ByteNames; readonly inputs: number[]; readonly outputs: number[] };
  readonly pins: Points & { readonly names: ByteNames };
  /** The file does not pair a bank's pins, so `bit` pairs its inputs and outputs in the order of their nets. */
  readonly nets: Record<"pin" | "flop" | "bit" | "longest", number[]>;
  readonly blocks: Points & { readonly area: number[] };
}

const SIZES = new Map<string, "chip" | "grid" | "bin">([
  ["CHIP_SIZE", "chip"],
  ["GRID_SIZE", "grid"],
  ["BIN_SIZE", "bin"],
]);
const PROPERTIES = new Map<string, "bits" | "power" | "area">([
  ["BIT_NUMBER", "bits"],
  ["POWER_CONSUMPTION", "power"],
  ["AREA", "area"],
]);
const DENSITY = "PLACEMENT_DENSITY_CONSTRAINT";
const WIDEST = 1024;

export function read2010(file: Input): Case2010 {
  const unit = { x: 1, y: 1 };
  const design: Case2010 = {
    chip: unit,
    grid: unit,
    bin: unit,
    mostAreaInBin: 0,
    types: [],
    typeNames: new ByteNames(),
    flops: { names: new ByteNames(), type: [], x: [], y: [], inputs: [], outputs: [] },
    pins: { names: new ByteNames(), x: [], y: [] },
    nets: { pin: [], flop: [], bit: [], longest: [] },
    blocks: { x: [], y: [], area: [] },
  };
  const [seen, lists] = [new Set<string>(), listReaders(design)];
  let readEntry: ((line: Line) => void) | undefined;
  for (const line of linesOf(file, "(),")) {
    if (line.startsWith("[")) {
      const section = range(line.length).map((index) => line.word(index));
      seen.add(section.join(" "));
      readEntry = lists.get(section[0]);
      if (section[0] === "[FLIP_FLOP") addType(design, line);
    } else if (readEntry) readEntry(line);
    else seen.add(readSetting(design, line));
  }
  requireKeys(file, [...SIZES.keys(), DENSITY, "[END DESIGN]"], seen);
  return design;
}

function addType({ types, typeNames }: Case2010, line: Line): void {
  const name = line.word(1).replace(/]$/, "");
  if (typeNames.intern(name) < types.length) line.error(`${name} is already declared`);
  else types.push({ name, bits: 1, power: 0, area: 0 });
}

/** Returns its keyword. */
function readSetting(design: Case2010, line: Line): string {
  const key = line.word(0);
  const [size, property, type] = [SIZES.get(key), PROPERTIES.get(key), design.types.at(-1)];
  if (size) design[size] = { x: line.positive(1), y: line.positive(3) };
  else if (key === DENSITY) design.mostAreaInBin = line.positive(1);
  else if (type && property) type[property] = line.positive(1);
  else line.error(`Unexpected "${key}"`);
  if (type && property === "bits" && (!Number.isInteger(type.bits) || type.bits > WIDEST))
    line.error(`Expected a whole number of bits, up to ${WIDEST}`);
  return key;
}

function listReaders({ types, typeNames, flops, pins, nets, blocks }: Case2010): Map<string, (line: Line) => void> {
  const isInput: boolean[] = [];
  const addPoint = ({ x, y }: Points, line: Line, index: number): void => {
    x.push(line.number(index));
    y.push(line.number(index + 1));
  };
  const readFlop = (line: Line): void => {
    const type = line.numberOf(0, "type", typeNames);
    if (type === NONE || !line.addName(1, flops.names)) return;
    flops.type.push(types[type]);
    flops.inputs.push(0);
    flops.outputs.push(0);
    addPoint(flops, line, 2);
  };
  const readPin = (line: Line): void => {
    if (!line.hasKeyword("INPUT") && !line.hasKeyword("OUTPUT")) line.error("Expected INPUT or OUTPUT");
    if (!line.addName(1, pins.names)) return;
    isInput.push(line.hasKeyword("INPUT"));
    addPoint(pins, line, 2);
  };
  const readNet = (line: Line): void => {
    const pin = line.numberOf(0, "pin", pins.names, nets.pin.at(-1));
    const flop = line.numberOf(1, "flip-flop", flops.names, nets.flop.at(-1));
    const slack = line.number(2);
    if (pin === NONE || flop === NONE) return;
    const side = isInput[pin] ? "inputs" : "outputs";
    const bit = flops[side][flop]++;
    if (bit >= flops.type[flop].bits) line.error(`${line.word(1)} has more ${side} than bits`);
    nets.pin.push(pin);
    nets.flop.push(flop);
    nets.bit.push(bit);
    nets.longest.push(gapBetween(pins, pin, flops, flop) + slack);
  };
  const readBlock = (line: Line): void => {
    addPoint(blocks, line, 1);
    blocks.area.push(line.number(3));
  };
  return new Map([
    ["[FLIP_FLOP_LIST]", readFlop],
    ["[PIN_LIST]", readPin],
    ["[NET_LIST]", readNet],
    ["[BLOCK_LIST]", readBlock],
  ]);
}

export function gapBetween(some: Points, one: number, others: Points, other: number): number {
  return Math.abs(some.x[one] - others.x[other]) + Math.abs(some.y[one] - others.y[other]);
}

export function write2010(
  { pins, nets }: Case2010,
  { flops, flopOfNet, nameOf }: Layout,
  mostAreaInBin: number,
  seconds: number,
): Buffer {
  const [out, names] = [new ByteWriter(), new ByteNames()];
  out.text("[FLIP_FLOP_LIST]\n");
  for (const [flop, type] of flops.type.entries()) {
    out
      .text(type.name)
      .text(" ")
      .name(names, names.intern(nameOf(flop)));
    out.text(" (").number(flops.x[flop]).text(",").number(flops.y[flop]).text(")\n");
  }
  out.text("[END FLIP_FLOP_LIST]\n[NET_LIST]\n");
  for (let net = 0; net < nets.pin.length; net++) {
    const slack = nets.longest[net] - gapBetween(pins, nets.pin[net], flops, flopOfNet[net]);
    out.name(pins.names, nets.pin[net]).text(" ").name(names, flopOfNet[net]).text(" ").number(slack).text("\n");
  }
  out.text(`[END NET_LIST]\nMAX_PLACEMENT_DENSITY = ${mostAreaInBin}\nEXECUTION_TIME = ${seconds.toFixed(2)} sec.\n`);
  return out.bytes();
}
