import { describe, expect, test } from "vitest";
import { loaded } from "../support/project";
import { describeChanged, describeRead, type Changes } from "./support";
import { LIBRARY_FILES, changing, text } from "./tiny";

/** The edited Verilog, after checking that it reads back as the changed design. */
function rewritten(verilog: string, change: (changes: Changes) => Changes): string | undefined {
  const changes = change(changing({ "top.v": verilog }));
  expect(describeRead(loaded(changes.reload(LIBRARY_FILES)))).toEqual(describeChanged(changes));
  return changes.edited(".v");
}

const HEADER = "module top (c, d); input c; input [3:0] d; wire [3:0] q;\n";
const inModule = (body: string, change: (changes: Changes) => Changes) =>
  rewritten(`${HEADER}${body}endmodule\n`, change)?.slice(HEADER.length, -"endmodule\n".length);
const pair = (changes: Changes) => changes.bank("ab", "DFF2", ["a", "b"]);

describe("resizing", () => {
  test("touches only the cell's name", () => {
    const changes = changing({ "top.v": "module top; INV /* µ */ g(.Y(y),.A(a)); endmodule" }).resize("g", "INV_YA");
    expect(changes.edits().map(({ patches }) => patches)).toEqual([[{ start: 12, end: 15, text: "INV_YA" }]]);
  });

  test("cuts a statement of several instances where their cells differ", () => {
    const body = "(* keep *) INV #(1) g(.A(c)), h(.A(c)), i(.A(c)), j(.A(c));\n";
    expect(inModule(body, (changes) => changes.resize("h", "INV_FAST").resize("i", "INV_FAST"))).toBe(
      "(* keep *) INV #(1) g(.A(c)); (* keep *) INV_FAST #(1) h(.A(c)), i(.A(c)); (* keep *) INV #(1) j(.A(c));\n",
    );
  });

  test("names positional connections only if the new cell orders its pins differently", () => {
    const body = "INV g (c, q[0]);\nINV h (c, \\y[1] );\nINV i (c, );\n";
    expect(
      inModule(body, (changes) => changes.resize("g", "INV_FAST").resize("h", "INV_YA").resize("i", "INV_YA")),
    ).toBe("INV_FAST g (c, q[0]);\nINV_YA h (.Y(\\y[1] ), .A(c) );\nINV_YA i (.A(c));\n");
  });
});

test("positional connections are taken in the order of a cell's empty module, supplies included", () => {
  const stubs = "module INV (VDD, Y, A); endmodule\nmodule DFF (Q, D, CK, VDD); endmodule\n";
  const verilog = `${stubs}module top; INV g (v, n, i); DFF a (x, n, c, v); DFF b (y, x, c, v); endmodule`;
  expect(rewritten(verilog, (changes) => pair(changes.resize("g", "INV_FAST")))).toBe(
    `${stubs}module top; INV_FAST g (.A(i), .Y(n), .VDD(v)); DFF2 ab (.CK(c), .D0(n), .D1(x), .Q0(x), .Q1(y), .VDD(v)); endmodule`,
  );
});

describe("banking", () => {
  test("puts the bank in its first member's place, and keeps what lies between the members", () => {
    const body = text`
      // Stage one
      DFF a (.CK(c), .D(d[0]), .Q(q[0]));
      INV g (.A(q[0]), .Y(\n[0] ));
      (* src = "top.v:7" *)
      DFF b (.CK(c), .D(\n[0] ), .Q(q[ 1 ]));
      DFF e (.CK(c), .D(1'b0), .Q()); // Spare
    `;
    expect(inModule(body, (changes) => changes.bank("r[2:0]", "DFF4", ["a", "b", "e"]))).toBe(text`
      // Stage one
      DFF4 \r[2:0] (.CK(c), .D0(d[0]), .D1(\n[0] ), .D2(1'b0), .D3(1'b0), .Q0(q[0]), .Q1(q[ 1 ]));
      INV g (.A(q[0]), .Y(\n[0] ));
      // Spare
    `);
  });

  test("follows a layout of one connection to a line, and its line ends", () => {
    const crlf = (lines: string) => lines.replaceAll("\n", "\r\n");
    const flops =
      "\tDFF a(\n\t\t.CK(c),\n\t\t.D(d),\n\t\t.Q(x)\n\t);\n\tDFF b(\n\t\t.CK(c),\n\t\t.D(x),\n\t\t.Q(y)\n\t);\n";
    const bank = "\tDFF2 ab(\n\t\t.CK(c),\n\t\t.D0(d),\n\t\t.D1(x),\n\t\t.Q0(x),\n\t\t.Q1(y)\n\t);\n";
    expect(rewritten(crlf(`module top;\n${flops}endmodule\n`), pair)).toBe(crlf(`module top;\n${bank}endmodule\n`));
  });

  test("keeps supply connections, under an `ifdef too", () => {
    const body = text`
      DFF a (.VNW(w),
      \`ifdef USE_POWER_PINS
        .VDD(VDD), .VSS(VSS),
      \`endif
        .CK(c), .D(d[0]), .Q(q[0]));
      DFF b (.VNW(w),
      \`ifdef USE_POWER_PINS
        .VDD(VDD), .VSS(VSS),
      \`endif
        .CK(c), .D(d[1]), .Q(q[1]));
    `;
    expect(inModule(body, pair)).toBe(text`
      DFF2 ab (.VNW(w),
      \`ifdef USE_POWER_PINS
        .VDD(VDD), .VSS(VSS),
      \`endif
        .CK(c), .D0(d[0]), .D1(d[1]), .Q0(q[0]), .Q1(q[1]));
    `);
  });

  test("takes members out of statements that list other instances", () => {
    const body = text`
      DFF b (c, d[1], q[1]), e (c, d[2], q[2]), a (c, d[0], q[0]), f (c, d[3], q[3]), g (c, d[3], y);
    `;
    expect(inModule(body, (changes) => changes.bank("abg", "DFF4", ["a", "b", "g"]))).toBe(text`
      DFF e (c, d[2], q[2]); DFF4 abg (.CK(c), .D0(d[0]), .D1(d[1]), .D2(d[3]), .D3(1'b0), .Q0(q[0]), .Q1(q[1]), .Q2(y)); DFF f (c, d[3], q[3]);
    `);
  });

  test("leaves a blank between a cell's name and the instance that moves up to it", () => {
    expect(inModule("DFF b(c,x,y),e(c,y,z),a(c,z,x);\n", pair)).toBe(
      "DFF e(c,y,z);DFF2 ab(.CK(c), .D0(z), .D1(x), .Q0(x), .Q1(y));\n",
    );
  });

  test("takes the last member's place if nets are declared on the way", () => {
    const body = "DFF a (c, d[0], x);\nwire [1:0] y;\nDFF b (c, x, y[1]);\n";
    expect(inModule(body, pair)).toBe("wire [1:0] y;\nDFF2 ab (.CK(c), .D0(d[0]), .D1(x), .Q0(x), .Q1(y[1]));\n");
  });

  test("joins the bits of a bus, and drops a connection that has no use", () => {
    const body = "DFFN a (.CK(c), .D(d[0]), .Q(q[0]), .QN());\nDFFN b (.CK(c), .D(d[1]), .Q(\\y ), .QN());\n";
    expect(inModule(body, (changes) => changes.bank("ab", "BUS2", ["a", "b"]))).toBe(
      "BUS2 ab (.CK(c), .D({d[0], d[1]}), .Q({q[0], \\y }));\n",
    );
  });

  test("spreads a member's bus into bits, and gives a spare output bit a wire", () => {
    const body = "  BUS2 a (.CK(c), .D(d[3:2]), .Q({q[0], y}));\n  DFF b (.CK(c), .D(y), .Q(q[1]));\n";
    expect(inModule(body, (changes) => changes.bank("ab", "BUS4", ["a", "b"]))).toBe(
      "  wire ab_Q_0_open;\n  BUS4 ab (.CK(c), .D({d[3], d[2], y, 1'b0}), .Q({q[0], y, q[1], ab_Q_0_open}));\n",
    );
  });
});

describe("a module that is used several times", () => {
  const verilog = text`
    (* keep_hierarchy *) module leaf (a); input a; INV g (.A(a)); endmodule // leaf
    module leaf_1; endmodule
    module mid (a); input a; leaf l (a); endmodule
    module top (a); input a; mid m0 (a), m1 (a); leaf l (a); leaf_1 other (); endmodule
  `;
  const resizing =
    (...names: string[]) =>
    (changes: Changes) =>
      names.reduce((each, name) => each.resize(name, "INV_FAST"), changes);

  test("is edited in place while its uses stay alike", () => {
    expect(rewritten(verilog, resizing("m0/l/g", "m1/l/g", "l/g"))).toBe(verilog.replace("INV", "INV_FAST"));
  });

  test("is copied once for all the uses that change alike", () => {
    expect(rewritten(verilog, resizing("m0/l/g", "m1/l/g"))).toBe(text`
      (* keep_hierarchy *) module leaf (a); input a; INV g (.A(a)); endmodule // leaf

      (* keep_hierarchy *) module leaf_2 (a); input a; INV_FAST g (.A(a)); endmodule
      module leaf_1; endmodule
      module mid (a); input a; leaf_2 l (a); endmodule
      module top (a); input a; mid m0 (a), m1 (a); leaf l (a); leaf_1 other (); endmodule
    `);
  });

  test("takes its ancestors along when they come to differ", () => {
    expect(rewritten(verilog, resizing("m1/l/g"))).toBe(text`
      (* keep_hierarchy *) module leaf (a); input a; INV g (.A(a)); endmodule // leaf

      (* keep_hierarchy *) module leaf_2 (a); input a; INV_FAST g (.A(a)); endmodule
      module leaf_1; endmodule
      module mid (a); input a; leaf l (a); endmodule

      module mid_1 (a); input a; leaf_2 l (a); endmodule
      module top (a); input a; mid m0 (a); mid_1 m1 (a); leaf l (a); leaf_1 other (); endmodule
    `);
  });

  test("is settled before its parent even where the parent is used at several depths", () => {
    const deep = text`
      module leaf; INV g (); endmodule
      module mid; leaf l (); endmodule
      module wrap; mid m (); endmodule
      module top; leaf l (); mid m (); wrap w (); endmodule
    `;
    expect(rewritten(deep, resizing("m/l/g"))).toContain("module top; leaf l (); mid_1 m (); wrap w (); endmodule");
  });
});
