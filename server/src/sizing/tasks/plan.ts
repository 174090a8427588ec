/** What the threads of the task-parallel sizer share, besides the model's state. */

import { NONE, doubles, ints, shared } from "../../base/columns";
import { reversed, scheduleFor, taskCountOf, type Schedule, type TaskGraph } from "../../base/task-graph";
import { Ladder } from "../ladder";
import type { Model } from "../model/model";
import type { State } from "../model/state";
import { Dependencies, backwardGraphOf, tasksOf, type Tasks } from "./graphs";

/** The paper's three ways to trade leakage for time. */
export interface Shortcuts {
  /** A gate tries fewer sizes, the more slack it has. */
  readonly window?: boolean;
  /** Neighbours with little priced delay are not timed. */
  readonly fastUpdate?: boolean;
  /** Recovery takes gates two at a time. */
  readonly pairs?: boolean;
}

export interface Plan {
  readonly state: State;
  readonly shortcuts: Shortcuts;
  readonly tasks: Tasks;
  readonly graphs: Readonly<Record<"forward" | "reverse" | "backward" | "recovery", TaskGraph>>;
  /** By task of the recovery graph: the task of the forward graph that it does, and one that it does with it, or NONE. */
  readonly leader: Int32Array;
  readonly partner: Int32Array;
  readonly schedule: Schedule;
  /** By master: its rung of the ladder. */
  readonly size: Int32Array;
  readonly speed: Int32Array;
  /** Of the design, as the pass began. */
  readonly standing: Float64Array;
}

export const [SLACK_TOLERANCE, WORST_SLACK, LATENESS_PRICE] = [0, 1, 2];

export function planOf(model: Model, shortcuts: Shortcuts): Plan {
  const tasks = tasksOf(model.network);
  const [forward, backward] = [new Dependencies(model.network, tasks).graph(), backwardGraphOf(model.network)];
  const recovery = { start: shared(ints, forward.start), successors: shared(ints, forward.successors) };
  return {
    state: model.state,
    shortcuts,
    tasks,
    graphs: { forward, reverse: reversed(forward), backward, recovery },
    leader: shared(ints, [...tasks.gate.keys()]),
    partner: ints(tasks.gate.length, NONE),
    schedule: scheduleFor(Math.max(taskCountOf(forward), taskCountOf(backward))),
    ...rungsOf(model),
    standing: doubles(3),
  };
}

function rungsOf({ catalogue, choices, network }: Model): Pick<Plan, "size" | "speed"> {
  const ladder = new Ladder(catalogue);
  const [size, speed] = [ints(catalogue.cells.length, NONE), ints(catalogue.cells.length)];
  for (let gate = 0; gate < network.gateCount; gate++) {
    for (let option = choices.optionStart[gate]; option < choices.optionStart[gate + 1]; option++) {
      const master = choices.optionMaster[option];
      if (size[master] === NONE) ({ size: size[master], speed: speed[master] } = ladder.rungOf(gate, option));
    }
  }
  return { size, speed };
}
