/** A bank can stand for a plainer flop if the reset, set, enable or scan that the flop lacks is tied off. */

import { range } from "../base/collections";
import { restLevel } from "../design/bank-bits";
import type { Cell, Storage } from "../design/cell";
import { LogicFunction } from "../design/logic";
import { describeShape, shapeOf, type FlopShape } from "./flop-shape";

/** The bank's shape without the inputs that, at rest, leave it with a single's behaviour. Undefined if none do. */
export function tiedDownTo(bank: Cell, single: FlopShape): FlopShape | undefined {
  const bits = shapeOf(bank)?.bits ?? [];
  const roles = range(bits.at(0)?.inputs.length ?? 0).slice(1);
  const surplus = roles.length + 1 - single.shared.length;
  if (surplus <= 0) return undefined;
  const shapes = range(1 << roles.length).flatMap((choice) => {
    const chosen = roles.filter((_, position) => (choice >> position) & 1);
    if (chosen.length !== surplus) return [];
    const pins = bits.flatMap(({ inputs }) => chosen.map((role) => inputs[role]));
    const ties = new Map(pins.map((pin) => [pin, restLevel(bank, pin)]));
    const shape = describeShape({ ...bank, storage: bank.storage.map((bit) => tied(bit, ties)) }, new Set(pins));
    // Data must not come to pass through the scan input, with the bank in scan mode for good.
    const keepsScan = shape?.bits[0].inputs.some((pin) => bank.pins[pin].isScanInput);
    const tiesData = shapeOf(bank)?.shared.some((isShared, role) => !isShared && chosen.includes(role));
    return shape?.behaviour === single.behaviour && !(keepsScan && tiesData) ? shape : [];
  });
  return shapes.at(0);
}

function tied(storage: Storage, ties: ReadonlyMap<number, number>): Storage {
  const [clear, preset] = [storage.clear, storage.preset].map((logic) => {
    const left = logic && restricted(logic, ties);
    return left?.rows.includes(1) ? left : undefined;
  });
  const next = storage.next && restricted(storage.next, ties);
  return { ...storage, next, clear, preset, conflict: clear && preset ? storage.conflict : ["", ""] };
}

/** With some variables fixed, and without those that then no longer count. */
function restricted({ variables, rows }: LogicFunction, ties: ReadonlyMap<number, number>): LogicFunction {
  const maskOf = (holds: (variable: number) => boolean): number =>
    variables.reduce((mask, variable, position) => mask | (Number(holds(variable)) << position), 0);
  const [fixed, high] = [maskOf((variable) => ties.has(variable)), maskOf((variable) => ties.get(variable) === 1)];
  const valueAt = (row: number): number => rows[(row & ~fixed) | high];
  const kept = range(variables.length).filter((at) => rows.some((_, row) => valueAt(row) !== valueAt(row ^ (1 << at))));
  const values = range(1 << kept.length).map((row) =>
    valueAt(kept.reduce((whole, at, position) => whole | (((row >> position) & 1) << at), 0)),
  );
  return new LogicFunction(
    kept.map((at) => variables[at]),
    Uint8Array.from(values),
  );
}
