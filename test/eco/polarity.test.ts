import { describe, expect, test } from "vitest";
import { polarityChanges } from "../../server/src/banking/polarity";
import { Legaliser } from "../../server/src/physical/legaliser";
import { useMerging, type Merging } from "./merging";

const merging = useMerging();
const VERILOG = `module top (c, d, de, y, z, w); input c, d, de; output y, z, w;
  NAND first (.A(d), .B(de), .Y(n));
  DFF a (.CK(c), .D(n), .Q(qa));
  DFF b (.CK(c), .D(d), .Q(qb));
  INV g (.A(qa), .Y(y));
  BUF h (.I(qa), .Z(z));
  INV k (qb, w);
endmodule`;

function inverted(result: Merging, mended = ["a/Q", "b/Q"]) {
  const { analysis } = result;
  for (const output of mended) {
    const changes = polarityChanges(
      analysis,
      result.pin(output),
      new Legaliser(analysis.journal, analysis.design.placement!),
    );
    for (const change of changes!) analysis.journal.apply(change);
  }
  return result.bank(
    "m",
    "DFFN2",
    ["a", "b"],
    { QN0: ["a/Q"], QN1: ["b/Q"] },
    { inverts: ["a/Q", "b/Q"].map((pin) => result.pin(pin)) },
  );
}

describe("flops with Q in a bank with QN", () => {
  test("have their inverters and buffers exchanged, in every file", () => {
    const result = inverted(merging(VERILOG, { spef: true })).expectSound();
    expect(result.text("top.v")).toContain(
      "BUF g (.I(qa), .Z(y));\n  INV h (.A(qa), .Y(z));\n  BUF k (.I(qb), .Z(w));",
    );
    expect(result.text("top.def")).toContain("- qa ( m QN0 ) ( g I ) ( h A ) ;");
    expect(result.text("eco.tcl")).toContain("eco_merge g BUF {\n  g\n} {\n  I g/A\n  Z g/Y\n}");
    expect(result.text("renames.tsv")).toContain("a\tQ\tm\tQN0\t0\t1\n");
    // The bank stores what the flop did, and only shows it the other way.
    expect(result.text("conformal.tcl")).toContain("map_register a - m 0 0\n");
    const { effect, parts } = result.draft();
    expect(effect.renamedPins).toMatchObject({ "a/D": "m/D0", "a/Q": "!m/QN0", "b/Q": "!m/QN1" });
    expect([parts.resizes.length, parts.reversals.get("m")!.length]).toEqual([0, 3]);
  });

  test("keep a constraint on a gate's output", () => {
    const result = inverted(merging(VERILOG, { sdc: "set_false_path -through [get_pins g/Y]" })).expectSound();
    expect(result.text("top.sdc")).toContain("[get_pins {g/Z}]");
  });

  test("are refused if a gate is left as it was", () => {
    expect(inverted(merging(VERILOG), ["a/Q"]).fault()).toBe("k has another function");
  });

  test("are refused if the inverse reaches a port, or is not owned up to", () => {
    expect(inverted(merging(VERILOG.replace("INV k (qb, w)", "assign w = qb")), ["a/Q"]).fault()).toBe("w is inverted");
    const result = merging(VERILOG).bank("m", "DFFN2", ["a", "b"], { QN0: ["a/Q"], QN1: ["b/Q"] });
    expect(result.fault()).toBe("a has another function");
  });
});

test.each([
  ["another gate", VERILOG.replace(".B(de)", ".B(qa)"), {}],
  ["a port", VERILOG.replace("BUF h (.I(qa), .Z(z))", "assign z = qa"), {}],
  ["a protected gate", VERILOG, { settings: { dontTouch: "h" } }],
  ["a gate without an opposite", VERILOG, { settings: { dontUse: "BUF" } }],
  ["a constrained pin", VERILOG, { sdc: "set_false_path -rise_through [get_pins g/A]" }],
  [
    "another module",
    `${VERILOG.replace("BUF h", "wrap h")} module wrap (input I, output Z); BUF b (I, Z); endmodule`,
    {},
  ],
])("polarity cannot be mended if the flop feeds %s", (_, verilog, options) => {
  const result = merging(verilog, options);
  expect(polarityChanges(result.analysis, result.pin("a/Q"))).toBeUndefined();
});
