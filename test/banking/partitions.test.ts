import { describe, expect, test } from "vitest";
import type { MergeRules } from "../../server/src/banking/merge-rules";
import { partitionFlops, rolePins, type Single } from "../../server/src/banking/partitions";
import { Analysis } from "../../server/src/timing/analysis";
import { inputs, output } from "../design/cells";
import { projectOf } from "../support/project";
import { FLOPS, bundle, ff, ffBank, librariesOf, pair, placed, single } from "./flops";

const CLOCKS = "create_clock -name c -period 1000 c\ncreate_clock -name k -period 1000 k\n";

interface Extras {
  readonly sdc?: string;
  readonly modules?: string;
  readonly texts?: Record<string, string>;
  readonly settings?: object;
  readonly libraries?: Record<string, string>;
  readonly rules?: MergeRules;
}

/** The names in each partition of the top module's instances, and the notes on the rest. */
function partitioned(body: string, { sdc = "", modules = "", texts, settings, libraries = FLOPS, rules }: Extras = {}) {
  const verilog = `module top (c, k, x, d, r, s, y); input c, k, x, d, r, s; output y; ${body} endmodule ${modules}`;
  const { design } = projectOf(
    { ...libraries, ...placed(verilog, libraries), "top.sdc": CLOCKS + sdc, ...texts },
    settings,
  );
  const { partitions, notes } = partitionFlops(new Analysis(design), design.netlist.instances(), rules);
  const names = (flops: readonly Single[]) =>
    flops.map(({ instance }) => design.netlist.instanceNames[instance]).join(" ");
  const [groups, runs] = [
    partitions.map(({ flops }) => names(flops)),
    partitions.flatMap(({ runs = [] }) => runs.map(names)),
  ];
  return { partitions, groups, runs, notes: notes.join() };
}

const flop = (name: string, clock = "c", more = "") => `DFF ${name} (.CK(${clock}), .D(d), .Q(q_${name})${more});`;
const THREE = flop("a") + flop("b") + flop("e");

test("flops are split by clock net, even where one clock reaches both", () => {
  const body = `${flop("a")} ${flop("b", "k")} ${flop("e")} BUF g (.A(c), .Y(late)); ${flop("f", "late")}`;
  expect(partitioned(body).groups).toEqual(["a e", "b", "f"]);
});

test("by the nets that a bank would share, by module and by supply", () => {
  const cleared = (name: string, reset: string) => `DFFR ${name} (.CK(c), .D(d), .R(${reset}), .Q(q_${name}));`;
  expect(partitioned(cleared("a", "r") + cleared("b", "s") + cleared("e", "r")).groups).toEqual(["a e", "b"]);
  const modules = `module part (c, d); input c, d; ${flop("a")} ${flop("b")} endmodule`;
  expect(partitioned(`${flop("a")} part u (c, d); part v (c, d);`, { modules }).groups.sort()).toEqual([
    "a",
    "u/a u/b",
    "v/a v/b",
  ]);
  expect(
    partitioned(flop("a", "c", ", .VDD(on)") + flop("b", "c", ", .VDD(gated)") + flop("e", "c", ", .VDD(on)")).groups,
  ).toEqual(["a e", "b"]);
});

test.each([
  "set_false_path -from [get_cells b]",
  "set_multicycle_path 2 -to [get_pins b/D]",
  "set_clock_latency 10 [get_pins b/CK]",
  "create_generated_clock -name half -source c -divide_by 2 [get_pins b/Q]",
])("by %s", (sdc) => expect(partitioned(THREE, { sdc }).groups).toEqual(["a e", "b"]));

test("by the corner at which a constraint holds", () => {
  const texts = {
    "modes/a.sdc": "set_false_path -from [get_cells a]",
    "modes/b.sdc": "set_false_path -from [get_cells b]",
  };
  const corners = { one: { sdc: "modes/a.sdc" }, other: { sdc: "modes/b.sdc" } };
  expect(partitioned(THREE, { texts, settings: { corners } }).groups).toEqual(["a", "b", "e"]);
});

test.each([
  ["no clock of the SDC", flop("b", "x"), {}],
  ["dont-touch", flop("b"), { settings: { dontTouch: "b" } }],
  ["dont-touch", flop("b"), { sdc: "set_dont_touch [get_cells b]" }],
  ["size-only", flop("b"), { sdc: "set_size_only [get_cells b]" }],
  ["no bank matches", "DFF_FALLING b (.CK(c), .D(d), .Q(q));", {}],
  ["no bank matches", "DFF_BOTH b (.CK(c), .D(d), .Q(q), .QN(y));", {}],
])("a flop is left out with the words %j", (words, other, extras) => {
  const { groups, notes } = partitioned(flop("a") + other, extras);
  expect(groups).toEqual(["a"]);
  expect(notes).toMatch(new RegExp(`^1 flip-flop, such as b, .*${words}`));
});

test("an output that the bank lacks may go only if nothing can be reading it", () => {
  const body = "DFF_BOTH a (.CK(c), .D(d), .Q(p), .QN()); DFF_BOTH b (.CK(c), .D(d), .Q(q), .QN(n));";
  expect(partitioned(body).groups).toEqual(["a b"]);
  expect(partitioned(`${body} ANALOG box (.IN(n));`).groups).toEqual(["a"]);
});

test("by option, flops merge without a clock of the SDC, on one net, and across modules", () => {
  const body = flop("a", "x") + flop("b", "r") + flop("e", "x") + flop("f", "") + flop("g", "");
  expect(partitioned(body).groups).toEqual([]);
  expect(partitioned(body, { rules: { unclocked: true } }).groups).toEqual(["a e", "b"]);
  const modules = `module part (c, d); input c, d; ${flop("a")} endmodule`;
  const { groups } = partitioned(`${flop("a")} part u (c, d);`, { modules, rules: { acrossModules: true } });
  expect(groups.map((group) => group.split(" ").sort())).toEqual([["a", "u/a"]]);
});

test("unplaced flops are kept apart from placed ones", () => {
  const def =
    "DESIGN top ; COMPONENTS 3 ; - a DFF ; - b DFF + PLACED ( 0 0 ) N ; - e DFF + UNPLACED ; END COMPONENTS END DESIGN";
  const { groups, partitions } = partitioned(THREE, { texts: { "top.def": def } });
  expect([groups, partitions.map(({ isPlaced }) => isPlaced)]).toEqual([
    ["a e", "b"],
    [false, true],
  ]);
});

test("a bank may have an output that the flops lack", () => {
  const libraries = librariesOf({ DFF: single(ff("D")), BOTH2: pair(ffBank("D"), bundle("N", "IQN")) });
  const [{ family, flops }] = partitioned(THREE, { libraries }).partitions;
  const [{ cell, shape }] = family;
  expect([flops.length, rolePins(shape.bits[1]).map((pin) => cell.pins[pin].name)]).toEqual([3, ["CK", "D1", "Q1"]]);
});

test.each([
  ["have no multi-bit", { DFF2: inputs("A") }, {}],
  ["such as DFF2, but Liberty does not describe", { DFF2: pair(ffBank("D"), inputs("SLEEP")) }, {}],
  ["such as DFF2, but none has a macro", {}, { texts: { "flops.lef": "MACRO DFF SIZE 1 BY 1 ; END DFF" } }],
  ["such as DFF2, but all are marked dont-use", {}, { settings: { dontUse: "DFF2" } }],
])("without a bank to use, the note has the words %j", (words, cells, extras) => {
  const libraries = librariesOf({ DFF: single(ff("D")), DFF2: pair(ffBank("D")), ...cells });
  expect(partitioned(THREE, { libraries, ...extras })).toMatchObject({
    groups: [],
    notes: expect.stringContaining(words),
  });
});

describe("for a bank with a scan chain inside", () => {
  const scanPins = inputs("SE") + inputs("SI", "nextstate_type : scan_in;");
  const libraries = librariesOf({
    BUF: inputs("A") + output("Y", "A"),
    SDFF: single(ff("SE & SI | !SE & D"), scanPins + output("QN", "IQN")),
    REVERSED: single(ff("!SE & SI | SE & D"), scanPins),
    SDFF2: pair(
      ffBank("SE & SI | !SE & D"),
      `${scanPins} ${bundle("N", "IQN")} pin (Q1) { signal_type : test_scan_out; }`,
    ),
  });
  const scanned = (name: string, from: string, clock = "c", cell = "SDFF") =>
    `${cell} ${name} (.CK(${clock}), .D(d), .SE(s), .SI(${from}), .Q(q_${name})${cell === "SDFF" ? `, .QN(n_${name})` : ""});`;

  test.each([
    ["follow the chain", scanned("e", "q_b") + scanned("a", "x") + scanned("b", "q_a"), ["a b e"]],
    ["end at a buffer", `${scanned("a", "x")} BUF g (.A(q_a), .Y(w)); ${scanned("b", "w")}`, ["a", "b"]],
    ["end at an inverted output", scanned("a", "x") + scanned("b", "n_a"), ["a", "b"]],
    ["end at another clock", scanned("a", "x") + scanned("b", "q_a", "k") + scanned("e", "q_b"), ["a", "e", "b"]],
    ["take one branch of a fork", scanned("a", "x") + scanned("b", "q_a") + scanned("e", "q_a"), ["a b", "e"]],
    ["cut a ring", scanned("a", "q_b") + scanned("b", "q_a") + scanned("e", "q_e"), ["e", "b a"]],
    ["leave out a flop with the other scan enable", scanned("a", "x") + scanned("b", "q_a", "c", "REVERSED"), ["a"]],
  ])("runs %s", (_, body, runs) => expect([...new Set(partitioned(body, { libraries }).runs)]).toEqual(runs));
});
