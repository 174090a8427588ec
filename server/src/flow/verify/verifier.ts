import { dirname, join } from "node:path";
import { formatDiagnostic, type Diagnostics } from "../../base/diagnostics";
import { readable } from "../../base/source";
import { Files } from "../../formats/project/files";
import { loadProject, type LibraryCache, type Project } from "../../formats/project/loader";
import { PROJECT_FILE } from "../../formats/project/settings";
import { Analysis } from "../../timing/analysis";
import type { Request } from "../request";
import { agreementFaults } from "./agreement";
import { recordClockArrivals, skewFaults, type ClockArrivals } from "./clock-arrivals";
import { constraintFaults } from "./constraints";
import { layoutFaults } from "./layout";
import { logicFaults } from "./logic";
import { scanFaults } from "./scan";
import { Succession, type Claims } from "./successors";
import { recordTiming, timingFaults, type CornerRecord } from "./timing";

/** What the user asked for, as far as it changes the promises. */
export type Terms = Pick<Request, "goal" | "maxSkewPs" | "setupOnly">;

export type Verdict =
  { readonly fault: string } | { readonly fault?: undefined; readonly project: Project; readonly analysis: Analysis };

/**
 * Checks a result against the promises. It reads the result's files anew and times them from nothing, so that it shares
 * no state with an optimiser, and a slip in write-back shows too.
 */
export class Verifier {
  private readonly timing: readonly CornerRecord[];
  /** Only where skew was asked for. */
  private readonly clockArrivals: ClockArrivals | undefined;

  /** `input` must be unchanged now, and again whenever `verify` is called. */
  constructor(
    private readonly project: Project,
    input: Analysis,
    private readonly terms: Terms,
    private readonly cache: LibraryCache,
  ) {
    this.timing = recordTiming(input);
    this.clockArrivals = terms.maxSkewPs === undefined ? undefined : recordClockArrivals(input);
  }

  /** What a verdict without a fault vouches for. */
  get promises(): string[] {
    const { corners, placement } = this.project.design;
    const { goal, setupOnly, maxSkewPs } = this.terms;
    const checks = setupOnly ? "for setup only, as asked" : "for setup and for hold";
    const where = corners.length > 1 ? `At each of the ${corners.length} corners, the` : "The";
    return [
      "The written files load, and agree with each other.",
      "The logic is unchanged bit for bit, with its clocks, resets, enables and scan order.",
      maxSkewPs === undefined
        ? "The constraints say the same of every pin."
        : `The constraints say the same of every pin, but that a register's clock may come up to ${maxSkewPs} ps later.`,
      `${where} worst and the total negative slack are no worse, ${checks}.`,
      ...(goal === "power" ? [`No endpoint that passed ${setupOnly ? "setup now fails it" : "now fails"}.`] : []),
      "Slew and load violations have not increased.",
      "No fixed or dont-touch cell has changed, and no dont-use cell is added.",
      ...(placement ? ["Each cell that is new or has changed stands in a legal place."] : []),
    ];
  }

  /** The claims say which pins of the result take the place of a pin of the input. They are checked too. */
  verify(files: ReadonlyMap<string, Buffer>, claims: Claims): Verdict {
    const folder = join(dirname(this.project.path), "unwritten-result");
    const overlay = new Map(Array.from(files, ([name, bytes]) => [join(folder, name), bytes]));
    const { project, diagnostics } = loadProject(join(folder, PROJECT_FILE), new Files(overlay), this.cache);
    if (!project) return { fault: `its files do not load: ${firstError(diagnostics)}` };

    const [before, after] = [this.project.design, project.design];
    const succession = new Succession(before.netlist, after.netlist, claims);
    const successorsOf = succession.namesAfter;
    const fault = firstOf(
      logicFaults(before, succession),
      scanFaults(this.project, project, successorsOf),
      agreementFaults(this.project, project, diagnostics, successorsOf),
      constraintFaults(before, after, succession, this.clockArrivals !== undefined),
      layoutFaults(before, after, succession),
    );
    if (fault !== undefined) return { fault };
    const analysis = new Analysis(after);
    const timingFault = firstOf(
      this.clockArrivals
        ? skewFaults(this.clockArrivals, recordClockArrivals(analysis), successorsOf, this.terms.maxSkewPs ?? 0)
        : [],
      timingFaults(this.timing, recordTiming(analysis), successorsOf, this.terms),
    );
    return timingFault === undefined ? { project, analysis } : { fault: timingFault };
  }
}

function firstOf(...checks: Iterable<string>[]): string | undefined {
  for (const faults of checks) for (const fault of faults) return readable(fault);
  return undefined;
}

function firstError({ all }: Diagnostics): string {
  return all.filter(({ severity }) => severity === "error").map(formatDiagnostic)[0];
}
