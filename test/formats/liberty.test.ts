import { expect, test } from "vitest";
import { flopBits, pinNamed } from "../../server/src/design/cell";
import { EARLY, FALL, LATE, RISE } from "../../server/src/design/lanes";
import { parseExpression } from "../../server/src/formats/liberty/expression";
import { readLiberty } from "../../server/src/formats/liberty/reader";
import { LIB, gate, inputOf, library, messages } from "./samples";

function read(text: string, name = "X") {
  const input = inputOf(text);
  const cell = readLiberty(input)?.cells.get(name)?.read(0);
  return { cell: cell!, messages: messages(input) };
}

const template = (first: string, second: string) =>
  `lu_table_template (t) { variable_1 : ${first}; variable_2 : ${second}; index_1 ("1, 2"); index_2 ("3, 4"); }`;
const [SLEW, LOAD] = ["input_net_transition", "total_output_net_capacitance"];
const buffer = (table: string) =>
  `cell (X) { pin (A) { direction : input; } pin (Y) { direction : output; function : "A";
   timing () { related_pin : A; cell_rise (t) { ${table} } } } }`;

test.each([
  ["A B + C", "00011111"],
  ["A & (B | C)", "00010101"],
  ["A * B ^ C", "00010100"],
  ["!A' && B || 0", "00010001"],
  ["(A + B)' C", "00001000"],
])("the function %s", (text, rows) => {
  const logic = parseExpression(text, (name) => "ABC".indexOf(name))!;
  expect([...rows].map((_, row) => logic.probability([row & 1, (row >> 1) & 1, row >> 2])).join("")).toBe(rows);
});

test("axes are told by their variables, and converted to ps and fF", () => {
  const delay = (axes: string) =>
    read(library(axes + buffer('values ("1, 2", \\\n "3, 4");'))).cell.arcSets[0].arcs[0].delay;
  expect(delay(template(SLEW, LOAD)).lookup(2000, 3000)).toBe(3000);
  expect(delay(template(LOAD, SLEW)).lookup(4000, 1000)).toBe(2000);
});

test("a table's own index overrides its template's", () => {
  const { cell } = read(library(template(SLEW, LOAD) + buffer('index_1 ("0, 10"); values ("0, 0", "1, 1");')));
  expect(cell.arcSets[0].arcs[0].delay.lookup(5000, 3000)).toBe(500);
});

test("a missing timing sense follows from the function", () => {
  const edges = (logic: string) =>
    read(library(gate("X", ["A", "B"], logic))).cell.arcSets[0].arcs.map(({ fromEdge, toEdge }) => [fromEdge, toEdge]);
  expect(edges("!(A B)")).toEqual([
    [FALL, RISE],
    [RISE, FALL],
  ]);
  expect(edges("A ^ B")).toHaveLength(4);
});

test("pin capacitance takes the most specific figure", () => {
  const { cell } = read(`library (l) { capacitive_load_unit (10, ff) default_input_pin_cap : 1
    cell ("X") { pin (A) { } pin (B) { capacitance : 2; fall_capacitance : 3; rise_capacitance_range (4, 5); } } }`);
  expect(cell.pins.map(({ capacitance }) => capacitance)).toEqual([
    [10, 10, 10, 10],
    [40, 30, 50, 30],
  ]);
});

test("a flop has its storage, launch arc and checks", () => {
  const { cell } = read(LIB, "DFF");
  expect(cell.pins.filter(({ isClock }) => isClock).map(({ name }) => name)).toEqual(["CK"]);
  expect(cell.arcSets.map(({ role }) => role)).toEqual(["launch"]);
  expect(pinNamed(cell, "D")!.checks.map(({ mode, margins }) => [mode, margins[RISE]?.lookup(0, 0)])).toEqual([
    [LATE, 50],
    [EARLY, 50],
  ]);
  expect([flopBits(cell), cell.opaque]).toEqual([1, false]);
});

test("buses and bundles are spread into bits, which pair off", () => {
  const { cell } = read(
    library(`type (pair) { bit_width : 2; bit_from : 1; bit_to : 0; }
    cell (X) {
      ff_bank (S, SN, 2) { clocked_on : CK; next_state : D; }
      pin (CK) { direction : input; }
      bus (D) { bus_type : pair; direction : input; capacitance : 0.001; pin (D[0]) { capacitance : 0.002; } }
      bundle (Q) { members (QA, QB); direction : output; function : S; }
    }`),
  );
  const named = (indices: readonly number[]) => indices.map((index) => cell.pins[index].name);
  expect([...cell.ports.keys()]).toEqual(["CK", "D", "QA", "QB"]);
  expect(named(cell.ports.get("D")!)).toEqual(["D[1]", "D[0]"]);
  expect(["D[1]", "D[0]"].map((name) => pinNamed(cell, name)!.capacitance[0])).toEqual([1, 2]);
  expect(cell.storage.map(({ next }) => named(next!.variables))).toEqual([["D[1]"], ["D[0]"]]);
  expect(pinNamed(cell, "QB")!.logic!.variables).toEqual([cell.storage[1].state]);
});

test("leakage is in µW, by state and otherwise", () => {
  const states = 'cell_leakage_power : 30; leakage_power () { when : "A"; value : 50; }';
  const { cell } = read(library(`leakage_power_unit : "100nW"; ${gate("X", ["A"], "A", states)}`));
  expect([cell.leakage, cell.leakageStates[0].power]).toEqual([3, 5]);
});

test("braces in comments, strings and unknown groups do not confuse the cell index", () => {
  const { cell, messages } = read(
    library(
      `/* cell (X) { */ comment : "}"; odd () { cell (X) { area : 1; } } ${gate("X", ["A"], "A", "area : 2; // }\n")}`,
    ),
  );
  expect([cell.area, messages]).toEqual([2, []]);
});

test.each([
  [library(template(SLEW, LOAD) + buffer('values ("1, 2, 3");')), "it has 3 values where its indices call for 4"],
  [library(template(SLEW, LOAD) + buffer('index_2 ("4, 3"); values ("1, 2", "3, 4");')), "an index does not rise"],
  [library(template(SLEW, LOAD) + buffer('index_1 (""); values ("");')), "it has no values"],
  [library(buffer('values ("1, 2");')), 'its template "t" is not defined'],
  [library(gate("X", ["A"], "(A")), "a parenthesis is not closed"],
  [library(gate("X", ["A"], "A", "area : 1,5;")), 'Expected a number in area, but found "1,5"'],
  ['library (l) { time_unit : "1 parsec"; }', "is not a valid time_unit"],
  ["library (l) {\ncell (X) {\n", "3: error: The file ends inside the group that opens on line 2"],
  ["library (a) { }\nlibrary (b) { }", "2: error: A file may hold only one library"],
  ["", "This file holds no Liberty library group"],
])("a fault is reported (%#)", (text, message) => expect(read(text).messages[0]).toContain(message));

test.each([
  ["library (a_lvt) { cell (X_HVT) { threshold_voltage_group : fast; } }", "fast"],
  ["library (a_lvt) { default_threshold_voltage_group : slow; cell (X_HVT) { } }", "slow"],
  ["library (a_lvt) { cell (INVD1BWPULVT) { } }", "ULVT"],
  ["library (a_slvt_tt) { cell (X_SL) { } }", "SLVT"],
  ["library (solvtech) { cell (X) { } }", ""],
])("the threshold group in %s", (text, group) => {
  expect(read(text, /cell \((\w+)/.exec(text)![1]).cell.thresholdGroup).toBe(group);
});
