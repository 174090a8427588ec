/**
 * Continuous sizing as a plain problem, which knows nothing of libraries: gates are switch-level RC circuits, wires are
 * π sections, and delay is Elmore's (Chen, Chu and Wong, 1999). Every delay is a posynomial plus a constant, so the
 * problem is convex in the logarithms of its variables.
 */

import { NONE } from "../../base/columns";

/**
 * A gate, a wire segment or a driver. It has a size x, and a speed u that stands for the threshold voltage.
 * It costs `cost`·x + (`leakage`·x + `baseLeakage`)·u^`steepness`.
 */
export interface Component {
  readonly smallest: number;
  readonly largest: number;
  readonly slowest: number;
  readonly fastest: number;
  readonly cost: number;
  readonly leakage: number;
  readonly baseLeakage: number;
  readonly steepness: number;
}

export function costAt({ cost, leakage, baseLeakage, steepness }: Component, size: number, speed: number): number {
  return cost * size + (leakage * size + baseLeakage) * speed ** steepness;
}

/**
 * A delay or a slew: `fixed` + `perSlew`·t + (`intrinsic` + `perSize`·x + (`effort` + `resistance`·C)/x)/u, for
 * the slew t at node `from` and the load C on node `to`, whose component x and u belong to. Only `fixed` may be negative.
 */
export interface Response {
  readonly from: number;
  readonly to: number;
  readonly fixed: number;
  readonly perSlew: number;
  readonly intrinsic: number;
  readonly perSize: number;
  /** Of driving a capacitance inside the gate that does not grow with it. */
  readonly effort: number;
  readonly resistance: number;
}

export type Terms = Partial<Omit<Response, "from" | "to">>;

/** The far end of a component's resistor. A gate has one for each output, or for each edge of each. */
export interface Node {
  readonly component: number;
  /** The part of its load that no size changes. */
  readonly load: number;
  /** For a wire, the node at its near end, which also feels this one's load. */
  readonly upstream: number;
}

/** A capacitance on a node that grows with a component's size. */
export interface Pin {
  readonly node: number;
  readonly component: number;
  readonly capacitance: number;
}

export type Columns<Row> = { readonly [Key in keyof Row]: Key extends Id ? Int32Array : Float64Array } & {
  readonly count: number;
};

export interface Problem {
  readonly components: Columns<Component>;
  /** In topological order, from `SOURCE` to the sink, which is the last. */
  readonly nodes: Columns<Node>;
  /** In the order of their components. */
  readonly pins: Columns<Pin>;
  /** In the order of their `to`. An arc into the sink has the required time taken off, so the sink must be reached by 0. */
  readonly arcs: Columns<Response>;
  /** By node. */
  readonly slews: Columns<Response>;
  /** By arc: what a picosecond of lateness costs at an output that may be late, and else infinity. */
  readonly prices: Float64Array;
  /** The part of the cost that no choice changes. */
  readonly fixedCost: number;
}

export const SOURCE = 0;
/** The component of all that cannot be sized. */
export const RIGID = 0;

type Id = (typeof IDS)[number];
const IDS = ["component", "node", "upstream", "from", "to"] as const;
const UNIT: Component = {
  ...{ smallest: 1, largest: 1, slowest: 1, fastest: 1 },
  ...{ cost: 0, leakage: 0, baseLeakage: 0, steepness: 1 },
};
const INSTANT: Response = {
  from: SOURCE,
  to: SOURCE,
  fixed: 0,
  perSlew: 0,
  intrinsic: 0,
  perSize: 0,
  effort: 0,
  resistance: 0,
};

/** Collects a problem. Nodes must come in topological order, and each arc before the next node. */
export class ProblemBuilder {
  fixedCost = 0;
  private readonly components = new Rows(UNIT);
  private readonly nodes = new Rows<Node>({ component: RIGID, load: 0, upstream: NONE });
  private readonly pins: Pin[] = [];
  private readonly arcs = new Rows(INSTANT);
  private readonly slews = new Rows(INSTANT);
  /** No arc is kept from a node that no signal reaches. */
  private readonly isReached = [true];
  private readonly outputs: { from: number; required: number; price: number }[] = [];

  constructor() {
    this.node(this.component({}));
  }

  component(component: Partial<Component>): number {
    return this.components.add(component);
  }

  /** Its slew follows that of one node before it. */
  node(component: number, slew: Terms = {}, from = SOURCE, upstream: number = NONE): number {
    this.slews.add({ ...slew, from, to: this.nodes.count });
    return this.nodes.add({ component, upstream });
  }

  /** Into the newest node. From `SOURCE` it is an input, and `fixed` is its arrival time. */
  arc(from: number, delay: Terms): number {
    if (!this.isReached[from]) return NONE;
    this.isReached[this.nodes.count - 1] = true;
    return this.arcs.add({ ...delay, from, to: this.nodes.count - 1 });
  }

  /** Puts `perSize`·x + `fixed` on a node. */
  load(node: number, fixed: number, component = RIGID, perSize = 0): void {
    this.nodes.columns.load[node] += fixed;
    if (perSize > 0) this.pins.push({ node, component, capacitance: perSize });
  }

  /** A π section with resistance r̂/x and capacitance ĉx + f. Returns its far end. */
  wire(from: number, component: number, resistance: number, capacitance: number, fringe: number): number {
    const to = this.node(component, { perSlew: 1 }, from, from);
    // Half of ĉx lies behind r̂/x, and that product is the same at any width.
    this.arc(from, { resistance, fixed: (resistance * capacitance) / 2 });
    this.load(from, fringe / 2, component, capacitance);
    this.load(to, fringe / 2);
    return to;
  }

  output(from: number, required: number, price = Infinity): void {
    if (this.isReached[from]) this.outputs.push({ from, required, price });
  }

  finish(): Problem {
    this.node(RIGID);
    const prices = new Float64Array(this.arcs.count + this.outputs.length).fill(Infinity);
    for (const { from, required, price } of this.outputs) {
      prices[this.arcs.count] = price;
      this.arc(from, { fixed: -required });
    }
    const pins = new Rows<Pin>({ node: SOURCE, component: RIGID, capacitance: 0 });
    for (const pin of this.pins.sort((a, b) => a.component - b.component)) pins.add(pin);
    const [arcs, slews] = [this.arcs.typed(), this.slews.typed()];
    const [components, nodes] = [this.components.typed(), this.nodes.typed()];
    return { components, nodes, pins: pins.typed(), arcs, slews, prices, fixedCost: this.fixedCost };
  }
}

class Rows<Row extends Record<keyof Row, number>> {
  count = 0;
  readonly columns = {} as Record<keyof Row, number[]>;
  private readonly keys: (keyof Row)[];

  constructor(private readonly defaults: Row) {
    this.keys = Object.keys(defaults) as (keyof Row)[];
    for (const key of this.keys) this.columns[key] = [];
  }

  add(row: Partial<Row>): number {
    for (const key of this.keys) this.columns[key].push(row[key] ?? this.defaults[key]);
    return this.count++;
  }

  typed(): Columns<Row> {
    const typeOf = (key: keyof Row): Int32ArrayConstructor | Float64ArrayConstructor =>
      IDS.includes(key as Id) ? Int32Array : Float64Array;
    const columns = this.keys.map((key) => [key, new (typeOf(key))(this.columns[key])]);
    return Object.fromEntries([["count", this.count], ...columns]) as Columns<Row>;
  }
}
