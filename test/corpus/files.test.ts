/** Real files are read without an error, and come back byte for byte. */

import { readFileSync, readdirSync } from "node:fs";
import { basename, join } from "node:path";
import { gunzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { formatDiagnostic } from "../../server/src/base/diagnostics";
import { commonEnds } from "../../server/src/base/collections";
import { check } from "../../server/src/flow/check";
import { loadProject } from "../../server/src/formats/project/loader";
import { Changes } from "../eco/support";
import { SHARED, hasShared, isQuickEnough } from "../support/needs";
import { loaded } from "../support/project";

const inside = (folder: string) => (hasShared() ? readdirSync(folder).map((name) => join(folder, name)) : []);
const named = (paths: string[]) => paths.map((path) => [basename(path), path]);
const SAMPLES = named(inside(join(SHARED, "corpus/syntax")).flatMap(inside));
const DESIGNS = named(inside(join(SHARED, "corpus/designs"))).filter(([name]) => isQuickEnough(name));

const errorsIn = (path: string) =>
  check(path)
    .filter(({ severity }) => severity === "error")
    .map(formatDiagnostic);
const unpacked = (path: string) => (path.endsWith(".gz") ? gunzipSync(readFileSync(path)) : readFileSync(path));

describe.runIf(hasShared())("the corpus", () => {
  test.each([...SAMPLES, ...DESIGNS])("has no error in %s", (_, path) => expect(errorsIn(path)).toEqual([]));

  test.each(DESIGNS)("%s is written back as it is, and a resize changes one word of its netlist", (_, folder) => {
    const changes = new Changes(loaded(loadProject(folder)));
    const { verilog, def, cornerTexts, design } = changes.project;
    const written = changes.files();
    const copyOf = (path: string) => written.get(basename(path, ".gz")) ?? written.get(`constraints/${basename(path)}`);
    for (const { path } of [...(verilog?.files ?? []), ...(def ? [def.file.source] : []), ...cornerTexts[0].sdc.files])
      expect(copyOf(path)?.equals(unpacked(path)), path).toBe(true);
    // Nets that a SPEF lacks are added at its end, with the estimates that they are timed with.
    for (const { path, size } of cornerTexts[0].spef?.sources ?? [])
      expect(copyOf(path)?.subarray(0, size).equals(unpacked(path)), path).toBe(true);

    const { netlist, protections } = design;
    const { library } = netlist;
    const isUsedOnce = (scope: number) =>
      verilog?.scopes.filter(({ module }) => module === verilog.scopes[scope].module).length === 1;
    const instance = netlist.instances().find((id) => {
      const isFree = !protections.frozen.has(id) && (!verilog || isUsedOnce(netlist.instanceScope[id]));
      return isFree && library.equivalents(netlist.cell(id)).length > 1;
    });
    // The contests' libraries give no functions, so nothing in them is known to be equivalent.
    if (instance === undefined) return;
    const old = netlist.cell(instance);
    const { name } = library.equivalents(old).find((cell) => cell !== old)!;
    const [{ source, patches }] = changes.resize(netlist.instanceNames[instance], name).edits();
    // A DEF that stands for the netlist also loses the routes of the cell's nets, and the fillers under it.
    if (!verilog) return expect(patches).toContainEqual(expect.objectContaining({ text: name }));
    const [before, after] = [source.bytes, source.patched(patches)].map((bytes) => bytes.toString("latin1"));
    const { head } = commonEnds(before, after);
    const start = before.lastIndexOf(old.name, head);
    expect(after === before.slice(0, start) + name + before.slice(start + old.name.length)).toBe(true);
  });
});
