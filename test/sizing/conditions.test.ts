/** Every method, under the conditions of real designs. */

import { describe, expect, test } from "vitest";
import { LATE } from "../../server/src/design/lanes";
import { SIZING_METHODS } from "../../server/src/flow/methods";
import { Run } from "../../server/src/flow/run";
import type { Aims } from "../../server/src/pricing/workbench";
import { autoSize } from "../../server/src/sizing/methods/auto";
import { sizeBy } from "../../server/src/sizing/size";
import { benchOf, portsSdc } from "../support/bench";
import { ifLong } from "../support/needs";
import { CONDITIONS, EXCEPTIONS, IDEAL, PROPAGATED, SETTINGS, tangleProject } from "../timing/tangle";

const HOPELESS = IDEAL.replace("-period 500", "-period 90");
const PUBLISHED = SIZING_METHODS.filter(
  ({ name, needsSkew }) => name !== "auto" && !needsSkew && !name.startsWith("task-parallel-"),
);

function sized(sdc: string, aims: Partial<Aims>, method = autoSize) {
  const { bench, analysis, netlist } = benchOf(tangleProject(sdc), aims, SETTINGS);
  const measure = () => ({ objective: bench.objective.total(), ...analysis.checks(LATE) });
  const before = measure();
  new Run(bench, { among: undefined, rules: {} }, () => undefined).size(method);
  // Livramento's method forbids no overload, and may leave one that only the careful fallback avoids.
  if (method.name !== "greedy") expect([...bench.notes].join()).not.toContain("took its place");
  const changed = netlist.instances().filter((instance) => netlist.cell(instance) !== bench.inputCell(instance));
  return { bench, netlist, before, after: measure(), changed };
}

describe.each([autoSize, ...ifLong(...PUBLISHED)])("$name", (method) => {
  test("saves leakage within the promises, with propagated clocks, exceptions and constants", () => {
    const { bench, before, after } = sized(
      PROPAGATED + EXCEPTIONS + CONDITIONS,
      { goal: "power", minimize: "leakage" },
      method,
    );
    expect(bench.guard.breach).toBe(0);
    expect(after.objective).toBeLessThan(before.objective);
  });

  test("gains slack in a design that cannot close", () => {
    const { bench, before, after } = sized(HOPELESS, { minimize: "leakage" }, method);
    expect(bench.guard.breach).toBe(0);
    expect(after.totalPs).toBeLessThan(0);
    expect(after.totalPs).toBeGreaterThan(before.totalPs);
  });

  test("has nothing to do in a design without a choice", () => {
    const { bench } = benchOf({
      "top.v": "module top (input a, output y); assign y = a; endmodule",
      "top.sdc": portsSdc(100),
    });
    sizeBy(method, bench);
    expect(bench.journal.mark()).toBe(0);
  });
});

describe("auto", () => {
  test("changes fewer cells from the input than from scratch, and still saves power", () => {
    const [small, full] = (["input", "scratch"] as const).map((from) => sized(IDEAL, { from, goal: "power" }));
    expect(small.changed.length).toBeLessThan(full.changed.length);
    expect(small.after.objective).toBeLessThan(small.before.objective);
  });

  test("under a footprint, moves nothing and keeps every area", () => {
    const { bench, netlist, changed } = sized(HOPELESS, { footprint: true });
    expect(changed.length).toBeGreaterThan(0);
    expect(bench.journal.changesSince(0).filter(({ kind }) => kind !== "resize")).toEqual([]);
    expect(changed.map((each) => netlist.cell(each).area)).toEqual(changed.map((each) => bench.inputCell(each)?.area));
  });

  test("keeps the promises when there is no time at all", () => {
    expect(sized(IDEAL, { deadline: 0, goal: "power" }).bench.guard.breach).toBe(0);
  });

  test("closes the slower of two corners", () => {
    const verilog =
      "module top (input a, output y); INV_X1_HVT g (.A(a), .Y(p)); INV_X1_HVT h (.A(p), .Y(y)); endmodule";
    const texts = { "top.v": verilog, "light.sdc": portsSdc(100, 1), "heavy.sdc": portsSdc(100, 25) };
    const corners = { light: { sdc: "light.sdc" }, heavy: { sdc: "heavy.sdc" } };
    const { bench, analysis } = benchOf(texts, {}, { sdc: [], corners });
    const passing = () => analysis.timers.map((timer) => timer.totals(LATE).worstPs >= 0);
    expect(passing()).toEqual([true, false]);
    sizeBy(autoSize, bench);
    expect(passing()).toEqual([true, true]);
  });
});
