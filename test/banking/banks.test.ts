/** Each kind of bank and of design, from files to files. Simulation says whether the result still does the same. */

import { describe, expect, test } from "vitest";
import { range } from "../../server/src/base/collections";
import { propose } from "../../server/src/flow/propose";
import type { Request } from "../../server/src/flow/request";
import { Files } from "../../server/src/formats/project/files";
import { loadProject } from "../../server/src/formats/project/loader";
import { useFolders } from "../flow/folders";
import { simulate } from "../flow/simulation";
import { loaded } from "../support/project";
import { blockFiles, type Block } from "./block";

const STEPS = 250;
const folderOf = useFolders();

/** `pins` overrides the usual connections of flop number `bit`. */
function flop(cell: string, bit: number, pins: Record<string, string> = {}, name = `r${bit}`): string {
  const connections = Object.entries({ CK: "clk", D: `d[${bit}]`, Q: `q${bit}`, ...pins });
  return `  ${cell} ${name} (${connections.map(([pin, net]) => `.${pin}(${net})`).join(", ")});\n`;
}
const flops = (cell: string, count: number, pins: (bit: number) => Record<string, string> = () => ({})) =>
  range(count)
    .map((bit) => flop(cell, bit, pins(bit)))
    .join("");

function merged(block: Block, request: Partial<Request> = {}) {
  const folder = folderOf(blockFiles(block));
  const project = loaded(loadProject(folder, new Files()));
  const waveforms = simulate(project.design.netlist, STEPS);
  expect(new Set(waveforms).size).toBeGreaterThan(2);

  const { files, report, banks, result: readBack } = propose(project, { command: "merge", ...request });
  expect(report.notes.join()).not.toContain("verification");
  const texts = Object.fromEntries(Array.from(files, ([name, bytes]) => [name, String(bytes)]));
  const result = readBack.project.design;
  expect(simulate(result.netlist, STEPS)).toEqual(waveforms);
  const groups = banks.map(({ cell, members }) => [cell, ...members.map(({ name }) => name).sort()].join(" ")).sort();
  const bankOf = (member: string) => report.renamedPins[`${member}/Q`].split("/")[0];
  return { ...report, bankOf, groups, texts, result, names: banks.map(({ name }) => name).sort() };
}

describe("libraries", () => {
  test.each(["BUS4", "GROUPS4"])("four flops go into %s", (bank) => {
    const { groups, renamedPins } = merged({ cells: `DFF ${bank}`, body: flops("DFF", 4) });
    expect(groups).toEqual([`${bank} r0 r1 r2 r3`]);
    expect(Object.keys(renamedPins)).toHaveLength(12);
  });

  test("latches go into a bank of latches, and flops on the same net do not", () => {
    const body = flops("LATCH", 2) + flop("DFF", 2) + flop("DFF", 3);
    const { groups, after } = merged({ cells: "LATCH LATCH2 LATCH4 DFF", body });
    expect(groups).toEqual(["LATCH2 r0 r1"]);
    expect([after.flopsByWidth, after.latchesByWidth]).toEqual([{ 1: 2 }, { 2: 1 }]);
  });

  test("set and reset keep their polarity and their net", () => {
    const kinds = ["CLEAR", "CLEARN", "PRESETN", "CLEARN"];
    const body = range(8).map((bit) => flop(kinds[bit % 4], bit, { R: bit % 4 === 3 ? "f" : "r" }));
    const { groups } = merged({ cells: "CLEAR CLEARN PRESETN CLEAR2 CLEARN2 CLEARN4 PRESETN2", body: body.join("") });
    expect(groups).toEqual(["CLEAR2 r0 r4", "CLEARN2 r1 r5", "CLEARN2 r3 r7", "PRESETN2 r2 r6"]);
  });

  test.each([
    ["ENABLE", ["ENABLE2 r0 r2", "ENABLE2 r1 r3"]],
    ["ENABLES", ["ENABLES4 r0 r1 r2 r3"]],
  ])("two enables, in banks of the kind %s", (kind, groups) => {
    const body = flops("ENABLE", 4, (bit) => ({ E: "ef"[bit % 2] }));
    expect(merged({ cells: `ENABLE ${kind}2 ${kind}4`, body }).groups).toEqual(groups);
  });

  test("flops merge only behind one clock gate", () => {
    const gates = ["e", "f"].map((enable) => `  GATE gate_${enable} (.CK(clk), .E(${enable}), .Y(clk_${enable}));\n`);
    const body = flops("DFF", 6, (bit) => ({ CK: ["clk", "clk_e", "clk_f"][bit % 3] })) + gates.join("");
    expect(merged({ cells: "GATE DFF DFF2 DFF4", body }).groups).toEqual(["DFF2 r0 r3", "DFF2 r1 r4", "DFF2 r2 r5"]);
  });

  test.each([
    ["PRESETN", ".R(1'b1)"],
    ["ENABLE", ".E(1'b1)"],
    ["CHAIN", ".SE(1'b0)"],
  ])("plain flops go into a bank of the kind %s, with %s", (kind, tie) => {
    const { groups, texts } = merged({ cells: `DFF ${kind}2`, body: flops("DFF", 2) });
    expect(groups).toEqual([`${kind}2 r0 r1`]);
    expect(texts["top.v"]).toContain(tie);
  });

  test("a flop goes into a bank with the opposite output if it feeds only an inverter or a buffer", () => {
    const gates = "  INV g0 (.A(s0), .Y(q0));\n  BUF g1 (.A(s1), .Y(q1));\n";
    const body = flops("DFF", 3, (bit) => ({ Q: bit < 2 ? `s${bit}` : "q2" })) + gates;
    const { groups, renamedPins } = merged({ cells: "BUF INV DFF INVERTING2 INVERTING4", body });
    expect(groups).toEqual(["INVERTING2 r0 r1"]);
    expect([renamedPins["r0/Q"][0], renamedPins["r1/Q"][0]]).toEqual(["!", "!"]);
  });

  test("a flop that is left over takes a spare bit", () => {
    const { groups, texts } = merged({ cells: "DFF DFF4", body: flops("DFF", 3) });
    expect(groups).toEqual(["DFF4 r0 r1 r2"]);
    expect(texts["top.v"]).toMatch(/\.D\d\(1'b0\)/);
  });

  test("without a bank, nothing merges, and a note says so", () => {
    const { groups, notes } = merged({ cells: "DFF", body: flops("DFF", 2) });
    expect([groups, notes]).toEqual([[], [expect.stringContaining("have no multi-bit flip-flops or latches")]]);
  });
});

describe("scan", () => {
  /** Not the order in which the flops stand. */
  const ORDER = [2, 0, 3, 1, 6, 4, 7, 5];
  const body = flops("SCAN", 8, (bit) => {
    const before = ORDER[ORDER.indexOf(bit) - 1];
    return { SE: "se", SI: before === undefined ? "si" : `q${before}` };
  });
  const def = `SCANCHAINS 1 ;
- chain + START PIN si + ORDERED\n${ORDER.map((bit) => `  r${bit} ( IN SI ) ( OUT Q )`).join("\n")}\n  + STOP PIN q5 ;
END SCANCHAINS`;
  /** The pins that the DEF's chain passes. */
  const listed = (text: string) =>
    Array.from(
      text.matchAll(/(\S+)\s+\( IN (\S+) \)\s+\( OUT (\S+) \)/g),
      ([, cell, from, to]) => `${cell}/${from} ${cell}/${to}`,
    );

  test("with a scan input for each bit, the DEF's chain passes every bit as before", () => {
    const { groups, texts, renamedPins } = merged({ cells: "SCAN SCAN4", body, def });
    expect(groups).toHaveLength(2);
    expect(listed(texts["top.def"])).toEqual(
      ORDER.map((bit) => `${renamedPins[`r${bit}/SI`]} ${renamedPins[`r${bit}/Q`]}`),
    );
  });

  test("with a chain inside, a bank takes neighbours of the chain in their order", () => {
    const { names, texts } = merged({ cells: "SCAN CHAIN4", body, def });
    expect(names).toEqual(["mbff_r2__r0__r3__r1", "mbff_r6__r4__r7__r5"]);
    expect(listed(texts["top.def"])).toEqual(names.map((name) => `${name}/SI ${name}/Q3`));
  });

  test("a chain goes inside banks though constraints name its scan inputs", () => {
    const sdc = "set_false_path -to [get_pins r*/SI]";
    const { groups } = merged({ cells: "SCAN CHAIN4", body, def, sdc });
    expect(groups).toEqual(["CHAIN4 r0 r1 r2 r3", "CHAIN4 r4 r5 r6 r7"]);
  });

  test("a bank does not span two of the DEF's lists, and may end in a spare bit", () => {
    const split = def.replace("  r1 (", "  + ORDERED r1 (");
    expect(merged({ cells: "SCAN CHAIN4", body, def: split }).groups).toContain("CHAIN4 r0 r2 r3");
  });
});

describe("designs", () => {
  const FOUR = { cells: "DFF DFF2 DFF4", body: flops("DFF", 4) };

  test("a bank is on one side of a fence, and in its group", () => {
    const def = `REGIONS 1 ;\n- left ( 0 0 ) ( 2800 6000 ) + TYPE FENCE ;\nEND REGIONS
GROUPS 1 ;\n- inside r0 r1 + REGION left ;\nEND GROUPS`;
    const { groups, bankOf, result, texts } = merged({ ...FOUR, def });
    expect(groups).toEqual(["DFF2 r0 r1", "DFF2 r2 r3"]);
    const [inside, outside] = ["r0", "r2"]
      .map(bankOf)
      .map((name) => result.placement!.box(result.netlist.instancesByName.get(name)!)!);
    expect([inside.x1 <= 2800, outside.x0 >= 2800]).toEqual([true, true]);
    expect(texts["top.def"]).toMatch(new RegExp(`- inside\\s+${bankOf("r0")}\\s+\\+ REGION left`));
  });

  test("a bank is on one supply net", () => {
    const def = `SPECIALNETS 2 ;\n- on ( r0 VDD ) ( r2 VDD ) + USE POWER ;\n- gated ( r1 VDD ) ( r3 VDD ) + USE POWER ;\nEND SPECIALNETS`;
    const { groups, bankOf, texts } = merged({ ...FOUR, def });
    expect(groups).toEqual(["DFF2 r0 r2", "DFF2 r1 r3"]);
    expect(texts["top.def"]).toMatch(new RegExp(`- on\\s+\\( ${bankOf("r0")} VDD \\)\\s+\\+ USE`));
  });

  test("flops that no clock reaches merge by option, on one net", () => {
    const block = { ...FOUR, body: flops("DFF", 5, (bit) => ({ CK: ["other", "f", "other", "f", "clk"][bit] })) };
    expect(merged(block).groups).toEqual([]);
    expect(merged(block, { unclocked: true }).groups).toEqual(["DFF2 r0 r2", "DFF2 r1 r3"]);
  });

  test("flops of different modules merge by option", () => {
    const modules = `module part (clk, a, y);\n  input clk, a;\n  output y;\n${flop("DFF", 0, { D: "a", Q: "y" })}endmodule\n`;
    const parts = [1, 2, 3].map((bit) => `  part u${bit} (.clk(clk), .a(d[${bit}]), .y(q${bit}));\n`);
    const block = { ...FOUR, body: flop("DFF", 0) + parts.join(""), modules };
    expect(merged(block).groups).toEqual([]);
    expect(merged(block, { acrossModules: true }).groups).toEqual(["DFF4 r0 u1/r0 u2/r0 u3/r0"]);
  });

  test("without placement, the bits of a register merge, and are named in the style that was asked for", () => {
    const body = range(8).map((bit) => flop("DFF", bit, {}, `\\${"ab"[bit % 2]}_reg[${bit >> 1}] `));
    const { names } = merged({ ...FOUR, body: body.join(""), def: false }, { bankNames: "design-compiler" });
    expect(names).toEqual(["a_reg_3_2_1_0", "b_reg_3_2_1_0"]);
  });
});

describe("banks of the input", () => {
  const bank = (name: string, bits: number[]) =>
    `  DFF${bits.length} ${name} (.CK(clk), ${bits.map((bit, at) => `.D${at}(d[${bit}]), .Q${at}(q${bit})`).join(", ")});\n`;
  const PAIRS = range(4)
    .map((index) => bank(`p${index}`, [2 * index, 2 * index + 1]))
    .join("");
  const cells = "DFF DFF2 DFF4";

  test("are regrouped into wider ones, and their constraints follow", () => {
    const sdc = "set_false_path -to [get_pins {p0/D0 p0/D1 p1/D0 p1/D1}]";
    const { after, renamedPins, texts } = merged({ cells, body: PAIRS, sdc });
    expect(after.flopsByWidth).toEqual({ 4: 2 });
    expect(renamedPins["p0/CK"]).toBe(renamedPins["p1/CK"]);
    expect(texts["top.sdc"]).toContain(renamedPins["p1/D1"]);
  });

  test("take in single flops", () => {
    const { after } = merged({ cells, body: bank("p", [0, 1]) + flop("DFF", 2) + flop("DFF", 3) });
    expect(after.flopsByWidth).toEqual({ 4: 1 });
  });

  test("stay as they are if nothing is better", () => {
    const { renamedPins, changes } = merged({ cells, body: bank("a", [0, 1, 2, 3]) + bank("b", [4, 5]) });
    expect([renamedPins, changes.banks]).toEqual([{}, 0]);
  });

  test("or if their bits are constrained in different ways", () => {
    const sdc = "set_false_path -to [get_pins p/D0]";
    const body = bank("p", [0, 1, 2, 3]) + flop("DFF", 4);
    expect(merged({ cells, body, sdc }).renamedPins).toEqual({});
  });

  test("or if they are protected", () => {
    const { after, renamedPins } = merged({ cells, body: PAIRS, settings: { dontTouch: ["p0", "p3"] } });
    expect(after.flopsByWidth).toEqual({ 2: 2, 4: 1 });
    expect(Object.keys(renamedPins).filter((pin) => /^p[03]/.test(pin))).toEqual([]);
  });
});
