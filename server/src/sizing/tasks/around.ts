/** What a task does to the signals on its gate's pins. Unlike the model's own methods, these keep no queue or total. */

import { timeSignals } from "../model/forward";
import type { Network } from "../model/network";
import { setOption, type State } from "../model/state";

export function timeAround({ network, views }: State, gate: number): void {
  const { aroundStart, aroundSignals } = network;
  for (const view of views)
    for (let at = aroundStart[gate]; at < aroundStart[gate + 1]; at++)
      timeSignals(network, view, aroundSignals[at], aroundSignals[at] + 1);
}

export function resize(state: State, gate: number, option: number): void {
  if (option === state.choices.choice[gate]) return;
  setOption(state, gate, option);
  timeAround(state, gate);
}

export function isDrivenBy({ arcStart, arcGate }: Network, signal: number, gate: number): boolean {
  for (let arc = arcStart[signal]; arc < arcStart[signal + 1]; arc++) if (arcGate[arc] === gate) return true;
  return false;
}

/** The worst setup slack at a gate's outputs and checks, in any corner. */
export function slackOfGate({ network, views }: State, gate: number): number {
  let least = Infinity;
  for (let at = network.aroundStart[gate]; at < network.aroundStart[gate + 1]; at++) {
    const signal = network.aroundSignals[at];
    if (!isDrivenBy(network, signal, gate)) continue;
    for (const { setup } of views) least = Math.min(least, setup.required[signal] - setup.arrival[signal]);
  }
  return least;
}

/** Those of a gate's options that have not been ruled out, and that pass a test. */
export function optionsWhere({ choices }: State, gate: number, holds: (master: number) => boolean): number[] {
  const { optionStart, optionCost, optionMaster } = choices;
  const options: number[] = [];
  for (let option = optionStart[gate]; option < optionStart[gate + 1]; option++)
    if (optionCost[option] < Infinity && holds(optionMaster[option])) options.push(option);
  return options;
}
