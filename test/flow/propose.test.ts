import { describe, expect, test } from "vitest";
import { intersection } from "../../server/src/base/geometry";
import type { Design } from "../../server/src/design/design";
import { EARLY, LATE } from "../../server/src/design/lanes";
import { UPSIDE_DOWN } from "../../server/src/design/placement";
import { METHODS } from "../../server/src/flow/methods";
import type { Proposal } from "../../server/src/flow/proposal";
import { exportFiles, propose } from "../../server/src/flow/propose";
import { GOALS, type Request } from "../../server/src/flow/request";
import { Analysis } from "../../server/src/timing/analysis";
import { loaded } from "../support/project";
import { PIPELINE, pipelineSdc, usePipeline } from "./pipeline";
import { simulate } from "./simulation";

const { cache, pipeline, reloaded } = usePipeline();

const WAVEFORMS = simulate(pipeline().design.netlist);
const cellsOf = ({ netlist }: Design) =>
  new Map(netlist.instances().map((id) => [netlist.instanceNames[id], netlist.cell(id).name]));
const membersOf = ({ banks }: Proposal) => banks.flatMap(({ members }) => members.map(({ name }) => name));

function expectTimingKept(input: Design, result: Design): void {
  const [before, after] = [input, result].map((design) => new Analysis(design));
  for (const [corner, old] of before.timers.entries()) {
    for (const mode of [LATE, EARLY] as const) {
      const [was, is] = [old, after.timers[corner]].map((timer) => timer.totals(mode));
      expect(is.worstPs).toBeGreaterThanOrEqual(Math.min(0, was.worstPs) - 1e-3);
      expect(is.totalPs).toBeGreaterThanOrEqual(was.totalPs - 1e-3);
    }
  }
  for (const kind of ["slewViolations", "loadViolations"] as const)
    expect(after.violations(kind)).toBeLessThanOrEqual(before.violations(kind));
}

/** Every cell of this library has ground along its bottom edge; one with an even number of rows has it on top too. */
function expectLegal({ netlist, placement }: Design): void {
  if (!placement) return;
  const { rows } = placement.floorplan;
  const boxes = netlist.instances().map((id) => placement.box(id)!);
  const illegal = netlist.instances().filter((id, index) => {
    const box = boxes[index];
    const row = rows.find(({ y }) => y === box.y0);
    if (!row || box.x0 < row.x || box.x1 > row.x + row.siteCount * row.step || (box.x0 - row.x) % row.step !== 0)
      return true;
    const isEven = ((box.y1 - box.y0) / row.height) % 2 === 0;
    const meetsRails = (row.orientation & UPSIDE_DOWN) === (isEven ? 0 : placement.orientation[id] & UPSIDE_DOWN);
    const overlaps = boxes
      .slice(0, index)
      .map((other) => intersection(box, other))
      .some(({ x0, y0, x1, y1 }) => x0 < x1 && y0 < y1);
    return overlaps || !meetsRails || !rows.some(({ y, height }) => y + height === box.y1);
  });
  expect(illegal.map((id) => netlist.instanceNames[id])).toEqual([]);
}

/** Optimises, and checks the promises without the verifier's help. */
function optimised(request: Request, project = pipeline()) {
  const cells = cellsOf(project.design);
  const proposal = propose(project, request, { cache });
  expect(cellsOf(project.design)).toEqual(cells);
  expect(proposal.report.notes.join()).not.toContain("verification");

  const loading = reloaded(proposal.files);
  expect(loading.diagnostics.all).toEqual([]);
  const result = loaded(loading).design;
  expect(simulate(result.netlist)).toEqual(WAVEFORMS);
  expectTimingKept(project.design, result);
  expectLegal(result);
  return { proposal, ...proposal.report, input: project.design, result };
}

test("the simulation tells a wrong netlist from the right one", () => {
  expect(new Set(WAVEFORMS).size).toBeGreaterThan(16);
  for (const [right, wrong] of [
    [".CK(slow)", ".CK(clk)"],
    [".SI(held[1])", ".SI(held[0])"],
    [".RN(rst_n)", ".RN(scan_en)"],
  ]) {
    const { design } = pipeline({}, { "pipeline.v": PIPELINE["pipeline.v"].replace(right, wrong) });
    expect(simulate(design.netlist)).not.toEqual(WAVEFORMS);
  }
});

describe.each(METHODS)("$command --method $name", ({ command, name: method, needsSkew }) => {
  const maxSkewPs = needsSkew ? 30 : undefined;
  // The papers' merging methods do not look at the goal.
  test.each(command === "merge" && method !== "auto" ? (["power"] as const) : GOALS)(
    "keeps the promises, and gains, with the goal %s",
    (goal) => {
      const { before, after, changes, input, result, renamedPins } = optimised({ command, method, goal, maxSkewPs });
      expect(before.setupTotalPs).toBeLessThan(0);
      expect(after.totalW + after.clockW).toBeLessThan(before.totalW + before.clockW);
      expect(changes.banks > 0).toBe(command !== "size");
      if (command !== "merge") expect(changes.resized).toBeGreaterThan(0);
      else if (method !== "auto") expect(changes.resized).toBe(0);
      expect(after.cells).toBe(before.cells - changes.mergedFlops + changes.banks);
      if (goal === "timing" && command !== "merge") expect(after.setupTotalPs).toBeGreaterThan(before.setupTotalPs / 2);
      if (goal === "power") {
        const passing = (design: Design) =>
          new Analysis(design)
            .endpointSlacks(LATE)
            .flatMap(({ pin, slackPs }) => (slackPs >= -1e-3 ? design.netlist.pinName(pin) : []));
        expect(passing(result)).toEqual(expect.arrayContaining(passing(input).map((pin) => renamedPins[pin] ?? pin)));
      }
    },
  );
});

test("--footprint keeps every cell's outline and connections", () => {
  const { changes, input, result, notes } = optimised({ command: "optimize", footprint: true });
  const outlines = ({ netlist, placement }: Design) =>
    netlist
      .instances()
      .map((id) => [netlist.instanceNames[id], placement!.box(id)])
      .sort();
  expect(changes).toMatchObject({ banks: 0, moved: 0, swapped: 0 });
  expect(changes.resized).toBeGreaterThan(0);
  expect(outlines(result)).toEqual(outlines(input));
  expect(notes.join()).toContain("a bank has a new footprint");
});

test("--minimize chooses what is saved", () => {
  const [leakage, area] = (["leakage", "area"] as const).map((minimize) =>
    optimised({ command: "size", goal: "power", minimize }),
  );
  expect(leakage.after.leakageW).toBeLessThan(area.after.leakageW);
  expect(area.after.area).toBeLessThan(area.before.area);
  expect(area.after.area).toBeLessThanOrEqual(leakage.after.area);
});

test("dontUse cells are not added, and dontTouch instances stay as they are", () => {
  const project = pipeline({ dontUse: ["*_HVT", "DFF4_*"], dontTouch: ["v", "product_reg[2]"] });
  const { input, result, changes, notes } = optimised({ command: "optimize" }, project);
  const protectedOf = ({ netlist, placement }: Design) =>
    netlist
      .instances()
      .filter((id) => /^v\/|^product_reg\[2]/.test(netlist.instanceNames[id]))
      .map((id) => [netlist.instanceNames[id], netlist.cell(id).name, placement!.spot(id)]);
  expect(changes.banks).toBeGreaterThan(0);
  expect([...cellsOf(result).values()].filter((cell) => /_HVT|^DFF4_/.test(cell))).toEqual([]);
  expect(protectedOf(result)).toEqual(protectedOf(input));
  expect(notes.join()).toMatch(/9 flip-flops, .* dont-touch/);
});

test("every corner's timing is kept, though another has slack to spare", () => {
  const corners = { easy: { sdc: "easy.sdc" }, hard: { sdc: "hard.sdc" } };
  const texts = {
    "easy.sdc": pipelineSdc(2000),
    "hard.sdc": `${pipelineSdc()}set_clock_uncertainty -hold 55 [all_clocks]\n`,
  };
  const { before, after } = optimised({ command: "optimize", goal: "power" }, pipeline({ sdc: [], corners }, texts));
  expect(after.totalW).toBeLessThan(before.totalW);
});

test("a SPEF follows the banks, and the edits to the input give the same files", () => {
  const spef = exportFiles(pipeline()).get("pipeline.spef")!;
  const { proposal } = optimised(
    { command: "optimize" },
    pipeline({ spef: "pipeline.spef" }, { "pipeline.spef": spef }),
  );
  expect(proposal.edits.map(({ source, patches }) => source.patched(patches).toString())).toEqual(
    ["v", "def", "spef"].map((extension) => proposal.files.get(`pipeline.${extension}`)!.toString()),
  );
});

test("a DEF alone stands for the netlist", () => {
  expect(optimised({ command: "optimize" }, pipeline({ verilog: [] })).changes.banks).toBeGreaterThan(0);
});

test("without placement, cells are sized, and flops merge by name", () => {
  const { changes, proposal } = optimised({ command: "optimize" }, pipeline({ def: undefined }));
  expect(changes.resized).toBeGreaterThan(0);
  expect(changes.mergedFlops).toBeGreaterThan(16);
  expect([...proposal.files.keys()].filter((name) => /\.(def|spef)$/.test(name))).toEqual([]);
});

test("without a bank to use, merging changes nothing, and says so", () => {
  const { proposal, notes } = optimised(
    { command: "merge" },
    pipeline({ dontUse: ["*FF2_*", "*FF4_*", "*FF8_*", "*FFR?_*"] }),
  );
  expect(proposal.edits).toEqual([]);
  expect(notes.join()).toMatch(/multi-bit/);
});

test("merging can be held to some flops, and the constraints that name them follow", () => {
  const flops = ["result_reg[0]", "result_reg[1]"];
  const sdc = `${pipelineSdc()}set_multicycle_path 2 -to [get_pins {${flops.map((flop) => `${flop}/D`).join(" ")}}]\n`;
  const { proposal, renamedPins } = optimised({ command: "merge", flops }, pipeline({}, { "pipeline.sdc": sdc }));
  expect(membersOf(proposal).sort()).toEqual(flops);
  expect(proposal.files.get("pipeline.sdc")!.toString()).toContain(
    flops.map((flop) => renamedPins[`${flop}/D`]).join(" "),
  );
});

test("a bank's name is free of every other in its module", () => {
  const request = { command: "merge", flops: ["result_reg[0]", "result_reg[1]"] } as const;
  const [{ name }] = propose(pipeline(), request, { cache }).banks;
  const verilog = PIPELINE["pipeline.v"].replace("  wire [5:0] next;", `$&\n  wire ${name}; wire ${name}_v2;`);
  const { proposal } = optimised(request, pipeline({}, { "pipeline.v": verilog }));
  expect(name).toMatch(/^mbff_result_reg_[01]__[01]$/);
  expect(proposal.banks[0].name).toBe(`${name}_v3`);
});

test("a result whose SDC cannot be rewritten gives way to the step before it", () => {
  const sdc = `${pipelineSdc()}set_false_path -to [lindex [get_pins product_reg*/D] [expr [llength [all_registers]] % 27]]\n`;
  const project = pipeline({}, { "pipeline.sdc": sdc });
  const cells = cellsOf(project.design);
  const { report, edits } = propose(project, { command: "merge" }, { cache });
  expect(report.notes.join()).toMatch(/taken back, .* SDC/);
  expect(edits).toEqual([]);
  expect(cellsOf(project.design)).toEqual(cells);
});

test("the same seed gives the same bytes", () => {
  const project = pipeline();
  const [first, ...others] = [project, project, pipeline()].map((each) => {
    const { files, report } = propose(each, { command: "optimize", seed: 7 }, { cache });
    const texts = Array.from(files).filter(([name]) => !name.startsWith("report."));
    return { ...report, seconds: 0, files: texts.map(([name, bytes]) => [name, bytes.toString()]) };
  });
  expect(others).toEqual([first, first]);
});

test("a run that has no time still gives a verified result", () => {
  expect(optimised({ command: "optimize", timeLimitSeconds: 0 }).notes).toContain(
    "The time limit cut the optimisation short.",
  );
});

test.each([
  [{ command: "size", method: "guess" }, {}, "size has no method guess; it has auto"],
  [{ command: "merge", flops: ["nobody"] }, {}, "There is no instance nobody"],
  [{ command: "size" }, { sdc: [] }, "The project has no clock"],
] as const)("%j is refused", (request, settings, message) => {
  expect(() => propose(pipeline(settings), request, { cache })).toThrow(message);
});
