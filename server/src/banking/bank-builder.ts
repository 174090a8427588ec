import { cheapest, getOrCreate, sumOf } from "../base/collections";
import { distanceTo, type Point } from "../base/geometry";
import { leastAssignment } from "../base/assignment";
import type { Design } from "../design/design";
import type { Change } from "../design/journal";
import { MIRRORED, UNPLACED, pinAt, type Footprint, type Spot } from "../design/placement";
import type { SeatPrices, SeatRequest, Seating } from "../physical/legaliser";
import { BankWiring } from "./bank-wiring";
import type { Tethered } from "./budgets";
import type { MergeRules } from "./merge-rules";
import { rolePins, type BankType } from "./partitions";

/** How far from its best point a bank may be seated, in row heights. */
const SEAT_REACH = 8;

/** A group that a strategy wants in a bank. */
export interface Group {
  readonly members: readonly Tethered[];
  /** Of one width and drive, cheapest first. */
  readonly types: readonly BankType[];
  readonly centre: Point;
  /** By default, a seat costs its distance from the centre, and a push its length. */
  readonly prices?: SeatPrices;
  /** What a seat may cost. By default, anything. */
  readonly budget?: number;
}

export interface Floor {
  seat(request: SeatRequest): Seating | undefined;
}

/** Works out the changes that put a group of flops into a bank: its shape, its seat, and which bit is whose. */
export class BankBuilder {
  private readonly wiring: BankWiring;
  /** By bit, and then by role. */
  private readonly pinIndices = new Map<BankType, number[][]>();

  constructor(
    private readonly design: Design,
    private readonly floor: Floor | undefined,
    rules?: MergeRules,
  ) {
    this.wiring = new BankWiring(design.netlist, rules);
  }

  /** The bank comes last. Undefined if none of the cells finds room. */
  build({ members, types, centre, prices, budget }: Group): Change[] | undefined {
    const { placement } = this.design;
    const replacing = members.map(({ instance }) => instance);
    if (!placement || placement.status[replacing[0]] === UNPLACED)
      return [this.wiring.bank(members, types[0], undefined)];
    let best: (Seating & { type: BankType; footprint: Footprint }) | undefined;
    for (const type of types) {
      const footprint = placement.footprint(type.cell);
      if (!footprint) continue;
      const wanted = { x: centre.x - footprint.width / 2, y: centre.y - footprint.height / 2, orientation: 0 };
      const request = { cell: type.cell, wanted, replacing, reach: SEAT_REACH, weight: members.length, prices };
      const seating = this.floor?.seat({ ...request, budget: best?.cost ?? budget });
      if (seating && seating.cost < (best?.cost ?? Infinity)) best = { type, footprint, ...seating };
    }
    if (!best) return undefined;

    const { type, footprint, pushes } = best;
    const facings = [best.spot, { ...best.spot, orientation: best.spot.orientation ^ MIRRORED }];
    const matchings = facings.map((spot) => ({ spot, ...this.match(members, type, footprint, spot) }));
    const { spot, bits } = cheapest(matchings, ({ cost }) => cost) ?? matchings[0];
    return [...pushes, this.wiring.bank(bits, type, spot)];
  }

  /** Gives the members the bits that make their wires cost least. */
  private match(
    members: readonly Tethered[],
    type: BankType,
    footprint: Footprint,
    spot: Spot,
  ): { bits: readonly (Tethered | undefined)[]; cost: number } {
    if (type.shape.chain || members.every(({ tethers }) => tethers.length === 0)) return { bits: members, cost: 0 };
    const indices = getOrCreate(this.pinIndices, type, () => type.shape.bits.map((bit) => rolePins(bit)));
    // A wire that neither switches nor is late is still better short.
    const least = sumOf(members, ({ tethers }) => sumOf(tethers, ({ weight }) => weight)) / members.length / 10 || 1;
    const costs = members.map(({ tethers }) =>
      indices.map((pins) =>
        sumOf(
          tethers,
          (tether) => (least + tether.weight) * distanceTo(tether, pinAt(footprint, pins[tether.role], spot)),
        ),
      ),
    );
    const chosen = leastAssignment(costs);
    const bits = indices.map((_, bit): Tethered | undefined => members[chosen.indexOf(bit)]);
    return { bits, cost: sumOf(chosen.entries(), ([member, bit]) => costs[member][bit]) };
  }
}
