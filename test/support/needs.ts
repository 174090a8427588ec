/** What some tests need from outside the checkout. */

import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { resolve } from "node:path";

export const ROOT = resolve(import.meta.dirname, "../..");
export const SHARED = resolve(ROOT, process.env.SLACKLINE_SHARED ?? "../shared");

/** Whether tests that need something can run. If not, it says so; in CI it fails instead. */
export function has(what: string, present: boolean): boolean {
  if (present) return true;
  if (process.env.CI) throw new Error(`CI must run every test, but ${what} is missing`);
  console.warn(`Skipping the tests that need ${what}`);
  return false;
}

export const hasShared = () => has(`the corpus in ${SHARED}`, existsSync(resolve(SHARED, "corpus")));

export const pathOf = (program: string) =>
  spawnSync("sh", ["-c", 'command -v "$0"', program], { encoding: "utf8" }).stdout?.trim() ?? "";

export const hasProgram = (program: string) => has(`the program ${program}`, pathOf(program) !== "");

/** CI has half an hour in all, so the longest runs are left to a run by hand. */
export const RUNS_LONG = !process.env.CI;
export const ifLong = <Item>(...items: Item[]) => (RUNS_LONG ? items : []);
/** Under CI, only the goldens' slacks are checked on the two largest designs. */
export const isQuickEnough = (design: string) => RUNS_LONG || !["asap7-ariane136", "asap7-nvdla-p"].includes(design);
