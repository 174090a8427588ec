import { describe, expect, test } from "vitest";
import { range, sumOf } from "../../server/src/base/collections";
import { LATE } from "../../server/src/design/lanes";
import {
  failingPathsThrough,
  raiseMultipliers,
  sizeCriticalPaths,
  upsizeBottlenecks,
  worstPathTo,
} from "../../server/src/sizing/critical-paths";
import { Ladder } from "../../server/src/sizing/ladder";
import { downsizeWithFanouts } from "../../server/src/sizing/multi-gate";
import { Relaxation } from "../../server/src/sizing/relaxation";
import { portsSdc } from "../support/bench";
import { inverterPair, modelOf } from "../support/model";

const FORK = `module top (input a, b, c, output x, y, z);
  NAND2_X1_HVT stem (.A(a), .B(b), .Y(p));
  INV_X1_HVT left (.A(p), .Y(x));
  INV_X1_HVT right (.A(p), .Y(y));
  INV_X1_HVT apart (.A(c), .Y(z));
endmodule`;

const delayOf = (verilog: string, load?: number) =>
  1000 - modelOf(verilog, portsSdc(1000, load)).analysis.checks(LATE).worstPs;
const FORK_DELAY = delayOf(FORK);

function relaxationOf(verilog: string, sdc: string) {
  const { model, ...rest } = modelOf(verilog, sdc);
  return { model, relaxation: new Relaxation(model), ladder: new Ladder(model.catalogue), ...rest };
}

describe("critical path sizing", () => {
  const period = 0.9 * FORK_DELAY;

  test("adds the path's least λ((D/T)¹⁰ − 1) to its arcs and to no others", () => {
    const { model, gate } = relaxationOf(FORK, portsSdc(period));
    const { network, views, ledgers } = model;
    const { flow, share } = views[0].setup;
    const multipliers = () => range(network.arcCount).map((arc) => flow[network.arcTo[arc]] * share[arc]);
    const endpoint = range(network.signalCount).find(
      (signal) => signal >= ledgers[0].first && ledgers[0].slackAt(signal) === model.worstSlack,
    )!;
    const path = worstPathTo(network, views[0], endpoint);
    expect(path.map((arc) => network.arcGate[arc])).toContain(gate("stem"));

    const before = multipliers();
    const ratio = 1 / 0.9 + ledgers[0].floors.safety / period;
    const raise = Math.min(...path.map((arc) => before[arc])) * (ratio ** 10 - 1);
    raiseMultipliers(network, views[0], path, period);
    const raised = multipliers();
    for (const [arc, value] of raised.entries())
      expect((value - before[arc]) / raise).toBeCloseTo(Number(path.includes(arc)), 3);
    model.project();
    expect(sumOf(multipliers().entries(), ([arc, value]) => Math.abs(value - raised[arc])) / raise).toBeLessThan(1e-3);
  });

  test("speeds up the failing paths, and leaves other gates alone", () => {
    const { relaxation, model, cells } = relaxationOf(
      FORK.replace("INV_X1_HVT apart", "INV_X4_LVT apart"),
      portsSdc(period),
    );
    const { lateness } = model;
    sizeCriticalPaths(relaxation);
    expect(model.lateness).toBeLessThan(lateness / 2);
    expect(cells("apart")).toEqual(["INV_X4_LVT"]);
  });
});

describe("greedy timing recovery", () => {
  test("counts the failing paths through each gate, by edge", () => {
    const { model, gate } = relaxationOf(FORK, portsSdc(1));
    const counts = failingPathsThrough(model);
    expect(["stem", "left", "right", "apart"].map((name) => counts[gate(name)])).toEqual([8, 4, 4, 2]);
  });

  test("starts at the gate that most of them share, and stops when timing closes", () => {
    const { relaxation, ladder, cells } = relaxationOf(FORK, portsSdc(FORK_DELAY - 1));
    upsizeBottlenecks(relaxation, ladder);
    expect(relaxation.violation).toBe(0);
    expect(cells("stem", "left", "right")).toEqual(["NAND2_X2_HVT", "INV_X1_HVT", "INV_X1_HVT"]);
  });
});

describe("multi-gate sizing", () => {
  const LOAD = 0.5;
  const [start, alone, both] = [
    inverterPair("INV_X2_RVT", "INV_X8_RVT"),
    inverterPair("INV_X1_RVT", "INV_X8_RVT"),
    inverterPair("INV_X1_RVT", "INV_X4_RVT"),
  ];

  test("shrinks a gate that fails alone, together with its fanout", () => {
    const [ofStart, ofAlone, ofBoth] = [start, alone, both].map((verilog) => delayOf(verilog, LOAD));
    const period = (ofAlone + ofBoth) / 2;
    expect(Math.max(ofStart, ofBoth)).toBeLessThan(period);
    const { relaxation, ladder, cells } = relaxationOf(start, portsSdc(period, LOAD));
    downsizeWithFanouts(relaxation, ladder);
    expect(cells("u")).toEqual(["INV_X1_RVT"]);
    expect(relaxation.violation).toBe(0);
  });

  test("undoes all of a move that costs slack", () => {
    const verilog = inverterPair("INV_X2_RVT", "INV_X4_RVT");
    const { relaxation, ladder, model, cells } = relaxationOf(verilog, portsSdc(delayOf(verilog, 30) + 0.5, 30));
    const { worstSlack } = model;
    downsizeWithFanouts(relaxation, ladder);
    expect(cells("u", "v")).toEqual(["INV_X2_RVT", "INV_X4_RVT"]);
    expect(model.worstSlack).toBeCloseTo(worstSlack, 3);
  });
});
