/** The cheapest circulation in a network, by the primal network simplex method. */

import { NONE } from "./columns";

/** Columns by arc. No flow at all must be allowed: `lower` ≤ 0 ≤ `upper`. Either may be infinite. */
export interface Network {
  readonly nodeCount: number;
  readonly tail: Int32Array;
  readonly head: Int32Array;
  readonly cost: Float64Array;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
}

/** A reduced cost below this share of the largest cost is rounding. */
const NOISE = 1e-9;

/**
 * The flow on each arc. `guess` is each node's cost of reaching some common goal; the better it is, the less work is
 * left. Throws if a cycle of negative cost has no bound.
 */
export function cheapestCirculation(network: Network, guess?: Float64Array): Float64Array {
  const simplex = new Simplex(network, guess);
  for (let arc = simplex.entering(); arc !== NONE; arc = simplex.entering()) simplex.pivot(arc);
  return simplex.flow;
}

/**
 * At first every node hangs from an extra root, by an arc that can never carry flow. The tree stays strongly feasible
 * (Cunningham, 1976), so degenerate pivots cannot cycle.
 */
class Simplex {
  readonly flow: Float64Array;
  private readonly potential: Float64Array;
  private readonly parent: Int32Array;
  /** NONE at the root's children. */
  private readonly parentArc: Int32Array;
  private readonly depth: Int32Array;
  private readonly firstChild: Int32Array;
  private readonly nextSibling: Int32Array;
  private readonly previousSibling: Int32Array;
  private readonly tolerance: number;
  private readonly blockSize: number;
  private cursor = 0;

  constructor(
    private readonly network: Network,
    guess: Float64Array | undefined,
  ) {
    const { nodeCount, cost } = network;
    const column = (): Int32Array => new Int32Array(nodeCount + 1).fill(NONE);
    [this.parent, this.parentArc, this.firstChild] = [column(), column(), column()];
    [this.nextSibling, this.previousSibling] = [column(), column()];
    this.depth = new Int32Array(nodeCount + 1).fill(1, 0, nodeCount);
    this.flow = new Float64Array(cost.length);
    this.potential = new Float64Array(nodeCount + 1);
    if (guess) this.potential.set(guess);
    for (let node = 0; node < nodeCount; node++) this.attach(node, nodeCount, NONE);
    this.tolerance = NOISE * cost.reduce((most, each) => Math.max(most, Math.abs(each)), 0);
    this.blockSize = Math.ceil(Math.sqrt(cost.length));
  }

  /** Of the next block of arcs that has any, the one whose change of flow pays most. NONE at the optimum. */
  entering(): number {
    const { flow, blockSize } = this;
    const { lower, upper } = this.network;
    let best: number = NONE;
    let most = this.tolerance;
    let arc = this.cursor;
    for (let seen = 0; seen < flow.length && best === NONE; seen += blockSize) {
      for (let left = blockSize; left > 0; left--, arc = arc + 1 < flow.length ? arc + 1 : 0) {
        const reduced = this.reducedCost(arc);
        if (reduced < 0 ? -reduced <= most || flow[arc] >= upper[arc] : reduced <= most || flow[arc] <= lower[arc])
          continue;
        best = arc;
        most = Math.abs(reduced);
      }
    }
    this.cursor = arc;
    return best;
  }

  /** Sends flow over an arc and back through the tree, and puts the arc in the place of the last one that blocks it. */
  pivot(arc: number): void {
    const { parent, parentArc } = this;
    const { tail, head } = this.network;
    const reduced = this.reducedCost(arc);
    const isForward = reduced < 0;
    const from = isForward ? tail[arc] : head[arc];
    const to = isForward ? head[arc] : tail[arc];
    const apex = this.commonAncestor(from, to);

    let amount = this.room(arc, isForward);
    let blocked: number = NONE;
    let isBeforeArc = false;
    for (let node = from; node !== apex; node = parent[node]) {
      const room = parentArc[node] === NONE ? 0 : this.room(parentArc[node], head[parentArc[node]] === node);
      if (room >= amount) continue;
      amount = room;
      blocked = node;
      isBeforeArc = true;
    }
    for (let node = to; node !== apex && parentArc[node] !== NONE; node = parent[node]) {
      const room = this.room(parentArc[node], tail[parentArc[node]] === node);
      if (room > amount) continue;
      amount = room;
      blocked = node;
      isBeforeArc = false;
    }
    if (amount === Infinity) throw new Error("A cycle of negative cost has no bound");

    if (amount > 0) {
      this.send(arc, isForward, amount);
      for (let at = from; at !== apex; at = parent[at]) this.send(parentArc[at], head[parentArc[at]] === at, amount);
      for (let at = to; at !== apex; at = parent[at]) this.send(parentArc[at], tail[parentArc[at]] === at, amount);
    }
    if (blocked === NONE) return;
    const moved = isBeforeArc ? from : to;
    this.rehang(moved, isBeforeArc ? to : from, arc, blocked);
    this.shiftSubtree(moved, moved === tail[arc] ? reduced : -reduced);
  }

  private reducedCost(arc: number): number {
    const { tail, head, cost } = this.network;
    return cost[arc] - this.potential[tail[arc]] + this.potential[head[arc]];
  }

  private room(arc: number, isForward: boolean): number {
    return isForward ? this.network.upper[arc] - this.flow[arc] : this.flow[arc] - this.network.lower[arc];
  }

  /** An arc that fills up lands on its bound exactly. */
  private send(arc: number, isForward: boolean, amount: number): void {
    const { lower, upper } = this.network;
    if (amount >= this.room(arc, isForward)) this.flow[arc] = isForward ? upper[arc] : lower[arc];
    else this.flow[arc] += isForward ? amount : -amount;
  }

  private commonAncestor(a: number, b: number): number {
    const { parent, depth } = this;
    while (a !== b) {
      if (depth[a] > depth[b]) a = parent[a];
      else b = parent[b];
    }
    return a;
  }

  /** Cuts the tree above `top`, and hangs that part from `holder` by `node`, which reverses the path between them. */
  private rehang(node: number, holder: number, arc: number, top: number): void {
    while (holder !== top) {
      const above = this.parent[node];
      const arcAbove = this.parentArc[node];
      this.detach(node);
      this.attach(node, holder, arc);
      holder = node;
      node = above;
      arc = arcAbove;
    }
  }

  private shiftSubtree(top: number, shift: number): void {
    const { parent, depth, potential, firstChild, nextSibling } = this;
    for (let node = top; ;) {
      potential[node] += shift;
      depth[node] = depth[parent[node]] + 1;
      if (firstChild[node] !== NONE) {
        node = firstChild[node];
        continue;
      }
      while (node !== top && nextSibling[node] === NONE) node = parent[node];
      if (node === top) return;
      node = nextSibling[node];
    }
  }

  private attach(node: number, holder: number, arc: number): void {
    const next = this.firstChild[holder];
    this.parent[node] = holder;
    this.parentArc[node] = arc;
    this.previousSibling[node] = NONE;
    this.nextSibling[node] = next;
    if (next !== NONE) this.previousSibling[next] = node;
    this.firstChild[holder] = node;
  }

  private detach(node: number): void {
    const previous = this.previousSibling[node];
    const next = this.nextSibling[node];
    if (previous === NONE) this.firstChild[this.parent[node]] = next;
    else this.nextSibling[previous] = next;
    if (next !== NONE) this.previousSibling[next] = previous;
  }
}
