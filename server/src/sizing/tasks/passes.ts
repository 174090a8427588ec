/** The passes of the task-parallel sizer: for each, a graph and what its tasks do. */

import { NONE } from "../../base/columns";
import type { Job, Program } from "../../base/crew";
import { workOff, type TaskGraph } from "../../base/task-graph";
import { priceSignals } from "../model/backward";
import { timeSignals } from "../model/forward";
import { timeAround } from "./around";
import { endOfBackwardTask } from "./graphs";
import { shrink, strengthen } from "./initial";
import type { Plan } from "./plan";
import { Recoverer } from "./recoverer";
import { Resizer } from "./resizer";

export type PassName = "shrink" | "strengthen" | "size" | "price" | "recover";

export interface Pass {
  readonly graph: TaskGraph;
  readonly work: (task: number) => void;
}

/** Each thread makes its own. */
export function passesOf(plan: Plan): Record<PassName, Pass> {
  const { state, tasks, graphs, leader, partner } = plan;
  const { network, views, knobs } = state;
  const [resizer, recoverer] = [new Resizer(plan), new Recoverer(plan)];
  /** Brings a task's signals up to date, and returns its gate. */
  const timed = (task: number): number => {
    const [gate, net] = [tasks.gate[task], tasks.net[task]];
    if (gate === NONE) for (const view of views) timeSignals(network, view, net, net + 2);
    else timeAround(state, gate);
    return gate;
  };
  return {
    shrink: {
      graph: graphs.forward,
      work(task) {
        if (tasks.gate[task] !== NONE) shrink(state, tasks.gate[task]);
      },
    },
    strengthen: {
      graph: graphs.reverse,
      work(task) {
        const gate = tasks.gate[tasks.gate.length - 1 - task];
        if (gate !== NONE) strengthen(state, gate);
      },
    },
    size: {
      graph: graphs.forward,
      work(task) {
        const gate = timed(task);
        if (gate !== NONE) resizer.size(gate);
      },
    },
    price: {
      graph: graphs.backward,
      work(task) {
        const [first, end] = [endOfBackwardTask(network, task + 1), endOfBackwardTask(network, task)];
        for (const view of views) priceSignals(network, view, knobs, first, end);
      },
    },
    recover: {
      graph: graphs.recovery,
      work(task) {
        const gate = leader[task] === NONE ? NONE : timed(leader[task]);
        if (partner[task] !== NONE) recoverer.recoverPair(gate, timed(partner[task]));
        else if (gate !== NONE) recoverer.recover(gate);
      },
    },
  };
}

/** A job has no range: each thread that takes a part of it works at the whole graph. */
export const TASK_PROGRAM: Program<Plan, PassName> = {
  name: "tasks",
  jobs(plan) {
    const { shrink, strengthen, size, price, recover } = passesOf(plan);
    const jobOf =
      ({ graph, work }: Pass): Job =>
      () =>
        workOff(plan.schedule, graph, work);
    return {
      shrink: jobOf(shrink),
      strengthen: jobOf(strengthen),
      size: jobOf(size),
      price: jobOf(price),
      recover: jobOf(recover),
    };
  },
};
