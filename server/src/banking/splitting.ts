/** Single flops in the place of a bank. */

import { cheapest, getOrCreate, sortedBy } from "../base/collections";
import { NONE } from "../base/columns";
import { hasBlackBoxes } from "../design/black-boxes";
import { storedBits, type Cell } from "../design/cell";
import type { Design } from "../design/design";
import type { InstanceId } from "../design/ids";
import type { Unbank } from "../design/journal";
import { resistance } from "../pricing/cell-timing";
import { apart, typicalLeakage } from "../sizing/options";
import { rolePins, shapeOf, type Bit } from "./flop-shape";
import { FreeNames } from "./free-names";
import { obstacleToSplitting } from "./splittable";

export class Splitter {
  private readonly names: FreeNames;
  private readonly mayHideSinks: boolean;
  /** By a bank's cell and the outputs that are needed of it. */
  private readonly singles = new Map<string, Cell[]>();

  constructor(private readonly design: Design) {
    this.names = new FreeNames(design.netlist);
    this.mayHideSinks = hasBlackBoxes(design);
  }

  /**
   * A change for each bit that is in use, without a spot. Their names are free in the netlist as it is now. Undefined if
   * the bank may not be split, or no single cell does what its bits do.
   */
  split(bank: InstanceId): Unbank[] | undefined {
    const { netlist } = this.design;
    const bankCell = netlist.cell(bank);
    const shape = storedBits(bankCell) > 1 ? shapeOf(bankCell) : undefined;
    if (!shape || obstacleToSplitting(this.design, bank)) return undefined;

    const nets = netlist.netsOf(bank);
    const isRead = (index: number): boolean =>
      this.mayHideSinks ? netlist.netNames[nets[index]] !== "" : netlist.sinksOf(nets[index]).length > 0;
    const isFed = (index: number, role: number): boolean =>
      !shape.shared[role] && nets[index] !== NONE && netlist.driverCount[nets[index]] > 0;
    const used = [...shape.bits.entries()].filter(
      ([, { inputs, outputs }]) => inputs.some(isFed) || [...outputs.values()].some(isRead),
    );
    const withRoles = new Set(shape.bits.flatMap((bit) => rolePins(bit)));
    const needed = [...shape.bits[0].outputs.keys()].filter((role) =>
      used.some(([, { outputs }]) => isRead(outputs.get(role) ?? NONE)),
    );
    const cell = this.singleFor(bankCell, needed);
    const losesOutput = bankCell.pins.some(({ index }) => !withRoles.has(index) && isRead(index));
    if (!cell || used.length === 0 || losesOutput) return undefined;

    return used.map(([position, bit], index) => ({
      kind: "unbank",
      name: this.names.within(netlist.instanceScope[bank], `${plain(netlist.localName(bank))}_bit${position}`),
      cell,
      bank,
      isFirst: index === 0,
      replaces: pinsReplaced(cell, bit).map((pin) => (pin === NONE ? NONE : netlist.pinOf(bank, pin))),
      spot: undefined,
    }));
  }

  /** One that behaves as a bit does and has these outputs, and is most like the bank in drive and leakage. */
  private singleFor(bank: Cell, outputs: readonly string[]): Cell | undefined {
    const { netlist, protections } = this.design;
    const wanted = shapeOf(bank);
    const fits = (cell: Cell): boolean => {
      const shape = protections.mayUse(cell) ? shapeOf(cell) : undefined;
      if (!shape || shape.behaviour !== wanted?.behaviour) return false;
      const own = shape.bits[0].outputs;
      return outputs.every((role) => own.has(role)) && [...own.keys()].some((role) => wanted.bits[0].outputs.has(role));
    };
    const singles = getOrCreate(this.singles, [bank.name, outputs].join(), () =>
      sortedBy(netlist.library.cellsWhere((outline) => storedBits(outline) === 1).filter(fits), ({ area }) => area),
    );
    const leakage = typicalLeakage(bank) / storedBits(bank);
    return cheapest(
      singles,
      (cell) => apart(resistance(cell), resistance(bank)) + apart(typicalLeakage(cell), leakage),
    );
  }
}

function plain(name: string): string {
  return name.replace(/[\W_]+/g, "_").replace(/^(?=\d)|_$/g, (edge) => (edge ? "" : "_"));
}

/** For each pin of a single flop, the index of the bank's pin that it takes over, or NONE. */
function pinsReplaced(cell: Cell, bit: Bit): number[] {
  const indices = cell.pins.map((): number => NONE);
  const own = shapeOf(cell)?.bits[0];
  for (const [role, index] of own?.inputs.entries() ?? []) indices[index] = bit.inputs[role];
  for (const [role, index] of own?.outputs ?? []) indices[index] = bit.outputs.get(role) ?? NONE;
  return indices;
}
