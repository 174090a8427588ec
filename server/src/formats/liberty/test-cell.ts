/** A scan cell's `test_cell` says what it does outside scan mode, and which pins shift. Some cells say no more. */

import { NAME } from "./expression";
import type { Group } from "./group";
import { declaredPins, type PinDeclaration } from "./pins";

/** What a bit of a chained bank takes in scan mode. No library has this name. */
export const SHIFTED_IN = "$shifted_in";
const MARKS = ["signal_type", "scan_start_pin", "scan_pin_inverted"];

/** A cell's storage groups and pins, with all that its functions need. */
export interface Description {
  readonly storage: readonly Group[];
  readonly pins: readonly PinDeclaration[];
  /** The bank's one scan input, and whether each bit shifts into the next or into the one before. */
  readonly chain?: { readonly scanInput: string; readonly step: 1 | -1 };
}

/** Adds what the test cell tells beyond doubt. */
export function withTestCell(own: Description, cell: Group, library: Group): Description {
  const testCell = cell.first("test_cell");
  const testPins = new Map((testCell ? declaredPins(testCell, cell, library) : []).map((pin) => [pin.name, pin.group]));
  const borrowing = (...keys: string[]): PinDeclaration[] =>
    own.pins.map((pin) => {
      const texts = keys.map((key) => [key, pin.group.text(key) ?? testPins.get(pin.name)?.text(key)] as const);
      return { ...pin, group: pin.group.having(Object.fromEntries(texts)) };
    });
  const marked = { storage: own.storage, pins: testCell ? borrowing(...MARKS) : own.pins };
  if (own.storage.length > 0) return chained(marked) ?? marked;

  const groups = cell.first("statetable") ? [] : (testCell?.all("ff", "ff_bank") ?? []);
  if (groups.length !== 1) return marked;
  const pins = borrowing(...MARKS, "function");
  const scanned = withScanMode(groups[0], pins);
  if (!scanned) return marked;
  const whole = { storage: [scanned], pins };
  return pinsMarked(pins, "test_scan_in").length === widthOf(scanned) ? whole : (chained(whole) ?? marked);
}

export function widthOf(storage: Group): number {
  return Number(storage.names[2]) || 1;
}

/** Undefined unless one enable chooses one scan input, or one bus of them, over plain or held data. */
function withScanMode(flops: Group, pins: readonly PinDeclaration[]): Group | undefined {
  const enables = [
    ...pinsMarked(pins, "test_scan_enable").map(({ name }) => name),
    ...pinsMarked(pins, "test_scan_enable_inverted").map(({ name }) => `!${name}`),
  ];
  const inputs = [...new Set(pinsMarked(pins, "test_scan_in").map(({ name, member }) => member?.group ?? name))];
  const next = flops.text("next_state") ?? "";
  const names = new Set(next.match(NAME));
  // Nothing says whether a synchronous reset also acts in scan mode.
  const isPlain = names.size === 1 || (names.size === 3 && names.has(flops.names[0]));
  if (enables.length !== 1 || inputs.length !== 1 || !isPlain) return undefined;
  return flops.having({ next_state: `${enables[0]} & ${inputs[0]} | !${enables[0]} & (${next})` });
}

/** Undefined unless it is one bank with one scan input, and the library tells which way its bits shift. */
function chained({ storage, pins }: Description): Description | undefined {
  const [bank] = storage;
  const inputs = pins.filter(({ group }) => isScanInput(group));
  if (storage.length !== 1 || bank.kind !== "ff_bank" || inputs.length !== 1) return undefined;
  const [{ name: scanInput, group: inputGroup }] = inputs;
  const isInverting = pins.some(({ group }) => group.isTrue("scan_pin_inverted"));
  const step = shiftStep(bank, pins);
  if (!step || isInverting || inputGroup.text("signal_type") === "test_scan_in_inverted") return undefined;
  const next = bank.text("next_state")?.replace(NAME, (name) => (name === scanInput ? SHIFTED_IN : name));
  return { storage: [bank.having({ next_state: next })], pins, chain: { scanInput, step } };
}

/** From the output that `scan_start_pin` names, or else to the one output that is marked as the scan output. */
function shiftStep(bank: Group, pins: readonly PinDeclaration[]): 1 | -1 | undefined {
  const outputs = pins.filter(({ group, member }) => member && group.text("function") === bank.names[0]);
  const last = widthOf(bank) - 1;
  const start = outputs.find(({ name, group }) => group.text("scan_start_pin") === name)?.member?.bit;
  const ends = pinsMarked(outputs, "test_scan_out").map(({ member }) => member?.bit ?? 0);
  const first = start ?? (ends.length === 1 ? last - ends[0] : undefined);
  if (last < 1 || outputs.length <= last || (first !== 0 && first !== last)) return undefined;
  return first === 0 ? 1 : -1;
}

export function isScanInput(pin: Group): boolean {
  return pin.text("nextstate_type") === "scan_in" || !!pin.text("signal_type")?.startsWith("test_scan_in");
}

function pinsMarked(pins: readonly PinDeclaration[], signalType: string): PinDeclaration[] {
  return pins.filter(({ group }) => group.text("signal_type") === signalType);
}
