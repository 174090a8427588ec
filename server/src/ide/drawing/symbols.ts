import type { Cell } from "../../design/cell";
import type { Gate, GateSymbol } from "./views";

/** Each function's value in a row of a truth table, given how many of how many inputs are true. */
const FUNCTIONS: readonly [GateSymbol, (ones: number, inputs: number) => boolean][] = [
  ["and", (ones, inputs) => ones === inputs],
  ["or", (ones) => ones > 0],
  ["xor", (ones) => ones % 2 === 1],
];

/** By a cell's function, and never by its name. */
export function symbolOf({ pins, storage }: Cell): Pick<Gate, "symbol" | "inverts"> {
  const outputs = pins.filter(({ drives }) => drives);
  const logic = outputs.length === 1 && storage.length === 0 ? outputs[0].logic : undefined;
  const inputs = logic?.variables.length ?? 0;
  for (const [symbol, holds] of logic && inputs > 0 && inputs === pins.length - 1 ? FUNCTIONS : []) {
    const inverts = logic?.rows[0] === 1;
    if (logic?.rows.every((value, row) => (value === 1) === (holds(onesIn(row), inputs) !== inverts)))
      return { symbol: inputs === 1 ? "buffer" : symbol, inverts };
  }
  return { symbol: "box", inverts: false };
}

function onesIn(row: number): number {
  return row.toString(2).replaceAll("0", "").length;
}
