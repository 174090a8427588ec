import type { MergeLog } from "../banking/merge-log";
import type { Box, Point } from "../base/geometry";
import type { FileEdit } from "../eco/edit";
import type { Project } from "../formats/project/loader";
import type { Power } from "../power/power";
import type { Analysis } from "../timing/analysis";
import type { Parts } from "./parts";
import type { Page } from "./report/html";
import type { Sample } from "./request";

export interface Summary {
  /** Null when nothing is constrained. */
  readonly setupWorstPs: number | null;
  readonly setupTotalPs: number;
  readonly holdWorstPs: number | null;
  readonly holdTotalPs: number;
  readonly totalW: number;
  readonly leakageW: number;
  readonly clockW: number;
  readonly area: number;
  readonly cells: number;
  readonly flopsByWidth: Record<string, number>;
  /** Only if the design has latches. */
  readonly latchesByWidth?: Record<string, number>;
  readonly wireUm: number;
  readonly slewViolations: number;
  readonly loadViolations: number;
}

/** The contents of report.json. */
export interface Report {
  readonly method: string;
  readonly seconds: number;
  readonly before: Summary;
  readonly after: Summary;
  readonly renamedPins: Record<string, string>;
  readonly changes: {
    readonly banks: number;
    readonly mergedFlops: number;
    readonly resized: number;
    /** Gates whose inputs exchanged their nets. */
    readonly swapped: number;
    readonly moved: number;
    /** Registers whose clocks come later. */
    readonly skewed: number;
    readonly fillersRemoved: number;
    readonly fillersAdded: number;
  };
  /** The least and the most by which those clocks are delayed. Only if there are any. */
  readonly skewRangePs?: readonly [number, number];
  /** The nets whose routing was removed, as the DEF spells them. */
  readonly reroute: readonly string[];
  /** Sentences on what was left alone, and why. */
  readonly notes: readonly string[];
  /** Sentences on what was checked in the result's files. */
  readonly verified: readonly string[];
  /** The input, and then each pass of the run that changed something. */
  readonly convergence: readonly Sample[];
  /** The flops that stayed single, by the rest of a sentence that starts with "It is". The commonest comes first. */
  readonly singles: readonly { readonly reason: string; readonly count: number; readonly examples: string[] }[];
}

/** An instance by its full name, with its outline in database units if it is placed. */
export interface PlacedCell {
  readonly name: string;
  readonly cell: string;
  readonly box: Box | undefined;
}

export interface ProposedBank extends PlacedCell {
  /** As they are in the input. A region is where slack or saving let the bank's centre be, as its four corners. */
  readonly members: readonly (PlacedCell & { readonly region: readonly Point[] })[];
  /** What the members' regions share. */
  readonly region: readonly Point[];
}

/** A result, as it was read back from its files. */
export interface ReadBack {
  readonly project: Project;
  readonly analysis: Analysis;
  readonly power: Power;
}

/** A verified result. Nothing has been written. */
export interface Proposal {
  readonly report: Report;
  /** What turns the input files into the result. Empty if nothing could be improved. */
  readonly edits: readonly FileEdit[];
  readonly banks: readonly ProposedBank[];
  /** As they are in the result. */
  readonly resized: readonly PlacedCell[];
  /** The old and the new centre of each cell that moves. */
  readonly moves: readonly (readonly [Point, Point])[];
  readonly parts: Parts;
  readonly mergeLog: MergeLog;
  readonly result: ReadBack;
  readonly page: Page;
  /** The result as a complete project, with eco.tcl, report.json and report.html, by relative path. */
  readonly files: ReadonlyMap<string, Buffer>;
}
