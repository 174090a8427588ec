import { sumOf } from "../base/collections";
import type { InstanceId, NetId, PinId } from "../design/ids";
import { EARLY, LATE, MODES, type Mode } from "../design/lanes";
import { LARGEST_PART } from "../physical/steiner";
import type { Analysis } from "../timing/analysis";
import { SlackTree } from "../timing/slack-tree";
import type { Timer } from "../timing/timer";

export type Goal = "timing" | "power";

/** A slack may be used up to this share of the period short of its floor, as sign-off timers differ by about as much. */
const SAFETY = 0.001;
/** Without resistance in the wires, timers differ only in their rounding. */
const LUMPED_SAFETY = 0.00002;

/** The floors under one corner's setup or hold slacks. */
export class Floors {
  /** The total of negative slacks in the input. */
  readonly totalPs: number;
  /** The picoseconds of slack that are left unused, where the input has them. */
  readonly safety: number;
  private readonly floors = new Map<
    PinId,
    { readonly index: number; readonly floor: number; readonly input: number }
  >();
  private readonly margins: SlackTree;
  private readonly safeSlacks: SlackTree;

  constructor(
    readonly timer: Timer,
    readonly mode: Mode,
    keepsPassing: boolean,
  ) {
    const { worstPs, totalPs } = timer.totals(mode);
    const safety = (this.safety = (hasResistiveWire(timer) ? SAFETY : LUMPED_SAFETY) * timer.period);
    const endpoints = timer.endpoints();
    this.totalPs = totalPs;
    this.margins = new SlackTree(endpoints.length);
    this.safeSlacks = new SlackTree(endpoints.length);
    for (const [index, pin] of endpoints.entries()) {
      const slack = timer.endpointSlack(pin, mode);
      const bound = keepsPassing && slack >= 0 ? 0 : Math.min(0, worstPs);
      this.floors.set(pin, { index, input: slack, floor: Math.min(slack, bound + safety) });
      this.safeSlacks.set(index, slack - safety);
    }
    timer.watchEndpoints((origin, changed, slack) => {
      const entry = changed === mode ? this.floors.get(origin) : undefined;
      if (!entry) return;
      this.margins.set(entry.index, slack === Infinity ? slack : slack - entry.floor);
      this.safeSlacks.set(entry.index, slack - safety);
    });
  }

  under(endpoint: PinId): number {
    return this.floors.get(this.timer.netlist.pinOrigin[endpoint])?.floor ?? 0;
  }

  /** The picoseconds by which endpoints are short of passing safely. */
  get lateness(): number {
    this.timer.update();
    return -this.safeSlacks.totals.totalPs;
  }

  /** The picoseconds by which endpoints are below their floors. */
  get shortfall(): number {
    this.timer.update();
    return -this.margins.totals.totalPs;
  }

  /** The picoseconds by which the total of negative slacks has grown. */
  get overdraft(): number {
    return Math.max(0, this.totalPs - this.timer.totals(this.mode).totalPs);
  }

  /** Whether an endpoint is below its floor, or has helped to overdraw the total. */
  isBroken(endpoint: PinId): boolean {
    const slack = this.timer.endpointSlack(endpoint, this.mode);
    const { floor = 0, input = 0 } = this.floors.get(this.timer.netlist.pinOrigin[endpoint]) ?? {};
    return slack < floor || (slack < Math.min(0, input) && this.overdraft > 0);
  }

  /** The negative slack that an endpoint has gained. */
  lossAt(endpoint: PinId): number {
    const { input = 0 } = this.floors.get(this.timer.netlist.pinOrigin[endpoint]) ?? {};
    return Math.min(0, input) - Math.min(0, this.timer.endpointSlack(endpoint, this.mode));
  }

  offenders(): PinId[] {
    return this.timer.endpoints().filter((pin) => this.isBroken(pin));
  }
}

export function hasResistiveWire({ netlist, clocks, wires }: Timer): boolean {
  return netlist.nets().some((net) => {
    if (clocks.isBare(net)) return false;
    const { rows, resistance } = wires.of(net);
    return resistance.subarray(rows.start[net], rows.end(net)).some((kiloOhms) => kiloOhms > 0);
  });
}

/** Measures how far the design is from keeping the promises on timing and electrical limits. Make it before any change. */
export class Guard {
  readonly floors: readonly Floors[];
  private readonly limits: readonly {
    timer: Timer;
    slews: number;
    loads: number;
    byNet: Int32Array;
    loadsByNet: Int32Array;
  }[];

  constructor(analysis: Analysis, goal: Goal, isSetupOnly = false) {
    const modes: readonly Mode[] = isSetupOnly ? [LATE] : MODES;
    this.floors = analysis.timers.flatMap((timer) =>
      modes.map((mode) => new Floors(timer, mode, goal === "power" || mode === EARLY)),
    );
    this.limits = analysis.timers.map((timer) => ({
      timer,
      slews: timer.limits.slewViolations,
      loads: timer.limits.loadViolations,
      byNet: Int32Array.from(timer.netlist.nets(), (net) => timer.limits.violationsOn(net)),
      loadsByNet: Int32Array.from(timer.netlist.nets(), (net) => timer.limits.loadViolationsOn(net)),
    }));
  }

  /** In picoseconds, with a tenth of the period for each new violation of a limit. Zero when the promises are kept. */
  get breach(): number {
    const timing = sumOf(this.floors, ({ shortfall, overdraft }) => shortfall + overdraft);
    const electrical = sumOf(this.limits, ({ timer, slews, loads }) => {
      const { slewViolations, loadViolations } = timer.limits;
      return 0.1 * timer.period * (Math.max(0, slewViolations - slews) + Math.max(0, loadViolations - loads));
    });
    return timing + electrical;
  }

  /** Of the total setup slack, in picoseconds: the one breach that any endpoint can make good. */
  get overdraft(): number {
    return sumOf(this.floors, (floors) => (floors.mode === EARLY ? 0 : floors.overdraft));
  }

  /**
   * The cells on large estimated nets that broke a limit in the input. If one pin moves, the whole estimate may take
   * another shape, and dozens of slews cross the limit by chance.
   */
  fragileInstances(): Set<InstanceId> {
    const instances = this.limits.flatMap(({ timer: { netlist, corner }, byNet }) =>
      netlist
        .nets()
        .filter((net) => byNet[net] > 0 && netlist.netRows.length[net] > LARGEST_PART && !corner.extracted.has(net))
        .flatMap((net) => netlist.pinsOn(net).map((pin) => netlist.pinInstance[pin])),
    );
    return new Set(instances);
  }

  /** Slews and loads are promised apart, so fewer of one do not make up for more of the other. */
  hasMoreViolations(timer: Timer, net: NetId): boolean {
    const input = this.limits.find((each) => each.timer === timer);
    if (!input) return false;
    const moreLoads = timer.limits.loadViolationsOn(net) - input.loadsByNet[net];
    return moreLoads > 0 || timer.limits.violationsOn(net) - input.byNet[net] > moreLoads;
  }

  /** Whether a net has gained violations, in a corner that has too. */
  isOverloaded(net: NetId): boolean {
    return this.limits.some(({ timer, slews, loads }) => {
      timer.update();
      const isWorse = timer.limits.slewViolations > slews || timer.limits.loadViolations > loads;
      return isWorse && this.hasMoreViolations(timer, net);
    });
  }
}
