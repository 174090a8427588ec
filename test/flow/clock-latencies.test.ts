import { describe, expect, test } from "vitest";
import { range } from "../../server/src/base/collections";
import { Random } from "../../server/src/base/random";
import { MODES } from "../../server/src/design/lanes";
import { draftOf } from "../../server/src/flow/draft";
import { Verifier, type Terms } from "../../server/src/flow/verify/verifier";
import type { Project } from "../../server/src/formats/project/loader";
import { Analysis } from "../../server/src/timing/analysis";
import { skewableRegisters } from "../../server/src/timing/skews";
import { loaded, projectOf } from "../support/project";
import { CONDITIONS, EXCEPTIONS, IDEAL, PROPAGATED, SETTINGS, tangleProject } from "../timing/tangle";
import { pipelineSdc, usePipeline } from "./pipeline";

const { cache, pipeline, reloaded } = usePipeline();

function slacksOf(analysis: Analysis): Map<string, number> {
  const { netlist } = analysis.design;
  const pins = netlist.nets().flatMap((net) => netlist.pinsOn(net));
  const slacks = analysis.timers.flatMap((timer) =>
    MODES.flatMap((mode) =>
      pins.map((pin) => [`${timer.corner.name} ${mode} ${netlist.pinName(pin)}`, timer.slack(pin, mode)] as const),
    ),
  );
  return new Map(slacks.filter(([, slack]) => slack < Infinity));
}

function expectSameSlacks(analysis: Analysis, fresh: Analysis): void {
  const [actual, expected] = [analysis, fresh].map(slacksOf);
  expect(actual.size).toBe(expected.size);
  expect([...expected].filter(([key, slack]) => !(Math.abs(actual.get(key)! - slack) < 0.01))).toEqual([]);
}

/** The files of a project in which some registers' clocks are delayed. */
function delaying(project: Project, delays: Record<string, number>) {
  const analysis = new Analysis(project.design);
  const draft = analysis.journal.tryOut(() => {
    for (const [name, delayPs] of Object.entries(delays))
      analysis.journal.apply({ kind: "skew", instance: project.design.netlist.instancesByName.get(name)!, delayPs });
    return draftOf(project, analysis, "opensta");
  });
  return { ...draft, analysis, text: (name: string) => draft.files.get(name)!.toString() };
}

const withSdc = (sdc: string) => pipeline({}, { "pipeline.sdc": sdc });

test("after random skews and rollbacks, every corner's slacks are those of the result read afresh", () => {
  const texts = {
    ...tangleProject(IDEAL + CONDITIONS + EXCEPTIONS),
    "corners/a.sdc": "set_clock_latency -max 30 clk\nset_clock_latency -clock bare -rise 7 [get_pins bare1/CK]\n",
    "corners/b.sdc": "set_clock_latency -source 11 clk\nset_units -time ns\nset_clock_latency 0.02 half\n",
  };
  const corners = { a: { sdc: "corners/a.sdc" }, b: { sdc: "corners/b.sdc" } };
  const project = projectOf(texts, { ...SETTINGS, corners });
  const analysis = new Analysis(project.design);
  const { journal } = analysis;
  const { registers } = skewableRegisters(analysis);
  const random = new Random(1);
  const input = slacksOf(analysis);
  for (const round of range(12)) {
    const mark = journal.mark();
    for (const instance of random.shuffled(registers).slice(0, 8))
      journal.apply({ kind: "skew", instance, delayPs: Math.max(0, 90 * random.next() - 20) });
    if (random.next() < 0.5) slacksOf(analysis);
    if (random.next() < 0.4) journal.rollBack(mark + 2);
    if (round % 6 < 5) continue;
    const files = Array.from(draftOf(project, analysis).files, ([name, bytes]) => [name, bytes.toString()]);
    expectSameSlacks(analysis, new Analysis(projectOf({ ...texts, ...Object.fromEntries(files) }).design));
    expect(slacksOf(analysis)).not.toEqual(input);
  }
  journal.rollBack(0);
  expect(slacksOf(analysis)).toEqual(input);
});

test("latches, clock gates, dividers and propagated clocks are not skewed", () => {
  const skewable = (sdc: string) => {
    const { design } = projectOf(tangleProject(sdc), SETTINGS);
    const { registers, obstacles } = skewableRegisters(new Analysis(design));
    const groups = new Set(registers.map((id) => design.netlist.instanceNames[id].replace(/\d+$/, "")));
    return { groups: [...groups].sort(), obstacles: Object.fromEntries(obstacles) };
  };
  expect(skewable(`${IDEAL}set_propagated_clock bare\nset_clock_latency 9 [get_pins icg/GCK]`)).toEqual({
    groups: ["chosen", "gated", "left", "masked", "right", "slow"],
    obstacles: { "is propagated": 6, "times other clocks, or ports": 1 },
  });
  expect(skewable(PROPAGATED).groups).toEqual([]);
});

describe("the SDC", () => {
  const added = (sdc: string, delays: Record<string, number>) => {
    const text = delaying(withSdc(sdc), delays).text("pipeline.sdc");
    expect(text.startsWith(sdc)).toBe(true);
    return text.slice(sdc.length).replace(/#[^\r\n]*/, "#");
  };

  test("keeps its text and its line ends, and gains a line for each register", () => {
    expect(added(pipelineSdc().trim().replaceAll("\n", "\r\n"), { "u/sum_reg[1]": 12.5, "product_reg[0]": 3 })).toBe(
      "\r\n\r\n#\r\nset_clock_latency 3 [get_pins {product_reg[0]/CK}]\r\n" +
        "set_clock_latency 12.5 [get_pins {u/sum_reg[1]/CK}]\r\n",
    );
  });

  test.each([
    ["set_clock_latency 40 clk\nset_clock_latency -source 100 clk", ["50"]],
    ["set_clock_latency 40 clk\nset_clock_latency -max 45 [get_pins u/sum*/CK]", ["-min 50", "-max 55"]],
    ["set_clock_latency -clock clk 5 [get_pins u/sum*/CK]", ["-clock [get_clocks {clk}] 15"]],
    ["set_units -time ns", ["0.01"]],
  ])("adds the delay to what it gave the pin: %j", (lines, expected) => {
    const text = added(`${pipelineSdc()}${lines}\n`, { "u/sum_reg[1]": 10 });
    expect(Array.from(text.matchAll(/latency (.*) \[get_pins/g), ([, words]) => words)).toEqual(expected);
  });

  test("leaves the instance that it has entered", () => {
    expect(added(`${pipelineSdc()}current_instance v\n`, { "u/sum_reg[1]": 10 })).toMatch(/#\ncurrent_instance\nset_/);
  });

  test("of a result takes further delays, and the ECO script sets the same", () => {
    const first = loaded(reloaded(delaying(pipeline(), { "u/sum_reg[1]": 10 }).files));
    const { text } = delaying(first, { "u/sum_reg[1]": 5 });
    expect(text("pipeline.sdc")).toMatch(/latency 10 [^]*latency 15 \[get_pins \{u\/sum_reg\[1\]\/CK\}\]\n$/);
    expect(text("eco.tcl")).toContain("\neco_latency {u/sum_reg\\[1\\]/CK} 15\n");
  });

  test("that corners share cannot give them different latencies", () => {
    const corners = { a: { sdc: ["a.sdc", "last.sdc"] }, b: { sdc: "last.sdc" } };
    const project = pipeline({ corners }, { "a.sdc": "set_clock_latency 9 clk", "last.sdc": "" });
    expect(() => delaying(project, { "u/sum_reg[1]": 5 })).toThrow(/different latencies in .*last.sdc/);
  });
});

describe("the verifier", () => {
  const faultOf = (terms: Terms, delayPs: number, addition = "") => {
    const project = withSdc(pipelineSdc(2000));
    const { files, successors, analysis, text } = delaying(project, { "product_reg[5]": delayPs });
    const edited = new Map(files).set("pipeline.sdc", Buffer.from(text("pipeline.sdc") + addition));
    return new Verifier(project, analysis, terms, cache).verify(edited, successors).fault;
  };

  test.each([
    [{ maxSkewPs: 10 }, 10, "", /^none$/],
    [{}, 10, "", /CK is constrained differently/],
    [{ maxSkewPs: 9 }, 10, "", /delayed by more than 9 ps/],
    [{ maxSkewPs: 9 }, -1, "", /comes earlier/],
    [{ maxSkewPs: 10 }, 10, "set_clock_latency -min 0 [get_pins {product_reg[5]/CK}]", /different amounts/],
    [{ maxSkewPs: 10 }, 10, "set_clock_latency 1 clk", /constraints of corner .* differ/],
    [{ maxSkewPs: 600 }, 600, "", /worst hold slack/],
    [{ maxSkewPs: 600, setupOnly: true }, 600, "", /^none$/],
  ])("with %j judges a delay of %d ps %s", (terms, delayPs, addition, fault) => {
    expect(faultOf(terms, delayPs, addition) ?? "none").toMatch(fault);
  });
});
