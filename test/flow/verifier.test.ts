import { describe, expect, test } from "vitest";
import { draftOf } from "../../server/src/flow/draft";
import type { Report } from "../../server/src/flow/proposal";
import { exportFiles, propose } from "../../server/src/flow/propose";
import type { Claims } from "../../server/src/flow/verify/successors";
import { timingFaults, type CornerRecord } from "../../server/src/flow/verify/timing";
import { Verifier, type Terms } from "../../server/src/flow/verify/verifier";
import type { Project } from "../../server/src/formats/project/loader";
import { Analysis } from "../../server/src/timing/analysis";
import { PIPELINE, pipelineSdc, usePipeline } from "./pipeline";

const { cache, pipeline } = usePipeline();
const SPEF = exportFiles(pipeline()).get("pipeline.spef")!.toString();
const withSpef = (texts: Record<string, string> = {}, settings: object = {}) =>
  pipeline({ spef: "pipeline.spef", ...settings }, { "pipeline.spef": SPEF, ...texts });

/** The extensions of files, and what to replace in each. */
type Damage = [extensions: string, pattern: string | RegExp, replacement: string];

/** Gives the verdict on a result once it has been damaged. */
function judging(project: Project, files: ReadonlyMap<string, Buffer>, successors: Claims) {
  const verifier = new Verifier(project, new Analysis(project.design), { goal: "power" }, cache);
  return (...damages: Damage[]) => {
    const damaged = new Map(files);
    for (const [extensions, pattern, replacement] of damages) {
      for (const name of extensions.split(" ").map((extension) => `pipeline.${extension}`)) {
        const text = damaged.get(name)!.toString();
        expect(text).toMatch(pattern);
        damaged.set(name, Buffer.from(text.replace(pattern, replacement)));
      }
    }
    return verifier.verify(damaged, successors).fault;
  };
}

const claimed = ({ renamedPins }: Report): Claims => ({
  heirs: new Map(Object.entries(renamedPins).map(([old, heir]) => [old, [heir]])),
  inverted: new Set(),
});

function afterMerging(project: Project) {
  const { files, report, banks } = propose(
    project,
    { command: "merge", flops: ["result_reg[0]", "result_reg[1]"] },
    { cache },
  );
  expect(banks).toHaveLength(1);
  return judging(project, files, claimed(report));
}

/** The first gate of the top module is an AND of two ports. */
function afterSwapping(project: Project) {
  const analysis = new Analysis(project.design);
  analysis.journal.apply({
    kind: "swap",
    instance: project.design.netlist.instancesByName.get("g0")!,
    order: [1, 0, 2],
  });
  const { files, successors } = draftOf(project, analysis);
  analysis.journal.rollBack(0);
  return judging(project, files, successors);
}

describe("in a result with a bank", () => {
  const sdc = `${pipelineSdc()}set_false_path -to [get_pins {result_reg[4]/D}]\n`;
  const verdict = afterMerging(withSpef({ "pipeline.sdc": sdc }, { dontUse: "XOR2_X1_HVT", dontTouch: "g1" }));
  const BANK_SPOT = /(- mbff\S+ \S+ \+ PLACED) \( (\d+) (\d+) \) (\w+)/;

  test("nothing is wrong", () => expect(verdict()).toBeUndefined());

  test.each<[string | RegExp, ...Damage[]]>([
    [/do not load: .*pipeline.v:\d+:\d+: error/, ["v", "endmodule", ""]],
    ["has another function", ["v def", "AND2_", "OR2_"]],
    ["/CK is on another net", ["v", /(mbff\S+ +\(\.CK\()slow/, "$1clk"]],
    ["/SI is on another net", ["v", ".SI(held[1])", ".SI(held[0])"]],

    ["the worst setup slack at corner default is worse", ["v def", /(?<=XOR2_X2_)[RL]VT/g, "HVT"]],
    ["more slews are over their limit", ["spef", /(\*D_NET result\[4\] [^]*?\*CAP\n1 \S+) \S+/, "$1 400"]],

    ["is XOR2_X1_HVT, which may not be used", ["v def", /XOR2_X1_RVT/g, "XOR2_X1_HVT"]],
    ["g1 is protected, but changed", ["def", /(- g1 \S+ \+ PLACED \( )\d+/, "$10"]],
    ["well_left0 is protected, but changed", ["def", /(well_left0 TAP \+ FIXED \( )\d+/, "$10"]],
    ["is not placed legally", ["def", BANK_SPOT, "$1 ( $2 1$3 ) $4"]],
    ["is not placed legally", ["def", BANK_SPOT, "$1 ( $2 $3 ) E"]],
    ["g0 is not placed legally", ["def", /(- g0 \S+ \+ PLACED \( \d+)0 /, "$11 "]],
    ["is not placed legally", ["def", /(- g\d+ \S+ \+ PLACED .*) FS ;/, "$1 N ;"]],
    ["has another placement status", ["def", /(- mbff\S+ \S+) \+ PLACED/, "$1 + FIXED"]],
    ["g0 has another placement status", ["def", /(- g0 \S+) \+ PLACED [^;]*/, "$1 + UNPLACED "]],

    ["g0 has another cell in the DEF", ["def", /- g0 \S+/, "- g0 AND2_X1_HVT"]],
    ["the DEF miscounts its components", ["def", "COMPONENTS ", "COMPONENTS 1"]],
    ["is not in the DEF", ["def", /mbff_/g, "other_"]],
    [
      "is on another net in the DEF",
      ["def", /(\( mbff\S+) D0 /, "$1 D_ "],
      ["def", /(\( mbff\S+) D1 /, "$1 D0 "],
      ["def", " D_ ", " D1 "],
    ],
    ["/CK is not connected in the DEF", ["def", /\( mbff\S+ CK \)/, ""]],
    ["/D is only in the DEF", ["def", /(\( mbff\S+) D0 /, "$1 D "]],
    ["a net of the DEF names a missing component", ["def", "( PIN slow )", "$& ( result_reg\\[0\\] CK )"]],
    ["result_reg[0]/CK is only in the SPEF", ["spef", /mbff\w+:CK/g, "result_reg\\[0\\]:CK"]],
    ["is on another net in the SPEF", ["spef", /(mbff\w+):D0/g, "$1:D1"]],
    ["is not connected in the SPEF", ["spef", /\*D_NET slow [^]*?\*END/, ""]],
    ["result_reg[2]/D is constrained differently", ["sdc", "result_reg[4]", "result_reg[2]"]],
    ["the constraints of corner default differ", ["sdc", "-name slow -period ", "$&1"]],
    ["the constraints of corner default differ", ["sdc", "set_input_delay 60", "set_input_delay 50"]],
  ])("damage is found: %s", (fault, ...damages) => expect(verdict(...damages)).toMatch(fault));
});

test("a flop that must keep its identity may not be in a bank", () => {
  const { files, report } = propose(
    pipeline(),
    { command: "merge", flops: ["result_reg[0]", "result_reg[1]"] },
    { cache },
  );
  const strict = pipeline({}, { "pipeline.sdc": `${pipelineSdc()}set_size_only [get_cells {result_reg[1]}]` });
  expect(judging(strict, files, claimed(report))()).toBe("result_reg[1] is marked size-only in the SDC, but is gone");
});

describe("a swap", () => {
  const relaxed = { "pipeline.sdc": pipelineSdc(1000) };
  const undone = (extension: string, pin: (name: string) => string): Damage[] =>
    [
      ["A", "_"],
      ["B", "A"],
      ["_", "B"],
    ].map(([from, to]) => [extension, new RegExp(pin(from), "g"), pin(to)]);

  test("must be in the DEF and the SPEF too", () => {
    const verdict = afterSwapping(withSpef(relaxed));
    expect(verdict()).toBeUndefined();
    expect(verdict(...undone("def", (pin) => ` g0 ${pin} `))).toMatch(/^g0\/. is on another net in the DEF/);
    expect(verdict(...undone("spef", (pin) => ` g0:${pin}`))).toMatch(/^g0\/. is on another net in the SPEF/);
  });

  test("is a change to a protected cell", () => {
    expect(afterSwapping(withSpef(relaxed, { dontTouch: "g0" }))()).toBe("g0 is protected, but changed");
  });
});

test("what was wrong in the input is not held against the result, even under a new name", () => {
  const def = PIPELINE["pipeline.def"]
    .replace(/\( result_reg\\\[0\\\] D \)/, "( ghost A )")
    .replace(/- g0 \S+/, "- g0 AND2_X1_HVT")
    .replace(/(- g1 \S+ \+ PLACED \( \d+)0 /, "$11 ");
  const spef = SPEF.replaceAll("result_reg\\[1\\]:D", "ghost:A");
  const verdict = afterMerging(withSpef({ "pipeline.def": def, "pipeline.spef": spef }));
  expect(verdict()).toBeUndefined();
  expect(verdict(["def", "( g2 A )", ""])).toBe("g2/A is not connected in the DEF");
});

describe("timing", () => {
  type Slacks = Record<string, number>;
  const corner = (name: string, setup: Slacks, hold: Slacks = {}, loadViolations = 1): CornerRecord => ({
    name,
    slacks: [hold, setup].map((slacks) => new Map(Object.entries(slacks))),
    slewViolations: 0,
    loadViolations,
  });
  const SETUP = { a: -10, b: -5, c: 3 };
  const faults = (second: CornerRecord, terms: Terms = {}) => [
    ...timingFaults(
      [corner("one", { a: -99 }), corner("two", SETUP, { a: 1 })],
      [corner("one", { a: -1 }), second],
      (name) => [name],
      terms,
    ),
  ];

  test.each([
    [[], corner("two", { a: -10, b: -1, c: -4 }, { a: 0 }, 0)],
    [["the worst setup slack at corner two is worse"], corner("two", { ...SETUP, a: -11, b: 0 }, { a: 1 })],
    [["the total negative setup slack at corner two is worse"], corner("two", { ...SETUP, b: -6 }, { a: 1 })],
    [["the worst hold slack at corner two is worse"], corner("two", SETUP, { a: -1e-6 })],
    [["b no longer has a setup slack at corner two"], corner("two", { a: -10, c: 3 }, { a: 1 })],
    [["more loads are over their limit at corner two"], corner("two", SETUP, { a: 1 }, 2)],
  ])("is judged corner by corner: %j", (expected, second) => expect(faults(second)).toEqual(expected));

  test("is judged by setup alone, if hold is waived", () => {
    expect(faults(corner("two", SETUP, { a: -7 }), { setupOnly: true })).toEqual([]);
    expect(faults(corner("two", { ...SETUP, b: -6 }, { a: -7 }), { setupOnly: true })).toHaveLength(1);
  });

  test("may not let a passing endpoint fail, if the goal is power", () => {
    expect(faults(corner("two", { a: -10, b: -1, c: -4 }, { a: 1 }), { goal: "power" })).toEqual([
      "c now has a negative setup slack at corner two",
    ]);
  });
});
