import { describe, expect, test } from "vitest";
import { range } from "../../server/src/base/collections";
import { EARLY, LATE, type Mode } from "../../server/src/design/lanes";
import { propose } from "../../server/src/flow/propose";
import { Workbench, type Aims } from "../../server/src/pricing/workbench";
import { netflow } from "../../server/src/sizing/methods/netflow";
import { skew } from "../../server/src/sizing/methods/skew";
import { Model } from "../../server/src/sizing/model/model";
import { Relaxation } from "../../server/src/sizing/relaxation";
import { sizeBy } from "../../server/src/sizing/size";
import { balanceSlacks } from "../../server/src/sizing/skew/balance";
import { CyclicGraph } from "../../server/src/sizing/skew/cyclic-graph";
import { Schedule } from "../../server/src/sizing/skew/schedule";
import { Analysis } from "../../server/src/timing/analysis";
import { usePipeline } from "../flow/pipeline";

const { cache, pipeline } = usePipeline();

const chain = (from: string, to: string, length: number) =>
  range(length)
    .map(
      (at) =>
        `INV_X1_HVT ${to}_g${at} (.A(${at ? `${to}${at}` : from}), .Y(${at < length - 1 ? `${to}${at + 1}` : to}));`,
    )
    .join("\n");

/** A ring of two registers, with a long way from a to b and a short way back. `race` may add a shorter way to b. */
const ring = (race = false) => `module top (input clk, output a_q);
  DFF_X1_HVT a (.CK(clk), .D(back), .Q(a_q));
  DFF_X1_HVT b (.CK(clk), .D(b_d), .Q(b_q));
  ${chain("a_q", "there", 15)}
  NAND2_X1_HVT join (.A(there), .B(${race ? "a_q" : "there"}), .Y(b_d));
  ${chain("b_q", "back", 3)}
endmodule`;

const ringProject = (period: number, race: boolean, more: string) =>
  pipeline(
    { verilog: "top.v", sdc: "top.sdc", def: undefined, lef: undefined },
    { "top.v": ring(race), "top.sdc": `create_clock -name clk -period ${period} [get_ports clk]\n${more}` },
  );

function ringOf(period: number, aims: Partial<Aims>, { race = false, more = "" } = {}) {
  const analysis = new Analysis(ringProject(period, race, more).design);
  const { netlist } = analysis.design;
  const defaults: Aims = { goal: "timing", minimize: "leakage", footprint: false, seed: 1, deadline: Infinity };
  return {
    bench: new Workbench(analysis, { ...defaults, ...aims }),
    slack: (name: string, mode: Mode = LATE) =>
      analysis.endpointSlacks(mode).find(({ pin }) => netlist.pinName(pin) === `${name}/D`)!.slackPs,
    delay: (name: string) => netlist.clockDelays.get(netlist.instancesByName.get(name)!) ?? 0,
  };
}

/** With the cheapest cells, which the input has. */
const [LONG, SHORT] = ["b", "a"].map((name) => 1000 - ringOf(1000, {}).slack(name));
const MEAN = (LONG + SHORT) / 2;

test("a clock moves by half the difference of its slacks, and the model then agrees with the timer", () => {
  const { bench, slack, delay } = ringOf(MEAN + 10, { maxSkewPs: 1000, setupOnly: true });
  const relaxation = new Relaxation(new Model(bench));
  const schedule = new Schedule(relaxation.model);
  balanceSlacks(schedule, relaxation);
  const expected = schedule.registers.map((register) => schedule.slackInto(register, LATE) + bench.setup.safety);
  relaxation.commit();
  expect(delay("a")).toBe(0);
  expect(delay("b")).toBeCloseTo((LONG - SHORT) / 2 - 0.05, 1);
  expect([slack("a"), slack("b")]).toEqual(expected.map((ps) => expect.closeTo(ps, 2)));
});

test.each([
  ["the ring", 1000, LONG + SHORT - 2 * (MEAN - 5)],
  ["the long way, less the bound", 20, LONG - (MEAN - 5) - 20],
])("NetFlow's first multipliers raise the dual by the lateness of %s", (_, maxSkewPs, lateness) => {
  const { bench } = ringOf(MEAN - 5, { maxSkewPs, setupOnly: true });
  const model = new Model(bench);
  const graph = new CyclicGraph(new Schedule(model));
  // The price of lateness lets one unit through each endpoint.
  graph.adopt(graph.steepestAscent(10, 1));
  expect(graph.lagrangian() - model.objective).toBeCloseTo(lateness, 1);
});

describe.each([skew, netflow])("$name", (method) => {
  test("closes with the cheapest cells and the least delay, where a delay is enough", () => {
    const { bench, slack, delay } = ringOf(MEAN + 10, { maxSkewPs: 1000, setupOnly: true });
    const least = bench.power.leakage;
    sizeBy(method, bench);
    expect(bench.power.leakage).toBeCloseTo(least, 9);
    expect(Math.min(slack("a"), slack("b"))).toBeGreaterThanOrEqual(0);
    expect(delay("a")).toBe(0);
    expect(delay("b")).toBeCloseTo(LONG - (MEAN + 10), 0);
  });

  test("stops at the bound, and sizes for the rest", () => {
    const { bench, slack, delay } = ringOf(LONG - 40, { maxSkewPs: 20.07 });
    sizeBy(method, bench);
    expect(slack("b")).toBeGreaterThanOrEqual(0);
    expect(delay("b")).toBeGreaterThan(0);
    expect(delay("b")).toBeLessThanOrEqual(20.07);
  });

  test("uses only the hold slack that there is, unless hold is waived", () => {
    const more = `set_clock_uncertainty -hold ${ringOf(1000, {}, { race: true }).slack("b", EARLY) - 10} clk
      set_false_path -hold -to [get_pins a/D]`;
    const [kept, waived] = [false, true].map((setupOnly) => {
      const { bench, slack } = ringOf(LONG - 40, { maxSkewPs: 100, setupOnly }, { race: true, more });
      sizeBy(method, bench);
      expect(slack("b")).toBeGreaterThanOrEqual(0);
      return { hold: slack("b", EARLY), leakage: bench.power.leakage };
    });
    expect(kept.hold).toBeGreaterThanOrEqual(0);
    expect(waived.hold).toBeLessThan(0);
    expect(waived.leakage).toBeLessThan(kept.leakage);
  });
});

describe("a proposal", () => {
  const projectWith = (more = "") => ringProject(LONG - 40, true, more);
  const request = { command: "size", method: "skew", maxSkewPs: 100 } as const;

  test("reports the delays and the waiver", () => {
    const { report, files } = propose(projectWith(), { ...request, setupOnly: true }, { cache });
    const [, delay] = /set_clock_latency (\S+) \[get_pins \{b\/CK\}\]/.exec(files.get("top.sdc")!.toString())!;
    expect([report.changes.skewed, report.skewRangePs]).toEqual([1, [Number(delay), Number(delay)]]);
    expect(report.notes.join()).toContain("The promise on hold was waived");
    expect(report.verified.join()).not.toContain("for hold");
  });

  test("leaves a propagated clock alone, and says so", () => {
    const { report } = propose(projectWith("set_propagated_clock clk"), request, { cache });
    expect(report.changes.skewed).toBe(0);
    expect(report.notes).toContain("No skew was given to 2 flip-flops whose clock is propagated.");
  });

  test.each([undefined, NaN, -1])("is refused with a bound of %s", (maxSkewPs) => {
    expect(() => propose(projectWith(), { ...request, maxSkewPs })).toThrow(/bound on skew/);
  });
});
