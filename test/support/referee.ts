/** Runs the built command line on a corpus design, and has the outside referee judge the result. */

import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { basename, join } from "node:path";
import type { Report } from "../../server/src/flow/proposal";
import { ROOT, SHARED } from "./needs";

export const CLI = join(ROOT, "dist/cli.cjs");
export const corpusDesign = (name: string) => join(SHARED, "corpus/designs", name);

function run(program: string, ...words: string[]): string {
  const { stdout, stderr } = spawnSync(program, words, { encoding: "utf8", maxBuffer: 1 << 30 });
  if (!stdout) throw new Error(`${program} ${words.join(" ")} printed nothing: ${stderr}`);
  return stdout;
}

/** The input as the referee needs it, written once. */
export function exported(project: string, scratch: string): string {
  const folder = join(scratch, `${basename(project)}-before`);
  if (!existsSync(folder)) run(process.execPath, CLI, "export", project, "--out", folder);
  return folder;
}

export function optimised(project: string, scratch: string, [command, ...options]: readonly string[]) {
  const folder = join(scratch, [basename(project), command, ...options].join(""));
  const report: Report = JSON.parse(
    run(process.execPath, CLI, command, project, ...options, "--out", folder, "--json"),
  );
  return { folder, report };
}

/** Its wire is the half-perimeters of all nets but the largest, and so leaves the clocks out. */
export function verdictOf(before: string, after: string): { faults: string[]; wireGrowth: number } {
  const verdict = JSON.parse(run(join(SHARED, "tools/referee"), before, after));
  return { faults: verdict.faults, wireGrowth: verdict.after?.wireUm / verdict.before?.wireUm - 1 };
}

export const faultsOf = (before: string, after: string) => verdictOf(before, after).faults;

/** Of the ASAP7 flops with an inverted output, for which its banks are made. */
export const bankedBits = ({ renamedPins }: Report) =>
  Object.keys(renamedPins).filter((pin) => pin.endsWith("/QN")).length;
