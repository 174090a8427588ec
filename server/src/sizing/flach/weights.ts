/** Plácido's α: the delay that a unit of the objective stands for, which makes the two commensurable in any library. */

import { getOrCreate, range, sumOf } from "../../base/collections";
import type { Cell } from "../../design/cell";
import { LATE, lane } from "../../design/lanes";
import { swingsOf } from "../../pricing/cell-timing";
import { cheapestOption } from "../descent";
import { Appraiser } from "../model/appraiser";
import type { Model } from "../model/model";
import type { Relaxation } from "../relaxation";

const FANOUT = 4;
const MOST_SLEW_ROUNDS = 10;
const SAME_SLEW = 1e-3;

export class Weights {
  /** By gate: the mean of delay ÷ cost over the cells of its function. NaN if they cost nothing. */
  readonly alphas: number[];
  /** Over the gates. */
  readonly meanAlpha: number;

  constructor(private readonly relaxation: Relaxation) {
    const { catalogue, choices, network } = relaxation.model;
    const costs = meanCosts(relaxation.model);
    const known = new Map<string, number>();
    this.alphas = range(network.gateCount).map((gate) => {
      const masters = catalogue.optionsOf(gate).map((option) => choices.optionMaster[option]);
      return getOrCreate(known, masters.sort((a, b) => a - b).join(), () =>
        meanOf(
          masters.flatMap((master) => fanoutDelays(catalogue.cells[master]).map((delay) => delay / costs[master])),
        ),
      );
    });
    this.meanAlpha = meanOf(this.alphas);
  }

  /** Gives the rising and the falling arc into each endpoint a multiplier, against costs that are weighted by α. */
  startPrices(multiplier: number): void {
    const { relaxation } = this;
    relaxation.startPrices();
    if (this.meanAlpha > 0) relaxation.startPrices((2 * multiplier) / this.meanAlpha / relaxation.firstPrice);
  }

  /** Returns a sweep with the local slack check, in which each gate's cost is weighted by its α. */
  solver(among: (gate: number) => readonly number[]): () => void {
    const { relaxation } = this;
    const { model } = relaxation;
    const { optionStart, choice } = model.choices;
    const optionCost = model.choices.optionCost.slice();
    // Prices stay in units of the objective, so only α's share of the mean is left to apply.
    for (const [gate, alpha] of this.alphas.entries())
      for (let option = optionStart[gate]; option < optionStart[gate + 1] && alpha > 0; option++)
        optionCost[option] *= alpha / this.meanAlpha;
    const appraiser = new Appraiser({ ...model.state, choices: { ...model.choices, optionCost } });
    return () => {
      const { slackTolerance } = relaxation;
      model.sweep((gate) => cheapestOption(appraiser, optionCost, gate, choice[gate], among(gate), slackTolerance));
    };
  }
}

/** Of each swing, when it drives four of its own inputs, with the slew at its input that it makes at its output. */
function fanoutDelays(cell: Cell): number[] {
  return swingsOf(cell).map(({ set, fromEdge, delay, slew }) => {
    const load = FANOUT * cell.pins[set.from].capacitance[lane(LATE, fromEdge)];
    let inputSlew = 0;
    for (let round = 1; round < MOST_SLEW_ROUNDS; round++) {
      const outputSlew = slew.lookup(inputSlew, load);
      if (Math.abs(outputSlew - inputSlew) <= SAME_SLEW * outputSlew) break;
      inputSlew = outputSlew;
    }
    return delay.lookup(inputSlew, load);
  });
}

/** By master, over the gates that can have it: power depends on where a cell stands. */
function meanCosts({ catalogue, choices }: Model): Float64Array {
  const [sums, counts] = range(2).map(() => new Float64Array(catalogue.cells.length));
  for (const [option, cost] of choices.optionCost.entries()) {
    if (cost === Infinity) continue;
    sums[choices.optionMaster[option]] += cost;
    counts[choices.optionMaster[option]]++;
  }
  return sums.map((sum, master) => sum / counts[master]);
}

/** Of those that are positive and finite. */
function meanOf(values: readonly number[]): number {
  const sound = values.filter((value) => value > 0 && value < Infinity);
  return sumOf(sound, (value) => value) / sound.length;
}
