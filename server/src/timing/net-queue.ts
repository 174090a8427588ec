import { NONE } from "../base/columns";
import { IndexQueue } from "../base/index-queue";
import type { NetId } from "../design/ids";
import type { TimingGraph } from "./graph";

/** The nets that wait for an update, each at most once, handed out in the graph's order or against it. */
export class NetQueue {
  private readonly places: IndexQueue;
  private readonly order: readonly NetId[];
  private readonly ranks: Int32Array;

  constructor(
    { order, ranks }: TimingGraph,
    private readonly direction: "forward" | "backward" = "forward",
  ) {
    [this.order, this.ranks] = [order, ranks];
    this.places = new IndexQueue(order.length);
  }

  get isEmpty(): boolean {
    return this.places.isEmpty;
  }

  add(net: NetId): void {
    this.places.add(this.turned(this.ranks[net]));
  }

  addAll(): void {
    for (const net of this.order) this.add(net);
  }

  /** NONE when no net waits. */
  take(): NetId {
    return this.isEmpty ? NONE : this.order[this.turned(this.places.take())];
  }

  /** Empties the queue while the graph's order changes. Returns the function that fills it again. */
  suspend(): () => void {
    const waiting: NetId[] = [];
    while (!this.isEmpty) waiting.push(this.take());
    return () => waiting.forEach((net) => this.add(net));
  }

  /** From a rank in the graph's order to a place in the queue, or back. */
  private turned(index: number): number {
    return this.direction === "forward" ? index : this.order.length - 1 - index;
  }
}
