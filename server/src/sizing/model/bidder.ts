import { NONE } from "../../base/columns";
import { Appraiser } from "./appraiser";
import { slewAtPin } from "./forward";
import { LEAST_GAIN, OVERLOAD_PRICE, SLACK_PRICE, maxLoadWith, over, type State } from "./state";
import { OF_SLEW, patchAt, valueOf } from "./tables";
import type { View } from "./view";

/**
 * Finds a gate's best option quickly. All options are estimated from the gate's own tables and the prices of load and
 * slew, and only the best two that promise a gain are appraised. Like an appraiser, it changes nothing that is shared.
 */
export class Bidder {
  private readonly appraiser: Appraiser;

  constructor(private readonly state: State) {
    this.appraiser = new Appraiser(state);
  }

  bid(gate: number): number {
    const { optionStart, optionCost, choice } = this.state.choices;
    const present = choice[gate];
    const bar = this.estimate(gate, present) - this.state.knobs[LEAST_GAIN] * optionCost[present];
    let [best, second, bestCost, secondCost] = [NONE as number, NONE as number, bar, bar];
    for (let option = optionStart[gate], end = optionStart[gate + 1]; option < end; option++) {
      if (option === present || optionCost[option] >= secondCost) continue;
      const cost = this.estimate(gate, option);
      if (cost >= secondCost) continue;
      second = cost < bestCost ? best : option;
      secondCost = Math.max(cost, bestCost);
      if (cost >= bestCost) continue;
      best = option;
      bestCost = cost;
    }
    return best === NONE ? present : this.confirm(gate, best, second);
  }

  /** The best of the present option and one or two others, by appraisal. */
  confirm(gate: number, first: number, second: number = NONE): number {
    const { appraiser } = this;
    const { knobs, choices } = this.state;
    let best = choices.choice[gate];
    let least = appraiser.appraise(gate, best) - knobs[LEAST_GAIN] * choices.optionCost[best];
    const { overload } = appraiser;
    const shortage = appraiser.lateness() + appraiser.earliness();
    for (const option of second === NONE ? [first] : [first, second]) {
      let cost = appraiser.appraise(gate, option) + knobs[OVERLOAD_PRICE] * (appraiser.overload - overload);
      if (cost >= least || appraiser.overload > overload) continue;
      cost += knobs[SLACK_PRICE] * Math.max(0, appraiser.lateness() + appraiser.earliness() - shortage);
      if (cost < least) [best, least] = [option, cost];
    }
    return best;
  }

  private estimate(gate: number, option: number): number {
    let cost = this.state.choices.optionCost[option];
    for (const view of this.state.views) cost += this.ofPins(view, gate, option) + this.ofArcs(view, gate, option);
    return cost;
  }

  private ofPins(view: View, gate: number, option: number): number {
    const { network, choices, knobs } = this.state;
    const { pinStart, pinSignal } = network;
    const { pinLoad, load } = view;
    const before = choices.masterPinStart[choices.optionMaster[choices.choice[gate]]];
    const after = choices.masterPinStart[choices.optionMaster[option]];
    let cost = 0;
    let overload = 0;
    for (let pin = 0, count = pinStart[gate + 1] - pinStart[gate]; pin < count; pin++) {
      const rising = pinSignal[pinStart[gate] + pin];
      if (rising === NONE) continue;
      const at = 2 * (after + pin);
      cost += pinLoad[at] * view.loadPrice[rising] + pinLoad[at + 1] * view.loadPrice[rising + 1];
      const limit = view.pinMaxLoad[after + pin] >= 0 ? maxLoadWith(view, rising, after + pin) : view.maxLoad[rising];
      overload += over(load[rising] + pinLoad[at] - pinLoad[2 * (before + pin)], limit);
    }
    return cost + knobs[OVERLOAD_PRICE] * overload;
  }

  private ofArcs(view: View, gate: number, option: number): number {
    const { network, choices, knobs } = this.state;
    const { aroundStart, aroundSignals, arcStart, arcGate, arcSlot } = network;
    const { tables } = view;
    const firstTable = choices.tableStart[choices.optionMaster[option]];
    let cost = 0;
    for (let at = aroundStart[gate], end = aroundStart[gate + 1]; at < end; at++) {
      const signal = aroundSignals[at];
      let slew = 0;
      for (let arc = arcStart[signal], last = arcStart[signal + 1]; arc < last && arcGate[arc] === gate; arc++) {
        const x = slewAtPin(view, arc, view.slew[network.arcFrom[arc]]);
        const y = view.load[signal];
        const patch = patchAt(tables, firstTable + arcSlot[arc], x, y);
        cost += view.price[arc] * valueOf(tables.patches, patch, x, y);
        slew = Math.max(slew, valueOf(tables.patches, patch + OF_SLEW, x, y));
      }
      if (slew > 0) cost += view.slewPrice[signal] * slew + knobs[OVERLOAD_PRICE] * over(slew, view.maxSlew[signal]);
    }
    return cost;
  }
}
