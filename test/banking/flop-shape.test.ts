import { describe, expect, test } from "vitest";
import { shapeOf } from "../../server/src/banking/flop-shape";
import { cellOf, inputs, output } from "../design/cells";
import { bundle, ff, ffBank } from "./flops";

const Q = output("Q", "IQ");
const PLAIN = ff("D") + inputs("CK D");
const CLEARED = ff("D", 'clear : "!R";') + inputs("CK D R");
const SCANNED = ff("SE & SI | !SE & D") + inputs("CK D SE SI");
const both = (q: string, qn: string) =>
  ff("D", `clear : "R"; preset : "S"; clear_preset_var1 : ${q}; clear_preset_var2 : ${qn};`) + inputs("CK D R S");

/** For each pin of one flop, the pin of another that does the same. Undefined if the two store different things. */
function correspondence(one: string, other: string): Record<string, string | undefined> | undefined {
  const [a, b] = [one, other].map(cellOf);
  const [shapeA, shapeB] = [shapeOf(a)!, shapeOf(b)!];
  if (shapeA.behaviour !== shapeB.behaviour) return undefined;
  const [bitA, bitB] = [shapeA.bits[0], shapeB.bits[0]];
  return Object.fromEntries([
    ...bitA.inputs.map((pin, role) => [a.pins[pin].name, b.pins[bitB.inputs[role]].name]),
    ...Array.from(bitA.outputs, ([role, pin]) => [a.pins[pin].name, b.pins[bitB.outputs.get(role) ?? -1]?.name]),
  ]);
}

describe("pins correspond by function", () => {
  test("whatever their names and the form of the expressions", () => {
    const other = `ff (S, SN) { clocked_on : "Z"; next_state : "(A' + X) (A + Y)"; } ${inputs("A X Y Z")}`;
    expect(correspondence(SCANNED + Q, other + output("O", "!SN"))).toEqual({
      CK: "Z",
      SE: "A",
      SI: "X",
      D: "Y",
      Q: "O",
    });
  });

  test("so an inverted output is not a plain one", () => {
    expect(correspondence(PLAIN + Q, PLAIN + output("Q", "IQN"))).toEqual({ CK: "CK", D: "D", Q: undefined });
    expect(correspondence(PLAIN + Q, PLAIN + output("Q", "!IQ") + output("QN", "IQ"))).toMatchObject({ Q: "QN" });
  });

  test("when a cell stores the inverse, and so is preset where the other is cleared", () => {
    const inverse = (forcing: string) => ff("!D", `${forcing} : "!R";`) + inputs("CK D R") + output("Q", "IQN");
    expect(correspondence(CLEARED + Q, inverse("preset"))).toEqual({ CK: "CK", D: "D", R: "R", Q: "Q" });
    expect(correspondence(CLEARED + Q, inverse("clear"))).toBeUndefined();
  });

  test("only if they show the same under clear and preset together", () => {
    const [QN, notQ] = [output("QN", "IQN"), output("QN", "!IQ")];
    expect(correspondence(both("L", "L") + Q + QN, both("H", "L") + Q + QN)).toMatchObject({ Q: undefined, QN: "QN" });
    expect(correspondence(both("L", "L") + QN, both("L", "L") + notQ)).toMatchObject({ QN: undefined });
    expect(correspondence(both("L", "H") + QN, both("L", "L") + notQ)).toMatchObject({ QN: "QN" });
  });
});

test("flops that differ in any respect have different behaviours", () => {
  const flops = [
    PLAIN,
    CLEARED,
    SCANNED,
    ff("D", "", "!CK") + inputs("CK D"),
    ff("D", 'clear : "R";') + inputs("CK D R"),
    ff("D", 'preset : "!R";') + inputs("CK D R"),
    ff("D & R") + inputs("CK D R"),
    ff("D | R") + inputs("CK D R"),
    ff("E & D | !E & IQ") + inputs("CK D E"),
    ff("!E & D | E & IQ") + inputs("CK D E"),
    `latch (IQ, IQN) { enable : "CK"; data_in : "D"; } ${inputs("CK D")}`,
    `latch (IQ, IQN) { enable : "!CK"; data_in : "D"; } ${inputs("CK D")}`,
    `retention_cell : "balloon"; ${PLAIN}`,
    `pg_pin (VDD) { pg_type : primary_power; } ${PLAIN}`,
  ];
  expect(new Set(flops.map((flop) => shapeOf(cellOf(flop + Q))!.behaviour)).size).toBe(flops.length);
});

describe("a bank", () => {
  const bus = (name: string, attributes: string) => `bus (${name}) { bus_type : two; ${attributes} }`;
  const DATA = bundle("D") + bundle("Q", "IQ");
  const group = (bit: number, next = `D${bit}`, clock = "CK") =>
    `ff (S${bit}, N${bit}) { clocked_on : "${clock}"; next_state : "${next}"; } ${output(`Q${bit}`, `S${bit}`)}`;

  function pinsByBit(body: string): string[] | undefined {
    const cell = cellOf(body);
    const names = (pins: number[]) => pins.map((pin) => cell.pins[pin].name).join(" ");
    return shapeOf(cell)?.bits.map((bit) => names([...bit.inputs, ...bit.outputs.values()]));
  }

  test.each([
    ["bundles", ffBank("D") + inputs("CK") + DATA, ["CK D0 Q0", "CK D1 Q1"]],
    ["a group for each bit", group(0, "D1") + group(1, "D0") + inputs("CK D0 D1"), ["CK D1 Q0", "CK D0 Q1"]],
    [
      "buses",
      `type (two) { bit_from : 1; bit_to : 0; } ${ffBank("D")} ${inputs("CK")}
      ${bus("D", "direction : input;")} ${bus("Q", 'direction : output; function : "IQ";')}`,
      ["CK D[1] Q[1]", "CK D[0] Q[0]"],
    ],
  ])("of %s has bits like a single flop", (_, body, bits) => {
    expect(pinsByBit(body)).toEqual(bits);
    expect(shapeOf(cellOf(body))).toMatchObject({
      behaviour: shapeOf(cellOf(PLAIN + Q))!.behaviour,
      shared: [true, false],
    });
  });

  test.each([
    ["a reset", ffBank("D", 'clear : "!R";') + inputs("CK R"), ["CK", "R"]],
    ["a synchronous reset", ffBank("D & R") + inputs("CK R"), ["CK", "R"]],
    ["a scan enable", ffBank("SE & SI | !SE & D") + inputs("CK SE") + bundle("SI"), ["CK", "SE"]],
    ["two enables", ffBank("SE & SI | !SE & (E & D | !E & IQ)") + inputs("CK E SE") + bundle("SI"), ["CK", "E", "SE"]],
  ])("may share %s", (_, body, expected) => {
    const cell = cellOf(body + DATA);
    const { bits, shared } = shapeOf(cell)!;
    const names = bits[0].inputs.filter((_, role) => shared[role]).map((pin) => cell.pins[pin].name);
    expect(names.sort()).toEqual(expected);
  });

  test.each([
    [
      "one marked scan input",
      ffBank("SE & SI | !SE & D") + inputs("CK SE") + inputs("SI", "nextstate_type : scan_in;") + DATA,
    ],
    ["one unmarked scan input", ffBank("SE & SI | !SE & D") + inputs("CK SE SI") + DATA],
    ["a bit that feeds another", group(0) + group(1, "S0") + inputs("CK D0")],
    ["bits on opposite edges", group(0) + group(1, "D1", "!CK") + inputs("CK D0 D1")],
    ["a pin without a role", ffBank("D") + inputs("CK SLEEP") + DATA],
    ["a pin in two roles", group(0, "A & !B") + group(1, "B & !C") + inputs("CK A B C SLEEP")],
    ["a gated clock", `ff_bank (IQ, IQN, 2) { clocked_on : "CK & E"; next_state : "D"; } ${inputs("CK E")} ${DATA}`],
  ])("with %s is never used", (_, body) => expect(pinsByBit(body)).toBeUndefined());
});
