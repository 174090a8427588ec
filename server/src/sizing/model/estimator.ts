import { NONE } from "../../base/columns";
import { slewAtPin } from "./forward";
import { OVERLOAD_PRICE, SLACK_PRICE, maxLoadWith, over, type State } from "./state";
import { OF_SLEW, patchAt, valueOf } from "./tables";

/** An estimate should rather let a doubtful option through to appraisal, so it counts only this share of a slowdown. */
const OPTIMISM = 0.85;

/**
 * Estimates a gate's options from its own tables alone. Its neighbours are known only by the prices of load and slew, and
 * by their slack.
 */
export class Estimator {
  /** With the present option: what the gate's pins cost, and its arcs with their slews and overloads. */
  pricedLoad = 0;
  pricedDelay = 0;
  isOverloaded = false;
  private gate = 0;
  /** By corner and pin: the load that the option last given to `ofPins` adds. */
  private addedLoads = new Float64Array(0);

  constructor(private readonly state: State) {}

  /** Turns to a gate. Returns the part of its priced delay that a faster option could cut. */
  open(gate: number): number {
    const { network, views, knobs, choices } = this.state;
    const { aroundStart, aroundSignals, arcStart, arcGate, pinStart, pinSignal } = network;
    const pinCount = pinStart[gate + 1] - pinStart[gate];
    if (this.addedLoads.length < views.length * pinCount) this.addedLoads = new Float64Array(views.length * pinCount);
    const firstPin = choices.masterPinStart[choices.optionMaster[choices.choice[gate]]];
    let [load, delay, overload] = [0, 0, 0];
    for (const view of views) {
      for (let pin = 0; pin < pinCount; pin++) {
        const rising = pinSignal[pinStart[gate] + pin];
        if (rising === NONE) continue;
        const at = 2 * (firstPin + pin);
        load += view.pinLoad[at] * view.loadPrice[rising] + view.pinLoad[at + 1] * view.loadPrice[rising + 1];
        overload += over(view.load[rising], view.maxLoad[rising]);
      }
      for (let at = aroundStart[gate], end = aroundStart[gate + 1]; at < end; at++) {
        const signal = aroundSignals[at];
        if (arcStart[signal] === arcStart[signal + 1] || arcGate[arcStart[signal]] !== gate) continue;
        const ofWire = view.wireResistance[signal] * view.load[signal];
        for (let arc = arcStart[signal], last = arcStart[signal + 1]; arc < last; arc++)
          delay += view.price[arc] * (view.delay[arc] - ofWire);
        delay += view.slewPrice[signal] * view.slew[signal];
        overload += over(view.slew[signal], view.maxSlew[signal]);
      }
    }
    this.gate = gate;
    this.isOverloaded = overload > 0;
    this.pricedLoad = load;
    this.pricedDelay = delay + knobs[OVERLOAD_PRICE] * overload;
    return delay > 0 ? delay : 2 * delay;
  }

  /** What an option's pins cost more than the present ones, with its overloads. */
  ofPins(option: number): number {
    const { network, choices, knobs, views } = this.state;
    const { pinSignal } = network;
    const { gate, addedLoads } = this;
    const before = choices.masterPinStart[choices.optionMaster[choices.choice[gate]]];
    const after = choices.masterPinStart[choices.optionMaster[option]];
    const firstPin = network.pinStart[gate];
    const pinCount = network.pinStart[gate + 1] - firstPin;
    let cost = 0;
    let overload = 0;
    for (let corner = 0; corner < views.length; corner++) {
      const view = views[corner];
      const { pinLoad, loadPrice } = view;
      for (let pin = 0; pin < pinCount; pin++) {
        const rising = pinSignal[firstPin + pin];
        addedLoads[corner * pinCount + pin] = 0;
        if (rising === NONE) continue;
        const added = pinLoad[2 * (after + pin)] - pinLoad[2 * (before + pin)];
        cost +=
          added * loadPrice[rising] +
          (pinLoad[2 * (after + pin) + 1] - pinLoad[2 * (before + pin) + 1]) * loadPrice[rising + 1];
        const limit = view.pinMaxLoad[after + pin] >= 0 ? maxLoadWith(view, rising, after + pin) : view.maxLoad[rising];
        overload += over(view.load[rising] + added, limit);
        addedLoads[corner * pinCount + pin] = added;
      }
    }
    return cost + knobs[OVERLOAD_PRICE] * overload;
  }

  /** The priced delay of an option's arcs, with its overloads and the slack that it lacks. Call `ofPins` first. */
  ofArcs(option: number): number {
    const { network, choices, knobs, views } = this.state;
    const { aroundSignals, arcStart, arcFrom, arcGate, arcSlot, arcPin } = network;
    const { gate, addedLoads } = this;
    const firstTable = choices.tableStart[choices.optionMaster[option]];
    const pinCount = network.pinStart[gate + 1] - network.pinStart[gate];
    let cost = 0;
    for (let corner = 0; corner < views.length; corner++) {
      const view = views[corner];
      const { tables, setup } = view;
      const firstPin = corner * pinCount - network.gatePin[gate];
      for (let at = network.aroundStart[gate], end = network.aroundStart[gate + 1]; at < end; at++) {
        const signal = aroundSignals[at];
        const load = view.load[signal];
        let slew = -1;
        let arrival = -Infinity;
        for (let arc = arcStart[signal], last = arcStart[signal + 1]; arc < last && arcGate[arc] === gate; arc++) {
          const from = arcFrom[arc];
          const x = slewAtPin(view, arc, view.slew[from]);
          const patch = patchAt(tables, firstTable + arcSlot[arc], x, load);
          const delay = valueOf(tables.patches, patch, x, load);
          const time =
            setup.arrival[from] + setup.offset[arc] + delay + addedLoads[firstPin + arcPin[arc]] * view.loadLag[from];
          const arcSlew = valueOf(tables.patches, patch + OF_SLEW, x, load);
          cost += view.price[arc] * delay;
          if (arcSlew > slew) slew = arcSlew;
          if (time > arrival) arrival = time;
        }
        if (slew < 0) continue;
        const later =
          arrival +
          view.wireResistance[signal] * load -
          setup.arrival[signal] +
          (slew - view.slew[signal]) * view.slewLag[signal];
        const shortage = OPTIMISM * later - Math.max(0, setup.required[signal] - setup.arrival[signal]);
        cost += view.slewPrice[signal] * slew + knobs[OVERLOAD_PRICE] * over(slew, view.maxSlew[signal]);
        if (shortage > 0) cost += knobs[SLACK_PRICE] * shortage;
      }
    }
    return cost;
  }
}
