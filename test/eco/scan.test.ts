import { describe, expect, test } from "vitest";
import { useMerging } from "./merging";

const merging = useMerging();

/** The chain runs from `ds` through a, b, e and f. */
const chain = (cell = "SDFF", out = "Q") => `module top (c, d, de, ds, qa, qb, qe, qf, so);
  input c, d, de, ds; output qa, qb, qe, qf, so;
  ${["a", "b", "e", "f"]
    .map((name, at, all) => {
      const scanIn = at === 0 ? "ds" : (out === "Q" ? "q" : "s") + all[at - 1];
      const scanOut = out === "Q" ? "" : `, .SO(s${name})`;
      return `${cell} ${name} (.CK(c), .SE(de), .SI(${scanIn}), .D(d), .Q(q${name})${scanOut});`;
    })
    .join("\n  ")}
  BUF last (.I(${out === "Q" ? "qf" : "sf"}), .Z(so));
endmodule`;
const listed = (lists: string, out = "Q") => ({
  def: `SCANCHAINS 1 ;
- one + PARTITION p MAXBITS 9 + COMMONSCANPINS ( IN SI ) ( OUT ${out} ) + START PIN ds
  ${lists}
  + STOP last I ;
END SCANCHAINS`,
});
const ORDERED = listed("+ ORDERED a b ( IN SI ) e f");
const listsOf = (def: string) => /START PIN ds\s+([^]*?)\s+\+ STOP/.exec(def)![1];

test("a DEF's chains are read with their common pins, and tell where each flop is", () => {
  const { project, netlist } = merging(chain(), listed("+ ORDERED a ( BITS 2 ) b ( IN D ) + FLOATING e f ( OUT Z )"));
  expect(project.def!.file.scanChains).toMatchObject([
    {
      name: "one",
      partition: ["p", "MAXBITS", "9"],
      start: ["PIN", "ds"],
      stop: ["last", "I"],
      lists: [
        {
          isOrdered: true,
          cells: [
            { name: "a", input: "SI", output: "Q", bits: 2 },
            { name: "b", input: "D", bits: 1 },
          ],
        },
        { isOrdered: false, cells: [{ name: "e" }, { name: "f", output: "Z" }] },
      ],
    },
  ]);
  const { scanPlaces, keptSingle } = project.design.protections;
  expect(Array.from(scanPlaces, ([pin, { list, position }]) => [netlist.pinName(pin), list, position])).toEqual([
    ["a/SI", 0, 0],
    ["b/D", 0, 1],
    ["e/SI", 1, undefined],
  ]);
  expect(Array.from(keptSingle.keys(), (id) => netlist.instanceNames[id])).toEqual(["f", "last"]);
});

describe("a bank with a scan input for each bit", () => {
  const result = () => merging(chain(), ORDERED).bank("m", "SDFF2", ["e", "a"]);

  test("is in the chain once for each, wherever its flops were", () => {
    expect(listsOf(result().expectSound().text("top.def"))).toBe(
      "+ ORDERED m ( IN SI1 ) ( OUT Q1 ) b ( IN SI ) m ( IN SI0 ) ( OUT Q0 ) f",
    );
  });

  test.each([
    [/m \( IN SI1 \) \( OUT Q1 \) (b \( IN SI \))/, "$1 m ( IN SI1 ) ( OUT Q1 )"],
    ["( OUT Q1 )", "( OUT Q0 )"],
    [" m ( IN SI0 ) ( OUT Q0 )", ""],
    ["ORDERED", "FLOATING"],
    ["START PIN ds", "START PIN de"],
  ])("is refused if the DEF says otherwise: %s", (pattern, replacement) => {
    expect(result().fault(["def", pattern, replacement])).toBe("the scan chain one of the DEF has changed");
  });

  test("can be split again", () => {
    const def = result().split("m", "SDFF", ["x", "z"]).expectSound().text("top.def");
    expect(listsOf(def)).toBe("+ ORDERED z ( IN SI ) ( OUT Q ) b ( IN SI ) x ( IN SI ) ( OUT Q ) f");
  });
});

describe("a bank with a chain inside it", () => {
  const inside = (members: string[], options: object = ORDERED, cell = "CHAIN4") =>
    merging(chain(), options).bank("m", cell, members, { SI: [`${members[0]}/SI`] });

  test("takes one place in the DEF's chain, and its inner scan inputs go", () => {
    const result = inside(["b", "e", "f"], { ...ORDERED, spef: true }).expectSound();
    expect(listsOf(result.text("top.def"))).toBe("+ ORDERED a m ( IN SI ) ( OUT Q2 ) ( BITS 3 )");
    expect(result.text("top.def")).toContain("- qb ( m Q0 ) ( PIN qb ) ;");
    expect(result.draft().effect.renamedPins).not.toHaveProperty("e/SI");
    expect(result.fault(["def", "BITS 3", "BITS 4"])).toBe("the scan chain one of the DEF has changed");
  });

  test("takes its flops from anywhere in a floating list, and leaves a scan output of its own open", () => {
    const result = inside(["a", "b"], listed("+ FLOATING b f a e"), "CHAIN2").expectSound();
    expect(listsOf(result.text("top.def"))).toBe("+ FLOATING f m ( IN SI ) ( OUT Q1 ) ( BITS 2 ) e");
  });

  test.each([
    [["b", "a"], "a/SI is gone"],
    [["a", "e"], "e/SI is gone"],
    [["a", "e", "b"], "b has another function"],
  ])("is refused if %j is not the chain's order", (members, fault) => {
    expect(inside(members, {}).fault()).toBe(fault);
  });

  test("is refused if a spare bit would lengthen the chain", () => {
    const pins = { SI: ["a/SI"], D1: [], Q1: [], D2: ["b/D"], Q2: ["b/Q"] };
    expect(merging(chain()).bank("m", "CHAIN4", ["a", "b"], pins).fault()).toBe("b has another function");
  });

  test("is refused if its flops are in two lists, or not neighbours in theirs", () => {
    expect(() => inside(["b", "e"], listed("+ ORDERED a b + ORDERED e f")).fault()).toThrow("cannot be rewritten at e");
    expect(inside(["a", "b"], listed("+ ORDERED a e b f")).fault()).toBe("the scan chain one of the DEF has changed");
  });

  test("does without the flops' own scan outputs, and the nets between them", () => {
    const result = merging(chain("SDFFO", "SO"), { ...listed("+ ORDERED a b e f", "SO"), spef: true });
    result.bank("m", "CHAIN2", ["a", "b"], { SI: ["a/SI"], SO: ["b/SO"] }).expectSound();
    expect(listsOf(result.text("top.def"))).toBe("+ ORDERED m ( IN SI ) ( OUT SO ) ( BITS 2 ) e f");
    expect(result.text("top.spef")).not.toContain("*D_NET sa ");
  });

  test("keeps what the SDC says of the scan inputs that are left", () => {
    const result = inside(["a", "b"], { sdc: "set_false_path -hold -to [get_pins {a/SI b/SI e/SI}]" }).expectSound();
    expect(result.text("top.sdc")).toContain("[get_pins {m/SI e/SI}]");
  });
});
