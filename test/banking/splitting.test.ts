import { expect, test } from "vitest";
import { Splitter } from "../../server/src/banking/splitting";
import { inputs, output } from "../design/cells";
import { projectOf } from "../support/project";
import { bundle, ff, ffBank, librariesOf, pair, single } from "./flops";

const SCAN = "SE & SI | !SE & D";
const CELLS = librariesOf({
  DFF: single(ff("D")),
  SDFF: single(ff(SCAN), inputs("SE SI")),
  PAIR: pair(ffBank("D")),
  BOTH: pair(ffBank("D"), bundle("N", "IQN")),
  TAPPED: pair(ffBank("D"), output("T", "Q1")),
  FALLING: pair(ffBank("D", "", "!CK")),
  CHAINED: pair(
    ffBank(SCAN),
    `${inputs("SE")} ${inputs("SI", "nextstate_type : scan_in;")} pin (Q1) { signal_type : test_scan_out; }`,
  ),
});
const WIRED = ".CK(c), .D0(a), .D1(b), .Q0(x), .Q1(y)";

function split(statement: string, settings = {}): string[] | undefined {
  const verilog = `module top (a, b, c, x, y, z); input a, b, c; output x, y, z; ${statement} endmodule`;
  const { design } = projectOf({ ...CELLS, "top.v": verilog }, settings);
  const { netlist } = design;
  return new Splitter(design)
    .split(netlist.instances()[0])
    ?.map(({ name, cell, isFirst, replaces }) =>
      [name, cell.name, isFirst, ...replaces.map((pin) => netlist.pinName(pin))].join(" "),
    );
}

test("each bit in use becomes a flop on that bit's pins", () => {
  const both = ["p_bit0 DFF true p/CK p/D0 p/Q0", "p_bit1 DFF false p/CK p/D1 p/Q1"];
  expect(split(`PAIR p (${WIRED});`)).toEqual(both);
  expect(split(`BOTH p (${WIRED}, .N0(unread));`)).toEqual(both);
  expect(split("PAIR p (.CK(c), .D0(1'b0), .D1(b), .Q1(y));")).toEqual(["p_bit1 DFF true p/CK p/D1 p/Q1"]);
});

test.each([
  ["is protected", `PAIR p (${WIRED});`, { dontTouch: "p" }],
  ["has no single cell that may be used", `PAIR p (${WIRED});`, { dontUse: "DFF" }],
  ["behaves as no single cell does", `FALLING p (${WIRED});`, {}],
  ["uses an output that single cells lack", `BOTH p (${WIRED}, .N0(z));`, {}],
  ["uses an output of no bit", `TAPPED p (${WIRED}, .T(z));`, {}],
  ["has a scan chain inside", `CHAINED p (${WIRED}, .SE(a), .SI(b));`, {}],
])("a bank stays whole if it %s", (_, statement, settings) => expect(split(statement, settings)).toBeUndefined());
