import { cheapest, sumOf } from "../base/collections";
import { NONE } from "../base/columns";
import { Random } from "../base/random";
import type { Cell } from "../design/cell";
import type { Design } from "../design/design";
import type { InstanceId, PinId } from "../design/ids";
import type { Change, Journal } from "../design/journal";
import { LATE } from "../design/lanes";
import { Legaliser } from "../physical/legaliser";
import { Power } from "../power/power";
import type { Analysis } from "../timing/analysis";
import { Guard, type Floors, type Goal } from "./guard";
import { Multipliers } from "./multipliers";
import { leastArea, leastLeakage, leastPower, type Objective } from "./objective";

export interface Aims {
  readonly goal: Goal;
  readonly minimize: "power" | "leakage" | "area";
  /** Allows only swaps that keep a cell's size and pins. */
  readonly footprint: boolean;
  /** By default, any instance may be resized. */
  readonly sizable?: ReadonlySet<InstanceId>;
  readonly seed: number;
  /** The most threads to use. By default, one. */
  readonly threads?: number;
  /** Whether sizing starts from the cells as they are, or from the cheapest. The default is the latter. */
  readonly from?: "input" | "scratch";
  /** How much later than in the input a register's clock may come. By default, clocks stay as they are. */
  readonly maxSkewPs?: number;
  /** Lets hold get worse. The guard then has no floors under hold slacks. */
  readonly setupOnly?: boolean;
  /** On the clock of `performance.now`. */
  readonly deadline: number;
}

/** A state of the design that can be compared with another, and returned to while the journal still holds it. */
export interface Standing {
  readonly mark: number;
  readonly breach: number;
  /** The objective, plus the price of the negative slack. */
  readonly cost: number;
  readonly lateness: number;
  /** The part of the breach that is due to the total of negative setup slack. */
  readonly overdraft: number;
}

export interface Figures {
  readonly objective: number;
  /** Of setup. */
  readonly worstPs: number;
  readonly totalPs: number;
}

/** The worst slack counts for this many endpoints, since it alone sets the frequency. */
const WORST_SLACK_WEIGHT = 10;
/** The last of the negative slack, up to this share of the period, stands between a design and tape-out. */
const LAST_MILE = 0.2;
/** There, a share of the period is worth this many times that share of the objective. */
const LAST_MILE_WEIGHT = 30;
/** Where the search for the price that only keeps timing as it is begins, against the price of closure. */
const FIRST_DISCOUNT = 0.1;
/** The same, for changes whose delay a few resizes can buy back. */
const HOLDING_DISCOUNT = 0.03;
const ROUGH_SLEWS = 0.02;
/** Differences below this share are rounding. */
const NOISE = 1e-10;

/** What all optimisers share: the design under analysis, the price of things, and the judgement of a trial. */
export class Workbench {
  readonly design: Design;
  readonly journal: Journal;
  readonly power: Power;
  readonly objective: Objective;
  readonly guard: Guard;
  /** Instances whose pins must stay where they are. */
  readonly anchored: ReadonlySet<InstanceId>;
  readonly legaliser: Legaliser | undefined;
  readonly multipliers: Multipliers;
  readonly random: Random;
  /** Of the corner with the worst setup timing, which the multipliers follow. */
  readonly setup: Floors;
  readonly period: number;
  /** What a picosecond is worth when timing comes first: a share of the negative slack, the same share of the objective. */
  readonly closurePrice: number;
  readonly lastMilePrice: number;
  /** Sentences for the report. */
  readonly notes = new Set<string>();
  /** Told what is being done, and how much of the present step is. */
  progress: (activity: string, done: number) => void = () => undefined;
  /** Told after each pass of an optimiser: if that was over a model of the design, with the model's figures. */
  onIteration: (figures?: Figures) => void = () => undefined;
  private readonly inputCells: readonly Cell[];
  /** The present standing, until the next change. */
  private known: Standing | undefined;
  private isHolding = false;

  constructor(
    readonly analysis: Analysis,
    readonly aims: Aims,
  ) {
    const { design, journal } = ({ design: this.design, journal: this.journal } = analysis);
    this.inputCells = design.netlist.instances().map((instance) => design.netlist.cell(instance));
    this.power = new Power(analysis);
    const objectives = { power: leastPower, leakage: leastLeakage, area: () => leastArea(journal) };
    this.objective = objectives[aims.minimize](this.power);
    this.guard = new Guard(analysis, aims.goal, aims.setupOnly);
    this.anchored = design.placement ? this.guard.fragileInstances() : new Set();
    this.legaliser = design.placement && new Legaliser(journal, design.placement, this.anchored);
    this.random = new Random(aims.seed);

    const setups = this.guard.floors.filter(({ mode }) => mode === LATE);
    this.setup = cheapest(setups, ({ timer, totalPs }) => totalPs + timer.totals(LATE).worstPs) ?? setups[0];
    this.period = this.setup.timer.period;
    const budget = this.objective.total() || 1;
    this.closurePrice = budget / Math.max(-this.setup.totalPs, this.period);
    this.lastMilePrice = (LAST_MILE_WEIGHT * budget) / this.period;
    this.multipliers = new Multipliers(this.setup, budget, this.closurePrice);
    if (aims.goal === "power") this.multipliers.latenessPrice *= FIRST_DISCOUNT;
    journal.follow(() => (this.known = undefined));
  }

  /** Lets negative slack be bought at the multipliers' price, for use while a later step can buy it back. */
  readonly atPrice: Judge = (a, b) => {
    const latenessPrice = this.aims.goal === "power" ? this.multipliers.latenessPrice : 0;
    const worth = ({ cost, lateness, breach, overdraft }: Standing): number =>
      cost + latenessPrice * lateness + this.closurePrice * (breach - overdraft);
    return worth(a) < worth(b);
  };

  get costPerCell(): number {
    return this.objective.total() / this.design.netlist.instancesByName.size;
  }

  get isOutOfTime(): boolean {
    return performance.now() > this.aims.deadline;
  }

  /** The setup slack that all corners lack. */
  get lateness(): number {
    return sumOf(this.guard.floors, (floors) => (floors.mode === LATE ? floors.lateness : 0));
  }

  /** Whether timing is the goal, and nearly met. */
  get isInLastMile(): boolean {
    return this.aims.goal === "timing" && this.lateness > 0 && this.lateness < LAST_MILE * this.period;
  }

  standing(): Standing {
    return (this.known ??= {
      mark: this.journal.mark(),
      breach: this.guard.breach,
      cost: this.objective.total() + (this.aims.goal === "timing" && !this.isHolding ? this.latenessCost() : 0),
      lateness: this.lateness,
      overdraft: this.guard.overdraft,
    });
  }

  /** Undefined for an instance that an optimiser made, or turned from an inverter into a buffer or back. */
  inputCell(instance: InstanceId): Cell | undefined {
    const { netlist } = this.design;
    const [input, present] = [this.inputCells.at(instance), netlist.cell(instance)];
    return input && (input === present || netlist.library.equivalents(input).includes(present)) ? input : undefined;
  }

  /** What a cell would cost the objective, load on its nets included, with each pin in the place of an existing one. */
  costInPlace(cell: Cell, pins: readonly PinId[]): number {
    return this.costsInPlace([cell], pins)[0];
  }

  /** Likewise, for cells that can replace each other. */
  costsInPlace(cells: readonly Cell[], pins: readonly PinId[]): number[] {
    const { objective, design } = this;
    const conditions = this.power.conditions(cells[0], pins);
    const prices = cells[0].pins.map(({ index, drives }) => {
      const net = pins[index] === NONE ? NONE : design.netlist.pinNet[pins[index]];
      return drives || net === NONE ? 0 : objective.perFemtofarad(net);
    });
    return cells.map((cell) => {
      const loads = sumOf(
        cell.pins,
        ({ index, capacitance }) => prices[index] && prices[index] * Math.max(...capacitance),
      );
      return loads + objective.ofCell(cell, conditions);
    });
  }

  /** Applies changes, and keeps them if the timer finds that the design is better for it. */
  attempt(changes: readonly Change[], judge: Judge = strictly): boolean {
    const before = this.standing();
    for (const change of changes) this.journal.apply(change);
    if (this.isBetterThan(before, judge)) return true;
    this.returnTo(before);
    return false;
  }

  isBetterThan(before: Standing, judge: Judge): boolean {
    // Power is dear to update, and no saving outweighs a breach that the judge forbids.
    const isHopeless = !judge({ ...before, breach: this.guard.breach, cost: -Infinity }, before);
    return !isHopeless && judge(this.standing(), before);
  }

  /** Whatever the goal, lets an action aim only to keep timing as it is, and prices delay accordingly. */
  holdingTiming(action: () => void): void {
    const { multipliers } = this;
    const price = multipliers.latenessPrice;
    [this.isHolding, this.known, multipliers.latenessPrice] = [true, undefined, HOLDING_DISCOUNT * this.closurePrice];
    action();
    [this.isHolding, this.known, multipliers.latenessPrice] = [false, undefined, price];
  }

  /** Runs many trials with quicker, rougher timing. They must be lenient ones, since they may leave a slight breach. */
  roughly(action: () => void): void {
    for (const timer of this.analysis.timers) timer.tolerate(ROUGH_SLEWS);
    action();
    for (const timer of this.analysis.timers) timer.tolerate(0);
    this.known = undefined;
  }

  returnTo(standing: Standing): void {
    this.journal.rollBack(standing.mark);
    this.known = standing;
  }

  private latenessCost(): number {
    const { lateness } = this;
    const worst = -sumOf(this.analysis.timers, (timer) => Math.min(0, timer.totals(LATE).worstPs));
    const lastMile = Math.min(lateness, LAST_MILE * this.period);
    return this.closurePrice * (lateness + WORST_SLACK_WEIGHT * worst) + this.lastMilePrice * lastMile;
  }
}

/** Whether one standing is better than another. */
export type Judge = (a: Standing, b: Standing) => boolean;

/** The promises come before any saving. */
export const strictly: Judge = (a, b) => (a.breach === b.breach ? a.cost < b.cost * (1 - NOISE) : a.breach < b.breach);

/** A breach has a price, for use while a later step can still mend it. */
export function leniently(breachPrice: number): Judge {
  return (a, b) => a.cost + breachPrice * a.breach < (b.cost + breachPrice * b.breach) * (1 - NOISE);
}
