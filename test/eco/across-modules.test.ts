import { expect, test } from "vitest";
import { useMerging } from "./merging";
import { text } from "./tiny";

const merging = useMerging();
const VERILOG = text`
  module plain (c, d, q, unused);
    input c, d, unused;
    output q;
    wire n;
    DFF r (.CK(c), .D(d), .Q(n));
    INV g (.A(n), .Y(q));
  endmodule
  module ansi (input c, input d, output q);
    plain inner (c, d, q);
  endmodule
  module top (c, d, y);
    input c, d;
    output y;
    wire p, q, s;
    plain u (.c(c), .d(d), .q(p));
    ansi v (.c(c), .d(p), .q(q));
    plain w (.c(c), .d(q), .q(s));
    DFF r (.CK(c), .D(s), .Q(y));
  endmodule
`;

test("a bank is in its first flop's module, and the others' nets come to it through new ports", () => {
  const result = merging(VERILOG).bank("u/m", "DFF2", ["u/r", "v/inner/r"]).expectSound();
  const written = result.text("top.v");
  expect(written.slice(written.indexOf("module plain_1"))).toBe(text`
    module plain_1 (c, d, q, unused, m_D1, m_Q1);
      output m_D1;
      input m_Q1;
      input c, d, unused;
      output q;
      wire n;
      INV g (.A(n), .Y(q));
      assign n = m_Q1;
      assign m_D1 = d;
    endmodule

    module plain_2 (c, d, q, unused, m_D1, m_Q1);
      input m_D1;
      output m_Q1;
      input c, d, unused;
      output q;
      wire n;
      DFF2 m (.CK(c), .D0(d), .Q0(n), .D1(m_D1), .Q1(m_Q1));
      INV g (.A(n), .Y(q));
    endmodule
    module ansi (input c, input d, output q, output m_D1, input m_Q1);
      plain_1 inner (c, d, q, , m_D1, m_Q1);
    endmodule
    module top (c, d, y);
      wire m_D1;
      wire m_Q1;
      input c, d;
      output y;
      wire p, q, s;
      plain_2 u (.c(c), .d(d), .q(p), .m_D1(m_D1), .m_Q1(m_Q1));
      ansi v (.c(c), .d(p), .q(q), .m_D1(m_D1), .m_Q1(m_Q1));
      plain w (.c(c), .d(q), .q(s));
      DFF r (.CK(c), .D(s), .Q(y));
    endmodule
  `);
  expect(result.fault(["v", "assign m_D1 = d", "assign m_D1 = c"])).toMatch("is on another net");
});

test.each([
  ["m", ["r", "u/r", "v/inner/r", "w/r"]],
  ["v/inner/m", ["v/inner/r", "r", "w/r"]],
])("%s keeps the extracted wires and the constraints of %j", (name, members) => {
  const sdc = "set_load 2 [get_nets w/n]\nset_multicycle_path 2 -to [get_pins w/r/D]";
  merging(VERILOG, { sdc, spef: true }).bank(name, "DFF4", members).expectSound();
});

test.each(["module island;", "module island ();"])("%s gets its first ports, under names that are free", (header) => {
  const verilog = `${header} wire m_D1; DFF r (.CK(1'b0), .D(m_D1), .Q(m_D1)); endmodule
    module top (c, d, y); input c, d; output y; island i (); DFF r (.CK(1'b0), .D(d), .Q(y)); endmodule`;
  const result = merging(verilog).bank("m", "DFF2", ["r", "i/r"]).expectSound({ power: false });
  expect(result.text("top.v")).toContain("module island (m_D1_, m_Q1); output m_D1_; input m_Q1;");
});

test.each([
  ["plain u (.c(c), .d(d), .q(y));", true],
  ["plain u (.*);", false],
  ["plain u [0:0] (.c(c), .d(d), .q(y));", false],
])("a flop may leave %s: %s", (use, mayLeave) => {
  const verilog = `${VERILOG.split("module ansi")[0]} module top (c, d, y); input c, d; output y; ${use} endmodule`;
  const { netlist, protections } = merging(verilog, { def: false }).project.design;
  expect(protections.mayCrossModules(netlist.instances()[0])).toBe(mayLeave);
});

test("supplies are told apart by their nets, whatever a module calls them", () => {
  const verilog = `module one (c, p); input c, p; DFF r (.VDD(p), .CK(c)); endmodule
    module top (c, d, high, low); input c, d, high, low; one u (c, high), v (c, low); DFF r (.VDD(low), .CK(c)); endmodule`;
  const [u, v, own] = merging(verilog, { def: false }).netlist.supplyGroup;
  expect([u === own, v === own]).toEqual([false, true]);
});
