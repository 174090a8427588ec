/** The task of the forward pass. */

import { cheapestOption } from "../descent";
import { Appraiser } from "../model/appraiser";
import { optionsWhere, resize, slackOfGate } from "./around";
import { slightNeighbours } from "./neighbours";
import { SLACK_TOLERANCE, WORST_SLACK, type Plan } from "./plan";

export class Resizer {
  private readonly appraiser: Appraiser;

  constructor(private readonly plan: Plan) {
    this.appraiser = new Appraiser(plan.state);
  }

  /** The signals on the gate's pins must have been timed. */
  size(gate: number): void {
    const { appraiser } = this;
    const { state, shortcuts, standing } = this.plan;
    const { optionCost, choice } = state.choices;
    const options = shortcuts.window ? this.windowOf(gate) : optionsWhere(state, gate, () => true);
    const skipped = shortcuts.fastUpdate && !this.isLate(gate) ? slightNeighbours(state, gate) : [];
    for (const signal of skipped) appraiser.skipped[signal] = 1;
    const best = cheapestOption(appraiser, optionCost, gate, choice[gate], options, standing[SLACK_TOLERANCE]);
    for (const signal of skipped) appraiser.skipped[signal] = 0;
    resize(state, gate, best);
  }

  private isLate(gate: number): boolean {
    this.appraiser.appraise(gate, this.plan.state.choices.choice[gate]);
    return this.appraiser.lateness() > 0;
  }

  private windowOf(gate: number): number[] {
    const { state, size, standing } = this.plan;
    const { optionStart, optionMaster, choice } = state.choices;
    let sizeCount = 0;
    for (let option = optionStart[gate]; option < optionStart[gate + 1]; option++)
      sizeCount = Math.max(sizeCount, size[optionMaster[option]] + 1);
    const reach = (windowWidth(sizeCount, slackOfGate(state, gate), standing[WORST_SLACK]) - 1) / 2;
    const present = size[optionMaster[choice[gate]]];
    return optionsWhere(state, gate, (master) => Math.abs(size[master] - present) <= reach);
  }
}

/** How many sizes of each threshold a gate tries: three if it passes, and more the nearer it is to the worst slack. */
export function windowWidth(sizeCount: number, slack: number, worstSlack: number): number {
  const urgency = slack < 0 ? slack / Math.min(slack, worstSlack) : 0;
  return 1 + Math.max(2, sizeCount * urgency);
}
