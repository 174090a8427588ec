/** A library cell, in ps, fF, µW and fJ. */

import type { Place } from "../base/source";
import type { Edge, Lanes, Mode } from "./lanes";
import type { LogicFunction } from "./logic";
import type { Table } from "./table";

/** Fractions of the swing at which a library measures one edge. */
export interface Thresholds {
  /** Where a delay ends at an output, and where it starts at an input. */
  readonly delay: number;
  readonly input: number;
  readonly lower: number;
  readonly upper: number;
  /** Table slews times this are real times between the lower and upper thresholds. */
  readonly slewDerate: number;
}

/** One transition of one timing group. Its tables take the input slew and the load. */
export interface Arc {
  readonly fromEdge: Edge;
  readonly toEdge: Edge;
  readonly delay: Table;
  readonly slew: Table | undefined;
  readonly when: LogicFunction | undefined;
}

/** "launch" is clock to output, and "latch" is data through a latch. The timer calls that "open" if it never shuts. */
export type ArcRole = "logic" | "tristate" | "launch" | "latch" | "open";

/** All the arcs between two pins in one role. */
export interface ArcSet {
  /** Its position in `Cell.arcSets`. */
  readonly index: number;
  readonly from: number;
  readonly to: number;
  readonly role: ArcRole;
  readonly arcs: readonly Arc[];
}

/** Setup or recovery when `mode` is late, and hold or removal when it is early. */
export interface Check {
  readonly isAsynchronous: boolean;
  readonly mode: Mode;
  readonly clockPin: number;
  readonly clockEdge: Edge;
  /** By data edge. They take the clock slew and the data slew. */
  readonly margins: readonly (Table | undefined)[];
  readonly when: LogicFunction | undefined;
}

/** The least time that a clock pin must stay high or low, or take for a whole cycle. */
export interface PulseCheck {
  readonly kind: "high" | "low" | "period";
  /** It takes the slews of the opening and the closing edge. */
  readonly least: Table;
  readonly when: LogicFunction | undefined;
}

export interface InternalPower {
  readonly relatedPin: number | undefined;
  readonly supply: string;
  readonly when: LogicFunction | undefined;
  /** By edge. They take the input slew and the load. */
  readonly energies: readonly (Table | undefined)[];
}

export interface CellPin {
  readonly index: number;
  readonly name: string;
  readonly drives: boolean;
  /** Its position in its bus or bundle. */
  readonly member: { readonly group: string; readonly bit: number } | undefined;
  readonly capacitance: Lanes;
  readonly maxLoad: number;
  readonly minLoad: number;
  readonly maxSlew: number;
  /** An output may drive inputs whose `fanoutLoad` adds up to this. */
  readonly maxFanout: number;
  readonly fanoutLoad: number;
  readonly logic: LogicFunction | undefined;
  /** True while a tri-state output floats. */
  readonly floatsWhen: LogicFunction | undefined;
  readonly isScanInput: boolean;
  readonly arcsIn: ArcSet[];
  readonly arcsOut: ArcSet[];
  readonly checks: Check[];
  readonly pulseChecks: PulseCheck[];
  readonly internalPower: InternalPower[];
  /** Whether it launches data or times a check. */
  isClock: boolean;
}

/** One stored bit. */
export interface Storage {
  readonly kind: "flop" | "latch";
  /** The variable of the stored value; the next one is its inverse. */
  readonly state: number;
  readonly clock: LogicFunction | undefined;
  readonly next: LogicFunction | undefined;
  readonly clear: LogicFunction | undefined;
  readonly preset: LogicFunction | undefined;
  /** What the value and its inverse become under clear and preset together, in Liberty's letters. */
  readonly conflict: readonly [string, string];
}

export interface Leakage {
  readonly when: LogicFunction | undefined;
  readonly power: number;
}

export interface Cell {
  /** Its position in `Library.loaded`. */
  readonly id: number;
  readonly name: string;
  readonly place: Place | undefined;
  readonly area: number;
  /** Signal pins in order of name, so that interchangeable cells agree on every index. */
  readonly pins: readonly CellPin[];
  /** What a netlist can connect, in declared order: each name with its pins, most significant first. */
  readonly ports: ReadonlyMap<string, readonly number[]>;
  readonly supplyPins: readonly string[];
  readonly storage: readonly Storage[];
  readonly arcSets: readonly ArcSet[];
  readonly leakageStates: readonly Leakage[];
  /** In any state that `leakageStates` leaves out. */
  readonly leakage: number;
  readonly voltage: number;
  /** Of its transistors' threshold voltage, such as "LVT". Empty if the library does not say. */
  readonly thresholdGroup: string;
  /** By edge. */
  readonly thresholds: readonly Thresholds[];
  /** Whether `pins` and `storage` describe all that it does. Macros and state tables are opaque. */
  readonly opaque: boolean;
  /** What sets it apart from a cell of the same function, such as being a clock gate or a level shifter. */
  readonly purpose: string;
  readonly dontUse: boolean;
  readonly dontTouch: boolean;
}

export function variableCount(cell: Cell): number {
  return cell.pins.length + 2 * cell.storage.length;
}

/** Equal for cells that are timed between the same pins. */
export function arcsKey({ arcSets }: Cell): string {
  return arcSets.map(({ from, to, role }) => `${from} ${to} ${role}`).join();
}

export function flopBits(cell: Cell): number {
  return cell.storage.filter(({ kind }) => kind === "flop").length;
}

/** Flip-flops and latches. The latch of a clock gate, or of another opaque cell, is not counted. */
export function storedBits(cell: Cell): number {
  return cell.opaque ? flopBits(cell) : cell.storage.length;
}

export function isSequential(cell: Cell): boolean {
  return cell.storage.length > 0 || cell.arcSets.some(({ role }) => role === "launch");
}

export function pinNamed(cell: Cell, name: string): CellPin | undefined {
  return cell.pins.find((pin) => pin.name === name);
}
