/** Gives the design the model's cells. */

import { cheapest, range, sortedBy, sumOf } from "../../base/collections";
import { NONE } from "../../base/columns";
import { manhattan } from "../../base/geometry";
import type { Cell } from "../../design/cell";
import type { Change, Move } from "../../design/journal";
import { NO_ROOM } from "../sizer";
import type { Model } from "./model";
import { OVERLOAD_PRICE, SLACK_PRICE } from "./state";

/** A cell that is pushed lengthens some of its wires and shortens others. On the whole, they grow by this share of the way. */
const STRETCH = 0.25;
/** At worst, with other pushes and another shape of the estimate, they grow by so many times the way. */
const RESHAPING = 3;

/**
 * Cells shrink first, to make room for those that grow. An option is ruled out if it finds no room, or if the wire that its
 * pushes add costs more than it gains; its gate then takes the best that is smaller. Returns how many cells changed.
 */
export function commit(model: Model): number {
  const { bench, catalogue, choices, network } = model;
  const { netlist } = bench.design;
  const cellsOf = (gate: number): Cell[] => [
    netlist.cell(network.gateInstance[gate]),
    catalogue.cellOf(choices.choice[gate]),
  ];
  const changed = range(network.gateCount).filter((gate) => cellsOf(gate)[0] !== cellsOf(gate)[1]);
  const growthOf = (gate: number): number => cellsOf(gate)[1].area - cellsOf(gate)[0].area;
  // The largest are the hardest to seat.
  for (const gate of sortedBy(changed, (gate) => (growthOf(gate) > 0 ? 1 / growthOf(gate) : 0)))
    for (const change of seated(model, gate)) bench.journal.apply(change);
  for (const rider of model.riders) rider.commit();
  model.update();
  return changed.length;
}

function seated(model: Model, gate: number): Change[] {
  const { bench, catalogue, choices } = model;
  const instance = model.network.gateInstance[gate];
  const present = catalogue.optionFor(gate, bench.design.netlist.cell(instance));
  while (choices.choice[gate] !== present) {
    const [wanted, cell] = [choices.choice[gate], catalogue.cellOf(choices.choice[gate])];
    const changes = bench.legaliser
      ? bench.legaliser.resize(instance, cell)
      : [{ kind: "resize", instance, cell } as const];
    if (changes?.length === 1) return changes;
    const isSmaller = (option: number): boolean => option === present || catalogue.cellOf(option).area < cell.area;
    const next =
      cheapest(catalogue.optionsOf(gate).filter(isSmaller), (option) => costOf(model, gate, option)) ?? present;
    const price = sumOf(changes ?? [], (change) => (change.kind === "move" ? priceOf(model, change) : 0));
    if (changes && costOf(model, gate, wanted) + price <= costOf(model, gate, next)) return changes;
    if (!changes) bench.notes.add(NO_ROOM);
    model.resize(gate, next);
    for (const option of catalogue.optionsOf(gate)) if (!isSmaller(option)) choices.optionCost[option] = Infinity;
  }
  return [];
}

function costOf({ appraiser, knobs }: Model, gate: number, option: number): number {
  const cost = appraiser.appraise(gate, option) + knobs[OVERLOAD_PRICE] * appraiser.overload;
  return cost + knobs[SLACK_PRICE] * (appraiser.lateness() + appraiser.earliness());
}

function priceOf({ bench, network, views, knobs }: Model, { instance, spot }: Move): number {
  const { netlist, placement, wireRate } = bench.design;
  if (!placement || !wireRate) return 0;
  const most = (wireRate.femtofarads * manhattan(placement.spot(instance), spot)) / placement.floorplan.unitsPerMicron;
  return sumOf(netlist.netsOf(instance), (net) => {
    if (net === NONE) return 0;
    const rising = network.netSignal[net];
    const perFemtofarad = sumOf(views, ({ loadPrice }) => loadPrice[rising] + loadPrice[rising + 1]);
    const mayBreakLimit = views.some(({ load, maxLoad, loadAllowance }) => {
      const room = maxLoad[rising] / loadAllowance[rising] - Math.max(load[rising], load[rising + 1]);
      return room >= 0 && room < RESHAPING * most;
    });
    return (
      STRETCH * most * (bench.objective.perFemtofarad(net) + perFemtofarad) +
      (mayBreakLimit ? knobs[OVERLOAD_PRICE] : 0)
    );
  });
}
