import { existsSync } from "node:fs";
import { describe, expect, test, vi } from "vitest";
import { range } from "../../server/src/base/collections";
import { NONE } from "../../server/src/base/columns";
import { Random } from "../../server/src/base/random";
import { forEachEdge, taskCountOf, taskGraphOf, type TaskGraph } from "../../server/src/base/task-graph";
import { LATE } from "../../server/src/design/lanes";
import { TASK_PARALLEL_MODES, sizeInTasks, taskParallel } from "../../server/src/sizing/methods/task-parallel";
import type { Model } from "../../server/src/sizing/model/model";
import { Relaxation } from "../../server/src/sizing/relaxation";
import { Dependencies, tasksOf } from "../../server/src/sizing/tasks/graphs";
import { slightNeighbours } from "../../server/src/sizing/tasks/neighbours";
import { joinedPlaces, pairGates } from "../../server/src/sizing/tasks/pairs";
import { passesOf, type PassName } from "../../server/src/sizing/tasks/passes";
import { LATENESS_PRICE, planOf } from "../../server/src/sizing/tasks/plan";
import { windowWidth } from "../../server/src/sizing/tasks/resizer";
import { Team } from "../../server/src/sizing/tasks/team";
import { portsSdc } from "../support/bench";
import { inverterPair, modelOf } from "../support/model";
import { workerBundle } from "../support/worker";

/** Gates 7 to 12 of the paper's running example. */
const EXAMPLE = `module top (input a, b, c, d, output y, z);
  NAND2_X2_RVT g7 (.A(a), .B(b), .Y(n7));
  NAND2_X2_RVT g8 (.A(c), .B(n7), .Y(n8));
  INV_X2_RVT g9 (.A(n7), .Y(n9));
  NAND2_X2_RVT g10 (.A(n7), .B(d), .Y(n10));
  NAND2_X2_RVT g11 (.A(n8), .B(n9), .Y(y));
  INV_X2_RVT g12 (.A(n10), .Y(z));
endmodule`;

function leadsTo({ start, successors }: TaskGraph, from: number, to: number): boolean {
  const next = successors.subarray(start[from], start[from + 1]);
  return next.some((task) => task === to || leadsTo({ start, successors }, task, to));
}

describe("the graph of the paper's example", () => {
  const { model, gate } = modelOf(EXAMPLE, portsSdc(100));
  const tasks = tasksOf(model.network);
  const dependencies = new Dependencies(model.network, tasks);
  const task = (number: number) => tasks.gate.indexOf(gate(`g${number}`));

  test("chains gates 8 to 10 with two mutual-exclusion edges", () => {
    const edges: number[][] = [];
    dependencies.exclusionEdges((from, to) => edges.push([from, to]));
    const [first, second, third] = [8, 9, 10].map(task).sort((a, b) => a - b);
    expect(edges).toEqual([
      [first, second],
      [second, third],
    ]);
  });

  test("has its three timing-safety dependencies, and leaves 11 and 12 side by side", () => {
    const graph = dependencies.graph();
    const pairs = [
      [8, 12],
      [9, 12],
      [10, 11],
      [11, 12],
      [12, 11],
    ];
    expect(pairs.map(([from, to]) => leadsTo(graph, task(from), task(to)))).toEqual([true, true, true, false, false]);
  });
});

test("a net's edges grow in step with its sinks, though the paper's grow with their square", () => {
  const branches = range(40).map(
    (i) => `INV_X1_RVT s${i} (.A(a), .Y(p${i})); INV_X1_RVT t${i} (.A(p${i}), .Y(y[${i}]));`,
  );
  const { model } = modelOf(`module top (input a, output [39:0] y); ${branches.join("\n")} endmodule`, portsSdc(100));
  expect(planOf(model, {}).graphs.forward.successors.length).toBeLessThan(4 * 80);
});

test("the window is 1 + max(2, sizes × slack ÷ worst slack) wide", () => {
  const slacks = [
    [20, -100],
    [-10, -100],
    [-60, -100],
    [-100, -100],
    [0, 0],
  ];
  expect(slacks.map(([slack, worst]) => windowWidth(10, slack, worst))).toEqual([3, 3, 7, 11, 3]);
});

test("the fast update skips the neighbours that have little priced delay, and never the gate itself", () => {
  const { model, gate } = modelOf(EXAMPLE, portsSdc(100));
  const { arcGate, arcStart } = model.network;
  const { price, delay } = model.views[0];
  // There are 18 arcs around gate 9, so the threshold is (12 + 4 × 0.1) ÷ 18 ÷ 2.
  for (const [arc, owner] of arcGate.entries())
    price[arc] = (owner === gate("g10") ? 0.1 : owner === gate("g9") ? 0 : 1) / delay[arc];
  const skipped = slightNeighbours(model, gate("g9")).map((signal) => arcGate[arcStart[signal]]);
  expect(skipped).toEqual([gate("g10"), gate("g10")]);
});

test("pairing tasks makes no cycle", () => {
  const random = new Random(3);
  const graph = taskGraphOf(300, (link) => {
    for (let edge = 0; edge < 600; edge++) {
      const from = Math.floor(random.next() * 280);
      link(from, from + 1 + Math.floor(random.next() * 20));
    }
  });
  const places = joinedPlaces(graph, () => true);
  forEachEdge(graph, (from, to) => expect(places[from]).toBeLessThanOrEqual(places[to]));
  expect(new Set(places).size).toBeLessThan(250);
  expect(Math.max(...places.map((place) => places.filter((other) => other === place).length))).toBe(2);
});

describe("one pass of recovery", () => {
  const recovered = (first: string, second: string, period: number, isPaired: boolean) => {
    const { model, cells } = modelOf(inverterPair(first, second), portsSdc(period));
    const plan = planOf(model, {});
    plan.standing[LATENESS_PRICE] = Infinity;
    if (isPaired) pairGates(plan, 50);
    expect(plan.partner.filter((task) => task !== NONE)).toHaveLength(Number(isPaired));
    new Team(plan, 1).run("recover");
    return cells("u", "v");
  };

  test.each([false, true])("raises the threshold, or else takes a size less (paired: %s)", (isPaired) => {
    expect(recovered("INV_X4_LVT", "INV_X4_HVT", 1000, isPaired)).toEqual(["INV_X4_RVT", "INV_X2_HVT"]);
  });

  test("takes failing gates one size up, and a pair takes only the cheapest step that helps", () => {
    expect(recovered("INV_X1_HVT", "INV_X1_HVT", 10, false)).toEqual(["INV_X2_HVT", "INV_X2_HVT"]);
    expect(recovered("INV_X1_HVT", "INV_X1_HVT", 10, true).sort()).toEqual(["INV_X1_HVT", "INV_X2_HVT"]);
  });
});

test("initial sizing gives the cheapest cells that keep the load limits", () => {
  const { model, cells } = modelOf(EXAMPLE, `${portsSdc(1000, 1)}\nset_load 150 [get_ports z]`);
  const team = new Team(planOf(model, {}), 1);
  team.run("shrink");
  team.run("strengthen");
  model.retime();
  expect(model.overload).toBe(0);
  expect(cells("g9", "g11")).toEqual(["INV_X1_HVT", "NAND2_X1_HVT"]);
  expect(cells("g12")).not.toEqual(["INV_X1_HVT"]);
});

test("the backward graph gives the multipliers of the serial pass", () => {
  const [tasked, serial] = [0, 1].map(() => modelOf(EXAMPLE, portsSdc(60)).model);
  for (const model of [tasked, serial]) {
    new Relaxation(model).startPrices();
    model.project({ critical: 1, other: 4 });
  }
  serial.project({ critical: 1, other: 4 });
  expect(tasked.views[0].price).not.toEqual(serial.views[0].price);
  new Team(planOf(tasked, {}), 1).run("price");
  expect(tasked.views[0].price).toEqual(serial.views[0].price);
});

describe("the result does not depend on the schedule", () => {
  const SHORTCUTS = { window: true, fastUpdate: true, pairs: true };
  const tangle = (() => {
    const random = new Random(5);
    const before = (net: number) => `n${Math.max(0, net - 1 - Math.floor(random.next() * 24))}`;
    const cellOf = (net: number) =>
      net % 9 === 0
        ? `DFF_X1_RVT g${net} (.CK(clk), .D(n${61 - net}), .Q(n${net}));`
        : `NAND2_X2_RVT g${net} (.A(${before(net)}), .B(${before(net)}), .Y(n${net}));`;
    return `module top (input clk, n0, output n58, n59, n60); ${range(60)
      .map((index) => cellOf(index + 1))
      .join("\n")} endmodule`;
  })();
  const sdc = `create_clock -name clk -period 150 [get_ports clk]
    set_input_delay 0 -clock clk n0
    set_output_delay 0 -clock clk [all_outputs]
    set_dont_touch [get_cells g2?]`;
  const tangledModel = () => modelOf(tangle, sdc).model;
  /** Cells may hide a stale reading, but the arrivals and multipliers that each pass leaves do not. */
  const resultOf = (model: Model, team: Team) => {
    const [run, trace] = [team.run.bind(team), new Array<string>()];
    team.run = (name) => {
      run(name);
      trace.push([model.choices.choice, model.views[0].setup.arrival, model.views[0].price].join());
    };
    sizeInTasks(new Relaxation(model), team);
    team.dismiss();
    return trace;
  };
  const inOrder = (() => {
    const model = tangledModel();
    return resultOf(model, new Team(planOf(model, SHORTCUTS), 1));
  })();

  test("in random orders that the graphs allow", () => {
    const [model, random] = [tangledModel(), new Random(7)];
    const team = new Team(planOf(model, SHORTCUTS), 1);
    const passes = passesOf(team.plan);
    team.run = (name: PassName) => {
      const { graph, work } = passes[name];
      const waits = new Int32Array(taskCountOf(graph));
      forEachEdge(graph, (_, to) => waits[to]++);
      const ready = range(waits.length).filter((task) => waits[task] === 0);
      while (ready.length > 0) {
        const [task] = ready.splice(Math.floor(random.next() * ready.length), 1);
        work(task);
        for (const next of graph.successors.subarray(graph.start[task], graph.start[task + 1]))
          if (--waits[next] === 0) ready.push(next);
      }
    };
    expect(resultOf(model, team)).toEqual(inOrder);
  });

  test("on two threads", async () => {
    const bundle = workerBundle(`
      import { writeFileSync } from "node:fs";
      import { joinCrew } from "./base/crew";
      import { TASK_PROGRAM } from "./sizing/tasks/passes";
      writeFileSync(__filename + ".started", "");
      joinCrew([TASK_PROGRAM]);`);
    const model = tangledModel();
    const team = new Team(planOf(model, SHORTCUTS), 2, bundle);
    await vi.waitUntil(() => existsSync(`${bundle}.started`), 60_000);
    expect(resultOf(model, team)).toEqual(inOrder);
  });
});

test.each([taskParallel, TASK_PARALLEL_MODES.at(-1)!])(
  "$name closes a failing design, and leaves the cheapest cells where there is slack",
  (method) => {
    const { model, analysis, cells } = modelOf(EXAMPLE, `${portsSdc(1000)}\nset_output_delay 950 -clock clk y`);
    const relaxation = new Relaxation(model);
    expect(analysis.checks(LATE).worstPs).toBeLessThan(0);
    method.run(relaxation);
    relaxation.commit();
    expect(analysis.checks(LATE).worstPs).toBeGreaterThanOrEqual(0);
    expect(cells("g10", "g12")).toEqual(["NAND2_X1_HVT", "INV_X1_HVT"]);
  },
);
