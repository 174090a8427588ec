/** The worked examples of Liu et al., and their method on a small library with mixed cells. */

import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { placesIn } from "../../server/src/banking/bit-drives";
import { weakenable } from "../../server/src/banking/bit-sizing";
import { FOR_FLOPS, sampleDrives } from "../../server/src/banking/methods/mixed-drive";
import { range } from "../../server/src/base/collections";
import { Random } from "../../server/src/base/random";
import { propose } from "../../server/src/flow/propose";
import { Files } from "../../server/src/formats/project/files";
import { loadProject } from "../../server/src/formats/project/loader";
import { powerOfMix } from "../bench/mixed-drive";
import { useFolders } from "../flow/folders";
import { loaded } from "../support/project";

describe("the paper's example", () => {
  /** Stretches of a line, whose cliques are those of its figure 6. */
  const WEAK = { a: [0, 1], b: [0, 1], c: [0, 1], d: [0, 1], e: [3, 4], f: [4, 5], g: [4, 5] };
  const MORE = { h: [10, 10], l: [12, 12], i: [20, 21], j: [21, 23], k: [23, 24], m: [26, 26] };
  const STRONG = { e: [1, 4], h: [10, 11], l: [11, 12], i: [20, 23], m: [23, 26] };

  function merged(allowsSpareBits: boolean): string[] {
    const made: string[] = [];
    const drives = [
      { ...WEAK, ...MORE },
      { ...WEAK, ...MORE, ...STRONG },
    ].map((spans, strength) => ({
      flops: Object.entries(spans).map(([name, [x0, x1]], id) => ({
        id,
        name,
        region: { x0, x1, y0: 0, y1: 0 },
        neighbours: [],
      })),
      widths: [4, 2],
      powerOf: (width: number) => powerOfMix(width, strength * width),
      allowsSpareBits,
      random: new Random(1),
      place: (members: readonly { name: string }[]) =>
        made.push(
          `${members
            .map(({ name }) => name)
            .sort()
            .join("")} ${strength + 1}×`,
        ) > 0,
    }));
    sampleDrives(FOR_FLOPS)(drives);
    return made;
  }

  test("gives four banks, of which two are strong and one has an empty bit", () => {
    expect(merged(true).sort()).toEqual(["abcd 1×", "efg 1×", "hl 2×", "ijkm 2×"]);
  });

  test("leaves a flop single if no bit may be empty", () => {
    expect(merged(false).sort()).toEqual(["abcd 1×", "fg 1×", "hl 2×", "ijkm 2×"]);
  });
});

test("the paper's mixes of four bits take 282, 324 and 366 µW", () => {
  expect([1, 2, 3].map((strong) => Math.round(powerOfMix(4, strong)))).toEqual([282, 324, 366]);
});

test("a bit may be weakened if it is empty or has over 0.95 of the mean slack, and never if it is late", () => {
  expect(
    weakenable([
      [94, 96],
      [110, Infinity],
    ]),
  ).toEqual([
    [false, true],
    [true, true],
  ]);
  expect(weakenable([[-1, -99]])).toEqual([[false, false]]);
});

test("one strong bit of eight fits a cell with two, and three do not", () => {
  const [cell, free] = [[2, 2, 2, 2, 2, 2, 1, 1], new Array<number>(8).fill(Infinity)];
  const places = placesIn(cell, free.with(0, 1))!;
  expect([cell[places[0]], places.filter((place, bit) => place !== bit).length]).toEqual([1, 2]);
  expect(placesIn(cell, free.fill(1, 0, 3))).toBeUndefined();
});

describe("on a design", () => {
  const folderOf = useFolders();
  const table = (kind: string, at: number, slope = 0) => `${kind} (byLoad) { values ("${at}, ${at + 100 * slope}"); }`;
  const SETUP = ["setup", "hold"].map(
    (type) => `timing () { related_pin : CK; timing_type : ${type}_rising;
      rise_constraint (scalar) { values ("1"); } fall_constraint (scalar) { values ("1"); } }`,
  );

  /** A letter for each bit: it is weak, or strong with half the resistance. A bank is 30 ps slower than a flop. */
  function cell(name: string, bits: string, leakage: number): string {
    const pins = [...bits].map((strength, index) => {
      const [bit, delay] = bits.length > 1 ? [index, 50] : ["", 20];
      const slope = strength === "S" ? 2 : 4;
      return `ff (S${bit}, SN${bit}) { clocked_on : CK; next_state : "D${bit}"; }
        pin (D${bit}) { direction : input; capacitance : 1; ${SETUP.join(" ")} }
        pin (Q${bit}) { direction : output; function : "S${bit}"; timing () { related_pin : CK; timing_type : rising_edge;
          ${table("cell_rise", delay, slope)} ${table("cell_fall", delay, slope)}
          ${table("rise_transition", 5)} ${table("fall_transition", 5)} } }`;
    });
    return `cell (${name}) { area : 1; cell_leakage_power : ${leakage};
      pin (CK) { direction : input; clock : true; capacitance : 1; } ${pins.join("\n")} }`;
  }

  /** The outputs of the `tight` flops have 5 ps to spare, and 20 fF on which a strong bit wins back 40 ps. */
  function merged(mixes: string[], count: number, tight: number[]) {
    const banks = ["WWWW", "SSSS", ...mixes];
    const cells = banks.map((bits) => cell(bits, bits, 0.8 * powerOfMix(4, bits.replaceAll("W", "").length)));
    const flops = range(count);
    const section = (name: string, entries: string[]) =>
      `${name} ${entries.length} ;\n${entries.join("\n")}\nEND ${name}`;
    const folder = folderOf({
      "cells.lib": `library (cells) { time_unit : "1ps"; capacitive_load_unit (1, ff); leakage_power_unit : "1uW";
          nom_voltage : 1; lu_table_template (byLoad) { variable_1 : total_output_net_capacitance; index_1 ("0, 100"); }
          ${cell("DFF", "W", 130)} ${cells.join("\n")} }`,
      "cells.lef": `SITE core\n SIZE 1 BY 1 ;\nEND core\n${["DFF", ...banks].map((name) => `MACRO ${name}\n CLASS CORE ;\n SIZE 1 BY 1 ;\nEND ${name}`).join("\n")}`,
      "top.v": `module top (c, d, ${flops.map((at) => `y${at}`)}); input c, d;
          ${flops.map((at) => `output y${at}; DFF f${at} (.CK(c), .D(d), .Q(y${at}));`).join("\n")} endmodule`,
      "top.def": `DESIGN top ; UNITS DISTANCE MICRONS 100 ; DIEAREA ( 0 0 ) ( 800 100 ) ;
          ROW r core 0 0 N DO 8 BY 1 STEP 100 0 ;
          ${section(
            "COMPONENTS",
            flops.map((at) => `- f${at} DFF + PLACED ( ${100 * at} 0 ) N ;`),
          )}
          ${section(
            "PINS",
            ["c", "d", ...flops.map((at) => `y${at}`)].map((name) => `- ${name} + NET ${name} + PLACED ( 0 0 ) N ;`),
          )}
          END DESIGN`,
      "top.sdc": `create_clock -name c -period 1000 [get_ports c]
          set_input_delay 50 -clock c [get_ports d]
          set_load 20 [all_outputs]
          ${flops.map((at) => `set_output_delay ${tight.includes(at) ? 895 : 0} -clock c [get_ports y${at}]`).join("\n")}`,
      "slackline.json": JSON.stringify({
        liberty: "cells.lib",
        lef: "cells.lef",
        verilog: "top.v",
        def: "top.def",
        sdc: "top.sdc",
        wire: { ohmPerMicron: 0.1, femtofaradPerMicron: 0.01 },
      }),
    });
    const project = loaded(loadProject(join(folder, "slackline.json"), new Files()));
    const { report, files } = propose(project, { command: "merge", method: "mixed-drive", goal: "power" });
    expect(report.notes.join()).not.toContain("verification");
    expect(report.after.setupWorstPs).toBeGreaterThan(0);
    const [, bits, name, pins] = /([WS]{4}) (\w+) (.*)/.exec(String(files.get("top.v")))!;
    const order = Array.from(pins.matchAll(/\.Q(\d)\(y(\d)\)/g), ([, bit, flop]) => ({ bit: +bit, flop: +flop }));
    expect(name).toBe(
      `mbff_${order
        .sort((a, b) => a.bit - b.bit)
        .map(({ flop }) => `f${flop}`)
        .join("__")}`,
    );
    for (const { bit, flop } of order) expect(report.renamedPins[`f${flop}/Q`]).toBe(`${name}/Q${bit}`);
    return { bits, strong: order.filter(({ bit }) => bits[bit] === "S").map(({ flop }) => flop) };
  }

  const ALL_MIXES = ["WWWS", "WWSS", "WSSS"];

  test("flops with slack get the weak bank", () => {
    expect(merged(ALL_MIXES, 4, []).bits).toBe("WWWW");
  });

  test.each([0, 3])("a strong bank lets tight flop %i merge, and only its bit stays strong", (flop) => {
    expect(merged(ALL_MIXES, 4, [flop])).toEqual({ bits: "WWWS", strong: [flop] });
  });

  test("an empty bit is weakened", () => {
    const { bits, strong } = merged(ALL_MIXES, 3, [0, 1]);
    expect([bits, strong.sort()]).toEqual(["WWSS", [0, 1]]);
  });

  test("a mix that the library lacks is rounded towards the stronger drive", () => {
    expect(merged(["WWSS"], 4, [1])).toEqual({ bits: "WWSS", strong: expect.arrayContaining([1]) });
    expect(merged(["WWSS"], 4, [0, 1, 2]).bits).toBe("SSSS");
  });
});
