import { expect, test } from "vitest";
import { groupByAffinity } from "../../server/src/banking/affinity";
import { range, sortedBy } from "../../server/src/base/collections";
import { Random } from "../../server/src/base/random";
import { inputs, output } from "../design/cells";
import { projectOf } from "../support/project";
import { ff, librariesOf, single } from "./flops";

const CELLS = librariesOf({ DFF: single(ff("D")), AND: inputs("A B") + output("Y", "A & B") });

const flop = (name: string, data = "", out = "") => `DFF \\${name} (.CK(c), .D(${data}), .Q(${out}));`;

function grouped(statements: string[], width: number): string[] {
  const random = new Random(3);
  const body = sortedBy(statements, () => random.next()).join("\n");
  const { netlist } = projectOf({ ...CELLS, "top.v": `module top (c); input c; ${body} endmodule` }).design;
  const flops = netlist.instances().filter((id) => netlist.cell(id).name === "DFF");
  const singles = flops.map((instance) => ({ instance, pins: netlist.pinsOf(instance) }));
  return groupByAffinity(netlist, singles, width).map((group) =>
    group.map(({ instance }) => netlist.instanceNames[instance]).join(" "),
  );
}
const unordered = (groups: string[]) => groups.map((group) => group.split(" ").sort().join(" ")).sort();

test.each(["r_reg[#]", "r_reg_#_", "r[#]$_DFF_PN0_", "r[#]_reg", "m_reg[2][#]", "m_reg_2__#_"])(
  "neighbouring bits of %s go together, in order",
  (pattern) => {
    const registers = [pattern, pattern.replace("2", "3").replace(/^r/, "s")];
    const names = (register: string, bits: number[]) => bits.map((bit) => register.replace("#", String(bit)));
    const flops = registers.flatMap((register) => names(register, range(12)).map((name) => flop(name)));
    expect(grouped(flops, 4)).toEqual(
      registers.flatMap((register) =>
        [0, 4, 8].map((from) => names(register, range(12).slice(from, from + 4)).join(" ")),
      ),
    );
  },
);

test("anonymous flops go with those that share a select, whatever their numbers and a net that reaches all", () => {
  const flops = range(12).flatMap((id) => [
    `AND g${id} (.A(select${id % 3}), .B(all), .Y(d${id}));`,
    flop(`_${id + 10}_`, `d${id}`),
  ]);
  expect(unordered(grouped(flops, 4))).toEqual(["_10_ _13_ _16_ _19_", "_11_ _14_ _17_ _20_", "_12_ _15_ _18_ _21_"]);
});

test("and with those whose outputs meet", () => {
  const flops = range(6).map((id) => flop(`_${id}_`, "", `q${id}`));
  const gates = range(3).map((id) => `AND g${id} (.A(q${id}), .B(q${id + 3}), .Y(y${id}));`);
  expect(unordered(grouped([...flops, ...gates], 2))).toEqual(["_0_ _3_", "_1_ _4_", "_2_ _5_"]);
});

test("what is left of registers stays together where that fills a bank", () => {
  const sizes = { a: 3, b: 2, c: 2, d: 5 };
  const flops = Object.entries(sizes).flatMap(([name, size]) => range(size).map((bit) => flop(`${name}[${bit}]`)));
  expect(unordered(grouped(flops, 4))).toEqual(["a[0] a[1] a[2] d[4]", "b[0] b[1] c[0] c[1]", "d[0] d[1] d[2] d[3]"]);
});

test("every flop is in one group, and only one group is not full", () => {
  const random = new Random(7);
  const upTo = (most: number) => Math.floor(random.next() * most);
  for (const width of [1, 2, 3, 4, 8]) {
    const names = range(50 + upTo(9)).map((id) => (id % 3 ? `r${upTo(9)}[${id}]` : `_${id}_`));
    const flops = names.map((name) => flop(name, `n${upTo(30)}`));
    const groups = grouped(flops, width).map((group) => group.split(" "));
    expect(groups.flat().sort()).toEqual(names.sort());
    expect(groups.filter(({ length }) => length === width)).toHaveLength(Math.floor(names.length / width));
    expect(groups).toHaveLength(Math.ceil(names.length / width));
  }
});
