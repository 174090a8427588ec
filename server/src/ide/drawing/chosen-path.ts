import { asBytes, readable } from "../../base/source";
import type { Analysis } from "../../timing/analysis";
import { pathTo, worstPaths, type Path } from "../../timing/paths";
import { MODE_OF } from "../browsing/checks";
import { pinNamed } from "../browsing/pins";
import { slackText } from "../wording";
import type { PathChoice } from "./views";

/** Undefined if the endpoint is gone, or nothing is constrained. */
export function chosenPath(
  analysis: Analysis,
  { check, endpoint }: PathChoice,
): (Path & { title: string }) | undefined {
  const { netlist } = analysis.design;
  const end = endpoint === undefined ? undefined : pinNamed(netlist, asBytes(endpoint));
  if (endpoint !== undefined && end === undefined) return undefined;
  const path =
    end === undefined ? worstPaths(analysis, MODE_OF[check], 1).at(0) : pathTo(analysis, end, MODE_OF[check]);
  if (!path) return undefined;
  const name = readable(netlist.pinName(path.capture.pin));
  return { ...path, title: `${check === "setup" ? "Setup" : "Hold"} path to ${name}: ${slackText(path.slack)}` };
}
