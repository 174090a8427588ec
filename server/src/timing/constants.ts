import { NONE, flags } from "../base/columns";
import { variableCount, type Arc, type ArcSet, type Cell } from "../design/cell";
import type { InstanceId, NetId, PinId } from "../design/ids";
import { FOLLOWS, INVERTS, UNKNOWN } from "../design/logic";
import type { Netlist } from "../design/netlist";

/** The values that ties and case analysis fix. They cross gates but not registers, so no resize or merge alters them. */
export class Constants {
  /** 0, 1 or NONE. */
  private readonly netValues: Int8Array;

  constructor(
    private readonly netlist: Netlist,
    private readonly caseValues: ReadonlyMap<PinId, 0 | 1>,
  ) {
    this.netValues = flags(netlist.netCount, NONE);
    const isTie = netlist.library.loaded.map(({ pins }) =>
      pins.some(({ logic }) => logic?.rows.every((row) => row === logic.rows[0])),
    );
    const pending = netlist.instances().filter((instance) => isTie[netlist.cellId[instance]]);
    const fix = (net: NetId, value: number): void => {
      this.netValues[net] = value;
      for (const sink of netlist.sinksOf(net)) if (!netlist.isPort(sink)) pending.push(netlist.pinInstance[sink]);
    };
    for (let net = 0 as NetId; net < netlist.netCount; net++)
      if (netlist.netTie[net] !== NONE) fix(net, netlist.netTie[net]);
    for (const [pin, value] of caseValues) {
      if (netlist.pinDrives[pin] && netlist.pinNet[pin] !== NONE) fix(netlist.pinNet[pin], value);
      if (!netlist.isPort(pin)) pending.push(netlist.pinInstance[pin]);
    }
    for (let instance = pending.pop(); instance !== undefined; instance = pending.pop()) this.settle(instance, fix);
  }

  /** 0, 1 or UNKNOWN. */
  valueAt(pin: PinId): number {
    const forced = this.caseValues.size > 0 ? this.caseValues.get(this.netlist.pinOrigin[pin]) : undefined;
    const net = this.netlist.pinNet[pin];
    if (net === NONE) return forced ?? this.netlist.tiedOff.get(pin) ?? UNKNOWN;
    return forced ?? (this.netValues[net] === NONE ? UNKNOWN : this.netValues[net]);
  }

  isConstant(pin: PinId): boolean {
    return this.valueAt(pin) !== UNKNOWN;
  }

  /** The values of a cell's variables, or undefined in the usual case that no pin is constant. */
  valuesOf(instance: InstanceId): number[] | undefined {
    const cell = this.netlist.cell(instance);
    let values: number[] | undefined;
    for (let index = 0; index < cell.pins.length; index++) {
      const value = this.valueAt(this.netlist.pinOf(instance, index));
      if (value !== UNKNOWN) (values ??= unknownValues(cell))[index] = value;
    }
    return values;
  }

  /** Whether its inputs hold an output of an instance constant. */
  wouldFix(instance: InstanceId): boolean {
    return this.fixedOutputs(instance).length > 0;
  }

  /** Fixes those outputs of an instance that have become constant. */
  private settle(instance: InstanceId, fix: (net: NetId, value: number) => void): void {
    for (const [net, value] of this.fixedOutputs(instance)) {
      if (this.netValues[net] === NONE && this.netlist.driverCount[net] <= 1) fix(net, value);
    }
  }

  private fixedOutputs(instance: InstanceId): [NetId, number][] {
    const { netlist } = this;
    const cell = netlist.cell(instance);
    const values = this.valuesOf(instance) ?? unknownValues(cell);
    return cell.pins.flatMap(({ index, logic, floatsWhen }): [NetId, number][] => {
      const value = logic?.probability(values);
      const isFixed = (value === 0 || value === 1) && !floatsWhen?.probability(values);
      return isFixed ? [[netlist.pinNet[netlist.pinOf(instance, index)], value]] : [];
    });
  }
}

function unknownValues(cell: Cell): number[] {
  return new Array<number>(variableCount(cell)).fill(UNKNOWN);
}

/** Whether a signal can take an arc when the cell's variables have these values. */
export function permits(cell: Cell, set: ArcSet, arc: Arc, values: readonly number[]): boolean {
  const isOverruled = arc.when
    ? arc.when.probability(values) === 0
    : set.arcs.some(({ when }) => when?.probability(values) === 1);
  if (isOverruled) return false;
  const { logic, floatsWhen } = cell.pins[set.to];
  if (floatsWhen?.probability(values) === 1) return false;
  if (set.role !== "logic" || !logic?.uses(set.from)) return true;
  return (logic.sense(set.from, values) & (arc.fromEdge === arc.toEdge ? FOLLOWS : INVERTS)) !== 0;
}
