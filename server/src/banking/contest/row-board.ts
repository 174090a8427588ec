/** A case of 2024 as a plain problem for each clock net. All flops are lifted, and their bits seated anew. */

import { cheapest, groupBy, sortedBy, sumOf } from "../../base/collections";
import { Refusal } from "../../base/diagnostics";
import { centre, type Point } from "../../base/geometry";
import type { Random } from "../../base/random";
import {
  dataPins,
  outputOf,
  type Case2024,
  type ContestBank,
  type ContestCell,
  type ContestInstance,
} from "../../formats/contest/iccad2024";
import { bestPoint, meanSpacing, worthwhileWidths } from "../groups";
import { diamond, type Flop, type Strategy } from "../problem";
import { DistanceTimer } from "./distance-timer";
import { Floor, boxOf } from "./floor";

/** How far a bit may go to meet others, in mean spacings between bits. */
const REACH = 4;
const PASSES = 4;
/** Of slack, as a share of the spread of the flops' delays. */
const BLUR = 0.25;

interface Bit extends Flop {
  readonly flop: ContestInstance;
  readonly pin: string;
}

/** A bank before it has a seat. `weight` is what a delay at its pins adds to the total lateness. */
interface Plan extends Pick<ContestBank, "cell" | "bits"> {
  readonly centre: Point;
  readonly weight: number;
}

export interface Score {
  readonly flops: number;
  readonly tns: number;
  readonly power: number;
  readonly area: number;
  readonly binsOver: number;
  readonly score: number;
}

export class RowBoard {
  readonly input: readonly ContestBank[];
  private readonly timer: DistanceTimer;
  private readonly types: readonly ContestCell[];

  constructor(private readonly design: Case2024) {
    const flops = [...design.instances.values()].filter(({ cell }) => cell.bits > 0);
    this.input = flops.map((flop) => ({ ...flop, bits: dataPins(flop.cell).map((pin) => ({ flop, pin })) }));
    this.timer = new DistanceTimer(design, this.input);
    this.types = sortedBy(
      [...design.cells.values()].filter(({ bits }) => bits > 0),
      (cell) => this.costOf(cell),
    );
  }

  scoreOf(banks: readonly ContestBank[]): Score {
    const { Alpha, Beta, Gamma, Lambda } = this.design.settings;
    const floor = new Floor(this.design);
    for (const bank of banks) floor.put(boxOf(bank));
    this.timer.update(banks);
    const [tns, { binsOver }] = [this.timer.totalLateness, floor];
    const [power, area] = [
      sumOf(banks, ({ cell }) => cell.power),
      sumOf(banks, ({ cell }) => cell.width * cell.height),
    ];
    return {
      flops: banks.length,
      tns,
      power,
      area,
      binsOver,
      score: Alpha * tns + Beta * power + Gamma * area + Lambda * binsOver,
    };
  }

  /** The flops as they are, on the nearest free sites. */
  legalised(): ContestBank[] {
    return this.seated(this.input.map((flop) => ({ ...flop, centre: centre(boxOf(flop)), weight: 1 })));
  }

  /** Groups the bits once. Then seats the banks again and again, those that timing has most often needed first. */
  solve(strategy: Strategy, random: Random): ContestBank[] {
    const { Alpha } = this.design.settings;
    const groups = this.grouped(strategy, random).map((bits) => ({ bits, data: 0, output: 0 }));
    const delays = this.types.map(({ qDelay }) => qDelay);
    const blur = BLUR * (Math.max(...delays) - Math.min(...delays)) || 1;
    let best = { banks: new Array<ContestBank>(), score: Infinity };
    this.timer.update(this.input);
    for (let pass = 1; pass <= PASSES; pass++) {
      const sensitivityOf = this.timer.sensitivities(blur);
      const plans = groups.map((group): Plan => {
        const { bits } = group;
        // A running mean, or two banks would take the same place from each other by turns.
        group.data += (sumOf(bits, ({ flop, pin }) => sensitivityOf(`${flop.name}/${pin}`)) - group.data) / pass;
        group.output +=
          (sumOf(bits, ({ flop, pin }) => sensitivityOf(`${flop.name}/${outputOf(pin)}`)) - group.output) / pass;
        const fitting = this.types.filter((each) => each.bits === bits.length);
        const cell = cheapest(fitting, (each) => this.costOf(each) + Alpha * group.output * each.qDelay);
        if (!cell) throw new Refusal(`The library has no one-bit flip-flop for ${bits[0].flop.name}`);
        return { cell, bits, centre: bestPoint(bits), weight: group.data + group.output };
      });
      const banks = this.seated(sortedBy(plans, ({ weight }) => -weight));
      const { score } = this.scoreOf(banks);
      if (score < best.score) best = { banks, score };
    }
    return best.banks;
  }

  /** Every bit is in one group, of a width that the library has. */
  private grouped(strategy: Strategy, random: Random): (readonly Bit[])[] {
    const powerOf = (width: number): number => this.costOf(this.types.find(({ bits }) => bits === width));
    const widths = worthwhileWidths(
      this.types.map(({ bits }) => bits),
      powerOf,
    );
    return this.domains().flatMap((flops) => {
      const groups: (readonly Bit[])[] = [];
      strategy({ flops, widths, powerOf, random, place: (members) => groups.push(members) > 0 });
      const banked = new Set(groups.flat());
      return [...groups, ...flops.filter((bit) => !banked.has(bit)).map((bit) => [bit])];
    });
  }

  /** In order. */
  private seated(plans: readonly Plan[]): ContestBank[] {
    const { Alpha, Lambda, DisplacementDelay } = this.design.settings;
    const floor = new Floor(this.design);
    return plans.map(({ cell, bits, centre: { x, y }, weight }, serial) => {
      const corner = { x: x - cell.width / 2, y: y - cell.height / 2 };
      const spot = floor.seat(cell, corner, Lambda / (Alpha * DisplacementDelay * (1 + weight) || 1));
      if (!spot) throw new Refusal(`There is no room for ${bits[0].flop.name}`);
      floor.put(boxOf({ cell, ...spot }));
      return { name: this.newName(serial), cell, bits, ...spot };
    });
  }

  /** The bits of each clock net. */
  private domains(): Bit[][] {
    const clocks = new Map(
      this.design.nets.flatMap((net) =>
        net.flatMap(({ instance, name }) => (name === "CLK" && instance ? [[instance, net] as const] : [])),
      ),
    );
    const domains = groupBy(
      this.input.flatMap(({ bits }) => bits),
      ({ flop }) => clocks.get(flop),
    );
    return Array.from(domains.values(), (bits) => {
      const spacing = meanSpacing(bits.map(({ flop }) => flop));
      return bits.map(({ flop, pin }) => {
        const home = centre(boxOf(flop));
        return { flop, pin, home, region: diamond(home, REACH * spacing), neighbours: [home] };
      });
    });
  }

  private costOf(cell: ContestCell | undefined): number {
    const { Beta, Gamma } = this.design.settings;
    return cell ? Beta * cell.power + Gamma * cell.width * cell.height : Infinity;
  }

  private newName(serial: number): string {
    let name = `bank${serial}`;
    while (this.design.instances.has(name)) name += "_";
    return name;
  }
}
