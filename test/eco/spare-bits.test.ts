import { describe, expect, test } from "vitest";
import { restLevel } from "../../server/src/design/bank-bits";
import { pinNamed } from "../../server/src/design/cell";
import { applyParts } from "../../server/src/flow/parts";
import { Workbench } from "../../server/src/pricing/workbench";
import { ffBank, pair as bankWith } from "../banking/flops";
import { cellOf, inputs } from "../design/cells";
import { useMerging } from "./merging";

const merging = useMerging();
const pair = (cell = "DFF", pins = "") => `module top (c, d, dr, y); input c, d, dr; output y;
  ${cell} a (.CK(c), ${pins}.D(d), .Q(n));
  ${cell} b (.CK(c), ${pins}.D(n), .Q(y));
endmodule`;

describe("a bank with spare bits", () => {
  const spare = (options = {}) => merging(pair(), options).bank("m", "DFF4", ["a", "b"]);

  test("has their inputs tied and their outputs open, in every file", () => {
    const result = spare().expectSound();
    expect(result.text("top.v")).toContain(".D0(d), .Q0(n), .D1(n), .Q1(y), .D2(1'b0), .D3(1'b0));");
    expect(result.text("top.def")).toContain("NETS 6 ;\n- m_D2_tie0 ( m D2 ) ;\n- m_D3_tie0 ( m D3 ) ;\n- c ");
    expect(result.text("eco.tcl")).toContain("eco_tie m D2 m_D2_tie0\neco_tie m D3 m_D3_tie0\n");
  });

  test("is sound with extracted wires, and from a DEF alone", () => {
    spare({ spef: true }).expectSound();
    expect(
      spare({ settings: { verilog: [] } })
        .expectSound()
        .text("top.v"),
    ).toContain(".D3(1'b0)");
  });

  test("is refused if a spare input floats or is driven, or a spare output drives anything", () => {
    const result = spare();
    expect(result.fault(["v", ".D2(1'b0)", ".D2()"])).toBe("m/D2 is new");
    expect(result.fault(["v", ".D2(1'b0)", ".D2(loose)"])).toBe("m/D2 is new");
    expect(result.fault(["v", ".D2(1'b0)", ".D2(d)"])).toBe("m/D2 is new");
    expect(result.fault(["v", ".D2(1'b0)", "$&, .Q2(n)"])).toBe("m/Q2 is new");
  });

  test("has a spare bit's own active-low reset tied high", () => {
    const result = merging(pair("DFFR", ".RN(dr), ")).bank("m", "OWNR3", ["a", "b"]).expectSound();
    expect(result.text("top.v")).toContain(".D2(1'b0), .RN2(1'b1)");
  });

  test("keeps them tied when it goes into another", () => {
    const pins = Object.fromEntries(["D0", "D1", "D2", "Q0", "Q1", "Q2"].map((pin) => [pin, [`m/${pin}`]]));
    expect(spare().bank("w", "DFF4", ["m"], pins).expectSound().text("top.v")).toContain(".D2(1'b0), .D3(1'b0)");
  });
});

test("a control that the flops lack must be tied to the level at which it does nothing", () => {
  const result = merging(pair()).bank("m", "DFFR2", ["a", "b"]).expectSound({ power: false });
  expect(result.fault(["v", ".RN(1'b1)", ".RN(1'b0)"])).toBe("a has another function");
});

test.each([
  ["E & D | !E & IQ", "E", 1],
  ["!E & D | E & IQ", "E", 0],
  ["D & E", "E", 1],
  ["D & !E", "E", 0],
  ["D & E", "D0", 0],
])("in a bank that stores %s, %s rests at %i", (next, pin, level) => {
  const cell = cellOf(bankWith(ffBank(next), inputs("E")));
  expect(restLevel(cell, pinNamed(cell, pin)!.index)).toBe(level);
});

test("an output that the flops lack stays open, and still costs power", () => {
  merging(pair()).bank("m", "DFFB2", ["a", "b"]).expectSound();
});

describe("a bank without a place", () => {
  const unplace = (def: string) => def.replace(/(- [ab] DFF) \+ PLACED[^;]*/g, "$1 + UNPLACED ");

  test.each([{ def: false as const }, { edit: unplace }])("is written, and can be made again as a part", (options) => {
    const result = merging(pair(), options).bank("m", "DFF2", ["a", "b"], {}, { spot: undefined }).expectSound();
    const { parts, files } = result.draft();
    expect(String(files.get("eco.tcl"))).not.toContain("eco_place");
    if ("edit" in options) expect(String(files.get("top.def"))).toContain("- m DFF2 + UNPLACED ;");
    result.analysis.journal.rollBack(0);
    const aims = { goal: "power", minimize: "power", footprint: false, seed: 1, deadline: Infinity } as const;
    applyParts(new Workbench(result.analysis, aims), parts, { banks: ["m"], resized: [], swaps: false, moves: false });
    expect(result.draft().files).toEqual(files);
  });

  test("is refused if its flops had one", () => {
    const result = merging(pair()).bank("m", "DFF2", ["a", "b"]);
    expect(result.fault(["def", /m DFF2 \+ PLACED[^;]*/, "m DFF2 + UNPLACED "])).toBe("m has another placement status");
  });
});

test("without rows, a bank may stand anywhere in the die that is free", () => {
  const result = merging(pair(), { edit: (def) => def.replace(/^ROW .*/gm, "") }).bank("m", "DFF2", ["a", "b"]);
  const at = (point: string) => result.fault(["def", /(?<=m DFF2 \+ PLACED )\(.*\)/, point]);
  expect([at("( 33 7 )"), at("( 33 101 )")]).toEqual([undefined, "m is not placed legally"]);
});

describe("a bank of flops in a DEF group", () => {
  const REGION = "REGIONS 1 ;\n- left ( 0 0 ) ( 1000 200 ) ;\nEND REGIONS\n";
  const grouped = (members: string) =>
    merging(pair(), { def: `${REGION}GROUPS 1 ;\n- g ${members} + REGION left ;\nEND GROUPS` });

  test.each([
    ["a b", "m"],
    ["a* b*", "a* b* m"],
    ["a b m*", "m*"],
  ])("%s is in that group, as %s", (members, after) => {
    const result = grouped(members).bank("m", "DFF2", ["a", "b"]).expectSound();
    expect(result.text("top.def")).toContain(`- g ${after} + REGION`);
    expect(result.project.design.placement!.regions.has(result.instance("m"))).toBe(true);
  });

  test("is refused if only one of them was", () => {
    expect(grouped("a").bank("m", "DFF2", ["a", "b"]).fault()).toBe("m is in another group or region");
  });
});
