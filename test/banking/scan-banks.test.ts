/** The ways in which libraries describe a scan chain inside a bank. */

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { shapeOf } from "../../server/src/banking/flop-shape";
import { Diagnostics } from "../../server/src/base/diagnostics";
import { SourceFile } from "../../server/src/base/source";
import type { Cell } from "../../server/src/design/cell";
import { Library } from "../../server/src/design/library";
import { readLiberty } from "../../server/src/formats/liberty/reader";
import { cellOf, inputs, output } from "../design/cells";
import { SHARED, hasShared } from "../support/needs";
import { bundle, ff, ffBank } from "./flops";

const SCAN = "SE & SI | !SE & D";
const SCAN_PINS = inputs("CK SE SI");
const single = (more = "", pins = "") => cellOf(ff(SCAN, more) + SCAN_PINS + inputs("D") + output("Q", "IQ") + pins);
const bareOutputs = (more = "") => `bundle (Q) { members (Q0, Q1); direction : output; ${more} }`;
const SCAN_OUT = "signal_type : test_scan_out;";

function testCell(marks: string, { next = "D", enable = "test_scan_enable", scanInput = "" } = {}): string {
  return `test_cell () { ${ffBank(next)} ${inputs("CK")} ${inputs("SE", `signal_type : ${enable};`)}
    ${scanInput || inputs("SI", "signal_type : test_scan_in;")} ${bundle("D")} ${bundle("Q", "IQ", marks)} }`;
}
const described = (...parts: Parameters<typeof testCell>) =>
  SCAN_PINS + bundle("D") + bareOutputs() + testCell(...parts);

const ROWS = "- ~R - - : - : N, H/L R L - : - : H/L, - R H H/L : - : H/L";
function tabled({ rows = ROWS, columns = "D CK SE SI", maps = ["D0 CK SE SI", "D1 CK SE Q0"], more = "" } = {}) {
  const pins = maps.map((map, bit) => `pin (Q${bit}) { input_map : "${map}"; }`).join(" ");
  return `statetable ("${columns}", "IQ") { table : "${rows}"; } ${SCAN_PINS} ${bundle("D")}
    ${bareOutputs(`internal_node : IQ; ${pins}`)} ${more}`;
}

/** The outputs in the order in which they shift. */
function chainOf(cell: Cell): string | undefined {
  const shape = shapeOf(cell);
  return shape?.chain && shape.bits.map(({ outputs }) => cell.pins[outputs.get(shape.chain!.output)!].name).join(" ");
}

/** Q0 and Q1 after a clock edge, from the cell's functions alone. */
function afterEdge(cell: Cell, levels: Record<string, number>, stored: number[]): number[] {
  const valuesFor = (bits: number[]) => [
    ...cell.pins.map(({ name }) => levels[name] ?? 0),
    ...bits.flatMap((bit) => [bit, 1 - bit]),
  ];
  const next = cell.storage.map((bit) => bit.next!.probability(valuesFor(stored)));
  return ["Q0", "Q1"].map((name) => cell.pins.find((pin) => pin.name === name)!.logic!.probability(valuesFor(next)));
}

const flop = (bit: number, shifted: string) =>
  `ff (S${bit}, N${bit}) { clocked_on : CK; next_state : "SE & ${shifted} | !SE & D${bit}"; } ${output(`Q${bit}`, `S${bit}`)}`;

test.each([
  ["an ff group for each bit", flop(0, "SI") + flop(1, "S0") + SCAN_PINS + inputs("D0 D1"), "Q0 Q1"],
  ["such groups, backwards", flop(0, "S1") + flop(1, "SI") + SCAN_PINS + inputs("D0 D1"), "Q1 Q0"],
  [
    "such groups and a gated scan output",
    flop(0, "SI") + flop(1, "S0") + SCAN_PINS + inputs("D0 D1") + output("SO", "S1 & SE"),
    "Q0 Q1",
  ],
  ["a test cell that marks the last output", described(`pin (Q1) { ${SCAN_OUT} }`), "Q0 Q1"],
  ["a test cell that marks the first output", described(`pin (Q0) { ${SCAN_OUT} }`), "Q1 Q0"],
  ["a test cell with scan_start_pin", described(`${SCAN_OUT} scan_start_pin : Q1;`), "Q1 Q0"],
  [
    "an ff_bank whose test cell gives the direction",
    ffBank(SCAN) + SCAN_PINS + bundle("D") + bundle("Q", "IQ") + testCell(`pin (Q1) { ${SCAN_OUT} }`),
    "Q0 Q1",
  ],
  ["a state table", tabled({ more: 'pin (SO) { direction : output; state_function : "Q1"; }' }), "Q0 Q1"],
  ["a state table, backwards", tabled({ maps: ["D0 CK SE Q1", "D1 CK SE SI"] }), "Q1 Q0"],
  [
    "one state table for both bits",
    `statetable ("CK SE SI D0 D1", "A B") { table : "~R - - - - : - - : N N, R L - H/L L : - - : H/L L, \\
       R L - H/L H : - - : H/L H, R H H/L - - : L - : H/L L, R H H/L - - : H - : H/L H"; } ${SCAN_PINS} ${inputs("D0 D1")}
     pin (A) { direction : internal; internal_node : A; } pin (Q0) { direction : output; state_function : "A"; }
     pin (B) { direction : internal; internal_node : B; } pin (Q1) { direction : output; state_function : "B"; }`,
    "Q0 Q1",
  ],
])("a chain is read from %s", (_, body, order) => {
  const cell = cellOf(body);
  expect(chainOf(cell)).toBe(order);
  expect(shapeOf(cell)!.behaviour).toBe(shapeOf(single())!.behaviour);
  for (let row = 0; row < 64; row++) {
    const [SE, SI, D0, D1, q0, q1] = [0, 1, 2, 3, 4, 5].map((bit) => (row >> bit) & 1);
    const shifted = order === "Q0 Q1" ? [SI, q0] : [q1, SI];
    expect(afterEdge(cell, { SE, SI, D0, D1 }, [q0, q1])).toEqual(SE ? shifted : [D0, D1]);
  }
});

test("a scan enable may be active low", () => {
  const cell = cellOf(described(`pin (Q1) { ${SCAN_OUT} }`, { enable: "test_scan_enable_inverted" }));
  expect(afterEdge(cell, { SE: 0, SI: 1 }, [1, 0])).toEqual([1, 1]);
  expect(afterEdge(cell, { SE: 1, SI: 1 }, [1, 0])).toEqual([0, 0]);
});

test("a test cell may give each bit a scan input of its own", () => {
  const scanInput = bundle("SI", undefined, "signal_type : test_scan_in;");
  const cell = cellOf(inputs("CK SE") + bundle("SI") + bundle("D") + bareOutputs() + testCell(SCAN_OUT, { scanInput }));
  expect(shapeOf(cell)).toMatchObject({ behaviour: shapeOf(single())!.behaviour, chain: undefined });
  expect(afterEdge(cell, { SE: 1, SI1: 1 }, [0, 0])).toEqual([0, 1]);
});

test("a state table gives clear, preset and what wins between them", () => {
  const forced = (winner: string) =>
    cellOf(
      tabled({
        columns: "R S D CK SE SI",
        rows: `L H - - - - : - : ${winner}, L - - - - - : - : L, - H - - - - : - : H, ${ROWS.replace(/^|, /g, "$& - - ")}`,
        maps: ["R S D0 CK SE SI", "R S D1 CK SE Q0"],
        more: inputs("R S"),
      }),
    );
  const flop = single('clear : "!R"; preset : "S"; clear_preset_var1 : L; clear_preset_var2 : L;', inputs("R S"));
  const facts = (cell: Cell) => [shapeOf(cell)!.behaviour, ...shapeOf(cell)!.bits[0].outputs.keys()];
  expect(facts(forced("L"))).toEqual(facts(flop));
  expect(facts(forced("H"))).not.toEqual(facts(flop));
});

test.each([
  ["no marked output", described("")],
  ["every output marked", described(SCAN_OUT)],
  ["an inversion on the way", described("scan_start_pin : Q0; scan_pin_inverted : true;")],
  ["a synchronous reset", described(`pin (Q1) { ${SCAN_OUT} }`, { next: "D & R" }) + inputs("R")],
  ["a state table with a gap", tabled({ rows: "- ~R - - : - : N, H/L R L - : - : H/L" })],
  ["a state table that acts on both edges", tabled({ rows: `- F - - : - : L, ${ROWS}` })],
  ["a state table on an unknown pin", tabled({ maps: ["D0 CK SE SI", "D1 CK SE Q7"] })],
  ["a state table that is cut short", tabled({ rows: "- ~R - - : - : N, H/L R" })],
])("a bank with %s stays opaque", (_, body) => expect(cellOf(body).opaque).toBe(true));

describe.runIf(hasShared())("OpenROAD's sample banks", () => {
  test("have their bits, shared pins and chains", () => {
    const path = join(SHARED, "corpus/pdk/mbff-test/test0.lib");
    const source = new SourceFile(path, readFileSync(path));
    const library = new Library([readLiberty({ source, diagnostics: new Diagnostics() })!]);
    const facts = library
      .cellsWhere(({ storage }) => storage.length > 1)
      .map((cell) => {
        const { bits, shared } = shapeOf(cell)!;
        const names = bits[0].inputs.filter((_, role) => shared[role]).map((pin) => cell.pins[pin].name);
        return [cell.name, bits.length, names.sort().join(" "), chainOf(cell)];
      });
    expect(facts).toEqual([
      ["MBFF2", 2, "CP", undefined],
      ["MBLATCH2", 2, "G", undefined],
      ["MBFF2CLPS", 2, "CLEAR CP PRESET", undefined],
      ["MBFF2SE", 2, "CP SE", "Q0 Q1"],
      ["MBFF2SECLPS", 2, "CLEAR CP PRESET SE", "Q0 Q1"],
    ]);
    expect(shapeOf(library.cell("MBFF2SE")!)!.behaviour).toBe(shapeOf(library.cell("DFF")!)!.behaviour);
  });
});
