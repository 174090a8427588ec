import { MergeLog } from "../banking/merge-log";
import type { MergeRules } from "../banking/merge-rules";
import { Merger, type MergingMethod } from "../banking/merger";
import type { InstanceId } from "../design/ids";
import { LATE } from "../design/lanes";
import { strictly, type Figures, type Judge, type Workbench } from "../pricing/workbench";
import { recoverPower, repairTiming } from "../sizing/greedy";
import type { SizingMethod } from "../sizing/relaxation";
import { sizeBy } from "../sizing/size";
import { Sizer } from "../sizing/sizer";
import type { Progress, Sample } from "./request";
import { constrained } from "./summary";

/** One optimisation, as steps that each leave the promises kept or are taken back. */
export class Run {
  /** The journal's marks after each step, oldest first: what is left to offer if a later step fails verification. */
  readonly checkpoints = [0];
  readonly samples: Sample[] = [];
  readonly mergeLog = new MergeLog();
  private readonly firstObjective: number;
  private activity = "Timing the design";
  private span = { from: 0, to: 1 };
  private reported = 0;

  constructor(
    readonly bench: Workbench,
    private readonly merging: { readonly among: readonly InstanceId[] | undefined; readonly rules: MergeRules },
    private readonly progress: Progress,
  ) {
    bench.progress = (activity, done) => {
      this.reported = Math.max(this.reported, this.span.from + done * (this.span.to - this.span.from));
      progress((this.activity = activity), this.reported);
    };
    this.firstObjective = bench.objective.total();
    bench.onIteration = (figures) => this.sample(this.activity, figures);
    this.sample();
  }

  /** Notes how the design stands, unless that is as it last did. */
  sample(activity = this.activity, figures?: Figures): void {
    const { bench } = this;
    const { objective, worstPs, totalPs } = figures ?? {
      objective: bench.objective.total(),
      ...bench.analysis.checks(LATE),
    };
    const share = this.firstObjective > 0 ? objective / this.firstObjective : 1;
    const last = this.samples.at(-1);
    if (share === last?.objective && totalPs === last.setupTotalPs) return;
    const sample = { activity, objective: share, setupWorstPs: constrained(worstPs), setupTotalPs: totalPs };
    this.samples.push(sample);
    this.progress(activity, this.reported, sample);
  }

  /** Says that what follows takes the run up to this share of its work. */
  upTo(share: number): this {
    this.span = { from: this.reported, to: share };
    return this;
  }

  merge(method: MergingMethod): void {
    this.bench.holdingTiming(() => this.step(() => method.run(this.merger(strictly))));
  }

  size(method: SizingMethod): void {
    if (this.step(() => sizeBy(method, this.bench))) return;
    // From a design that keeps the promises, single verified resizes cannot break them.
    this.step(() => {
      const sizer = new Sizer(this.bench);
      repairTiming(sizer);
      recoverPower(sizer);
    });
  }

  merger(judge: Judge): Merger {
    return new Merger(this.bench, { ...this.merging, judge, log: this.mergeLog });
  }

  /** Marks the present state as one to offer, if it keeps the promises. */
  checkpoint(): void {
    const { breach, mark } = this.bench.standing();
    if (breach === 0) this.checkpoints.push(mark);
  }

  /** Keeps what an action does only if the design is better for it. Returns whether it is. */
  step(action: () => void): boolean {
    const { bench } = this;
    const [before, checkpointCount] = [bench.standing(), this.checkpoints.length];
    action();
    const after = bench.standing();
    if (strictly(after, before)) {
      this.checkpoint();
      return true;
    }
    if (after.breach > 0) {
      bench.notes.add(
        "The method's own result would have hurt timing or broken a limit, so a more careful one took its place.",
      );
    }
    bench.returnTo(before);
    this.checkpoints.length = checkpointCount;
    return false;
  }
}
