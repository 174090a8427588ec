/** The library as sizers see it: the cells that are or may be in the design, and what each costs in each gate's place. */

import { getOrCreate, range } from "../../base/collections";
import { IntList, NONE, doubles, ints, shared } from "../../base/columns";
import type { Cell } from "../../design/cell";
import type { InstanceId } from "../../design/ids";
import { LANES, LATE, edgeOf, modeOf } from "../../design/lanes";
import { Table } from "../../design/table";
import { SWINGS_PER_SET, inputLoad, swingsOf, type Swing } from "../../pricing/cell-timing";
import type { Workbench } from "../../pricing/workbench";
import { roughSlew } from "../../timing/effective-capacitance";
import { PiModel } from "../../timing/pi-model";
import type { Options } from "../options";
import { NO_DELAY, type TablePair } from "./tables";

/** An option is one cell for one gate. A master is a cell, by its place in the catalogue. */
export interface Choices {
  /** By gate: its options, cheapest first. */
  readonly optionStart: Int32Array;
  readonly optionMaster: Int32Array;
  /** To the objective. Infinity for an option that has been ruled out. */
  readonly optionCost: Float64Array;
  /** By gate: the option that it has. */
  readonly choice: Int32Array;
  /** By master: the capacitance of all its inputs. */
  readonly masterLoad: Float64Array;
  /** By master: its tables, one for each slot, and its pins. */
  readonly tableStart: Int32Array;
  readonly masterPinStart: Int32Array;
}

export class Catalogue {
  /** By master. */
  readonly cells: Cell[] = [];
  readonly choices: Choices;
  private readonly masters = new Map<Cell, number>();

  constructor(bench: Workbench, options: Options, gateInstance: ArrayLike<InstanceId>) {
    const { netlist } = bench.design;
    for (const instance of netlist.instances()) this.masterOf(netlist.cell(instance));
    const [starts, masters, costs, choice] = [
      new IntList(),
      new IntList(),
      new Array<number>(),
      ints(gateInstance.length),
    ];
    for (let gate = 0; gate < gateInstance.length; gate++) {
      const cells = options.cellsFor(gateInstance[gate]);
      const own = bench.costsInPlace(cells, netlist.pinsOf(gateInstance[gate]));
      starts.push(masters.length);
      for (const index of range(cells.length).sort((a, b) => own[a] - own[b])) {
        if (cells[index] === netlist.cell(gateInstance[gate])) choice[gate] = masters.length;
        masters.push(this.masterOf(cells[index]));
        costs.push(own[index]);
      }
    }
    starts.push(masters.length);
    this.choices = {
      optionStart: starts.shared(),
      optionMaster: masters.shared(),
      optionCost: shared(doubles, costs),
      choice,
      masterLoad: shared(doubles, this.cells.map(inputLoad)),
      tableStart: this.startsBy((cell) => checkSlot(cell, cell.pins.length, 0)),
      masterPinStart: this.startsBy(({ pins }) => pins.length),
    };
  }

  masterOf(cell: Cell): number {
    return getOrCreate(this.masters, cell, () => this.cells.push(cell) - 1);
  }

  cellOf(option: number): Cell {
    return this.cells[this.choices.optionMaster[option]];
  }

  optionsOf(gate: number): number[] {
    const { optionStart, optionCost } = this.choices;
    const options: number[] = [];
    for (let option = optionStart[gate]; option < optionStart[gate + 1]; option++)
      if (optionCost[option] < Infinity) options.push(option);
    return options;
  }

  /** NONE if the gate cannot have that cell. */
  optionFor(gate: number, cell: Cell): number {
    const { optionStart } = this.choices;
    for (let option = optionStart[gate]; option < optionStart[gate + 1]; option++)
      if (this.cellOf(option) === cell) return option;
    return NONE;
  }

  private startsBy(count: (cell: Cell) => number): Int32Array {
    const starts = ints(this.cells.length + 1);
    for (const [master, cell] of this.cells.entries()) starts[master + 1] = starts[master] + count(cell);
    return starts;
  }
}

/** A cell's slots are those of its swings, and then one for each pin and lane. */
export function checkSlot({ arcSets }: Cell, pin: number, inLane: number): number {
  return arcSets.length * SWINGS_PER_SET + pin * LANES + inLane;
}

/** By slot. A check's table takes the clock's slew in place of a load, and a hold time is a negative delay. */
export function slotsOf(cell: Cell, isWired: boolean): TablePair[] {
  const slots = new Array<TablePair>(checkSlot(cell, cell.pins.length, 0)).fill(NO_DELAY);
  for (const swing of swingsOf(cell)) slots[swing.slot] = isWired ? behindWire(swing, cell) : swing;
  for (const { index, checks } of cell.pins) {
    for (let inLane = 0; inLane < LANES && checks.length > 0; inLane++) {
      const margins = checks.flatMap(({ mode, margins }) => (mode === modeOf(inLane) && margins[edgeOf(inLane)]) || []);
      if (margins.length === 0) continue;
      const delay = transposed(Table.envelope(margins), modeOf(inLane) === LATE ? 1 : -1);
      slots[checkSlot(cell, index, inLane)] = { ...NO_DELAY, delay };
    }
  }
  return slots;
}

/** Behind a resistive wire the timer takes the slew of a waveform, which has a longer tail than the table's. */
function behindWire({ delay, slew, toEdge }: Swing, { thresholds }: Cell): TablePair {
  const { xs, ys, values } = slew;
  const wire = new PiModel();
  wire.resistance = Infinity;
  const slews = values.map((tableSlew, at) => {
    const [x, load] = [xs[Math.floor(at / ys.length)], (wire.far = ys[at % ys.length])];
    return roughSlew(tableSlew, delay.lookup(x, load + 1) - delay.lookup(x, load), wire, thresholds[toEdge]);
  });
  return { delay, slew: new Table(xs, ys, slews) };
}

function transposed({ xs, ys, values }: Table, sign: number): Table {
  return new Table(
    ys,
    xs,
    values.map((_, at) => sign * values[(at % xs.length) * ys.length + Math.floor(at / xs.length)]),
  );
}
