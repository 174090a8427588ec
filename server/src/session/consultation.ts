import type { MergeRules } from "../banking/merge-rules";
import type { Advice, TextEdit } from "../ide/views";
import type { Adviser } from "./adviser";
import { explain } from "./explain";
import { Replica, type Documents } from "./replica";

/** Advice costs a core for seconds on a large design, so it waits until the typing has stopped. */
const LULL_MS = 1000;

export interface Listener {
  /** The advice counts as given once this is done. */
  onAdvice(advice: Advice): Promise<void>;
  onTrouble(message: string): void;
}

/** Keeps advice coming from the advice worker, once someone has asked for it. */
export class Consultation {
  advice?: Advice;
  private readonly replica: Replica<Adviser>;
  private round?: Promise<void>;
  private timer?: NodeJS.Timeout;
  private hasEnded = false;

  constructor(
    path: string,
    texts: Documents,
    private readonly rules: () => MergeRules,
    private readonly listener: Listener,
  ) {
    this.replica = new Replica("advice-worker", path, texts);
  }

  note(path: string, edits: readonly TextEdit[] | undefined): void {
    this.replica.note(path, edits);
  }

  /** To be called when the design or the rules have changed. */
  outdate(): void {
    clearTimeout(this.timer);
    if (this.round && !this.hasEnded) this.timer = setTimeout(() => void this.consult(), LULL_MS);
  }

  /** Done once there is advice, however old, or it is clear that there is none. */
  ready(): Promise<void> {
    return this.advice ? Promise.resolve() : (this.round ?? this.consult());
  }

  close(): void {
    this.hasEnded = true;
    clearTimeout(this.timer);
    this.replica.stop();
  }

  private consult(): Promise<void> {
    return (this.round = Promise.resolve(this.round).then(() => this.ask()));
  }

  /** The timing goes on without advice, so a worker that fails is not worth a second try. */
  private async ask(): Promise<void> {
    try {
      const advice = this.hasEnded
        ? undefined
        : await this.replica.tell((adviser, typing) => adviser.advise(typing, this.rules()));
      if (advice) await this.listener.onAdvice((this.advice = advice));
    } catch (error) {
      if (!this.hasEnded) this.listener.onTrouble(`${explain(error)} No more merges will be suggested.`);
      this.close();
    }
  }
}
