/** What the server gives the layout, as the view unpacks it. */

import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, describe, expect, test } from "vitest";
import { TextDocument } from "vscode-languageserver-textdocument";
import { unpack, unpackShapes } from "../../client/src/webview/layout/unpack";
import { range } from "../../server/src/base/collections";
import { overlapArea } from "../../server/src/base/geometry";
import { LATE } from "../../server/src/design/lanes";
import { loadProject } from "../../server/src/formats/project/loader";
import type { ColourMode, Subject } from "../../server/src/ide/drawing/views";
import { LiveDesign } from "../../server/src/session/live-design";
import { Analysis } from "../../server/src/timing/analysis";
import { FANOUT, placedProject } from "../ide/placed";
import { DEF, LIBERTY, VERILOG, positionIn, writeProject } from "../language/fixture";
import { loaded } from "../support/project";

function open(folder: string): LiveDesign {
  const design = new LiveDesign(join(folder, "slackline.json"));
  design.update(new Map());
  return design;
}

const folder = writeProject();
const design = open(folder);
afterAll(() => rmSync(folder, { recursive: true }));

/** By the name of each cell. */
async function valuesOf(of: LiveDesign, mode: ColourMode): Promise<Record<string, number | string>> {
  const { key, colouring } = of.drawing.picture(mode, undefined)!;
  const values = new Float32Array(await unpack(colouring.values));
  const details = of.drawing.details(key.edition, range(values.length));
  return Object.fromEntries(
    details.map(({ name, index }) => [name, colouring.classes?.[values[index]] ?? values[index]]),
  );
}

async function cornersOf(kind: "boxes" | "lines", packed: string): Promise<number[][]> {
  const shapes = await unpackShapes(kind, packed);
  return range(shapes.count).map((at) => Object.values(shapes.box(at)));
}

describe("a picture", () => {
  test("has each cell where the DEF puts it, and its origin where its orientation does", async () => {
    const { key, cells } = design.drawing.picture("slack", undefined)!;
    const shapes = await unpackShapes("boxes", cells!.boxes);
    const at = shapes.pick({ x: 1600, y: 8100 })!;
    expect(shapes.box(at)).toEqual({ x0: 1500, y0: 8000, x1: 1950, y1: 9200 });
    expect(design.drawing.details(key.edition, [shapes.sources[at]])).toMatchObject([
      { name: "b/first", cell: "INV_X1_RVT", origin: { x: 1500, y: 9200 }, pins: [{ name: "A" }, { drives: true }] },
    ]);
    expect(design.drawing.details("another edition", [0])).toEqual([]);
  });

  test("leaves out what the view has, until an edit changes it", () => {
    const [edited, path] = [open(folder), join(folder, "top.def")];
    const { key } = edited.drawing.picture("slack", undefined)!;
    expect(edited.drawing.picture("slack", key)).toMatchObject({ key, floor: undefined, cells: undefined });
    edited.update(new Map([[path, DEF.replace("( 5000 2000 )", "( 6000 2000 )")]]));
    expect(edited.drawing.picture("slack", key)).toMatchObject({ floor: undefined, cells: expect.any(Object) });
  });

  test("is coloured by the slacks that the hints show, and by powers that add up to the design's", async () => {
    const [slacks, powers] = [await valuesOf(design, "slack"), await valuesOf(design, "power")];
    const hints = design.hints.slacks(join(folder, "top.v"), { first: 0, last: 99 });
    expect(hints).toHaveLength(4);
    for (const { instance, setupPs } of hints) expect(slacks[instance]).toBe(Math.fround(setupPs));
    const [, total] = design.drawing
      .spotlight({ kind: "pattern", names: ["*"] })!
      .facts.find(([name]) => name === "Power")!;
    const sum = (Object.values(powers) as number[]).reduce((a, b) => a + b);
    expect(`${(sum * 1e6).toPrecision(4)} µW`).toBe(total);
  });

  test.each([
    ["kind", { "a/first": "Buffer or inverter", "a/held": "Flip-flop", out: "Logic" }],
    ["threshold", { out: "RVT" }],
    ["clock", { "b/first": "clk", "b/held": "clk" }],
    ["hierarchy", { "a/held": "a", "b/second[0]": "b", out: "top" }],
  ] as const)("is coloured by %s", async (mode, classes) => {
    expect(await valuesOf(design, mode)).toMatchObject(classes);
  });

  test("gives a cell the density of its square", async () => {
    // The rows are 21 by 9.6 µm, which makes three squares of 7 µm across. The last holds load4, load10 and out1.
    const densities = await valuesOf(open(placedProject(FANOUT)), "density");
    const widthOf = (cell: string) =>
      Number(
        new RegExp(`MACRO ${cell}\\b[^]*?SIZE (\\S+)`).exec(readFileSync(LIBERTY.replace(/lib$/, "lef"), "utf8"))![1],
      );
    expect(densities.load4).toBeCloseTo((2 * widthOf("INV_X4_RVT") * 1.2) / (7 * 9.6), 6);
  });
});

describe("the cursor", () => {
  test.each([
    ["top.v", "RVT fi|rst", "instance", ["a/first", "b/first"]],
    ["top.v", "|  NAND2_X1_RVT out (.A(bus[0]), .B", "instance", ["out"]],
    ["top.v", "|    .D(", "instance", ["a/held", "b/held"]],
    ["top.v", ".|B(bus[1])", "pin", ["out/B"]],
    ["top.v", ".q(b|us[0])", "net", ["bus[0]"]],
    ["top.v", "stage |a", "block", ["a"]],
    ["top.def", "( 25000 80|00 ) N", "instance", ["b/second[0]"]],
    ["top.spef", "*I *|2:Y", "instance", ["a/first"]],
    ["top.sdc", "-clock c|lk", "clock", ["clk"]],
    ["top.lef", "MACRO |INV_X1_RVT", "cell", ["INV_X1_RVT"]],
  ])("in %s at %s", (file, piece, kind, names) => {
    const path = join(folder, file);
    expect(design.links.subjectAt(path, positionIn(readFileSync(path, "utf8"), piece))).toEqual({ kind, names });
  });

  test("is on nothing in a declaration of ports", () => {
    expect(design.links.subjectAt(join(folder, "top.v"), positionIn(VERILOG, "in|put clk, early"))).toBeUndefined();
  });
});

describe("a subject", () => {
  test.each<[Subject, string[]]>([
    [{ kind: "block", names: ["a"] }, ["a/first", "a/held", "a/second[0]"]],
    [{ kind: "cell", names: ["DFF_X1_RVT"] }, ["a/held", "b/held"]],
    [{ kind: "clock", names: ["clk"] }, ["a/held", "b/held"]],
    [{ kind: "pattern", names: ["*/SECOND[0]"] }, ["a/second[0]", "b/second[0]"]],
    [{ kind: "area", box: { x0: 0, y0: 0, x1: 5001, y1: 8001 } }, ["a/first", "a/second[0]", "b/first"]],
  ])("%j stands for its instances", (subject, names) => {
    expect(design.links.instancesOf(subject).sort()).toEqual(names);
  });

  test("that is a net has its fan-out and its routing", async () => {
    const { title, facts, fanOut } = design.drawing.spotlight({ kind: "net", names: ["b/n1"] })!;
    expect([title, ...facts.slice(0, 2)]).toEqual(["Net b/n1", ["Driver", "b/first/Y"], ["Loads", "1"]]);
    const [[x0, , x1], ...others] = await cornersOf("lines", fanOut);
    expect([x0 > 1500 && x0 < 1950, x1 > 25000 && x1 < 25450, others]).toEqual([true, true, []]);
    const { wires } = design.drawing.spotlight({ kind: "net", names: ["b/n1"] })!;
    expect(await cornersOf("boxes", wires)).toEqual([[1500, 8000, 25000, 8000]]);
    expect(design.drawing.spotlight({ kind: "net", names: ["gone"] })).toBeUndefined();
  });

  test("has a line in the netlist and one in the DEF", () => {
    const [inNetlist, inDef] = (["netlist", "def"] as const).map((file) =>
      design.links.locate({ kind: "instance", names: ["b/held"] }, file)!,
    );
    expect([inNetlist.range.start, inDef.range.start]).toEqual([
      positionIn(VERILOG, "RVT |held"),
      positionIn(DEF, "- |b/held"),
    ]);
  });

  test("is found by a part of its name, the best first", () => {
    expect(design.drawing.search("HELD").map(({ kind, names }) => `${kind} ${names[0]}`)).toEqual([
      "instance a/held",
      "instance b/held",
      "pattern *HELD*",
    ]);
  });
});

describe("a dragged cell", () => {
  test("lands on a site, pushes what is there, and has the slack that it was promised", () => {
    const project = placedProject(FANOUT);
    const { fixes } = open(project);
    // Onto the first load, a little off its row.
    const { fix, box, pushed, effect } = fixes.move("last", { x: 3210, y: 140 });
    expect([box.x0 % 150, box.y0, pushed.length]).toEqual([0, 0, 1]);
    const [{ path, edits }, ...others] = fixes.changes(fix);
    expect([path, others]).toEqual([join(project, "top.def"), []]);
    writeFileSync(
      path,
      TextDocument.applyEdits(TextDocument.create(path, "", 0, readFileSync(path, "utf8")), [...edits]),
    );

    const analysis = new Analysis(loaded(loadProject(project)).design);
    const { netlist, placement } = analysis.design;
    const [last, boxes] = [
      netlist.instancesByName.get("last")!,
      netlist.instances().map((each) => placement!.box(each)!),
    ];
    expect(placement!.box(last)).toEqual(box);
    expect(boxes.some((a) => boxes.some((b) => a !== b && overlapArea(a, b) > 0))).toBe(false);
    expect(effect.slacksPs[1]).toBeCloseTo(analysis.instanceSlack(last, LATE), 3);
    expect(effect.slacksPs[1]).not.toBeCloseTo(effect.slacksPs[0], 2);
  });

  test("says why it cannot move", () => {
    const project = placedProject(FANOUT);
    const path = join(project, "top.def");
    writeFileSync(path, readFileSync(path, "utf8").replace("weak INV_X1_RVT + PLACED", "weak INV_X1_RVT + FIXED"));
    const { fixes } = open(project);
    expect(() => fixes.move("weak", { x: 9000, y: 1200 })).toThrow("It is fixed.");
    expect(() => fixes.move("last", { x: 90_000, y: 0 })).toThrow("There is no room here.");
    expect(() => design.fixes.move("out", { x: 0, y: 0 })).toThrow("the DEF has no rows");
  });
});
