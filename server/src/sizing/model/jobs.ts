import type { Program } from "../../base/crew";
import { priceSignals } from "./backward";
import { Bidder } from "./bidder";
import { timeSignals } from "./forward";
import type { State } from "./state";

/** The passes that threads share, each over the signals or the gates of one level. */
export const MODEL_PROGRAM: Program<State, "time" | "price" | "bid"> = {
  name: "model",
  jobs(state) {
    const { network, views, knobs, bids } = state;
    const bidder = new Bidder(state);
    return {
      time(first, end) {
        for (const view of views) timeSignals(network, view, first, end);
      },
      price(first, end) {
        for (const view of views) priceSignals(network, view, knobs, first, end);
      },
      bid(first, end) {
        for (let gate = first; gate < end; gate++) bids[gate] = bidder.bid(gate);
      },
    };
  },
};
