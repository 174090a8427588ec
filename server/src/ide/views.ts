/** What a session shows of a design. All of it is plain data, which crosses threads and the wire unchanged. */

import type { Diagnostic } from "../base/diagnostics";
import type { Position } from "../base/source";
import type { PlacedCell, ProposedBank, Report } from "../flow/proposal";
import type { PackedShapes } from "./drawing/views";

/** The text of documents in an editor, by path. Undefined says that one was closed. */
export type Texts = ReadonlyMap<string, string | undefined>;

/** What is new in each document: its whole text as in `Texts`, or edits that apply one after the other. */
export type Typing = ReadonlyMap<string, string | readonly TextEdit[] | undefined>;

export interface TextRange {
  readonly start: Position;
  readonly end: Position;
}

export interface Location {
  readonly path: string;
  readonly range: TextRange;
}

/** Counted from zero, with both ends included. */
export interface Lines {
  readonly first: number;
  readonly last: number;
}

export interface Checks {
  /** Null when nothing is constrained. */
  readonly worstPs: number | null;
  readonly totalPs: number;
  readonly failing: number;
}

export interface Timing {
  readonly top: string;
  /** The one with the worst setup slack, if the project names corners. */
  readonly corner: string | undefined;
  readonly setup: Checks;
  readonly hold: Checks;
  readonly isPlaced: boolean;
  /** The files have errors now, and these figures are from when they last had none. */
  readonly isStale: boolean;
}

export interface DesignState {
  /** A digest of every input, so equal contents have equal revisions, whatever edits led to them. */
  readonly revision: string;
  readonly paths: readonly string[];
  readonly diagnostics: readonly Diagnostic[];
  /** Undefined until the files have once been free of errors. */
  readonly timing: Timing | undefined;
}

/** The slack of an instance in a text. In a module that is used several times, that of its worst use. */
export interface SlackHint {
  /** Of the instance's name. */
  readonly range: TextRange;
  readonly instance: string;
  readonly uses: number;
  /** Whether the user chose that use. */
  readonly isChosen: boolean;
  /** Infinity if unconstrained. */
  readonly setupPs: number;
  readonly holdPs: number;
  /** In the setup slack, by the latest edit. */
  readonly change: number;
  readonly isStale: boolean;
}

export const PIN_FIGURES = ["slack", "arrival", "slew", "load"] as const;
export type PinFigure = (typeof PIN_FIGURES)[number];

/** In ps or fF. */
export interface PinHint {
  /** Of the expression that is connected. */
  readonly range: TextRange;
  readonly value: number;
  readonly change: number;
  readonly isStale: boolean;
}

/** An instance that fails timing, or nearly does. */
export interface Mark {
  readonly range: TextRange;
  readonly isFailing: boolean;
}

/** One use of a module. */
export interface Use {
  readonly name: string;
  /** The worst of its own cells; null if none is constrained. */
  readonly setupPs: number | null;
  readonly isChosen: boolean;
}

/** A merge that looks worthwhile. */
export interface Merge {
  readonly flops: readonly string[];
  readonly cell: string;
  readonly savingW: number;
  /** The worst through the flops, and then through their bank. Undefined if the saving is only an estimate. */
  readonly slacksPs: readonly [number, number] | undefined;
}

export interface Advice {
  /** The largest saving first. */
  readonly merges: readonly Merge[];
  /** For each other single flop, the rest of a sentence that starts with "It is". */
  readonly obstacles: ReadonlyMap<string, string>;
}

/** A flop's merge, or why it has none. */
export interface MergeHint {
  readonly range: TextRange;
  readonly merge?: Merge;
  readonly obstacle?: string;
}

/** What a fix does. All but the slacks are changes, of the whole design. */
export interface Effect {
  /** The worst through the instance, before and after. */
  readonly slacksPs: readonly [number, number];
  /** Of the negative setup and hold slacks. */
  readonly totalPs: number;
  readonly holdPs: number;
  readonly powerW: number;
  /** Of limits on slew and load. */
  readonly violations: number;
}

/** What can be done at some lines of a netlist. */
export interface Fixes {
  readonly fixes: readonly { readonly id: number; readonly name: string; readonly effect: Effect }[];
  /** For a flop: its merge, or the obstacle to one. */
  readonly merge?: Merge | string;
  /** Whether the lines hold several statements. */
  readonly isSelection: boolean;
}

export interface CriticalPath {
  readonly report: string;
}

export interface TextEdit {
  readonly range: TextRange;
  readonly newText: string;
}

export interface FileChange {
  readonly path: string;
  /** The SHA-256, in hex, of the UTF-8 text that the edits are meant for. */
  readonly digest: string;
  /** In order, and none if there is an obstacle. */
  readonly edits: readonly TextEdit[];
  /** Why an editor must not make this change, as the rest of a sentence that starts with the file's name. */
  readonly obstacle: string | undefined;
  readonly fitsInEditor: boolean;
}

/** A proposal, as an editor needs it. */
export interface Offer {
  readonly revision: string;
  readonly report: Report;
  readonly banks: readonly ProposedBank[];
  readonly resized: readonly PlacedCell[];
  /** A line for each cell that moves, from its old centre to its new one. */
  readonly moves: PackedShapes;
  /** The netlist comes first. */
  readonly changes: readonly FileChange[];
}

export type Side = "before" | "after";
