/** A verified draft, with its reports. */

import type { MergeLog } from "../banking/merge-log";
import { groupBy, sortedBy } from "../base/collections";
import { counted } from "../base/names";
import { readable } from "../base/source";
import type { Netlist } from "../design/netlist";
import { RESULT_FILES } from "../eco/write-back";
import type { Draft } from "./draft";
import type { Proposal, ReadBack, Report } from "./proposal";
import { documentOf } from "./report/html";
import { proposalPage } from "./report/pages";
import { portraitOf, type Portrait } from "./report/portrait";
import type { Request } from "./request";

const EXAMPLES = 5;

/** A draft that keeps the promises. */
export interface Verified {
  readonly draft: Draft;
  readonly result: ReadBack;
  /** Of the input. */
  readonly netlist: Netlist;
  readonly mergeLog: MergeLog;
  readonly promises: readonly string[];
}

export function proposalOf(
  verified: Verified,
  input: Portrait,
  { notes, minimize, ...run }: Pick<Report, "method" | "seconds" | "convergence" | "notes"> & Pick<Request, "minimize">,
): Proposal {
  const { draft, result, mergeLog, promises } = verified;
  const { effect, reroute, edits, banks, resized, moves, parts, files } = draft;
  const output = portraitOf(result.analysis, result.power);
  const report: Report = {
    method: run.method,
    seconds: run.seconds,
    before: input.summary,
    after: output.summary,
    renamedPins: Object.fromEntries(
      Object.entries(effect.renamedPins).map(([old, now]) => [readable(old), readable(now)]),
    ),
    changes: {
      banks: effect.added.filter(({ cell }) => cell.storage.length > 1).length,
      mergedFlops: effect.removed.length,
      resized: effect.resized.length,
      swapped: effect.swapped.length,
      moved: effect.moved.length,
      fillersRemoved: effect.fillers.removed.length,
      fillersAdded: effect.fillers.added.length,
    },
    reroute: reroute.map(readable),
    notes: [...notes, ...finishingNotes(effect, reroute)],
    verified: promises,
    convergence: run.convergence,
    singles: singlesOf(verified),
  };
  const page = proposalPage({ report, input, output, banks, minimize, result: result.analysis });
  const reports = [
    [RESULT_FILES.report, Buffer.from(`${JSON.stringify(report, null, 2)}\n`)],
    [RESULT_FILES.page, Buffer.from(documentOf(page))],
  ] as const;
  return {
    report,
    edits,
    banks,
    resized,
    moves,
    parts,
    mergeLog,
    result,
    page,
    files: new Map([...files, ...reports]),
  };
}

function singlesOf({ draft, netlist, mergeLog }: Verified): Report["singles"] {
  const merged = new Set(draft.effect.removed.map(({ instance }) => instance));
  const singles = netlist.instances().filter((instance) => !merged.has(instance));
  const reasons = [...groupBy(singles, (flop) => mergeLog.whySingle(flop))].flatMap(([reason, flops]) => {
    const examples = flops.slice(0, EXAMPLES).map((flop) => readable(netlist.instanceNames[flop]));
    return reason === undefined ? [] : { reason, count: flops.length, examples };
  });
  return sortedBy(reasons, ({ count }) => -count);
}

/** What is left to do in the layout. */
function* finishingNotes(
  { ties, fillers: { openSites } }: Draft["effect"],
  reroute: readonly string[],
): Generator<string> {
  if (ties.length > 0)
    yield `The netlist ties ${counted(ties.length, "spare input")} of banks to a constant; insert tie cells before routing.`;
  if (reroute.length > 0)
    yield `The routing of ${counted(reroute.length, "net")} was removed and must be redone; ${RESULT_FILES.reroute} lists them.`;
  if (openSites > 0) yield `No filler of the design fits ${counted(openSites, "freed site")}; fill the block again.`;
}
