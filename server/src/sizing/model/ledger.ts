import type { Floors } from "../../pricing/guard";
import type { Network } from "./network";
import type { Paths } from "./view";

const ROUNDING = 1e-6;

/** The totals over the endpoints of one corner's setup or hold paths, in picoseconds. */
export class Ledger {
  /** How far they are short of passing safely. */
  lateness = 0;
  /** How far they are below their floors. */
  shortfall = 0;
  /** The negative slack as the timer counts it, without the margin of safety. */
  negativeSlack = 0;
  /** The signals of the endpoints that are of the paths' mode. */
  readonly first: number;
  readonly end: number;
  /** By endpoint, as last entered. */
  private readonly slacks: Float32Array;

  constructor(
    private readonly network: Network,
    readonly paths: Paths,
    readonly floors: Floors,
  ) {
    const { firstEndpoint, endpointMode } = network;
    this.first = firstEndpoint + Math.max(0, endpointMode.indexOf(paths.mode));
    this.end = firstEndpoint + endpointMode.lastIndexOf(paths.mode) + 1;
    this.slacks = new Float32Array(endpointMode.length);
  }

  /** What the total of negative slacks has grown by, against the input. */
  get overdraft(): number {
    return Math.max(0, this.negativeSlack + (1 + ROUNDING) * this.floors.totalPs);
  }

  /** Infinity if nothing is constrained. */
  get worstSlack(): number {
    let worst = Infinity;
    for (let endpoint = this.first; endpoint < this.end; endpoint++) worst = Math.min(worst, this.slackAt(endpoint));
    return worst;
  }

  /** Grace does not count. */
  slackAt(endpoint: number): number {
    return this.paths.deadline[endpoint - this.network.firstEndpoint] - this.paths.arrival[endpoint];
  }

  floorAt(endpoint: number): number {
    return this.paths.floor[endpoint - this.network.firstEndpoint];
  }

  /** Accepts so much lateness at an endpoint, from the next backward pass. */
  excuse(endpoint: number, lateness: number): void {
    this.paths.grace[endpoint - this.network.firstEndpoint] = lateness;
  }

  recount(): void {
    this.lateness = this.shortfall = this.negativeSlack = 0;
    this.slacks.fill(Infinity);
    for (let endpoint = this.first; endpoint < this.end; endpoint++) this.enter(endpoint);
  }

  /** To be called when an endpoint's arrival or deadline has changed. */
  enter(endpoint: number): void {
    if (endpoint < this.first || endpoint >= this.end) return;
    const index = endpoint - this.network.firstEndpoint;
    const before = this.slacks[index];
    this.slacks[index] = this.slackAt(endpoint);
    const after = this.slacks[index];
    this.lateness = settled(this.lateness + growth(before, after, 0));
    this.shortfall = settled(this.shortfall + growth(before, after, this.paths.floor[index]));
    this.negativeSlack = settled(this.negativeSlack + growth(before, after, -this.floors.safety));
  }
}

/** Of the distance by which a slack is below a level. */
function growth(before: number, after: number, level: number): number {
  return Math.max(0, level - after) - Math.max(0, level - before);
}

/** A sum that has come back to zero may be off by its rounding. */
function settled(sum: number): number {
  return sum < 1e-7 ? 0 : sum;
}
