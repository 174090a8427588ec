/** Whatever takes text past a grammar must give what the grammar would, diagnostics included. */

import fc from "fast-check";
import { expect, test } from "vitest";
import { ByteNames } from "../../server/src/base/byte-names";
import { NONE, type IntList } from "../../server/src/base/columns";
import { repeats } from "../../server/src/base/names";
import { SourceFile } from "../../server/src/base/source";
import { readDef } from "../../server/src/formats/def/reader";
import { LibertyGrammar } from "../../server/src/formats/liberty/grammar";
import type { Group } from "../../server/src/formats/liberty/group";
import { numbersIn } from "../../server/src/formats/liberty/numbers";
import { readPlain } from "../../server/src/formats/liberty/plain";
import { BraceScanner } from "../../server/src/formats/liberty/scanner";
import { readSpef } from "../../server/src/formats/spef/reader";
import { Module } from "../../server/src/formats/verilog/module";
import { PlainStatements } from "../../server/src/formats/verilog/plain";
import { readModules } from "../../server/src/formats/verilog/modules";
import { projectOf } from "../support/project";
import { NETLIST, SPEF, SPEF_HEADER, inputOf } from "./samples";

const SEEDED = { seed: 1, numRuns: 400 };

/** The text as it is, or with a few of its words replaced, or with others put before them. */
function variantsOf(text: string, oddWords: readonly string[]): fc.Arbitrary<string> {
  const words = text.split(/(\w+|\s+|\S)/).filter(Boolean);
  const position = fc.noBias(fc.nat(words.length - 1));
  const other = fc.oneof(
    fc.constantFrom("", " ", "\n", "\t", "\r\n", "é", "\\", '"', "/* ; { */", "// }\n", ...oddWords),
    position.map((at) => words[at]),
  );
  return fc
    .array(fc.tuple(position, other, fc.boolean()), { maxLength: 3 })
    .map((changes) => changes.reduce((all, [at, word, keeps]) => all.with(at, keeps ? word + all[at] : word), words))
    .map((all) => all.join(""));
}

const PLAIN_VERILOG = [
  "wire n1, \\n[2] , $n;",
  "NAND g1 (.A(a[3]), .B(\\n[2] ), .Y(n1));",
  "\\RAM \\wire (.D(a), .E(), .Q(new));",
  "INV  g2 ( .A ( \\b [1] ) ,\n .Y ( reg0 ) ) ;",
];
const VERILOG_HEADER = "module m (input [3:0] a, output [1:2] b);";

function verilogRead(text: string, grammarOnly: boolean) {
  const input = { ...inputOf(text), grammarOnly };
  const listed = ({ values, length }: IntList) => [...values.subarray(0, length)];
  const modules = [
    ...readModules([input], { ...input, open: () => undefined, exists: () => false }).modules.values(),
  ].map((module) => {
    // Nothing more of such a module is ever used.
    if (module.fault) return [module.fault.place.start, module.fault.message];
    const { master, ...instances } = module.instances;
    const { port, ...connections } = module.connections;
    return {
      names: module.instanceNames,
      signals: [...module.signals],
      masters: listed(master).map((_, instance) => module.masterOf(instance)),
      ports: listed(port).map((_, connection) => module.portOf(connection)),
      columns: [...Object.values(instances), ...Object.values(connections), module.connectedBits].map(listed),
    };
  });
  return { modules, diagnostics: input.diagnostics.all };
}

test.each(PLAIN_VERILOG)("%j needs no grammar", (statement) => {
  const { source } = inputOf(statement);
  const module = new Module("m", source, 0, 0, 0);
  for (const bus of ["a", "b"]) module.signal(bus, { left: 3, right: 0 });
  expect(new PlainStatements(source.bytes).take(0, module)).toBe(statement.length);
});

test("Verilog is read alike with and without the shortcut", () => {
  const body = [...PLAIN_VERILOG, "wire [1:0] n1;", "`ifdef X\nwire p; wire q;\n`endif", "BUF g3 (.A(1'b0));"];
  const odd = ["wire", "input", "endmodule", "specify", "always", "#1", "(* k *)", "7", "-1", "1_0", "3:2", "`else"];
  const module = variantsOf(`${VERILOG_HEADER}\n${body.join("\n")}\nendmodule\n`, odd);
  const property = fc.property(fc.array(module, { minLength: 10, maxLength: 10 }), (modules) => {
    const text = modules.map((each, index) => each.replace("module m ", `module m${index} `)).join("");
    expect(verilogRead(text, false)).toEqual(verilogRead(text, true));
  });
  fc.assert(property, { ...SEEDED, numRuns: 60 });
});

const LIBERTY = `/* a { comment */ cell ("X") { area : 1.5e-3 ; voltage_map (VDD, 0.7); note : " } ";
  skipped (a) { inner () { text : "{"; } }
  pin (A, B) { when : "!A * B"
    table(t){ index_1 ("1, 2"); values ( \\\n "1, 2", \\\n "3, 4" \\\n ); }; last : yes; }
}`;

function libertyRead(text: string, isPlain: boolean) {
  const input = inputOf(text);
  const [spans, wanted] = [[{ start: 0, end: input.source.size }], new Set(["cell", "pin", "table"])];
  const outline = ({ kind, names, start, attributes, groups }: Group): unknown => [
    [kind, names, start, [...attributes]],
    groups.map(outline),
  ];
  const root = isPlain ? readPlain(input, spans, wanted) : new LibertyGrammar(input).read(spans, wanted);
  return root && [outline(root), input.diagnostics.all];
}

test("Liberty that is taken as plain is read as the grammar reads it", () => {
  expect(libertyRead(LIBERTY, true)).toBeDefined();
  const property = fc.property(variantsOf(LIBERTY, ["/", "/*", "a.b", "[0]", "-", "\\\n"]), (text) => {
    const plain = libertyRead(text, true);
    fc.pre(plain !== undefined);
    expect(plain).toEqual(libertyRead(text, false));
  });
  fc.assert(property, SEEDED);
});

test("SPEF is read alike with and without the shortcut", () => {
  const { netlist } = projectOf(NETLIST).design;
  const spefRead = (text: string, grammarOnly: boolean) => {
    const input = { ...inputOf(text), grammarOnly };
    const { trees, flat } = readSpef([input], netlist)!;
    return [netlist.nets().map((net) => trees.network(net)), flat?.blocks, input.diagnostics.all];
  };
  const odd = [" *V 1 ", " *INDUC ", " *CAP ", " *END ", " *P ", "1:2:3", ":", "1e999", " x "];
  const property = fc.property(variantsOf(SPEF.slice(SPEF_HEADER.length), odd), (nets) => {
    expect(spefRead(SPEF_HEADER + nets, false)).toEqual(spefRead(SPEF_HEADER + nets, true));
  });
  fc.assert(property, { ...SEEDED, numRuns: 200 });
});

test("DEF is read alike with and without the shortcut", () => {
  const defRead = (text: string, grammarOnly: boolean) => {
    const input = { ...inputOf(text), grammarOnly };
    return [{ ...readDef(input), source: undefined }, input.diagnostics.all];
  };
  const sections = `COMPONENTS 2 ;
    - a\\[0\\] DFF + SOURCE TIMING + PLACED ( 1 2 ) FS + HALO 1 2 3 4 ;
    - DO INV old + REGION r ;
    END COMPONENTS
    NETS 2 ;
    - n ( a\\[0\\] D ) ( DO Y + SYNTHESIZED ) ( PIN p ) + ROUTED m1 ( 0 0 ) ( 9 * ) via NEW m2 ( 1 1 ) ;
    - m ( * VDD ) ( DO A ) + USE SIGNAL + ROUTED m1 ( 0 0 ) ;
    END NETS
    END DESIGN`;
  const property = fc.property(variantsOf(sections, [" + ", " ( ", " ) ", " ; ", " - ", " # "]), (text) => {
    expect(defRead(text, false)).toEqual(defRead(text, true));
  });
  fc.assert(property, { ...SEEDED, numRuns: 100 });
});

test("braces are found as a pattern finds them, also where one chunk of the file ends", () => {
  const pieces = fc.array(fc.constantFrom(...'{}"/*\n|é', "//", "/*", "*/", "1, 2.5", "abcdefghi"), { size: "medium" });
  const padding = fc.oneof(fc.nat(3), fc.integer({ min: (1 << 17) - 60, max: 1 << 17 }));
  const property = fc.property(padding, pieces, (length, rest) => {
    const source = SourceFile.fromText("a.lib", " ".repeat(length) + rest.join(""));
    const expected = [...source.text(0, source.size).matchAll(/"[^"]*"?|\/\/.*|\/\*[^]*?(?:\*\/|$)|([{}])/g)];
    const braces = new BraceScanner(source, source.size);
    const found: number[] = [];
    for (let at = braces.next(0); at !== NONE; at = braces.next(at + 1)) found.push(at);
    expect(found).toEqual(expected.filter((match) => match[1]).map(({ index }) => index));
  });
  fc.assert(property, SEEDED);
});

test("numbers are read to the last bit as JavaScript reads them", () => {
  const word = fc.oneof(fc.stringMatching(/^-?\d{0,9}\.?\d{1,9}$/), fc.stringMatching(/^[-+.\de]{1,5}$/));
  const property = fc.property(fc.array(word, { maxLength: 4 }), (words) => {
    const expected = Float64Array.from(words, (text) => Number(text) * 1000);
    expect(numbersIn(`"${words.join('", \\\n"')}"`, 1000)).toEqual(expected.some(Number.isNaN) ? undefined : expected);
  });
  fc.assert(property, SEEDED);
});

test("names are numbered as they are first met, and repeats are found", () => {
  const property = fc.property(fc.array(fc.stringMatching(/^[abé]{0,4}$/), { size: "medium" }), (texts) => {
    const [names, distinct] = [new ByteNames(), [...new Set(texts)]];
    expect(texts.map((text) => names.intern(text))).toEqual(texts.map((text) => distinct.indexOf(text)));
    expect(distinct.map((_, index) => names.text(index))).toEqual(distinct);
    expect(repeats(texts)).toEqual([...texts.keys()].filter((at) => texts.indexOf(texts[at]) < at));
    expect(names.find(Buffer.from("c"), 0, 1)).toBe(NONE);
  });
  fc.assert(property, { ...SEEDED, numRuns: 100 });
});
