import { getOrCreate } from "../base/collections";
import { NONE } from "../base/columns";
import type { NetId, PinId } from "../design/ids";
import { LATE, RISE } from "../design/lanes";
import type { Workbench } from "../pricing/workbench";
import { widthOf } from "./drives";
import { rolePins, type BankType, type Single } from "./partitions";

/** Flops whose rates, loads and slews are within about this share of each other are priced as one. */
const ALIKE = 0.3;

interface Kind {
  readonly model: Single;
  readonly own: number;
  readonly perBit: Map<BankType, number>;
}

/** What flops cost the objective by themselves, and as bits of banks. */
export class Savings {
  private readonly kinds = new Map<string, Kind>();
  private readonly clockSinks = new Map<NetId, number>();
  private readonly known = new Map<Single, Kind>();

  constructor(private readonly bench: Workbench) {}

  ofSingle(flop: Single): number {
    return this.kindOf(flop).own + this.ofClockSink(flop);
  }

  /** In a bank full of flops that switch as this one does. */
  perBit(flop: Single, type: BankType): number {
    const { model, perBit } = this.kindOf(flop);
    return (
      getOrCreate(perBit, type, () => this.costOf(type, (role) => model.pins[role])) +
      this.ofClockSink(flop) / widthOf(type)
    );
  }

  saving(flop: Single, type: BankType): number {
    return this.ofSingle(flop) - this.perBit(flop, type);
  }

  /** Of a bit that is tied off, in a bank on a flop's clock and controls. */
  ofSpareBit(flop: Single, type: BankType): number {
    const own = this.costOf(type, (role) => (type.shape.shared.at(role) ? flop.pins[role] : NONE));
    return own + this.ofClockSink(flop) / widthOf(type);
  }

  /** The wire of a clock grows as the root of its sinks, so one more of them adds half of the mean. */
  private ofClockSink({ pins: [clock] }: Single): number {
    const { design, objective, power } = this.bench;
    const net = design.netlist.pinNet[clock];
    return getOrCreate(
      this.clockSinks,
      net,
      () =>
        (objective.perFemtofarad(net) * power.timer.wires.capacitance(net)) / (2 * design.netlist.netRows.length[net]),
    );
  }

  private costOf(type: BankType, pinFor: (role: number) => PinId): number {
    const pins = type.cell.pins.map((): PinId => NONE);
    for (const bit of type.shape.bits) for (const [role, index] of rolePins(bit).entries()) pins[index] = pinFor(role);
    return this.bench.costInPlace(type.cell, pins) / widthOf(type);
  }

  private kindOf(flop: Single): Kind {
    return getOrCreate(this.known, flop, () => {
      const { netlist } = this.bench.design;
      const cell = netlist.cell(flop.instance);
      return getOrCreate(this.kinds, `${cell.id}${flop.pins.map((pin) => this.circumstances(pin)).join()}`, () => ({
        model: flop,
        own: this.bench.costInPlace(cell, netlist.pinsOf(flop.instance)),
        perBit: new Map(),
      }));
    });
  }

  private circumstances(pin: PinId): string {
    const { design, power } = this.bench;
    const { activity, timer } = power;
    const net = pin === NONE ? NONE : design.netlist.pinNet[pin];
    if (net === NONE) return " ";
    const step = (value: number): number => Math.round(Math.log(value) / ALIKE);
    const strain = design.netlist.pinDrives[pin] ? timer.loads.worst(net) : timer.delays.clockSlew(pin, LATE, RISE);
    return ` ${design.netlist.pinIndex(pin)} ${step(activity.densities[net])} ${Math.round(activity.duties[net] / ALIKE)} ${step(strain)}`;
  }
}
