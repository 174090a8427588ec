import type { Project } from "../../formats/project/loader";
import type { Power } from "../../power/power";
import type { Analysis } from "../../timing/analysis";

/** A design that can be drawn: the one in the editor, or the result of a proposal. */
export interface Drawable {
  readonly project: Project;
  readonly analysis: Analysis;
  readonly power: Power;
}
