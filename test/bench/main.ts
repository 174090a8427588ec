/**
 * Prints the tables of docs/benchmarks.md, or those named: `npm run bench -- timer`. `STA` names the OpenSTA that is
 * the peer and the referee's timer.
 */

import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { benchContests } from "./contests";
import { benchEditor } from "./editor";
import { benchIncremental } from "./incremental";
import { benchLayout } from "./layout";
import { benchMerging } from "./merging";
import { benchOptimisers } from "./optimisers";
import { benchReaders } from "./readers";
import { benchReferenceSizes, benchSizers, benchThreads } from "./sizing";
import { benchTimer } from "./timer";

const BENCHES = new Map<string, (scratch: string) => unknown>([
  ["optimisers", benchOptimisers],
  ["sizers", benchSizers],
  ["reference-sizes", benchReferenceSizes],
  ["threads", benchThreads],
  ["merging", benchMerging],
  ["contests", benchContests],
  ["timer", benchTimer],
  ["incremental", benchIncremental],
  ["readers", benchReaders],
  ["editor", benchEditor],
  ["layout", benchLayout],
]);

const names = process.argv.length > 2 ? process.argv.slice(2) : [...BENCHES.keys()];
const chosen = names.map((name) => {
  const bench = BENCHES.get(name);
  if (!bench) throw new Error(`There is no benchmark "${name}"; there are ${[...BENCHES.keys()].join(", ")}`);
  return bench;
});

const scratch = mkdtempSync(join(tmpdir(), "slackline-bench-"));
try {
  for (const bench of chosen) await bench(scratch);
} finally {
  rmSync(scratch, { recursive: true });
}
