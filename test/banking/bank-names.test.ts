import { expect, test } from "vitest";
import { bankNamer, faultInBankNames, wordsOf } from "../../server/src/banking/bank-names";
import { FreeNames } from "../../server/src/banking/free-names";
import { projectOf } from "../support/project";
import { FLOPS } from "./flops";

const named = (style: string, ...members: string[]) => bankNamer(style)(members.map(wordsOf));

test.each([
  ["compact", "mbff_r_reg_0__1__s_0"],
  ["full", "mbff_r_reg_0__r_reg_1__s_0"],
  ["design-compiler", "s_0_r_reg_1_0"],
  ["innovus", "CDN_MBIT_r_reg_0_MB_r_reg_1_MB_s_0"],
  ["b{count}_{first}_to_{last}", "b3_r_reg_0_to_s_0"],
  ["{namesDown:_and_}", "s_0_and_r_reg_1_and_r_reg_0"],
])("the style %s gives %s", (style, name) => expect(named(style, "r_reg[0]", "r_reg[1]", "s[0]")).toBe(name));

test("a name is a plain identifier of a length that tools take", () => {
  expect(named("design-compiler", "_12_", "_34_")).toBe("_34_12");
  expect(named("{names}", "$", "é")).toMatch(/^[A-Za-z_]\w*$/);
  expect(named("full", "a".repeat(900), "b".repeat(900)).length).toBeLessThan(1024);
});

test.each([
  ["inovus", "did you mean innovus?"],
  ["", "compact, full, design-compiler, innovus"],
  ["a-{names}", 'not "-"'],
  ["{names", 'not "{"'],
  ["{names:/}", 'not "{"'],
  ["{members}", "no field {members}"],
])("%j is refused", (style, words) => {
  expect(faultInBankNames(style)).toContain(words);
  expect(() => bankNamer(style)).toThrow(words);
});

test("a name is not that of a cell, a net, a bus or a module instance", () => {
  const verilog = `module part (); endmodule
    module top (net, bus); input net; input [1:0] bus; part u (); BUF g (.A(net)); BUF g_v2 (.A(bus[0])); endmodule`;
  const names = new FreeNames(projectOf({ ...FLOPS, "top.v": verilog }, { top: "top" }).design.netlist);
  expect(["g", "net", "bus", "u", "new"].map((name) => names.within(0, name)).join(" ")).toBe(
    "g_v3 net_v2 bus_v2 u_v2 new",
  );
});
