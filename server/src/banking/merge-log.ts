import type { Box } from "../base/geometry";
import type { InstanceId } from "../design/ids";

/** How far a flop has come towards a bank, each step as the rest of a sentence that starts with "It is". */
const STEPS = {
  alone: "the only flop in its module with its clock, controls and constraints",
  grouped: "left over when the others with its clock and controls had merged",
  dear: "cheaper by itself than as a bit of any bank",
  slow: "too short of slack for a bank's slower pins",
  feasible: "out of reach of enough other flops to fill a bank",
  crowded: "in a place that has no room for a bank",
  refused: "in no bank that both saved power and kept timing, when that was tried",
  merged: "in a bank that was not kept",
} as const;
const ORDER = Object.keys(STEPS);

/** What became of each flop in a run: where it could stand in its bank, or why it has none. */
export class MergeLog {
  /** In rotated coordinates, as of when the bank was made. */
  readonly regions = new Map<InstanceId, Box>();
  private readonly steps = new Map<InstanceId, keyof typeof STEPS>();
  private readonly obstacles = new Map<InstanceId, string>();

  /** Only the furthest step is kept. */
  reach(flop: InstanceId, step: keyof typeof STEPS): void {
    if (ORDER.indexOf(step) > ORDER.indexOf(this.steps.get(flop) ?? "")) this.steps.set(flop, step);
  }

  bar(flop: InstanceId, obstacle: string): void {
    this.obstacles.set(flop, obstacle);
  }

  /** For a flop that is single in the end. Undefined if no merger has looked at it. */
  whySingle(flop: InstanceId): string | undefined {
    const step = this.steps.get(flop);
    return this.obstacles.get(flop) ?? (step && STEPS[step]);
  }
}
