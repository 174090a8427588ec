/** What each cell is coloured by. */

import { readable } from "../../base/source";
import { flopBits, isSequential, type Cell } from "../../design/cell";
import type { InstanceId } from "../../design/ids";
import { LATE } from "../../design/lanes";
import { isPhysical } from "../../design/library";
import type { Placement } from "../../design/placement";
import { thresholdGroups } from "../../design/thresholds";
import { WATTS } from "../../power/power";
import { mainBlocks } from "./blocks";
import { densities } from "./density";
import type { Drawable } from "./drawable";
import { pack } from "./packing";
import type { ColourMode, Colouring } from "./views";

/** As many as people who are colour-blind can tell apart. */
const MOST_CLASSES = 8;
const KINDS = ["Logic", "Buffer or inverter", "Flip-flop", "Multi-bit flip-flop", "Latch", "Clock", "Macro"] as const;

interface Rule {
  readonly valueOf: (instance: InstanceId) => number;
  readonly classes?: readonly string[];
}

const RULES: Record<ColourMode, (drawable: Drawable, placement: Placement) => Rule> = {
  slack: ({ analysis }) => ({ valueOf: (instance) => analysis.instanceSlack(instance, LATE) }),
  power: ({ power }) => {
    power.update();
    return { valueOf: (instance) => power.ofInstance(instance) * WATTS };
  },
  density: ({ analysis }, placement) => ({ valueOf: densities(analysis.design, placement) }),
  threshold: ({ analysis: { design } }) =>
    classed(thresholdGroups(design.netlist), (instance) => design.netlist.cell(instance).thresholdGroup),
  kind: (drawable, placement) => classed(KINDS, (instance) => kindOf(drawable, placement, instance)),
  clock: clockDomains,
  hierarchy: ({ analysis: { design } }) => {
    const { names, blockOf } = mainBlocks(design.netlist, MOST_CLASSES);
    return classed(names, blockOf);
  },
};

export function colouringOf(drawable: Drawable, placement: Placement, mode: ColourMode): Colouring {
  const { netlist, protections } = drawable.analysis.design;
  const { valueOf, classes } = RULES[mode](drawable, placement);
  const values = new Float32Array(netlist.instanceCount).fill(NaN);
  const onlyTakesRoom = (cell: Cell): boolean =>
    (isPhysical(cell) || cell.pins.length === 0) && !placement.footprint(cell)?.macro.isBlock;
  for (const instance of netlist.instances()) {
    if (!onlyTakesRoom(netlist.cell(instance)) && !protections.fillers.has(instance))
      values[instance] = valueOf(instance);
  }
  return { mode, values: pack(values), classes };
}

function classed(names: readonly string[], classOf: (instance: InstanceId) => string | undefined): Rule {
  const shown = names.slice(0, MOST_CLASSES);
  const indices = new Map<string | undefined, number>(shown.map((name, index) => [name, index]));
  return { classes: shown.map(readable), valueOf: (instance) => indices.get(classOf(instance)) ?? Infinity };
}

function kindOf({ analysis }: Drawable, placement: Placement, instance: InstanceId): (typeof KINDS)[number] {
  const cell = analysis.design.netlist.cell(instance);
  if (placement.footprint(cell)?.macro.isBlock) return "Macro";
  if (flopBits(cell) > 0) return flopBits(cell) > 1 ? "Multi-bit flip-flop" : "Flip-flop";
  if (analysis.isClockCell(instance)) return "Clock";
  if (isSequential(cell)) return "Latch";
  return cell.pins.length === 2 && cell.arcSets.length === 1 ? "Buffer or inverter" : "Logic";
}

/** A register is of the clock at its clock pin, and any other cell of those that launch what it passes on. */
function clockDomains({ analysis }: Drawable): Rule {
  const [timer] = analysis.timers;
  const { netlist } = analysis.design;
  const { store } = timer.searched();
  const several = "Several clocks";
  const names = timer.corner.constraints.clocks.map(({ name }) => name).slice(0, MOST_CLASSES - 1);
  return classed([...names, several], (instance) => {
    const pins = netlist.pinsOf(instance);
    const clocks = isSequential(netlist.cell(instance))
      ? pins.flatMap((pin) => (netlist.cellPin(pin)?.isClock ? timer.clocks.clocksAt(pin) : []))
      : pins
          .flatMap((pin) => (netlist.pinDrives[pin] ? store.signalsAt(pin, LATE) : []))
          .flatMap(({ tag }) => tag.clock ?? []);
    return new Set(clocks).size > 1 ? several : clocks.at(0)?.name;
  });
}
