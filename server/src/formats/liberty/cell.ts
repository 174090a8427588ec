/** Builds a `Cell` from its Liberty group. */

import { addTo, compareText, range, sumOf } from "../../base/collections";
import type { Cell, CellPin, InternalPower, Storage } from "../../design/cell";
import { CellScope } from "./cell-scope";
import type { Group } from "./group";
import type { Header } from "./header";
import { declaredPins, type PinDeclaration } from "./pins";
import { fromStateTable } from "./state-table";
import { SHIFTED_IN, isScanInput, widthOf, withTestCell, type Description } from "./test-cell";
import { TimingReader } from "./timing";

export const STORAGE_GROUPS = ["ff", "ff_bank", "latch", "latch_bank"];
const SPECIAL_PURPOSES = [
  "is_level_shifter",
  "is_isolation_cell",
  "always_on",
  "retention_cell",
  "switch_cell_type",
  "pad_cell",
  "is_pad",
];
const WIDEST_BANK = 1024;
const THRESHOLD_IN_NAME = /(?:[UES]?[LH]|[RSN])VT(?![a-z])/i;

export function buildCell(id: number, group: Group, header: Header): Cell {
  const own = { storage: group.all(...STORAGE_GROUPS), pins: declaredPins(group, header.group) };
  const tabled = own.storage.length === 0 ? fromStateTable(group, header.group, own.pins) : undefined;
  const description = withTestCell(tabled ?? own, group, header.group);
  const declared = description.pins;
  const sorted = declared.toSorted((a, b) => compareText(a.name, b.name));
  const scope = new CellScope(sorted);
  const { storage, understood } = readStorage(description, scope, sorted);
  const pins = sorted.map((declaration, index) => readPin(declaration, index, scope, header));

  const timing = new TimingReader(header, scope, pins, storage);
  for (const pin of pins) {
    for (const child of sorted[pin.index].group.groups) {
      if (child.kind === "timing") timing.read(pin, child);
      if (child.kind === "internal_power") pin.internalPower.push(...readInternalPower(child, pin, scope, header));
    }
    timing.readPulseAttributes(pin, sorted[pin.index].group);
  }

  const indices = new Map(pins.map(({ name, index }) => [name, index]));
  const ports = new Map<string, number[]>();
  for (const { name, member, inBus } of declared) {
    addTo(ports, inBus && member ? member.group : name, indices.get(name) ?? 0);
  }

  const supplies = group.all("pg_pin");
  const power = supplies.find((supply) => supply.text("pg_type") === "primary_power");
  const isClockGate = group.attributes.has("clock_gating_integrated_cell");
  const hasUnreadTable = !tabled && !!group.first("statetable");
  return {
    id,
    name: group.names[0],
    place: group.file.source.at(group.start, group.start + group.kind.length),
    area: group.number("area") ?? 0,
    pins,
    ports,
    supplyPins: supplies.flatMap(({ names }) => names),
    storage,
    arcSets: timing.finish(),
    ...readLeakage(group, scope, header),
    voltage: header.voltage(power?.text("voltage_name")),
    thresholdGroup: thresholdGroupOf(group, header.group),
    thresholds: header.thresholds,
    opaque: !understood || isClockGate || hasUnreadTable || pins.some((pin) => pin.drives && !pin.logic),
    purpose: SPECIAL_PURPOSES.filter((key) => (group.text(key) ?? "false") !== "false").join(),
    dontUse: group.isTrue("dont_use"),
    dontTouch: group.isTrue("dont_touch"),
  };
}

/** Few libraries have the attributes, but most put the group in their cells' names or in their own. */
function thresholdGroupOf(cell: Group, library: Group): string {
  const inName = ({ names }: Group): string | undefined => THRESHOLD_IN_NAME.exec(names[0] ?? "")?.[0].toUpperCase();
  const stated = cell.text("threshold_voltage_group") ?? library.text("default_threshold_voltage_group");
  return stated ?? inName(cell) ?? inName(library) ?? "";
}

function readStorage(
  { storage: groups, chain }: Description,
  scope: CellScope,
  pins: readonly PinDeclaration[],
): { storage: Storage[]; understood: boolean } {
  const pinCount = pins.length;
  const bits = groups.flatMap((group) => range(Math.min(widthOf(group), WIDEST_BANK)).map((bit) => ({ group, bit })));
  for (const [index, { group }] of bits.entries()) {
    scope.addState(group.names[0], pinCount + 2 * index);
    scope.addState(group.names[1], pinCount + 2 * index + 1);
  }
  if (chain) {
    const scanInput = pins.findIndex(({ name }) => name === chain.scanInput);
    for (const bit of range(bits.length)) {
      const before = bit - chain.step;
      scope.addState(SHIFTED_IN, before >= 0 && before < bits.length ? pinCount + 2 * before : scanInput);
    }
  }
  let understood = !bits.some(({ group }) => group.text("clocked_on_also") ?? group.text("enable_also"));
  const storage = bits.map(({ group, bit }, index): Storage => {
    const isFlop = group.kind.startsWith("ff");
    const keys = [isFlop ? "clocked_on" : "enable", isFlop ? "next_state" : "data_in", "clear", "preset"];
    const [clock, next, clear, preset] = keys.map((key) => {
      const logic = scope.logic(group, key, bit);
      if (!logic && group.text(key)) understood = false;
      return logic;
    });
    const conflict = (key: string): string => (clear && preset ? (group.text(key) ?? "") : "");
    return {
      kind: isFlop ? "flop" : "latch",
      state: pinCount + 2 * index,
      clock,
      next,
      clear,
      preset,
      conflict: [conflict("clear_preset_var1"), conflict("clear_preset_var2")],
    };
  });
  return { storage, understood };
}

function readPin({ name, group, member }: PinDeclaration, index: number, scope: CellScope, header: Header): CellPin {
  const defaults = header.group;
  const direction = group.text("direction") ?? "input";
  const drives = direction === "output" || (direction === "inout" && group.attributes.has("function"));
  const plain = group.number("capacitance") ?? defaults.number(`default_${direction}_pin_cap`) ?? 0;
  const [rise, fall] = ["rise", "fall"].map((edge) => {
    const bounds = group.numbers(`${edge}_capacitance_range`, 1);
    const single = group.number(`${edge}_capacitance`) ?? plain;
    return bounds.length === 2 ? bounds : [single, single];
  });
  const limit = (key: string): number => group.number(key) ?? defaults.number(`default_${key}`) ?? Infinity;
  return {
    index,
    name,
    drives,
    member,
    capacitance: [rise[0], fall[0], rise[1], fall[1]].map((value) => value * header.capacitanceFf),
    maxLoad: (limit("max_capacitance") || Infinity) * header.capacitanceFf,
    minLoad: (group.number("min_capacitance") ?? 0) * header.capacitanceFf,
    maxFanout: limit("max_fanout"),
    fanoutLoad: group.number("fanout_load") ?? defaults.number("default_fanout_load") ?? 0,
    maxSlew: (limit("max_transition") || Infinity) * header.timePs,
    logic: drives ? scope.logic(group, "function", member?.bit) : undefined,
    floatsWhen: scope.logic(group, "three_state", member?.bit),
    isScanInput: isScanInput(group),
    arcsIn: [],
    arcsOut: [],
    checks: [],
    pulseChecks: [],
    internalPower: [],
    isClock: false,
  };
}

function readInternalPower(group: Group, pin: CellPin, scope: CellScope, header: Header): InternalPower[] {
  const energies = ["rise_power", "fall_power"].map((kind) =>
    header.energyTable(group.first(kind) ?? group.first("power")),
  );
  const when = scope.logic(group, "when", pin.member?.bit);
  const supply = group.text("related_pg_pin") ?? "";
  const related = scope.relatedPins(group, pin.index);
  return (related.length > 0 ? related : [undefined]).map((relatedPin) => ({ relatedPin, supply, when, energies }));
}

function readLeakage(cell: Group, scope: CellScope, header: Header): Pick<Cell, "leakage" | "leakageStates"> {
  const states = cell.all("leakage_power").map((group) => ({
    when: scope.logic(group, "when"),
    power: (group.number("value") ?? 0) * header.leakageUw,
    isConditional: group.attributes.has("when"),
  }));
  const conditional = states.filter(({ when, power }) => when && power !== 0);
  const unconditional = states.filter(({ isConditional }) => !isConditional);
  const stated = cell.number("cell_leakage_power") ?? header.group.number("default_cell_leakage_power") ?? 0;
  const useUnconditional = conditional.length === 0 && unconditional.length > 0;
  return {
    leakageStates: conditional,
    leakage: useUnconditional ? sumOf(unconditional, ({ power }) => power) : stated * header.leakageUw,
  };
}
