/** Every merging method on the contests' files, judged from outside. */

import { execFileSync } from "node:child_process";
import { closeSync, openSync, readFileSync, rmSync, writeSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { decimal } from "../../server/src/flow/text";
import { check2010 } from "../support/check-2010";
import { SHARED } from "../support/needs";
import { CLI } from "../support/referee";
import { generated2010, type REGIMES } from "./generated-2010";
import { mergeMixed } from "./mixed-drive";
import { costOf } from "./process";
import { row, table } from "./table";

const CASES = ["c1.in", "c2.in", "c3.in.gz", "c5.in.gz"];
const METHODS = ["auto", "cliques", "integra", "integra-wire", "integra-bound", "table", "analytical", "mixed-drive"];
/** INTEGRA's time grows with the square of the flops under loose timing. */
const [SMALL, HUGE] = [5_000, 1_700_000];

function merge(path: string, method: string, out: string) {
  const { seconds, megabytes } = costOf([process.execPath, CLI, "merge", path, "--method", method, "--out", out]);
  return { solution: join(out, "solution.txt"), seconds: decimal(seconds, 1), megabytes: decimal(megabytes) };
}

function merge2010(path: string, method: string, out: string) {
  const { solution, ...cost } = merge(path, method, out);
  const input = (path.endsWith(".gz") ? gunzipSync(readFileSync(path)) : readFileSync(path)).toString("latin1");
  const { faults, powerRatio, wireRatio } = check2010(input, readFileSync(solution, "latin1"));
  const { before, bound } = JSON.parse(readFileSync(join(out, "report.json"), "utf8"));
  return {
    ...cost,
    text: faults[0] ?? `${decimal(powerRatio, 5)}, ${decimal(wireRatio, 2)}`,
    bound: decimal(bound.power / before.power, 5),
  };
}

function generate(folder: string, flops: number, regime: keyof typeof REGIMES): string {
  const path = join(folder, `${regime}-${flops}.in`);
  const file = openSync(path, "w");
  let text = "";
  for (const piece of generated2010(flops, regime)) {
    if ((text += piece).length < 1 << 16) continue;
    writeSync(file, text);
    text = "";
  }
  writeSync(file, text);
  closeSync(file);
  return path;
}

export function benchContests(scratch: string): void {
  const out = join(scratch, "contest");
  const paths = [
    ...CASES.map((file) => join(SHARED, "corpus/contests/mbff2010", file)),
    generate(scratch, SMALL, "loose"),
  ];
  table("Power and wire, against the input", ...CASES.map((file) => file.split(".")[0]), "Loose", "Seconds on c5");
  for (const method of METHODS) {
    const results = paths.map((path) => merge2010(path, method, out));
    if (method === METHODS[0]) row("Bound", ...results.map(({ bound }) => bound), "");
    row(`\`${method}\``, ...results.map(({ text }) => text), results[CASES.length - 1].seconds);
  }

  table(`\`auto\` on ${decimal(HUGE)} flops`, "Power and wire", "Bound", "Seconds", "Megabytes");
  for (const regime of ["tight", "loose"] as const) {
    const path = generate(scratch, HUGE, regime);
    const { text, bound, seconds, megabytes } = merge2010(path, "auto", out);
    row(regime, text, bound, seconds, megabytes);
    rmSync(path);
  }

  table("Reach", "Gain of a strong bank", "Sinks", "Power, uniform", "Power, mixed");
  for (const [reach, gain] of [
    [10, 1],
    [10, 1.1],
    [10, 1.25],
    [6, 2],
  ]) {
    const { sinks, uniform, mixed } = mergeMixed(5000, reach, gain);
    row(String(reach), String(gain), ...[sinks, uniform, mixed].map((ratio) => decimal(ratio, 3)));
  }

  table("testcase3 of 2024", "Score", "Seconds");
  const path = join(SHARED, "corpus/contests/iccad2024/testcase3.txt.gz");
  const { solution, seconds } = merge(path, "auto", out);
  row(
    "`auto`",
    decimal(JSON.parse(execFileSync(join(SHARED, "tools/score-iccad2024"), [path, solution]).toString()).score),
    seconds,
  );
}
