/** Livramento's β: load limits are not enforced while gates choose, but priced. */

import { cheapest } from "../../base/collections";
import { NONE } from "../../base/columns";
import { Ladder } from "../ladder";
import type { Model } from "../model/model";
import { maxLoadWith } from "../model/state";
import type { Relaxation } from "../relaxation";

/** Against the first. No β leaves this range, so that it can turn round within a few iterations. */
const [LEAST, MOST] = [0.01, 1e4];

export class LoadPrices {
  /** By corner and signal, in units of the objective per femtofarad. */
  readonly prices: Float64Array[];
  private readonly firstPrices: Float64Array[];
  private readonly model: Model;
  private readonly ladder: Ladder;

  /** At first, all the load that a driver may have costs as much as an average gate. */
  constructor({ model, budget }: Relaxation) {
    const gateCost = budget / model.network.gateCount;
    this.model = model;
    this.ladder = new Ladder(model.catalogue);
    this.firstPrices = model.views.map(({ maxLoad }) =>
      Float64Array.from(maxLoad, (most) => (most > 0 ? gateCost / (2 * most) : 0)),
    );
    this.prices = this.firstPrices.map((prices) => prices.slice());
  }

  /** Scales each β by the share of its limit that is used, and all by one more factor. */
  step(factor: number): void {
    for (const [corner, { load, maxLoad, slew, maxSlew }] of this.model.views.entries()) {
      const [prices, first] = [this.prices[corner], this.firstPrices[corner]];
      for (let signal = 0; signal < prices.length; signal++) {
        if (first[signal] === 0) continue;
        const slewUse = slew[signal] / maxSlew[signal];
        const use = Math.max(load[signal] / maxLoad[signal], slewUse > 1 ? slewUse : 0);
        prices[signal] = Math.min(Math.max(prices[signal] * use * factor, LEAST * first[signal]), MOST * first[signal]);
      }
    }
  }

  /** From the inputs on, each gate takes the option of the least cost, priced delay and priced load. */
  sizeEach(): void {
    const { model } = this;
    const { appraiser, catalogue } = model;
    const { optionCost, choice } = model.choices;
    model.sweep((gate) => {
      let best = choice[gate];
      let least = appraiser.appraise(gate, best) + this.pricedLoad(gate, best);
      const earliness = appraiser.earliness();
      for (const option of catalogue.optionsOf(gate)) {
        const pricedLoad = this.pricedLoad(gate, option);
        if (option === choice[gate] || optionCost[option] + pricedLoad >= least) continue;
        const cost = appraiser.appraise(gate, option) + pricedLoad;
        if (cost < least && appraiser.earliness() <= earliness) [best, least] = [option, cost];
      }
      return best;
    });
  }

  /** From the outputs back, an overloaded gate takes the best size of its threshold that can drive its load, if any can. */
  repair(): void {
    const { model, ladder } = this;
    const { appraiser, catalogue, choices } = model;
    const isLegal = (gate: number, option: number): boolean => {
      appraiser.appraise(gate, option);
      return appraiser.outputOverload === 0;
    };
    for (let gate = model.network.gateCount - 1; gate >= 0; gate--) {
      const present = choices.choice[gate];
      if (isLegal(gate, present)) continue;
      const { speed } = ladder.rungOf(gate, present);
      const sizes = catalogue.optionsOf(gate).filter((option) => ladder.rungOf(gate, option).speed === speed);
      const legal = sizes.filter((option) => isLegal(gate, option));
      const costOf = (option: number): number => appraiser.appraise(gate, option) + this.pricedLoad(gate, option);
      model.resize(gate, cheapest(legal.length > 0 ? legal : sizes, costOf) ?? present);
    }
    model.retime();
  }

  /** The part of Σ β × (load − limit) that depends on the option: its inputs' loads, and its outputs' limits. */
  private pricedLoad(gate: number, option: number): number {
    const { network, choices, views } = this.model;
    const { pinStart, pinSignal } = network;
    const firstPin = choices.masterPinStart[choices.optionMaster[option]] - pinStart[gate];
    let sum = 0;
    for (let corner = 0; corner < views.length; corner++) {
      const view = views[corner];
      for (let at = pinStart[gate]; at < pinStart[gate + 1]; at++) {
        for (let edge = 0; edge < 2 && pinSignal[at] !== NONE; edge++) {
          const signal = pinSignal[at] + edge;
          const limit = maxLoadWith(view, signal, firstPin + at);
          sum += this.prices[corner][signal] * (limit < Infinity ? -limit : view.pinLoad[2 * (firstPin + at) + edge]);
        }
      }
    }
    return sum;
  }
}
