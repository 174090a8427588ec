import { describe, expect, test } from "vitest";
import type { Design } from "../../server/src/design/design";
import { logicFaults } from "../../server/src/flow/verify/logic";
import { Succession, livePins } from "../../server/src/flow/verify/successors";
import { bundle, ff, ffBank, librariesOf, pair, placed, single } from "../banking/flops";
import { inputs, output } from "../design/cells";
import { projectOf } from "../support/project";

function faultsOf(before: Design, after: Design, successorOf: (name: string) => string) {
  const names = livePins(before.netlist).map((pin) => before.netlist.pinName(pin));
  const claims = { heirs: new Map(names.map((name) => [name, [successorOf(name)]])), inverted: new Set<string>() };
  return [...logicFaults(before, new Succession(before.netlist, after.netlist, claims))];
}

describe("a bank stands for flops", () => {
  const SET_AND_CLEAR = (value: string) =>
    `clear : "R"; preset : "S"; clear_preset_var1 : ${value}; clear_preset_var2 : L;`;
  const CONTROLS = inputs("R S");
  const libraries = librariesOf({
    FLOP: single(ff("D", SET_AND_CLEAR("L")), CONTROLS + output("QN", "IQN")),
    SAME: pair(ffBank("D", SET_AND_CLEAR("L")), CONTROLS),
    STORES_INVERSE: pair(
      ffBank("!D", 'clear : "S"; preset : "R"; clear_preset_var1 : H; clear_preset_var2 : L;'),
      CONTROLS,
      "IQN",
    ),
    INVERTS: pair(ffBank("D", SET_AND_CLEAR("L")), CONTROLS, "IQN"),
    FALLING: pair(ffBank("D", SET_AND_CLEAR("L"), "!CK"), CONTROLS),
    LOW_RESET: pair(ffBank("D", SET_AND_CLEAR("L").replace('"R"', '"!R"')), CONTROLS),
    SET_WINS: pair(ffBank("D", SET_AND_CLEAR("H")), CONTROLS),
    TOGGLES: pair(ffBank("D ^ IQ", SET_AND_CLEAR("L")), CONTROLS),
    RETAINS: `retention_cell : "balloon"; ${pair(ffBank("D", SET_AND_CLEAR("L")), CONTROLS)}`,
    SCANS: pair(ffBank("D | SI", SET_AND_CLEAR("L")), CONTROLS + bundle("SI")),
  });
  const design = (body: string) => {
    const verilog = `module top (c, k, r, s, d, q); input c, k, r, s; input [1:0] d; output [1:0] q; ${body} endmodule`;
    return projectOf({ ...libraries, ...placed(verilog, libraries) }).design;
  };
  const flops = (secondClock = "c") =>
    ["c", secondClock]
      .map((clock, bit) => `FLOP f${bit} (.CK(${clock}), .R(r), .S(s), .D(d[${bit}]), .Q(q[${bit}]), .QN(n${bit}));`)
      .join("");
  const bank = (cell: string) => `${cell} m (.CK(c), .R(r), .S(s), .D0(d[0]), .D1(d[1]), .Q0(q[0]), .Q1(q[1]));`;
  const honest = (name: string) => name.replace(/^f(\d)\/([DQ])$/, "m/$2$1").replace(/^f\d/, "m");
  const faults = (before: string, after: string, successorOf = honest) =>
    faultsOf(design(before), design(after), successorOf);

  test.each(["SAME", "STORES_INVERSE"])("if it is %s", (cell) => expect(faults(flops(), bank(cell))).toEqual([]));

  test.each(["INVERTS", "FALLING", "LOW_RESET", "SET_WINS", "TOGGLES", "RETAINS", "SCANS"])(
    "but not if it is %s",
    (cell) => {
      expect(faults(flops(), bank(cell))).toContain("f0 has another function");
    },
  );

  test("nor if they had different clocks", () => {
    expect(faults(flops("k"), bank("SAME"))).toEqual(["f1/CK is on another net"]);
  });

  test("nor with its outputs crossed, whatever is claimed", () => {
    const crossed = bank("SAME").replace(".Q0(q[0]), .Q1(q[1])", ".Q0(q[1]), .Q1(q[0])");
    expect(faults(flops(), crossed)).toContain("f0/Q is on another net");
    const claim = (name: string) => honest(name).replace(/Q(\d)/, (_, bit) => `Q${1 - bit}`);
    expect(faults(flops(), crossed, claim)).toEqual(["f0 has another function", "f1 has another function"]);
  });

  test("nor without an output that a black box may read", () => {
    const box = "ANALOG box (.IN(n1));";
    expect(faults(flops() + box, bank("SAME") + box)).toContain("f1/QN is gone");
  });
});

describe("a gate stands for another", () => {
  const libraries = librariesOf({
    AOI: inputs("A B C") + output("Y", "!(A & B | C)"),
    ALIKE: inputs("A B C") + output("Y", "!C & (!A | !B)"),
    OAI: inputs("A B C") + output("Y", "!((A | B) & C)"),
    FLOATS: inputs("A B C") + output("Y", "!(A & B | C)", 'three_state : "C";'),
  });
  const netlist = (gate: string) =>
    projectOf({ ...libraries, "top.v": `module top (a, b, y); input a, b; output y; ${gate}; endmodule` }).design;

  test.each([
    ["ALIKE g (a, b, 1'b0, y)", {}, undefined],
    ["AOI g (b, a, 1'b0, y)", { "g/A": "g/B", "g/B": "g/A" }, undefined],
    ["AOI g (b, a, 1'b0, y)", {}, "g/A is on another net"],
    ["AOI g (1'b0, b, a, y)", { "g/A": "g/C", "g/C": "g/A" }, "g has another function"],
    ["OAI g (a, b, 1'b0, y)", {}, "g has another function"],
    ["FLOATS g (a, b, 1'b0, y)", {}, "g has another function"],
    ["AOI g (a, b, 1'b1, y)", {}, "g/C is on another net"],
    ["AOI g (a, b, , y)", {}, "g/C is on another net"],
    ["AOI g (a, b, 1'b0, y), h (a, a, a, z)", {}, "h/A is new"],
    ["assign y = a", {}, "y is on another net"],
  ])("%s, claiming %j: %s", (gate, claims: Record<string, string>, fault) => {
    const [first] = faultsOf(netlist("AOI g (a, b, 1'b0, y)"), netlist(gate), (name) => claims[name] ?? name);
    expect(first).toBe(fault);
  });
});
