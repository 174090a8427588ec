/** How activity passes through one cell, for independent inputs (Najm, 1993). */

import { shownBy } from "../design/bank-bits";
import type { Cell, CellPin, Storage } from "../design/cell";
import { FALL } from "../design/lanes";
import type { LogicFunction } from "../design/logic";

/** The activity of a cell's variables: transitions per ps, and the chance of being high. */
export interface Signals {
  readonly densities: number[];
  readonly duties: number[];
}

/** What decides the activity of one output. */
export interface Transfer {
  /** Pins, by index. */
  readonly inputs: readonly number[];
  readonly output: number;
  /** Whether it shows a stored bit, and so takes a cycle to follow its inputs. */
  readonly isStored: boolean;
  /** Reads the inputs' signals, and writes the output's. */
  apply(signals: Signals): void;
}

/** The usual names of the pin that opens a clock gate during scan. */
const TEST_ENABLE = /^(SE|TE|SCE|SCAN.*|TEST.*)$/i;

/** Undefined if the library does not say what an output does, as with a memory. */
export function transferOf(cell: Cell, output: CellPin): Transfer | undefined {
  const { logic, index } = output;
  const bits = cell.storage.filter(({ state }) => logic?.uses(state) === true || logic?.uses(state + 1));
  const clock = output.arcsIn.find(({ role }) => role === "logic")?.from;
  const gatesClock = cell.opaque && clock !== undefined && (!logic || bits.length > 0);
  const enables = cell.pins.filter(({ checks }) => gatesClock && checks.some(({ clockPin }) => clockPin === clock));
  if (clock !== undefined && enables.length > 0) return clockGate(index, clock, enables);
  if (!logic) return undefined;

  if (bits.length === 0) {
    const inputs = logic.variables.filter((variable) => variable < cell.pins.length);
    return { inputs, output: index, isStored: false, apply: (signals) => show(signals, index, logic) };
  }

  const functions = [logic, ...bits.flatMap(({ next, clock, clear, preset }) => [next, clock, clear, preset])];
  const isUsed = (variable: number): boolean => functions.some((each) => each?.uses(variable));
  // In a scan chain inside a bank, a bit follows the one before, which is read off its output.
  const links = cell.storage
    .filter((other) => !bits.includes(other) && (isUsed(other.state) || isUsed(other.state + 1)))
    .flatMap((other) => cell.pins.find((pin) => shownBy(cell, pin.index)?.bit === cell.storage.indexOf(other)) ?? []);
  return {
    inputs: cell.pins.filter((pin) => isUsed(pin.index) || links.includes(pin)).map((pin) => pin.index),
    output: index,
    isStored: true,
    apply(signals) {
      for (const link of links) readState(signals, cell, link);
      for (const bit of bits) clockIn(signals, bit);
      show(signals, index, logic);
    },
  };
}

/** Gives an output the activity of its function. */
export function show(signals: Signals, output: number, logic: LogicFunction): void {
  signals.densities[output] = densityOf(logic, signals);
  signals.duties[output] = logic.probability(signals.duties);
}

/** The reverse, if the pin shows a stored bit or its inverse. */
export function readState(signals: Signals, cell: Cell, { index }: CellPin): void {
  const [shown, duty] = [shownBy(cell, index), signals.duties[index]];
  if (shown) setState(signals, cell.storage[shown.bit], signals.densities[index], shown.inverse ? 1 - duty : duty);
}

function setState({ densities, duties }: Signals, { state }: Storage, density: number, duty: number): void {
  densities[state] = densities[state + 1] = density;
  duties[state] = duty;
  duties[state + 1] = 1 - duty;
}

function densityOf(logic: LogicFunction, { densities, duties }: Signals): number {
  let density = 0;
  for (const variable of logic.variables) {
    if (densities[variable] > 0) density += densities[variable] * logic.sensitivityTo(variable).probability(duties);
  }
  return density;
}

/** A register copies its input's activity, but cannot switch more often than it is clocked. */
function clockIn(signals: Signals, bit: Storage): void {
  if (!bit.next || !bit.clock) {
    setState(signals, bit, 0, 0);
    return;
  }
  const duty = bit.next.probability(signals.duties);
  const clockDensity = densityOf(bit.clock, signals);
  let density = densityOf(bit.next, signals);
  if (density > clockDensity / 2) {
    density = bit.kind === "flop" ? 2 * duty * (1 - duty) * clockDensity : density * openShare(bit.clock, signals);
  }
  setState(signals, bit, density, duty);
}

/** Like OpenSTA, this takes a latch to be open while its enable pin is high, whichever level really opens it. */
function openShare(enable: LogicFunction, { duties }: Signals): number {
  return enable.variables.length === 1 ? duties[enable.variables[0]] : enable.probability(duties);
}

/** An integrated clock gate counts as a plain gate of its clock and its enable, outside test mode. */
function clockGate(output: number, clock: number, enables: readonly CellPin[]): Transfer {
  const { index: enable, checks } = enables.find(({ name }) => !TEST_ENABLE.test(name)) ?? enables[0];
  const restsHigh = checks[0].clockEdge === FALL;
  return {
    inputs: [clock, enable],
    output,
    isStored: false,
    apply({ densities, duties }) {
      const active = restsHigh ? 1 - duties[clock] : duties[clock];
      densities[output] = densities[clock] * duties[enable] + densities[enable] * active;
      duties[output] = restsHigh ? 1 - duties[enable] * active : duties[enable] * active;
    },
  };
}
