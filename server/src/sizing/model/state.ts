/** All that the threads share, and the one way to change a gate in it. */

import { NONE } from "../../base/columns";
import { EDGES } from "../../design/lanes";
import type { Choices } from "./catalogue";
import type { Network } from "./network";
import type { View } from "./view";

export interface State {
  readonly network: Network;
  readonly choices: Choices;
  /** One for each corner. */
  readonly views: readonly View[];
  readonly knobs: Knobs;
  /** By gate: the option that it asks for. */
  readonly bids: Int32Array;
}

/** Settings that hold for a whole pass. */
export type Knobs = Float64Array;
/** The exponents of the multipliers' step, and the period that it measures paths by. */
export const [CRITICAL, OTHER, PERIOD] = [0, 1, 2];
/** 1 or 0: whether a slew is priced beyond the arcs that it leads into, and whether a gate's siblings count. */
export const [CARRY, SIBLINGS] = [3, 4];
/** What a bid pays for a picosecond of new negative slack, what it must save, and what it pays for an overload. */
export const [SLACK_PRICE, LEAST_GAIN, OVERLOAD_PRICE] = [5, 6, 7];
export const KNOBS = 8;

/** Gives a gate another option, with its loads, limits and tables. Nothing is timed. */
export function setOption({ network, choices, views }: State, gate: number, option: number): void {
  const { pinStart, pinSignal, aroundStart, aroundSignals, arcStart, arcGate, arcSlot } = network;
  const { optionMaster, masterPinStart, tableStart, choice } = choices;
  const [old, master] = [optionMaster[choice[gate]], optionMaster[option]];
  choice[gate] = option;
  for (const view of views) {
    for (let pin = 0; pin < pinStart[gate + 1] - pinStart[gate]; pin++) {
      const rising = pinSignal[pinStart[gate] + pin];
      if (rising === NONE) continue;
      const [before, after] = [masterPinStart[old] + pin, masterPinStart[master] + pin];
      for (const edge of EDGES) {
        view.load[rising + edge] += view.pinLoad[2 * after + edge] - view.pinLoad[2 * before + edge];
        if (view.pinMaxLoad[after] >= 0) view.maxLoad[rising + edge] = maxLoadWith(view, rising + edge, after);
      }
    }
    for (let at = aroundStart[gate]; at < aroundStart[gate + 1]; at++) {
      for (let arc = arcStart[aroundSignals[at]]; arc < arcStart[aroundSignals[at] + 1]; arc++) {
        if (arcGate[arc] !== gate) continue;
        view.table[arc] = tableStart[master] + arcSlot[arc];
        view.timedSlew[arc] = NaN;
      }
    }
  }
}

/** The limit on a signal's load, if a master's pin drove it. */
export function maxLoadWith({ statedMaxLoad, pinMaxLoad, loadAllowance }: View, signal: number, pin: number): number {
  return Math.min(statedMaxLoad[signal], pinMaxLoad[pin]) * loadAllowance[signal];
}

/** How far a figure is over its limit, as a share of that. */
export function over(value: number, limit: number): number {
  return value > limit ? value / limit - 1 : 0;
}
