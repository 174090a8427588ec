/** Flach's step for the multipliers, with Plácido's exponents. */

import { slackOver } from "../model/forward";
import type { Exponents } from "../model/model";
import type { Network } from "../model/network";
import { watchedPaths, type Paths, type View } from "../model/view";
import type { Step } from "../relaxation";
import { centralities } from "./influence";

interface Powers extends Exponents {
  /** For a failing arc into a signal of high centrality. */
  readonly bottleneck: number;
}

const BOTTLENECK_CENTRALITY = 0.9;
/** Slack counts up to so many periods, since a tenth power of more would overflow. */
const MOST_PERIODS = 3;

/** Multiplies a failing arc's multiplier by a power of 1 + |slack| ÷ period, and divides any other's. */
export function damping(powers: Powers): Step {
  return (relaxation) => {
    const { model, bench } = relaxation;
    relaxation.priceEndpoints((price, slack) => price * factorFor(slack / bench.period, powers, false));
    // For the required times.
    model.project();
    for (const view of model.views)
      for (const paths of watchedPaths(view)) reshare(model.network, view, paths, powers, bench.period);
    model.project();
  };
}

function reshare(network: Network, view: View, paths: Paths, powers: Powers, period: number): void {
  const { arcStart, signalCount } = network;
  const { share } = paths;
  const centrality = powers.bottleneck === powers.critical ? undefined : centralities(network, view, paths);
  for (let signal = 0; signal < signalCount; signal++) {
    const [first, end] = [arcStart[signal], arcStart[signal + 1]];
    if (end - first < 2) continue;
    const isBottleneck = (centrality?.[signal] ?? 0) >= BOTTLENECK_CENTRALITY;
    let total = 0;
    for (let arc = first; arc < end; arc++) {
      share[arc] *= factorFor(slackOver(network, view, paths, arc) / period, powers, isBottleneck);
      total += share[arc];
    }
    // The floor that projection keeps under a share is meant for shares that sum to one.
    for (let arc = first; arc < end && total > 0; arc++) share[arc] /= total;
  }
}

/** For a slack in periods. */
function factorFor(slack: number, { other, critical, bottleneck }: Powers, isBottleneck: boolean): number {
  return (1 + Math.min(Math.abs(slack), MOST_PERIODS)) ** (slack >= 0 ? -other : isBottleneck ? bottleneck : critical);
}
