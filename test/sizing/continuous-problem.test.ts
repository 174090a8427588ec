import { describe, expect, test } from "vitest";
import { range, sumOf } from "../../server/src/base/collections";
import { Random } from "../../server/src/base/random";
import { Circuit } from "../../server/src/sizing/continuous/circuit";
import { Dual } from "../../server/src/sizing/continuous/dual";
import { ProblemBuilder, RIGID, SOURCE, type Problem } from "../../server/src/sizing/continuous/problem";
import { Projection } from "../../server/src/sizing/continuous/projection";
import { Subproblem } from "../../server/src/sizing/continuous/subproblem";

const FINE = { gap: 1e-4, latenessPs: 1e-3 };

function solved(problem: Problem, minimize: "cost" | "lateness" = "cost") {
  const dual = new Dual(problem, minimize, FINE);
  expect(dual.solve(3000)).toBe(true);
  return dual;
}

/** A driver of 1 kΩ, then gates with r̂ = ĉ = 1, then a load. */
function chain(gates: number, load: number, required: number, { arrival = 0, price = Infinity } = {}) {
  const builder = new ProblemBuilder();
  let node = builder.node(RIGID);
  builder.arc(SOURCE, { fixed: arrival, resistance: 1 });
  for (let count = 0; count < gates; count++) {
    const [gate, input] = [builder.component({ smallest: 0.1, largest: 100, cost: 1 }), node];
    builder.load(input, 0, gate, 1);
    node = builder.node(gate);
    builder.arc(input, { resistance: 1 });
  }
  builder.load(node, load);
  builder.output(node, required, price);
  return builder.finish();
}

/** The least of a convex function on a box, by golden sections within golden sections. */
function leastOf(value: (point: number[]) => number, box: number[][], chosen: number[] = []): number {
  if (chosen.length === box.length) return value(chosen);
  const at = (x: number) => leastOf(value, box, [...chosen, Math.exp(x)]);
  const ratio = (Math.sqrt(5) - 1) / 2;
  let [low, high] = box[chosen.length].map(Math.log);
  let [left, right] = [at(high - ratio * (high - low)), at(low + ratio * (high - low))];
  for (let cut = 0; cut < 26; cut++) {
    if (left < right) {
      high = low + ratio * (high - low);
      [left, right] = [at(high - ratio * (high - low)), left];
    } else {
      low = high - ratio * (high - low);
      [left, right] = [right, at(low + ratio * (high - low))];
    }
  }
  return Math.min(left, right);
}

/** Gates with every kind of term, each fed by two earlier nodes through wires. */
function randomProblem(seed: number, gates: number, required: number) {
  const random = new Random(seed);
  const some = (most: number) => most * (0.2 + 0.8 * random.next());
  const terms = () => ({
    perSlew: some(0.3),
    intrinsic: some(5),
    perSize: some(0.2),
    effort: some(2),
    resistance: some(6),
  });
  const builder = new ProblemBuilder();
  const nodes = range(3).map(() => {
    const node = builder.node(RIGID, { fixed: 5, resistance: 1 });
    builder.arc(SOURCE, { fixed: some(10), resistance: some(1) });
    return node;
  });
  for (let count = 0; count < gates; count++) {
    const inputs = random.shuffled(nodes.slice(-6)).slice(0, 2);
    const ends = inputs.map((from) =>
      builder.wire(from, builder.component({ largest: 3, cost: some(0.3) }), some(2), some(0.5), some(0.5)),
    );
    const gate = builder.component({
      largest: 20,
      fastest: 1.4,
      cost: some(1),
      leakage: some(1),
      baseLeakage: some(1),
      steepness: 6,
    });
    nodes.push(builder.node(gate, terms(), ends[0]));
    for (const end of ends) builder.arc(end, terms());
    for (const end of ends) builder.load(end, some(0.3), gate, some(1));
  }
  for (const node of nodes.slice(-3)) builder.load(node, 10);
  for (const node of nodes.slice(-3)) builder.output(node, required);
  return builder.finish();
}

describe("closed forms", () => {
  test("the fastest chain has the same effort in each stage", () => {
    const { circuit, bound } = solved(chain(3, 81, 0), "lateness");
    expect([...circuit.sizes.slice(1)]).toEqual([3, 9, 27].map((size) => expect.closeTo(size, 1)));
    expect(bound).toBeCloseTo(12, 2);
    expect(bound).toBeLessThanOrEqual(12);
  });

  test("the smallest gate that is on time is the lesser root of x + 16/x = 10", () => {
    const { circuit, bound } = solved(chain(1, 16, 10));
    expect(circuit.sizes[1]).toBeCloseTo(2, 2);
    expect(bound).toBeCloseTo(2, 2);
  });

  test("a late input takes its time from the gates", () => {
    expect(solved(chain(1, 16, 17, { arrival: 7 })).circuit.sizes[1]).toBeCloseTo(2, 2);
  });

  test("an output that cannot be met pays its price: x + 3(x + 16/x − 5) is least at √12", () => {
    const { circuit, bound } = solved(chain(1, 16, 5, { price: 3 }));
    expect(circuit.sizes[1]).toBeCloseTo(Math.sqrt(12), 2);
    expect(bound).toBeCloseTo(8 * Math.sqrt(12) - 15, 2);
  });

  test("the bound of a problem with no solution passes every cost", () => {
    const dual = new Dual(chain(1, 16, 5), "cost", FINE);
    expect(dual.solve(100)).toBe(false);
    expect(dual.bound).toBeGreaterThan(100);
  });
});

describe("against a search that knows only the formulas", () => {
  test("a gate that drives two wire segments, with outputs due at different times", () => {
    const builder = new ProblemBuilder();
    const input = builder.node(RIGID);
    builder.arc(SOURCE, { resistance: 0.5 });
    const gate = builder.component({ largest: 100, cost: 1 });
    builder.load(input, 0.2, gate, 1);
    const output = builder.node(gate);
    builder.arc(input, { resistance: 8 });
    const near = builder.wire(output, builder.component({ largest: 3, cost: 0.5 }), 2, 1, 0.6);
    const far = builder.wire(near, builder.component({ largest: 3, cost: 0.5 }), 1.5, 0.8, 0.4);
    builder.load(near, 2);
    builder.load(far, 6);
    builder.output(near, 28);
    builder.output(far, 33);

    const least = leastOf(
      ([x, v, w]) => {
        const [first, second] = [v + 0.6, 0.8 * w + 0.4];
        const atNear = 0.5 * (x + 0.2) + (8 / x) * (first + second + 8) + (2 / v) * (first / 2 + second + 8);
        const atFar = atNear + (1.5 / w) * (second / 2 + 6);
        return x + 0.5 * (v + w) + 20 * Math.max(0, atNear - 28, atFar - 33);
      },
      [
        [1, 100],
        [1, 3],
        [1, 3],
      ],
    );
    const { circuit, bound } = solved(builder.finish());
    expect(circuit.cost()).toBeCloseTo(least, 2);
    expect(bound).toBeLessThanOrEqual(least);
    expect(circuit.sizes[2]).toBeGreaterThan(circuit.sizes[3]);
    expect(circuit.sizes[3]).toBeGreaterThan(1);
  });

  test("slews, leakage and a threshold", () => {
    const builder = new ProblemBuilder();
    const input = builder.node(RIGID, { fixed: 4, resistance: 2 });
    builder.arc(SOURCE, { resistance: 1 });
    const first = builder.component({
      largest: 20,
      fastest: 1.5,
      cost: 1,
      leakage: 0.2,
      baseLeakage: 0.1,
      steepness: 7,
    });
    builder.load(input, 0, first, 1);
    const middle = builder.node(first, { perSlew: 0.2, intrinsic: 3, resistance: 9 }, input);
    builder.arc(input, { perSlew: 0.3, intrinsic: 6, perSize: 0.1, effort: 2, resistance: 5 });
    const second = builder.component({ largest: 20, cost: 2 });
    builder.load(middle, 3, second, 1.5);
    const output = builder.node(second);
    builder.arc(middle, { perSlew: 0.4, resistance: 4 });
    builder.load(output, 20);
    builder.output(output, 52);

    const least = leastOf(
      ([x, u, y]) => {
        const [slewIn, load] = [4 + 2 * x, 3 + 1.5 * y];
        const slew = 0.2 * slewIn + (3 + (9 * load) / x) / u;
        const delay = x + 0.3 * slewIn + (6 + 0.1 * x + (2 + 5 * load) / x) / u + 0.4 * slew + 80 / y;
        return x + (0.2 * x + 0.1) * u ** 7 + 2 * y + 20 * Math.max(0, delay - 52);
      },
      [
        [1, 20],
        [1, 1.5],
        [1, 20],
      ],
    );
    const { circuit, bound } = solved(builder.finish());
    expect(circuit.cost()).toBeCloseTo(least, 2);
    expect(bound).toBeLessThanOrEqual(least);
    expect(circuit.speeds[1]).toBeGreaterThan(1.01);
  });
});

describe.each([1, 2, 3])("random circuit %i", (seed) => {
  const ROUGH = { gap: 0.002, latenessPs: 0.1 };
  const fastest = new Dual(randomProblem(seed, 25, 0), "lateness", ROUGH);
  const isFastestFound = fastest.solve(2000);
  const least = fastest.circuit.lateness;

  test("the gap closes, and no bound on the way is above the cost of sizes that are on time", () => {
    expect(isFastestFound).toBe(true);
    const dual = new Dual(randomProblem(seed, 25, 1.2 * least), "cost", ROUGH);
    const stricter = new Dual(randomProblem(seed, 25, 1.2 * least - ROUGH.latenessPs), "cost", ROUGH);
    expect([dual.solve(2000), stricter.solve(2000)]).toEqual([true, true]);
    expect(dual.bound).toBeLessThanOrEqual(stricter.circuit.cost());
    expect(dual.bound).toBeGreaterThan(0.99 * stricter.circuit.cost());
  });

  test("the next point of a trade-off curve takes fewer steps from the last", () => {
    const stepsTo = (ratio: number, start?: Dual) => {
      const dual = new Dual(randomProblem(seed, 25, ratio * least), "cost", { gap: 0.01, latenessPs: 1 }, start);
      return { dual, steps: range(500).findIndex(() => dual.solve(1)) };
    };
    const warm = stepsTo(1.19, stepsTo(1.2).dual);
    expect(warm.dual.isSolved).toBe(true);
    expect(warm.steps).toBeLessThan(stepsTo(1.19).steps);
  });

  test("a subproblem that stops after one pass still gives a value below the true minimum", () => {
    const problem = randomProblem(seed, 25, least);
    const valueAt = (tolerance: number) =>
      new Subproblem(new Circuit(problem), true).solve(
        fastest.multipliers.map((each) => 50 * each),
        tolerance,
      );
    expect(valueAt(Infinity)).toBeLessThan(valueAt(1e-9));
  });

  test.each([
    { metric: "Euclid's", spread: 1, total: undefined, price: Infinity },
    { metric: "a scaled", spread: 20, total: undefined, price: 0.5 },
    { metric: "a scaled", spread: 20, total: 1, price: Infinity },
  ])(
    "the projection is the nearest flow in $metric metric, with total $total and price $price",
    ({ spread, total, price }) => {
      const problem = randomProblem(seed, 6, 0);
      const { arcs, nodes, prices } = problem;
      const [random, all, sink] = [new Random(seed), range(arcs.count), nodes.count - 1];
      prices.fill(price, arcs.to.indexOf(sink));
      const point = prices.map(() => 3 * random.next() - 1);
      const scales = prices.map(() => spread ** random.next());
      const flow = point.slice();
      new Projection(problem, total).project(flow, scales, 1e-12);

      const through = (ends: Int32Array, node: number) => sumOf(all, (arc) => (ends[arc] === node ? flow[arc] : 0));
      for (const node of range(sink).slice(1)) expect(through(arcs.to, node)).toBeCloseTo(through(arcs.from, node), 12);
      if (total) expect(through(arcs.to, sink)).toBeCloseTo(total, 12);
      expect(all.every((arc) => flow[arc] >= 0 && flow[arc] <= prices[arc])).toBe(true);

      // Flows are sums of paths. At the nearest, it does not pay to add a path, to drop one, or to trade one for another.
      const pathsTo = (node: number): number[][] =>
        node === SOURCE
          ? [[]]
          : all
              .filter((arc) => arcs.to[arc] === node)
              .flatMap((arc) => pathsTo(arcs.from[arc]).map((path) => [arc, ...path]));
      const slope = (path: number[]) => sumOf(path, (arc) => (flow[arc] - point[arc]) / scales[arc]);
      const paths = total ? pathsTo(sink) : [[], ...pathsTo(sink)];
      const used = paths.filter((path) => path.every((arc) => flow[arc] > 1e-9));
      expect(used.length).toBeGreaterThan(total ? 0 : 1);
      for (const dropped of used) {
        const open = paths.filter(([last]) => last === dropped[0] || last === undefined || flow[last] < prices[last]);
        expect(Math.min(...open.map(slope))).toBeGreaterThan(slope(dropped) - 1e-7);
      }
    },
  );
});
