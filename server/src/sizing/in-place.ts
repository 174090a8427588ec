/** What an option is worth among neighbours that stay as they are, to first order in all but its own tables. */

import { NONE } from "../base/columns";
import { slewAtPin } from "./model/forward";
import { OVERLOAD_PRICE, maxLoadWith, over, type State } from "./model/state";
import { OF_SLEW, patchAt, valueOf } from "./model/tables";
import type { View } from "./model/view";

/** The option's cost, plus the priced delay that it causes and the price of overloads on its outputs. */
export function costInPlace(state: State, views: readonly View[], gate: number, option: number): number {
  let cost = state.choices.optionCost[option];
  for (const view of views) cost += ofPins(state, view, gate, option) + ofArcs(state, view, gate, option);
  return cost;
}

function ofPins({ network, choices, knobs }: State, view: View, gate: number, option: number): number {
  const { pinStart, pinSignal } = network;
  let cost = 0;
  let pin = choices.masterPinStart[choices.optionMaster[option]];
  for (let at = pinStart[gate]; at < pinStart[gate + 1]; at++, pin++) {
    for (let edge = 0; edge < 2 && pinSignal[at] !== NONE; edge++) {
      const signal = pinSignal[at] + edge;
      cost += view.pinLoad[2 * pin + edge] * view.loadPrice[signal];
      if (view.pinMaxLoad[pin] >= 0)
        cost += knobs[OVERLOAD_PRICE] * over(view.load[signal], maxLoadWith(view, signal, pin));
    }
  }
  return cost;
}

function ofArcs({ network, choices, knobs }: State, view: View, gate: number, option: number): number {
  const { aroundStart, aroundSignals, arcStart, arcFrom, arcGate, arcSlot } = network;
  const { tables } = view;
  const firstTable = choices.tableStart[choices.optionMaster[option]];
  let cost = 0;
  for (let at = aroundStart[gate]; at < aroundStart[gate + 1]; at++) {
    const signal = aroundSignals[at];
    const y = view.load[signal];
    let slew = 0;
    for (let arc = arcStart[signal]; arc < arcStart[signal + 1] && arcGate[arc] === gate; arc++) {
      const x = slewAtPin(view, arc, view.slew[arcFrom[arc]]);
      const patch = patchAt(tables, firstTable + arcSlot[arc], x, y);
      cost += view.price[arc] * valueOf(tables.patches, patch, x, y);
      slew = Math.max(slew, valueOf(tables.patches, patch + OF_SLEW, x, y));
    }
    cost += view.slewPrice[signal] * slew + knobs[OVERLOAD_PRICE] * over(slew, view.maxSlew[signal]);
  }
  return cost;
}
