import { describe, expect, test } from "vitest";
import { obstacleToSplitting } from "../../server/src/banking/splittable";
import { SourceFile } from "../../server/src/base/source";
import { applyParts } from "../../server/src/flow/parts";
import { Sandbox } from "../../server/src/formats/tcl/sandbox";
import { textOf, type Value } from "../../server/src/formats/tcl/value";
import { Workbench } from "../../server/src/pricing/workbench";
import { inputOf } from "../formats/samples";
import { useMerging } from "./merging";

const merging = useMerging();
const VERILOG = `module top (c, d, y, vdd); input c, d, vdd; output y;
  (* src = "top.v:7" *)
  DFF4 old (.VDD(vdd), .CK(c), .D0(d), .D1(n0), .D2(n1), .D3(1'b0), .Q0(n0), .Q1(n1), .Q2(n2));
  DFF a (.VDD(vdd), .CK(c), .D(n2), .Q(n3));
  DFF b (.VDD(vdd), .CK(c), .D(n3), .Q(y));
endmodule`;

describe("a bank whose bits go three ways", () => {
  function regrouped(sdc = "") {
    const result = merging(VERILOG, { sdc }).split("old", "DFF", ["t0", "t1", "t2"]);
    result.bank("p", "DFF2", ["t0", "a"]).bank("q", "DFF2", ["t2", "b"]);
    const [instance, cell] = [result.instance("t1"), result.netlist.library.cell("DFF_SLOW")!];
    result.analysis.journal.apply({ kind: "resize", instance, cell });
    result.analysis.journal.apply({ kind: "move", instance, spot: { x: 0, y: 0, orientation: 0 } });
    return result;
  }

  test("is written in terms of the input", () => {
    const result = regrouped().expectSound();
    expect(result.text("top.v").split("\n").slice(1, -1)).toEqual([
      '  (* src = "top.v:7" *)',
      "  DFF_SLOW t1 (.VDD(vdd), .CK(c), .D(n0), .Q(n1));",
      '  (* src = "top.v:7" *) DFF2 p (.VDD(vdd), .CK(c), .D0(d), .Q0(n0), .D1(n2), .Q1(n3));',
      '  (* src = "top.v:7" *) DFF2 q (.VDD(vdd), .CK(c), .D0(n1), .Q0(n2), .D1(n3), .Q1(y));',
    ]);
    expect(result.text("top.def")).toContain("- c ( PIN c ) ( t1 CK ) ( p CK ) ( q CK ) ;");
    expect(result.draft().effect.renamedPins).toMatchObject({ "old/Q0": "p/Q0", "old/Q1": "t1/Q", "old/D2": "q/D0" });
    expect(result.text("eco.tcl").match(/^eco_merge [^}]*}/gm)).toEqual([
      "eco_merge t1 DFF_SLOW {\n}",
      "eco_merge p DFF2 {\n  a\n}",
      "eco_merge q DFF2 {\n  old\n  b\n}",
    ]);
  });

  test("takes its constraints along", () => {
    const sdc = "set_multicycle_path 2 -to [get_pins old/D2]\nset_clock_latency 4 [get_pins {old/CK a/CK b/CK}]\n";
    const result = regrouped(`${sdc}set_false_path -hold -from [get_cells {old a b}]`).expectSound();
    expect(result.text("top.sdc").match(/\[get_(pins|cells).*/g)).toEqual([
      "[get_pins {q/D0}]",
      "[get_pins {t1/CK p/CK q/CK}]",
      "[get_cells {t1 p q}]",
    ]);
    expect(result.fault(["sdc", " p/CK", ""])).toMatch(/CK is constrained differently/);
  });

  test("is refused if a bit with constraints of its own on a shared pin joins other flops", () => {
    expect(() => regrouped("set_clock_latency 4 [get_pins old/CK]").draft()).toThrow("still treats a/CK as it did");
  });

  test("is refused if one of them has another clock or function, or is lost", () => {
    expect(regrouped().fault(["v", "t1 (.VDD(vdd), .CK(c)", "t1 (.VDD(vdd), .CK(d)"])).toBe("old/CK is on another net");
    expect(regrouped().fault(["v", /DFF_SLOW t1 \(/, "DFFR t1 (.RN(1'b0), "])).toBe("old has another function");
    expect(merging(VERILOG).split("old", "DFF", ["t0", "t1"]).fault()).toBe("old/Q2 is gone");
  });

  test("can be made again as parts, but not as some of them", () => {
    const result = regrouped();
    const { parts, files } = result.draft();
    result.analysis.journal.rollBack(0);
    const aims = { goal: "power", minimize: "power", footprint: false, seed: 1, deadline: Infinity } as const;
    const take = (...banks: string[]) =>
      applyParts(new Workbench(result.analysis, aims), parts, { banks, resized: [], swaps: false, moves: false });
    expect(() => take("p", "q")).toThrow("t1 and p share out one bank's bits; take both or neither.");
    take("t1", "p", "q");
    expect(result.expectSound().draft().files).toEqual(files);
  });

  test("has a map for equivalence checkers", () => {
    const result = regrouped();
    expect(result.text("renames.tsv").split("\n")).toEqual(
      expect.arrayContaining([
        "old\tCK\tp\tCK\t-\t0",
        "old\tCK\tq\tCK\t-\t0",
        "old\tQ2\tq\tQ0\t0\t0",
        "b\tD\tq\tD1\t1\t0",
      ]),
    );
    const run = (file: string, command: string) => {
      const calls: string[] = [];
      const { diagnostics } = inputOf("");
      const record = ({ args }: { args: readonly Value[] }) => String(calls.push(args.map(textOf).join(" ")));
      const sandbox = new Sandbox({ diagnostics, open: () => undefined, exists: () => false }, [
        { [`${command}: ?word...?`]: record },
      ]);
      sandbox.runFile(SourceFile.fromText(file, result.text(file)));
      expect([diagnostics.all, calls.length]).toEqual([[], 5]);
      return calls;
    };
    expect(run("formality.tcl", "set_user_match")).toContain(
      "-type cell -noninverted r:/WORK/top/a i:/WORK/top/p/\\*dff.00.1\\*",
    );
    expect(run("conformal.tcl", "add_mapped_points")).toContain("old/U$2 t1 -noinvert");
  });
});

test("a bank of this run can be split, and its flops merged with others", () => {
  const result = merging(VERILOG).bank("m", "DFF2", ["a", "b"]).split("m", "DFF", ["ta", "tb"]);
  result.split("old", "DFF", ["t0", "t1", "t2"]).bank("w", "DFF4", ["tb", "t0", "t1", "t2"]).expectSound();
  expect(result.draft().effect.renamedPins).toMatchObject({ "a/CK": "ta/CK", "b/CK": "w/CK", "b/Q": "w/Q0" });
});

test("the check of a shared pin that was split counts for the worst of its heirs", () => {
  const verilog = `module top (c, d, dr, y); input c, d, dr; output y;
    DFFR2 old (.CK(c), .RN(dr), .D0(d), .Q0(n), .D1(n), .Q1(y)); endmodule`;
  merging(verilog).split("old", "DFFR", ["t0", "t1"]).expectSound();
});

test.each([
  [undefined, VERILOG, {}],
  ["on an extracted wire", VERILOG, { spef: true }],
  ["named by a constraint", VERILOG, { sdc: "create_clock -name inner -period 500 [get_pins old/CK]" }],
  ["size-only", VERILOG, { sdc: "set_size_only [get_cells old]" }],
  ["a scan chain inside", VERILOG.replace("DFF4", "CHAIN4"), {}],
])("the obstacle to splitting a bank is %s", (obstacle, verilog, options) => {
  const result = merging(verilog, options);
  expect(obstacleToSplitting(result.project.design, result.instance("old"))).toEqual(
    obstacle && expect.stringContaining(obstacle),
  );
});
