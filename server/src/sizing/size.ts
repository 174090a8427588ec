import type { Workbench } from "../pricing/workbench";
import { repairTiming } from "./greedy";
import { commit } from "./model/commit";
import { Model } from "./model/model";
import { closeTiming, relieveOverloads } from "./recovery";
import { Relaxation, type SizingMethod } from "./relaxation";
import { Sizer } from "./sizer";

const MOST_CORRECTIONS = 4;

/** Runs a method on the model, and gives the design its result. What the timer then finds amiss is mended. */
export function sizeBy(method: SizingMethod, bench: Workbench): void {
  const model = new Model(bench);
  try {
    if (model.network.gateCount === 0) return;
    const relaxation = new Relaxation(model);
    method.run(relaxation);
    commit(model);
    for (let round = 0; round < MOST_CORRECTIONS && needsRepair(bench); round++) {
      model.calibrate(false);
      relieveOverloads(relaxation);
      closeTiming(relaxation);
      if (commit(model) === 0 || bench.isOutOfTime) break;
    }
  } finally {
    model.close();
  }
  if (needsRepair(bench)) repairTiming(new Sizer(bench));
}

function needsRepair({ guard, isInLastMile }: Workbench): boolean {
  return guard.breach > 0 || isInLastMile;
}
