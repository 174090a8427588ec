/** The loop of all Lagrangian sizers: choose cells at the present prices of delay, time them, reprice, remember the best. */

import { cheapest, sumOf } from "../base/collections";
import { clamp } from "../base/geometry";
import { LATE } from "../design/lanes";
import type { Workbench } from "../pricing/workbench";
import { powerOfDelay } from "./model/backward";
import { commit } from "./model/commit";
import type { Exponents, Model } from "./model/model";
import { OVERLOAD_PRICE } from "./model/state";

export interface SizingMethod {
  readonly name: string;
  readonly summary: string;
  readonly source: string;
  /** Set on one that cannot run without a bound on skew. */
  readonly needsSkew?: boolean;
  /** Leaves its result in the model. */
  run(relaxation: Relaxation): void;
}

/** Where an iteration left the model. */
export interface Iteration {
  readonly objective: number;
  /** The picoseconds of slack that the goal still asks for. */
  readonly violation: number;
  readonly worstSlack: number;
  readonly overload: number;
}

/** Moves the multipliers, given fresh arrivals, and ends by projecting them. */
export type Step = (relaxation: Relaxation) => void;

export interface Phase {
  readonly activity: string;
  /** Visits the gates, and leaves the arrivals up to date. */
  readonly solve: (relaxation: Relaxation) => void;
  readonly step: Step;
  /** Given the phase's iterations, newest last, after the state that it began with. */
  readonly until: (history: readonly Iteration[], relaxation: Relaxation) => boolean;
  /** By default 50. */
  readonly most?: number;
  /** The best iteration is that with the least. */
  readonly merit?: (iteration: Iteration) => number;
}

/**
 * With timing as the goal, 1% of the negative slack that is left is worth so many per cent of the gates' objective.
 * Leakage ranges far more widely with the choice of cells than power or area does.
 */
const ELASTICITY = { power: 1, area: 1, leakage: 4 };
/** Closure is tried first: negative slack starts at so many times the first price, and keeps this share of its price in an iteration. */
const [OPENING_PRICE, COOLING] = [10_000, 0.75];
/** The share of the input's negative slack that its price is steered to, so that most iterations end within it. */
const AIM = 0.98;
/** No endpoint's price falls further than this below the first, so that it can come back when it turns critical. */
const LEAST_PRICE = 1e-4;
/** Nor does any rise further than this above the price of closure. */
const MOST_PRICE = 1000;
/** Once a wire's delay has changed by this share of the period, what was measured of it no longer holds. */
const MOST_DRIFT = 0.2;
/** A share of the period. */
const NEAR_CLOSURE = 0.1;
/** A load or slew of twice its limit costs as much as so many average gates. */
const OVERLOAD_IN_GATES = 1000;
/** What it costs to repair a period of negative slack, in a design that has nearly closed, as a share of the objective. */
const REPAIR_COST = 0.03;

export class Relaxation {
  readonly bench: Workbench;
  /** At this price for each endpoint, the delay of all paths costs as much as the gates do, whatever the library's units. */
  firstPrice = 0;
  /** What a picosecond of negative slack is worth. An endpoint pays more only while it is below its floor. */
  latenessPrice = 0;
  private best: { readonly merit: number; readonly restore: () => void } | undefined;
  private passes = 0;
  /** What cells that are not gates, and wires, add to the objective. */
  private readonly fixedCost: number;

  constructor(readonly model: Model) {
    this.bench = model.bench;
    this.fixedCost = this.bench.objective.total() - model.objective;
    model.knobs[OVERLOAD_PRICE] = OVERLOAD_IN_GATES * this.costPerGate;
    this.startPrices();
  }

  /** The violation that iterations leave to the final repair. */
  get tolerance(): number {
    return 0.1 * this.bench.period;
  }

  get violation(): number {
    const { model } = this;
    return model.breach + (this.bench.aims.goal === "timing" ? model.lateness : 0);
  }

  /** How many times its negative slack a neighbourhood may come to have in one step: the γ of Flach et al., 2014. */
  get slackTolerance(): number {
    return 1 - Math.min(0, this.model.worstSlack) / this.bench.period;
  }

  /** Whether a few resizes may yet close timing. */
  get isNearClosure(): boolean {
    return this.model.worstSlack > -NEAR_CLOSURE * this.bench.period;
  }

  /** Of the model as it stands; the less, the better. */
  get merit(): number {
    return this.meritOf(this.measure());
  }

  /** The scale of the objective, which is never zero. */
  get budget(): number {
    return this.model.objective || 1;
  }

  get costPerGate(): number {
    return this.budget / this.model.network.gateCount;
  }

  /**
   * From the outputs back, gives each gate the cheapest option that keeps its outputs within their limits, unless the user
   * asks to start from the input.
   */
  startSmallest(): void {
    const { model } = this;
    if (this.bench.aims.from === "input") return;
    const { appraiser, catalogue } = model;
    for (let gate = 0; gate < model.network.gateCount; gate++) model.resize(gate, catalogue.optionsOf(gate)[0]);
    model.retime();
    for (let gate = model.network.gateCount - 1; gate >= 0; gate--) {
      const overloadOf = (option: number): number => {
        appraiser.appraise(gate, option);
        return appraiser.outputOverload;
      };
      if (overloadOf(model.choices.choice[gate]) === 0) continue;
      const options = catalogue.optionsOf(gate);
      model.resize(
        gate,
        options.find((option) => overloadOf(option) === 0) ?? cheapest(options, overloadOf) ?? options[0],
      );
    }
    model.retime();
    this.commitIfAdrift();
    this.startPrices();
  }

  /** Gives every setup endpoint the same price, so many times the first, and every arc the same share. */
  startPrices(scale = 1): void {
    const { model } = this;
    const endpoints = sumOf(model.ledgers, ({ paths, first, end }) => (paths.mode === LATE ? end - first : 0));
    this.firstPrice = this.budget / (this.bench.period * Math.max(1, endpoints));
    this.latenessPrice = Math.max(this.closurePrice, OPENING_PRICE * this.firstPrice);
    for (const { paths, first, end } of model.ledgers) {
      paths.flow.fill(this.firstPrice * (paths.mode === LATE ? scale : LEAST_PRICE), first, end);
      paths.share.fill(1);
    }
    model.project();
  }

  /**
   * Gives each endpoint the price that `next` returns for its present one and its slack. So that prices stay finite in a
   * design that cannot close, only slack below the floor takes one above the price of negative slack.
   */
  priceEndpoints(next: (price: number, slack: number) => number): void {
    const most = Math.max(MOST_PRICE * this.closurePrice, this.latenessPrice);
    for (const ledger of this.model.ledgers) {
      const { flow, mode } = ledger.paths;
      const cap = mode === LATE || ledger.overdraft > 0 ? this.latenessPrice : 0;
      for (let endpoint = ledger.first; endpoint < ledger.end; endpoint++) {
        const [slack, floor] = [ledger.slackAt(endpoint), ledger.floorAt(endpoint)];
        const forClosure = slack < Infinity ? next(flow[endpoint], slack) : 0;
        const forFloor = forClosure > cap ? next(flow[endpoint], slack - floor) : 0;
        flow[endpoint] = clamp(Math.max(Math.min(forClosure, cap), forFloor), LEAST_PRICE * this.firstPrice, most);
      }
    }
  }

  iterate({ activity, solve, step, until, most = 50, merit = (iteration) => this.meritOf(iteration) }: Phase): void {
    const { bench, model } = this;
    const history = [this.measure()];
    while (!until(history, this) && history.length <= most && !bench.isOutOfTime) {
      bench.progress(activity, 1 - 0.97 ** ++this.passes);
      solve(this);
      const iteration = this.measure();
      history.push(iteration);
      if (merit(iteration) < (this.best?.merit ?? Infinity))
        this.best = { merit: merit(iteration), restore: model.save() };
      this.repriceLateness();
      step(this);
      this.report();
    }
  }

  /** Goes back to the best iteration so far. */
  restoreBest(): void {
    this.best?.restore();
    this.best = undefined;
  }

  /** Gives the design the model's cells, and the model the timer's figures. Returns how many cells changed. */
  commit(): number {
    this.best = undefined;
    const changed = commit(this.model);
    this.model.calibrate();
    return changed;
  }

  /** For after a step that changes loads wholesale. */
  commitIfAdrift(): void {
    if (this.model.drift > MOST_DRIFT * this.bench.period) this.commit();
  }

  /** Tells the user how the model stands. */
  report(): void {
    const { objective, ledgers } = this.model;
    const setups = ledgers.filter(({ paths }) => paths.mode === LATE);
    this.bench.onIteration({
      objective: this.fixedCost + objective,
      worstPs: Math.min(...setups.map(({ worstSlack, floors }) => worstSlack + floors.safety)),
      totalPs: -Math.max(...setups.map(({ negativeSlack }) => negativeSlack)),
    });
  }

  /** What a picosecond of negative slack is worth in the end, if timing is the goal. */
  get closurePrice(): number {
    return (ELASTICITY[this.bench.aims.minimize] * this.budget) / (this.model.lateness + this.tolerance);
  }

  /** When timing only has to stay as it was, negative slack costs whatever holds its total there. */
  private repriceLateness(): void {
    const ratios = this.model.ledgers
      .filter(({ paths, floors }) => paths.mode === LATE && floors.totalPs < 0)
      .map(({ negativeSlack, floors }) => negativeSlack / (AIM * -floors.totalPs));
    const holding = ratios.length > 0 ? this.latenessPrice * clamp(Math.max(...ratios) ** 2, 0.6, 1.4) : 0;
    const { closurePrice } = this;
    const closing = this.bench.aims.goal === "timing" ? Math.max(closurePrice, COOLING * this.latenessPrice) : 0;
    this.latenessPrice = Math.max(closing, Math.min(holding, MOST_PRICE * closurePrice));
  }

  private measure(): Iteration {
    const { objective, worstSlack, overload } = this.model;
    return { objective, violation: this.violation, worstSlack, overload };
  }

  /** The logarithm of what the objective would be after repair; or, if there is too much to repair, of the trade-off. */
  meritOf({ objective, violation, overload }: Iteration): number {
    const { tolerance } = this;
    const repair = (REPAIR_COST * Math.min(violation, tolerance)) / this.bench.period;
    // Overloads that no cell can mend must not outweigh all else.
    const cost = objective + this.model.knobs[OVERLOAD_PRICE] * Math.min(overload, 1);
    return (
      Math.log(cost + Number.MIN_VALUE) +
      repair +
      ELASTICITY[this.bench.aims.minimize] * Math.log(Math.max(1, violation / tolerance))
    );
  }
}

/** Scales each multiplier by a power of its worst path's delay over the period. */
export function powerLaw(exponents: Exponents): Step {
  return (relaxation) => {
    const { period } = relaxation.bench;
    relaxation.priceEndpoints(
      (price, slack) => price * powerOfDelay(slack, period, exponents.critical, exponents.other),
    );
    relaxation.model.project(exponents);
  };
}
