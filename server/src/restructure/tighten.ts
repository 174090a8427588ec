/** Lets the cells around a change follow it, where that shortens their wires. */

import { sortedBy } from "../base/collections";
import { NONE } from "../base/columns";
import { boundingBox, centre } from "../base/geometry";
import type { InstanceId } from "../design/ids";
import { MIRRORED, sameSpot, type Placement, type Spot } from "../design/placement";
import type { SeatPrices } from "../physical/legaliser";
import { cheapestPoint, costAt, type WirePrices } from "../pricing/wire-prices";
import type { Workbench } from "../pricing/workbench";

/** In row heights. */
const SEAT_REACH = 3;
/** The cells on a larger net hardly feel one of them move. */
const LARGEST_NET = 4;
const MOST_PASSES = 4;
/** Finding room may cost this share of what a move would gain. */
const KEPT_GAIN = 0.6;

/** The instances that have changed since a mark, and those on their small nets. */
function around({ journal, design: { netlist } }: Workbench, mark: number): Set<InstanceId> {
  const changed = journal.entries.slice(mark).map(({ instance }) => instance);
  const nets = new Set(changed.flatMap((instance) => netlist.netsOf(instance)));
  const neighbours = [...nets]
    .filter((net) => net !== NONE && netlist.netRows.length[net] <= LARGEST_NET)
    .flatMap((net) => netlist.pinsOn(net).map((pin) => netlist.pinInstance[pin]));
  return new Set([...neighbours, ...changed].filter((instance) => instance !== NONE && !netlist.removed[instance]));
}

/**
 * Moves or mirrors instances, the largest gain first, until signal wire is no longer than `longest` or no move gains
 * `leastGain`. A cell that has moved gives its neighbours a new chance.
 */
export function tighten(bench: Workbench, wires: WirePrices, mark: number, longest: number, leastGain: number): void {
  const { design, legaliser, journal, analysis } = bench;
  const { netlist, placement } = design;
  if (!placement || !legaliser?.canMove) return;
  const isOver = (): boolean => wires.length() <= longest || bench.isOutOfTime;
  for (let [pass, since] = [0, mark]; pass < MOST_PASSES && !isOver(); pass++) {
    const offers = [...around(bench, since)]
      .filter((instance) => legaliser.isMovable(instance) && !analysis.isClockCell(instance))
      .map((instance) => ({ instance, gain: bestMove(wires, placement, instance).gain }))
      .filter(({ gain }) => gain > leastGain);
    since = journal.mark();
    for (const { instance } of sortedBy(offers, ({ gain }) => -gain)) {
      if (isOver()) return;
      const { wanted, prices, gain } = bestMove(wires, placement, instance);
      const request = {
        cell: netlist.cell(instance),
        wanted,
        replacing: [instance],
        reach: SEAT_REACH,
        weight: 1,
        prices,
      };
      const seating = gain > leastGain ? legaliser.seat({ ...request, budget: KEPT_GAIN * gain }) : undefined;
      if (!seating || sameSpot(seating.spot, placement.spot(instance))) continue;
      for (const move of [...seating.pushes, { kind: "move", instance, spot: seating.spot } as const])
        journal.apply(move);
    }
  }
}

function bestMove(
  wires: WirePrices,
  placement: Placement,
  instance: InstanceId,
): { wanted: Spot; prices: SeatPrices; gain: number } {
  const home = placement.spot(instance);
  const here = centre(placement.box(instance) ?? boundingBox([home]));
  const own = wires.pullsOn(instance);
  const facings = [own, wires.pullsOn(instance, undefined, true)].map((pulls) => {
    const point = cheapestPoint(pulls, here);
    return { pulls, point, cost: costAt(pulls, point) };
  });
  const mirrors = facings[1].cost < facings[0].cost;
  const { pulls, point, cost } = facings[Number(mirrors)];
  return {
    wanted: {
      x: home.x + point.x - here.x,
      y: home.y + point.y - here.y,
      orientation: home.orientation ^ (mirrors ? MIRRORED : 0),
    },
    prices: wires.seatPrices(pulls, point),
    gain: costAt(own, here) - cost - wires.riskOf(instance),
  };
}
