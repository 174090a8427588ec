import { expect, test } from "vitest";
import { firProject } from "../../examples/generator/project";
import { sumOf } from "../../server/src/base/collections";
import { EDGES, LATE } from "../../server/src/design/lanes";
import { swingsOf } from "../../server/src/pricing/cell-timing";
import { LocalModel } from "../../server/src/pricing/local-model";
import { smoothedSlope } from "../../server/src/pricing/steps";
import { benchOf, portsSdc } from "../support/bench";

test("after a step, what enters each gate equals what leaves it", () => {
  const { bench, netlist } = benchOf(firProject(2));
  const { multipliers, setup } = bench;
  multipliers.update(smoothedSlope(0.02));
  const into = (instance: ReturnType<typeof netlist.instances>[number]) =>
    sumOf(swingsOf(netlist.cell(instance)), (swing) => multipliers.onSwing(instance, swing));
  const atEnds = sumOf(setup.timer.endpoints(), (pin) => sumOf(EDGES, (edge) => multipliers.atEndpoint(pin, edge)));
  expect(atEnds).toBeGreaterThan(0);

  for (const instance of netlist.instances()) {
    const sinks = netlist
      .pinsOf(instance)
      .flatMap((pin) => (netlist.pinDrives[pin] ? netlist.sinksOf(netlist.pinNet[pin]) : []));
    expect(Math.abs(into(instance) - sumOf(sinks, (sink) => multipliers.flowAt(sink)))).toBeLessThan(1e-9 * atEnds);
  }
  const flops = netlist.instances().filter((instance) => netlist.cell(instance).storage.length > 0);
  const dataInputs = netlist.ports.filter(({ direction, name }) => direction === "input" && name !== "clk");
  const atInputs = sumOf(dataInputs, ({ pin }) =>
    sumOf(netlist.sinksOf(netlist.pinNet[pin]), (sink) => multipliers.flowAt(sink)),
  );
  expect((sumOf(flops, into) + atInputs) / atEnds).toBeCloseTo(1, 6);
});

const CHAIN = `module top (input a, b, output y);
  INV_X2_RVT first (.A(a), .Y(p));
  NAND2_X2_RVT middle (.A(p), .B(b), .Y(q));
  INV_X2_RVT last (.A(q), .Y(y));
endmodule`;

test("the curvature of one endpoint is that of a softplus", () => {
  const [period, blur] = [80, 0.05];
  const { bench, netlist, analysis } = benchOf({ "top.v": CHAIN, "top.sdc": portsSdc(period) });
  const { multipliers } = bench;
  const { pin } = netlist.portsByName.get("y")!;
  // Without a price of lateness, all that the endpoint pays is for its floor.
  multipliers.latenessPrice = 0;
  multipliers.update(smoothedSlope(blur));
  const [margin, tau] = [analysis.slack(pin, LATE) - bench.setup.under(pin), blur * period];
  const flow = multipliers.flowAt(pin);
  const height = flow * (1 + Math.exp(margin / tau));
  const cost = (delay: number) => height * tau * Math.log1p(Math.exp((delay - margin) / tau));
  for (const delay of [-6, -1]) {
    multipliers.curvature.add(flow, delay);
    expect((flow * delay + multipliers.curvature.costAtEndpoint(pin)) / (cost(delay) - cost(0))).toBeCloseTo(1, 6);
  }
  // A slowdown may be overestimated, but never under.
  multipliers.curvature.add(flow, 9);
  expect(flow * 9 + multipliers.curvature.costAtEndpoint(pin)).toBeGreaterThanOrEqual((cost(9) - cost(0)) * (1 - 1e-9));
});

test.each(["NAND2_X1_HVT", "NAND2_X1_RVT", "NAND2_X2_LVT", "NAND2_X4_HVT"])(
  "the local model foresees the timer's slack for %s in a chain",
  (name) => {
    const sdc = `${portsSdc(10)}\nset_false_path -from [get_ports b]`;
    const { bench, analysis, instance, cell, resize } = benchOf(
      { "top.v": CHAIN, "top.sdc": sdc },
      { minimize: "leakage" },
    );
    // With all of one price on the worst edge of the one path, priced delay is that path's delay.
    bench.multipliers.update({ price: () => 1, share: (_, slack, worst) => Number(slack < worst + 1e-6) });
    const model = new LocalModel(bench);
    model.refresh();
    const [present, other] = ["NAND2_X2_RVT", name].map((each) => model.estimate(instance("middle"), cell(each)).cost);
    const before = analysis.checks(LATE).worstPs;
    bench.journal.apply(resize("middle", name));
    const loss = before - analysis.checks(LATE).worstPs;
    expect(Math.abs(other - present - loss)).toBeLessThan(0.5 + 0.15 * Math.abs(loss));
  },
);
