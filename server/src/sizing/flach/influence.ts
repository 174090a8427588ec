/** How much a signal matters to the endpoints after it. Required times must be up to date, and grace counts as slack. */

import { NONE } from "../../base/columns";
import { slackOver } from "../model/forward";
import type { Model } from "../model/model";
import { ORIGIN, type Network } from "../model/network";
import type { Paths, View } from "../model/view";

/** By signal: its negative slack as a share of the worst. */
export function criticalities({ required, arrival }: Paths): Float32Array {
  const lacks = arrival.map((time, signal) => (signal === ORIGIN ? 0 : Math.max(0, time - required[signal])));
  return normalised(lacks);
}

/**
 * By signal, from 0 to 1: how many endpoints it makes fail, and how badly. Each endpoint's criticality flows back, and
 * divides among the arcs into a signal by their negative slack.
 */
export function centralities(network: Network, view: View, paths: Paths): Float32Array {
  const { arcStart, arcFrom, firstEndpoint, signalCount } = network;
  const lackOver = (arc: number): number => Math.max(0, -slackOver(network, view, paths, arc));
  const flow = criticalities(paths).fill(0, 0, firstEndpoint);
  for (let signal = signalCount - 1; signal > ORIGIN; signal--) {
    if (flow[signal] === 0) continue;
    let total = 0;
    for (let arc = arcStart[signal]; arc < arcStart[signal + 1]; arc++) total += lackOver(arc);
    for (let arc = arcStart[signal]; arc < arcStart[signal + 1] && total > 0; arc++)
      if (arcFrom[arc] !== ORIGIN) flow[arcFrom[arc]] += (flow[signal] * lackOver(arc)) / total;
  }
  // It is a measure of pins, so both edges count for each.
  for (let rising = 0; rising < firstEndpoint; rising += 2) flow[rising] = flow[rising + 1] += flow[rising];
  return normalised(flow);
}

/** By signal: the slope of ½ Σ arrival² over the endpoints, against its own arrival. */
export function arrivalSensitivities(network: Network, view: View): Float32Array {
  const { arrival, required } = view.setup;
  const slopes = arrival.map((time, signal) =>
    signal >= network.firstEndpoint && required[signal] < Infinity ? time : 0,
  );
  for (let signal = network.signalCount - 1; signal > ORIGIN; signal--) {
    const arc = latestArc(network, view, view.setup, signal);
    if (arc !== NONE) slopes[network.arcFrom[arc]] += slopes[signal];
  }
  return slopes;
}

/** The gates on the worst path to an endpoint, from there back. */
export function gatesOnPathTo(network: Network, view: View, paths: Paths, endpoint: number): number[] {
  const gates: number[] = [];
  let arc = latestArc(network, view, paths, endpoint);
  for (; arc !== NONE; arc = latestArc(network, view, paths, network.arcFrom[arc]))
    if (network.arcGate[arc] !== NONE) gates.push(network.arcGate[arc]);
  return gates;
}

/** By gate: the most that any of its outputs has of a measure, in any corner. */
export function byGate({ network, views }: Model, measure: (view: View) => Float32Array): Float32Array {
  const { arcGate, arcTo, arcCount, gateCount } = network;
  const most = new Float32Array(gateCount);
  for (const values of views.map(measure))
    for (let arc = 0; arc < arcCount; arc++)
      if (arcGate[arc] !== NONE && values[arcTo[arc]] > most[arcGate[arc]]) most[arcGate[arc]] = values[arcTo[arc]];
  return most;
}

/** The one that sets a signal's arrival; NONE if no constrained arc leads there. */
function latestArc({ arcStart, arcFrom }: Network, { delay }: View, paths: Paths, signal: number): number {
  let found: number = NONE;
  let latest = -Infinity;
  for (let arc = arcStart[signal]; arc < arcStart[signal + 1]; arc++) {
    const time = paths.arrival[arcFrom[arc]] + paths.sign * delay[arc] + paths.offset[arc];
    if (time <= latest) continue;
    found = arc;
    latest = time;
  }
  return found;
}

function normalised(values: Float32Array): Float32Array {
  const most = values.reduce((a, b) => Math.max(a, b), 0);
  return most > 0 ? values.map((value) => value / most) : values;
}
