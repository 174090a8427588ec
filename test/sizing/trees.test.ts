import { expect, test } from "vitest";
import { cheapest, range, sumOf } from "../../server/src/base/collections";
import { NONE } from "../../server/src/base/columns";
import { Random } from "../../server/src/base/random";
import { Model } from "../../server/src/sizing/model/model";
import { Relaxation } from "../../server/src/sizing/relaxation";
import { TreeExtractor } from "../../server/src/sizing/trees/extraction";
import { cheapestSubnodes } from "../../server/src/sizing/trees/solver";
import { solveTree } from "../../server/src/sizing/trees/weights";
import { benchOf, portsSdc } from "../support/bench";

const everyChoice = ([first, ...rest]: number[][]): number[][] =>
  first ? everyChoice(rest).flatMap((others) => first.map((each) => [each, ...others])) : [[]];

function modelOf(verilog: string, sdc = portsSdc(100)) {
  const { bench, instance } = benchOf({ "top.v": verilog, "top.sdc": sdc }, { minimize: "leakage" });
  const model = new Model(bench);
  const gate = (name: string) => model.network.gateInstance.indexOf(instance(name));
  return { model, gate, relaxation: new Relaxation(model) };
}

test.each(range(10))("dynamic programming finds the lightest subnodes of random tree %i", (seed) => {
  const random = new Random(seed);
  const parents = range(6).map((node) => (node < 5 ? node + 1 + Math.floor(random.next() * (5 - node)) : NONE));
  const own = range(18).map(() => random.next());
  const edges = own.map(() => own.map(() => 2 * random.next() - 1));
  const weight = (chosen: number[]) =>
    sumOf(
      chosen.entries(),
      ([node, subnode]) => own[subnode] + (parents[node] === NONE ? 0 : edges[subnode][chosen[parents[node]]]),
    );
  const starts = range(7).map((node) => 3 * node);
  expect(
    cheapestSubnodes(parents, starts, { ofEdge: (from, to) => edges[from][to], ofSubnode: (at) => own[at] }),
  ).toEqual(cheapest(everyChoice(parents.map((_, node) => range(3).map((at) => starts[node] + at))), weight));
});

/** The net p goes on to g, and also to a sibling that stays as it is. */
const TREE = `module top (input a, b, output y, z);
  INV_X1_HVT e (.A(a), .Y(p));
  INV_X1_HVT f (.A(b), .Y(q));
  NAND2_X1_HVT g (.A(p), .B(q), .Y(y));
  INV_X1_HVT sibling (.A(p), .Y(z));
endmodule`;

test.each([30, 300])(
  "one solve of a tree gets nearly all that the best cells gain, at %i times the first price",
  (scale) => {
    const { model, gate, relaxation } = modelOf(
      TREE,
      `${portsSdc(100)}\nset_driving_cell -lib_cell INV_X2_RVT [all_inputs]`,
    );
    relaxation.startPrices(scale);
    const gates = ["e", "f", "g"].map(gate);
    const options = gates.map((each) => model.catalogue.optionsOf(each));
    const parents = new Int32Array(4).fill(NONE);
    parents[gates[0]] = parents[gates[1]] = gates[2];
    const [start, found] = [gates.map((each) => model.choices.choice[each]), solveTree(model, gates, parents, options)];

    const [{ price, delay }] = model.views;
    const lagrangian = (chosen: number[]) => {
      for (const [at, option] of chosen.entries()) model.resize(gates[at], option);
      model.retime();
      return model.objective + sumOf(price.entries(), ([arc, each]) => each * delay[arc]);
    };
    const least = Math.min(...everyChoice(options).map(lagrangian));
    expect(found).not.toEqual(start);
    expect((lagrangian(start) - lagrangian(found)) / (lagrangian(start) - least)).toBeGreaterThan(0.97);
  },
);

test("a tree goes on through a receiver that dominates, and else ends at the fork", () => {
  const { model, gate } = modelOf(TREE, `${portsSdc(100)}\nset_false_path -to [get_ports z]`);
  const dominated = new TreeExtractor(model).extract(4);
  expect(["e", "f", "g", "sibling"].map((name) => dominated.parents[gate(name)])).toEqual([
    gate("g"),
    gate("g"),
    NONE,
    NONE,
  ]);
  expect(range(4).filter((each) => dominated.isFixed[each])).toEqual([gate("sibling")]);

  const even = modelOf(TREE);
  const { parents, isFixed } = new TreeExtractor(even.model).extract(4);
  expect(["e", "f"].map((name) => parents[even.gate(name)])).toEqual([NONE, even.gate("g")]);
  expect(isFixed.includes(1)).toBe(false);
});
