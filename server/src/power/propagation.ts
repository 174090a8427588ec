import { NONE, doubles, flags } from "../base/columns";
import { variableCount } from "../design/cell";
import type { NetId, PinId } from "../design/ids";
import { EARLY, FALL, LANES, RISE, lane } from "../design/lanes";
import type { Netlist } from "../design/netlist";
import type { RecordedActivity } from "../design/recorded-activity";
import { isRestingInput } from "../design/bank-bits";
import { pulseWidth } from "../timing/clock-pairs";
import type { Timer } from "../timing/timer";
import { NetGraph } from "./net-graph";
import type { Signals, Transfer } from "./transfer";

const MOST_PASSES = 50;
const SETTLED = 0.01;

export interface Toggling {
  /** Transitions per ps. */
  readonly density: number;
  readonly duty: number;
}

/** The activity of every net, at one end of its wire. */
class NetSignals {
  readonly densities: Float64Array;
  readonly duties: Float64Array;
  private readonly isReached: Int8Array;

  constructor(netCount: number) {
    this.densities = doubles(netCount);
    this.duties = doubles(netCount);
    this.isReached = flags(netCount);
  }

  /** Returns whether this is news: the net's first value, or more than a slight change. */
  update(net: NetId, density: number, duty: number): boolean {
    const isNews = !this.isReached[net] || differs(this.densities[net], density) || differs(this.duties[net], duty);
    this.isReached[net] = 1;
    this.densities[net] = density;
    this.duties[net] = duty;
    return isNews;
  }
}

function differs(before: number, after: number): boolean {
  return Math.abs(after - before) > SETTLED * before;
}

/**
 * Spreads activity from the inputs as news, one rank of registers in each pass. A net that no news has reached rests
 * low, unless it carries a clock. Loops through registers have many steady states and some have none, so the result
 * depends on that start and that pace. They are the ones that OpenSTA is seen to have.
 */
export class Propagation {
  readonly atDrivers: NetSignals;
  /** Only news crosses a wire, so this can lag slightly behind. */
  private readonly atSinks: NetSignals;
  private readonly netlist: Netlist;
  private readonly graph: NetGraph;
  private readonly isDue: Int8Array;
  private readonly isFixed: Int8Array;
  private readonly ceilings: Float64Array;
  private readonly scratch: Signals;

  constructor(
    private readonly timer: Timer,
    /** Of a signal that comes from outside, or from nowhere. */
    private readonly free: Toggling,
    private readonly recorded: RecordedActivity | undefined,
  ) {
    const netlist = (this.netlist = timer.netlist);
    this.graph = new NetGraph(netlist);
    this.atDrivers = new NetSignals(netlist.netCount);
    this.atSinks = new NetSignals(netlist.netCount);
    this.isDue = flags(netlist.netCount);
    this.isFixed = flags(netlist.netCount);
    this.ceilings = doubles(netlist.netCount);
    const width = netlist.library.loaded.reduce((most, cell) => Math.max(most, variableCount(cell)), 0);
    const row = (): number[] => Array.from({ length: width }, () => 0.5);
    this.scratch = { densities: row(), duties: row() };

    for (let net = 0 as NetId; net < netlist.netCount; net++) this.start(net);
    this.sweepGates();
    for (let pass = 0; pass < MOST_PASSES && this.isDue.includes(1); pass++) {
      // All registers take their inputs at once, so that the order of nets plays no part.
      for (const net of this.graph.registers.filter((net) => this.refresh(net))) this.announce(net);
      this.sweepGates();
    }
  }

  private start(net: NetId): void {
    const { recorded } = this;
    if (recorded && !Number.isNaN(recorded.densities.at(net) ?? NaN)) {
      this.fix(net, recorded.densities[net], recorded.duties[net]);
      return;
    }
    const driver = this.netlist.driver(net);
    const clocks = driver === NONE ? [] : this.timer.clocks.clocksAt(driver);
    if (clocks.length > 0) {
      const fastest = clocks.reduce((a, b) => (b.period < a.period ? b : a));
      for (const { densities, duties } of [this.atDrivers, this.atSinks]) {
        densities[net] = 2 / fastest.period;
        duties[net] = pulseWidth(fastest, RISE) / fastest.period;
      }
    }
    const transfer = this.graph.transfers[net];
    if (transfer) this.ceilings[net] = this.ceilingOf(net);
    if (transfer && transfer.inputs.length > 0) this.startOutput(net, transfer);
    else if (clocks.length === 0) this.startSource(net, driver);
  }

  /** An input that nothing drives is news to a gate, though not to a register. */
  private startOutput(net: NetId, { inputs, isStored }: Transfer): void {
    const { netlist, graph } = this;
    if (!isStored) {
      const isUndriven = (cause: NetId): boolean => cause === NONE || netlist.driverCount[cause] === 0;
      if (inputs.some((input) => isUndriven(graph.causeOf(net, input)))) this.isDue[net] = 1;
    } else if (netlist.netRows.length[net] === 1 && inputs.some((input) => this.isSpare(net, input))) {
      // The spare bit of a bank rests, as it did when the bank was made.
      this.isFixed[net] = 1;
    }
  }

  private isSpare(net: NetId, input: number): boolean {
    const { netlist } = this;
    const [cell, cause] = [netlist.cell(netlist.pinInstance[netlist.driver(net)]), this.graph.causeOf(net, input)];
    return cause === NONE || isRestingInput(netlist, cell, input, cause);
  }

  private startSource(net: NetId, driver: PinId): void {
    const { netlist, free } = this;
    const output = driver === NONE ? undefined : netlist.cellPin(driver);
    const constant = output?.logic?.variables.length === 0 ? output.logic.rows[0] : netlist.netTie[net];
    // OpenSTA takes even a constant for an input. Beside a simulation's figures, that would only do harm.
    if (this.recorded && constant !== NONE) this.fix(net, 0, constant);
    else if (driver === NONE)
      for (const end of [this.atDrivers, this.atSinks]) end.update(net, free.density, free.duty);
    else if (!output?.arcsIn.length) this.fix(net, free.density, free.duty);
  }

  private fix(net: NetId, density: number, duty: number): void {
    this.isFixed[net] = 1;
    this.atDrivers.update(net, density, duty);
    this.announce(net);
  }

  private sweepGates(): void {
    const { gates } = this.graph;
    for (let at = 0; at < gates.length; at++)
      if (this.isDue[gates[at]] && this.refresh(gates[at])) this.announce(gates[at]);
  }

  private announce(net: NetId): void {
    const { firstFollower, followers } = this.graph;
    if (!this.atSinks.update(net, this.atDrivers.densities[net], this.atDrivers.duties[net])) return;
    for (let at = firstFollower[net]; at < firstFollower[net + 1]; at++) this.isDue[followers[at]] = 1;
  }

  /** Works out a net anew if news has reached its driver. Returns whether the result is news too. */
  private refresh(net: NetId): boolean {
    if (!this.isDue[net]) return false;
    this.isDue[net] = 0;
    const { scratch, atSinks, free } = this;
    const { transfers, firstCause, causes } = this.graph;
    const transfer = transfers[net];
    if (!transfer || this.isFixed[net]) return false;

    const { inputs, output } = transfer;
    for (let at = 0; at < inputs.length; at++) {
      const cause = causes[firstCause[net] + at];
      scratch.densities[inputs[at]] = cause === NONE ? free.density : atSinks.densities[cause];
      scratch.duties[inputs[at]] = cause === NONE ? free.duty : atSinks.duties[cause];
    }
    transfer.apply(scratch);
    const density = Math.min(scratch.densities[output], this.ceilings[net]);
    return this.atDrivers.update(net, density, Math.fround(scratch.duties[output]));
  }

  /** A net cannot switch faster than its edges allow. */
  private ceilingOf(net: NetId): number {
    const { slews } = this.timer.delays;
    const driver = this.netlist.driver(net);
    return 2 / (slews[driver * LANES + lane(EARLY, RISE)] + slews[driver * LANES + lane(EARLY, FALL)]);
  }
}
