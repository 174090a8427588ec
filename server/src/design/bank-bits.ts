/** Which pins serve which bit of a bank, and the bits that hold nothing. */

import { sumOf } from "../base/collections";
import { NONE } from "../base/columns";
import { variableCount, type Cell, type Storage } from "./cell";
import type { NetId } from "./ids";
import { UNKNOWN } from "./logic";
import type { Netlist } from "./netlist";

const owners = new WeakMap<Cell, readonly number[]>();
const restLevels = new WeakMap<Cell, (0 | 1 | undefined)[]>();

/** By pin: the index of the one stored bit that it feeds or shows, or NONE if it serves several or none. */
export function bitsOfPins(cell: Cell): readonly number[] {
  let known = owners.get(cell);
  if (!known) {
    known = cell.pins.map(({ index, logic }) => {
      const serves = ({ state, clock, next, clear, preset }: Storage): boolean =>
        logic ? logic.uses(state) || logic.uses(state + 1) : [clock, next, clear, preset].some((by) => by?.uses(index));
      return cell.storage.filter(serves).length === 1 ? cell.storage.findIndex(serves) : NONE;
    });
    owners.set(cell, known);
  }
  return known;
}

/** The stored bit that an output shows as it is, or with `inverse` as its opposite. Undefined for any other pin. */
export function shownBy({ pins }: Cell, pin: number): { readonly bit: number; readonly inverse: number } | undefined {
  const { logic } = pins[pin];
  const variable = logic?.variables.length === 1 ? logic.variables[0] - pins.length : NONE;
  return logic && variable >= 0 ? { bit: variable >> 1, inverse: (variable & 1) ^ logic.rows[0] } : undefined;
}

/** What a spare input is tied to: low, unless that would clear or preset a bit, or shut its data out. */
export function restLevel(cell: Cell, pin: number): 0 | 1 {
  let known = restLevels.get(cell);
  if (!known) restLevels.set(cell, (known = []));
  return (known[pin] ??= quieterLevel(cell, pin));
}

function quieterLevel(cell: Cell, pin: number): 0 | 1 {
  const bits = bitsOfPins(cell);
  const isData = (other: number): boolean =>
    other !== pin && other < bits.length && bits[other] !== NONE && !cell.pins[other].isScanInput;
  const [low, high] = [0, 1].map((level) => {
    const values = new Array<number>(variableCount(cell)).fill(UNKNOWN).with(pin, level);
    return {
      forcing: sumOf(
        cell.storage,
        ({ clear, preset }) => (clear?.probability(values) ?? 0) + (preset?.probability(values) ?? 0),
      ),
      passing: sumOf(
        cell.storage,
        ({ next }) => next?.variables.filter((other) => isData(other) && next.sense(other, values)).length ?? 0,
      ),
    };
  });
  return (low.forcing - high.forcing || high.passing - low.passing) > 0 ? 1 : 0;
}

/** Whether a pin on this net is a bank's input to one bit alone, and open or tied off. */
export function isRestingInput({ netTie }: Netlist, cell: Cell, pin: number, net: NetId): boolean {
  if (cell.storage.length < 2 || cell.pins[pin].drives) return false;
  return (net === NONE || netTie[net] !== NONE) && bitsOfPins(cell)[pin] !== NONE;
}
