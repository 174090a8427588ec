/** The banks of a design's libraries, sorted by the single cells that they can stand for. */

import { groupBy } from "../base/collections";
import { storedBits, type Cell } from "../design/cell";
import type { Design } from "../design/design";
import { rolePins, shapeOf, withOutputs, type FlopShape } from "./flop-shape";

export interface BankType {
  readonly cell: Cell;
  /** It leaves out the outputs that its family's flops lack. Those stay open. */
  readonly shape: FlopShape;
}

/** Banks whose bits have the same pins. */
export type Family = readonly BankType[];

/** Those that could hold some of these single cells. */
export function bankFamilies({ netlist, protections }: Design, singles: readonly Cell[]): Family[] {
  const wanted = singles.flatMap((cell) => shapeOf(cell) ?? []);
  const types = netlist.library
    .cellsWhere(isBank)
    .filter((cell) => protections.mayUse(cell))
    .flatMap((cell) => {
      const views = wanted.flatMap((single) => viewFor(cell, single) ?? []);
      return Array.from(groupBy(views, pinsKey).values(), ([shape]) => ({ cell, shape }));
    });
  return [...groupBy(types, ({ shape }) => pinsKey(shape)).values()];
}

/** A single cell's pin indices in the roles of a family's bits. Undefined unless such a bit can stand for it. */
export function rolesIn([{ cell: bank, shape }]: Family, cell: Cell): number[] | undefined {
  const own = shapeOf(cell);
  if (own?.behaviour !== shape.behaviour) return undefined;
  const indices = rolePins(own.bits[0], shape.bits[0].outputs.keys());
  // With the scan enable's polarity reversed, the logic is the same but data and scan input change places.
  const scanRole = shape.bits[0].inputs.findIndex((pin) => bank.pins[pin].isScanInput);
  const ownScanRole = own.bits[0].inputs.findIndex((pin) => cell.pins[pin].isScanInput);
  const crossesScan = scanRole >= 0 && ownScanRole >= 0 && scanRole !== ownScanRole;
  return indices.includes(-1) || crossesScan ? undefined : indices;
}

/** A sentence on why the libraries offer no bank at all. Undefined if they do. */
export function lackOfBanks({ netlist, corners, placement, protections }: Design): string | undefined {
  const tests: [(cell: Cell) => unknown, string][] = [
    [shapeOf, "Liberty does not describe any as a bank of like bits"],
    [(cell) => !placement || placement.footprint(cell), "none has a macro in the LEF files"],
    [(cell) => corners.every((corner) => corner.describes(cell)), "none is in the libraries of every corner"],
    [(cell) => protections.mayUse(cell), "all are marked dont-use"],
  ];
  let left = netlist.library.cellsWhere(isBank);
  if (left.length === 0) return "The libraries have no multi-bit flip-flops or latches, so nothing can merge.";
  for (const [passes, cause] of tests) {
    const [{ name }] = left;
    left = left.filter(passes);
    if (left.length === 0) return `The libraries have multi-bit cells, such as ${name}, but ${cause}.`;
  }
  return undefined;
}

function isBank(cell: Cell): boolean {
  return storedBits(cell) > 1;
}

function viewFor(bank: Cell, single: FlopShape): FlopShape | undefined {
  const shape = shapeOf(bank);
  if (shape?.behaviour !== single.behaviour) return undefined;
  const bits = withOutputs(shape.bits, (role) => single.bits[0].outputs.has(role));
  const { outputs } = bits[0];
  return outputs.size > 0 && (!shape.chain || outputs.has(shape.chain.output)) ? { ...shape, bits } : undefined;
}

function pinsKey({ behaviour, shared, chain, bits }: FlopShape): string {
  return [behaviour, shared, chain?.input, chain?.output, [...bits[0].outputs.keys()].sort()].join("|");
}
