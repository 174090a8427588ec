import { InvalidArgumentError, Option, type Command } from "commander";
import { BANK_NAME_STYLES, faultInBankNames } from "../banking/bank-names";
import type { MergeRules } from "../banking/merge-rules";
import { isContestFile } from "../flow/contest";
import { methodNames, recipeFor } from "../flow/methods";
import { checkFolder, writeFiles } from "../flow/output";
import type { Report } from "../flow/proposal";
import { propose } from "../flow/propose";
import { COMMANDS, ECO_DIALECTS, GOALS, OBJECTIVES, STARTS, type Request } from "../flow/request";
import { aligned, describeChanges, summaryRows } from "../flow/text";
import type { LibraryCache } from "../formats/project/loader";
import { mergeContestFile } from "./contest";
import {
  FAIL_OPTION,
  JSON_OPTION,
  PROJECT_ARGUMENT,
  amount,
  folderName,
  openProject,
  positiveNumber,
  print,
  wholeNumber,
  withProgress,
  type OutputOptions,
} from "./terminal";

interface Options
  extends
    OutputOptions,
    MergeRules,
    Pick<
      Request,
      "method" | "goal" | "minimize" | "footprint" | "seed" | "threads" | "from" | "setupOnly" | "ecoDialect"
    > {
  readonly out: string;
  readonly timeLimit?: number;
  readonly maxSkew?: number;
  readonly failOnViolation?: boolean;
}

const DESCRIPTIONS = {
  merge: "merge flip-flops into multi-bit cells",
  size: "choose each cell's drive strength and threshold voltage",
  optimize: "merge and size together",
};

export function addOptimisers(program: Command): void {
  for (const command of COMMANDS) {
    const optimiser = program
      .command(command)
      .description(DESCRIPTIONS[command])
      .argument(...PROJECT_ARGUMENT)
      .requiredOption("--out <folder>", "where to write the result, as a complete project", folderName)
      .addOption(new Option("--method <name>", "how to do it").choices(methodNames(command)).default("auto"))
      .addOption(
        new Option("--goal <goal>", "close timing first, or only keep it no worse").choices(GOALS).default("timing"),
      )
      .addOption(new Option("--minimize <what>", "what to save").choices(OBJECTIVES).default("power"))
      .option("--footprint", "allow only swaps that keep a cell's size and pins")
      .option("--max-skew <ps>", "let each register's clock come up to this much later", amount)
      .option("--setup-only", "waive the promise that hold gets no worse")
      .option("--seed <number>", "the same seed gives the same result", wholeNumber(0), 1)
      .option("--threads <count>", "the most threads to use (default: one for each core)", wholeNumber(1))
      .option("--time-limit <seconds>", "stop by then, with the best verified result", positiveNumber)
      .addOption(
        new Option("--eco-dialect <tool>", "the tool that eco.tcl is for").choices(ECO_DIALECTS).default("openroad"),
      )
      .option(...FAIL_OPTION)
      .option(...JSON_OPTION)
      .action((path: string, options: Options, self: Command) => {
        const { name, needsSkew } = recipeFor(command, options.method ?? "auto");
        if (needsSkew && options.maxSkew === undefined)
          self.error(`error: --method ${name} delays clocks, so it needs a bound: add --max-skew <ps>`);
        optimise(command, path, options);
      });
    if (command !== "size") addMergeRules(optimiser);
    else
      optimiser.addOption(
        new Option("--from <start>", "start from the cells as they are, or from the cheapest").choices(STARTS),
      );
  }
}

function addMergeRules(optimiser: Command): void {
  optimiser
    .option("--unclocked", "also merge flip-flops that no clock of the SDC reaches, whose timing cannot be checked")
    .option("--across-modules", "let flip-flops of different module instances share a bank")
    .option("--bank-names <style>", `${BANK_NAME_STYLES.join(", ")}, or a template`, bankNames, "compact");
}

function bankNames(text: string): string {
  const fault = faultInBankNames(text);
  if (fault) throw new InvalidArgumentError(fault);
  return text;
}

function optimise(command: Request["command"], path: string, options: Options): void {
  if (command === "merge" && isContestFile(path)) {
    mergeContestFile(path, options);
    return;
  }
  const cache: LibraryCache = new Map();
  const project = openProject(path, { cache });
  checkFolder(options.out, project);
  const request = { ...options, command, timeLimitSeconds: options.timeLimit, maxSkewPs: options.maxSkew };
  // The clock of `performance.now` starts with the process.
  const { report, files } = withProgress((progress) => propose(project, request, { progress, cache, started: 0 }));
  writeFiles(files, options.out, project);
  print(report, options, () => describe(report, options.out));
  if (options.failOnViolation && report.after.setupTotalPs + report.after.holdTotalPs < 0) process.exitCode = 1;
}

function describe(report: Report, folder: string): string {
  const figures = aligned([["", "Before", "After", "Change"], ...summaryRows(report.before, report.after)]);
  return [figures, "", describeChanges(report), ...report.notes, `The result is in ${folder}.`].join("\n");
}
