/** The task graphs of Mangiras et al., 2023. */

import { firstWhere } from "../../base/collections";
import { IntList, NONE } from "../../base/columns";
import { reversed, taskGraphOf, type Link, type TaskGraph } from "../../base/task-graph";
import { ORIGIN, type Network } from "../model/network";

/** In the order of a sweep: a task for each gate, and one to time each net that no gate drives. */
export interface Tasks {
  /** By task. One of the two is NONE. A net goes by its rising signal. */
  readonly gate: Int32Array;
  readonly net: Int32Array;
}

export function tasksOf({ levelStart, gateStart, firstEndpoint, arcStart, arcGate }: Network): Tasks {
  const [gates, nets] = [new IntList(), new IntList()];
  const add = (gate: number, net: number): void => {
    gates.push(gate);
    nets.push(net);
  };
  for (let level = 0; level < gateStart.length - 1; level++) {
    for (let net = levelStart[level]; net < Math.min(levelStart[level + 1], firstEndpoint); net += 2)
      if (arcGate.subarray(arcStart[net], arcStart[net + 2]).every((gate) => gate === NONE)) add(NONE, net);
    for (let gate = gateStart[level]; gate < gateStart[level + 1]; gate++) add(gate, NONE);
  }
  return { gate: gates.shared(), net: nets.shared() };
}

/**
 * A task writes to the nets on its gate's pins, and reads those and the nets one arc away. The three kinds of edge put
 * all tasks in order of which one writes what the other reads, so no schedule can change the result.
 */
export class Dependencies {
  /** By half of a net's rising signal: the tasks that write to it, in order. */
  private readonly writers: number[][];

  constructor(
    private readonly network: Network,
    private readonly tasks: Tasks,
  ) {
    const { aroundStart, aroundSignals, firstEndpoint } = network;
    this.writers = Array.from({ length: firstEndpoint / 2 }, () => []);
    for (const [task, gate] of tasks.gate.entries()) {
      if (gate === NONE) this.writers[tasks.net[task] / 2].push(task);
      else
        for (let at = aroundStart[gate]; at < aroundStart[gate + 1] && aroundSignals[at] < firstEndpoint; at += 2)
          this.writers[aroundSignals[at] / 2].push(task);
    }
  }

  graph(): TaskGraph {
    return taskGraphOf(this.tasks.gate.length, (link) => {
      this.netlistEdges(link);
      this.exclusionEdges(link);
      this.safetyEdges(link);
    });
  }

  /** From each driver to its sinks. A flop has had its turn before the driver of its data. */
  netlistEdges(link: Link): void {
    for (const [half, writers] of this.writers.entries()) {
      const driver = writers.find((task) => this.drives(task, 2 * half)) ?? NONE;
      for (const task of writers) link(Math.min(driver, task), Math.max(driver, task));
    }
  }

  /** Mutual exclusion: a chain through the sinks of each net, which all change its load. */
  exclusionEdges(link: Link): void {
    for (const [half, writers] of this.writers.entries()) {
      const driver = writers.find((task) => this.drives(task, 2 * half));
      const sinks = writers.filter((task) => task !== driver);
      for (let index = 1; index < sinks.length; index++) link(sinks[index - 1], sinks[index]);
    }
  }

  /**
   * Timing safety: between a gate and the fanouts of its siblings, whichever comes first. The gates on a net are in a
   * chain already, so an edge to the nearest on either side stands for all, and a net with many sinks costs no square.
   */
  safetyEdges(link: Link): void {
    const { arcStart, arcFrom, firstEndpoint } = this.network;
    const lastSeenFrom = new Int32Array(this.writers.length);
    for (let net = 2; net < firstEndpoint; net += 2) {
      for (let arc = arcStart[net]; arc < arcStart[net + 2]; arc++) {
        const source = arcFrom[arc] >> 1;
        if (lastSeenFrom[source] === net) continue;
        lastSeenFrom[source] = net;
        interleave(this.writers[source], this.writers[net / 2], link);
      }
    }
  }

  private drives(task: number, net: number): boolean {
    const { arcStart, arcGate } = this.network;
    const gate = this.tasks.gate[task];
    return gate === NONE || arcGate.subarray(arcStart[net], arcStart[net + 2]).includes(gate);
  }
}

/** Puts two chains of tasks in one order. */
function interleave(one: readonly number[], other: readonly number[], link: Link): void {
  const [short, long] = one.length < other.length ? [one, other] : [other, one];
  for (const task of short) {
    const next = firstWhere(long.length, (index) => long[index] >= task);
    if (long[next] === task) continue;
    if (next > 0) link(long[next - 1], task);
    if (next < long.length) link(task, long[next]);
  }
}

/** The backward pass changes no cell, so it needs only the netlist's edges. It has a task for each endpoint and net. */
export function backwardGraphOf(network: Network): TaskGraph {
  const { arcFrom, arcTo, arcCount, firstEndpoint, signalCount } = network;
  const placeOf = (signal: number): number =>
    signal < firstEndpoint ? (signal >> 1) - 1 : signal - firstEndpoint / 2 - 1;
  const forward = taskGraphOf(placeOf(signalCount), (link) => {
    for (let arc = 0; arc < arcCount; arc++)
      if (arcFrom[arc] !== ORIGIN) link(placeOf(arcFrom[arc]), placeOf(arcTo[arc]));
  });
  return reversed(forward);
}

/** The signals of a task of the backward graph end here, and start where those of the next task end. */
export function endOfBackwardTask({ firstEndpoint, signalCount }: Network, task: number): number {
  return signalCount - task - Math.max(0, task - (signalCount - firstEndpoint));
}
