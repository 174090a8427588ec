/** Runs each optimiser on real designs, and has the outside referee judge the results. */

import { basename, join } from "node:path";
import { sumOf } from "../../server/src/base/collections";
import { decimal } from "../../server/src/flow/text";
import { ROOT } from "../support/needs";
import { corpusDesign, exported, faultsOf, optimised } from "../support/referee";
import { change, row, table } from "./table";

const [AC97, AES, GCD] = ["asap7-ac97", "nangate45-aes", "sky130hd-gcd"].map(corpusDesign);
const FIR = join(ROOT, "examples/fir");
const RUNS: [string, string][] = [
  [AC97, "optimize --goal power"],
  [AC97, "optimize --goal timing"],
  [AC97, "optimize --goal power --method sequential"],
  ...[AC97, AES, GCD].map((project): [string, string] => [project, "size"]),
  [FIR, "optimize"],
];

export function benchOptimisers(scratch: string): void {
  table("Design", "Command", "Power", "Clock power", "Negative slack", "Bits in banks", "Wire", "Seconds", "Referee");
  for (const [project, command] of RUNS) {
    const started = performance.now();
    const { folder, report } = optimised(project, scratch, command.split(" "));
    const seconds = (performance.now() - started) / 1000;
    const [power, clock, slack, wire] = (["totalW", "clockW", "setupTotalPs", "wireUm"] as const).map((key) =>
      change(report.before[key], report.after[key]),
    );
    const banked = sumOf(Object.entries(report.after.flopsByWidth), ([width, count]) =>
      width === "1" ? 0 : Number(width) * count,
    );
    const verdict = faultsOf(exported(project, scratch), folder).join("; ") || "no fault";
    row(basename(project), `\`${command}\``, power, clock, slack, decimal(banked), wire, decimal(seconds), verdict);
  }
}
