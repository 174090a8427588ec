/**
 * The backward pass over a range of signals: required times, the step and projection of the multipliers, and the prices
 * of slew and load. A signal gathers what its fanout arcs have passed back, so no two write to one place.
 */

import type { Network } from "./network";
import { CARRY, CRITICAL, OTHER, PERIOD, type Knobs } from "./state";
import {
  DELAY_BY_LOAD,
  DELAY_BY_SLEW,
  FLOW,
  PASSED,
  REQUIRED,
  SLEW_BY_LOAD,
  SLEW_BY_SLEW,
  SLEW_LAG,
  SLEW_PRICE,
  SLOPES,
  type Paths,
  type View,
} from "./view";

/** No arc's share falls below this, so that it can come back when its path turns critical. */
const LEAST_SHARE = 1e-4;
/** A path counts as no shorter and no longer than these shares of the period. */
const [SHORTEST, LONGEST] = [0.1, 4];

/** A path's delay over the period, to one power if it fails and to another if not. Sharma et al., 2017. */
export function powerOfDelay(slack: number, period: number, critical: number, other: number): number {
  const exponent = slack < 0 ? critical : other;
  return exponent === 0 ? 1 : Math.exp(exponent * Math.log(Math.min(Math.max(1 - slack / period, SHORTEST), LONGEST)));
}

export function priceSignals(network: Network, view: View, knobs: Knobs, first: number, end: number): void {
  if (view.hold.isWatched[0]) project(network, view, view.hold, knobs, first, end);
  project(network, view, view.setup, knobs, first, end);
  sense(network, view, knobs[CARRY], first, end);
}

function project(network: Network, view: View, paths: Paths, knobs: Knobs, first: number, end: number): void {
  const { arcStart, arcFrom, arcPlace, fanoutStart, firstEndpoint } = network;
  const { arrival, required, flow, offset, share, passed, sign } = paths;
  const { delay } = view;
  const [period, critical, other] = [knobs[PERIOD], knobs[CRITICAL], knobs[OTHER]];
  for (let signal = first; signal < end; signal++) {
    let due = Infinity;
    let total = 0;
    for (let at = PASSED * fanoutStart[signal], last = PASSED * fanoutStart[signal + 1]; at < last; at += PASSED) {
      if (passed[at + REQUIRED] < due) due = passed[at + REQUIRED];
      total += passed[at + FLOW];
    }
    if (signal >= firstEndpoint) due = paths.deadline[signal - firstEndpoint] + paths.grace[signal - firstEndpoint];
    else flow[signal] = total;
    required[signal] = due;

    const firstArc = arcStart[signal];
    const endArc = arcStart[signal + 1];
    let claims = 0;
    for (let arc = firstArc; arc < endArc; arc++) {
      const before = (passed[PASSED * arcPlace[arc] + REQUIRED] = due - sign * delay[arc] - offset[arc]);
      const factor = endArc - firstArc > 1 ? powerOfDelay(before - arrival[arcFrom[arc]], period, critical, other) : 1;
      claims += share[arc] = before < Infinity ? Math.max(share[arc], LEAST_SHARE) * factor : 0;
    }
    for (let arc = firstArc; arc < endArc; arc++) {
      if (claims > 0) share[arc] /= claims;
      passed[PASSED * arcPlace[arc] + FLOW] = flow[signal] * share[arc];
    }
  }
}

/** `carry` is 1 if a slew is followed beyond the arcs that it leads into, and else 0. */
function sense(
  { arcStart, arcPlace, fanoutStart }: Network,
  view: View,
  carry: number,
  first: number,
  end: number,
): void {
  const { setup, hold, price, slopes, slew, arcSlew } = view;
  const { passed } = setup;
  const hasHold = hold.isWatched[0] === 1;
  for (let signal = first; signal < end; signal++) {
    let slewPrice = 0;
    let slewLag = 0;
    for (let at = PASSED * fanoutStart[signal], last = PASSED * fanoutStart[signal + 1]; at < last; at += PASSED) {
      slewPrice += passed[at + SLEW_PRICE];
      if (passed[at + SLEW_LAG] > slewLag) slewLag = passed[at + SLEW_LAG];
    }
    let loadPrice = 0;
    let loadLag = 0;
    let isSlowestSeen = false;
    for (let arc = arcStart[signal], last = arcStart[signal + 1]; arc < last; arc++) {
      price[arc] = setup.flow[signal] * setup.share[arc] - (hasHold ? hold.flow[signal] * hold.share[arc] : 0);
      const at = SLOPES * arc;
      const isSlowest: boolean = !isSlowestSeen && arcSlew[arc] === slew[signal];
      isSlowestSeen ||= isSlowest;
      const onward = isSlowest ? carry * slopes[at + SLEW_BY_SLEW] : 0;
      passed[PASSED * arcPlace[arc] + SLEW_PRICE] = price[arc] * slopes[at + DELAY_BY_SLEW] + onward * slewPrice;
      passed[PASSED * arcPlace[arc] + SLEW_LAG] = slopes[at + DELAY_BY_SLEW] + onward * slewLag;
      const slewByLoad = isSlowest ? slopes[at + SLEW_BY_LOAD] : 0;
      loadPrice += price[arc] * slopes[at + DELAY_BY_LOAD] + slewByLoad * slewPrice;
      loadLag = Math.max(loadLag, slopes[at + DELAY_BY_LOAD] + slewByLoad * slewLag);
    }
    view.loadLag[signal] = loadLag;
    view.slewPrice[signal] = slewPrice;
    view.slewLag[signal] = slewLag;
    view.loadPrice[signal] = loadPrice;
  }
}

/** Sets one signal's required time from those after it, and returns whether it changed. */
export function gatherRequired(
  { fanoutStart, fanoutArcs, arcTo, firstEndpoint }: Network,
  { delay }: View,
  paths: Paths,
  signal: number,
): boolean {
  const { required, offset, sign } = paths;
  const endpoint = signal - firstEndpoint;
  let due = endpoint >= 0 ? paths.deadline[endpoint] + paths.grace[endpoint] : Infinity;
  for (let at = fanoutStart[signal], last = fanoutStart[signal + 1]; at < last; at++) {
    const arc = fanoutArcs[at];
    due = Math.min(due, required[arcTo[arc]] - sign * delay[arc] - offset[arc]);
  }
  const before = required[signal];
  required[signal] = due;
  return required[signal] !== before;
}
