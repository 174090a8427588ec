import { Refusal } from "../base/diagnostics";
import { readable } from "../base/source";
import type { Design } from "../design/design";
import { EARLY, LATE, type Mode } from "../design/lanes";
import type { Analysis } from "../timing/analysis";
import { worstPaths } from "../timing/paths";
import { coverageOf, type Coverage } from "./coverage-report";
import { limitsReport, type LimitsReport } from "./limits-report";
import { reportedPath, type ReportedPath } from "./path-report";
import { routeFinder, type RouteNames } from "./route";
import { constrained } from "./summary";

export interface Checks {
  /** Null when nothing is constrained. */
  readonly worstPs: number | null;
  readonly totalPs: number;
  readonly failing: number;
  /** Worst first. */
  readonly endpoints: readonly { readonly pin: string; readonly slackPs: number }[];
}

export interface TimingReport extends Coverage {
  readonly setup: Checks;
  readonly hold: Checks;
  readonly paths: readonly ReportedPath[];
  readonly violations: LimitsReport;
}

export interface PathRequest extends RouteNames {
  readonly paths: number;
  readonly perEndpoint?: number;
  /** Without it: the worst setup paths, then as many of the hold paths that fail. */
  readonly check?: "setup" | "hold";
}

export function timingReport(analysis: Analysis, request: PathRequest): TimingReport {
  return {
    setup: checksOf(analysis, LATE),
    hold: checksOf(analysis, EARLY),
    paths: reportedPaths(analysis, request),
    violations: limitsReport(analysis),
    ...coverageOf(analysis),
  };
}

export function reportedPaths(analysis: Analysis, request: PathRequest): ReportedPath[] {
  const { paths, perEndpoint, check } = request;
  const query = { perEndpoint, routeOf: routeFinder(request) };
  const of = (mode: Mode): ReportedPath[] => worstPaths(analysis, mode, paths, query).map(reportedPath);
  if (check) return of(check === "setup" ? LATE : EARLY);
  return [...of(LATE), ...(analysis.checks(EARLY).failing > 0 ? of(EARLY).filter(({ slackPs }) => slackPs < 0) : [])];
}

function checksOf(analysis: Analysis, mode: Mode): Checks {
  const { worstPs, totalPs, failing } = analysis.checks(mode);
  const endpoints = analysis
    .endpointSlacks(mode)
    .map(({ pin, slackPs }) => ({ pin: readable(analysis.design.netlist.pinName(pin)), slackPs }));
  return { worstPs: constrained(worstPs), totalPs, failing, endpoints };
}

/** The design with one of its corners alone. */
export function atCorner(design: Design, name: string): Design {
  const corners = design.corners.filter((corner) => corner.name === name);
  if (corners.length > 0) return { ...design, corners };
  throw new Refusal(
    `There is no corner ${name}; the project has ${design.corners.map((corner) => corner.name).join(", ")}`,
  );
}
