/** Which iteration a paper keeps. */

import type { Iteration, Phase, Relaxation } from "../relaxation";

const MOST_GAMMA = 1.1;
/** More than the logarithm of any cost. */
const DISQUALIFIED = 10_000;

/** The least cost, among the iterations that have one. If none has, as in a design that cannot close, the core judges. */
export function leastOf(relaxation: Relaxation, costOf: (iteration: Iteration) => number | undefined): Phase["merit"] {
  return (iteration) => {
    const cost = iteration.overload > 0 ? undefined : costOf(iteration);
    return cost === undefined ? DISQUALIFIED + relaxation.meritOf(iteration) : Math.log(cost + Number.MIN_VALUE);
  };
}

/** Flach's: the least γ × objective, where γ, the worst path's delay over the period, is under 1.1. */
export function leastStretched(relaxation: Relaxation): Phase["merit"] {
  const { period } = relaxation.bench;
  return leastOf(relaxation, ({ objective, worstSlack, violation }) => {
    const gamma = 1 + Math.min(Math.max(0, -worstSlack), violation) / period;
    return gamma < MOST_GAMMA && violation < period ? gamma * objective : undefined;
  });
}
