import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { GridBoard } from "../../server/src/banking/contest/grid-board";
import { sweepAndRegroup } from "../../server/src/banking/methods/regroup";
import { Diagnostics } from "../../server/src/base/diagnostics";
import { Random } from "../../server/src/base/random";
import { SourceFile } from "../../server/src/base/source";
import { isContestFile, mergeContest } from "../../server/src/flow/contest";
import { MERGING_METHODS } from "../../server/src/flow/methods";
import { read2010, write2010 } from "../../server/src/formats/contest/mbff2010";
import { generated2010, type REGIMES } from "../bench/generated-2010";
import { check2010 } from "../support/check-2010";
import { useFolders } from "./folders";

const folderOf = useFolders();
const merge = (text: string, method = "auto") => mergeContest(join(folderOf({ case: text }), "case"), { method });
function solved(text: string, method = "auto") {
  const { report, solution } = merge(text, method).solved!;
  return { report, solution: solution.toString() };
}
const errorsOf = (text: string) => merge(text).diagnostics.map(({ line, message }) => `${line}: ${message}`);

/** The four bits can meet only left of x = 50, where the bin has room for a bank but not for more. */
const CASE_2010 = `# A comment
CHIP_SIZE 100 x 100
GRID_SIZE 5 x 5
BIN_SIZE 50 x 50
PLACEMENT_DENSITY_CONSTRAINT 600
[LIBRARY]
${[
  [1, 100, 100],
  [2, 172, 192],
  [4, 312, 285],
]
  .map(
    ([bits, power, area]) =>
      `[FLIP_FLOP FF${bits}]\nBIT_NUMBER ${bits}\nPOWER_CONSUMPTION ${power}\nAREA ${area}\n[END FLIP_FLOP]`,
  )
  .join("\n")}
[END LIBRARY]
[DESIGN]
[FLIP_FLOP_LIST]
FF2 pair_#1 (20,20)
FF1 b (60,20)
FF1 c (20,60)
[END FLIP_FLOP_LIST]
[PIN_LIST]
${["INPUT i0 (10,10)", "OUTPUT o0 (30,30)", "INPUT i1 (10,20)", "OUTPUT o1 (30,20)", "INPUT i2 (70,20)", "OUTPUT o2 (40,20)", "INPUT i3 (20,70)", "OUTPUT o3 (20,40)"].join("\n")}
[END PIN_LIST]
[NET_LIST]
${["i0 pair_#1 30", "o0 pair_#1 30", "i1 pair_#1 30", "o1 pair_#1 30", "i2 b 50", "o2 b 50", "i3 c 50", "o3 c 50"].join("\n")}
[END NET_LIST]
[BLOCK_LIST]
block (5,5) 300
[END BLOCK_LIST]
[END DESIGN]
`;

/** Two flops in a chain and one on another clock, with a gate where their bank would best stand. */
const CASE_2024 = `Alpha 1
Beta 5
Gamma 0
Lambda 1
DieSize 0 0 100 20
Input in 0 0
FlipFlop 1 ONE 5 10 3
Pin D 0 5
Pin Q 5 5
Pin CLK 0 0
FlipFlop 2 TWO 8 10 5
Pin D0 0 2
Pin D1 0 8
Pin Q0 8 2
Pin Q1 8 8
Pin CLK 0 0
Gate G 10 10 2
Pin IN 0 5
Pin OUT 10 5
Inst a ONE 10 0
Inst b ONE 30 0
Inst c ONE 36 0
Inst g G 18 0
Net n0 2
Pin a/Q
Pin g/IN
Net n1 2
Pin g/OUT
Pin b/D
Net clk 2
Pin a/CLK
Pin b/CLK
Net other 1
Pin c/CLK
BinWidth 50
BinHeight 20
BinMaxUtil 90
PlacementRows 0 0 2 10 50
DisplacementDelay 0.1
QpinDelay ONE 1
QpinDelay TWO 2
TimingSlack b D 1
GatePower ONE 10
GatePower TWO 15
`;

// Bound-INTEGRA leaves these flops too little freedom to meet.
test.each(MERGING_METHODS.map(({ name }) => name).filter((name) => name !== "integra-bound"))(
  "%s banks a small case of 2010 legally",
  (method) => {
    const { report, solution } = solved(CASE_2010, method);
    expect(check2010(CASE_2010, solution).faults).toEqual([]);
    expect(report).toMatchObject({ before: { power: 372 }, after: { power: 312 }, bound: { power: 312, wire: 120 } });
  },
);

describe("generated cases", () => {
  const judged = (flops: number, regime: keyof typeof REGIMES, method: string) => {
    const text = [...generated2010(flops, regime)].join("");
    const { report, solution } = solved(text, method);
    const { faults, wireRatio } = check2010(text, solution);
    expect(faults).toEqual([]);
    // Every bit but up to three in a bank of four.
    const bits = text.match(/^INPUT/gm)!.length;
    return { excess: report.after.power / (312 * (bits >> 2) + [0, 100, 172, 272][bits % 4]) - 1, wireRatio };
  };

  test("under loose timing INTEGRA multiplies the wire, a bound tames it, and the analytical method beats both", () => {
    const [plain, bounded, analytical] = ["integra", "integra-bound", "analytical"].map((method) =>
      judged(400, "loose", method),
    );
    for (const { excess } of [plain, bounded, analytical]) expect(excess).toBeLessThan(0.005);
    expect(plain.wireRatio).toBeGreaterThan(3.5);
    expect(bounded.wireRatio).toBeLessThan(plain.wireRatio / 2);
    expect(analytical.wireRatio).toBeLessThan(Math.min(1.1, bounded.wireRatio));
  });

  test("under tight timing the analytical method gives up a little power to save a fifth of INTEGRA's wire", () => {
    const [plain, analytical] = ["integra", "analytical"].map((method) => judged(400, "tight", method));
    expect(analytical.excess).toBeLessThan(plain.excess + 0.025);
    expect(analytical.wireRatio).toBeLessThan(0.8 * plain.wireRatio);
  });

  test.each(["cliques", "table"])("%s comes within a hundredth of the least power under loose timing", (method) => {
    expect(judged(400, "loose", method).excess).toBeLessThan(0.01);
  });

  test("a case that is cut into tiles is as legal, and nearly as good", () => {
    const text = [...generated2010(1000, "tight")].join("");
    const design = read2010({ source: SourceFile.fromText("case", text), diagnostics: new Diagnostics() });
    const [whole, tiled] = [Infinity, 200].map((mostInTile) => {
      const board = new GridBoard(design);
      board.solve(sweepAndRegroup, true, new Random(1), mostInTile);
      return check2010(text, write2010(design, board.layout(), board.mostAreaInBin, 0).toString());
    });
    expect([...whole.faults, ...tiled.faults]).toEqual([]);
    expect(tiled.powerRatio).toBeLessThan(1.005 * whole.powerRatio);
  });
});

test("a full bin keeps a bank out", () => {
  const crowded = CASE_2010.replace("(5,5) 300", "(5,5) 400").replaceAll(/(pair_#1) 30/g, "$1 5");
  const { report, solution } = solved(crowded);
  expect(check2010(crowded, solution).faults).toEqual([]);
  expect(report.after.power).toBeGreaterThan(312);
});

test("the checker finds what is wrong", () => {
  const { solution } = solved(CASE_2010);
  const faultsOf = (from: RegExp, to: string) => check2010(CASE_2010, solution.replace(from, to)).faults.join();
  expect(faultsOf(/\(\d+,\d+\)/, "(30,30)")).toMatch(/on a pin.*wrong slack/);
  expect(faultsOf(/FF4/, "FF2")).toMatch(/too many pins/);
  expect(faultsOf(/^i0 .*\n/m, "")).toBe("i0 has no flop");
});

test("in 2024 a bank keeps to one clock, stands beside the gates, and is timed by its wires", () => {
  const { report, solution } = solved(CASE_2024);
  const [, name, x] = /Inst (\w+) TWO (\d+) 0/.exec(solution)!;
  expect(solution).toContain(`a/CLK map ${name}/CLK`);
  expect(solution).not.toContain(`c/CLK map ${name}/`);
  expect(["10", "28"]).toContain(x);
  // On either side of the gate, the loop through it is 18 across and 6 up and down. It was 5 long, and a unit quicker.
  expect(report.after).toMatchObject({ flops: 2, power: 25, tns: expect.closeTo(0.1 * (24 - 5) + 1 - 1, 9) });
  expect(report.after.score).toBeCloseTo(5 * 25 + 1.9, 9);
});

test("in 2024, flops stay as they are if a bank does not pay", () => {
  expect(merge(CASE_2024.replace("QpinDelay TWO 2", "QpinDelay TWO 90")).solved!.report.after).toMatchObject({
    flops: 3,
    score: 150,
  });
});

test.each([
  [CASE_2010.replace("FF1 b", "FF9 b"), "26: There is no type FF9"],
  [CASE_2010.replace("o2 b 50", "o2 b fifty"), '45: Expected a number, but found "fifty"'],
  [CASE_2010.replace("i3 c", "i3 b"), "46: b has more inputs than bits"],
  [CASE_2010.replace("GRID_SIZE 5", "GRID_SIZE 0"), '3: Expected a number above zero, but found "0"'],
  [CASE_2010.split("[BLOCK_LIST]")[0], "49: The file has no [END DESIGN]; it may have been cut short"],
  [CASE_2010.replace("FF1 c", "FF1 b"), "27: b is already declared"],
  [CASE_2010.replace("i3 c 50", "i9 c"), "46: There is no pin i9"],
  [CASE_2010.replace("c (20,60)", "c (20)"), "27: This line ends too soon"],
  [CASE_2010.replace("BIT_NUMBER 4", "BIT_NUMBER 4.5"), "18: Expected a whole number of bits, up to 1024"],
  [CASE_2024.replace("Pin g/IN", "Pin g/A"), "26: There is no pin g/A"],
  [CASE_2024.replace("Inst c", "Inst b"), "22: b is already declared"],
  [CASE_2024.replace("Pin Q1 8 8\n", ""), "11: TWO needs a CLK pin, and a D and a Q pin for each of its bits"],
])("bad input %# is refused with its line", (text, error) => {
  expect(errorsOf(text)).toContain(error);
  expect(merge(text).solved).toBeUndefined();
});

test("a contest's file is known by its first keyword, whatever its line ends", () => {
  const folder = folderOf({ a: CASE_2010.replaceAll("\n", "\r\n"), b: `\ufeff${CASE_2024}`, "slackline.json": "{}" });
  expect(["a", "b", "slackline.json", ".", "none"].map((name) => isContestFile(join(folder, name)))).toEqual([
    true,
    true,
    false,
    false,
    false,
  ]);
  expect(mergeContest(join(folder, "a"), {}).solved!.report.after.power).toBe(312);
});

test("a gzipped file is known by its start, and refused if its end is missing", () => {
  const [packed, folder] = [gzipSync([...generated2010(900, "tight")].join("")), folderOf()];
  const path = join(folder, "case.gz");
  writeFileSync(path, packed.subarray(0, -100));
  expect(isContestFile(path)).toBe(true);
  expect(mergeContest(path, {}).diagnostics[0].message).toMatch(/gzip data is cut short/);
});
