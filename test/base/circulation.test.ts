import { expect, test } from "vitest";
import { cheapestCirculation, type Network } from "../../server/src/base/circulation";
import { range, sumOf } from "../../server/src/base/collections";
import { Random } from "../../server/src/base/random";

function randomNetwork(random: Random, nodeCount: number, arcCount: number, round: (x: number) => number): Network {
  const nodes = () => Int32Array.from(range(arcCount), () => nodeCount * random.next());
  const values = (least: number, most: number) =>
    Float64Array.from(range(arcCount), () => round(least + (most - least) * random.next()));
  return { nodeCount, tail: nodes(), head: nodes(), cost: values(-5, 5), lower: values(-1, 0), upper: values(0, 2) };
}

const costOf = ({ cost }: Network, flow: ArrayLike<number>) => sumOf(cost.keys(), (arc) => cost[arc] * flow[arc]);

function isFeasible({ nodeCount, tail, head, lower, upper }: Network, flow: ArrayLike<number>): boolean {
  const excess = new Float64Array(nodeCount);
  for (const arc of tail.keys()) {
    excess[tail[arc]] -= flow[arc];
    excess[head[arc]] += flow[arc];
  }
  return (
    excess.every((each) => Math.abs(each) < 1e-9) &&
    lower.every((least, arc) => flow[arc] >= least && flow[arc] <= upper[arc])
  );
}

/** With whole bounds, some optimum is whole too. */
function bruteForce(network: Network, flow: number[] = []): number {
  const arc = flow.length;
  if (arc === network.cost.length) return isFeasible(network, flow) ? costOf(network, flow) : Infinity;
  const choices = range(network.upper[arc] - network.lower[arc] + 1).map((step) => network.lower[arc] + step);
  return Math.min(...choices.map((amount) => bruteForce(network, [...flow, amount])));
}

/** Bellman and Ford, on the residual network. */
function hasNegativeCycle({ nodeCount, tail, head, cost, lower, upper }: Network, flow: Float64Array): boolean {
  const steps = [...cost.keys()].flatMap((arc) => [
    ...(flow[arc] < upper[arc] - 1e-9 ? [[tail[arc], head[arc], cost[arc]]] : []),
    ...(flow[arc] > lower[arc] + 1e-9 ? [[head[arc], tail[arc], -cost[arc]]] : []),
  ]);
  const distance = new Float64Array(nodeCount);
  const relax = ([from, to, length]: number[]) =>
    distance[from] + length < distance[to] - 1e-7 && (distance[to] = distance[from] + length) < Infinity;
  return range(nodeCount + 1).every(() => steps.filter(relax).length > 0);
}

test("costs what brute force finds, with loops, twin arcs and ties", () => {
  const random = new Random(1);
  const optima = range(60).map(() => {
    const network = randomNetwork(random, 4, 7, Math.round);
    const flow = cheapestCirculation(network);
    expect(isFeasible(network, flow)).toBe(true);
    expect(costOf(network, flow)).toBeCloseTo(bruteForce(network), 9);
    return costOf(network, flow);
  });
  expect(optima.filter((cost) => cost < 0).length).toBeGreaterThan(40);
});

test("leaves no cycle that would pay, with real numbers and whatever the guess", () => {
  const random = new Random(2);
  for (const round of range(10)) {
    const network = randomNetwork(random, 60, 240, (x) => x);
    const flow = cheapestCirculation(
      network,
      Float64Array.from(range(60), () => round * random.next()),
    );
    expect(hasNegativeCycle(network, new Float64Array(240))).toBe(true);
    expect(isFeasible(network, flow)).toBe(true);
    expect(hasNegativeCycle(network, flow)).toBe(false);
  }
});

test("needs only one bound on a cycle, but that one", () => {
  const ring = (most: number): Network => ({
    nodeCount: 2,
    tail: Int32Array.of(0, 1),
    head: Int32Array.of(1, 0),
    cost: Float64Array.of(1, -2),
    lower: Float64Array.of(0, -Infinity),
    upper: Float64Array.of(Infinity, most),
  });
  expect([...cheapestCirculation(ring(3))]).toEqual([3, 3]);
  expect(() => cheapestCirculation(ring(Infinity))).toThrow("no bound");
});
