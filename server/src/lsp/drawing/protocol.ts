import type { Point } from "../../base/geometry";
import type { Position } from "../../base/source";
import type {
  CellDetails,
  ColourMode,
  DrawnPath,
  Landing,
  Named,
  PathChoice,
  Picture,
  PictureKey,
  Schematic,
  SchematicSubject,
  Spotlight,
  Subject,
  Wiring,
  WiringKind,
} from "../../ide/drawing/views";
import type { Location, Side } from "../../ide/views";

export type * from "../../ide/drawing/views";

/** The design as it is, or as its proposal would leave it. */
interface Pictured {
  readonly project: string;
  readonly side: Side;
}

/** The requests behind the layout and the schematic. */
export interface DrawingRequests {
  /** Null for a design without placement. */
  "slackline/picture"(params: Pictured & { mode: ColourMode; known?: PictureKey }): Picture | null;
  "slackline/wiring"(params: Pictured & { kind: WiringKind }): Wiring;
  "slackline/cellDetails"(params: Pictured & { edition: string; indices: readonly number[] }): readonly CellDetails[];
  "slackline/spotlight"(params: Pictured & { subject: Subject }): Spotlight | null;
  "slackline/search"(params: Pictured & { text: string }): readonly Named[];
  "slackline/drawnPath"(params: Pictured & { path: PathChoice }): DrawnPath | null;
  "slackline/subjectAt"(params: { project: string; path: string; position: Position }): Named | null;
  "slackline/locateSubject"(params: { project: string; subject: Subject; file: "netlist" | "def" }): Location | null;
  "slackline/instancesOf"(params: { project: string; subject: Subject }): readonly string[];
  "slackline/tryMove"(params: { project: string; instance: string; corner: Point }): Landing;
  "slackline/schematic"(params: { project: string; subject: SchematicSubject }): Schematic | null;
}
