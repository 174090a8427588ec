/** The banks of a design's libraries, sorted by the single cells that they can stand for. */

import { groupBy } from "../base/collections";
import { storedBits, type Cell } from "../design/cell";
import type { Design } from "../design/design";
import { oppositeRole, rolePins, shapeOf, withOutputs, type FlopShape } from "./flop-shape";
import { tiedDownTo } from "./tied-pins";

export interface BankType {
  readonly cell: Cell;
  /** It leaves out the pins that its family's flops lack. Such outputs stay open, and such inputs are tied off. */
  readonly shape: FlopShape;
}

/** Banks whose bits have the same pins. */
export type Family = readonly BankType[];

/** Those that could hold some of these single cells. A bank has pins tied off only for a cell that no other fits. */
export function bankFamilies({ netlist, protections }: Design, singles: readonly Cell[]): Family[] {
  const banks = netlist.library.cellsWhere(isBank).filter((cell) => protections.mayUse(cell));
  const wanted = groupBy(
    singles.flatMap((cell) => shapeOf(cell) ?? []),
    pinsKey,
  );
  const types = [...wanted.values()].flatMap(([single]) => {
    const typesBy = (shapeFor: (bank: Cell) => FlopShape | undefined): BankType[] =>
      banks.flatMap((cell) => {
        const shape = viewFor(single, shapeFor(cell));
        return shape ? { cell, shape } : [];
      });
    const plain = typesBy(shapeOf);
    const fits = plain.some(({ shape }) =>
      [...shape.bits[0].outputs.keys()].some((role) => single.bits[0].outputs.has(role)),
    );
    return fits ? plain : [...plain, ...typesBy((bank) => tiedDownTo(bank, single))];
  });
  return Array.from(groupBy(types, ({ shape }) => pinsKey(shape)).values(), (family) =>
    Array.from(groupBy(family, ({ cell }) => cell).values(), ([type]) => type),
  );
}

/**
 * A single cell's pin indices in the roles of a family's bits. Undefined unless such a bit can stand for it: as it is,
 * or if `isInverted` with its one output of the opposite sense.
 */
export function rolesIn([{ cell: bank, shape }]: Family, cell: Cell, isInverted = false): number[] | undefined {
  const own = shapeOf(cell);
  const outputs = [...shape.bits[0].outputs.keys()];
  if (own?.behaviour !== shape.behaviour || (isInverted && (shape.chain || outputs.length > 1))) return undefined;
  const indices = rolePins(own.bits[0], isInverted ? outputs.map(oppositeRole) : outputs);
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

/** With the outputs that the single has too, or failing that with those of the opposite sense. */
function viewFor(single: FlopShape, bank: FlopShape | undefined): FlopShape | undefined {
  if (bank?.behaviour !== single.behaviour) return undefined;
  const own = single.bits[0].outputs;
  const alike = withOutputs(bank.bits, (role) => own.has(role));
  const bits = alike[0].outputs.size > 0 ? alike : withOutputs(bank.bits, (role) => own.has(oppositeRole(role)));
  const { outputs } = bits[0];
  return outputs.size > 0 && (!bank.chain || outputs.has(bank.chain.output)) ? { ...bank, bits } : undefined;
}

function pinsKey({ behaviour, shared, chain, bits }: FlopShape): string {
  return [behaviour, shared, chain?.input, chain?.output, [...bits[0].outputs.keys()].sort()].join("|");
}
