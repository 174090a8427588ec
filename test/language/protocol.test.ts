/** Each feature through the protocol. They share a file so that they share one build and one server. */

import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import * as lsp from "vscode-languageserver";
import { TextDocument } from "vscode-languageserver-textdocument";
import { pathOf } from "../../server/src/lsp/uris";
import { useBuiltServer } from "../lsp/client";
import { Editor } from "./editor";
import { DEF, LEF, LIBERTY, SDC, SPEF, VERILOG, positionIn } from "./fixture";

useBuiltServer();

const RTL = "module stage (input clk, d, output reg q);\n  always @(posedge clk) q <= d;\nendmodule\n";
const editor = new Editor(
  {
    general: { markdown: { parser: "marked" } },
    textDocument: {
      hover: { contentFormat: ["markdown"] },
      documentSymbol: { hierarchicalDocumentSymbolSupport: true },
      rename: { prepareSupport: true },
    },
  },
  { "rtl.v": RTL },
);

const EVERYTHING = { range: lsp.Range.create(0, 0, 1000, 0) };
const lineOf = (text: string, piece: string): number => text.split(piece)[0].split("\n").length;

async function hover(file: string, piece: string, through = editor): Promise<string> {
  const { contents } = await through.askAt<lsp.Hover>("hover", file, piece);
  return (contents as lsp.MarkupContent).value.replaceAll("&emsp;", "");
}

/** The slack that the hint beside an instance shows. */
async function hintedSlack(line: number): Promise<string> {
  const hints = await editor.client.hints(editor.path("top.v"));
  return (hints.find(({ position }) => position.line === line - 1)!.label as string).replace(/(?<= ps).*/, "");
}

describe("hover", () => {
  test("an instance shows its worst use, and alternatives that come true when they are typed", async () => {
    const card = await hover("top.v", "RVT fi|rst");
    expect(card).toContain("Instance `b/first` of `INV_X1_RVT`");
    expect(card).toContain(`setup ${await hintedSlack(5)}`);
    expect(card).toContain("(1.5, 8) µm, facing FS");
    expect(card).toContain("`Y = !A`");
    expect(card).toMatch(/\*\*Power:\*\* [\d.]+ .W/);
    expect(card).toMatch(/`A` \| `late` \| `late`.*\n.*`Y` \| `b\/n1` \| 1 load/);
    const [, predicted] = /`INV_X4_LVT` \| (\S+ ps) \| \+[\d.]+ .W/.exec(card)!;
    await editor.type("top.v", VERILOG.replace("INV_X1_RVT first", "INV_X4_LVT first"));
    expect(predicted).toBe(await hintedSlack(5));
  });

  test.each([
    ["top.v", ".|B(bus[1])", ["Input `out/B`", "**Net:** `bus[1]`", "**Driver:** `b/held/Q`", "**Arrival:** rise"]],
    ["top.v", ".q(b|us[0])", ["Net `bus[0]`", "**1 load:** `out/A`", "8 fF is extracted wire"]],
    ["top.v", "input clk, ear|ly", ["Input port `early`", "rise 100.0 ps, fall 100.0 ps"]],
    ["top.v", "DFF_|X1_RVT", ["Cell `DFF_X1_RVT`", "stores `D` on `CK`", "2 instances", "`DFF_X2_LVT`"]],
    ["top.v", "stage |a", ["Instance `a` of module `stage`", "3 cells"]],
    ["top.v", "module st|age", ["**Used as:** `a`, `b`", "6 cells"]],
    ["top.def", "- a/sec|ond", ["Instance `a/second[0]`", "(5, 2) µm"]],
    ["top.spef", "*I *|2:Y", ["Instance `a/first`"]],
    ["top.sdc", "-clock c|lk", ["Clock `clk`", "500.0 ps (2000 MHz)"]],
    ["top.sdc", "create_|clock", ["Clock `clk`", "falls at 250.0 ps"]],
    ["top.sdc", "{*/second[0]/|Y}", ["**2 pins:** `a/second[0]/Y`, `b/second[0]/Y`"]],
    ["top.sdc", "set_multi|cycle", ["**1 port:** `early`", "**1 pin:** `a/held/D`", "-through"]],
    [LIBERTY, "pin (|A)", ["Input `A` of `INV_X1_LVT`", "0.7 fF"]],
    ["top.lef", "MACRO |INV_X1_RVT", ["Cell `INV_X1_RVT`", "25.00 nW"]],
  ])("at $1", async (file, piece, wanted) => {
    const card = await hover(file, piece);
    for (const text of wanted) expect(card).toContain(text);
  });

  test("a clock pin's arrivals count the clock's edges and its latency", async () => {
    await editor.type("top.sdc", `${editor.text("top.sdc")}set_clock_latency 40 [get_clocks clk]\n`);
    expect(await hover("top.v", "held (.C|K")).toContain("**Arrival:** rise 40.0 ps, fall 290.0 ps");
  });

  test("a Liberty table is plotted, with a curve for each of its rows", async () => {
    const [, base64] = /!\[delay \(ps\)\]\(data:image\/svg\+xml;base64,(.*)\)/.exec(
      await hover(LIBERTY, '"3.58,6.|08'),
    )!;
    const svg = Buffer.from(base64, "base64").toString();
    expect(svg.match(/<polyline/g)).toHaveLength(5);
    expect(svg.match(/<circle/g)).toHaveLength(25);
    expect(svg).toContain(">320</text>");
  });

  test("figures are marked stale while the text has an error, and names are found where they now are", async () => {
    await editor.type("top.v", `\n\n${VERILOG.replace("INV_X1_RVT first", "INV_ first")}`);
    expect(await hover("top.v", "RVT he|ld")).toMatch(/^Instance `b\/held` of `DFF_X1_RVT` \(stale\)[^]*have errors/);
    expect(await definitions("top.def", "- o|ut")).toEqual(["top.v:20 out"]);
  });

  test("a name cannot inject Markdown", async () => {
    await editor.type("top.v", VERILOG.replaceAll("\\n.2 ", "\\x`|![i](u)``<b> "));
    const card = await hover("top.v", "RVT he|ld");
    expect(card).toContain("| ``` b/x`¦![i](u)``<b> ``` |");
  });
});

describe("a client without Markdown or trees", () => {
  const plain = new Editor({});

  test("gets cards and plots as text", async () => {
    expect(await hover("top.v", "RVT o|ut (.A(bus[0]), .B", plain)).toMatch(/^Instance out of NAND2_X1_RVT\n\nSlack: /);
    const plot = await hover(LIBERTY, "cell_|rise", plain);
    expect(plot).toMatch(/0\.25 +1 +4 +12 +32\n +5 +3\.58 +6\.08 +15\.9 +41\.8 +107 +[▁-█]{5}\n/);
  });

  test("gets the outline as a list", async () => {
    const symbols = await plain.ask<lsp.SymbolInformation[]>("documentSymbol", "top.v");
    expect(symbols.find(({ name }) => name === "held")).toMatchObject({ containerName: "stage" });
  });
});

async function definitions(file: string, piece: string): Promise<string[]> {
  return (await editor.askAt<lsp.Location[]>("definition", file, piece)).map((found) => editor.describe(found));
}

async function references(file: string, piece: string, includeDeclaration = true): Promise<string[]> {
  const found = await editor.askAt<lsp.Location[]>("references", file, piece, { context: { includeDeclaration } });
  return found.map((location) => editor.describe(location)).sort();
}

describe("navigation", () => {
  const cell = lineOf(readFileSync(LIBERTY, "utf8"), "cell (INV_X1_RVT)");
  test.each([
    ["top.v", "INV_|X1_RVT", [`slate.lib:${cell} INV_X1_RVT`]],
    ["top.v", "first (.|A", [`slate.lib:${cell + 4} A`]],
    ["top.v", ".A(n|1)", ["top.v:4 n1"]],
    ["top.v", "st|age a", ["top.v:1 stage"]],
    ["top.v", ".|d(late)", ["top.v:2 d"]],
    ["top.v", "RVT he|ld", ["top.def:8 a/held", "top.def:11 b/held"]],
    ["top.v", "wire n|1", ["top.def:21 a/n1", "top.def:22 b/n1"]],
    ["top.def", "( b/sec|ond", ["top.v:6 \\second[0]"]],
    ["top.def", "- bu|s[1]", ["top.v:14 bus"]],
    ["top.def", "( a/held |D )", ["top.v:8 D"]],
    ["top.spef", "*D_NET *|1", ["top.v:4 n1"]],
    ["top.spef", "*D_NET b/|n", ["top.v:6 \\n.2"]],
    ["top.sdc", "a/he|ld/D", ["top.v:7 held"]],
    ["top.sdc", "get_ports la|te", ["top.v:12 late"]],
    ["top.sdc", "get_cells $ce|ll", ["top.v:18 out"]],
    ["top.sdc", "-clock c|lk", ["top.sdc:1 create_clock -name clk -period 500 [get_ports clk]"]],
    [LIBERTY, "cell (INV_|X1_RVT", [`top.lef:${lineOf(LEF, "MACRO INV_X1_RVT")} INV_X1_RVT`]],
    ["top.lef", "MACRO INV_|X1_RVT", [`slate.lib:${cell} INV_X1_RVT`]],
  ])("the definition from $1", async (file, piece, wanted) => {
    expect(await definitions(file, piece)).toEqual(wanted);
  });

  test("an instance has the same references from every format", async () => {
    const wanted = [
      ...["top.def:12", "top.def:26", "top.def:27", "top.def:28", "top.spef:29", "top.spef:35", "top.v:18"].map(
        (line) => `${line} out`,
      ),
      "top.sdc:9 get_cells $cell",
    ].sort();
    expect(await references("top.v", "RVT o|ut (.A(bus[0]), .B")).toEqual(wanted);
    expect(await references("top.def", "( o|ut B")).toEqual(wanted);
    expect(await references("top.spef", "*I o|ut:A", false)).toEqual(
      wanted.filter((place) => !place.startsWith("top.v")),
    );
  });

  test("a bit of a bus leaves out the other bits, and is followed into modules", async () => {
    expect(await references("top.sdc", "{bu|s[1]")).toEqual([
      "top.def:27 bus[1]",
      "top.sdc:7 bus[1]",
      "top.v:14 bus",
      "top.v:16 bus",
      "top.v:18 bus",
      "top.v:8 q",
    ]);
  });

  test("a cell's references are its Liberty, its LEF and its uses", async () => {
    const places = (await references("top.lef", "MACRO NAND2_|X1_RVT")).map((place) =>
      place.replace(/(\.l..):.*| .*/, "$1"),
    );
    expect(places).toEqual(["slate.lib", "top.def:12", "top.lef", "top.v:18"]);
  });
});

describe("structure", () => {
  const tree = (symbols: lsp.DocumentSymbol[]): string =>
    symbols.map(({ name, children }) => name + (children?.length ? `(${tree(children)})` : "")).join(" ");
  const outline = async (file: string) => tree(await editor.ask("documentSymbol", file));

  test("each format has an outline", async () => {
    expect(await outline("top.v")).toBe("stage(clk d q first second[0] held) top(clk early late y a b out)");
    expect(await outline("top.def")).toMatch(
      /^COMPONENTS\(a\/first a\/second\[0\] .* out\) PINS\(y\) SPECIALNETS\(VDD\) NETS\(a\/n1 .* y\) SCANCHAINS$/,
    );
    expect(await outline("top.spef")).toBe("a/n1 bus[0] b/n.2");
    expect(await outline("top.sdc")).toBe("clk");
    expect(await outline("top.lef")).toMatch(/^INV_X1_LVT\(A Y /);
    expect(await outline(LIBERTY)).toMatch(/^INV_X1_LVT\(pg_pin pg_pin A Y\(timing internal_power\)\) INV_X1_RVT/);
  });

  test("a long netlist lists only its modules", async () => {
    await editor.type("top.v", VERILOG.replace("  wire [1:0]", `${"// padding\n".repeat(100_000)}$&`));
    expect(await outline("top.v")).toBe("stage top");
    expect(await hover("top.v", "wire [1:0] b|us")).toContain("stands for 2 nets");
  });

  test("modules and statements of several lines fold", async () => {
    const folds = await editor.ask<lsp.FoldingRange[]>("foldingRange", "top.v");
    expect(folds.map(({ startLine, endLine }) => [startLine + 1, endLine + 1])).toEqual([
      [1, 9],
      [7, 8],
      [11, 19],
    ]);
  });

  test("workspace symbols come best first, and are capped", async () => {
    const search = (query: string) =>
      editor.client.connection.sendRequest<lsp.SymbolInformation[]>("workspace/symbol", { query });
    const found = await search("HELD");
    expect(found.map(({ name, location }) => `${name} ${editor.describe(location)}`)).toEqual([
      "a/held top.v:7 held",
      "b/held top.v:7 held",
    ]);
    const names = (await search("b")).map(({ name }) => name);
    expect(names[0]).toBe("b");
    expect(names).toEqual(expect.arrayContaining(["bus[0]", "b/held", "BUF_X1_LVT"]));
    expect(await search("")).toHaveLength(100);
  });

  test("semantic tokens tell what the names of a range are", async () => {
    const { data } = await editor.ask<lsp.SemanticTokens>("semanticTokens/range", "top.v", {
      range: lsp.Range.create(6, 0, 7, 12),
    });
    const [TYPES, MODIFIERS] = [
      ["namespace", "class", "function", "property", "parameter", "variable"],
      ["declaration", "readonly", "static"],
    ];
    const tokens: string[] = [];
    for (let [at, line, character] = [0, 0, 0]; at < data.length; at += 5) {
      [line, character] = [line + data[at], data[at + 1] + (data[at] === 0 ? character : 0)];
      const text = editor.textAt("top.v", lsp.Range.create(line, character, line, character + data[at + 2]));
      tokens.push([text, TYPES[data[at + 3]], ...MODIFIERS.filter((_, bit) => data[at + 4] & (1 << bit))].join(" "));
    }
    expect(tokens).toEqual([
      "DFF_X1_RVT class static",
      "held function declaration static",
      "CK property",
      "clk parameter readonly",
      "D property",
      "\\n.2 variable",
    ]);
  });

  test("fan-in and fan-out are a call hierarchy that crosses modules", async () => {
    const calls = <Call>(direction: string, item: lsp.CallHierarchyItem) =>
      editor.client.connection.sendRequest<Call[]>(`callHierarchy/${direction}Calls`, { item });
    const roots = await editor.askAt<lsp.CallHierarchyItem[]>("prepareCallHierarchy", "top.v", "RVT he|ld");
    expect(roots.map(({ name }) => name)).toEqual(["b/held", "a/held"]);
    const fanIn = await calls<lsp.CallHierarchyIncomingCall>("incoming", roots[0]);
    expect(fanIn.map(({ from }) => `${from.name} ${editor.describe(from)}`)).toEqual([
      "b/second[0] top.v:6 \\second[0]",
      "clk top.v:12 clk",
    ]);
    const [{ to, fromRanges }] = await calls<lsp.CallHierarchyOutgoingCall>("outgoing", roots[0]);
    expect([to.name, editor.textAt("top.v", fromRanges[0])]).toEqual(["out", "q"]);
    expect(await calls("outgoing", to)).toMatchObject([
      { to: { name: "y", detail: expect.stringMatching(/^output, \+/) } },
    ]);
  });
});

describe("completion", () => {
  async function completions(file: string, text: string, piece: string): Promise<lsp.CompletionItem[]> {
    await editor.type(file, text.replace("|", ""));
    return (await editor.askAt<lsp.CompletionList | null>("completion", file, piece))?.items ?? [];
  }
  const inserted = (items: lsp.CompletionItem[]) => items.map(({ textEdit }) => textEdit!.newText);

  test("equivalent cells come first, best slack first, and their slacks come true", async () => {
    const items = await completions("top.v", VERILOG.replace("INV_X1_RVT first", "X4 first"), "X4| first");
    const [equivalents, others] = [items.slice(0, 12), items.slice(12)];
    expect(equivalents.every(({ label }) => label.startsWith("INV_"))).toBe(true);
    expect(others.map(({ label }) => label)).toContain("BUF_X4_RVT");
    const slacks = equivalents.map(({ detail }) => parseFloat(detail!));
    expect(slacks).toEqual(slacks.toSorted((a, b) => b - a));
    await editor.type(
      "top.v",
      TextDocument.applyEdits(TextDocument.create("", "", 0, editor.text("top.v")), [
        items[0].textEdit as lsp.TextEdit,
      ]),
    );
    expect(items[0].detail).toContain(await hintedSlack(5));
  });

  test.each([
    ["NAND2_X1_RVT g (.A(d), .|", ["B", "Y"]],
    ["stage inner (.q(n1), .|)", ["clk", "d"]],
    ["INV_X1_RVT g (.A(n|", ["n1", "\\n.2 "]],
    ["INV_X1_RVT g (.A(|", ["clk", "d", "q", "n1", "\\n.2 "]],
    ["TIE|", ["TIELO", "TIEHI"]],
    ["// TIE|", []],
    ["wire n|", []],
    ["INV_X1_RVT g (.A(d[|", []],
  ])("in Verilog, %s", async (line, wanted) => {
    expect(
      inserted(await completions("top.v", VERILOG.replace("endmodule", `  ${line}\n$&`), `  ${line}\nend`)),
    ).toEqual(wanted);
  });

  test.each([
    ["set_false_path -from [get_ports ea|", ["early"]],
    ["set_false_path -to [get_pins {a/held/D b/hel|", ["b/held/"]],
    ["set_false_path -to [get_pins b/held/|]", ["b/held/CK", "b/held/D", "b/held/Q"]],
    ["set_dont_touch [get_cells a/sec|", ["a/second\\[0\\]"]],
    ["set_load 1 \\\n  [get_nets {bu|}]", ["bus[1]", "bus[0]"]],
    ["set_input_delay 1 -clock |", ["clk"]],
    ["create_clock -period |", []],
    ["# get_ports e|", []],
  ])("in SDC, %s", async (line, wanted) => {
    expect(inserted(await completions("top.sdc", `${SDC}${line}\n`, `${line}\n`))).toEqual(wanted);
  });

  test("in SDC, commands and their options", async () => {
    const offered = async (line: string) => inserted(await completions("top.sdc", `${SDC}${line}\n`, `${line}\n`));
    expect(await offered("set_load 1 [all_|")).toContain("all_outputs");
    expect(await offered("create_clock -|")).toEqual(expect.arrayContaining(["-name", "-period", "-waveform"]));
    expect(await offered("create_clock [get_ports -|")).not.toContain("-period");
  });

  test("in DEF, a component's cell", async () => {
    const items = await completions("top.def", DEF.replace("out NAND2_X1_RVT", "out |"), "- out | +");
    expect(items[0]).toMatchObject({
      label: expect.stringMatching(/^NAND2_/),
      detail: expect.stringContaining(" ps, "),
    });
  });
});

test("each SDC query says how many objects it matches, and its hint moves with a stale line", async () => {
  const sdc = `${SDC}foreach side {a b} { set_false_path -through [get_pins $side/first/*] }\nget_cells none\n`;
  await editor.type("top.sdc", sdc);
  const hints = await editor.client.hints(editor.path("top.sdc"));
  expect(hints.map(({ label }) => label).join("; ")).toBe(
    "1 port; 1 port; 1 port; 1 port; 1 port; 1 pin; 2 nets; 2 pins; 1 cell; 4 pins; no match",
  );
  expect(hints[6]).toMatchObject({ position: positionIn(sdc, "b/n1}]|"), tooltip: "bus[1], b/n1" });
  await editor.type("top.sdc", `set_load {\n${sdc}`);
  const [first] = await editor.client.hints(editor.path("top.sdc"));
  expect(first).toMatchObject({ label: "1 port (stale)", position: { line: 1 } });
});

describe("rename", () => {
  test("changes every format, and leaves the slacks as they were", async () => {
    const before = await editor.client.hints(editor.path("top.v"));
    expect(await editor.askAt("prepareRename", "top.sdc", "a/he|ld/D")).toMatchObject({ placeholder: "held" });
    const { changes } = await editor.askAt<lsp.WorkspaceEdit>("rename", "top.sdc", "a/he|ld/D", { newName: "kept" });
    for (const [uri, edits] of Object.entries(changes!)) {
      const path = pathOf(uri)!;
      await editor.type(path, TextDocument.applyEdits(TextDocument.create(uri, "", 0, editor.text(path)), edits));
    }
    for (const [file, text] of Object.entries({ "top.v": VERILOG, "top.def": DEF, "top.spef": SPEF, "top.sdc": SDC }))
      expect(editor.text(file)).toBe(text.replaceAll("held", "kept"));
    expect((await editor.client.hints(editor.path("top.v"))).map(({ label }) => label)).toEqual(
      before.map(({ label }) => label),
    );
  });

  test("a refusal gives its reason", async () => {
    await expect(editor.askAt("prepareRename", "top.v", "INV_|X1")).rejects.toThrow("Only an instance or a net");
    await editor.type("top.sdc", `${SDC}set_load {\n`);
    await expect(editor.askAt("rename", "top.v", "RVT he|ld", { newName: "kept" })).rejects.toThrow(
      "The project has errors",
    );
  });
});

test("a file that is not the project's gets no answers", async () => {
  await editor.type("rtl.v", RTL);
  const params = { newName: "other", context: { includeDeclaration: true } };
  for (const method of [
    "hover",
    "definition",
    "references",
    "completion",
    "prepareRename",
    "rename",
    "prepareCallHierarchy",
    "documentSymbol",
    "foldingRange",
  ])
    expect(await editor.askAt(method, "rtl.v", "module st|age", params)).toBeNull();
  expect(await editor.ask("semanticTokens/range", "rtl.v", EVERYTHING)).toBeNull();
});
