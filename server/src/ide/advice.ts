import type { MergeRules } from "../banking/merge-rules";
import { cheapest, sortedBy } from "../base/collections";
import { mergeObstacles, suggestMerges } from "../flow/suggestions";
import type { Analysis } from "../timing/analysis";
import { locateInstance, type Desk } from "./desk";
import type { Statement } from "./statements";
import type { Advice, Merge, MergeHint } from "./views";

/** An editor fetches every lens of a file after each key. */
const MOST_HINTS = 1000;
/** As many as a flop takes that is written with a pin on each. */
const NEIGHBOURING_LINES = 6;

/** It takes seconds on a large design, so it is for a worker of its own. */
export function adviceOn(analysis: Analysis, rules: MergeRules): Advice {
  const { instanceNames } = analysis.design.netlist;
  const suggestions = suggestMerges(analysis, rules);
  return {
    merges: suggestions.map(({ members, cell, ...effect }) => ({
      flops: members.map((member) => instanceNames[member]),
      cell: cell.name,
      ...effect,
    })),
    obstacles: new Map(
      Array.from(mergeObstacles(analysis, suggestions, rules), ([flop, reason]) => [instanceNames[flop], reason]),
    ),
  };
}

/** The latest advice, at the places where its flops are now. */
export class Merges {
  hasAdvice = false;
  private advice: Advice = { merges: [], obstacles: new Map() };
  private byFlop = new Map<string, Merge>();

  constructor(private readonly desk: Desk) {}

  adopt(advice: Advice): void {
    this.hasAdvice = true;
    this.advice = advice;
    this.byFlop = new Map(advice.merges.flatMap((merge) => merge.flops.map((flop) => [flop, merge])));
  }

  /** For the flops with the largest savings, and then for those with obstacles. A run of like flops has one. */
  hints(path: string): MergeHint[] {
    const { obstacles, merges } = this.advice;
    const hints = new Map<string, MergeHint>();
    const add = (flop: string, note: Pick<MergeHint, "merge" | "obstacle">): void => {
      const location = hints.size < MOST_HINTS ? locateInstance(this.desk, flop) : undefined;
      if (location?.path !== path) return;
      const key = `${location.range.start.line} ${location.range.start.character}`;
      if (!hints.has(key)) hints.set(key, { range: location.range, ...note });
    };
    for (const merge of merges) for (const flop of merge.flops) add(flop, { merge });
    for (const [flop, obstacle] of obstacles) add(flop, { obstacle });
    const inOrder = sortedBy(hints.values(), ({ range }) => range.start.line);
    return inOrder.filter((hint, index) => index === 0 || !repeats(hint, inOrder[index - 1]));
  }

  /** The merge that saves most of those that take a flop of the statement, or else why there is none. */
  at({ instances }: Statement): Merge | string | undefined {
    const names = instances.flatMap(
      (instance) => this.desk.timed?.project.design.netlist.instanceNames[instance] ?? [],
    );
    const best = cheapest(
      names.flatMap((name) => this.byFlop.get(name) ?? []),
      ({ savingW }) => -savingW,
    );
    return best ?? names.flatMap((name) => this.advice.obstacles.get(name) ?? []).at(0);
  }
}

function repeats(hint: MergeHint, previous: MergeHint): boolean {
  const isNear = hint.range.start.line - previous.range.start.line <= NEIGHBOURING_LINES;
  return isNear && hint.merge === previous.merge && hint.obstacle === previous.obstacle;
}
