import { availableParallelism } from "node:os";
import type { MergeLog } from "../banking/merge-log";
import { Refusal } from "../base/diagnostics";
import { LARGEST_HELD_FILE } from "../base/limits";
import { readable } from "../base/source";
import type { Design } from "../design/design";
import type { InstanceId } from "../design/ids";
import { projectFiles } from "../eco/write-back";
import type { LibraryCache, Project } from "../formats/project/loader";
import { Power } from "../power/power";
import { Workbench, type Aims } from "../pricing/workbench";
import { Analysis } from "../timing/analysis";
import { draftOf, type Draft } from "./draft";
import { recipeFor, type Method } from "./methods";
import { proposalOf, type Verified } from "./outcome";
import { applyParts, type Choice } from "./parts";
import type { Proposal } from "./proposal";
import { portraitOf } from "./report/portrait";
import type { Progress, Request } from "./request";
import { Run } from "./run";
import { Verifier } from "./verify/verifier";

interface Context {
  readonly progress?: Progress;
  readonly cache?: LibraryCache;
  /** When reading the project began, on the clock of `performance.now`. A time limit counts from there. */
  readonly started?: number;
}

/** The share of the progress bar that is left for verification. */
const VERIFYING = 0.1;
/** What repair, write-back and verification take of a time limit, against the first reading and timing. */
const [READINGS_TO_FINISH, TIMINGS_TO_FINISH] = [1.5, 3];

/** Optimises a project, and returns the most of the result that passes verification. The design is left as it was. */
export function propose(
  project: Project,
  request: Request,
  { progress = () => undefined, cache = new Map(), started = performance.now() }: Context = {},
): Proposal {
  const read = performance.now();
  const recipe = recipeFor(request.command, request.method ?? "auto");
  requireSkewBound(recipe, request);
  requireConstraints(project.design);
  requireWritable(project);
  progress("Timing the design", 0);
  const analysis = new Analysis(project.design);
  for (const timer of analysis.timers) timer.update();
  const bench = new Workbench(analysis, {
    ...aimsOf(request),
    deadline: deadlineOf(request, { started, read, timed: performance.now() }),
    sizable: request.cells && new Set(named(project.design, request.cells)),
  });
  const input = portraitOf(analysis, bench.power);
  if (input.summary.setupWorstPs === null)
    bench.notes.add("No endpoint has a setup constraint, so no delay was held to a limit.");
  const verifier = new Verifier(project, analysis, bench.aims, cache);
  const run = new Run(
    bench,
    { among: request.flops && named(project.design, request.flops), rules: request },
    (activity, done, sample) => progress(activity, done * (1 - VERIFYING), sample),
  );
  const { journal } = analysis;
  const draft = (): Draft | string => drafted(project, analysis, request, run.mergeLog);
  const { changes, whole } = journal.tryOut(() => {
    recipe.follow(run);
    run.sample("Finishing");
    if (bench.isOutOfTime) bench.notes.add("The time limit cut the optimisation short.");
    if (request.maxSkewPs && project.design.netlist.clockDelays.size === 0)
      bench.notes.add("No clock was delayed, though skew was allowed. Not every method schedules it.");
    progress("Verifying the result", 1 - VERIFYING);
    return { changes: journal.changesSince(0), whole: draft() };
  });
  const draftUpTo = (mark: number): Draft | string =>
    journal.tryOut(() => {
      for (const change of changes.slice(0, mark)) journal.apply(change);
      return draft();
    });

  let fault = "";
  for (const mark of new Set(run.checkpoints.toReversed())) {
    const outcome = verified(project, mark === changes.length ? whole : draftUpTo(mark), verifier, run.mergeLog);
    if (typeof outcome !== "string") {
      const seconds = (performance.now() - started) / 1000;
      return proposalOf(outcome, input, {
        method: recipe.name,
        seconds,
        convergence: run.samples,
        minimize: request.minimize,
        setupOnly: request.setupOnly,
        notes: [...bench.notes],
      });
    }
    fault = outcome;
    bench.notes.add(`The last step was taken back, because verification found that ${fault}.`);
  }
  throw new Refusal(`Nothing was changed, because even with no change, verification found that ${fault}.`);
}

/** Verifies some parts of a proposal by themselves. `request` is the one that it was made for. */
export function proposeParts(
  project: Project,
  request: Request,
  { report, parts, mergeLog }: Proposal,
  choice: Choice,
  { progress = () => undefined, cache = new Map() }: Context = {},
): Proposal {
  const started = performance.now();
  progress("Timing the design", 0);
  const analysis = new Analysis(project.design);
  const bench = new Workbench(analysis, { ...aimsOf(request), deadline: Infinity });
  const verifier = new Verifier(project, analysis, bench.aims, cache);
  const input = portraitOf(analysis, bench.power);
  const draft = analysis.journal.tryOut(() => {
    applyParts(bench, parts, choice);
    return drafted(project, analysis, request, mergeLog);
  });
  progress("Verifying the result", 0.5);
  const outcome = verified(project, draft, verifier, mergeLog);
  if (typeof outcome === "string") throw new Refusal(`These changes need the others: by themselves, ${outcome}.`);
  const seconds = (performance.now() - started) / 1000;
  return proposalOf(outcome, input, {
    method: report.method,
    seconds,
    convergence: [],
    notes: [],
    setupOnly: request.setupOnly,
  });
}

/** The design as it is, as a project with Verilog and the SPEF that it is timed with. */
export function exportFiles(project: Project): Map<string, Buffer> {
  const wires = new Analysis(project.design).timers.map((timer) => timer.wires);
  return projectFiles(project, [], wires);
}

function requireSkewBound({ name, needsSkew }: Method, { maxSkewPs }: Request): void {
  if (maxSkewPs === undefined && needsSkew)
    throw new Refusal(`The method ${name} delays clocks, so it needs a bound on skew.`);
  if (maxSkewPs !== undefined && !(maxSkewPs >= 0 && maxSkewPs < Infinity))
    throw new Refusal(`The bound on skew must be a number of picoseconds from 0 up, and not ${maxSkewPs}.`);
}

function requireConstraints({ corners }: Design): void {
  if (corners.some(({ constraints }) => constraints.clocks.length + constraints.exceptions.length > 0)) return;
  throw new Refusal(
    "The project has no clock, so no change could be checked for timing. Add an SDC file that creates one.",
  );
}

/** Says so before the work, and not after it. */
function requireWritable({ cornerTexts }: Project): void {
  const large = cornerTexts
    .map(({ spef }) => spef?.flat?.source)
    .find((source) => source && source.size > LARGEST_HELD_FILE);
  if (large) throw new Refusal(`${large.path} is over 2 GiB, so it can be timed but not written back.`);
}

function aimsOf(request: Request): Omit<Aims, "deadline"> {
  const {
    goal = "timing",
    minimize = "power",
    footprint = false,
    seed = 1,
    threads = availableParallelism(),
  } = request;
  const { from, maxSkewPs, setupOnly } = request;
  return { goal, minimize, footprint, seed, threads, from, maxSkewPs, setupOnly };
}

/** When optimisers must stop. What is left to do then is judged by how long the first reading and timing took. */
function deadlineOf(
  { timeLimitSeconds = Infinity }: Request,
  { started, read, timed }: Record<"started" | "read" | "timed", number>,
): number {
  const reserve = READINGS_TO_FINISH * (read - started) + TIMINGS_TO_FINISH * (timed - read);
  return started + 1000 * timeLimitSeconds - reserve;
}

function named({ netlist }: Design, names: readonly string[]): InstanceId[] {
  return names.map((name) => {
    const instance = netlist.instancesByName.get(name);
    if (instance === undefined) throw new Refusal(`There is no instance ${readable(name)}`);
    return instance;
  });
}

/** Of the design as it stands. A text is the reason why there is none. */
function drafted(project: Project, analysis: Analysis, { ecoDialect }: Request, mergeLog: MergeLog): Draft | string {
  try {
    return draftOf(project, analysis, ecoDialect, mergeLog);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    return `the files could not be written: ${error.message}`;
  }
}

/** The design must be as it was read. A text is the reason why the draft cannot be offered. */
function verified(project: Project, draft: Draft | string, verifier: Verifier, mergeLog: MergeLog): Verified | string {
  if (typeof draft === "string") return draft;
  const verdict = verifier.verify(draft.files, draft.successors);
  if (verdict.fault !== undefined) return verdict.fault;
  const result = { ...verdict, power: new Power(verdict.analysis) };
  return { draft, result, mergeLog, netlist: project.design.netlist, promises: verifier.promises };
}
