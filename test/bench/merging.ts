/** Runs each merging method on real designs. The outside referee judges `auto`. */

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { decimal } from "../../server/src/flow/text";
import { meanMovement } from "../support/movement";
import { bankedBits, corpusDesign, exported, optimised, verdictOf } from "../support/referee";
import { change, row, table } from "./table";

/** With the number of their DFFHQN flops that a clock reaches. */
const DESIGNS = { "asap7-ac97": 1505, "asap7-jpeg": 4318, "asap7-nvdla-p": 9437 };
const OTHERS = ["cliques", "integra", "table", "analytical", "mixed-drive"];

function timed(project: string, scratch: string, method: string) {
  const started = performance.now();
  const result = optimised(project, scratch, ["merge", "--method", method]);
  return { ...result, seconds: decimal((performance.now() - started) / 1000, 1) };
}

export function benchMerging(scratch: string): void {
  table("Design", "Bits in banks", "Power", "Clock power", "Signal wire", "Moved", "Resized", "Seconds", "Referee");
  for (const [name, bits] of Object.entries(DESIGNS)) {
    const { folder, report, seconds } = timed(corpusDesign(name), scratch, "auto");
    const { before, after, changes } = report;
    const { faults, wireGrowth } = verdictOf(exported(corpusDesign(name), scratch), folder);
    const shares = [
      change(before.totalW, after.totalW),
      change(before.clockW, after.clockW),
      change(1, 1 + wireGrowth),
    ];
    const counts = [changes.moved, changes.resized].map((count) => decimal(count));
    row(
      name,
      `${decimal((100 * bankedBits(report)) / bits, 1)}%`,
      ...shares,
      ...counts,
      seconds,
      faults.join("; ") || "no fault",
    );
  }

  table("asap7-flops-20k", "Cells", "Mean movement", "Seconds");
  const scattered = corpusDesign("asap7-flops-20k");
  const peer = JSON.parse(readFileSync(join(scattered, "reference.json"), "utf8"));
  const { folder, report, seconds } = timed(scattered, scratch, "auto");
  row("`auto`", decimal(report.after.cells), `${decimal(meanMovement(scattered, folder, report), 2)} µm`, seconds);
  row(
    "OpenROAD",
    decimal(peer.oneBitCells + peer.twoBitCells + peer.fourBitCells),
    `${decimal(peer.meanDisplacementUm, 2)} µm`,
    "",
  );

  table("Method", ...Object.keys(DESIGNS));
  for (const method of OTHERS) {
    const results = Object.entries(DESIGNS).map(([name, bits]) => {
      const { report } = timed(corpusDesign(name), scratch, method);
      return `${change(report.before.totalW, report.after.totalW)}, ${decimal((100 * bankedBits(report)) / bits)}%`;
    });
    row(`\`${method}\``, ...results);
  }
}
