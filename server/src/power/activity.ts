import { NONE } from "../base/columns";
import { variableCount, type Cell } from "../design/cell";
import type { InstanceId, NetId } from "../design/ids";
import type { Netlist } from "../design/netlist";
import type { RecordedActivity } from "../design/recorded-activity";
import { bitsOfPins, isRestingInput, restLevel } from "../design/bank-bits";
import type { Timer } from "../timing/timer";
import { Propagation, type Toggling } from "./propagation";
import { readState, show, transferOf, type Signals } from "./transfer";

/** Transitions of an input in the shortest clock period. */
const INPUT_RATE = 0.1;
const AT_REST: Toggling = { density: 0, duty: 0 };

/**
 * How often each net switches: as a simulation recorded it, or else as propagated. It is a matter of logic, so it
 * outlasts resizing and merging.
 */
export class Activity {
  readonly densities: Float64Array;
  readonly duties: Float64Array;
  private readonly free: Toggling;
  private readonly netlist: Netlist;

  constructor(timer: Timer, recorded: RecordedActivity | undefined) {
    timer.update();
    this.netlist = timer.netlist;
    this.free = { density: INPUT_RATE / timer.period, duty: 0.5 };
    ({ densities: this.densities, duties: this.duties } = new Propagation(timer, this.free, recorded).atDrivers);
  }

  /** Gives the outputs of a new or rewired instance the activity that follows from its inputs. It spreads no further. */
  derive(instance: InstanceId): void {
    const [cell, nets] = [this.netlist.cell(instance), this.netlist.netsOf(instance)];
    for (const output of cell.pins.filter(({ drives, index }) => drives && nets[index] !== NONE)) {
      const signals = this.signals(cell, nets);
      transferOf(cell, output)?.apply(signals);
      this.densities[nets[output.index]] = signals.densities[output.index];
      this.duties[nets[output.index]] = signals.duties[output.index];
    }
  }

  /** What a cell would see with its pins on these nets. A stored bit is read off an output that shows it. */
  signals(cell: Cell, nets: readonly NetId[]): Signals {
    const densities = new Array<number>(variableCount(cell)).fill(0);
    const duties = new Array<number>(variableCount(cell)).fill(0.5);
    const signals = { densities, duties };
    for (const { index, drives } of cell.pins) {
      const net = nets[index];
      const open = drives ? AT_REST : this.free;
      densities[index] = net === NONE ? open.density : this.densities[net];
      duties[index] = net === NONE ? open.duty : this.dutyOf(net);
      if (isRestingInput(this.netlist, cell, index, net)) {
        densities[index] = 0;
        duties[index] = net === NONE ? restLevel(cell, index) : this.netlist.netTie[net];
      }
    }
    for (const pin of cell.pins) if (pin.drives) readState(signals, cell, pin);
    if (cell.storage.length > 1 && nets.includes(NONE)) showOnOpenOutputs(signals, cell, nets);
    return signals;
  }

  private dutyOf(net: NetId): number {
    const { invertedNets } = this.netlist;
    return invertedNets.size > 0 && invertedNets.has(net) ? 1 - this.duties[net] : this.duties[net];
  }
}

/** An output that a new bank leaves open still switches, if its bit is in use. */
function showOnOpenOutputs(signals: Signals, cell: Cell, nets: readonly NetId[]): void {
  const bits = bitsOfPins(cell);
  const wired = cell.pins.filter(({ drives, index }) => drives && nets[index] !== NONE);
  for (const pin of wired) readState(signals, cell, pin);
  for (const { index, logic } of cell.pins) {
    if (logic && nets[index] === NONE && wired.some((other) => bits[other.index] === bits[index]))
      show(signals, index, logic);
  }
}
