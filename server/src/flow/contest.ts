/** Merging on the files of the contests of 2010 and 2024. */

import { statSync } from "node:fs";
import { resolve } from "node:path";
import { GridBoard, figuresOf, leastWire } from "../banking/contest/grid-board";
import { RowBoard } from "../banking/contest/row-board";
import { leastPowers } from "../banking/groups";
import type { MergingMethod } from "../banking/merger";
import { sumOf } from "../base/collections";
import { Diagnostics, Refusal, type Diagnostic } from "../base/diagnostics";
import { Random } from "../base/random";
import { SourceFile } from "../base/source";
import { read2024, write2024, type Case2024 } from "../formats/contest/iccad2024";
import { read2010, write2010, type Case2010 } from "../formats/contest/mbff2010";
import { Files } from "../formats/project/files";
import { MERGING_METHODS } from "./methods";
import type { Request } from "./request";

export const SOLUTION_FILE = "solution.txt";
const HEAD_BYTES = 4096;

type Figures = Readonly<Record<string, number>>;

export interface ContestReport {
  readonly contest: 2010 | 2024;
  readonly method: string;
  readonly seconds: number;
  readonly before: Figures;
  readonly after: Figures;
  /** No solution of 2010 has less, whatever its timing. */
  readonly bound?: Figures;
}

export interface ContestResult {
  readonly diagnostics: readonly Diagnostic[];
  /** Undefined if the file has errors. */
  readonly solved?: { readonly report: ContestReport; readonly solution: string };
}

type Solved = Pick<ContestReport, "before" | "after" | "bound"> & { readonly write: (seconds: number) => string };

/** A project file is JSON, and so starts with neither keyword. */
export function isContestFile(path: string): boolean {
  const source = statSync(path, { throwIfNoEntry: false })?.isFile() ? open(path, new Diagnostics()) : undefined;
  return source !== undefined && contestOf(source) !== undefined;
}

export function mergeContest(
  path: string,
  { method: name = "auto", seed = 1 }: Pick<Request, "method" | "seed">,
): ContestResult {
  const [started, diagnostics] = [performance.now(), new Diagnostics()];
  const [method, source] = [MERGING_METHODS.find((each) => each.name === name), open(path, diagnostics)];
  const contest = source && contestOf(source);
  if (!method) throw new Refusal(`merge has no method ${name}`);
  if (!contest) throw new Refusal(`${path} is no file of the contests of 2010 or 2024`);
  const design = (contest === 2010 ? read2010 : read2024)({ source, diagnostics });
  if (diagnostics.hasErrors) return { diagnostics: diagnostics.all };
  const random = new Random(seed);
  const { write, ...figures } =
    "chip" in design ? solve2010(design, method, random) : solve2024(design, method, random);
  const seconds = (performance.now() - started) / 1000;
  return {
    diagnostics: diagnostics.all,
    solved: { report: { contest, method: name, seconds, ...figures }, solution: write(seconds) },
  };
}

function solve2010(design: Case2010, { contest: { strategy, splitsBanks } }: MergingMethod, random: Random): Solved {
  const board = new GridBoard(design, splitsBanks, random);
  const { problem } = board;
  strategy(problem);
  const [input, solution] = [[...design.flops.values()], board.solution()];
  const bits = sumOf(input, ({ type }) => type.bits);
  return {
    before: figuresOf(input),
    after: figuresOf(solution),
    bound: { power: leastPowers(problem, bits)[bits], wire: leastWire(input) },
    write: (seconds) => write2010(solution, board.mostAreaInBin, seconds),
  };
}

/** Where merging does not pay, the flops stay as they are. */
function solve2024(design: Case2024, { contest: { strategy } }: MergingMethod, random: Random): Solved {
  const board = new RowBoard(design);
  const scored = (banks: RowBoard["input"]): { banks: RowBoard["input"]; after: Figures } => ({
    banks,
    after: { ...board.scoreOf(banks) },
  });
  const [before, merged] = [scored(board.input).after, scored(board.solve(strategy, random))];
  const kept = merged.after.score < before.score ? merged : scored(board.legalised());
  const { banks, after } = kept.after.score < merged.after.score ? kept : merged;
  return { before, after, write: () => write2024(banks) };
}

function open(path: string, diagnostics: Diagnostics): SourceFile | undefined {
  return new Files().open(resolve(path), SourceFile.fromText(path, "").at(0), diagnostics);
}

function contestOf(source: SourceFile): ContestReport["contest"] | undefined {
  const keyword = /^(?:\s|#[^\n]*\n)*(CHIP_SIZE|Alpha)\b/.exec(
    source.text(source.contentStart, Math.min(source.size, HEAD_BYTES)),
  )?.[1];
  return keyword === undefined ? undefined : keyword === "Alpha" ? 2024 : 2010;
}
