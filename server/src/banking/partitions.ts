/** Which flops may share a bank, and which banks could hold them. Latches count as flops here. */

import { addTo, groupBy } from "../base/collections";
import { NONE } from "../base/columns";
import { counted } from "../base/names";
import { readable } from "../base/source";
import { hasBlackBoxes } from "../design/black-boxes";
import { flopBits, storedBits } from "../design/cell";
import type { InstanceId, PinId } from "../design/ids";
import type { Netlist } from "../design/netlist";
import { UNPLACED } from "../design/placement";
import type { Analysis } from "../timing/analysis";
import { bankFamilies, lackOfBanks, rolesIn, type Family } from "./families";
import type { MergeRules } from "./merge-rules";
import { polarityChanges } from "./polarity";
import { scanRuns } from "./scan-runs";

export type { BankType } from "./families";
export { rolePins } from "./flop-shape";

/** A single flop, with its pins in the roles of a family's bits: inputs, then outputs. */
export interface Single {
  readonly instance: InstanceId;
  readonly pins: readonly PinId[];
  /** Its output, if the family's is of the opposite sense. `polarityChanges` must then go with its bank. */
  readonly inverted?: PinId;
}

/** Flops that agree on all that a bank would make them share. */
export interface Partition {
  readonly family: Family;
  readonly flops: readonly Single[];
  readonly isPlaced: boolean;
  /**
   * For banks with a scan chain inside: the flops in the order in which they shift. A bank takes neighbours of one run,
   * in order, and has spare bits only at its end.
   */
  readonly runs: readonly (readonly Single[])[] | undefined;
}

export interface Partitioning {
  /** A flop is in one for each family that fits it. */
  readonly partitions: readonly Partition[];
  /** Why each of the other single flops cannot merge, as the rest of a sentence that starts with "It is". */
  readonly obstacles: ReadonlyMap<InstanceId, string>;
  /** Sentences on the flops that cannot merge. */
  readonly notes: readonly string[];
}

export function partitionFlops(
  analysis: Analysis,
  among: readonly InstanceId[],
  rules: MergeRules = {},
  { mayInvert = false } = {},
): Partitioning {
  const { design } = analysis;
  const { netlist } = design;
  const singles = among.filter((instance) => storedBits(netlist.cell(instance)) === 1);
  const obstacles = new Map<InstanceId, string>();
  if (singles.length === 0) return { partitions: [], obstacles, notes: [] };
  const lack = lackOfBanks(design);
  if (lack) return { partitions: [], obstacles, notes: [lack] };

  const cells = [...new Set(singles.map((instance) => netlist.cell(instance)))];
  const families = bankFamilies(design, cells);
  const [alike, opposite] = [false, true].map(
    (isInverted) => new Map(cells.map((cell) => [cell, families.map((family) => rolesIn(family, cell, isInverted))])),
  );
  const sorter = new Sorter(analysis, rules);
  const members = families.map(() => new Map<string, Single[]>());
  for (const instance of singles) {
    const cell = netlist.cell(instance);
    let fits = (alike.get(cell) ?? []).map((indices) => indices && sorter.fit(instance, indices));
    if (mayInvert && !fits.some(Boolean))
      fits = (opposite.get(cell) ?? []).map((indices) => indices && sorter.invertedFit(instance, indices));
    const obstacle = sorter.obstacleTo(instance) ?? (fits.some(Boolean) ? undefined : "of a kind that no bank matches");
    if (obstacle) obstacles.set(instance, obstacle);
    for (const [index, flop] of fits.entries())
      if (flop && !obstacle) addTo(members[index], sorter.keyOf(flop, families[index]), flop);
  }
  const partitions = families.flatMap((family, index) =>
    Array.from(members[index].values(), (flops) => ({
      family,
      flops,
      isPlaced: sorter.isPlaced(flops[0].instance),
      runs: scanRuns(design, flops, family[0].shape),
    })),
  );
  return { partitions, obstacles, notes: notesOn(netlist, obstacles) };
}

/** What a design and its constraints say of each flop. */
class Sorter {
  private readonly treatments: readonly ReadonlyMap<PinId, string[]>[];
  private readonly mayHideSinks: boolean;
  /** The outputs that the DEF's scan chains name. */
  private readonly scanOutputs: ReadonlySet<PinId>;

  constructor(
    private readonly analysis: Analysis,
    private readonly rules: MergeRules,
  ) {
    this.treatments = analysis.design.corners.map(({ constraints }) => constraints.treatments());
    this.mayHideSinks = hasBlackBoxes(analysis.design);
    this.scanOutputs = new Set(Array.from(analysis.design.protections.scanPlaces.values(), ({ output }) => output));
  }

  /** Undefined if the flop would lose an output that something uses. */
  fit(instance: InstanceId, indices: readonly number[]): Single | undefined {
    const { netlist } = this.analysis.design;
    const pins = indices.map((index) => netlist.pinOf(instance, index));
    const losesOutput = netlist.pinsOf(instance).some((pin) => !pins.includes(pin) && this.isNeeded(pin));
    return losesOutput ? undefined : { instance, pins };
  }

  /** Undefined unless its loads can be turned to the opposite sense. */
  invertedFit(instance: InstanceId, indices: readonly number[]): Single | undefined {
    const flop = this.fit(instance, indices);
    const inverted = flop?.pins.at(-1);
    return flop && inverted !== undefined && polarityChanges(this.analysis, inverted)
      ? { ...flop, inverted }
      : undefined;
  }

  obstacleTo(instance: InstanceId): string | undefined {
    const { design, timers } = this.analysis;
    const { netlist, protections, placement } = design;
    const pins = netlist.pinsOf(instance);
    const clockPins = pins.filter((pin) => netlist.cellPin(pin)?.isClock);
    const isClocked = clockPins.some((pin) => timers.some(({ clocks }) => clocks.clocksAt(pin).length > 0));
    if (protections.frozen.has(instance)) return "fixed or marked dont-touch";
    if (!isClocked && !this.rules.unclocked) return "reached by no clock of the SDC, so that timing cannot be checked";
    if (clockPins.some((pin) => netlist.pinNet[pin] === NONE)) return "without a net on its clock pin";
    if (this.isPlaced(instance) && !placement?.box(instance)) return "of a cell that no LEF file describes";
    if (timers.some(({ corner }) => pins.some((pin) => corner.constraints.disabledArcs.has(netlist.pinOrigin[pin]))))
      return "timed with disabled arcs";
    return protections.keptSingle.get(instance);
  }

  /** Equal for flops that may share a bank of the family. */
  keyOf({ instance, pins }: Single, [{ shape }]: Family): string {
    const { netlist, placement, protections } = this.analysis.design;
    return JSON.stringify([
      this.rules.acrossModules && protections.mayCrossModules(instance) ? NONE : netlist.instanceScope[instance],
      netlist.supplyGroup[instance],
      placement?.groups.get(instance),
      this.isPlaced(instance),
      shape.shared.map((isShared, role) => (isShared || role === 0 ? netlist.pinNet[pins[role]] : "")),
      pins.map((pin) => this.treatments.map((said) => said.get(netlist.pinOrigin[pin]))),
    ]);
  }

  isPlaced(instance: InstanceId): boolean {
    return (this.analysis.design.placement?.status[instance] ?? UNPLACED) !== UNPLACED;
  }

  private isNeeded(output: PinId): boolean {
    const { netlist } = this.analysis.design;
    const net = netlist.pinNet[output];
    const isRead = this.mayHideSinks ? netlist.netNames[net] !== "" : netlist.sinksOf(net).length > 0;
    const origin = netlist.pinOrigin[output];
    return isRead || this.scanOutputs.has(origin) || this.treatments.some((said) => said.has(origin));
  }
}

function notesOn(netlist: Netlist, obstacles: ReadonlyMap<InstanceId, string>): string[] {
  const isFlop = (instance: InstanceId): boolean => flopBits(netlist.cell(instance)) > 0;
  const alike = groupBy(obstacles, ([instance, reason]) => `${isFlop(instance)} ${reason}`);
  return Array.from(alike.values(), ({ 0: [first, reason], length }) => {
    const count = isFlop(first) ? counted(length, "flip-flop") : counted(length, "latch", "latches");
    return `${count}, such as ${readable(netlist.instanceNames[first])}, did not merge, being ${reason}.`;
  });
}
