import { Refusal } from "../base/diagnostics";
import { counted } from "../base/names";
import { SOLUTION_FILE, mergeContest, type ContestReport } from "../flow/contest";
import { checkFolder, writeFiles } from "../flow/output";
import type { Request } from "../flow/request";
import { aligned, decimal } from "../flow/text";
import { print, printDiagnostics, type OutputOptions } from "./terminal";

export function mergeContestFile(
  path: string,
  options: OutputOptions & Pick<Request, "method" | "seed"> & { readonly out: string },
): void {
  checkFolder(options.out, path, [SOLUTION_FILE]);
  const { diagnostics, solved } = mergeContest(path, options);
  printDiagnostics(diagnostics);
  if (!solved)
    throw new Refusal(
      `The file has ${counted(diagnostics.filter(({ severity }) => severity === "error").length, "error")}`,
    );
  const { report, solution } = solved;
  const files = {
    [SOLUTION_FILE]: solution,
    "report.json": Buffer.from(`${JSON.stringify(report, null, 2)}\n`),
  };
  writeFiles(new Map(Object.entries(files)), options.out, path);
  print(report, options, () => `${tableOf(report)}\n\nThe solution is in ${options.out}.`);
}

function tableOf({ before, after, bound }: ContestReport): string {
  const figure = (value: number | undefined): string =>
    value === undefined ? "" : decimal(value, Number.isInteger(value) ? 0 : 2);
  const rows = Object.entries(before).map(([name, was]) => [
    name,
    figure(was),
    figure(after[name]),
    was > 0 ? decimal(after[name] / was, 4) : "",
    figure(bound?.[name]),
  ]);
  return aligned([["", "Before", "After", "Ratio", bound ? "Bound" : ""], ...rows]);
}
