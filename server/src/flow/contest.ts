/** Merging on the files of the contests of 2010 and 2024. */

import { closeSync, openSync, readSync, statSync } from "node:fs";
import { resolve } from "node:path";
import { constants, gunzipSync } from "node:zlib";
import { GridBoard, figuresOf } from "../banking/contest/grid-board";
import { RowBoard } from "../banking/contest/row-board";
import type { MergingMethod } from "../banking/merger";
import { Diagnostics, Refusal, type Diagnostic } from "../base/diagnostics";
import { Random } from "../base/random";
import { SourceFile } from "../base/source";
import { decoded } from "../base/storage";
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
  readonly solved?: { readonly report: ContestReport; readonly solution: Buffer };
}

type Solved = Pick<ContestReport, "before" | "after" | "bound"> & { readonly write: (seconds: number) => Buffer };

/** It reads only the file's start. A project file is JSON, and so starts with neither keyword. */
export function isContestFile(path: string): boolean {
  try {
    return statSync(path).isFile() && contestOf(new SourceFile(path, headOf(path))) !== undefined;
  } catch {
    // The project loader will say what is wrong with it.
    return false;
  }
}

export function mergeContest(
  path: string,
  { method: name = "auto", seed = 1 }: Pick<Request, "method" | "seed">,
): ContestResult {
  const [started, diagnostics] = [performance.now(), new Diagnostics()];
  const [method, source] = [MERGING_METHODS.find((each) => each.name === name), open(path, diagnostics)];
  if (!method) throw new Refusal(`merge has no method ${name}`);
  if (!source) return { diagnostics: diagnostics.all };
  const contest = contestOf(source);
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
  const board = new GridBoard(design);
  board.solve(strategy, splitsBanks, random);
  const layout = board.layout();
  return {
    before: figuresOf(design, { flops: design.flops, flopOfNet: design.nets.flop }),
    after: figuresOf(design, layout),
    bound: board.bound,
    write: (seconds) => write2010(design, layout, board.mostAreaInBin, seconds),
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
  return { before, after, write: () => Buffer.from(write2024(banks), "latin1") };
}

function open(path: string, diagnostics: Diagnostics): SourceFile | undefined {
  return new Files().open(resolve(path), SourceFile.fromText(path, "").at(0), diagnostics);
}

function headOf(path: string): Buffer {
  const [saved, descriptor] = [Buffer.alloc(2 * HEAD_BYTES), openSync(path, "r")];
  try {
    const head = saved.subarray(0, readSync(descriptor, saved));
    const isGzipped = head.toString("hex", 0, 2) === "1f8b";
    const text = isGzipped ? gunzipSync(head, { finishFlush: constants.Z_SYNC_FLUSH }) : head;
    // In UTF-16, an odd byte would be half a character.
    return decoded(text.subarray(0, text.length & ~1)).bytes;
  } finally {
    closeSync(descriptor);
  }
}

function contestOf(source: SourceFile): ContestReport["contest"] | undefined {
  const keyword = /^(?:\s|#[^\n]*\n)*(CHIP_SIZE|Alpha)\b/.exec(
    source.text(source.contentStart, Math.min(source.size, HEAD_BYTES)),
  )?.[1];
  return keyword === undefined ? undefined : keyword === "Alpha" ? 2024 : 2010;
}
