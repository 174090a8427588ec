/** Tasks that wait for one another, and a way for threads to work them off with no lock. */

import { IntList, NONE, ints } from "./columns";

/** Every edge leads to a later task, so the order of their numbers is one in which they may run. */
export interface TaskGraph {
  /** By task: its row of `successors`, which is in rising order. */
  readonly start: Int32Array;
  readonly successors: Int32Array;
}

export type Link = (from: number, to: number) => void;

/** Edges may repeat, and those from a task to itself are dropped. */
export function taskGraphOf(taskCount: number, listEdges: (link: Link) => void): TaskGraph {
  const [froms, tos, ends] = [new IntList(), new IntList(), new Int32Array(taskCount + 1)];
  listEdges((from, to) => {
    if (from > to) throw new Error(`task ${to} cannot wait for the later task ${from}`);
    if (from === to) return;
    froms.push(from);
    tos.push(to);
    ends[from + 1]++;
  });
  for (let task = 0; task < taskCount; task++) ends[task + 1] += ends[task];
  const rows = new Int32Array(froms.length);
  for (let edge = 0; edge < froms.length; edge++) rows[ends[froms.values[edge]]++] = tos.values[edge];

  const [start, successors] = [ints(taskCount + 1), new IntList()];
  for (let task = 0; task < taskCount; task++) {
    const row = rows.subarray(task > 0 ? ends[task - 1] : 0, ends[task]).sort();
    for (let at = 0; at < row.length; at++) if (at === 0 || row[at] !== row[at - 1]) successors.push(row[at]);
    start[task + 1] = successors.length;
  }
  return { start, successors: successors.shared() };
}

export function taskCountOf({ start }: TaskGraph): number {
  return start.length - 1;
}

export function forEachEdge({ start, successors }: TaskGraph, link: Link): void {
  for (let task = 0; task < start.length - 1; task++)
    for (let at = start[task]; at < start[task + 1]; at++) link(task, successors[at]);
}

/** With every edge turned round, and the tasks numbered from the last. */
export function reversed(graph: TaskGraph): TaskGraph {
  const last = taskCountOf(graph) - 1;
  return taskGraphOf(last + 1, (link) => forEachEdge(graph, (from, to) => link(last - to, last - from)));
}

/** How far a run through a graph has come. */
export interface Schedule {
  /** By task: how many it still waits for. */
  readonly waits: Int32Array;
  /** A queue that each task enters at most once, so it never wraps. */
  readonly ready: Int32Array;
  readonly counters: Int32Array;
}

/** Each in a cache line of its own. */
const [HEAD, TAIL, UNFINISHED] = [0, 16, 32];
/** A thread with nothing to do looks so many times, and then sleeps for so many milliseconds between looks. */
const [SPINS, NAP] = [20_000, 0.05];

export function scheduleFor(mostTasks: number): Schedule {
  return { waits: ints(mostTasks), ready: ints(mostTasks), counters: ints(48) };
}

/** Prepares a run. No thread may be at work. */
export function open({ waits, ready, counters }: Schedule, graph: TaskGraph): void {
  const { start, successors } = graph;
  const taskCount = taskCountOf(graph);
  waits.fill(0);
  ready.fill(NONE);
  for (let at = 0; at < start[taskCount]; at++) waits[successors[at]]++;
  let tail = 0;
  for (let task = 0; task < taskCount; task++) if (waits[task] === 0) ready[tail++] = task;
  [counters[HEAD], counters[TAIL], counters[UNFINISHED]] = [0, tail, taskCount];
}

/** Any number of threads may call this together, at any time. Each returns when all tasks are done, or one has thrown. */
export function workOff(schedule: Schedule, graph: TaskGraph, work: (task: number) => void): void {
  const { counters } = schedule;
  try {
    for (let spins = 0; Atomics.load(counters, UNFINISHED) > 0; spins++) {
      let done = 0;
      for (let task = take(schedule); task !== NONE; done++) {
        work(task);
        task = release(schedule, graph, task);
      }
      if (done > 0) {
        Atomics.sub(counters, UNFINISHED, done);
        spins = 0;
      } else if (spins > SPINS) Atomics.wait(counters, TAIL, Atomics.load(counters, HEAD), NAP);
    }
  } finally {
    Atomics.store(counters, UNFINISHED, 0);
  }
}

/** NONE if no task is ready, or another thread was quicker. */
function take({ ready, counters }: Schedule): number {
  const head = Atomics.load(counters, HEAD);
  const task = head < ready.length ? Atomics.load(ready, head) : NONE;
  return task !== NONE && Atomics.compareExchange(counters, HEAD, head, head + 1) === head ? task : NONE;
}

/** Queues the tasks that waited only for this one, except the first: that is returned, while its data are in the cache. */
function release({ waits, ready, counters }: Schedule, { start, successors }: TaskGraph, task: number): number {
  let next: number = NONE;
  for (let at = start[task]; at < start[task + 1]; at++) {
    const successor = successors[at];
    if (Atomics.sub(waits, successor, 1) !== 1) continue;
    if (next === NONE) next = successor;
    else Atomics.store(ready, Atomics.add(counters, TAIL, 1), successor);
  }
  return next;
}
