/** Results go to standard output, and all else to standard error. */

import { InvalidArgumentError } from "commander";
import { Refusal, formatDiagnostic, type Diagnostic } from "../base/diagnostics";
import { counted } from "../base/names";
import type { CellDetail } from "../design/library";
import type { Progress } from "../flow/request";
import { Files } from "../formats/project/files";
import { loadProject, type LibraryCache, type Project } from "../formats/project/loader";
import type { ProjectJson } from "../formats/project/settings";

export interface OutputOptions {
  readonly json?: boolean;
}

interface Opening {
  readonly cache?: LibraryCache;
  readonly overrides?: ProjectJson;
  readonly detail?: CellDetail;
}

export const PROJECT_ARGUMENT = ["<project>", "a project file, or its folder"] as const;
export const JSON_OPTION = ["--json", "print the result as one JSON value"] as const;
export const FAIL_OPTION = ["--fail-on-violation", "exit with status 1 if setup or hold fails"] as const;

const BAR_WIDTH = 30;
const CLEAR_LINE = "\r\x1b[K";

export function print(value: unknown, { json }: OutputOptions, asText: () => string): void {
  process.stdout.write(`${json ? JSON.stringify(value, null, 2) : asText()}\n`);
}

export function printDiagnostics(diagnostics: readonly Diagnostic[]): void {
  for (const diagnostic of diagnostics) console.error(formatDiagnostic(diagnostic));
}

/** Refuses a project with errors. */
export function openProject(path: string, { cache, overrides, detail }: Opening = {}): Project {
  const { project, diagnostics } = loadProject(path, new Files(), cache, overrides, detail);
  printDiagnostics(diagnostics.all);
  if (project) return project;
  throw new Refusal(
    `The project has ${counted(diagnostics.all.filter(({ severity }) => severity === "error").length, "error")}`,
  );
}

/** Shows a bar on a terminal, and a line for each new activity in a log. */
export function withProgress<Result>(work: (progress: Progress) => Result): Result {
  const { stderr } = process;
  const announced = new Set<string>();
  try {
    return work((activity, done) => {
      const bar = "█".repeat(Math.round(done * BAR_WIDTH)).padEnd(BAR_WIDTH, "░");
      if (stderr.isTTY) stderr.write(`${CLEAR_LINE}${bar} ${activity}`);
      else if (!announced.has(activity)) stderr.write(`${activity}\n`);
      announced.add(activity);
    });
  } finally {
    if (stderr.isTTY) stderr.write(CLEAR_LINE);
  }
}

export function wholeNumber(least: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= least) return Number(text);
    throw new InvalidArgumentError(`Expected a whole number from ${least} up.`);
  };
}

/** An unset shell variable must not come to mean the working folder. */
export function folderName(text: string): string {
  if (text !== "") return text;
  throw new InvalidArgumentError("Expected the name of a folder.");
}

export function amount(text: string): number {
  if (text.trim() !== "" && Number(text) >= 0 && Number(text) < Infinity) return Number(text);
  throw new InvalidArgumentError("Expected a number from 0 up.");
}

export function positiveNumber(text: string): number {
  if (Number(text) > 0) return Number(text);
  throw new InvalidArgumentError("Expected a positive number.");
}
