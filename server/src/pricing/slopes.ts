import { range } from "../base/collections";
import { NONE, doubles, grown } from "../base/columns";
import type { Cell } from "../design/cell";
import type { InstanceId, NetId, PinId } from "../design/ids";
import { EARLY, EDGES, LANES, LATE, lane, opposite, type Edge, type Mode } from "../design/lanes";
import type { Netlist } from "../design/netlist";
import type { Timer } from "../timing/timer";
import { SWINGS_PER_SET, swingsAt, swingsOf, type Swing } from "./cell-timing";
import type { Guard } from "./guard";
import type { Multipliers } from "./multipliers";
import type { Objective } from "./objective";
import { SlewKnees } from "./slew-knees";
import type { Workbench } from "./workbench";

/** Slopes are taken over this share of a slew or a load. */
const NUDGE = 0.05;

/**
 * A snapshot of late timing, with the slopes that tell what a small change would do. Columns are by net and edge unless
 * they say otherwise. Slew sensitivities follow Flach et al., 2014.
 */
export class Slopes {
  readonly timer: Timer;
  readonly slack: Float64Array;
  readonly load: Float64Array;
  /** At the driver, as the tables of `swingsOf` give it. */
  readonly slew: Float64Array;
  /** Of the driver's worst arc. */
  readonly delayPerLoad: Float64Array;
  readonly slewPerLoad: Float64Array;
  /** Of the sink's arc or check that suffers most. */
  readonly delayPerSlew: Float64Array;
  /** The priced delay that a picosecond of slew causes, all the way downstream. */
  readonly costPerSlew: Float64Array;
  /** The priced delay that a femtofarad causes, in the driver and through its slew. */
  readonly costPerLoad: Float64Array;
  /** By net. */
  readonly holdSlack: Float64Array;
  readonly maxLoad: Float64Array;
  readonly maxSlew: Float64Array;
  /** By swing. */
  swingDelay = doubles();
  swingSlack = doubles();
  /** By pin and mode: an endpoint's own slack, and the setup or hold time that is part of it, by edge. */
  checkSlack = doubles();
  checkTime = doubles();
  private readonly secondSlew: Float64Array;
  /** The columns that a refresh builds up from zero. */
  private readonly summed: readonly Float64Array[];
  private readonly knees: SlewKnees;
  private readonly netlist: Netlist;
  private readonly timers: readonly Timer[];
  private readonly multipliers: Multipliers;
  private readonly guard: Guard;
  private readonly objective: Objective;

  constructor({ setup, analysis, multipliers, guard, objective }: Workbench) {
    this.objective = objective;
    [this.timer, this.timers, this.multipliers, this.guard] = [setup.timer, analysis.timers, multipliers, guard];
    const { netCount } = (this.netlist = analysis.design.netlist);
    const summed = range(7).map(() => doubles(2 * netCount));
    [this.slew, this.secondSlew, this.delayPerLoad, this.slewPerLoad] = this.summed = summed;
    [this.delayPerSlew, this.costPerSlew, this.costPerLoad] = summed.slice(4);
    [this.slack, this.load] = range(2).map(() => doubles(2 * netCount));
    [this.holdSlack, this.maxLoad, this.maxSlew] = range(3).map(() => doubles(netCount));
    this.knees = new SlewKnees(this.netlist, multipliers);
  }

  /** Takes a new snapshot of the given nets, which are in rising order of level. */
  refresh(nets: readonly NetId[] = this.timer.graph.order): void {
    const { timer, netlist } = this;
    this.swingDelay = grown(this.swingDelay, timer.delays.setCount * SWINGS_PER_SET);
    this.swingSlack = grown(this.swingSlack, this.swingDelay.length);
    this.checkSlack = grown(this.checkSlack, netlist.pinCount * LANES);
    this.checkTime = grown(this.checkTime, this.checkSlack.length);
    for (const net of nets.toReversed()) this.refreshNet(net);
  }

  /** The priced delay that a net's sinks and all behind them suffer, if its slew changes by so much. */
  costOfSlew(net: NetId, edge: Edge, change: number): number {
    return change * this.costPerSlew[2 * net + edge] + this.knees.surcharge(net, edge, change);
  }

  /** What a femtofarad on a net costs, in the objective and in priced delay. */
  perFemtofarad(net: NetId): number {
    return this.objective.perFemtofarad(net) + this.costPerLoad[2 * net] + this.costPerLoad[2 * net + 1];
  }

  /** By net and edge: how much later a femtofarad makes its paths, in the driver and through its slew. */
  slowdownPerLoad(at: number): number {
    return this.delayPerLoad[at] + this.slewPerLoad[at] * this.delayPerSlew[at];
  }

  inputSlew(instance: InstanceId, { set, fromEdge }: Swing): number {
    const from = this.netlist.pinOf(instance, set.from);
    const { delays } = this.timer;
    return set.role === "launch"
      ? delays.clockSlew(from, LATE, fromEdge)
      : delays.slews[from * LANES + lane(LATE, fromEdge)];
  }

  /** The setup or hold time of a pin, if its instance were `cell` and its slew were longer by `extraSlew`. */
  timeChecked(cell: Cell, index: number, pin: PinId, mode: Mode, edge: Edge, extraSlew = 0): number {
    const { netlist } = this;
    const { delays } = this.timer;
    const instance = netlist.pinInstance[pin];
    const clock = netlist.cell(instance).pins[netlist.pinIndex(pin)].checks.at(0)?.clockPin ?? 0;
    let worst = -Infinity;
    for (const check of cell.pins[index].checks) {
      const table = check.mode === mode ? check.margins[edge] : undefined;
      if (!table) continue;
      const clockSlew = delays.clockSlew(netlist.pinOf(instance, clock), opposite(mode), check.clockEdge);
      worst = Math.max(worst, table.lookup(clockSlew, delays.slews[pin * LANES + lane(mode, edge)] + extraSlew));
    }
    return worst > -Infinity ? worst : 0;
  }

  private refreshNet(net: NetId): void {
    const { timer, netlist } = this;
    const driver = netlist.driver(net);
    for (const column of this.summed) column[2 * net] = column[2 * net + 1] = 0;
    for (const edge of EDGES) {
      this.slack[2 * net + edge] = driver === NONE ? Infinity : timer.edgeSlack(driver, LATE, edge);
      this.load[2 * net + edge] = timer.loads.totals[net * LANES + lane(LATE, edge)];
    }
    this.holdSlack[net] = this.maxLoad[net] = this.maxSlew[net] = Infinity;
    if (driver === NONE || timer.clocks.isBare(net)) return;
    for (const each of this.timers) this.holdSlack[net] = Math.min(this.holdSlack[net], each.slack(driver, EARLY));
    this.maxLoad[net] = timer.limits.maxLoad(driver);
    // A limit that the input broke may be out of all reach, and must not tie the net's hands.
    const isExcused = !this.guard.hasMoreViolations(timer, net);
    let slewRoom = Infinity;
    for (const pin of netlist.pinsOn(net)) {
      const room = timer.limits.maxSlew(pin) - timer.delays.worstSlew(pin);
      if (room >= 0 || !isExcused) slewRoom = Math.min(slewRoom, room);
      this.knees.clear(pin);
      if (!netlist.isPort(pin)) this.senseSlew(net, pin);
    }
    for (const pin of netlist.driversOf(net)) if (!netlist.isPort(pin)) this.senseLoad(net, pin);
    // Counted from the tables' slew, so that the limit holds for the timer's. Of a gross violation, half is asked for.
    const slew = Math.max(this.slew[2 * net], this.slew[2 * net + 1]);
    if (slew > 0) this.maxSlew[net] = Math.max(slew + slewRoom, slew / 2);
  }

  /** Adds what a pin's arcs and checks lose to a slower edge. */
  private senseSlew(net: NetId, pin: PinId): void {
    const { timer, netlist, multipliers } = this;
    const [instance, index] = [netlist.pinInstance[pin], netlist.pinIndex(pin)];
    const cell = timer.corner.view(netlist.cell(instance));
    for (const swing of swingsAt(cell)[index].outOf) {
      if (swing.set.role === "launch") continue;
      const at = 2 * net + swing.fromEdge;
      const outputNet = netlist.pinNet[netlist.pinOf(instance, swing.set.to)];
      if (outputNet === NONE) continue;
      const output = 2 * outputNet + swing.toEdge;
      const slew = this.inputSlew(instance, swing);
      const load = this.load[output];
      const nudge = NUDGE * slew || NUDGE;
      const delaySlope = (swing.delay.lookup(slew + nudge, load) - swing.delay.lookup(slew, load)) / nudge;
      this.costPerSlew[at] += multipliers.onSwing(instance, swing) * delaySlope;
      const outputSlew = swing.slew.lookup(slew, load);
      const slewSlope = (swing.slew.lookup(2 * slew + nudge, load) - outputSlew) / (slew + nudge);
      const rival = outputSlew < this.slew[output] ? this.slew[output] : this.secondSlew[output];
      const cost = slewSlope * this.costPerSlew[output];
      const delay = slewSlope * this.delayPerSlew[output];
      this.knees.offer(pin, swing.fromEdge, (rival - outputSlew) / slewSlope, { output: outputNet, cost, delay });
      this.delayPerSlew[at] = Math.max(this.delayPerSlew[at], delaySlope);
    }
    for (const edge of EDGES) this.costPerSlew[2 * net + edge] += this.knees.presentSlope(pin, edge);
    if (cell.pins[index].checks.length > 0) this.senseChecks(net, pin, cell);
  }

  private senseChecks(net: NetId, pin: PinId, cell: Cell): void {
    const { timer, multipliers } = this;
    const index = this.netlist.pinIndex(pin);
    for (const edge of EDGES) {
      const [early, late] = [pin * LANES + lane(EARLY, edge), pin * LANES + lane(LATE, edge)];
      this.checkSlack[late] = timer.edgeSlack(pin, LATE, edge);
      this.checkSlack[early] = Math.min(...this.timers.map((each) => each.edgeSlack(pin, EARLY, edge)));
      this.checkTime[late] = this.timeChecked(cell, index, pin, LATE, edge);
      this.checkTime[early] = this.timeChecked(cell, index, pin, EARLY, edge);
      const nudge = NUDGE * timer.delays.slews[late] || NUDGE;
      const slope = Math.max(0, this.timeChecked(cell, index, pin, LATE, edge, nudge) - this.checkTime[late]) / nudge;
      this.costPerSlew[2 * net + edge] += multipliers.atEndpoint(pin, edge) * slope;
      this.delayPerSlew[2 * net + edge] = Math.max(this.delayPerSlew[2 * net + edge], slope);
    }
  }

  private senseLoad(net: NetId, driver: PinId): void {
    const { timer, netlist, multipliers } = this;
    const instance = netlist.pinInstance[driver];
    for (const swing of swingsOf(timer.corner.view(netlist.cell(instance)))) {
      if (swing.set.to !== netlist.pinIndex(driver)) continue;
      const at = 2 * net + swing.toEdge;
      const slot = multipliers.slotOf(instance, swing);
      const slew = this.inputSlew(instance, swing);
      const load = this.load[at];
      const nudge = NUDGE * load || NUDGE;
      this.swingDelay[slot] = swing.delay.lookup(slew, load);
      this.swingSlack[slot] = multipliers.slackOver(instance, swing);
      if (!timer.graph.isEnabled(netlist.pinOf(instance, swing.set.from), driver)) continue;
      const delaySlope = (swing.delay.lookup(slew, load + nudge) - this.swingDelay[slot]) / nudge;
      this.costPerLoad[at] += multipliers.onSwing(instance, swing) * delaySlope;
      this.delayPerLoad[at] = Math.max(this.delayPerLoad[at], delaySlope);
      const outputSlew = swing.slew.lookup(slew, load);
      this.secondSlew[at] = Math.max(this.secondSlew[at], Math.min(outputSlew, this.slew[at]));
      if (outputSlew <= this.slew[at]) continue;
      this.slew[at] = outputSlew;
      this.slewPerLoad[at] = (swing.slew.lookup(slew, load + nudge) - outputSlew) / nudge;
    }
    for (let at = 2 * net; at < 2 * net + 2; at++) this.costPerLoad[at] += this.slewPerLoad[at] * this.costPerSlew[at];
  }
}
