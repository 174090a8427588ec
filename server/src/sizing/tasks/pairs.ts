/** Composite tasks for recovery. */

import { NONE } from "../../base/columns";
import { forEachEdge, reversed, taskCountOf, taskGraphOf, type TaskGraph } from "../../base/task-graph";
import { driversOf, signalsOf } from "../model/network";
import { slackOfGate } from "./around";
import type { Plan } from "./plan";

/** Joins gates to a fanout in the recovery graph, where both fail or both have more than so much slack. */
export function pairGates({ state, tasks, graphs, leader, partner }: Plan, ampleSlack: number): void {
  const { network } = state;
  const kindOf = (gate: number): number => {
    const slack = slackOfGate(state, gate);
    return slack < 0 ? -1 : Number(slack > ampleSlack);
  };
  const kinds = tasks.gate.map((gate) => (gate === NONE ? 0 : kindOf(gate)));
  const drives = (gate: number, fanout: number): boolean =>
    signalsOf(network, fanout, "inputs").some((signal) => driversOf(network, signal).includes(gate));
  const places = joinedPlaces(
    graphs.forward,
    (from, to) => kinds[from] !== 0 && kinds[from] === kinds[to] && drives(tasks.gate[from], tasks.gate[to]),
  );
  leader.fill(NONE);
  partner.fill(NONE);
  for (const [task, place] of places.entries()) (leader[place] === NONE ? leader : partner)[place] = task;
  const joined = taskGraphOf(places.length, (link) =>
    forEachEdge(graphs.forward, (from, to) => link(places[from], places[to])),
  );
  graphs.recovery.start.set(joined.start);
  graphs.recovery.successors.set(joined.successors);
}

/**
 * By task: its place in the order, which it may share with one other. A task moves only on to its first successor or
 * back to its last predecessor. So it passes none that it is linked with, and no cycle can arise.
 */
export function joinedPlaces(graph: TaskGraph, suit: (from: number, to: number) => boolean): Int32Array {
  const [turned, last] = [reversed(graph), taskCountOf(graph) - 1];
  const places = Int32Array.from({ length: last + 1 }, (_, task) => task);
  const isJoined = new Uint8Array(last + 1);
  const rowOf = ({ start, successors }: TaskGraph, task: number): Int32Array =>
    successors.subarray(start[task], start[task + 1]);
  forEachEdge(graph, (from, to) => {
    if (isJoined[from] || isJoined[to]) return;
    const canWait = rowOf(graph, from).every((next) => next === to || places[next] > to);
    const canHurry = (): boolean =>
      rowOf(turned, last - to).every((back) => last - back === from || places[last - back] < from);
    if (!(canWait || canHurry()) || !suit(from, to)) return;
    places[from] = places[to] = canWait ? to : from;
    isJoined[from] = isJoined[to] = 1;
  });
  return places;
}
