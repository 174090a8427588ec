/** What a flip-flop, a latch or a bank of them does, told apart from how its library names and writes it. */

import { compareText, permutations, range } from "../base/collections";
import { variableCount, type Cell, type Storage } from "../design/cell";
import type { LogicFunction } from "../design/logic";

/** One stored bit's pins, by role. Equal behaviours have their roles in the same order. */
export interface Bit {
  readonly inputs: readonly number[];
  /** By a text that tells the stored value from its inverse. */
  readonly outputs: ReadonlyMap<string, number>;
}

/** A scan chain inside a bank, from its first bit to its last. */
export interface Chain {
  /** The input role that a bit takes from the one before. Every bit lists the bank's one scan input there. */
  readonly input: number;
  /** The output role that shows what a bit hands on. */
  readonly output: string;
}

export interface FlopShape {
  /** Equal for bits that store the same under the same inputs. */
  readonly behaviour: string;
  readonly bits: readonly Bit[];
  /** By input role: whether all bits use one signal. The clock comes first. */
  readonly shared: readonly boolean[];
  readonly chain: Chain | undefined;
}

/** A bit by itself. An input may be another bit's variable. */
interface Reading extends Bit {
  readonly behaviour: string;
  /** The output role of each of its own two variables. */
  readonly variables: ReadonlyMap<number, string>;
}

/** Orders of the inputs are tried one by one. */
const MOST_INPUTS = 7;
const shapes = new WeakMap<Cell, FlopShape | undefined>();

/**
 * Undefined unless the cell is nothing but bits of one behaviour, which are independent or form a scan chain. Every
 * input has a role. An output that not every bit has, such as a bank's own scan output, has none.
 */
export function shapeOf(cell: Cell): FlopShape | undefined {
  if (!shapes.has(cell)) shapes.set(cell, describeShape(cell));
  return shapes.get(cell);
}

/** A bit's pin indices: inputs, then outputs. */
export function rolePins(bit: Bit, outputRoles: Iterable<string> = bit.outputs.keys()): number[] {
  return [...bit.inputs, ...[...outputRoles].sort().map((role) => bit.outputs.get(role) ?? -1)];
}

/** The same bits with only some of their outputs. */
export function withOutputs(bits: readonly Bit[], isKept: (role: string) => boolean): Bit[] {
  return bits.map(({ inputs, outputs }) => ({
    inputs,
    outputs: new Map([...outputs].filter(([role]) => isKept(role))),
  }));
}

/** The role of an output that shows the inverse. */
export function oppositeRole(role: string): string {
  return role.replace(/[01]/g, (level) => String(1 - Number(level)));
}

/** As `shapeOf`, for a cell whose functions do not use the `tied` inputs. */
export function describeShape(cell: Cell, tied: ReadonlySet<number> = new Set()): FlopShape | undefined {
  if (cell.opaque || cell.storage.length === 0 || cell.pins.some(({ floatsWhen }) => floatsWhen)) return undefined;
  const readings = cell.storage.flatMap((storage) => readBit(cell, storage) ?? []);
  if (readings.length < cell.storage.length || readings.some(({ behaviour }) => behaviour !== readings[0].behaviour))
    return undefined;
  const { inOrder, chain } = chainOf(cell, readings) ?? { inOrder: readings };
  const bits = withOutputs(inOrder, (role) => readings.every(({ outputs }) => outputs.has(role)));

  const pinsByRole = bits[0].inputs.map((_, role) => [...new Set(bits.map(({ inputs }) => inputs[role]))]);
  const shared = pinsByRole.map((pins, role) => pins.length === 1 && role !== chain?.input);
  const inputPins = cell.pins.filter(({ drives, index }) => !drives && !tied.has(index)).map(({ index }) => index);
  const pinsWithRoles = pinsByRole.flat().sort((a, b) => a - b);
  const isRegular =
    bits[0].outputs.size > 0 &&
    pinsByRole.every(({ length }) => length === 1 || length === bits.length) &&
    pinsWithRoles.join() === inputPins.join();
  // A chain whose bits take no data of their own is a shift register or a synchroniser.
  const isBank = chain ? pinsByRole.some(({ length }) => length > 1) : !hidesChain(cell, bits[0], shared);
  const behaviour = [readings[0].behaviour, cell.purpose, cell.supplyPins.toSorted(), cell.voltage].join("|");
  return isRegular && isBank ? { behaviour, bits, shared, chain } : undefined;
}

/** Undefined unless each bit but one reads another, all in the same way, and so form one line. */
function chainOf(cell: Cell, readings: readonly Reading[]): { inOrder: Bit[]; chain: Chain } | undefined {
  const isInner = (variable: number): boolean => variable >= cell.pins.length;
  const input = readings.find(({ inputs }) => inputs.some(isInner))?.inputs.findIndex(isInner);
  const first = readings.find(({ inputs }) => !inputs.some(isInner));
  if (input === undefined || !first) return undefined;
  const line = [first];
  const handedOn = new Set<string | undefined>();
  for (const index of range(readings.length - 1)) {
    const next = readings.find(({ inputs }) => line[index].variables.has(inputs[input]));
    if (!next || line.includes(next)) return undefined;
    handedOn.add(line[index].variables.get(next.inputs[input]));
    line.push(next);
  }
  const [output] = handedOn;
  if (output === undefined || handedOn.size > 1) return undefined;
  const inOrder = line.map(({ inputs, outputs }) => ({ inputs: inputs.with(input, first.inputs[input]), outputs }));
  return { inOrder, chain: { input, output } };
}

/**
 * One scan input for several bits stands for a chain inside the cell, though its functions do not say which way it
 * runs. Where the library does not mark it, it shows by counting only while none of a bit's own inputs does.
 */
function hidesChain({ pins, storage }: Cell, { inputs }: Bit, shared: readonly boolean[]): boolean {
  const [{ next }] = storage;
  if (storage.length === 1 || !next) return false;
  const own = inputs.filter((_, role) => !shared[role]);
  const displacesData = (pin: number): boolean =>
    next.uses(pin) &&
    next
      .sensitivityTo(pin)
      .rows.every((counts, row) => !counts || own.every((data) => !next.sensitivityTo(data).rows[row]));
  return inputs.some((pin, role) => shared[role] && (pins.at(pin)?.isScanInput || displacesData(pin)));
}

/** Of all orders of the inputs, and both readings of the stored value, takes the one whose truth tables sort first. */
function readBit(cell: Cell, storage: Storage): Reading | undefined {
  const { kind, state, clock, next, clear, preset } = storage;
  if (!next || clock?.variables.length !== 1) return undefined;
  const isOwn = (variable: number): boolean => variable === state || variable === state + 1;
  const used = new Set([next, clear, preset].flatMap((logic) => logic?.variables ?? []));
  const others = [...used].filter((variable) => !isOwn(variable) && !clock.uses(variable));
  if (others.length >= MOST_INPUTS) return undefined;

  const readings = [...permutations(others)].flatMap((order) =>
    [0, 1].map((flip) => {
      const inputs = [clock.variables[0], ...order];
      const table = (logic: LogicFunction | undefined, invert = 0): string =>
        truthTable(cell, logic, inputs, state + flip, state + 1 - flip, invert);
      const forced = flip ? [preset, clear] : [clear, preset];
      return {
        inputs,
        flip,
        behaviour: [kind, table(clock), table(next, flip), ...forced.map((each) => table(each))].join(),
      };
    }),
  );
  const { inputs, flip, behaviour } = readings.reduce((a, b) => (compareText(b.behaviour, a.behaviour) < 0 ? b : a));

  const roleOf = (side: number, inverts: number): string => {
    const underConflict = storage.conflict[side].replace(/[LH]/, (level) => String(Number(level === "H") ^ inverts));
    return `${side ^ inverts ^ flip} ${underConflict}`;
  };
  const outputs = new Map<string, number>();
  for (const { index, logic } of cell.pins) {
    if (logic?.variables.length !== 1 || !isOwn(logic.variables[0])) continue;
    let role = roleOf(logic.variables[0] - state, logic.rows[0]);
    // A scan output repeats another.
    while (outputs.has(role)) role += "'";
    outputs.set(role, index);
  }
  return { behaviour, inputs, outputs, variables: new Map([0, 1].map((side) => [state + side, roleOf(side, 0)])) };
}

function truthTable(
  cell: Cell,
  logic: LogicFunction | undefined,
  inputs: readonly number[],
  stored: number,
  inverse: number,
  invert: number,
): string {
  if (!logic) return "";
  const values = new Array<number>(variableCount(cell)).fill(0);
  let table = "";
  for (let row = 0; row < 2 << inputs.length; row++) {
    for (const [position, variable] of [...inputs, stored].entries()) values[variable] = (row >> position) & 1;
    values[inverse] = 1 - values[stored];
    table += String(logic.probability(values) ^ invert);
  }
  return table;
}
