import type { MergeRules } from "../banking/merge-rules";
import { adviceOn } from "../ide/advice";
import type { Advice, Typing } from "../ide/views";
import { Mirror } from "./mirror";

/** Looks for merges in a design of its own, so that no edit or hover waits for that. The advice worker owns it. */
export class Adviser {
  private readonly mirror: Mirror;
  private advised = "";

  constructor(path: string) {
    this.mirror = new Mirror(path, { isForOptimisers: true });
  }

  /** Undefined if there is nothing new to say. */
  advise(typing: Typing, { unclocked = false, acrossModules = false }: MergeRules): Advice | undefined {
    const { mirror } = this;
    mirror.catchUp(typing);
    mirror.settle(false);
    const question = [mirror.generation, unclocked, acrossModules].join();
    if (!mirror.timed || mirror.isStale || question === this.advised) return undefined;
    this.advised = question;
    return adviceOn(mirror.timed.analysis, { unclocked, acrossModules });
  }
}
