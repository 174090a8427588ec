import { getOrCreate, sumOf } from "../base/collections";
import type { Corner, Design } from "../design/design";
import type { InstanceId, PinId } from "../design/ids";
import { Journal, type Rewiring } from "../design/journal";
import type { Mode } from "../design/lanes";
import type { RcTrees } from "../design/parasitics";
import { Wires } from "../physical/wires";
import { TimingGraph, blockingKey } from "./graph";
import { RewiringLimits } from "./rewiring";
import type { SlackTotals } from "./slack-tree";
import { Timer } from "./timer";

export interface EndpointSlack {
  readonly pin: PinId;
  readonly slackPs: number;
  /** Of the corner where it is worst. */
  readonly timer: Timer;
}

/** A design under change, with a timer for each corner. Slacks are in ps, worst over corners, Infinity if unconstrained. */
export class Analysis {
  readonly journal: Journal;
  readonly timers: readonly Timer[];
  private limits?: RewiringLimits[];
  private hasNewLoop = false;

  constructor(readonly design: Design) {
    const journal = (this.journal = new Journal(design));
    // Corners share one graph, unless their constraints block different arcs, and the wires that they have in common.
    const graphs = new Map<string, TimingGraph>();
    const wires = new Map<Corner | RcTrees | false, Wires>();
    journal.follow((instance, isRewiring) => {
      if (isRewiring && !design.netlist.removed[instance])
        for (const graph of graphs.values()) this.admit(graph, instance);
    });
    this.timers = design.corners.map((corner) => {
      const { constraints, extracted } = corner;
      const graph = getOrCreate(graphs, blockingKey(constraints), () => new TimingGraph(design.netlist, constraints));
      const basis = constraints.wireLoad ? corner : extracted.rows.size > 0 && extracted;
      const own = getOrCreate(wires, basis, () => new Wires(journal, corner));
      return new Timer(journal, graph, corner, own);
    });
  }

  /** Does ahead of time what the first rewiring would have to. */
  prepareToRewire(): RewiringLimits[] {
    return (this.limits ??= this.timers.map((timer) => new RewiringLimits(timer)));
  }

  /**
   * Applies changes of wiring if the timers can follow all of them, and returns the instance of each. They may use only
   * nets that are older than the analysis, and the constraints must hold as they are.
   */
  rewire(changes: readonly Rewiring[]): InstanceId[] | undefined {
    const { journal } = this;
    const [limits, mark] = [this.prepareToRewire(), journal.mark()];
    const isAllowed = (instance: InstanceId): boolean => limits.every((limit) => limit.allow(instance));
    const instances: InstanceId[] = [];
    this.hasNewLoop = false;
    for (const change of changes) {
      if (change.kind !== "insert" && !isAllowed(change.instance)) break;
      const instance = journal.apply(change);
      if (change.kind !== "remove" && ((this.hasNewLoop as boolean) || !isAllowed(instance))) break;
      instances.push(instance);
    }
    if (instances.length === changes.length) return instances;
    journal.rollBack(mark);
    return undefined;
  }

  slack(pin: PinId, mode: Mode): number {
    let least = Infinity;
    for (const timer of this.timers) least = Math.min(least, timer.slack(pin, mode));
    return least;
  }

  instanceSlack(instance: InstanceId, mode: Mode): number {
    const { netlist } = this.design;
    let least = Infinity;
    for (const { index } of netlist.cell(instance).pins)
      least = Math.min(least, this.slack(netlist.pinOf(instance, index), mode));
    return least;
  }

  /** Whether an instance is part of the clock network, in any corner. */
  isClockCell(instance: InstanceId): boolean {
    return this.timers.some(({ clocks }) => clocks.includesInstance(instance));
  }

  /** Each constrained endpoint once, worst first. */
  endpointSlacks(mode: Mode): EndpointSlack[] {
    const worst = new Map<PinId, EndpointSlack>();
    for (const timer of this.timers) {
      for (const pin of timer.endpoints()) {
        const slackPs = timer.endpointSlack(pin, mode);
        if (slackPs < (worst.get(pin)?.slackPs ?? Infinity)) worst.set(pin, { pin, slackPs, timer });
      }
    }
    return [...worst.values()].sort((a, b) => a.slackPs - b.slackPs || a.pin - b.pin);
  }

  checks(mode: Mode): SlackTotals {
    if (this.timers.length === 1) return this.timers[0].totals(mode);
    const slacks = this.endpointSlacks(mode).map(({ slackPs }) => slackPs);
    const failing = slacks.filter((slack) => slack < 0);
    return { worstPs: slacks.at(0) ?? Infinity, totalPs: sumOf(failing, (slack) => slack), failing: failing.length };
  }

  /** Pins over their slew or load limit, in the corner that has most. */
  violations(kind: "slewViolations" | "loadViolations"): number {
    for (const timer of this.timers) timer.update();
    return Math.max(...this.timers.map(({ limits }) => limits[kind]));
  }

  private admit(graph: TimingGraph, instance: InstanceId): void {
    graph.admit(instance);
    const steps = graph.disorder(instance);
    if (steps.length === 0) return;
    const refills = this.timers
      .flatMap((timer) => (timer.graph === graph ? timer.queues : []))
      .map((queue) => queue.suspend());
    if (!steps.every((step) => graph.reorder(step))) this.hasNewLoop = true;
    for (const refill of refills) refill();
  }
}
