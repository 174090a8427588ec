/** The tasks of recovery. They go by slack alone, and not by the multipliers. */

import { Appraiser } from "../model/appraiser";
import { optionsWhere, resize, timeAround } from "./around";
import { LATENESS_PRICE, type Plan } from "./plan";

/** What some options make of their gates' neighbourhoods. */
interface Outcome {
  readonly cost: number;
  readonly lateness: number;
  readonly earliness: number;
  readonly overload: number;
}

/** The signals on the pins of a gate that it is given must have been timed. */
export class Recoverer {
  private readonly appraiser: Appraiser;

  constructor(private readonly plan: Plan) {
    this.appraiser = new Appraiser(plan.state);
  }

  recover(gate: number): void {
    const { state } = this.plan;
    const before = this.outcomeOf(gate);
    const move = this.movesOf(gate, before).find((option) => this.accepts(before, this.outcomeOf(gate, option)));
    if (move !== undefined) resize(state, gate, move);
  }

  /** Takes the cheapest acceptable combination of moves for a gate and one of its fanouts. */
  recoverPair(gate: number, fanout: number): void {
    const { state } = this.plan;
    const { choice } = state.choices;
    const [ofGate, ofFanout] = [this.outcomeOf(gate), this.outcomeOf(fanout)];
    if (ofGate.lateness > 0 !== ofFanout.lateness > 0) {
      this.recover(gate);
      timeAround(state, fanout);
      this.recover(fanout);
      return;
    }
    const before = together(ofGate, ofFanout);
    const firsts = [choice[gate], ...this.movesOf(gate, ofGate)].map((first) => ({
      first,
      outcome: this.outcomeOf(gate, first),
    }));
    const seconds = [choice[fanout], ...this.movesOf(fanout, ofFanout)];
    let best = { first: choice[gate], second: choice[fanout], cost: Infinity };
    for (const { first, outcome } of firsts) {
      if (outcome.overload > ofGate.overload) continue;
      resize(state, gate, first);
      for (const second of seconds) {
        const after = together(outcome, this.outcomeOf(fanout, second));
        if (after.cost < best.cost && this.accepts(before, after)) best = { first, second, cost: after.cost };
      }
    }
    resize(state, gate, best.first);
    resize(state, fanout, best.second);
    timeAround(state, fanout);
  }

  /** One size up for a gate that fails; else the next higher threshold, or one size down. */
  private movesOf(gate: number, { lateness }: Outcome): number[] {
    const { state, size, speed } = this.plan;
    const present = state.choices.optionMaster[state.choices.choice[gate]];
    const step = (sizes: number, speeds: number): number[] =>
      optionsWhere(
        state,
        gate,
        (master) => size[master] === size[present] + sizes && speed[master] === speed[present] + speeds,
      );
    return lateness > 0 ? step(1, 0) : [...step(0, -1), ...step(-1, 0)];
  }

  /** Slack must be worth its price, or a design that cannot close would grow without end. */
  private accepts(before: Outcome, after: Outcome): boolean {
    if (after.overload > before.overload || after.earliness > before.earliness) return false;
    if (before.lateness === 0) return after.lateness === 0 && after.cost < before.cost;
    const relief = before.lateness - after.lateness;
    return relief > 0 && after.cost - before.cost < this.plan.standing[LATENESS_PRICE] * relief;
  }

  private outcomeOf(gate: number, option = this.plan.state.choices.choice[gate]): Outcome {
    const { appraiser } = this;
    appraiser.appraise(gate, option);
    const cost = this.plan.state.choices.optionCost[option];
    return { cost, lateness: appraiser.lateness(), earliness: appraiser.earliness(), overload: appraiser.overload };
  }
}

function together(a: Outcome, b: Outcome): Outcome {
  return {
    cost: a.cost + b.cost,
    lateness: a.lateness + b.lateness,
    earliness: a.earliness + b.earliness,
    overload: a.overload + b.overload,
  };
}
