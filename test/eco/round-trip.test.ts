import { resolve } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { firProject } from "../../examples/generator/project";
import { range } from "../../server/src/base/collections";
import { Random } from "../../server/src/base/random";
import { netEffect } from "../../server/src/eco/write-back";
import { claimsOf } from "../../server/src/flow/draft";
import { agreementFaults } from "../../server/src/flow/verify/agreement";
import { logicFaults } from "../../server/src/flow/verify/logic";
import { Succession } from "../../server/src/flow/verify/successors";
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

test("the banks of an earlier result, regrouped across modules, are read back as they were made", () => {
  const earlier = new Changes(projectOf(TEXTS)).scramble(new Random(1), 150).files();
  const texts = {
    ...TEXTS,
    ...Object.fromEntries(["fir.v", "fir.def"].map((name) => [name, String(earlier.get(name))])),
  };
  for (const seed of range(Number(process.env.ROUNDS ?? 1))) {
    const changes = new Changes(projectOf(texts)).regroup(new Random(seed), 60);
    const [loading, effect] = [changes.reload(INPUTS), netEffect(changes.journal)];
    const result = loaded(loading);
    expect([...effect.heirPins.values()].some((heirs) => heirs.length > 1)).toBe(true);
    expect(changes.edited("fir.v")).toContain("assign");
    expect(describeRead(result)).toEqual(describeChanged(changes));

    const claims = claimsOf(changes.netlist, effect);
    changes.journal.rollBack(0);
    const succession = new Succession(changes.netlist, result.design.netlist, claims);
    expect([...logicFaults(changes.project.design, succession)]).toEqual([]);
    expect([...agreementFaults(changes.project, result, loading.diagnostics, succession.namesAfter)]).toEqual([]);
  }
});
