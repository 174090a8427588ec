/** Multi-gate sizing (Sharma et al., 2017), which finds savings that no gate can make alone. */

import { sumOf } from "../base/collections";
import { NONE } from "../base/columns";
import { cheapestOption } from "./descent";
import type { Ladder } from "./ladder";
import type { Model } from "./model/model";
import { signalsOf, sinksOf } from "./model/network";
import type { Relaxation } from "./relaxation";

const LEVELS_BETWEEN_TIMINGS = 4;

export function downsizeWithFanouts({ model, slackTolerance }: Relaxation, ladder: Ladder): void {
  const { gateStart } = model.network;
  for (let level = 0; level < gateStart.length - 1; level++) {
    if (level % LEVELS_BETWEEN_TIMINGS === 0) model.updateRequireds();
    for (let gate = gateStart[level]; gate < gateStart[level + 1]; gate++)
      tryDownsizing(model, ladder, gate, slackTolerance);
  }
  model.retime();
}

/** Takes a gate one size down, and lets each fanout answer by a size. All is undone unless power falls and slack holds. */
function tryDownsizing(model: Model, ladder: Ladder, gate: number, slackTolerance: number): void {
  const { appraiser, network } = model;
  const { choice, optionCost } = model.choices;
  const smaller = ladder.step(gate, { size: -1 });
  if (smaller === NONE || loadsFurther(model, gate, smaller)) return;

  const sinks = signalsOf(network, gate, "outputs").flatMap((signal) => sinksOf(network, signal));
  const group = [...new Set([gate, ...sinks.sort((a, b) => a - b)])];
  const options = group.map((member) => choice[member]);
  const restore = (): void => group.forEach((member, index) => model.resize(member, options[index]));
  // The neighbourhood is timed first, so that what earlier moves have done to it is not laid to this one.
  restore();
  const before = standingOf(model, group);
  model.resize(gate, smaller);
  for (const fanout of group.slice(1)) {
    const sizes = [-1, 1].map((size) => ladder.step(fanout, { size })).filter((option) => option !== NONE);
    model.resize(fanout, cheapestOption(appraiser, optionCost, fanout, choice[fanout], sizes, slackTolerance));
  }
  const after = standingOf(model, group);
  if (after.cost >= before.cost || after.shortage > before.shortage || after.overload > before.overload) restore();
}

/** Whether an option would take the gate's outputs further over their limits. */
function loadsFurther({ appraiser, choices }: Model, gate: number, option: number): boolean {
  appraiser.appraise(gate, choices.choice[gate]);
  const { outputOverload } = appraiser;
  appraiser.appraise(gate, option);
  return appraiser.outputOverload > outputOverload;
}

function standingOf(
  { appraiser, choices }: Model,
  group: readonly number[],
): Record<"cost" | "shortage" | "overload", number> {
  let [shortage, overload] = [0, 0];
  for (const gate of group) {
    appraiser.appraise(gate, choices.choice[gate]);
    shortage += appraiser.lateness() + appraiser.earliness();
    overload += appraiser.overload;
  }
  return { cost: sumOf(group, (gate) => choices.optionCost[choices.choice[gate]]), shortage, overload };
}
