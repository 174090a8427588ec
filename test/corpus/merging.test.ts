import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, describe, expect, test } from "vitest";
import { meanMovement } from "../support/movement";
import { RUNS_LONG, hasProgram, hasShared } from "../support/needs";
import { bankedBits, corpusDesign, exported, optimised, verdictOf } from "../support/referee";

const scratch = mkdtempSync(join(tmpdir(), "slackline-merging-"));
afterAll(() => rmSync(scratch, { recursive: true }));

describe.skipIf(!hasShared() || !["python3", "yosys", "sta"].every(hasProgram))("merge", () => {
  test("banks nine in ten of asap7-ac97's 1,505 clocked bits, with little more wire", () => {
    const project = corpusDesign("asap7-ac97");
    const { folder, report } = optimised(project, scratch, ["merge"]);
    expect(bankedBits(report)).toBeGreaterThanOrEqual(0.9 * 1505);
    expect(report.after.wireUm / report.before.wireUm).toBeLessThan(1.03);
    expect(report.notes.join()).toContain("no clock");
    if (!RUNS_LONG) return;
    const { faults, wireGrowth } = verdictOf(exported(project, scratch), folder);
    expect(faults).toEqual([]);
    expect(wireGrowth).toBeLessThan(0.03);
  });

  test("leaves asap7-flops-20k with fewer cells than OpenROAD does, and moves them less", () => {
    const project = corpusDesign("asap7-flops-20k");
    const { folder, report } = optimised(project, scratch, ["merge"]);
    expect(report.after.cells).toBeLessThan(9178);
    expect(meanMovement(project, folder, report)).toBeLessThan(5.675);
  });
});
