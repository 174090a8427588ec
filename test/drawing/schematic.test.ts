import { join } from "node:path";
import { expect, test } from "vitest";
import { sumOf } from "../../server/src/base/collections";
import type { Schematic, SchematicSubject } from "../../server/src/ide/drawing/views";
import { LiveDesign } from "../../server/src/session/live-design";
import { smallProject } from "../session/example";

const NETLIST = `module top (clk, a, y);
  input clk, a;
  output y;
  DFF_X1_RVT state (.CK(clk), .D(next), .Q(q));
  NAND2_X1_RVT nand (.A(q), .B(a), .Y(n1));
  NOR2_X1_RVT nor (.A(n1), .B(q), .Y(n2));
  XOR2_X1_RVT xor (.A(n2), .B(a), .Y(n3));
  MUX2_X1_RVT mux (.A(n3), .B(a), .S(a), .Y(n4));
  INV_X1_RVT inv (.A(n4), .Y(next));
  BUF_X1_RVT buffer (.A(n1), .Y(y));
endmodule
`.replace(/RVT (nand|nor|xor) /g, "RVT $1_ ");
const SDC = `create_clock -name clk -period 500 [get_ports clk]
set_clock_latency 30 [get_clocks clk]
set_input_delay 0 -clock clk [get_ports a]
set_output_delay 0 -clock clk [get_ports y]`;

function draw(subject: SchematicSubject): Schematic {
  const design = new LiveDesign(join(smallProject({ "top.v": NETLIST, "top.sdc": SDC }), "slackline.json"));
  design.update(new Map());
  return design.links.schematic(subject)!;
}

const cone = (kind: "pin" | "net" | "instance", name: string, direction: "in" | "out", depth: number) =>
  draw({ kind: "cone", root: { kind, names: [name] }, direction, depth });
const namesOf = ({ gates }: Schematic) => gates.map(({ name }) => name);

test("a path has each gate by its function, the register at both ends, and delays that add up to the arrival", () => {
  const { title, gates, wires } = draw({ kind: "path", check: "setup" });
  expect(title).toMatch(/^Setup path to state\/D: \+/);
  expect(gates.map(({ symbol, inverts }) => (inverts ? "not " : "") + symbol)).toEqual([
    "box",
    "not and",
    "not or",
    "xor",
    "box",
    "not buffer",
    "box",
  ]);
  expect(wires.map(({ net, loads }) => `${net} ${loads}`)).toEqual(["q 2", "n1 2", "n2 1", "n3 1", "n4 1", "next 1"]);
  const pins = gates.flatMap((gate) => gate.pins).filter(({ id }) => id >= 0);
  expect(new Set(pins.map(({ id }) => id)).size).toBe(2 * wires.length);
  expect(30 + sumOf(pins, ({ delayPs = 0 }) => delayPs)).toBeCloseTo(pins.at(-1)!.arrivalPs!, 3);
});

test("a cone goes as deep as it is asked, stops at registers, and marks its worst path", () => {
  expect(namesOf(cone("pin", "state/D", "in", 2))).toEqual(["state", "inv", "mux"]);
  const whole = cone("net", "n2", "in", 9);
  expect(namesOf(whole).sort()).toEqual(["a", "nand_", "nor_", "state"]);
  expect(whole.wires.filter(({ isCritical }) => isCritical).map(({ net }) => net)).toEqual(["n1", "q"]);
  expect(namesOf(cone("instance", "nand_", "out", 2)).sort()).toEqual(["buffer", "nand_", "nor_", "xor_", "y"]);
});

test("a cone's delays are the path's, where the two meet", () => {
  const delayAt = ({ gates }: Schematic) =>
    gates.find(({ name }) => name === "state")!.pins.find(({ drives }) => drives)!.delayPs!;
  const inPath = delayAt(draw({ kind: "path", check: "setup" }));
  // The latest signal may be of the other edge.
  expect(Math.abs(delayAt(cone("net", "n1", "in", 1)) / inPath - 1)).toBeLessThan(0.2);
});

test("what is not there is refused", () => {
  expect(() => draw({ kind: "path", check: "hold", endpoint: "gone/D" })).toThrow("No hold path ends at gone/D.");
  expect(() => cone("net", "gone", "in", 1)).toThrow("no such pin, net or instance");
});
