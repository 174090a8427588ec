/** The forward pass over a range of signals. Each writes only its own figures and those of the arcs into it. */

import type { Network } from "./network";
import { OF_SLEW, patchAt, slopeInX, slopeInY, valueOf } from "./tables";
import { DELAY_BY_LOAD, DELAY_BY_SLEW, SLEW_BY_LOAD, SLEW_BY_SLEW, SLOPES, type Paths, type View } from "./view";

/** In picoseconds. A smaller change of slew is not passed on, which ends most ripples within a few gates. */
const SLEW_TOLERANCE = 0.002;

/** Returns whether any delay was looked up anew. */
export function timeSignals(network: Network, view: View, first: number, end: number): boolean {
  const hasNewDelays = timeArcs(network, view, first, end);
  arrive(network, view, view.setup, first, end);
  if (view.hold.isWatched[0]) arrive(network, view, view.hold, first, end);
  return hasNewDelays;
}

export function slewAtPin({ gain, spread }: View, arc: number, sourceSlew: number): number {
  return Math.sqrt(gain[arc] * sourceSlew * sourceSlew + spread[arc]);
}

export function timeArcs({ arcStart, arcFrom }: Network, view: View, first: number, end: number): boolean {
  const { load, timedLoad, slew, timedSlew } = view;
  let hasNewDelays = false;
  for (let signal = first; signal < end; signal++) {
    const hasNewLoad = load[signal] !== timedLoad[signal];
    let isChanged = hasNewLoad;
    for (let arc = arcStart[signal], last = arcStart[signal + 1]; arc < last; arc++) {
      const sourceSlew = slew[arcFrom[arc]];
      if (!hasNewLoad && Math.abs(sourceSlew - timedSlew[arc]) <= SLEW_TOLERANCE) continue;
      lookUp(view, arc, signal, sourceSlew);
      isChanged = true;
    }
    if (!isChanged) continue;
    hasNewDelays = true;
    timedLoad[signal] = load[signal];
    mergeSlews(view, signal, arcStart[signal], arcStart[signal + 1]);
  }
  return hasNewDelays;
}

function lookUp(view: View, arc: number, signal: number, sourceSlew: number): void {
  const { tables, slopes } = view;
  const { patches } = tables;
  const x = slewAtPin(view, arc, sourceSlew);
  const y = view.load[signal];
  const patch = patchAt(tables, view.table[arc], x, y);
  const stretch = x > 0 ? (view.gain[arc] * sourceSlew) / x : 0;
  view.timedSlew[arc] = sourceSlew;
  view.delay[arc] = valueOf(patches, patch, x, y) + view.wireResistance[signal] * y;
  view.arcSlew[arc] = valueOf(patches, patch + OF_SLEW, x, y);
  slopes[SLOPES * arc + DELAY_BY_SLEW] = slopeInX(patches, patch, y) * stretch;
  slopes[SLOPES * arc + SLEW_BY_SLEW] = slopeInX(patches, patch + OF_SLEW, y) * stretch;
  slopes[SLOPES * arc + DELAY_BY_LOAD] = slopeInY(patches, patch, x) + view.wireResistance[signal];
  slopes[SLOPES * arc + SLEW_BY_LOAD] = slopeInY(patches, patch + OF_SLEW, x);
}

function mergeSlews({ arcSlew, slew, secondSlew }: View, signal: number, firstArc: number, endArc: number): void {
  let worst = 0;
  let second = 0;
  for (let arc = firstArc; arc < endArc; arc++) {
    const own = arcSlew[arc];
    if (own > second) second = own > worst ? worst : own;
    if (own > worst) worst = own;
  }
  slew[signal] = worst;
  secondSlew[signal] = second;
}

/** A signal that no constrained arc leads to starts at zero. */
function arrive({ arcStart, arcFrom }: Network, { delay }: View, paths: Paths, first: number, end: number): void {
  const { arrival, offset, sign } = paths;
  for (let signal = first; signal < end; signal++) {
    let latest = -Infinity;
    for (let arc = arcStart[signal], last = arcStart[signal + 1]; arc < last; arc++) {
      const time = arrival[arcFrom[arc]] + sign * delay[arc] + offset[arc];
      if (time > latest) latest = time;
    }
    arrival[signal] = latest > -Infinity ? latest : 0;
  }
}

/** Of the worst path over an arc; Infinity if none is constrained. */
export function slackOver({ arcFrom, arcTo }: Network, { delay }: View, paths: Paths, arc: number): number {
  return paths.required[arcTo[arc]] - paths.arrival[arcFrom[arc]] - paths.sign * delay[arc] - paths.offset[arc];
}
