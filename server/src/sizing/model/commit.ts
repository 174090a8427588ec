/** Gives the design the model's cells. */

import { cheapest, range, sortedBy } from "../../base/collections";
import type { Change } from "../../design/journal";
import { NO_ROOM } from "../sizer";
import type { Model } from "./model";
import { OVERLOAD_PRICE, setOption } from "./state";

/**
 * Cells shrink first, to make room for those that grow. An option that finds no room is ruled out, and its gate takes the
 * best that does. The model is then calibrated again. Returns how many cells changed.
 */
export function commit(model: Model): number {
  const { bench, catalogue, choices, network } = model;
  const { netlist } = bench.design;
  const growth = (gate: number): number =>
    catalogue.cellOf(choices.choice[gate]).area - netlist.cell(network.gateInstance[gate]).area;
  const changed = range(network.gateCount).filter(
    (gate) => catalogue.cellOf(choices.choice[gate]) !== netlist.cell(network.gateInstance[gate]),
  );
  const mark = bench.journal.mark();
  // The largest are the hardest to seat.
  for (const gate of sortedBy(changed, (gate) => (growth(gate) <= 0 ? -Infinity : -growth(gate))))
    for (const change of seated(model, gate)) bench.journal.apply(change);
  for (const rider of model.riders) rider.commit();
  if (bench.journal.mark() !== mark) model.calibrate();
  return changed.length;
}

function seated(model: Model, gate: number): Change[] {
  const { bench, catalogue, choices, appraiser } = model;
  const instance = model.network.gateInstance[gate];
  for (;;) {
    const cell = catalogue.cellOf(choices.choice[gate]);
    if (cell === bench.design.netlist.cell(instance)) return [];
    const changes = bench.legaliser
      ? bench.legaliser.resize(instance, cell)
      : [{ kind: "resize", instance, cell } as const];
    if (changes) return changes;
    bench.notes.add(NO_ROOM);
    const present = catalogue.optionFor(gate, bench.design.netlist.cell(instance));
    for (const option of catalogue.optionsOf(gate))
      if (option !== present && catalogue.cellOf(option).area >= cell.area) choices.optionCost[option] = Infinity;
    const costOf = (option: number): number =>
      appraiser.appraise(gate, option) + model.knobs[OVERLOAD_PRICE] * appraiser.overload;
    setOption(model, gate, cheapest(catalogue.optionsOf(gate), costOf) ?? present);
  }
}
