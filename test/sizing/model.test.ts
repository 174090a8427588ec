import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { groupBy, range, sumOf } from "../../server/src/base/collections";
import { Random } from "../../server/src/base/random";
import { LATE } from "../../server/src/design/lanes";
import { Table } from "../../server/src/design/table";
import { commit } from "../../server/src/sizing/model/commit";
import { slackOver } from "../../server/src/sizing/model/forward";
import { Model } from "../../server/src/sizing/model/model";
import { ORIGIN } from "../../server/src/sizing/model/network";
import { OF_SLEW, patchAt, tablesOf, valueOf } from "../../server/src/sizing/model/tables";
import { Relaxation, powerLaw } from "../../server/src/sizing/relaxation";
import { PIPELINE, pipelineSdc } from "../flow/pipeline";
import { benchOf } from "../support/bench";
import { CONDITIONS, EXCEPTIONS, IDEAL, PROPAGATED, SETTINGS, tangleProject } from "../timing/tangle";

const UNPLACED = Object.fromEntries(Object.entries(PIPELINE).filter(([name]) => name.endsWith(".v")));
const DRIVEN = `${pipelineSdc()}set_driving_cell -lib_cell INV_X1_RVT -input_transition_rise 30 [get_ports a*]`;
const lumped = () => new Model(benchOf({ ...UNPLACED, "top.sdc": DRIVEN }, { minimize: "leakage" }).bench);

function scramble(model: Model, random: Random, count: number): void {
  for (const gate of random.shuffled(range(model.network.gateCount)).slice(0, count))
    model.resize(gate, random.shuffled(model.catalogue.optionsOf(gate))[0]);
}

/** The model's slack less the timer's, at each constrained endpoint. */
function errorsOf({ ledgers, network }: Model): number[] {
  return ledgers.flatMap((ledger) =>
    range(ledger.end - ledger.first).flatMap((index) => {
      const { timer, mode, safety } = ledger.floors;
      const slack = timer.endpointSlack(network.arcPin[network.arcStart[ledger.first + index]], mode);
      return slack < Infinity ? Math.abs(ledger.slackAt(ledger.first + index) + safety - slack) : [];
    }),
  );
}

test("patches give a table's values, inside its axes and beyond them", () => {
  const axis = fc.uniqueArray(fc.integer({ min: 0, max: 300 }), { minLength: 1, maxLength: 5 });
  const table = fc.tuple(axis, axis, fc.nat()).map(([xs, ys, seed]) => {
    const random = new Random(seed);
    const values = Float64Array.from(range(xs.length * ys.length), () => 100 * random.next());
    return new Table(Float64Array.from(xs).sort(), Float64Array.from(ys).sort(), values);
  });
  const point = fc.integer({ min: -20, max: 400 });
  const agrees = fc.property(table, table, point, point, (delay, slew, x, y) => {
    const tables = tablesOf([
      { delay: slew, slew: delay },
      { delay, slew },
    ]);
    const patch = patchAt(tables, 1, x, y);
    expect(valueOf(tables.patches, patch, x, y)).toBeCloseTo(delay.lookup(x, y), 4);
    expect(valueOf(tables.patches, patch + OF_SLEW, x, y)).toBeCloseTo(slew.lookup(x, y), 4);
  });
  fc.assert(agrees, { seed: 1 });
});

test.each([
  ["two ideal clocks", IDEAL],
  ["propagated clocks", PROPAGATED],
  ["exceptions", IDEAL + EXCEPTIONS],
  ["constants and disabled arcs", IDEAL + CONDITIONS],
])("with wires and %s, a calibrated model has the timer's slacks", (_, sdc) => {
  const model = new Model(benchOf(tangleProject(sdc), {}, SETTINGS).bench);
  scramble(model, new Random(1), 30);
  commit(model);
  model.calibrate();
  expect(errorsOf(model).length).toBeGreaterThan(10);
  expect(Math.max(...errorsOf(model))).toBeLessThan(0.01);
});

describe("without wires", () => {
  test.each([1, 2, 3])("the model foresees the timer's setup slacks for any cells (seed %i)", (seed) => {
    const model = lumped();
    model.ledgers = model.ledgers.filter(({ paths }) => paths.sign === 1);
    scramble(model, new Random(seed), Infinity);
    commit(model);
    expect(Math.max(...errorsOf(model))).toBeLessThan(0.02);
    expect(model.objective).toBeCloseTo(model.bench.objective.total(), 6);
  });

  test("an update gives each arc the slack that the timer gives its pin", () => {
    const [model, random] = [lumped(), new Random(4)];
    for (let round = 0; round < 20; round++) {
      scramble(model, random, 2);
      model.updateRequireds();
    }
    commit(model);
    const { network, views, bench } = model;
    const { timer, safety } = bench.setup;
    const arcs = range(network.arcStart[network.firstEndpoint]).filter((arc) => network.arcFrom[arc] !== ORIGIN);
    const byPin = groupBy(arcs, (arc) => network.arcPin[arc]);
    const checked = [...byPin].filter(([pin]) => !timer.hasCheck(pin) && timer.slack(pin, LATE) < Infinity);
    expect(checked.length).toBeGreaterThan(50);
    for (const [pin, own] of checked) {
      const slack = Math.min(...own.map((arc) => slackOver(network, views[0], views[0].setup, arc)));
      expect(slack + safety).toBeCloseTo(timer.slack(pin, LATE), 1);
    }
  });

  test("after a step, the multipliers into each signal sum to those out of it", () => {
    const model = lumped();
    powerLaw({ critical: 4, other: 2 })(new Relaxation(model));
    const { arcFrom, arcTo, arcCount, firstEndpoint } = model.network;
    const { flow, share } = model.views[0].setup;
    const surplus = new Float64Array(model.network.signalCount);
    for (let arc = 0; arc < arcCount; arc++) {
      surplus[arcTo[arc]] += flow[arcTo[arc]] * share[arc];
      surplus[arcFrom[arc]] -= flow[arcTo[arc]] * share[arc];
    }
    const total = sumOf(surplus.subarray(firstEndpoint), (price) => price);
    expect(total).toBeGreaterThan(0);
    expect(-surplus[ORIGIN] / total).toBeCloseTo(1, 4);
    expect(Math.max(...surplus.subarray(1, firstEndpoint).map(Math.abs)) / total).toBeLessThan(1e-6);
  });

  test("appraisals foresee nine tenths of what resizes do to the priced delay of the whole design", () => {
    const [model, random] = [lumped(), new Random(5)];
    new Relaxation(model).startPrices();
    const { appraiser, catalogue, choices, views } = model;
    const total = () =>
      model.objective + sumOf(views[0].delay.entries(), ([arc, delay]) => views[0].price[arc] * delay);
    let [error, change] = [0, 0];
    for (let gate = 0; gate < model.network.gateCount; gate++) {
      const [before, option] = [total(), random.shuffled(catalogue.optionsOf(gate))[0]];
      const [present, { objective }] = [choices.choice[gate], model];
      const foreseen = appraiser.appraise(gate, option) - appraiser.appraise(gate, present);
      model.resize(gate, option);
      model.update();
      error += Math.abs(total() - before - foreseen);
      change += Math.abs(total() - before - (model.objective - objective));
      model.resize(gate, present);
      model.update();
    }
    expect(error).toBeLessThan(0.1 * change);
  });
});
