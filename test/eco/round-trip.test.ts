import { resolve } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { firProject } from "../../examples/generator/project";
import { Random } from "../../server/src/base/random";
import { FOLDER, loaded, projectOf } from "../support/project";
import { Changes, describeChanged, describeRead } from "./support";

const TEXTS = firProject(3);
const INPUTS = new Map(Object.entries(TEXTS).map(([name, text]) => [resolve(FOLDER, name), Buffer.from(text)]));
const WITH_SPEF = { "fir.spef": new Changes(projectOf(TEXTS)).files().get("fir.spef")!.toString() };
const withFiles = (names: object) => ({
  "slackline.json": JSON.stringify({ ...JSON.parse(TEXTS["slackline.json"]), ...names }),
});

test.each([
  ["estimated wires", TEXTS],
  ["a SPEF", { ...TEXTS, ...WITH_SPEF, ...withFiles({ spef: "fir.spef" }) }],
])("any changes to a filter with %s are read back as they were made", (_, texts) => {
  const property = fc.property(fc.integer(), fc.integer({ min: 1, max: 400 }), (seed, count) => {
    const changes = new Changes(projectOf(texts)).scramble(new Random(seed), count);
    const loading = changes.reload(INPUTS);
    expect(loading.diagnostics.all).toEqual([]);
    const expected = describeChanged(changes);
    expect(describeRead(loaded(loading))).toEqual(expected);

    // Beside Verilog, the DEF's nets are not read. Alone, they must tell the same story, but for constants.
    const written = Object.fromEntries(Array.from(changes.files(), ([name, bytes]) => [name, bytes.toString()]));
    const fromDef = projectOf({ ...TEXTS, ...written, ...withFiles({ verilog: [], spef: "fir.spef" }) });
    expect(describeRead(fromDef).nets).toEqual(expected.nets.filter((net) => !/ is [01]$/.test(net)));
  });
  fc.assert(property, { seed: 1, numRuns: 6, endOnFailure: true });
});
