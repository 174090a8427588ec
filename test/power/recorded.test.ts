import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { Random } from "../../server/src/base/random";
import type { Design } from "../../server/src/design/design";
import { check } from "../../server/src/flow/check";
import { draftProject } from "../../server/src/flow/init";
import { propose } from "../../server/src/flow/propose";
import { loadProject } from "../../server/src/formats/project/loader";
import { Power } from "../../server/src/power/power";
import { LiveDesign } from "../../server/src/session/live-design";
import { Analysis } from "../../server/src/timing/analysis";
import { usePipeline } from "../flow/pipeline";
import { NETLIST, smallProject } from "../session/example";
import { loaded } from "../support/project";

// The clock's period is 500 ps, so these last 100 cycles.
const saif = (body: string, timescale = "1 ps") => `(SAIFILE (TIMESCALE ${timescale}) (DURATION 50000)\n${body})`;
const scope = (name: string, toggles: Record<string, number>, ...inner: string[]) => {
  const signals = Object.entries(toggles).map(([net, count]) => `(${net} (T0 40000) (T1 10000) (TC ${count}))`);
  return `(INSTANCE ${name} (NET ${signals.join(" ")}) ${inner.join(" ")})`;
};

function annotated(text: string | Buffer, settings: object = {}, netlist = NETLIST) {
  const folder = smallProject({ run: text, "top.v": netlist }, { activity: "run", ...settings });
  const { project, diagnostics } = loadProject(folder);
  const design = project?.design;
  const activity = design && new Power(new Analysis(design)).activity;
  return {
    folder,
    recorded: design?.activity,
    messages: diagnostics.all.map(({ severity, message }) => `${severity}: ${message}`),
    toggles: (...nets: string[]) =>
      nets.map((name) => Math.round(activity!.densities[design!.netlist.netsByName.get(name)!] * 50000)),
  };
}

describe("matching", () => {
  const DUT = scope("dut", { early: 8 }, scope("a", { n2: 30 }), scope("b", {}, scope("first", { Y: 12 })));
  const BENCH = scope("tb", { early: 8, other: 1 }, scope("monitor", { x: 99 }), DUT);

  test("finds the design in the testbench, keeps what is recorded and propagates the rest", () => {
    const { recorded, toggles, messages } = annotated(gzipSync(saif(BENCH)));
    expect(recorded).toMatchObject({ format: "SAIF", scope: "tb/dut", annotatedNets: 3, totalNets: 10 });
    expect(toggles("early", "a/n1", "a/n2", "x", "late", "b/n1", "y")).toEqual([8, 8, 30, 30, 10, 12, 12]);
    expect(messages).toEqual(["info: No activity for 7 of 10 nets, such as clk; theirs is propagated"]);
  });

  test.each(["/", "."])("a netlist that was flattened with %s matches a hierarchy, and a flat file", (divider) => {
    const flat = `module top (clk, early, late, x, y); input clk, early, late; output x, y;
      INV_X1_RVT \\a${divider}u  (.A(early), .Y(\\a${divider}n2 ));
      INV_X1_RVT \\b${divider}first  (.A(late), .Y(y)); endmodule`;
    const flatFile = scope("dut", { [`a\\${divider}n2`]: 30 }, scope(`b\\${divider}first`, { Y: 12 }));
    for (const body of [BENCH, flatFile])
      expect(annotated(saif(body), {}, flat).toggles(`a${divider}n2`, "y")).toEqual([30, 12]);
  });

  test("a net's own name outranks its driver, and that its sinks", () => {
    const pins = [scope("held", { D: 1 }), scope("second\\[0\\]", { A: 2, Y: 3 }), scope("first", { Y: 4 })];
    const { toggles } = annotated(saif(scope("top", {}, scope("a", { n1: 5 }, ...pins))));
    expect(toggles("a/n1", "a/n2")).toEqual([5, 3]);
  });

  test("beside a recording, a constant is constant", () => {
    const netlist = NETLIST.replace("BUF_X1_RVT out (.A(p),", "NAND2_X1_RVT out (.A(p), .B(1'b0),");
    expect(annotated(saif(BENCH), {}, netlist).toggles("p", "x")).toEqual([30, 0]);
  });

  test("of two equal scopes the first is taken with a warning, unless the project chooses", () => {
    const twins = saif(scope("tb", { early: 1 }, scope("one", { early: 1 }), scope("two", { early: 2 })));
    expect(annotated(twins).messages[0]).toBe(
      'warning: tb/one is taken to be the design, but tb/two matches as well; choose one with "activityScope"',
    );
    for (const activityScope of ["tb/two", "tb.two", "/tb/two"])
      expect(annotated(twins, { activityScope }).toggles("early")).toEqual([2]);
  });

  test.each([
    [scope("tb", { other: 1 }), undefined, "No signal in this file matches a net or pin of top"],
    [BENCH, "tb/uut", "The activity file has no scope tb/uut; tb/dut matches best"],
    [BENCH, "tb/dut/a", "Nothing in scope tb/dut/a matches top; tb/dut matches best"],
  ])("a file or scope that fits nothing is an error: %#", (body, activityScope, message) => {
    expect(annotated(saif(body), { activityScope }).messages).toEqual([`error: ${message}`]);
  });

  test("a clock at another rate than the SDC's points to the timescale", () => {
    const warnings = (timescale: string) =>
      check(annotated(saif(scope("top", { clk: 200 }), timescale)).folder).filter(
        ({ severity }) => severity !== "info",
      );
    expect(warnings("1 ps")).toEqual([]);
    expect(warnings("1 ns")).toMatchObject([{ message: expect.stringMatching(/500.0 ps, but of 500,000.0 ps/) }]);
  });
});

test("check reads a file by itself, and init takes one only if it is alone", () => {
  const folder = smallProject({ "a.saif": saif("(") });
  expect(check(join(folder, "a.saif"))).toMatchObject([{ code: "truncated", line: 2 }]);
  expect(JSON.parse(draftProject(folder)).activity).toBe("a.saif");
  writeFileSync(join(folder, "b.vcd"), "");
  expect(JSON.parse(draftProject(folder)).activity).toBeUndefined();
});

test("an editor's design follows the file on disk", () => {
  const folder = smallProject({ run: saif(scope("top", { early: 2 })) }, { activity: "run" });
  const design = new LiveDesign(join(folder, "slackline.json"));
  expect(design.update(new Map()).paths).toContain(join(folder, "run"));
  const page = design.reportPage();
  writeFileSync(join(folder, "run"), saif(scope("top", { early: 80 })));
  design.update(new Map());
  expect(design.reportPage()).not.toEqual(page);
});

describe("a merged design that is read afresh has the activity that it had", () => {
  const { cache, pipeline, reloaded } = usePipeline();
  const activityOf = (design: Design) => {
    const { densities, duties } = new Power(new Analysis(design)).activity;
    return new Map(
      Array.from(design.netlist.netsByName, ([name, net]) => [name, [1000 * densities[net], duties[net]]]),
    );
  };

  /** Only the flops' outputs are recorded, under the very names that merging does away with. */
  function flopsAlone(): string {
    const { netlist } = pipeline().design;
    const random = new Random(1);
    const flops = netlist.instances().filter((instance) => netlist.cell(instance).storage.length > 0);
    const scopes = flops.map((flop) => scope(netlist.instanceNames[flop], { Q: Math.ceil(20 * random.next()) }));
    return saif(scope("tb", {}, ...scopes));
  }

  test.each(["propagated", "recorded"])("%s", (kind) => {
    const project = kind === "recorded" ? pipeline({ activity: "run" }, { run: flopsAlone() }) : pipeline();
    const { report, files, banks } = propose(project, { command: "merge", goal: "power" }, { cache });
    expect(banks.length).toBeGreaterThan(0);
    const { design } = loaded(reloaded(files));
    const [before, after] = [activityOf(project.design), activityOf(design)];
    for (const [name, figures] of before)
      expect(after.get(name), name).toEqual(figures.map((figure) => expect.closeTo(figure, 9)));
    expect(design.activity?.annotatedNets).toBe(project.design.activity?.annotatedNets);
    expect(new Power(new Analysis(design)).report().totalW).toBe(report.after.totalW);
  });
});
