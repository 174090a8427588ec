import { NONE, doubles } from "../base/columns";
import type { Cell } from "../design/cell";
import type { InstanceId, NetId, PinId } from "../design/ids";
import { EARLY, EDGES, LANES, LATE, lane } from "../design/lanes";
import type { Netlist } from "../design/netlist";
import { SWINGS_PER_SET, swingsOf } from "./cell-timing";
import { Slopes } from "./slopes";
import type { Workbench } from "./workbench";

/** What an instance's neighbourhood would be like with one cell. */
export interface Estimate {
  /** The priced delay, plus what the cell's pins cost the objective on their nets. */
  readonly cost: number;
  /** The negative setup slack of its nets and checks, summed as a positive number. */
  readonly lateness: number;
  /** Likewise for hold. */
  readonly earliness: number;
  /** How far loads and slews are over their limits, as shares of those. */
  readonly overload: number;
  /** The part of that which is on its outputs. */
  readonly outputOverload: number;
}

/** Tables at the whole load are not the timer, so estimates stay this far inside a limit. */
const HEADROOM = 0.97;

/**
 * Estimates what a resize does, from a snapshot and the resizes since. Visiting instances in topological order carries
 * their effects forward, so that no two spend the same slack.
 */
export class LocalModel {
  readonly slopes: Slopes;
  /** By net and edge, since the snapshot. */
  private readonly extraDelay: Float64Array;
  private readonly extraSlew: Float64Array;
  private readonly extraLoad: Float64Array;
  /** By pin index and edge, for the cell last estimated. */
  private outputSlack = new Float64Array(0);
  private outputSlew = new Float64Array(0);
  private outputSpeedUp = new Float64Array(0);
  /** By swing: how much later than in the snapshot it ends. */
  private swingShifts = new Float64Array(0);
  private readonly sums = { cost: 0, lateness: 0, earliness: 0, overload: 0, outputOverload: 0 };
  private readonly netlist: Netlist;

  constructor(private readonly bench: Workbench) {
    const netlist = (this.netlist = bench.design.netlist);
    this.slopes = new Slopes(bench);
    [this.extraDelay, this.extraSlew, this.extraLoad] = [0, 1, 2].map(() => doubles(2 * netlist.netCount));
  }

  /** Starts again from the timer's figures, for all nets or for some in rising order of level. */
  refresh(nets?: readonly NetId[]): void {
    this.slopes.refresh(nets);
    for (const column of [this.extraDelay, this.extraSlew, this.extraLoad]) {
      if (nets) for (const net of nets) column.fill(0, 2 * net, 2 * net + 2);
      else column.fill(0);
    }
  }

  estimate(instance: InstanceId, option: Cell): Estimate {
    const { netlist, sums } = this;
    const { corner } = this.slopes.timer;
    const cell = corner.view(option);
    const present = corner.view(netlist.cell(instance));
    sums.cost = sums.lateness = sums.earliness = sums.overload = sums.outputOverload = 0;
    this.crossCell(instance, present, cell);
    for (const { index, drives, checks } of cell.pins) {
      const pin = netlist.pinOf(instance, index);
      if (netlist.pinNet[pin] === NONE) continue;
      if (drives) this.assessOutput(pin, cell);
      else this.assessInput(pin, present, cell);
      if (checks.length > 0) this.assessChecks(pin, present, cell);
    }
    sums.overload += sums.outputOverload;
    return { ...sums };
  }

  /** Takes note of the cell that an instance is about to have, which may be the one that it has. */
  adopt(instance: InstanceId, option: Cell): void {
    const { netlist, slopes } = this;
    const cell = slopes.timer.corner.view(option);
    const present = slopes.timer.corner.view(netlist.cell(instance));
    this.crossCell(instance, present, cell);
    for (const { index, drives } of cell.pins) {
      const net = netlist.pinNet[netlist.pinOf(instance, index)];
      if (net === NONE) continue;
      for (const edge of EDGES) {
        const at = 2 * net + edge;
        if (drives) {
          this.extraDelay[at] = slopes.slack[at] - this.outputSlack[2 * index + edge];
          if (!Number.isFinite(this.extraDelay[at])) this.extraDelay[at] = 0;
          this.extraSlew[at] = this.outputSlew[2 * index + edge] - slopes.slew[at];
        } else {
          const added = addedLoad(present, cell, index, edge);
          this.extraLoad[at] += added;
          this.extraDelay[at] += added * slopes.delayPerLoad[at];
          this.extraSlew[at] += added * slopes.slewPerLoad[at];
        }
      }
    }
  }

  /** Returns what takes the model back to the present, after changes to these instances alone. */
  save(instances: readonly InstanceId[]): () => void {
    const { netlist } = this;
    const nets = instances.flatMap((instance) => netlist.pinsOf(instance).map((pin) => netlist.pinNet[pin]));
    const slots = nets.filter((net) => net !== NONE).flatMap((net) => [2 * net, 2 * net + 1]);
    const columns = [this.extraDelay, this.extraSlew, this.extraLoad];
    const saved = columns.map((column) => slots.map((at) => column[at]));
    return () => columns.forEach((column, kind) => slots.forEach((at, index) => (column[at] = saved[kind][index])));
  }

  /** Prices the cell's own arcs, and leaves the slack and slew of its outputs. */
  private crossCell(instance: InstanceId, present: Cell, cell: Cell): void {
    const { netlist, slopes } = this;
    const { multipliers } = this.bench;
    const size = 2 * cell.pins.length;
    if (size > this.outputSlack.length) {
      [this.outputSlack, this.outputSlew, this.outputSpeedUp] = [0, 1, 2].map(() => new Float64Array(size));
    }
    if (cell.arcSets.length * SWINGS_PER_SET > this.swingShifts.length) {
      this.swingShifts = new Float64Array(cell.arcSets.length * SWINGS_PER_SET);
    }
    const { outputSlack, outputSlew, outputSpeedUp } = this;
    for (let at = 0; at < size; at++) {
      outputSlack[at] = Infinity;
      outputSlew[at] = outputSpeedUp[at] = 0;
    }
    for (const swing of swingsOf(cell)) {
      const { set, fromEdge, toEdge } = swing;
      const from = netlist.pinOf(instance, set.from);
      const to = netlist.pinOf(instance, set.to);
      if (netlist.pinNet[to] === NONE || !slopes.timer.graph.isEnabled(from, to)) continue;
      const input = 2 * netlist.pinNet[from] + fromEdge;
      const output = 2 * netlist.pinNet[to] + toEdge;
      const slot = multipliers.slotOf(instance, swing);
      const slew = slopes.inputSlew(instance, swing) + this.extraSlew[input];
      const load = slopes.load[output] + this.extraLoad[output];
      const delay = swing.delay.lookup(slew, load);
      const upstream =
        set.role === "launch" ? 0 : this.extraDelay[input] + this.slowdown(input, present, cell, set.from);
      const own = 2 * set.to + toEdge;
      const later = (this.swingShifts[swing.slot] = upstream + delay - slopes.swingDelay[slot]);
      this.sums.cost += multipliers.onSwing(instance, swing) * delay;
      outputSlack[own] = Math.min(outputSlack[own], slopes.swingSlack[slot] - later);
      outputSlew[own] = Math.max(outputSlew[own], swing.slew.lookup(slew, load));
      outputSpeedUp[own] = Math.max(outputSpeedUp[own], slopes.swingDelay[slot] - delay);
    }
  }

  private assessOutput(pin: PinId, cell: Cell): void {
    const { netlist, slopes, sums } = this;
    const net = netlist.pinNet[pin];
    const { index, maxLoad, maxSlew } = cell.pins[netlist.pinIndex(pin)];
    const limits = slopes.timer.corner.constraints;
    for (const edge of EDGES) {
      const at = 2 * net + edge;
      const slew = this.outputSlew[2 * index + edge];
      const slack = this.outputSlack[2 * index + edge] - (slew - slopes.slew[at]) * slopes.delayPerSlew[at];
      sums.cost += slopes.slew[at] * slopes.costPerSlew[at] + slopes.costOfSlew(net, edge, slew - slopes.slew[at]);
      sums.lateness += Math.max(0, -slack);
      sums.earliness += Math.max(0, this.outputSpeedUp[2 * index + edge] - slopes.holdSlack[net]);
      sums.outputOverload += over(slopes.load[at] + this.extraLoad[at], Math.min(maxLoad, limits.maxLoad.design));
      sums.outputOverload += over(slew, Math.min(maxSlew, limits.maxSlew.design, slopes.maxSlew[net]));
    }
    const { multipliers } = this.bench;
    if (multipliers.curvature.blur === 0) return;
    for (const swing of swingsOf(cell)) {
      if (swing.set.to !== index) continue;
      const at = 2 * net + swing.toEdge;
      const bySlew = (this.outputSlew[2 * index + swing.toEdge] - slopes.slew[at]) * slopes.delayPerSlew[at];
      const flow = multipliers.onSwing(netlist.pinInstance[pin], swing);
      multipliers.curvature.add(flow, this.swingShifts[swing.slot] + bySlew);
    }
    sums.cost += multipliers.curvature.costOnNet(net);
  }

  private assessInput(pin: PinId, present: Cell, cell: Cell): void {
    const { netlist, slopes, sums } = this;
    const { multipliers, objective } = this.bench;
    const [net, index] = [netlist.pinNet[pin], netlist.pinIndex(pin)];
    for (const edge of EDGES) {
      const at = 2 * net + edge;
      const added = addedLoad(present, cell, index, edge);
      const resistance = slopes.timer.delays.wires[pin * LANES + lane(LATE, edge)] / (slopes.load[at] || 1);
      sums.cost +=
        cell.pins[index].capacitance[lane(LATE, edge)] *
        (slopes.costPerLoad[at] + multipliers.netFlows[at] * resistance + objective.perFemtofarad(net) / 2);
      const slowdown = added * slopes.slowdownPerLoad(at);
      const later = this.extraDelay[at] + slowdown;
      sums.lateness += Math.max(0, later - slopes.slack[at]);
      sums.earliness += Math.max(0, -slowdown - slopes.holdSlack[net]);
      const ofOtherSinks = multipliers.netFlows[at] - multipliers.pinFlows[2 * pin + edge];
      const bySlew = this.extraSlew[at] * slopes.delayPerSlew[at];
      multipliers.curvature.add(ofOtherSinks, later + bySlew);
      sums.overload += over(slopes.load[at] + this.extraLoad[at] + added, slopes.maxLoad[net]);
      const slew = slopes.slew[at] + this.extraSlew[at] + added * slopes.slewPerLoad[at];
      sums.overload += over(slew, Math.min(slopes.maxSlew[net], cell.pins[index].maxSlew));
    }
    sums.cost += multipliers.curvature.costOnNet(net, pin);
  }

  private assessChecks(pin: PinId, present: Cell, cell: Cell): void {
    const { netlist, slopes, sums } = this;
    const { multipliers } = this.bench;
    const [net, index] = [netlist.pinNet[pin], netlist.pinIndex(pin)];
    for (const edge of EDGES) {
      const [at, early, late] = [2 * net + edge, pin * LANES + lane(EARLY, edge), pin * LANES + lane(LATE, edge)];
      const setup = slopes.timeChecked(cell, index, pin, LATE, edge, this.extraSlew[at]);
      const hold = slopes.timeChecked(cell, index, pin, EARLY, edge);
      const later = this.extraDelay[at] + this.slowdown(at, present, cell, index);
      const flow = multipliers.atEndpoint(pin, edge);
      sums.cost += flow * (setup - Math.min(0, slopes.checkTime[late]));
      multipliers.curvature.add(flow, later + setup - slopes.checkTime[late]);
      sums.lateness += Math.max(0, later + setup - slopes.checkTime[late] - slopes.checkSlack[late]);
      sums.earliness += Math.max(0, hold - slopes.checkTime[early] - slopes.checkSlack[early]);
    }
    sums.cost += multipliers.curvature.costAtEndpoint(pin);
  }

  /** How much later a net's paths become for the load of another cell's pin. */
  private slowdown(at: number, present: Cell, cell: Cell, index: number): number {
    return addedLoad(present, cell, index, at & 1) * this.slopes.slowdownPerLoad(at);
  }
}

function addedLoad(present: Cell, cell: Cell, index: number, edge: number): number {
  return cell.pins[index].capacitance[2 * LATE + edge] - present.pins[index].capacitance[2 * LATE + edge];
}

function over(value: number, limit: number): number {
  return Math.max(0, value / (HEADROOM * limit) - 1);
}
