/** The least pulse widths and periods that libraries and constraints ask of clocks. */

import type { PulseCheck } from "../design/cell";
import type { Clock } from "../design/constraints";
import type { PinId } from "../design/ids";
import { EARLY, EDGES, LATE, RISE, opposite, type Edge } from "../design/lanes";
import { pulseWidth } from "./clock-pairs";
import type { Search } from "./search";
import type { Signal } from "./signal";

export interface Pulse {
  readonly pin: PinId;
  readonly kind: PulseCheck["kind"];
  readonly clock: Clock;
  readonly requiredPs: number;
  readonly actualPs: number;
}

/** Every check of every clock. A stated width holds where the clock ends: at registers and outputs. */
export function* pulses(search: Search): Generator<Pulse> {
  const { netlist, clocks, constraints } = search.circuit;
  const isStated = Object.values(constraints.minPulseWidth).some(
    ({ design, clocks, pins }) => design !== undefined || clocks.size + pins.size > 0,
  );
  for (const net of clocks.reached) {
    for (const pin of netlist.pinsOn(net)) {
      const cellPin = netlist.cellPin(pin);
      const isEnd = cellPin ? cellPin.isClock : !netlist.pinDrives[pin];
      if (!(isStated && isEnd) && !cellPin?.pulseChecks.length) continue;
      for (const edge of EDGES) {
        for (const opening of search.store.signalsAt(pin, LATE, edge)) yield* pulsesFrom(search, opening);
      }
    }
  }
}

/** A pulse is narrowest if it opens late and closes early, but for the clock path that both edges share. */
function* pulsesFrom(search: Search, opening: Signal): Generator<Pulse> {
  const { store, propagation, pessimism, circuit } = search;
  const { pin, tag, edge } = opening;
  const { clock, clockEdge } = tag;
  if (tag.kind !== "clock" || !clock) return;
  const period = edge === RISE ? leastOfCell(search, pin, "period", edge) : undefined;
  if (period !== undefined) yield { pin, kind: "period", clock, requiredPs: period, actualPs: clock.period };

  const kind = edge === RISE ? "high" : "low";
  const stated = circuit.constraints.minPulseWidth[kind].at(circuit.netlist.pinOrigin[pin], clock);
  const requiredPs = stated ?? leastOfCell(search, pin, kind, edge);
  if (requiredPs === undefined) return;
  for (const closing of store.signalsAt(pin, EARLY, opposite(edge))) {
    if (closing.tag.kind !== "clock" || closing.tag.clock !== clock || closing.tag.clockEdge === clockEdge) continue;
    const skew =
      propagation.clockTime(closing.tag, pin, EARLY, closing.time) -
      propagation.clockTime(tag, pin, LATE, opening.time);
    const credit = pessimism.between(
      pessimism.lastHop(tag, pin, edge, LATE),
      pessimism.lastHop(closing.tag, pin, closing.edge, EARLY),
    );
    yield { pin, kind, clock, requiredPs, actualPs: pulseWidth(clock, clockEdge) + skew + credit };
  }
}

function leastOfCell({ circuit }: Search, pin: PinId, kind: Pulse["kind"], opening: Edge): number | undefined {
  let least: number | undefined;
  for (const check of circuit.pins.all[pin].pulseChecks) {
    if (check.kind !== kind) continue;
    const value = check.least.lookup(
      circuit.delays.clockSlew(pin, LATE, opening),
      circuit.delays.clockSlew(pin, LATE, opposite(opening)),
    );
    least = Math.max(value, least ?? value);
  }
  return least;
}
