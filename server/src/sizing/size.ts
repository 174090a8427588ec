import type { Workbench } from "../pricing/workbench";
import { repairTiming } from "./greedy";
import { Model } from "./model/model";
import { closeTiming } from "./recovery";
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
    relaxation.commit();
    for (let round = 0; round < MOST_CORRECTIONS && (model.breach > 0 || bench.isInLastMile); round++) {
      closeTiming(relaxation);
      if (relaxation.commit() === 0) break;
    }
  } finally {
    model.close();
  }
  if (bench.guard.breach > 0 || bench.isInLastMile) repairTiming(new Sizer(bench));
}
