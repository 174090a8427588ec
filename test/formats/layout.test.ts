import { describe, expect, test } from "vitest";
import { FIXED, UNPLACED } from "../../server/src/design/placement";
import { emptyTechnology } from "../../server/src/design/technology";
import { readLef } from "../../server/src/formats/lef/reader";
import { loadTexts, projectOf } from "../support/project";
import { DEF, LEF, LIB, PLACED, inputOf, joinedTo, messages, pinOf } from "./samples";

describe("LEF", () => {
  function read(text: string) {
    const [input, technology] = [inputOf(text), emptyTechnology()];
    readLef(input, technology);
    return { ...technology, messages: messages(input) };
  }

  test("sites, macros and wire rates", () => {
    const { sites, macros, layers } = read(LEF);
    expect(sites.get("core")).toEqual({ width: 0.5, height: 2 });
    expect(macros.get("NAND")).toMatchObject({
      width: 1.5,
      height: 2,
      isBlock: false,
      supplyPins: ["VSS"],
      groundAtBottom: true,
      groundAtTop: false,
    });
    // 0.5 Ω per square on 0.1 µm; 0.2 fF/µm² on 0.1 µm and 0.04 fF/µm on each edge.
    expect(layers).toEqual([{ kiloOhms: expect.closeTo(0.005, 9), femtofarads: expect.closeTo(0.1, 9) }]);
  });

  test("a pin lies at the centre of its shapes, moved by the origin, and may have its macro's name", () => {
    const { macros, messages } = read(`MACRO PAD CLASS PAD ; ORIGIN 1 1 ; SIZE 8 BY 8 ;
      PIN PAD PORT LAYER m1 ; RECT MASK 2 0 0 1 1 ; POLYGON 1 1 4 1 4 2 ; END END PAD
      OBS LAYER m1 ; RECT 0 0 8 8 ; END END PAD`);
    expect(messages).toEqual([]);
    expect(macros.get("PAD")).toMatchObject({ isBlock: true, pins: new Map([["PAD", { x: 3, y: 2 }]]) });
  });

  test("vias, properties and comments are passed over, in either case", () => {
    const { sites, layers, messages } = read(`# SITE no
      Via v DEFAULT LAYER m1 ; RECT 0 0 1 1 ; END v
      LAYER cut TYPE CUT ; PROPERTY LEF58_X "SPACING 1 ; END cut ;" ; END cut
      site s size 1 by 2; end s`);
    expect([[...sites.keys()], layers, messages]).toEqual([["s"], [], []]);
  });

  test("a rule may close without its name", () => {
    const rule = "NONDEFAULTRULE wide LAYER m1 WIDTH 2 ; END m1 END\n";
    expect([...projectOf({ ...PLACED, "a.lef": rule + LEF }).design.placement!.technology.sites.keys()]).toEqual([
      "core",
    ]);
  });

  test.each(["MACRO M SIZE 1 BY 1 ;", "MACRO M PIN M END M", "VIA v"])("%j is cut short", (text) => {
    expect(read(text).messages).toEqual([expect.stringContaining("may have been cut short")]);
  });
});

describe("DEF", () => {
  const edited = (old: string, text: string) => ({ ...PLACED, "a.def": DEF.replace(old, text) });

  test("rows, components and pins, matched with the netlist through their escapes", () => {
    const { placement, netlist } = projectOf(PLACED).design;
    expect(placement!.floorplan).toMatchObject({
      die: { x0: 0, y0: 0, x1: 50_000, y1: 4000 },
      rows: [{ y: 0, siteCount: 100, step: 500, height: 2000 }, { y: 2000 }],
    });
    expect(placement!.box(netlist.instancesByName.get("flat/r")!)).toEqual({ x0: 20_000, y0: 0, x1: 24_000, y1: 2000 });
    expect(["g/A", "clk"].map((name) => placement!.pinPoint(pinOf(netlist, name)))).toMatchObject([
      { x: 5200, y: 400 },
      { x: 0, y: 1000 },
    ]);
  });

  test("fixed cells are frozen, and the ends of scan chains stay single", () => {
    const def = DEF.replace(
      "cb BUF + PLACED",
      "fill FILL + PLACED ( 1 1 ) N ;\n- cb BUF + HALO 1 2 3 4 + FIXED",
    ).replace(
      "END DESIGN",
      `GROUPS 1 ; - grp u/* + REGION reg ; END GROUPS
       SCANCHAINS 1 ; - chain + START u/r Q + FLOATING flat\\/r ( IN D ) ( OUT Q ) + STOP PIN so ; END SCANCHAINS
       BLOCKAGES 2 ; - PLACEMENT RECT ( 5 5 ) ( 9 9 ) ; - PLACEMENT + SOFT RECT ( 0 0 ) ( 1 1 ) ; END BLOCKAGES
       END DESIGN`,
    );
    const { placement, netlist, protections } = projectOf({ ...PLACED, "a.def": def }).design;
    expect([...protections.frozen].map((id) => netlist.instanceNames[id])).toEqual(["cb", "fill"]);
    expect([...protections.keptSingle.keys()].map((id) => netlist.instanceNames[id])).toEqual(["u/r"]);
    expect(placement!.status[0]).toBe(FIXED);
    expect(placement!.floorplan.keepOuts).toEqual([
      { x0: 5, y0: 5, x1: 9, y1: 9 },
      { x0: -1, y0: -2, x1: 1003, y1: 2004 },
    ]);
  });

  test("other dividers and brackets give the same names", () => {
    const def = DEF.replace("DESIGN top ;", 'DIVIDERCHAR "|" ; BUSBITCHARS "<>" ;')
      .replaceAll("u/", "u|")
      .replace("- clk + NET clk", "- a<1> + NET a<1>");
    const loading = loadTexts({ ...PLACED, "a.def": def });
    const { placement, netlist } = loading.project!.design;
    expect(messages(loading)).toEqual([]);
    expect(placement!.pinPoint(pinOf(netlist, "a[1]"))).toMatchObject({ x: 0, y: 1000 });
  });

  test.each([
    ["S", { x0: -3, y0: -4, x1: 1001, y1: 2002 }],
    // Turned a quarter anticlockwise, the macro's top is on the left and its left at the bottom.
    ["W", { x0: -4, y0: -1, x1: 2002, y1: 1003 }],
  ])("a halo turns with a macro that faces %s", (facing, box) => {
    const files = edited("cb BUF + PLACED ( 0 0 ) N", `cb BUF + HALO 1 2 3 4 + PLACED ( 0 0 ) ${facing}`);
    expect(projectOf(files).design.placement!.floorplan.keepOuts).toEqual([box]);
  });

  const alone = (nets: string) => ({
    "a.lib": LIB,
    "a.lef": LEF,
    "a.def": `DESIGN d ; COMPONENTS 2 ; - i INV ; - j INV + UNPLACED ; END COMPONENTS
      PINS 2 ; - in[0] + NET n + DIRECTION INPUT ; - VSS + NET VSS + USE GROUND ; END PINS
      SPECIALNETS 1 ; - VSS ( * VSS ) ; END SPECIALNETS NETS 2 ; ${nets} END NETS END DESIGN`,
  });

  test("a DEF alone is a netlist", () => {
    const { netlist, placement } = projectOf(
      alone("- n ( PIN in[0] ) ( i A ) ; - m ( i Y ) ( j A + SYNTHESIZED ) ;"),
    ).design;
    expect(netlist.ports).toMatchObject([{ name: "in[0]", bus: "in", direction: "input" }]);
    expect([joinedTo(netlist, "i/A"), joinedTo(netlist, "i/Y")]).toEqual([
      ["i/A", "in[0]"],
      ["i/Y", "j/A"],
    ]);
    expect(placement!.status[1]).toBe(UNPLACED);
  });

  test.each([
    [alone("- b[0] ( i A ) ; - b\\[0\\] ( j A ) ;"), "error: Two nets are named b[0]"],
    [edited("g NAND", "g INV"), "9: warning: g is NAND in the netlist"],
    [edited("- o INV", "- p INV"), "13: warning: p is not in the netlist"],
    [edited("- o INV", "- g INV"), "13: error: There is already a component named g"],
    [edited("- o INV", "- r[0] INV"), "13: warning: r[0] differs from an earlier component only in backslashes"],
    [edited("( 5000 0 ) N", "( 5000 0 ) UP"), "9: error: Expected an orientation"],
    [edited("( 5000 0 )", "( 5,0 0 )"), '9: error: Expected a number, but found "5,0"'],
    [edited("MICRONS 1000", "MICRONS 0"), "3: error: The number of units"],
    [edited("DESIGN top ;", 'BUSBITCHARS "<" ;'), '2: error: Expected something like BUSBITCHARS "[]"'],
    [edited("r0 core", "r0 other"), "5: warning: Site other is in no LEF file"],
    [edited("MICRONS 1000", "MICRONS 100"), "5: warning: These rows step by 500, but their site is 50 wide"],
    [edited("( g Y )", "( g A )"), "21: warning: Only 0 of this file's 1 net match the netlist"],
    [edited("- o INV + PLACED ( 25000 0 ) N ;", ""), "no place to 1 of 8 instances, such as o; it lacks 1 altogether"],
    [edited("END DESIGN", ""), 'error: The file ends before "END DESIGN"'],
  ])("a fault is reported (%#)", (files, message) => expect(messages(loadTexts(files))[0]).toContain(message));
});
