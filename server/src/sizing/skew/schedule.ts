/** The delay of each register's clock, as a part of the model. */

import { groupBy, range } from "../../base/collections";
import { NONE } from "../../base/columns";
import { clamp } from "../../base/geometry";
import { counted } from "../../base/names";
import type { InstanceId } from "../../design/ids";
import { EARLY, LATE, type Mode } from "../../design/lanes";
import { skewableRegisters } from "../../timing/skews";
import { slackOver } from "../model/forward";
import type { Model, Rider } from "../model/model";
import { ORIGIN } from "../model/network";

export interface Register {
  readonly instance: InstanceId;
  /** The arcs from its clock to its outputs. */
  readonly launches: readonly number[];
  /** The signals of its setup and hold checks. */
  readonly checks: readonly number[];
  /** How much later its clock comes than in the input. Only the schedule changes it. */
  delayPs: number;
}

/** Delays are whole numbers of steps, since no clock tree is built more finely. */
const STEPS_PER_PS = 10;
export const STEP_PS = 1 / STEPS_PER_PS;

/** Once made, it is saved and committed with the model's cells. */
export class Schedule implements Rider {
  readonly registers: readonly Register[];
  readonly maxPs: number;

  constructor(readonly model: Model) {
    const { bench, network } = model;
    const { netlist } = bench.design;
    const { arcFrom, arcTo, arcPin, firstEndpoint } = network;
    const { registers, obstacles } = skewableRegisters(bench.analysis);
    for (const [obstacle, count] of obstacles)
      bench.notes.add(`No skew was given to ${counted(count, "flip-flop")} whose clock ${obstacle}.`);

    const isClocked = (arc: number): boolean =>
      arcPin[arc] !== NONE && (arcFrom[arc] === ORIGIN || arcTo[arc] >= firstEndpoint);
    const arcsOf = groupBy(range(network.arcCount).filter(isClocked), (arc) => netlist.pinInstance[arcPin[arc]]);
    this.registers = registers
      .filter((instance) => bench.aims.sizable?.has(instance) ?? true)
      .map((instance) => {
        const arcs = arcsOf.get(instance) ?? [];
        return {
          instance,
          launches: arcs.filter((arc) => arcTo[arc] < firstEndpoint),
          checks: [...new Set(arcs.map((arc) => arcTo[arc]))].filter((signal) => signal >= firstEndpoint),
          delayPs: netlist.clockDelays.get(instance) ?? 0,
        };
      });
    this.maxPs = wholeSteps(bench.aims.maxSkewPs ?? 0) / STEPS_PER_PS;
    model.riders.push(this);
  }

  /** Of the worst path that ends at a register, in any corner. */
  slackInto({ checks }: Register, mode: Mode): number {
    let least = Infinity;
    for (const ledger of this.model.ledgers) {
      if (ledger.paths.mode !== mode) continue;
      for (const check of checks)
        if (check >= ledger.first && check < ledger.end) least = Math.min(least, ledger.slackAt(check));
    }
    return least;
  }

  /** Of the worst path that starts at it. Required times must be up to date. */
  slackOutOf({ launches }: Register, mode: Mode): number {
    const { network, views } = this.model;
    let least = Infinity;
    for (const view of views) {
      const paths = mode === LATE ? view.setup : view.hold;
      if (!paths.isWatched[0]) continue;
      for (const arc of launches) least = Math.min(least, slackOver(network, view, paths, arc));
    }
    return least;
  }

  /**
   * The least and the most that a register's delay may change by, within the bounds and its hold slack. It gets half of
   * that slack, as the register at the path's other end may move too. One that fails hold must come earlier.
   */
  leeway(register: Register): [least: number, most: number] {
    const [into, outOf] = [this.slackInto(register, EARLY), this.slackOutOf(register, EARLY)];
    const least = -Math.min(register.delayPs, Math.max(0, outOf) / 2);
    return [least, clamp(into > 0 ? into / 2 : into, least, this.maxPs - register.delayPs)];
  }

  /**
   * Changes all delays at once, each by what `changeOf` asks for with the present slacks, or a fraction of a step less.
   * Arrivals must be up to date, and are so afterwards. Returns how many clocks moved.
   */
  shift(changeOf: (register: Register) => number): number {
    const { model, registers } = this;
    this.refresh();
    const delays = registers.map((register) => {
      const steps = Math.round(register.delayPs * STEPS_PER_PS) + wholeSteps(changeOf(register));
      return clamp(steps / STEPS_PER_PS, 0, this.maxPs);
    });
    const moved = registers.filter((register, index) => this.set(register, delays[index])).length;
    if (moved > 0) model.retime();
    return moved;
  }

  /** Brings required times up to date, without the lateness that a repair has excused: it would pass for slack. */
  refresh(): void {
    for (const { paths } of this.model.ledgers) paths.grace.fill(0);
    this.model.project();
  }

  save(): () => void {
    const delays = this.registers.map(({ delayPs }) => delayPs);
    return () => this.registers.forEach((register, index) => this.set(register, delays[index]));
  }

  commit(): void {
    const { journal, design } = this.model.bench;
    for (const { instance, delayPs } of this.registers)
      if (delayPs !== (design.netlist.clockDelays.get(instance) ?? 0))
        journal.apply({ kind: "skew", instance, delayPs });
  }

  /** Returns whether that is a change. Nothing is timed. */
  private set(register: Register, delayPs: number): boolean {
    const { model } = this;
    const { firstEndpoint } = model.network;
    const change = delayPs - register.delayPs;
    if (change === 0) return false;
    register.delayPs = delayPs;
    for (const { paths } of model.ledgers) {
      for (const arc of register.launches) paths.offset[arc] += paths.sign * change;
      for (const check of register.checks) paths.deadline[check - firstEndpoint] += paths.sign * change;
    }
    return true;
  }
}

/** Towards zero, unless only rounding stands between it and the next. */
function wholeSteps(ps: number): number {
  return Math.trunc(ps * STEPS_PER_PS * (1 + 1e-9));
}
