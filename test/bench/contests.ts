/** Every merging method on the contests' files, judged from outside. */

import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { decimal } from "../../server/src/flow/text";
import { check2010 } from "../support/check-2010";
import { SHARED } from "../support/needs";
import { CLI } from "../support/referee";
import { row, table } from "./table";

const CASES = ["c1.in", "c2.in", "c3.in.gz", "c5.in.gz"];
const METHODS = ["auto", "cliques", "integra", "integra-wire", "table", "analytical"];

function merge(file: string, method: string, out: string) {
  const [path, start] = [join(SHARED, "corpus/contests", file), performance.now()];
  execFileSync(process.execPath, [CLI, "merge", path, "--method", method, "--out", out]);
  return { path, solution: join(out, "solution.txt"), seconds: decimal((performance.now() - start) / 1000, 1) };
}

export function benchContests(scratch: string): void {
  const out = join(scratch, "contest");
  table("Power and wire, against the input", ...CASES.map((file) => file.split(".")[0]), "Seconds on the last");
  for (const method of METHODS) {
    const results = CASES.map((file) => {
      const { path, solution, seconds } = merge(`mbff2010/${file}`, method, out);
      const input = (file.endsWith(".gz") ? gunzipSync(readFileSync(path)) : readFileSync(path)).toString();
      const { faults, powerRatio, wireRatio } = check2010(input, readFileSync(solution, "utf8"));
      return { text: faults[0] ?? `${decimal(powerRatio, 4)}, ${decimal(wireRatio, 2)}`, seconds };
    });
    row(`\`${method}\``, ...results.map(({ text }) => text), results.at(-1)!.seconds);
  }

  table("testcase3 of 2024", "Score", "Seconds");
  const { path, solution, seconds } = merge("iccad2024/testcase3.txt.gz", "auto", out);
  row(
    "`auto`",
    decimal(JSON.parse(execFileSync(join(SHARED, "tools/score-iccad2024"), [path, solution]).toString()).score),
    seconds,
  );
}
