import { proxy, type Remote } from "comlink";
import type { MergeRules } from "../banking/merge-rules";
import { Refusal } from "../base/diagnostics";
import type { Choice } from "../flow/parts";
import type { Course } from "../flow/report/pages";
import type { Progress, Request } from "../flow/request";
import type { Drawing } from "../ide/drawing/drawing";
import type { Advice, DesignState, Offer, Side, TextEdit } from "../ide/views";
import { Analyst } from "./analyst";
import { Consultation } from "./consultation";
import type { Jobs } from "./jobs";
import type { LiveDesign } from "./live-design";
import type { Documents } from "./replica";
import { Thread } from "./thread";
import { Watcher } from "./watcher";

/** What a session tells its workspace. */
export interface Events {
  onChange(): void;
  onAdvice(): void;
  onTrouble(message: string): void;
}

/** An open project. It only passes messages: the design lives in one worker, and advice and jobs come from two more. */
export class Session {
  /** Undefined until the first load has ended. */
  state?: DesignState;
  /** Of the latest run. */
  course: Course = { activity: "", samples: [] };
  private readonly analyst: Analyst;
  private readonly consultation: Consultation;
  private jobs?: Thread<Jobs>;
  private isJobRunning = false;
  private readonly watcher = new Watcher(() => this.analyst.noteDisk());

  constructor(
    readonly path: string,
    private readonly texts: Documents,
    private readonly events: Events,
    private mergeRules: MergeRules,
  ) {
    this.analyst = new Analyst(path, texts, {
      onState: (state) => this.adopt(state),
      onTrouble: (message) => events.onTrouble(message),
    });
    this.consultation = new Consultation(path, texts, () => this.mergeRules, {
      onAdvice: (advice) =>
        this.ask((design) => design.merges.adopt(advice)).then(
          () => events.onAdvice(),
          () => undefined,
        ),
      onTrouble: (message) => events.onTrouble(message),
    });
    void this.analyst.update();
  }

  uses(path: string): boolean {
    return path === this.path || this.watcher.has(path);
  }

  /** For advice, and for any run whose request does not say otherwise. */
  setMergeRules(rules: MergeRules): void {
    this.mergeRules = rules;
    this.consultation.outdate();
  }

  /** Called when any document was opened or closed, or with `edits` if that is all that happened to it. */
  noteText(path: string, edits?: readonly TextEdit[]): void {
    this.analyst.note(path, edits, !this.state || this.uses(path));
    this.consultation.note(path, edits);
  }

  /** Asks the design, once it has every edit so far. A large one that needs a reload answers as it was. */
  ask<Answer>(question: (design: Remote<LiveDesign>) => Promise<Answer>): Promise<Answer> {
    return this.analyst.ask(question);
  }

  /** Asks the design, once it stands for the files as they are, however long that takes. */
  async askSettled<Answer>(question: (design: Remote<LiveDesign>) => Promise<Answer>): Promise<Answer> {
    await this.analyst.update();
    return this.ask(question);
  }

  /** The merges that look worthwhile. They are found in the background, and may be from before the latest edits. */
  async advice(): Promise<Advice | undefined> {
    await this.consultation.ready();
    const { advice } = this.consultation;
    // An analysis worker that has been started again has none.
    if (advice && !(await this.ask((design) => design.merges.hasAdvice)))
      await this.ask((design) => design.merges.adopt(advice));
    return advice;
  }

  /** Runs an optimiser. Its proposal takes the place of any earlier one. */
  async propose(request: Request, progress: Progress, signal: AbortSignal): Promise<Offer> {
    const texts = new Map(Array.from(this.texts, ([path, text]) => [path, text()]));
    const follow: Progress = (activity, done, sample) => {
      const { samples } = this.course;
      this.course = { activity, minimize: request.minimize, samples: sample ? [...samples, sample] : samples };
      progress(activity, done);
    };
    const offer = await this.runJob((jobs) => {
      this.course = { activity: "Starting", samples: [] };
      return jobs.propose(this.path, texts, { ...this.mergeRules, ...request }, proxy(follow));
    }, signal);
    // The job may have found files that newly match a glob, which no watcher reports.
    if (!(await this.isCurrent(offer))) await this.analyst.update({ reload: true });
    return offer;
  }

  /** Verifies some parts of the last proposal, which then stand in its place. */
  refine(choice: Choice, progress: Progress, signal: AbortSignal): Promise<Offer> {
    return this.runJob((jobs) => jobs.refine(choice, proxy(progress)), signal);
  }

  /** Whether every input, in the editor and on disk, is still as a job saw it. */
  async isCurrent({ revision }: Pick<Offer, "revision">): Promise<boolean> {
    await this.analyst.update();
    return this.state?.revision === revision;
  }

  async askProposal<Answer>(question: (jobs: Remote<Jobs>) => Promise<Answer>): Promise<Answer> {
    if (!this.jobs?.isAlive || this.isJobRunning) throw new Refusal("There is no proposal.");
    return this.jobs.call(question);
  }

  /** Of the design as it is, or as its proposal would leave it. */
  askDrawing<Answer>(side: Side, question: (drawing: Remote<Drawing>) => Promise<Answer>): Promise<Answer> {
    return side === "before"
      ? this.ask(({ drawing }) => question(drawing))
      : this.askProposal(({ drawing }) => question(drawing));
  }

  close(): void {
    this.watcher.watch([]);
    this.analyst.close();
    this.consultation.close();
    this.jobs?.stop();
  }

  private async runJob(job: (jobs: Remote<Jobs>) => Promise<Offer>, signal: AbortSignal): Promise<Offer> {
    if (this.isJobRunning) throw new Refusal("Another run is under way. Wait for it, or cancel it.");
    const jobs = (this.jobs = this.jobs?.isAlive ? this.jobs : new Thread<Jobs>("job-worker"));
    const cancel = (): void => jobs.stop();
    signal.addEventListener("abort", cancel);
    this.isJobRunning = true;
    try {
      return await jobs.call(job);
    } finally {
      this.isJobRunning = false;
      signal.removeEventListener("abort", cancel);
    }
  }

  private adopt(state: DesignState): void {
    const isFirstSight = state.paths.some((path) => !this.watcher.has(path));
    this.watcher.watch(state.paths);
    // A file can change between being read and being watched.
    if (isFirstSight) this.analyst.noteDisk();
    const isNews = state.revision !== this.state?.revision;
    this.state = state;
    if (!isNews) return;
    this.consultation.outdate();
    this.events.onChange();
  }
}
