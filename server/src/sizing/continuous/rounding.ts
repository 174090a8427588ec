/** From a continuous solution back to the library. */

import { NONE } from "../../base/columns";
import { costInPlace } from "../in-place";
import type { Model } from "../model/model";
import { setOption } from "../model/state";
import type { View } from "../model/view";
import type { Relaxation } from "../relaxation";
import type { Dual } from "./dual";
import type { Layout } from "./posing";

/** What is added to each arc's share, and to each endpoint's price as a share of the first. */
const [LEAST_SHARE, LEAST_PRICE] = [0.05, 0.1];

/**
 * Gives each gate the option that does best in the subproblem, among continuous neighbours. The nearest in size would
 * not do: a library has cells of one strength that differ tenfold in delay or cost.
 */
export function round(model: Model, layouts: readonly Layout[], dual: Dual): void {
  const { optionStart, optionCost, choice } = model.choices;
  const views = layouts.map((layout) => continuousView(layout, dual));
  for (let gate = 0; gate < choice.length; gate++) {
    let [best, least] = [choice[gate], Infinity];
    for (let option = optionStart[gate]; option < optionStart[gate + 1]; option++) {
      const cost = optionCost[option] < least ? costInPlace(model, views, gate, option) : Infinity;
      if (cost < least) [best, least] = [option, cost];
    }
    setOption(model, gate, best);
  }
  model.retime();
}

/** Gives the model the dual's multipliers. None is left at zero, since rounding may have made any path critical. */
export function handOver({ model, firstPrice }: Relaxation, layouts: readonly Layout[], dual: Dual): void {
  const { signalCount, arcStart } = model.network;
  for (const layout of layouts) {
    const { flow, share } = layout.view.setup;
    const { price } = continuousView(layout, dual);
    for (let signal = 0; signal < signalCount; signal++) {
      const total = price.subarray(arcStart[signal], arcStart[signal + 1]).reduce((sum, each) => sum + each, 0);
      for (let arc = arcStart[signal]; arc < arcStart[signal + 1]; arc++)
        share[arc] = (price[arc] / total || 0) + LEAST_SHARE;
      flow[signal] = total + LEAST_PRICE * firstPrice;
    }
  }
  model.project();
}

/** A corner with the loads, slews and prices of the continuous solution. */
function continuousView({ view, near, far, arcs }: Layout, { circuit, subproblem, multipliers }: Dual): View {
  return {
    ...view,
    load: view.load.map((_, signal) => circuit.loads[near[signal]]),
    slew: view.slew.map((_, signal) => circuit.slews[near[signal]]),
    price: view.price.map((_, arc) => (arcs[arc] === NONE ? 0 : multipliers[arcs[arc]])),
    slewPrice: view.slewPrice.map((_, signal) => subproblem.slewWeights[near[signal]]),
    loadPrice: view.loadPrice.map((_, signal) => subproblem.upstream[far[signal]]),
  };
}
