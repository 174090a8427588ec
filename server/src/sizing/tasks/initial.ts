/** Initial sizing: the cheapest cells, and then, from the outputs back, the cheapest that can drive their loads. */

import { cheapest } from "../../base/collections";
import { NONE } from "../../base/columns";
import { EDGES } from "../../design/lanes";
import { slewAtPin } from "../model/forward";
import { maxLoadWith, over, setOption, type State } from "../model/state";
import { OF_SLEW, patchAt, valueOf } from "../model/tables";
import type { View } from "../model/view";
import { optionsWhere } from "./around";

export function shrink(state: State, gate: number): void {
  setOption(state, gate, optionsWhere(state, gate, () => true)[0]);
}

/** If no option keeps the limits, the gate takes the one that comes closest. */
export function strengthen(state: State, gate: number): void {
  const overloadOf = (option: number): number => {
    let sum = 0;
    for (const view of state.views)
      sum += overloadOfLoads(state, view, gate, option) + overloadOfSlews(state, view, gate, option);
    return sum;
  };
  if (overloadOf(state.choices.choice[gate]) === 0) return;
  const options = optionsWhere(state, gate, () => true);
  setOption(state, gate, cheapest(options, overloadOf) ?? options[0]);
}

function overloadOfLoads({ network, choices }: State, view: View, gate: number, option: number): number {
  const { pinStart, pinSignal } = network;
  const firstPin = choices.masterPinStart[choices.optionMaster[option]];
  let sum = 0;
  for (let pin = 0; pin < pinStart[gate + 1] - pinStart[gate]; pin++) {
    const rising = pinSignal[pinStart[gate] + pin];
    if (rising === NONE || !(view.pinMaxLoad[firstPin + pin] >= 0)) continue;
    for (const edge of EDGES) sum += over(view.load[rising + edge], maxLoadWith(view, rising + edge, firstPin + pin));
  }
  return sum;
}

/** The drivers have not been sized yet, so each input is taken to be as slow as its limit allows. */
function overloadOfSlews({ network, choices }: State, view: View, gate: number, option: number): number {
  const { aroundStart, aroundSignals, arcStart, arcFrom, arcGate, arcSlot } = network;
  const { tables, maxSlew } = view;
  const firstTable = choices.tableStart[choices.optionMaster[option]];
  let sum = 0;
  for (let at = aroundStart[gate]; at < aroundStart[gate + 1]; at++) {
    const signal = aroundSignals[at];
    for (let arc = arcStart[signal]; arc < arcStart[signal + 1]; arc++) {
      if (arcGate[arc] !== gate) continue;
      const source = arcFrom[arc];
      const x = slewAtPin(view, arc, maxSlew[source] < Infinity ? maxSlew[source] : view.slew[source]);
      const y = view.load[signal];
      const patch = patchAt(tables, firstTable + arcSlot[arc], x, y);
      sum += over(valueOf(tables.patches, patch + OF_SLEW, x, y), maxSlew[signal]);
    }
  }
  return sum;
}
