import { describe, expect, test } from "vitest";
import type { InstanceId } from "../../server/src/design/ids";
import { EARLY, LATE } from "../../server/src/design/lanes";
import type { Aims } from "../../server/src/pricing/workbench";
import { damping } from "../../server/src/sizing/flach/damping";
import { downsizeBySensitivity, downsizeInOrder } from "../../server/src/sizing/flach/downsizing";
import { startWithHeadroom } from "../../server/src/sizing/flach/headroom";
import { arrivalSensitivities, centralities } from "../../server/src/sizing/flach/influence";
import { upsizeByCentrality, upsizeByPathCount } from "../../server/src/sizing/flach/upsizing";
import { Weights } from "../../server/src/sizing/flach/weights";
import { stepByArrivals, urgency } from "../../server/src/sizing/livramento/arrival-ratios";
import { LoadPrices } from "../../server/src/sizing/livramento/load-prices";
import { accelerated } from "../../server/src/sizing/methods/accelerated";
import { flach } from "../../server/src/sizing/methods/flach";
import { greedy } from "../../server/src/sizing/methods/greedy";
import { Model } from "../../server/src/sizing/model/model";
import { Relaxation } from "../../server/src/sizing/relaxation";
import { sizeBy } from "../../server/src/sizing/size";
import { benchOf, portsSdc } from "../support/bench";

/** Its tables are planes over input slew and load, so that every figure can be worked out on paper. */
function linearCell(name: string, inputs: string[], leakage: number, delay: number, perSlew = 0, perLoad = 0) {
  const plane = (base: number, x: number, y: number) =>
    `(plane) { values ("${base}, ${base + 100 * y}", "${base + 100 * x}, ${base + 100 * x + 100 * y}"); }`;
  const arc = (pin: string) => `timing () { related_pin : "${pin}"; timing_sense : positive_unate;
    cell_rise ${plane(delay, perSlew, perLoad)} cell_fall ${plane(delay, perSlew, perLoad)}
    rise_transition ${plane(4, 0.5, 1)} fall_transition ${plane(4, 0.5, 1)} }`;
  return `cell (${name}) { area : 1; cell_leakage_power : ${leakage};
    ${inputs.map((pin) => `pin (${pin}) { direction : input; capacitance : 1; }`).join(" ")}
    pin (Z) { direction : output; function : "${inputs.join(" & ")}"; ${inputs.map(arc).join(" ")} } }`;
}

const LINEAR = `library (linear) { time_unit : "1ps"; leakage_power_unit : "1uW"; capacitive_load_unit (1, ff);
  lu_table_template (plane) { variable_1 : input_net_transition; variable_2 : total_output_net_capacitance;
    index_1 ("0, 100"); index_2 ("0, 100"); }
  ${linearCell("SLOW", ["I"], 1, 100)} ${linearCell("FAST", ["I"], 4, 10, 0.2, 2)}
  ${linearCell("JOIN", ["I", "J"], 1, 50)} ${linearCell("DEAR_JOIN", ["I", "J"], 5, 50)} }`;

/** Signals reach p at 100 ps, q at 150, x at 150, y at 250 and z at 50. */
const TRUNK = `module top (input a, b, output x, y, z);
  SLOW g1 (.I(a), .Z(p));
  JOIN g2 (.I(p), .J(b), .Z(x));
  JOIN g3 (.I(p), .J(b), .Z(q));
  SLOW g4 (.I(q), .Z(y));
  JOIN g5 (.I(a), .J(b), .Z(z));
endmodule`;

const inverter = (cell: string) => `module top (input a, output y); ${cell} g (.A(a), .Y(y)); endmodule`;

function relaxed(verilog: string, sdc: string, aims: Partial<Aims> = {}) {
  const texts = { "top.v": verilog, "top.sdc": sdc, ...(verilog === TRUNK && { "linear.lib": LINEAR }) };
  const setting = benchOf(
    texts,
    { minimize: "leakage", ...aims },
    verilog === TRUNK ? { liberty: ["linear.lib"] } : {},
  );
  const model = new Model(setting.bench);
  const gate = (name: string) => model.network.gateInstance.indexOf(setting.instance(name));
  const cellOf = (name: string) => model.catalogue.cellOf(model.choices.choice[gate(name)]).name;
  /** The rising edge at a gate's output. */
  const output = (name: string) => model.network.arcTo[model.network.arcGate.indexOf(gate(name))];
  /** By arc into that. */
  const shares = (name: string) => [
    ...model.views[0].setup.share.subarray(...[0, 1].map((next) => model.network.arcStart[output(name) + next])),
  ];
  return { ...setting, model, view: model.views[0], relaxation: new Relaxation(model), gate, cellOf, output, shares };
}

describe("the parts of Flach's and Plácido's sizers", () => {
  test("α is a function's mean delay per leakage, at a fanout of four and the slew that reproduces itself", () => {
    const { relaxation, gate } = relaxed(TRUNK, portsSdc(100));
    const { alphas } = new Weights(relaxation);
    // slew = 4 + slew / 2 + 4 at 16.
    expect(alphas[gate("g1")]).toBeCloseTo((100 / 1 + (10 + 0.2 * 16 + 2 * 4) / 4) / 2, 2);
    expect(alphas[gate("g2")]).toBeCloseTo((50 / 1 + 50 / 5) / 2, 2);
  });

  test.each([
    [22, "INV_X1_HVT"],
    [23, "INV_X2_HVT"],
  ])("a load of %s fF starts on %s, since only 0.7 × 32 fF may be used", (load, cell) => {
    const { relaxation, cellOf } = relaxed(inverter("INV_X8_LVT"), portsSdc(1000, load));
    startWithHeadroom(relaxation);
    expect(cellOf("g")).toBe(cell);
  });

  test("centrality adds up the failing endpoints behind a signal, each by how badly it fails", () => {
    const { model, view, output } = relaxed(TRUNK, portsSdc(100));
    const centrality = centralities(model.network, view, view.setup);
    // x lacks 50 ps, and y lacks 150 over p and 50 over b. So p has 50 + 150 × 3/4, which is the most.
    expect(centrality[output("g1")]).toBe(1);
    expect(centrality[output("g2")]).toBeCloseTo(50 / 162.5, 2);
    expect(centrality[output("g3")]).toBeCloseTo(150 / 162.5, 2);
    expect(centrality[output("g5")]).toBe(0);
  });

  test("the sensitivity of ½ Σ arrival² is the sum of the arrivals that a signal sets", () => {
    const { model, view, output } = relaxed(TRUNK, portsSdc(1000));
    const slopes = arrivalSensitivities(model.network, view);
    expect(["g1", "g3", "g5"].map((name) => slopes[output(name)])).toEqual([150 + 250, 250, 50]);
  });

  test("a multiplier is scaled by a power of 1 + |slack| ÷ period, the highest at a bottleneck", () => {
    const { relaxation, view, output, shares } = relaxed(TRUNK, portsSdc(200));
    const flow = (name: string) => view.setup.flow[output(name)];
    const first = flow("g4");
    damping({ other: 1, critical: 3, bottleneck: 10 })(relaxation);
    expect(flow("g4") / first).toBeCloseTo(1.25 ** 3, 1);
    expect(flow("g5") / first).toBeCloseTo(1 / 1.75, 2);
    // Into q, the arcs have slacks of -50 and 50; into x, of 50 and 150.
    const [[overP, overB], [earlier, earliest]] = [shares("g3"), shares("g2")];
    expect(overP / overB / 1.25 ** 11).toBeCloseTo(1, 1);
    expect(earlier / earliest).toBeCloseTo(1.75 / 1.25, 2);
  });

  const TREE = `module top (input a, output ${Array.from({ length: 12 }, (_, at) => `y${at}`).join(", ")});
    INV_X1_RVT root (.A(a), .Y(p));
    ${Array.from({ length: 12 }, (_, at) => `INV_X1_HVT leaf${at} (.A(p), .Y(y${at}));`).join("\n")}
  endmodule`;

  const delayOf = (verilog: string) => 1000 - relaxed(verilog, portsSdc(1000)).analysis.checks(LATE).worstPs;
  const [treeDelay, inverterDelay] = [TREE, inverter("INV_X2_HVT")].map(delayOf);

  test.each([upsizeByPathCount, upsizeByCentrality])(
    "%o widens only the gate that all failing paths share",
    (upsize) => {
      const { relaxation, cellOf, analysis } = relaxed(TREE, portsSdc(treeDelay - 5));
      upsize(relaxation);
      expect(relaxation.commit()).toBe(1);
      expect(cellOf("root")).toBe("INV_X2_RVT");
      expect(analysis.checks(LATE).worstPs).toBeGreaterThanOrEqual(0);
    },
  );

  test.each([downsizeInOrder, downsizeBySensitivity])("%o raises the threshold before it narrows", (downsize) => {
    const { relaxation, cellOf } = relaxed(inverter("INV_X8_LVT"), portsSdc(inverterDelay + 1));
    downsize(relaxation);
    expect(cellOf("g")).toBe("INV_X2_HVT");
  });
});

describe("the parts of Livramento's sizer", () => {
  test("multipliers follow ratios of arrivals, and α the worst one", () => {
    const { relaxation, view, output, shares } = relaxed(TRUNK, portsSdc(500));
    const first = view.setup.flow[output("g2")];
    expect(urgency(relaxation)).toBeCloseTo(250 / 500, 2);
    stepByArrivals(relaxation, 2);
    expect(view.setup.flow[output("g2")] / first).toBeCloseTo((2 * 150) / 500, 2);
    expect(shares("g2")[1] / shares("g2")[0]).toBeCloseTo(50 / 150, 2);
  });

  test("β is scaled by the share of the limit that is used", () => {
    const { relaxation, output } = relaxed(inverter("INV_X2_LVT"), portsSdc(1000, 16));
    const loads = new LoadPrices(relaxation);
    const first = loads.prices[0][output("g")];
    loads.step(1);
    expect(loads.prices[0][output("g")] / first).toBeCloseTo(16 / 64, 2);
  });

  test("a rising β takes load off a driver that cannot be resized", () => {
    const sdc = `${portsSdc(10, 30)}\nset_max_capacitance 2 [get_ports a]`;
    const { relaxation, model } = relaxed(inverter("INV_X1_HVT"), sdc);
    const loads = new LoadPrices(relaxation);
    relaxation.startPrices(10);
    const overloads = Array.from({ length: 40 }, () => {
      loads.sizeEach();
      loads.step(1);
      return model.overload;
    });
    // Each unit of drive loads its input with 0.7 fF.
    expect(overloads[0]).toBeGreaterThan(0);
    expect(overloads).toContain(0);
  });

  test("the repair pass keeps the threshold, and takes a width that can drive the load", () => {
    const { relaxation, model, gate, cell, cellOf } = relaxed(inverter("INV_X8_LVT"), portsSdc(1000, 130));
    model.resize(gate("g"), model.catalogue.optionFor(gate("g"), cell("INV_X1_RVT")));
    new LoadPrices(relaxation).repair();
    expect(cellOf("g")).toBe("INV_X8_RVT");
  });
});

const FORK = `module top (input a, b, c, output y, z);
  NAND2_X4_LVT g1 (.A(a), .B(b), .Y(p));
  NOR2_X4_LVT g2 (.A(p), .B(c), .Y(y));
  INV_X8_LVT g3 (.A(p), .Y(z));
endmodule`;

/** The delay and leakage of every choice of cells. */
const everyChoice = (() => {
  const { bench, netlist, analysis } = relaxed(FORK, portsSdc(100));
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

const earliest = relaxed(inverter("INV_X1_HVT"), portsSdc(1000)).analysis.checks(EARLY).worstPs;

describe.each([flach, accelerated, greedy])("$name", (method) => {
  const fastest = Math.min(...everyChoice.map(({ delay }) => delay));

  test("saves nine tenths of what can be saved at twice the least delay", () => {
    const period = 2 * fastest;
    const { bench, analysis } = relaxed(FORK, portsSdc(period));
    const start = bench.power.leakage;
    sizeBy(method, bench);
    const least = Math.min(...everyChoice.filter(({ delay }) => delay <= period).map(({ leakage }) => leakage));
    expect(analysis.checks(LATE).worstPs).toBeGreaterThanOrEqual(0);
    expect((start - bench.power.leakage) / (start - least)).toBeGreaterThan(0.9);
  });

  test.each(["timing", "power"] as const)("makes a design that cannot close no later, with goal %s", (goal) => {
    const { bench, analysis } = relaxed(FORK.replace(/_X\d_LVT/g, "_X2_RVT"), portsSdc(fastest / 2), { goal });
    const { worstPs, totalPs } = analysis.checks(LATE);
    sizeBy(method, bench);
    expect(analysis.checks(LATE).worstPs).toBeGreaterThanOrEqual(worstPs);
    expect(analysis.checks(LATE).totalPs).toBeGreaterThanOrEqual(totalPs);
  });

  test("does not speed a path up into a hold failure", () => {
    const sdc = `${portsSdc(10)}\nset_output_delay -min ${1 - earliest} -clock clk [all_outputs]`;
    const { bench, analysis } = relaxed(inverter("INV_X1_HVT"), sdc);
    sizeBy(method, bench);
    expect(analysis.checks(EARLY).worstPs).toBeGreaterThanOrEqual(0);
  });

  test("changes nothing when it starts from the input with no time left", () => {
    const { bench } = relaxed(FORK, portsSdc(1000), { deadline: 0, from: "input" });
    sizeBy(method, bench);
    expect(bench.journal.mark()).toBe(0);
  });
});
