import { groupBy, sumOf } from "../base/collections";
import type { ArcSet, Cell } from "../design/cell";
import { EDGES, type Edge } from "../design/lanes";
import { Table } from "../design/table";

export const SWINGS_PER_SET = 4;

/** One input edge causing one output edge, with the worst tables of all its conditions. */
export interface Swing {
  /** The same in interchangeable cells. */
  readonly slot: number;
  readonly set: ArcSet;
  readonly fromEdge: Edge;
  readonly toEdge: Edge;
  readonly delay: Table;
  readonly slew: Table;
}

const NO_SLEW = Table.constant(0);
const known = new WeakMap<Cell, readonly Swing[]>();

function swingSlot(set: ArcSet, fromEdge: Edge, toEdge: Edge): number {
  return set.index * SWINGS_PER_SET + fromEdge * 2 + toEdge;
}

/** A cell's timing in the few tables that a local estimate needs. Paths through open latches are left to the timer. */
export function swingsOf(cell: Cell): readonly Swing[] {
  let swings = known.get(cell);
  if (swings) return swings;
  swings = cell.arcSets
    .filter(({ role }) => role !== "latch")
    .flatMap((set) =>
      Array.from(
        groupBy(set.arcs, ({ fromEdge, toEdge }) => swingSlot(set, fromEdge, toEdge)),
        ([slot, arcs]) => ({
          slot,
          set,
          fromEdge: arcs[0].fromEdge,
          toEdge: arcs[0].toEdge,
          delay: Table.envelope(arcs.map(({ delay }) => delay)),
          slew: Table.envelope(arcs.map(({ slew }) => slew ?? NO_SLEW)),
        }),
      ),
    );
  known.set(cell, swings);
  return swings;
}

/** The swings at one pin. */
interface PinSwings {
  /** By the edge that they cause. */
  readonly into: readonly (readonly Swing[])[];
  readonly outOf: readonly Swing[];
}

const knownByPin = new WeakMap<Cell, readonly PinSwings[]>();

/** By pin index. */
export function swingsAt(cell: Cell): readonly PinSwings[] {
  let byPin = knownByPin.get(cell);
  if (byPin) return byPin;
  byPin = cell.pins.map(({ index }) => ({
    into: EDGES.map((edge) => swingsOf(cell).filter(({ set, toEdge }) => set.to === index && toEdge === edge)),
    outOf: swingsOf(cell).filter(({ set }) => set.from === index),
  }));
  knownByPin.set(cell, byPin);
  return byPin;
}

/** The delay that a femtofarad adds, in the middle of a cell's tables. */
export function resistance(cell: Cell): number {
  const swings = swingsOf(cell);
  const slopes = sumOf(swings, ({ delay }) => {
    const [slew, load] = [delay.xs[delay.xs.length >> 1], delay.ys[delay.ys.length >> 1]];
    return delay.lookup(slew, load + 1) - delay.lookup(slew, load);
  });
  return slopes / Math.max(1, swings.length);
}

/** The capacitance of all of a cell's inputs. */
export function inputLoad({ pins }: Cell): number {
  return sumOf(pins, ({ drives, capacitance }) => (drives ? 0 : capacitance[0]));
}
