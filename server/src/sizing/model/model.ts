import { sumOf } from "../../base/collections";
import { NONE, doubles, ints } from "../../base/columns";
import { Crew } from "../../base/crew";
import { IndexQueue } from "../../base/index-queue";
import { EARLY, LATE } from "../../design/lanes";
import type { Workbench } from "../../pricing/workbench";
import { Options } from "../options";
import { Appraiser } from "./appraiser";
import { gatherRequired } from "./backward";
import { Calibration } from "./calibrate";
import { Catalogue, type Choices } from "./catalogue";
import { timeSignals } from "./forward";
import { MODEL_PROGRAM } from "./jobs";
import { Ledger } from "./ledger";
import { ORIGIN, networkOf, type Network } from "./network";
import { CARRY, CRITICAL, KNOBS, OTHER, PERIOD, SIBLINGS, over, setOption, type State } from "./state";
import { viewOf, type View } from "./view";

/** The powers of (path delay ÷ period) that scale the multiplier of a failing arc, and of any other. */
export interface Exponents {
  readonly critical: number;
  readonly other: number;
}

/** Something besides the cells that a method chooses, and that is saved and committed with them. */
export interface Rider {
  /** Returns what restores the present. */
  save(): () => void;
  commit(): void;
}

/** How many signals or gates a thread takes at a time. */
const [SIGNAL_GRAIN, GATE_GRAIN] = [128, 32];
/** A smaller design is done before a thread has started. */
const LEAST_GATES_TO_SHARE = 2000;

/**
 * A copy of the design's timing that is many times quicker to change than the timer. Sizers work on it, and the design
 * follows only when they commit. Whoever makes one must `close` it.
 */
export class Model implements State {
  readonly network: Network;
  readonly catalogue: Catalogue;
  readonly choices: Choices;
  readonly views: readonly View[];
  readonly knobs = doubles(KNOBS);
  readonly bids: Int32Array;
  readonly appraiser: Appraiser;
  readonly riders: Rider[] = [];
  /** Of the gates alone. */
  objective = 0;
  /** Of the paths that are watched. */
  ledgers: Ledger[] = [];
  /** How many signals `update` has visited: a measure of effort that is the same on every machine. */
  work = 0;
  private calibratedLoads: Float64Array[] = [];
  private readonly crew: Crew<State, "time" | "price" | "bid">;
  /** Signals whose arrivals wait for an update; and, counted from the last, those whose required times do. */
  private readonly forward: IndexQueue;
  private readonly backward: IndexQueue;

  constructor(readonly bench: Workbench) {
    const options = new Options(bench);
    const sizable = bench.design.netlist.instances().filter((instance) => options.isSizable(instance));
    const network = (this.network = networkOf(bench, bench.random.shuffled(sizable)));
    this.catalogue = new Catalogue(bench, options, network.gateInstance);
    this.choices = this.catalogue.choices;
    this.views = bench.analysis.timers.map((timer) => viewOf(network, this.catalogue, timer));
    this.bids = ints(network.gateCount);
    [this.knobs[PERIOD], this.knobs[CARRY], this.knobs[SIBLINGS]] = [bench.period, 1, 1];
    this.crew = new Crew(MODEL_PROGRAM, this.state, this.threads);
    this.appraiser = new Appraiser(this);
    this.forward = new IndexQueue(network.signalCount);
    this.backward = new IndexQueue(network.signalCount);
    this.calibrate();
  }

  /** As plain data, for other threads. */
  get state(): State {
    const { network, choices, views, knobs, bids } = this;
    return { network, choices, views, knobs, bids };
  }

  get threads(): number {
    return this.network.gateCount < LEAST_GATES_TO_SHARE ? 1 : (this.bench.aims.threads ?? 1);
  }

  /** The setup slack that all corners lack. */
  get lateness(): number {
    return sumOf(this.ledgers, ({ paths, lateness }) => (paths.mode === LATE ? lateness : 0));
  }

  /** The worst setup slack. */
  get worstSlack(): number {
    return Math.min(...this.ledgers.map((ledger) => (ledger.paths.mode === LATE ? ledger.worstSlack : Infinity)));
  }

  /** The picoseconds by which the promises on timing are broken. */
  get breach(): number {
    return sumOf(this.ledgers, ({ shortfall, overdraft }) => shortfall + overdraft);
  }

  /** How far all loads and slews are over their limits, as shares of those. It visits every signal. */
  get overload(): number {
    let sum = 0;
    for (const { load, maxLoad, slew, maxSlew } of this.views)
      for (let signal = 0; signal < this.network.firstEndpoint; signal++)
        sum += over(load[signal], maxLoad[signal]) + over(slew[signal], maxSlew[signal]);
    return sum;
  }

  /** The most that any wire's delay has changed since the model was calibrated. */
  get drift(): number {
    let most = 0;
    for (const [corner, { load, wireResistance }] of this.views.entries())
      for (const [signal, before] of this.calibratedLoads[corner].entries())
        most = Math.max(most, Math.abs(load[signal] - before) * wireResistance[signal]);
    return most;
  }

  /** Of the worst setup path through a signal, in any corner. Required times must be up to date. */
  slackAt(signal: number): number {
    let least = Infinity;
    for (const { setup } of this.views) least = Math.min(least, setup.required[signal] - setup.arrival[signal]);
    return least;
  }

  /** Takes all figures from the timers. The design must have the cells that the model has. */
  calibrate(mendsOldViolations = this.bench.aims.goal === "timing"): void {
    const { guard, analysis, aims } = this.bench;
    this.ledgers = analysis.timers.flatMap((timer, corner) => {
      const view = this.views[corner];
      const calibration = new Calibration(this.network, view, timer);
      calibration.delays((net) => mendsOldViolations || guard.hasMoreViolations(timer, net));
      const own = guard.floors.filter((floors) => floors.timer === timer);
      if (own.some(({ mode }) => mode === EARLY) && (aims.maxSkewPs || calibration.isHoldAtRisk()))
        view.hold.isWatched[0] = 1;
      return own.flatMap((floors) => {
        const paths = floors.mode === LATE ? view.setup : view.hold;
        if (!paths.isWatched[0]) return [];
        calibration.paths(paths, floors);
        return new Ledger(this.network, paths, floors);
      });
    });
    this.calibratedLoads = this.views.map(({ load }) => load.slice());
    this.retime();
    this.project();
  }

  /** Adds to the cost of every option that a gate does not have now. */
  surchargeChanges(amount: number): void {
    const { optionStart, optionCost, choice } = this.choices;
    for (const [gate, present] of choice.entries())
      for (let option = optionStart[gate]; option < optionStart[gate + 1]; option++)
        if (option !== present) optionCost[option] += amount;
  }

  /** Gives a gate an option, and times the signals on its pins. The rest wait for `update` or `retime`. */
  resize(gate: number, option: number): void {
    const { network, choices } = this;
    this.objective += choices.optionCost[option] - choices.optionCost[choices.choice[gate]];
    setOption(this, gate, option);
    for (let at = network.aroundStart[gate]; at < network.aroundStart[gate + 1]; at++)
      this.visit(network.aroundSignals[at]);
  }

  /** To be called when the offset of an arc into a signal has changed, or an endpoint's deadline. */
  outdate(signal: number): void {
    this.forward.add(signal);
    this.backward.add(this.turned(signal));
    this.outdateSources(signal);
  }

  /** Brings arrivals and ledgers up to date, going no further than they change. */
  update(): void {
    for (let signal = this.forward.take(); signal !== NONE; signal = this.forward.take()) this.visit(signal);
  }

  /** Likewise for required times. */
  updateRequireds(): void {
    const { network } = this;
    this.update();
    for (let place = this.backward.take(); place !== NONE; place = this.backward.take()) {
      const signal = this.turned(place);
      let isChanged = false;
      this.work++;
      for (const view of this.views) {
        if (gatherRequired(network, view, view.setup, signal)) isChanged = true;
        if (view.hold.isWatched[0] && gatherRequired(network, view, view.hold, signal)) isChanged = true;
      }
      if (isChanged) this.outdateSources(signal);
    }
  }

  /** Brings arrivals, ledgers and the objective up to date, whatever has changed. */
  retime(): void {
    const { levelStart } = this.network;
    const { choice, optionCost } = this.choices;
    for (let level = 0; level < levelStart.length - 1; level++) this.timeLevel(level);
    this.forward.clear();
    for (const ledger of this.ledgers) ledger.recount();
    this.objective = choice.reduce((sum, option) => sum + optionCost[option], 0);
  }

  /**
   * The backward pass. Scales each arc's share by a power of its worst path's delay, and shares the endpoints' prices
   * out accordingly. It also brings required times and the prices of slew and load up to date. Arrivals must be.
   */
  project({ critical, other }: Exponents = { critical: 0, other: 0 }): void {
    const { levelStart } = this.network;
    [this.knobs[CRITICAL], this.knobs[OTHER]] = [critical, other];
    for (let level = levelStart.length - 2; level >= 0; level--)
      this.crew.run("price", levelStart[level], levelStart[level + 1], SIGNAL_GRAIN);
    this.backward.clear();
  }

  /** Gives each gate the option that `choose` returns, from the inputs on, with arrivals kept up to date on the way. */
  sweep(choose: (gate: number) => number): void {
    this.byLevel((first, end) => {
      for (let gate = first; gate < end; gate++) {
        const option = choose(gate);
        if (option !== this.choices.choice[gate]) this.resize(gate, option);
      }
    });
  }

  /** Times each level in turn, and then hands its gates to `sizeGates`. Ends with arrivals up to date. */
  byLevel(sizeGates: (first: number, end: number) => void): void {
    const { gateStart } = this.network;
    for (let level = 0; level < gateStart.length - 1; level++) {
      this.timeLevel(level);
      sizeGates(gateStart[level], gateStart[level + 1]);
    }
    this.retime();
  }

  /** Has each gate of a range fill in its place in `bids`. */
  collectBids(first: number, end: number): void {
    this.crew.run("bid", first, end, GATE_GRAIN);
  }

  /** Returns what brings back the present cells. The multipliers stay as they are then. */
  save(): () => void {
    const saved = this.choices.choice.slice();
    const restorers = this.riders.map((rider) => rider.save());
    return () => {
      for (const [gate, option] of saved.entries())
        if (option !== this.choices.choice[gate] && this.choices.optionCost[option] < Infinity)
          setOption(this, gate, option);
      for (const restore of restorers) restore();
      this.retime();
      this.project();
    };
  }

  close(): void {
    this.crew.dismiss();
  }

  private timeLevel(level: number): void {
    const { levelStart } = this.network;
    this.crew.run("time", levelStart[level], levelStart[level + 1], SIGNAL_GRAIN);
  }

  private visit(signal: number): void {
    const { network } = this;
    let [hasNewDelays, hasNewArrival] = [false, false];
    this.work++;
    for (const view of this.views) {
      const [late, early] = [view.setup.arrival[signal], view.hold.arrival[signal]];
      if (timeSignals(network, view, signal, signal + 1)) hasNewDelays = true;
      if (view.setup.arrival[signal] !== late || view.hold.arrival[signal] !== early) hasNewArrival = true;
    }
    if (hasNewDelays) this.outdateSources(signal);
    if (signal >= network.firstEndpoint) for (const ledger of this.ledgers) ledger.enter(signal);
    if (!hasNewDelays && !hasNewArrival) return;
    for (let at = network.fanoutStart[signal]; at < network.fanoutStart[signal + 1]; at++)
      this.forward.add(network.arcTo[network.fanoutArcs[at]]);
  }

  private outdateSources(signal: number): void {
    const { arcStart, arcFrom } = this.network;
    for (let arc = arcStart[signal]; arc < arcStart[signal + 1]; arc++)
      if (arcFrom[arc] !== ORIGIN) this.backward.add(this.turned(arcFrom[arc]));
  }

  private turned(signal: number): number {
    return this.network.signalCount - 1 - signal;
  }
}
