import { proxy, type ProxyMarked } from "comlink";
import { Refusal, type Diagnostic } from "../base/diagnostics";
import { LATE } from "../design/lanes";
import type { Page } from "../flow/report/html";
import { designPage } from "../flow/report/pages";
import { timingReport } from "../flow/timing-report";
import { formatTiming } from "../flow/timing-text";
import { Merges } from "../ide/advice";
import { Browsing } from "../ide/browsing/browsing";
import { timingDiagnostics } from "../ide/browsing/timing-diagnostics";
import { locateInstance } from "../ide/desk";
import { Drawing } from "../ide/drawing/drawing";
import { Links } from "../ide/drawing/links";
import { Fixes } from "../ide/fixes/fixes";
import { Hints } from "../ide/hints/hints";
import { Language } from "../ide/language/language";
import type { TimedProject } from "../ide/timed-project";
import type { CriticalPath, DesignState, Location, Typing } from "../ide/views";
import { Mirror } from "./mirror";

/** How far a design is behind its files: not at all, or by a reload that is worth waiting for, or by a longer one. */
export type Lag = "none" | "short" | "long";

/** Up to this many, a reload takes well under a second. */
const FEW_PINS = 15_000;

/** A design that follows its files as they are edited, and all that can be asked of it. The analysis worker owns it. */
export class LiveDesign {
  readonly hints: Hints & ProxyMarked;
  readonly merges: Merges & ProxyMarked;
  readonly fixes: Fixes & ProxyMarked;
  readonly language: Language & ProxyMarked;
  readonly browsing: Browsing & ProxyMarked;
  readonly drawing: Drawing & ProxyMarked;
  readonly links: Links & ProxyMarked;
  private readonly mirror: Mirror;
  private failures: { generation: number; all: readonly Diagnostic[] } = { generation: 0, all: [] };

  constructor(path: string) {
    const mirror = (this.mirror = new Mirror(path));
    this.hints = proxy(new Hints(mirror));
    this.merges = proxy(new Merges(mirror));
    this.fixes = proxy(new Fixes(mirror, this.merges));
    this.language = proxy(new Language(mirror));
    this.browsing = proxy(new Browsing(mirror));
    this.drawing = proxy(new Drawing(() => mirror.timed));
    this.links = proxy(new Links(mirror));
  }

  /** Takes in what was typed, as far as that is quick. */
  catchUp(typing: Typing): Lag {
    this.mirror.catchUp(typing);
    const { needsReload, timed } = this.mirror;
    if (!needsReload) return "none";
    return timed && timed.project.design.netlist.pinCount > FEW_PINS ? "long" : "short";
  }

  /** Does one piece of what `update` will need, and returns whether there is more. An edit can come between two. */
  prepareUpdate(step: number): boolean {
    const { mirror } = this;
    const steps = [
      (): unknown => mirror.timed?.timing(),
      (): unknown => mirror.inputs.revision(mirror.paths),
      (): unknown => mirror.timed?.diagnostics,
      (): unknown => this.timingDiagnostics(),
    ];
    if (mirror.needsReload) return false;
    steps[step]();
    return step + 1 < steps.length;
  }

  /** Does all the rest, and catches up with the disk. `reload` also finds the files that have come to match a glob. */
  update(typing: Typing, reload = false): DesignState {
    const { mirror } = this;
    mirror.catchUp(typing);
    if (mirror.settle(reload)) {
      mirror.timed?.prepare();
      this.language.prepare();
    }
    this.hints.remember();
    const { paths, timed, isStale } = mirror;
    return {
      revision: mirror.inputs.revision(paths),
      paths,
      diagnostics: this.diagnostics(),
      timing: timed && { ...timed.timing(), isStale },
    };
  }

  isNetlist(path: string): boolean {
    return this.mirror.timed?.statements.source(path) !== undefined;
  }

  locate(instanceName: string): Location | undefined {
    this.requireTimed();
    return locateInstance(this.mirror, instanceName);
  }

  criticalPath(): CriticalPath {
    const { analysis } = this.requireTimed();
    if (analysis.checks(LATE).worstPs === Infinity)
      throw new Refusal("No path is constrained. The project needs an SDC file that creates a clock.");
    return { report: formatTiming(timingReport(analysis, { paths: 1 })) };
  }

  reportPage(): Page {
    const { analysis, power } = this.requireTimed();
    return designPage(analysis, power);
  }

  private requireTimed(): TimedProject {
    if (!this.mirror.timed) throw new Refusal("The project has errors, so it has not been timed. Fix them first.");
    return this.mirror.timed;
  }

  private diagnostics(): readonly Diagnostic[] {
    const { faults, timed } = this.mirror;
    return faults ?? (timed ? [...timed.diagnostics, ...this.timingDiagnostics()] : []);
  }

  private timingDiagnostics(): readonly Diagnostic[] {
    const { timed, generation } = this.mirror;
    if (timed && this.failures.generation !== generation) this.failures = { generation, all: timingDiagnostics(timed) };
    return this.failures.all;
  }
}
