import type { MergeRules } from "../banking/merge-rules";

export const COMMANDS = ["merge", "size", "optimize"] as const;
export const GOALS = ["timing", "power"] as const;
export const OBJECTIVES = ["power", "leakage", "area"] as const;
export const STARTS = ["input", "scratch"] as const;
export const ECO_DIALECTS = ["openroad", "opensta", "innovus", "icc2", "primetime"] as const;

export type Command = (typeof COMMANDS)[number];

/** What a user asks an optimiser for. It is plain data, so that it can be sent to a worker. */
export interface Request extends MergeRules {
  readonly command: Command;
  /** Default "auto". */
  readonly method?: string;
  /** Default "timing". */
  readonly goal?: (typeof GOALS)[number];
  /** Default "power". */
  readonly minimize?: (typeof OBJECTIVES)[number];
  /** Allows only swaps that keep a cell's size and pins. */
  readonly footprint?: boolean;
  readonly seed?: number;
  /** The most threads to use. Default: one for each core. */
  readonly threads?: number;
  /** Whether sizing starts from the cells as they are, for a small ECO, or from the cheapest. The default is the latter. */
  readonly from?: (typeof STARTS)[number];
  /** Lets each register's clock come up to this much later than it does in the input. */
  readonly maxSkewPs?: number;
  /** Waives the promise that hold gets no worse. */
  readonly setupOnly?: boolean;
  /** The tool that the ECO script is for. Default "openroad". */
  readonly ecoDialect?: (typeof ECO_DIALECTS)[number];
  readonly timeLimitSeconds?: number;
  /** Restricts merging to the flops with these full names. */
  readonly flops?: readonly string[];
  /** Restricts resizing to the instances with these full names. */
  readonly cells?: readonly string[];
}

/** Where one pass of an optimiser left the design. */
export interface Sample {
  readonly activity: string;
  /** What is minimised, as a share of the input's. */
  readonly objective: number;
  /** Null when nothing is constrained. */
  readonly setupWorstPs: number | null;
  readonly setupTotalPs: number;
}

/** Told what a job is doing, and what share of it, from 0 to 1, is done. After a pass, also what came of it. */
export type Progress = (activity: string, done: number, sample?: Sample) => void;
