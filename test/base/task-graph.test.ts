import { once } from "node:events";
import { Worker } from "node:worker_threads";
import { expect, test } from "vitest";
import { ints } from "../../server/src/base/columns";
import { Random } from "../../server/src/base/random";
import { forEachEdge, open, reversed, scheduleFor, taskGraphOf, workOff } from "../../server/src/base/task-graph";
import { workerBundle } from "../support/worker";

const graphOf = (count: number, edges: number[][]) =>
  taskGraphOf(count, (link) => edges.forEach(([from, to]) => link(from, to)));

test("a graph has each edge once, and can be turned round", () => {
  const edges: string[] = [];
  const graph = graphOf(4, [
    [0, 3],
    [0, 1],
    [2, 2],
    [0, 3],
    [1, 3],
  ]);
  forEachEdge(reversed(graph), (from, to) => edges.push(`${from}>${to}`));
  expect(edges).toEqual(["0>2", "0>3", "2>3"]);
  expect(() => graphOf(2, [[1, 0]])).toThrow("task 0 cannot wait for the later task 1");
});

test("threads do each task once, after those that it waits for, and side by side", async () => {
  const [count, threads, random] = [5000, 3, new Random(1)];
  const edges = Array.from({ length: 3 * count }, () => {
    const to = threads + Math.floor(random.next() * (count - threads));
    return [Math.max(0, to - 1 - Math.floor(random.next() * 50)), to];
  });
  const [graph, schedule] = [graphOf(count, edges), scheduleFor(count)];
  const [clock, began, ended] = [ints(1), ints(count), ints(count)];
  // None of the first tasks ends until all of them have begun, so each needs a thread of its own.
  const bundle = workerBundle(`
    import { workerData } from "node:worker_threads";
    import { workOff } from "./base/task-graph";
    const { graph, schedule, clock, began, ended } = workerData;
    workOff(schedule, graph, (task) => {
      Atomics.add(began, task, Atomics.add(clock, 0, 1) + 1);
      for (let other = 0; task < ${threads} && other < ${threads}; other++)
        while (Atomics.wait(began, other, 0, 1) === "timed-out");
      ended[task] = Atomics.add(clock, 0, 1) + 1;
    });`);
  open(schedule, graph);
  const workerData = { graph, schedule, clock, began, ended };
  await Promise.all(Array.from({ length: threads }, () => once(new Worker(bundle, { workerData }), "exit")));
  expect(clock[0]).toBe(2 * count);
  expect(ended.includes(0)).toBe(false);
  expect(edges.filter(([from, to]) => ended[from] > began[to])).toEqual([]);
});

test("no thread waits for a task that has thrown", () => {
  const [graph, schedule] = [graphOf(2, [[0, 1]]), scheduleFor(2)];
  const fail = () => {
    throw new Error("no luck");
  };
  open(schedule, graph);
  expect(() => workOff(schedule, graph, fail)).toThrow("no luck");
  expect(() => workOff(schedule, graph, fail)).not.toThrow();
});
