import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { useFolders } from "../flow/folders";
import { check2010 } from "../support/check-2010";
import { SHARED, hasShared, ifLong } from "../support/needs";
import { CLI } from "../support/referee";

const FILES = { c1: "c1.in", c2: "c2.in", c3: "c3.in.gz", c5: "c5.in.gz" };

describe.runIf(hasShared())("the contests", () => {
  const folderOf = useFolders();

  function merge(file: string, method: string) {
    const [path, out] = [join(SHARED, "corpus/contests", file), folderOf()];
    const printed = execFileSync(process.execPath, [CLI, "merge", path, "--method", method, "--out", out, "--json"]);
    return { path, solution: join(out, "solution.txt"), report: JSON.parse(printed.toString()) };
  }

  function merge2010(name: keyof typeof FILES, method: string) {
    const { path, solution, report } = merge(`mbff2010/${FILES[name]}`, method);
    const input = (path.endsWith(".gz") ? gunzipSync(readFileSync(path)) : readFileSync(path)).toString();
    const verdict = check2010(input, readFileSync(solution, "utf8"));
    expect(verdict.faults).toEqual([]);
    expect([report.after.power / report.before.power, report.after.wire / report.before.wire]).toEqual([
      verdict.powerRatio,
      verdict.wireRatio,
    ]);
    return verdict;
  }

  test.each([
    ["cliques", 0.8436, 0.8267],
    ["integra", 0.828, 0.809],
    ["integra-whole", 0.8331, 0.8117],
    ["table", 0.841, 0.82],
    ["analytical", 0.835, 0.823],
  ])("%s is within 2%% of its paper's power on c1 and c2", (method, ...published) => {
    for (const [at, name] of (["c1", "c2"] as const).entries())
      expect(Math.abs(merge2010(name, method).powerRatio / published[at] - 1)).toBeLessThan(0.02);
  });

  test.each([
    ["c1", 0.828],
    ["c2", 0.809],
    ["c3", 0.808],
    ["c5", 0.807],
  ] as const)("auto on %s has no more power than INTEGRA's published %f, and a tenth less wire", (name, published) => {
    const { powerRatio, wireRatio } = merge2010(name, "auto");
    expect(powerRatio).toBeLessThanOrEqual(published);
    expect(wireRatio).toBeLessThan(0.9);
  });

  test.each([["sampleCase", 594.877], ...ifLong<[string, number]>(["testcase3.txt.gz", 725_800_000])])(
    "auto on %s of 2024 is legal, and scores under %d as it says",
    (file, most) => {
      const { path, solution, report } = merge(`iccad2024/${file}`, "auto");
      const verdict = JSON.parse(execFileSync(join(SHARED, "tools/score-iccad2024"), [path, solution]).toString());
      expect(verdict).toMatchObject({ legal: true, binsOver: report.after.binsOver });
      expect(verdict.score).toBeCloseTo(report.after.score, 2);
      expect(verdict.score).toBeLessThan(most);
    },
  );
});
