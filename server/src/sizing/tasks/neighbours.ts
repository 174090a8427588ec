/** The fast local timing update: which of a gate's neighbours are not worth timing. */

import type { State } from "../model/state";
import { isDrivenBy } from "./around";

/** A neighbour counts if one of its arcs has more than this share of the mean priced delay. The paper's α. */
const THRESHOLD = 0.5;
/** The appraiser does not time the sinks of a net with many, and to list them for each would cost their square. */
const MOST_LISTED_SINKS = 16;

/** The signals of those drivers, siblings and sinks whose arcs all have little priced delay. */
export function slightNeighbours({ network, views }: State, gate: number): number[] {
  const { aroundStart, aroundSignals, arcStart, arcTo, fanoutStart, fanoutArcs } = network;
  const signals: number[] = [];
  for (let at = aroundStart[gate]; at < aroundStart[gate + 1]; at++) {
    const signal = aroundSignals[at];
    if (!signals.includes(signal)) signals.push(signal);
    if (fanoutStart[signal + 1] - fanoutStart[signal] > MOST_LISTED_SINKS) continue;
    for (let out = fanoutStart[signal]; out < fanoutStart[signal + 1]; out++)
      if (!signals.includes(arcTo[fanoutArcs[out]])) signals.push(arcTo[fanoutArcs[out]]);
  }
  let [sum, arcCount] = [0, 0];
  const heaviest = signals.map((signal) => {
    let most = 0;
    for (let arc = arcStart[signal]; arc < arcStart[signal + 1]; arc++, arcCount++) {
      let priced = 0;
      for (const { price, delay } of views) priced += Math.abs(price[arc] * delay[arc]);
      sum += priced;
      most = Math.max(most, priced);
    }
    return most;
  });
  const least = (THRESHOLD * sum) / arcCount;
  return signals.filter((signal, index) => heaviest[index] <= least && !isDrivenBy(network, signal, gate));
}
