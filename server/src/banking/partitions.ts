/** Which flops may share a bank, and which banks could hold them. */

import { addTo, groupBy } from "../base/collections";
import { counted } from "../base/names";
import { readable } from "../base/source";
import { hasBlackBoxes } from "../design/black-boxes";
import { flopBits, type Cell } from "../design/cell";
import type { Design } from "../design/design";
import type { InstanceId, PinId } from "../design/ids";
import type { Analysis } from "../timing/analysis";
import { shapeOf, type Bit, type FlopShape } from "./flop-shape";
import type { MergeRules } from "./merge-rules";

export interface BankType {
  readonly cell: Cell;
  readonly shape: FlopShape;
}

/** A single flop, with its pins in the roles of a family's bits: inputs, then outputs. */
export interface Single {
  readonly instance: InstanceId;
  readonly pins: readonly PinId[];
}

/** Flops that agree on all that a bank would make them share. */
export interface Partition {
  /** Banks whose bits have the same pins. */
  readonly family: readonly BankType[];
  readonly flops: readonly Single[];
}

export interface Partitioning {
  readonly partitions: readonly Partition[];
  /** Why each of the other single flops cannot merge, as the rest of a sentence that starts with "It is". */
  readonly obstacles: ReadonlyMap<InstanceId, string>;
  /** Sentences on the flops that cannot merge. */
  readonly notes: readonly string[];
}

/** A bit's pin indices in the order of `Single.pins`. */
export function rolePins(bit: Bit, outputRoles: Iterable<string> = bit.outputs.keys()): number[] {
  return [...bit.inputs, ...[...outputRoles].sort().map((role) => bit.outputs.get(role) ?? -1)];
}

export function partitionFlops(analysis: Analysis, among: readonly InstanceId[], rules: MergeRules = {}): Partitioning {
  const { design } = analysis;
  const { netlist, corners } = design;
  const singles = among.filter((instance) => flopBits(netlist.cell(instance)) === 1);
  const obstacles = new Map<InstanceId, string>();
  if (singles.length === 0) return { partitions: [], obstacles, notes: [] };
  const families = bankFamilies(design);
  if (families.length === 0)
    return { partitions: [], obstacles, notes: ["The libraries have no multi-bit flip-flop that may be used."] };

  const treatments = corners.map(({ constraints }) => constraints.treatments());
  const treatment = (pin: PinId): (string[] | undefined)[] => treatments.map((said) => said.get(pin));
  const mayHideSinks = hasBlackBoxes(design);
  const isNeeded = (output: PinId): boolean => {
    const net = netlist.pinNet[output];
    const isRead = mayHideSinks ? netlist.netNames[net] !== "" : netlist.sinksOf(net).length > 0;
    return isRead || treatment(output).some(Boolean);
  };
  const members = families.map(() => new Map<string, Single[]>());
  for (const instance of singles) {
    const fits = families.map(([{ shape }]) => pinsInRoles(design, instance, shape, isNeeded));
    const obstacle =
      obstacleTo(analysis, instance, rules) ?? (fits.some(Boolean) ? undefined : "of a kind that no bank matches");
    if (obstacle) obstacles.set(instance, obstacle);
    for (const [index, pins] of fits.entries()) {
      if (!pins || obstacle) continue;
      const sharedNets = families[index][0].shape.shared.map((isShared, role) =>
        isShared || role === 0 ? netlist.pinNet[pins[role]] : "",
      );
      const scope = rules.acrossModules ? 0 : netlist.instanceScope[instance];
      const key = [scope, netlist.supplyGroup[instance], sharedNets, pins.map(treatment)];
      addTo(members[index], JSON.stringify(key), { instance, pins });
    }
  }
  return {
    partitions: families.flatMap((family, index) =>
      Array.from(members[index].values(), (flops) => ({ family, flops })),
    ),
    obstacles,
    notes: Array.from(
      groupBy(obstacles, ([, reason]) => reason),
      ([reason, flops]) =>
        `${counted(flops.length, "flip-flop")}, such as ${readable(netlist.instanceNames[flops[0][0]])}, did not merge, being ${reason}.`,
    ),
  };
}

function bankFamilies({ netlist, protections }: Design): BankType[][] {
  const cells = netlist.library.cellsWhere((outline) => flopBits(outline) > 1);
  const types = cells.flatMap((cell) => {
    const shape = protections.mayUse(cell) ? shapeOf(cell) : undefined;
    return shape ? { cell, shape } : [];
  });
  const pinsKey = ({ shape }: BankType): string =>
    [shape.behaviour, shape.shared, [...shape.bits[0].outputs.keys()].sort()].join("|");
  return [...groupBy(types, pinsKey).values()];
}

function obstacleTo({ design, timers }: Analysis, instance: InstanceId, rules: MergeRules): string | undefined {
  const { netlist, protections, placement } = design;
  const pins = netlist.pinsOf(instance);
  const isClocked = pins.some(
    (pin) => netlist.cellPin(pin)?.isClock && timers.some(({ clocks }) => clocks.clocksAt(pin).length > 0),
  );
  if (protections.frozen.has(instance)) return "fixed or marked dont-touch";
  if (!isClocked && !rules.unclocked) return "reached by no clock of the SDC, so that timing cannot be checked";
  if (!placement?.box(instance)) return "unplaced";
  if (timers.some(({ corner }) => pins.some((pin) => corner.constraints.disabledArcs.has(pin))))
    return "timed with disabled arcs";
  return protections.keptSingle.get(instance);
}

/** Undefined unless a bit of the bank can stand for the flop. It may lack an output that nothing uses. */
function pinsInRoles(
  { netlist }: Design,
  instance: InstanceId,
  bank: FlopShape,
  isNeeded: (output: PinId) => boolean,
): PinId[] | undefined {
  const shape = shapeOf(netlist.cell(instance));
  if (shape?.behaviour !== bank.behaviour) return undefined;
  const indices = rolePins(shape.bits[0], bank.bits[0].outputs.keys());
  const dropped = netlist.pinsOf(instance).filter((_, index) => !indices.includes(index));
  return indices.includes(-1) || dropped.some(isNeeded)
    ? undefined
    : indices.map((index) => netlist.pinOf(instance, index));
}
