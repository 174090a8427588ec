/** What Slackline adds to LSP. The client imports these types, and nothing else of the server. */

import type { Method } from "../flow/methods";
import type { Choice } from "../flow/parts";
import type { Page } from "../flow/report/html";
import type { Request } from "../flow/request";
import type {
  CriticalPath,
  FileChange,
  Lines,
  Location,
  Mark,
  Merge,
  Offer,
  Side,
  TextRange,
  Timing,
  Use,
} from "../ide/views";

export type * from "./browsing/protocol";
export type * from "./drawing/protocol";
export type { Box, Point } from "../base/geometry";
export type { Choice } from "../flow/parts";
export type { ProposedBank, Report } from "../flow/proposal";
export type { Page } from "../flow/report/html";
export type { Request } from "../flow/request";
export type { CriticalPath, FileChange, Offer, Side, TextRange, Timing } from "../ide/views";

export interface InitializationOptions {
  /** The client has the command `slackline.previewMerge`, which lenses then use. */
  readonly previews?: boolean;
  /** The client has the commands `slackline.applyMerge` and `slackline.applyFix`, which lenses and code actions then use. */
  readonly applies?: boolean;
  /** The client shows a gzipped file's text under this URI scheme. */
  readonly gzipScheme?: string;
}

export interface ProjectStatus {
  /** The path of its slackline.json. */
  readonly project: string;
  /** Undefined while it is first read. */
  readonly revision?: string;
  readonly paths: readonly string[];
  readonly errors: number;
  readonly timing?: Timing;
}

export interface Suggestion extends Pick<Merge, "flops" | "cell"> {
  readonly effect: string;
}

export interface Notifications {
  /** Every open project, whenever one of them changes. */
  "slackline/status": { readonly projects: readonly ProjectStatus[] };
  /** Some project has new merges to suggest. */
  "slackline/advised": object;
}

/** Each request as a function from its parameters to its result. Files are named by path. */
export interface Requests {
  "slackline/projects"(params: object): Notifications["slackline/status"];
  "slackline/methods"(params: object): readonly Method[];
  "slackline/draftProject"(params: { folder: string }): string;
  "slackline/failing"(params: { project: string; path: string; lines: Lines }): readonly TextRange[];
  "slackline/marks"(params: { project: string; path: string; lines: Lines }): readonly Mark[];
  /** Of the module at a line. Choosing one without a name goes back to showing the worst. */
  "slackline/uses"(params: { project: string; path: string; line: number }): readonly Use[];
  "slackline/chooseUse"(params: { project: string; path: string; line: number; name?: string }): null;
  "slackline/instances"(params: { project: string; path: string; lines: Lines }): readonly string[];
  "slackline/isInNetlist"(params: { project: string; path: string }): boolean;
  /** The best of them, each with its effect in words. Null if none could be looked for. */
  "slackline/suggestions"(params: { project: string }): readonly Suggestion[] | null;
  /** The edits for a fix that a code action has offered. */
  "slackline/fix"(params: { project: string; id: number }): readonly FileChange[];
  "slackline/criticalPath"(params: { project: string }): CriticalPath;
  "slackline/locate"(params: { project: string; instance: string }): Location | null;
  /** That of a run shows how far it has come. */
  "slackline/report"(params: { project: string; of: "design" | "run" | "proposal" }): Page;
  "slackline/propose"(params: { project: string; request: Request; workDoneToken?: string }): Offer;
  /** Verifies some parts of the last proposal by themselves. They then stand in its place, until others are chosen. */
  "slackline/refine"(params: { project: string; choice: Choice; workDoneToken?: string }): Offer;
  "slackline/isCurrent"(params: { project: string; revision: string }): boolean;
  "slackline/proposalText"(params: { project: string; path: string; side: Side }): string;
  "slackline/export"(params: { project: string; folder: string }): null;
}

export type ParamsOf<Name extends keyof Requests> = Parameters<Requests[Name]>[0];
export type ResultOf<Name extends keyof Requests> = ReturnType<Requests[Name]>;
