/** Whether one cell does the work of another. They are compared by trying every input. */

import { shownBy } from "../../design/bank-bits";
import { variableCount, type Cell } from "../../design/cell";
import { LogicFunction } from "../../design/logic";

const NEVER = new LogicFunction([], Uint8Array.of(0));

/** How an instance's pins are cast in its heir. It holds only numbers, so that a verdict can be filed under it. */
export interface Casting {
  /** By pin: those of the heir that take its place. */
  readonly pins: readonly (readonly number[])[];
  /** By pin: 1 if its net now carries the inverse. */
  readonly inverted: readonly number[];
  /** The heir's inputs that stand for nothing, with the levels that they are tied to. */
  readonly ties: readonly (readonly [pin: number, level: number])[];
  /** Inputs that have gone, each with the heir's bit that is known to hold its value, or the inverse. */
  readonly links: readonly { readonly pin: number; readonly bit: number; readonly flip: number }[];
}

/** One stored bit held in another, which may hold its inverse. */
interface Pairing {
  readonly bit: number;
  readonly other: number;
  readonly flip: number;
}

/** Whether `heir` does on some of its pins all that `cell` does on those that are cast in it. */
export function standsFor(heir: Cell, cell: Cell, casting: Casting): boolean {
  if (cell.opaque || heir.opaque || cell.purpose !== heir.purpose) return false;
  const holds = (pairings: readonly Pairing[]): boolean => agree(heir, cell, casting, pairings);
  if (cell.storage.length === 1)
    return heir.storage.some((_, other) => [0, 1].some((flip) => holds([{ bit: 0, other, flip }])));
  const inOrder = cell.storage.map((_, bit) => ({ bit, other: bit, flip: 0 }));
  return holds(pairingsShown(heir, cell, casting)) || (heir.storage.length === cell.storage.length && holds(inOrder));
}

/** Where each bit must be, if the outputs that show it are to agree. */
export function pairingsShown(
  heir: Cell,
  cell: Cell,
  { pins, inverted }: Pick<Casting, "pins" | "inverted">,
): Pairing[] {
  const pairings = pins.flatMap((takers, pin) => {
    const [own, theirs] = [shownBy(cell, pin), takers.length > 0 ? shownBy(heir, takers[0]) : undefined];
    return own && theirs ? { bit: own.bit, other: theirs.bit, flip: own.inverse ^ theirs.inverse ^ inverted[pin] } : [];
  });
  return [...new Map(pairings.map((pairing) => [pairing.bit, pairing])).values()];
}

function agree(
  heir: Cell,
  cell: Cell,
  { pins, inverted, ties, links }: Casting,
  pairings: readonly Pairing[],
): boolean {
  const translate = (values: readonly number[]): number[] => {
    // What has no counterpart is unknown, so that a function which depends on it cannot come out equal.
    const translated = new Array<number>(variableCount(heir)).fill(0.5);
    const store = (bit: number, value: number, flip: number): void => {
      translated[heir.storage[bit].state + flip] = value;
      translated[heir.storage[bit].state + 1 - flip] = 1 - value;
    };
    for (const [pin, level] of ties) translated[pin] = level;
    for (const [index, takers] of pins.entries())
      for (const pin of takers) translated[pin] = Math.abs(inverted[index] - values[index]);
    for (const { pin, bit, flip } of links) store(bit, values[pin], flip);
    for (const { bit, other, flip } of pairings) store(other, values[cell.storage[bit].state], flip);
    return translated;
  };
  const same = (own: LogicFunction | undefined, theirs: LogicFunction | undefined, inverse = 0): boolean => {
    if (!own || !theirs) return own === theirs;
    const values = new Array<number>(variableCount(cell)).fill(0.5);
    for (let row = 0; row < own.rows.length; row++) {
      for (const [position, variable] of own.variables.entries()) values[variable] = (row >> position) & 1;
      for (const { state } of cell.storage) {
        if (own.uses(state)) values[state + 1] = 1 - values[state];
        else values[state] = 1 - values[state + 1];
      }
      if (Math.abs(inverse - own.probability(values)) !== theirs.probability(translate(values))) return false;
    }
    return true;
  };
  const storesAlike = ({ flip, ...pairing }: Pairing): boolean => {
    const [bit, other] = [cell.storage[pairing.bit], heir.storage[pairing.other]];
    return (
      bit.kind === other.kind &&
      same(bit.clock, other.clock) &&
      same(bit.next, other.next, flip) &&
      same(bit.clear ?? NEVER, (flip ? other.preset : other.clear) ?? NEVER) &&
      same(bit.preset ?? NEVER, (flip ? other.clear : other.preset) ?? NEVER)
    );
  };
  const drivesAlike = (index: number, pin: number): boolean =>
    same(cell.pins[index].logic, heir.pins[pin].logic, inverted[index]) &&
    same(cell.pins[index].floatsWhen, heir.pins[pin].floatsWhen) &&
    underConflict(cell, index, inverted[index]) === underConflict(heir, pin, 0);
  return pairings.every(storesAlike) && pins.every((takers, index) => takers.every((pin) => drivesAlike(index, pin)));
}

/** What a pin shows while clear and preset are both on, which the truth tables leave out. */
function underConflict({ pins, storage }: Cell, pin: number, inverse: number): string {
  const { logic } = pins[pin];
  const letters = storage.flatMap(({ state, conflict }) => conflict.filter((_, side) => logic?.uses(state + side)));
  const isInverted = (logic?.rows[0] ?? 0) !== inverse;
  return letters
    .map((letter) => (isInverted ? letter.replace(/[LH]/, (level) => (level === "L" ? "H" : "L")) : letter))
    .join("");
}
