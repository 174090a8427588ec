/** The ways out of a journal: edits to the user's files, a project of its own, and an ECO script. */

import { isDeepStrictEqual } from "node:util";
import { getOrCreate } from "../base/collections";
import { Refusal } from "../base/diagnostics";
import type { Journal } from "../design/journal";
import type { Project } from "../formats/project/loader";
import type { Parasitics } from "../formats/spef/reader";
import type { PinLatency } from "../timing/skews";
import { defEdit } from "./def";
import type { FileEdit } from "./edit";
import { withLatencies } from "./latencies";
import { netEffect, type NetEffect } from "./net-effect";
import { sdcEdits } from "./sdc";
import { spefEdit, type TimedWires } from "./spef";
import { verilogEdits } from "./verilog";

export type { Dialect } from "./dialects";
export { netEffect } from "./net-effect";
export { RESULT_FILES, projectFiles } from "./project-files";
export { renameMaps } from "./rename-map";
export { netsToReroute } from "./routes";
export { sizesList } from "./sizes";
export type { TimedWires } from "./spef";
export { ecoTcl } from "./tcl";

/**
 * One edit for each file that changes. `wires` and `latencies` are in the order of the design's corners. Throws a
 * Refusal if the SDC cannot follow the changes.
 */
export function editsOf(
  project: Project,
  journal: Journal,
  wires: readonly TimedWires[],
  effect = netEffect(journal),
  latencies: readonly (readonly PinLatency[])[] = [],
): FileEdit[] {
  const { verilog, def, cornerTexts } = project;
  const { netlist } = project.design;
  const parasitics = new Map<Parasitics, FileEdit>();
  for (const [corner, { spef }] of cornerTexts.entries()) {
    if (spef) getOrCreate(parasitics, spef, () => spefEdit(spef, netlist, effect, wires[corner]));
  }
  return [
    ...(verilog ? verilogEdits(verilog, effect) : []),
    ...(def ? [defEdit(def, netlist, effect)] : []),
    ...withLatencies(constraintEdits(project, journal, effect), project, latencies),
    ...parasitics.values(),
  ].filter(({ patches, obstacle }) => patches.length > 0 || obstacle);
}

/** A file that several corners read is run once for each, and they must agree on what becomes of it. */
function constraintEdits({ cornerTexts }: Project, journal: Journal, effect: NetEffect): FileEdit[] {
  const agreed = new Map<string, FileEdit>();
  for (const { sdc } of cornerTexts) {
    const edits = sdcEdits(sdc, journal, effect);
    for (const source of sdc.files) {
      const patches = edits.find((edit) => edit.source === source)?.patches ?? [];
      if (!isDeepStrictEqual(patches, getOrCreate(agreed, source.path, () => ({ source, patches })).patches)) {
        throw new Refusal(`The corners would need different edits to ${source.path}; give each a file of its own`);
      }
    }
  }
  return [...agreed.values()];
}
