import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { onTestFinished } from "vitest";
import { ROOT } from "./needs";

/** Bundles a script for worker threads, which cannot load TypeScript. It imports from `server/src`, and lasts for one test. */
export function workerBundle(contents: string): string {
  const folder = mkdtempSync(join(tmpdir(), "slackline-worker-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const stdin = { contents, resolveDir: join(ROOT, "server/src") };
  const { outputFiles } = buildSync({ stdin, bundle: true, platform: "node", write: false });
  writeFileSync(join(folder, "worker.cjs"), outputFiles[0].text);
  return join(folder, "worker.cjs");
}
