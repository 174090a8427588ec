/** The output folder. */

import {
  accessSync,
  constants,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  readdirSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname, join, resolve, sep } from "node:path";
import { sortedBy } from "../base/collections";
import { Refusal, messageOf } from "../base/diagnostics";
import type { Project } from "../formats/project/loader";
import { PROJECT_FILE } from "../formats/project/settings";

/** Lists the files of a result. It marks the folder as one that may be written to again, and tells what has gone stale. */
const MANIFEST = ".slackline-files";

/** A project, or the path of a lone file. */
type Input = Project | string;

/** Writes a result into a folder. It refuses, before writing anything, one that `checkFolder` does. */
export function writeFiles(files: ReadonlyMap<string, Buffer>, folder: string, input: Input): void {
  checkFolder(folder, input, [...files.keys()]);
  try {
    if (existsSync(folder)) replaceFiles(files, resolve(folder));
    else createFolder(files, resolve(folder));
  } catch (error) {
    const isFull = (error as NodeJS.ErrnoException).code === "ENOSPC";
    throw new Refusal(`Cannot write to ${folder}: ${isFull ? "the disk is full" : messageOf(error)}`);
  }
}

/** Refuses a folder in which files of these names cannot be written, or would take the place of another's. */
export function checkFolder(folder: string, input: Input, names: readonly string[] = [PROJECT_FILE]): void {
  const inputs = new Set((typeof input === "string" ? [input] : inputPaths(input)).map(realPath));
  const earlier = earlierFiles(folder);
  for (const path of [...names, ...earlier].map((name) => resolve(folder, name))) {
    if (inputs.has(realPath(path)))
      throw new Refusal(`Writing to ${folder} would overwrite the input ${path}; choose another folder`);
    const obstacle = obstacleTo(path);
    if (obstacle) throw new Refusal(`Cannot write to ${folder}: ${obstacle}`);
  }
  const present = existsSync(folder) ? readdirSync(folder).filter((name) => !name.startsWith(".")) : [];
  const isForeign = (name: string): boolean => !earlier.includes(name) && existsSync(join(folder, name));
  const foreign = earlier.length === 0 ? present.at(0) : names.find(isForeign);
  if (foreign !== undefined)
    throw new Refusal(
      `${folder} holds ${foreign}, which is no part of an earlier result; choose a new or empty folder`,
    );
}

function earlierFiles(folder: string): string[] {
  const path = join(folder, MANIFEST);
  if (!existsSync(path) || !statSync(path).isFile()) return [];
  const isInside = (name: string): boolean => resolve(folder, name).startsWith(resolve(folder) + sep);
  return readFileSync(path, "utf8").split(/\r?\n/).filter(isInside);
}

/** One rename makes the whole result appear. */
function createFolder(files: ReadonlyMap<string, Buffer>, folder: string): void {
  mkdirSync(dirname(folder), { recursive: true });
  stage(files, dirname(folder), (staged) => renameSync(staged, folder));
}

/**
 * The project file goes first and comes back last, so the folder is never a project of old and new files mixed. A link
 * that has a file's name is replaced, and not written through.
 */
function replaceFiles(files: ReadonlyMap<string, Buffer>, folder: string): void {
  stage(files, folder, (staged) => {
    for (const name of new Set([PROJECT_FILE, ...earlierFiles(folder)])) rmSync(join(folder, name), { force: true });
    for (const name of [MANIFEST, ...sortedBy(files.keys(), (each) => Number(each === PROJECT_FILE))]) {
      mkdirSync(dirname(join(folder, name)), { recursive: true });
      renameSync(join(staged, name), join(folder, name));
    }
  });
}

/** Writes everything under a temporary name first, so that a full disk or a kill leaves no file cut short. */
function stage(files: ReadonlyMap<string, Buffer>, parent: string, publish: (staged: string) => void): void {
  const aside = mkdtempSync(join(parent, ".slackline-"));
  // A temporary folder is private, and the result must not be.
  const staged = join(aside, "result");
  try {
    for (const [name, bytes] of [...files, [MANIFEST, `${[...files.keys()].join("\n")}\n`] as const]) {
      mkdirSync(dirname(join(staged, name)), { recursive: true });
      writeFileSync(join(staged, name), bytes);
    }
    publish(staged);
  } finally {
    rmSync(aside, { recursive: true });
  }
}

function inputPaths({ path, settings, verilog, def, cornerTexts }: Project): string[] {
  const inputs = [
    ...[settings, ...settings.corners.values()].flatMap(({ liberty }) => liberty),
    ...settings.lef,
    settings.activity,
    ...(verilog?.files ?? []),
    def?.file.source,
    ...cornerTexts.flatMap(({ sdc, spef }) => [...sdc.files, ...(spef?.sources ?? [])]),
  ];
  return [path, ...inputs.flatMap((input) => input?.path ?? [])];
}

function obstacleTo(path: string): string | undefined {
  if (existsSync(path) && statSync(path).isDirectory()) return `${path} is a folder`;
  let parent = dirname(path);
  while (!existsSync(parent) && parent !== dirname(parent)) parent = dirname(parent);
  try {
    if (!statSync(parent).isDirectory()) return `${parent} is not a folder`;
    accessSync(parent, constants.W_OK);
    return undefined;
  } catch {
    return `${parent} is not writable`;
  }
}

function realPath(path: string): string {
  return existsSync(path) ? realpathSync.native(path) : path;
}
