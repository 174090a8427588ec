import { expect, test } from "vitest";
import { Batch, type Step } from "../../server/src/banking/batch";
import { range } from "../../server/src/base/collections";
import { LATE } from "../../server/src/design/lanes";
import { strictly } from "../../server/src/pricing/workbench";
import { winBackSlack } from "../../server/src/sizing/greedy";
import { benchOf, portsSdc } from "../support/bench";

/** Six chains of two fast inverters. Only the first has a heavy load, and just enough time for it. */
function chains() {
  const lanes = range(6);
  const verilog = `module top (a, y); input [5:0] a; output [5:0] y; wire [5:0] n;
    ${lanes.map((at) => `INV_X2_LVT u${at} (.A(a[${at}]), .Y(n[${at}])); INV_X2_LVT v${at} (.A(n[${at}]), .Y(y[${at}]));`).join("\n")}
    endmodule`;
  const on = (period: number) =>
    benchOf(
      { "top.v": verilog, "top.sdc": `${portsSdc(period, 1)}\nset_load 60 [get_ports {y[0]}]` },
      { goal: "power" },
    );
  const made = on(1000 - on(1000).analysis.checks(LATE).worstPs + 1);
  const fates = new Map<string, string>();
  const weaken = (name: string): Step => ({
    make: () => made.bench.journal.apply(made.resize(name, "INV_X1_HVT")) >= 0,
    end: (fate) => fates.set(name, fate),
  });
  return { ...made, fates, weaken };
}

test("of a batch, only the step that breaks a promise is refused", () => {
  const { bench, fates, weaken, netlist, instance } = chains();
  const batch = new Batch(bench, { judge: strictly });
  for (const name of ["u1", "u0", "u2", "u3"]) batch.add(weaken(name));
  batch.add({ make: () => false, end: (fate) => fates.set("u4", fate) });
  batch.settle();
  expect(Object.fromEntries(fates)).toEqual({ u0: "refused", u1: "merged", u2: "merged", u3: "merged", u4: "crowded" });
  expect(["u0", "u1"].map((name) => netlist.cell(instance(name)).name)).toEqual(["INV_X2_LVT", "INV_X1_HVT"]);
  expect(bench.analysis.checks(LATE).worstPs).toBeGreaterThanOrEqual(0);
});

test("slack is won back on the path that lost it, and no other cell changes", () => {
  const { bench, weaken, netlist } = chains();
  weaken("u0").make();
  expect(bench.analysis.checks(LATE).worstPs).toBeLessThan(0);
  winBackSlack(bench);
  expect(bench.analysis.checks(LATE).worstPs).toBeGreaterThanOrEqual(0);
  expect(bench.journal.entries.map(({ instance }) => netlist.instanceNames[instance]).join(" ")).toMatch(
    /^([uv]0 ?)+$/,
  );
});
