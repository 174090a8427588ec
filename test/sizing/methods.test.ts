import { describe, expect, test } from "vitest";
import type { InstanceId } from "../../server/src/design/ids";
import { EARLY, LATE } from "../../server/src/design/lanes";
import { Ladder } from "../../server/src/sizing/ladder";
import { Model } from "../../server/src/sizing/model/model";
import { autoSize } from "../../server/src/sizing/methods/auto";
import { rapid } from "../../server/src/sizing/methods/rapid";
import { sizeBy } from "../../server/src/sizing/size";
import { benchOf, portsSdc } from "../support/bench";

const FORK = `module top (input a, b, c, output y, z);
  NAND2_X4_LVT g1 (.A(a), .B(b), .Y(p));
  NOR2_X4_LVT g2 (.A(p), .B(c), .Y(q));
  INV_X8_LVT g3 (.A(q), .Y(y));
  INV_X8_LVT g4 (.A(p), .Y(z));
endmodule`;

/** The slack and power of every choice of cells, with no period to meet. */
const everyChoice = (() => {
  const { bench, netlist, analysis } = benchOf({ "top.v": FORK, "top.sdc": portsSdc(100) }, { minimize: "leakage" });
  const outcomes: { delay: number; leakage: number }[] = [];
  const choose = ([instance, ...rest]: InstanceId[]): void => {
    for (const cell of netlist.library.equivalents(netlist.cell(instance))) {
      bench.journal.apply({ kind: "resize", instance, cell });
      if (rest.length > 0) choose(rest);
      else outcomes.push({ delay: 100 - analysis.checks(LATE).worstPs, leakage: bench.power.leakage });
    }
  };
  choose(netlist.instances());
  return outcomes;
})();

describe.each([autoSize, rapid])("$name", (method) => {
  const fastest = everyChoice.reduce((least, { delay }) => Math.min(least, delay), Infinity);

  test.each([1.5, 2, 2.5, 3, 20])(
    "saves nine tenths of the leakage that can be saved at %s times the least delay",
    (ratio) => {
      const period = ratio * fastest;
      const { bench, analysis } = benchOf({ "top.v": FORK, "top.sdc": portsSdc(period) }, { minimize: "leakage" });
      const start = bench.power.leakage;
      sizeBy(method, bench);
      const least = Math.min(...everyChoice.filter(({ delay }) => delay <= period).map(({ leakage }) => leakage));
      expect(analysis.checks(LATE).worstPs).toBeGreaterThanOrEqual(0);
      expect((start - bench.power.leakage) / (start - least)).toBeGreaterThan(0.9);
    },
  );

  test("closes a design that starts with the slowest cells", () => {
    const slow = FORK.replace(/_X\d_LVT/g, "_X1_HVT");
    const { bench, analysis } = benchOf({ "top.v": slow, "top.sdc": portsSdc(1.3 * fastest) });
    expect(analysis.checks(LATE).worstPs).toBeLessThan(0);
    sizeBy(method, bench);
    expect(analysis.checks(LATE).worstPs).toBeGreaterThanOrEqual(0);
  });

  test("does not speed a path up into a hold failure", () => {
    const verilog = "module top (input a, output y); INV_X1_HVT g (.A(a), .Y(y)); endmodule";
    const arrival = benchOf({ "top.v": verilog, "top.sdc": portsSdc(1000) }).analysis.checks(EARLY).worstPs;
    const sdc = `${portsSdc(10)}\nset_output_delay -min ${1 - arrival} -clock clk [all_outputs]`;
    const { bench, analysis } = benchOf({ "top.v": verilog, "top.sdc": sdc });
    sizeBy(method, bench);
    expect(analysis.checks(EARLY).worstPs).toBeGreaterThanOrEqual(0);
  });
});

test("the next size keeps the threshold, which the library does not name", () => {
  const verilog = "module top (input a, output y); INV_X2_RVT g (.A(a), .Y(y)); endmodule";
  const { catalogue } = new Model(benchOf({ "top.v": verilog, "top.sdc": portsSdc(100) }).bench);
  const steps = [{ size: -1 }, { size: 1 }, { speed: -1 }].map((rungs) => new Ladder(catalogue).step(0, rungs));
  expect(steps.map((option) => catalogue.cellOf(option).name)).toEqual(["INV_X1_RVT", "INV_X4_RVT", "INV_X2_HVT"]);
});

test("cells of the clock network are left alone", () => {
  const verilog = `module top (input clk, d, output q);
    BUF_X8_LVT tree (.A(clk), .Y(leaf));
    DFF_X2_LVT r (.CK(leaf), .D(d), .Q(q));
  endmodule`;
  const { bench, netlist, instance } = benchOf({
    "top.v": verilog,
    "top.sdc": "create_clock -period 1000 [get_ports clk]",
  });
  sizeBy(autoSize, bench);
  expect(["tree", "r"].map((name) => netlist.cell(instance(name)).name)).toEqual(["BUF_X8_LVT", "DFF_X1_HVT"]);
});
