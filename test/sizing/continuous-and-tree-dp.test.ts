import { describe, expect, test } from "vitest";
import { LATE } from "../../server/src/design/lanes";
import { Circuit } from "../../server/src/sizing/continuous/circuit";
import { FamilyFit } from "../../server/src/sizing/continuous/fit";
import { Poser } from "../../server/src/sizing/continuous/posing";
import { mendOverloads } from "../../server/src/sizing/last-mile";
import { continuous } from "../../server/src/sizing/methods/continuous";
import { treeDp, treeDpUnder } from "../../server/src/sizing/methods/tree-dp";
import { commit } from "../../server/src/sizing/model/commit";
import { Model } from "../../server/src/sizing/model/model";
import { typicalLeakage } from "../../server/src/sizing/options";
import { sizeBy } from "../../server/src/sizing/size";
import { benchOf, portsSdc } from "../support/bench";

const CHAIN = `module top (input a, b, output y);
  NAND2_X2_RVT g1 (.A(a), .B(b), .Y(p));
  INV_X2_RVT g2 (.A(p), .Y(q));
  INV_X2_RVT g3 (.A(q), .Y(y));
endmodule`;

/** The net q is a thin wire that ends in far more capacitance than it has itself. */
const THIN_WIRE = `*SPEF "IEEE 1481-1998"
*DESIGN "top"
*DIVIDER /
*DELIMITER :
*T_UNIT 1 PS
*C_UNIT 1 FF
*R_UNIT 1 KOHM
*D_NET q 0.1
*CONN
*I g2:Y O
*I g3:A I
*CAP
1 g3:A 0.1
*RES
1 g2:Y g3:A 4
*END
`;

const chainAt = (period: number, aims = {}, files = {}) =>
  benchOf({ "top.v": CHAIN, "top.sdc": portsSdc(period), ...files }, { minimize: "leakage", ...aims });

/** The delay and leakage of every choice of cells, by the timer. */
const everyChoice = (() => {
  const { bench, netlist, analysis } = chainAt(100);
  const outcomes: { delay: number; leakage: number }[] = [];
  const choose = ([instance, ...rest] = netlist.instances()): void => {
    for (const cell of netlist.library.equivalents(netlist.cell(instance))) {
      bench.journal.apply({ kind: "resize", instance, cell });
      if (rest.length > 0) choose(rest);
      else outcomes.push({ delay: 100 - analysis.checks(LATE).worstPs, leakage: bench.power.leakage });
    }
  };
  choose();
  return outcomes;
})();
const fastest = Math.min(...everyChoice.map(({ delay }) => delay));
const leastLeakage = (period: number) =>
  Math.min(...everyChoice.filter(({ delay }) => delay <= period).map(({ leakage }) => leakage));

test("the fit finds the sizes and thresholds that the cells' names state", () => {
  const { netlist, cell } = chainAt(100);
  const cells = netlist.library.equivalents(cell("INV_X1_HVT"));
  const fit = new FamilyFit(cells);
  const { cost, leakage, baseLeakage, steepness, fixed } = fit.component(cells.map(typicalLeakage));
  for (const [at, each] of cells.entries()) {
    const { size, speed } = fit.points[at];
    const [, drive, threshold] = /_X(\d+)_(\w+)/.exec(each.name)!;
    expect(size).toBeCloseTo(Number(drive), 1);
    expect(["HVT", "RVT", "LVT"][Math.round((speed - 1) / 0.25)]).toBe(threshold);
    const fitted = fixed + cost * size + (leakage * size + baseLeakage) * speed ** steepness;
    expect(fitted / typicalLeakage(each)).toBeCloseTo(1, 1);
  }
});

describe.each([{}, { "top.spef": THIN_WIRE }])("the posed problem", (files) => {
  test("has the timer's slack at the present cells, and follows the tables to a far larger and faster one", () => {
    const { bench, analysis, netlist, instance, cell } = chainAt(100, {}, files);
    const model = new Model(bench);
    const { problem } = new Poser(model).pose({ demandsOn: () => [{ allowed: 0, price: Infinity }] });
    const circuit = new Circuit(problem);
    const slack = () => {
      for (const [gate, option] of model.choices.choice.entries()) {
        const cells = netlist.library.equivalents(model.catalogue.cellOf(option));
        const { size, speed } = new FamilyFit(cells).points[cells.indexOf(model.catalogue.cellOf(option))];
        [circuit.sizes[gate + 1], circuit.speeds[gate + 1]] = [size, speed];
      }
      circuit.time();
      return -circuit.lateness;
    };
    const before = slack();
    expect(before + bench.setup.safety).toBeCloseTo(analysis.checks(LATE).worstPs, 2);
    const gate = model.network.gateInstance.indexOf(instance("g3"));
    model.resize(gate, model.catalogue.optionFor(gate, cell("INV_X8_LVT")));
    model.retime();
    expect(Math.abs((slack() - before) / (model.worstSlack - before) - 1)).toBeLessThan(1 / 3);
  });
});

test("an overload is passed back to a gate that can take it", () => {
  const verilog = CHAIN.replace(/_X2_RVT/g, "_X1_HVT");
  const { bench, analysis } = chainAt(
    0,
    {},
    { "top.v": verilog, "top.sdc": `${portsSdc(1000, 40)}\nset_max_transition 50 [current_design]` },
  );
  expect(analysis.violations("slewViolations")).toBeGreaterThan(0);
  const model = new Model(bench);
  mendOverloads(model);
  commit(model);
  expect(analysis.violations("slewViolations")).toBe(0);
});

describe.each([continuous, treeDp])("$name", (method) => {
  test.each([1.2, 1.6])("closes at %s times the least delay, near the least leakage", (ratio) => {
    const { bench, analysis } = chainAt(ratio * fastest);
    sizeBy(method, bench);
    expect(analysis.checks(LATE).worstPs).toBeGreaterThanOrEqual(0);
    expect(bench.power.leakage).toBeLessThan(1.5 * leastLeakage(ratio * fastest));
  });

  test("spends nothing on a path that has two cycles", () => {
    const sdc = `${portsSdc(1.6 * fastest)}\nset_multicycle_path 2 -to [all_outputs]\nset_multicycle_path -hold 1 -to [all_outputs]`;
    const { bench } = chainAt(0, {}, { "top.sdc": sdc });
    sizeBy(method, bench);
    expect(bench.power.leakage).toBeCloseTo(leastLeakage(3.2 * fastest));
  });

  test("with goal power, leaves a failing design no worse", () => {
    const { bench, analysis } = chainAt(fastest, { goal: "power" });
    const [slack, leakage] = [analysis.checks(LATE).worstPs, bench.power.leakage];
    sizeBy(method, bench);
    expect(analysis.checks(LATE).worstPs).toBeGreaterThanOrEqual(slack);
    expect(bench.power.leakage).toBeLessThanOrEqual(leakage);
  });

  test("takes the cheapest cells where nothing is constrained", () => {
    const { bench } = chainAt(0, {}, { "top.sdc": "" });
    sizeBy(method, bench);
    expect(bench.power.leakage).toBeCloseTo(leastLeakage(Infinity));
  });
});

test("tree-dp follows another timer, which allows less time than the constraints do", () => {
  const { bench, analysis } = chainAt(3 * fastest);
  const stricter = treeDpUnder(({ model }, iteration) => {
    if (iteration === 1) model.views[0].setup.deadline.fill(1.5 * fastest);
    model.retime();
  });
  sizeBy(stricter, bench);
  expect(analysis.checks(LATE).worstPs).toBeGreaterThanOrEqual(1.5 * fastest);
  expect(bench.power.leakage).toBeLessThan(1.5 * leastLeakage(1.5 * fastest));
});

describe("the notes of continuous", () => {
  const noteOf = (pattern: RegExp, ...setting: Parameters<typeof chainAt>) => {
    const { bench } = chainAt(...setting);
    sizeBy(continuous, bench);
    return Number(pattern.exec([...bench.notes].join("\n"))?.[1]);
  };

  test("give a bound somewhat below the least leakage of any cells", () => {
    const share = (1e6 * noteOf(/less than (\S+) W of leakage/, 1.6 * fastest)) / leastLeakage(1.6 * fastest);
    expect(share).toBeGreaterThan(0.5);
    expect(share).toBeLessThan(1);
  });

  test("give the best slack of a design that cannot close", () => {
    expect(noteOf(/slack above (\S+) ps/, fastest - 10)).toBeCloseTo(-10, -0.5);
  });

  test("name a wire that should be wider", () => {
    expect(noteOf(/pays on q \((\S+)×/, 1.8 * fastest, {}, { "top.spef": THIN_WIRE })).toBe(3);
  });
});
