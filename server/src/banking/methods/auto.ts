/** Ours: every group is priced in watts, all are made at once, and the cells around them then pay back what that cost. */

import { tighten } from "../../restructure/tighten";
import { winBackSlack } from "../../sizing/greedy";
import { Batch } from "../batch";
import { Market } from "../market";
import type { Merger, MergingMethod } from "../merger";
import { Rebanking } from "../rebanking";
import { sweepAndRegroup } from "./regroup";

/** Cells follow the banks until signal wire has grown by no more than this share. */
const WIRE_GROWTH = 0.022;
/** What such a move must gain, as a share of a flop's saving. */
const LEAST_GAIN = 0.01;

export const autoMerge: MergingMethod = {
  name: "auto",
  summary: "Groups by the price of power, delay and wire, and resizes neighbours to win back the slack",
  source: "Slackline",
  run(merger) {
    const longest = (1 + WIRE_GROWTH) * (merger.budgets.wires?.length() ?? 0);
    const trade = (done: number, offer: (batch: Batch) => void): void => {
      if (merger.bench.isOutOfTime) return;
      merger.bench.progress("Merging flip-flops", done);
      const batch = new Batch(merger.bench, {
        judge: merger.judge,
        finish: (mark, isAcceptable) => payBack(merger, longest, mark, isAcceptable),
      });
      offer(batch);
      batch.settle();
      merger.bench.onIteration();
    };
    trade(0, (batch) => offerSingles(merger, batch));
    trade(0.8, (batch) => {
      for (const step of new Rebanking(merger).plan()) batch.add(step);
    });
  },
  contest: { strategy: sweepAndRegroup, splitsBanks: true },
};

/** Flops whose bank finds no room are offered narrower ones. */
function offerSingles(merger: Merger, batch: Batch): void {
  const { bench, budgets, tasks } = merger;
  if (tasks.length > 0) budgets.refresh();
  // All are priced before any bank is made, since a look at the timer would then have it catch up.
  for (const market of tasks.map((task) => new Market(bench.design, budgets, task))) {
    for (const width of market.widths) {
      const found = market.bargains(bench.random, width).map((group) => batch.add(merger.stepFor(group)));
      if (found.every(Boolean)) break;
    }
  }
}

function payBack({ bench, budgets }: Merger, longest: number, mark: number, isAcceptable: () => boolean): void {
  if (budgets.wires) tighten(bench, budgets.wires, mark, longest, LEAST_GAIN * budgets.meanSaving);
  if (!isAcceptable()) winBackSlack(bench);
}
