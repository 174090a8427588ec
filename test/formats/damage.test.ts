import { basename } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import type { Place } from "../../server/src/base/source";
import type { Project } from "../../server/src/formats/project/loader";
import { RUNS_LONG } from "../support/needs";
import { loadTexts } from "../support/project";
import { PLACED, SDC, SPEF, SPEF_HEADER, messages } from "./samples";

const FILES: Record<string, string> = {
  ...PLACED,
  "a.lib": PLACED["a.lib"].replace("capacitive_load_unit (1, pf);", "include_file (units.inc);"),
  "units.inc": "capacitive_load_unit (1, pf);\n",
  "b.v": `\`include "macros.vh"
module \\spare[0] #(parameter W = 2) (input [W-1:0] A, output logic [0:W*2-1] z);
  (* keep *) INV i[W-1:0] (.A, .Y(z[0 +: W])); // translate_off
  \`ifdef ON \`TIE(z[3]) \`else tran (z[3], A[0]); \`endif
  assign z[2] = {1{A[1]}};
endmodule : \\spare[0]\n`,
  "macros.vh": "`define ON\n`define TIE(net, to = 1'b0) assign net = to;\n",
  "a.def": PLACED["a.def"].replace(
    "END DESIGN",
    `REGIONS 1 ; - left ( 0 0 ) ( 9000 4000 ) + TYPE FENCE ; END REGIONS
GROUPS 1 ; - grp cb g* + REGION left ; END GROUPS
BLOCKAGES 1 ; - PLACEMENT RECT ( 45000 0 ) ( 46000 10 ) ; END BLOCKAGES
END DESIGN`,
  ),
  "a.sdc": SDC,
  "a.spef": `${SPEF.replace("*C_UNIT", "*T_UNIT 1 PS *C_UNIT")}*R_NET q0 0.003 *DRIVER *2:Q *CELL DFF
*C2_R1_C1 0.001 100 0.004 *LOADS *RC r\\[1\\]:D 1 *END\n`,
  "stage.spef": `*DESIGN "stage" ${SPEF_HEADER}*D_NET d 0.001 *CONN *P d I *I i:A I *RES 1 d i:A 5 *END\n`,
  "slackline.json": JSON.stringify(
    {
      top: "top",
      verilog: ["a.v", "b.v"],
      liberty: "a.lib",
      lef: "a.lef",
      def: "a.def",
      sdc: "a.sdc",
      spef: ["a.spef", "stage.spef"],
    },
    null,
    1,
  ),
};
const SEEDED = { seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.RUNS ?? (RUNS_LONG ? 50 : 20)) };

const ODD_WORDS = [
  "",
  "-1",
  "0",
  "1e999",
  "99999999999",
  "constructor",
  "__proto__",
  "é",
  "END",
  "`TIE",
  "`include",
  "#",
  "*END",
  ..."(){}[];:\"\\*/#$`'\n",
];

test("the samples are sound", () => {
  expect(messages(loadTexts(FILES)).filter((message) => !message.includes("info"))).toEqual([]);
});

test.each(Object.keys(FILES))("a damaged %s loads or gives a located error", (name) => {
  const words = FILES[name].split(/(\w+|\S)/).filter(Boolean);
  const position = fc.noBias(fc.nat(words.length - 1));
  const replacement = fc.oneof(
    fc.constantFrom(...ODD_WORDS),
    position.map((at) => words[at]),
  );
  const mutated = fc
    .array(fc.tuple(position, replacement), { minLength: 1, maxLength: 3 })
    .map((changes) => changes.reduce((text, [at, word]) => text.with(at, word), words));
  const truncated = position.map((end) => words.slice(0, end));

  const property = fc.property(fc.oneof(mutated, mutated, truncated), (damaged) => {
    const texts = { ...FILES, [name]: damaged.join("") };
    const { project, diagnostics } = loadTexts(texts);
    expect(project === undefined).toBe(diagnostics.hasErrors);
    for (const { file, line, column } of diagnostics.all) {
      const { length } = texts[basename(file)].split("\n")[line - 1];
      expect(column >= 1 && column <= length + 1, `${file}:${line}:${column}`).toBe(true);
    }
    if (project) expectPlacesKept(project);
  });
  fc.assert(property, SEEDED);
});

/** Write-back patches the bytes that a reader has noted, so each must be where its name stands. */
function expectPlacesKept({ verilog, def, cornerTexts }: Project): void {
  const textAt = ({ source, start, end }: Place) => source.text(start, end);
  for (const module of verilog?.modules.values() ?? []) {
    for (const [index, name] of module.instanceNames.entries()) {
      if (module.locks.has(index)) continue;
      expect(textAt(module.masterPlace(index)).replace(/^\\/, "")).toBe(module.masterOf(index));
      expect(textAt(module.instancePlace(index)).replace(/^\\/, "").startsWith(name)).toBe(true);
    }
  }
  for (const component of def?.file.componentNames.keys() ?? []) {
    expect(textAt(def!.file.masterPlace(component))).toBe(def!.file.masterOf(component));
    expect(textAt(def!.file.componentPlace(component))).toMatch(/^-\s.*;$/s);
  }
  const spef = cornerTexts[0].spef?.flat;
  for (const span of spef?.blocks.values() ?? [])
    expect(textAt({ ...span, source: spef!.source })).toMatch(/^\*[DR]_NET\s.*\*END$/s);
}

test.each([
  ["a.v", /\(\.A\(|, \.Y/g, "(.A(,", "syntax"],
  ["a.def", /PLACED \(/g, "PLACED ( x", "bad-number"],
  ["a.spef", /0\.00\d\n/g, "0,001\n", "bad-number"],
  ["a.lef", /SIZE \d/g, "SIZE x", "bad-number"],
  ["a.sdc", /^set_\w+|^create_clock/gm, "no_such_command", "tcl"],
] as const)("a fault put anywhere in %s is reported on its own line", (name, pattern, fault, code) => {
  const matches = [...FILES[name].matchAll(pattern)];
  expect(matches.length).toBeGreaterThan(1);
  for (const { 0: old, index } of matches) {
    const before = FILES[name].slice(0, index);
    const text = before + fault + FILES[name].slice(index + old.length);
    const error = loadTexts({ ...FILES, [name]: text }).diagnostics.all.find(({ severity }) => severity === "error");
    expect(error).toMatchObject({ code, line: before.split("\n").length });
  }
});

test.each(["a.v", "a.lib", "a.def"] as const)("a truncated %s is never taken for whole", (name) => {
  const text = PLACED[name].trimEnd();
  const property = fc.property(fc.noBias(fc.nat(text.length - 1)), (end) => {
    return loadTexts({ ...PLACED, [name]: text.slice(0, end) }, { top: "top" }).diagnostics.hasErrors;
  });
  fc.assert(property, SEEDED);
});
