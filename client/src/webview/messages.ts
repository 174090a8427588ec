/** What a panel and its webview say to each other. */

import type {
  Cone,
  DrawingRequests,
  Named,
  Offer,
  Page,
  PathChoice,
  SchematicSubject,
  Subject,
  Timing,
} from "../../../server/src/lsp/protocol";

/** What a view may ask the server. None of it changes anything. */
export const QUESTIONS = [
  "slackline/picture",
  "slackline/wiring",
  "slackline/cellDetails",
  "slackline/spotlight",
  "slackline/search",
  "slackline/drawnPath",
  "slackline/tryMove",
  "slackline/schematic",
] as const satisfies (keyof DrawingRequests)[];

export type Question = (typeof QUESTIONS)[number];

export interface ShownDesign {
  readonly project: string;
  readonly revision: string;
  /** Undefined while the project has never been free of errors. */
  readonly timing: Timing | undefined;
}

/** Its banks are all that the run made, and the rest is of the part that was last verified. */
export interface ShownProposal extends Pick<Offer, "report" | "banks" | "resized" | "moves"> {
  /** The same for each part of one run. */
  readonly run: string;
  readonly serial: number;
  readonly canApply: boolean;
}

export interface Verdicts {
  readonly rejected: readonly string[];
  readonly areVerified: boolean;
}

export type News =
  | { readonly kind: "design"; readonly design: ShownDesign }
  | { readonly kind: "proposal"; readonly proposal: ShownProposal | undefined }
  | { readonly kind: "verdicts"; readonly verdicts: Verdicts }
  | { readonly kind: "cursor"; readonly subject: Named }
  | { readonly kind: "path"; readonly path: PathChoice }
  | { readonly kind: "schematic"; readonly subject: SchematicSubject }
  | { readonly kind: "page"; readonly page: Page };

export const VIEW_COMMANDS = [
  "applyProposal",
  "discardProposal",
  "exportEco",
  "showChanges",
  "showReport",
  "proposeChecked",
] as const;

export type Wish =
  | { readonly kind: "command"; readonly name: (typeof VIEW_COMMANDS)[number] }
  | { readonly kind: "reveal"; readonly subject: Subject; readonly file: "netlist" | "def" }
  | { readonly kind: "schematic"; readonly subject: SchematicSubject }
  | { readonly kind: "propose"; readonly command: "merge" | "size"; readonly subject: Subject }
  | { readonly kind: "judge"; readonly bank: string; readonly isAccepted: boolean }
  | { readonly kind: "move"; readonly instance: string; readonly fix: number }
  | { readonly kind: "save"; readonly name: string; readonly pngBase64: string };

export type ToView =
  | News
  | { readonly kind: "answer"; readonly id: number; readonly result: unknown }
  | { readonly kind: "failure"; readonly id: number; readonly message: string };

export type FromView =
  | Wish
  | { readonly kind: "ready" }
  | { readonly kind: "question"; readonly id: number; readonly name: Question; readonly params: object };

/** As deep as still fits a page. */
export function coneOf(root: Named, direction: Cone["direction"]): Cone {
  return { kind: "cone", root, direction, depth: 3 };
}
