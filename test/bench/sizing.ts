/** The sizers against published results. Seconds are of the whole process, and the outside referee judges each result. */

import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { LATE } from "../../server/src/design/lanes";
import { SIZING_METHODS } from "../../server/src/flow/methods";
import { decimal } from "../../server/src/flow/text";
import { openProject } from "../../server/src/cli/terminal";
import { Power } from "../../server/src/power/power";
import { Analysis } from "../../server/src/timing/analysis";
import { SHARED } from "../support/needs";
import { corpusDesign, exported, faultsOf, optimised } from "../support/referee";
import { row, table } from "./table";

const ISPD = [
  "ispd2012/DMA_slow",
  "ispd2012/DMA_fast",
  "ispd2012/pci_bridge32_slow",
  "ispd2013/usb_phy_slow",
  "ispd2013/usb_phy_fast",
];
const ICCAD = ["asap7-nvdla-m", "asap7-nvdla-p", "asap7-ariane136"];
const LEAKAGE = "--minimize leakage";

function sized(project: string, scratch: string, options: string) {
  const started = performance.now();
  const { folder, report } = optimised(project, scratch, ["size", ...options.split(" ")]);
  const seconds = (performance.now() - started) / 1000;
  return { ...report.after, seconds, faults: () => faultsOf(exported(project, scratch), folder) };
}

export function benchSizers(scratch: string): void {
  const runs = SIZING_METHODS.flatMap(({ name, needsSkew }) =>
    needsSkew ? [`${name} --max-skew 165 --setup-only`, `${name} --max-skew 165`] : name,
  );
  table("Method", ...ISPD);
  for (const run of ["auto --time-limit 8", ...runs]) {
    const cells = ISPD.map((name) => {
      const result = sized(join(SHARED, "corpus/contests", name), scratch, `${LEAKAGE} --method ${run}`);
      const isLegal = result.setupTotalPs === 0 && result.slewViolations + result.loadViolations === 0;
      const remarks = [...(isLegal ? [] : ["not legal"]), ...result.faults()];
      return [`${(1000 * result.leakageW).toPrecision(4)} mW`, `${decimal(result.seconds)} s`, ...remarks].join(", ");
    });
    row(`\`${run}\``, ...cells);
  }
}

export function benchReferenceSizes(scratch: string): void {
  table("Design", "Negative slack, ns", "Reference", "Leakage, µW", "Reference", "Seconds", "Referee");
  for (const name of ICCAD) {
    const [ours, theirs] = [sized(corpusDesign(name), scratch, LEAKAGE), withReferenceSizes(corpusDesign(name))];
    const figures = [ours.setupTotalPs / 1000, theirs.totalPs / 1000, ours.leakageW * 1e6, theirs.leakage];
    row(
      name,
      ...figures.map((figure) => decimal(figure, 2)),
      decimal(ours.seconds),
      ours.faults().join("; ") || "no fault",
    );
  }
}

export function benchThreads(scratch: string): void {
  table("Method", "One thread", "Two threads", "Speed-up");
  for (const method of ["auto", "task-parallel"]) {
    const [one, two] = [1, 2].map(
      (count) => sized(corpusDesign("asap7-jpeg"), scratch, `--method ${method} --threads ${count}`).seconds,
    );
    row(`\`${method}\``, decimal(one), decimal(two), decimal(one / two, 2));
  }
}

/** The cells are swapped where they stand, so they may overlap, which spares the reference the cost of finding room. */
function withReferenceSizes(folder: string): { totalPs: number; leakage: number } {
  const analysis = new Analysis(openProject(folder).design);
  const { instancesByName, library } = analysis.design.netlist;
  const file = readdirSync(folder).find((name) => name.endsWith(".size.gz"))!;
  for (const line of gunzipSync(readFileSync(join(folder, file)))
    .toString()
    .trim()
    .split("\n")) {
    const [name, cell] = line.trim().split(/\s+/);
    const instance = instancesByName.get(name) ?? instancesByName.get(name.replaceAll("\\", ""))!;
    analysis.journal.apply({ kind: "resize", instance, cell: library.cell(cell)! });
  }
  return { totalPs: analysis.checks(LATE).totalPs, leakage: new Power(analysis).leakage };
}
