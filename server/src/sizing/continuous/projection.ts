import { SOURCE, type Problem } from "./problem";

/** Each node overshoots its own balance by this factor, which carries a change along a path in far fewer sweeps. */
const OVER_RELAXATION = 1.7;
const MOST_SWEEPS = 2000;

/**
 * Finds the flow nearest to a point: the least Σ (λ − point)²/scale with 0 ≤ λ ≤ price, and as much into each node as out
 * of it. At that flow λ is the point plus scale·(a difference of node potentials), cut to its bounds, so the search is for
 * potentials that balance every node.
 */
export class Projection {
  /** By node. They are kept from call to call, as the points that follow each other are alike. */
  readonly potentials: Float64Array;
  /** The arcs at each node, in compressed rows. */
  private readonly rowStart: Int32Array;
  private readonly rows: Int32Array;

  /** `total` is the flow that must reach the sink, if that is not free. */
  constructor(
    private readonly problem: Pick<Problem, "arcs" | "nodes" | "prices">,
    private readonly total?: number,
  ) {
    const { arcs, nodes } = problem;
    this.potentials = new Float64Array(nodes.count);
    const rowStart = (this.rowStart = new Int32Array(nodes.count + 1));
    this.rows = new Int32Array(2 * arcs.count);
    for (const ends of [arcs.from, arcs.to]) for (const node of ends) rowStart[node]++;
    for (let node = 0; node < nodes.count; node++) rowStart[node + 1] += rowStart[node];
    for (const ends of [arcs.from, arcs.to])
      for (let arc = 0; arc < arcs.count; arc++) this.rows[--rowStart[ends[arc]]] = arc;
  }

  /** Replaces the point. The search ends when a sweep moves the potentials by no more than `tolerance`, in the root mean square. */
  project(point: Float64Array, scales: Float64Array, tolerance: number): void {
    const { potentials } = this;
    const { from, to, count } = this.problem.arcs;
    for (let arc = 0; arc < count; arc++) point[arc] += scales[arc] * (potentials[from[arc]] - potentials[to[arc]]);
    for (let sweep = 0; sweep < MOST_SWEEPS; sweep++) if (this.balanceEach(point, scales) <= tolerance) break;
    for (let arc = 0; arc < count; arc++) point[arc] = Math.min(Math.max(point[arc], 0), this.problem.prices[arc]);
    this.conserve(point, scales);
  }

  /**
   * From the sink back, scales what enters each node to what leaves it, or shares that by `scales` if nothing enters.
   * A bound is only a bound under a flow that is conserved exactly.
   */
  conserve(flow: Float64Array, scales: Float64Array): void {
    const { from, to, count } = this.problem.arcs;
    const leaving = new Float64Array(this.potentials.length);
    const sink = leaving.length - 1;
    for (let end = count, start = count; end > 0; end = start) {
      const node = to[end - 1];
      let entering = 0;
      while (start > 0 && to[start - 1] === node) entering += flow[--start];
      if (node === sink) leaving[node] = this.total ?? entering;
      const shares = entering > 0 ? flow : scales;
      if (entering === 0) for (let arc = start; arc < end; arc++) entering += scales[arc];
      // In this order, since what enters may be too small to divide anything larger by.
      for (let arc = start; arc < end; arc++)
        leaving[from[arc]] += flow[arc] = (shares[arc] / entering) * leaving[node];
    }
  }

  /** One Gauss–Seidel sweep over flows that are not yet cut to their bounds. Returns how far it moved the potentials. */
  private balanceEach(uncut: Float64Array, scales: Float64Array): number {
    const { potentials, rowStart, rows, total } = this;
    const { prices, arcs } = this.problem;
    const { to } = arcs;
    const sink = potentials.length - 1;
    let squares = 0;
    for (let node = total === undefined ? sink - 1 : sink; node > SOURCE; node--) {
      let excess = node === sink ? -(total ?? 0) : 0;
      let give = 0;
      for (let at = rowStart[node]; at < rowStart[node + 1]; at++) {
        const arc = rows[at];
        const flow = uncut[arc] <= 0 ? 0 : Math.min(uncut[arc], prices[arc]);
        excess += to[arc] === node ? flow : -flow;
        give += scales[arc];
      }
      if (excess === 0) continue;
      const rise = (OVER_RELAXATION * excess) / give;
      potentials[node] += rise;
      squares += rise * rise;
      for (let at = rowStart[node]; at < rowStart[node + 1]; at++) {
        const arc = rows[at];
        uncut[arc] += to[arc] === node ? -rise * scales[arc] : rise * scales[arc];
      }
    }
    return Math.sqrt(squares / sink);
  }
}
