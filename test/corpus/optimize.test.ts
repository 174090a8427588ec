import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, describe, expect, test } from "vitest";
import { ROOT, RUNS_LONG, SHARED, hasProgram, hasShared, ifLong } from "../support/needs";
import { corpusDesign, exported, faultsOf, optimised } from "../support/referee";

const scratch = mkdtempSync(join(tmpdir(), "slackline-optimize-"));
afterAll(() => rmSync(scratch, { recursive: true }));

/** The report of a run that the referee finds no fault in, and that took no step back. */
function refereed(project: string, ...command: string[]) {
  const { folder, report } = optimised(project, scratch, command);
  expect(faultsOf(exported(project, scratch), folder)).toEqual([]);
  expect(report.notes.join()).not.toMatch(/taken back|took its place/);
  return report;
}

describe.skipIf(!hasShared() || !["python3", "yosys", "sta"].every(hasProgram))("judged by the referee", () => {
  test.runIf(RUNS_LONG)("asap7-ac97 with goal power banks most clocked flops, and saves 7% of its power", () => {
    const { before, after, changes, notes } = refereed(corpusDesign("asap7-ac97"), "optimize", "--goal", "power");
    expect(changes.mergedFlops).toBeGreaterThanOrEqual(0.8 * 1505);
    expect(after.totalW).toBeLessThanOrEqual(0.93 * before.totalW);
    expect(notes.join()).toContain("no clock");
  });

  test.runIf(RUNS_LONG)("asap7-ac97 with goal timing loses 40% of its negative slack", () => {
    const { before, after } = refereed(corpusDesign("asap7-ac97"), "optimize", "--goal", "timing");
    expect(after.setupTotalPs).toBeGreaterThanOrEqual(0.6 * before.setupTotalPs);
  });

  test.each([
    ["sky130hd-gcd", "auto"],
    ["sky130hd-gcd", "rapid"],
  ])("sizing %s by %s saves power", (name, method) => {
    const { before, after } = refereed(corpusDesign(name), "size", "--method", method);
    expect(after.totalW).toBeLessThan(before.totalW);
  });

  // The published figures have three digits.
  test.each([
    ["ispd2013/usb_phy_slow", 1.075e-3],
    ...ifLong<[string, number]>(["ispd2012/DMA_slow", 0.132], ["ispd2012/DMA_fast", 0.238]),
  ])("sizing %s is legal, and leaks no more than the best published result", (name, bestW) => {
    const { after } = optimised(join(SHARED, "corpus/contests", name), scratch, [
      "size",
      "--minimize",
      "leakage",
    ]).report;
    expect([after.setupTotalPs, after.slewViolations, after.loadViolations]).toEqual([0, 0, 0]);
    expect(after.leakageW).toBeLessThanOrEqual(bestW);
  });

  test.each(["nangate45-gcd", ...ifLong("sky130hd-caravel-clocking")])(
    "%s stays full of fillers, and lists the nets to route",
    (name) => {
      const { before, after, changes, reroute, notes } = refereed(corpusDesign(name), "size");
      expect([changes.fillersRemoved, changes.fillersAdded, reroute.length]).not.toContain(0);
      expect(notes.join()).not.toContain("fill the block again");
      expect(after.setupTotalPs > before.setupTotalPs || after.totalW < before.totalW).toBe(true);
    },
  );

  test("the example closes timing with less power", () => {
    const { before, after } = refereed(join(ROOT, "examples/fir"), "optimize");
    expect([before.setupTotalPs < 0, after.setupTotalPs]).toEqual([true, 0]);
    expect(after.totalW).toBeLessThan(0.8 * before.totalW);
  });
});
