/** A verified draft, with its reports. */

import type { MergeLog } from "../banking/merge-log";
import { groupBy, sortedBy } from "../base/collections";
import { counted } from "../base/names";
import { readable } from "../base/source";
import type { Netlist } from "../design/netlist";
import { RESULT_FILES } from "../eco/write-back";
import type { Draft } from "./draft";
import type { Proposal, ReadBack, Report, Summary } from "./proposal";
import { documentOf } from "./report/html";
import { proposalPage } from "./report/pages";
import { portraitOf, type Portrait } from "./report/portrait";
import type { Request } from "./request";
import { picoseconds } from "./text";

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
  {
    notes,
    minimize,
    setupOnly,
    ...run
  }: Pick<Report, "method" | "seconds" | "convergence" | "notes"> & Pick<Request, "minimize" | "setupOnly">,
): Proposal {
  const { draft, result, mergeLog, promises } = verified;
  const { effect, reroute, edits, banks, resized, moves, parts, files } = draft;
  const output = portraitOf(result.analysis, result.power);
  const delays = sortedBy(parts.skews.values(), (ps) => ps);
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
      skewed: delays.length,
      fillersRemoved: effect.fillers.removed.length,
      fillersAdded: effect.fillers.added.length,
    },
    ...(delays.length > 0 && { skewRangePs: [delays[0], delays[delays.length - 1]] }),
    reroute: reroute.map(readable),
    notes: [...notes, ...finishingNotes(draft), ...(setupOnly ? [holdWaiver(input.summary, output.summary)] : [])],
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

function holdWaiver(before: Summary, after: Summary): string {
  const [was, is] = [before, after].map(({ holdTotalPs }) => picoseconds(holdTotalPs));
  const outcome =
    after.holdTotalPs < 0 ? `, and its worst slack is ${picoseconds(after.holdWorstPs)}. Fix hold before tape-out` : "";
  return `The promise on hold was waived. Its total negative slack went from ${was} to ${is}${outcome}.`;
}

/** What is left to do in the layout. */
function* finishingNotes({
  effect: {
    ties,
    fillers: { openSites },
  },
  reroute,
  parts,
}: Draft): Generator<string> {
  if (parts.skews.size > 0)
    yield "The timing holds only if the clock tree is built to the latencies in the SDC; the power of that is not counted.";
  if (ties.length > 0)
    yield `The netlist ties ${counted(ties.length, "spare input")} of banks to a constant; insert tie cells before routing.`;
  if (reroute.length > 0)
    yield `The routing of ${counted(reroute.length, "net")} was removed and must be redone; ${RESULT_FILES.reroute} lists them.`;
  if (openSites > 0) yield `No filler of the design fits ${counted(openSites, "freed site")}; fill the block again.`;
}
