import { Bidder } from "./model/bidder";
import type { Model } from "./model/model";

/**
 * Sweeps in which the gates of a level bid side by side. Bids are then taken one by one, and looked at again if a
 * neighbour's has just been taken, so the result is the same for any number of threads.
 */
export class Auction {
  private readonly bidder: Bidder;
  /** By signal: the lot in which a gate on it last changed. Each level of each sweep is one lot. */
  private readonly changedIn: Int32Array;
  private lots = 0;

  constructor(private readonly model: Model) {
    this.bidder = new Bidder(model);
    this.changedIn = new Int32Array(model.network.signalCount);
  }

  sweep(): void {
    const { model } = this;
    const { bids, choices } = model;
    model.byLevel((first, end) => {
      this.lots++;
      model.collectBids(first, end);
      for (let gate = first; gate < end; gate++) if (bids[gate] !== choices.choice[gate]) this.take(gate, bids[gate]);
    });
  }

  private take(gate: number, option: number): void {
    const { model, changedIn, lots } = this;
    const { aroundStart, aroundSignals } = model.network;
    let isDoubtful = false;
    for (let at = aroundStart[gate]; at < aroundStart[gate + 1]; at++)
      isDoubtful ||= changedIn[aroundSignals[at]] === lots;
    if (isDoubtful && this.bidder.confirm(gate, option) !== option) return;
    model.resize(gate, option);
    for (let at = aroundStart[gate]; at < aroundStart[gate + 1]; at++) changedIn[aroundSignals[at]] = lots;
  }
}
