/** Flach's starting point, after Li et al., 2012: the cheapest cells that have load to spare. */

import { NONE } from "../../base/columns";
import { EDGES } from "../../design/lanes";
import type { Model } from "../model/model";
import { maxLoadWith } from "../model/state";
import type { Relaxation } from "../relaxation";

const USABLE_LOAD = 0.7;

/** From the outputs back. A gate that has no such option is only kept within its limits. */
export function startWithHeadroom(relaxation: Relaxation): void {
  const { model } = relaxation;
  const { appraiser, catalogue } = model;
  relaxation.startSmallest();
  for (let gate = model.network.gateCount - 1; gate >= 0; gate--) {
    const option = catalogue.optionsOf(gate).find((each) => {
      if (!hasHeadroom(model, gate, each)) return false;
      appraiser.appraise(gate, each);
      return appraiser.outputOverload === 0;
    });
    if (option !== undefined) model.resize(gate, option);
  }
  model.retime();
}

function hasHeadroom({ network, choices, views }: Model, gate: number, option: number): boolean {
  const firstPin = choices.masterPinStart[choices.optionMaster[option]];
  const isSpare = (signal: number, pin: number): boolean =>
    views.every((view) => !(view.load[signal] >= USABLE_LOAD * maxLoadWith(view, signal, pin)));
  // An input's limit is NaN.
  return network.pinSignal
    .subarray(network.pinStart[gate], network.pinStart[gate + 1])
    .every((rising, pin) => rising === NONE || EDGES.every((edge) => isSpare(rising + edge, firstPin + pin)));
}
