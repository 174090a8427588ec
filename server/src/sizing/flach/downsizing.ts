/** The power recoveries of Flach and Plácido: a higher threshold or a smaller size, wherever the timing allows it. */

import { range, sortedBy } from "../../base/collections";
import { NONE } from "../../base/columns";
import { Ladder, type Rung } from "../ladder";
import { attempt, budgeted, excuseAll } from "../recovery";
import type { Relaxation } from "../relaxation";
import { arrivalSensitivities, byGate } from "./influence";

/** In the order of their trial. */
const STEPS_DOWN: readonly Partial<Rung>[] = [{ speed: -1 }, { size: -1 }];

/** Flach's: from the inputs on, one pass over the thresholds and one over the sizes, until neither changes anything. */
export function downsizeInOrder(relaxation: Relaxation): void {
  const stepDown = stepperFor(relaxation);
  const gates = range(relaxation.model.network.gateCount);
  for (let isChanged = true; isChanged;) {
    isChanged = false;
    for (const step of STEPS_DOWN) for (const gate of gates) if (stepDown(gate, step)) isChanged = true;
  }
}

/** Plácido's: one pass, from the gates that endpoints feel least. Each goes as far down as it can. */
export function downsizeBySensitivity(relaxation: Relaxation): void {
  const { model } = relaxation;
  const stepDown = stepperFor(relaxation);
  const sensitivities = byGate(model, (view) => arrivalSensitivities(model.network, view));
  for (const gate of sortedBy(range(model.network.gateCount), (each) => sensitivities[each]))
    for (const step of STEPS_DOWN) while (stepDown(gate, step));
}

/** Returns what takes a step if it saves something and adds no violation, and tells whether it did. */
function stepperFor(relaxation: Relaxation): (gate: number, step: Partial<Rung>) => boolean {
  const { model, bench } = relaxation;
  const { appraiser } = model;
  const { optionCost, choice } = model.choices;
  const ladder = new Ladder(model.catalogue);
  const isOver = budgeted(model, () => bench.isOutOfTime);
  const latenessWith = (gate: number, option: number): number => {
    appraiser.appraise(gate, option);
    return appraiser.lateness();
  };
  bench.progress("Recovering power", 1);
  excuseAll(model);
  return (gate, step) => {
    const option = isOver() ? NONE : ladder.step(gate, step);
    if (option === NONE || optionCost[option] >= optionCost[choice[gate]]) return false;
    // Most steps fail in their own neighbourhood, which is far cheaper to time than their cone.
    model.updateRequireds();
    if (latenessWith(gate, option) > latenessWith(gate, choice[gate])) return false;
    const { violation } = relaxation;
    const { breach } = model;
    return attempt(model, gate, option, () => relaxation.violation <= violation && model.breach <= breach);
  };
}
