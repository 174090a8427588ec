/** Lets a flop's Q become a bank's QN, or the reverse, by turning the gates that it feeds to the opposite sense. */

import { cheapest, getOrCreate } from "../base/collections";
import { hasBlackBoxes } from "../design/black-boxes";
import { arcsKey, type Cell } from "../design/cell";
import type { Design } from "../design/design";
import type { PinId } from "../design/ids";
import type { Change, Journal, Resize } from "../design/journal";
import type { Legaliser } from "../physical/legaliser";
import { resistance } from "../pricing/cell-timing";
import { apart, typicalLeakage } from "../sizing/options";
import type { Analysis } from "../timing/analysis";

interface Knowledge {
  readonly opposites: Map<Cell, Cell[]>;
  /** A constraint may name an edge, and a scan chain has a sense. */
  readonly bound: ReadonlySet<PinId>;
}

const known = new WeakMap<Design, Knowledge>();

/**
 * The changes that must go with a bank that lists this output in `inverts`. They hold for the design as it is now, so
 * apply them before any other is worked out. Undefined unless it feeds only inverters and buffers of its own module.
 */
export function polarityChanges(
  { design, journal, timers }: Analysis,
  output: PinId,
  legaliser?: Legaliser,
): Change[] | undefined {
  const { netlist, protections } = design;
  const { opposites, bound } = knowledgeOf(design);
  const [net, scope] = [netlist.pinNet[output], netlist.instanceScope[netlist.pinInstance[output]]];
  const isFree = (pin: PinId): boolean =>
    !netlist.isPort(pin) &&
    netlist.instanceScope[netlist.pinInstance[pin]] === scope &&
    !bound.has(netlist.pinOrigin[pin]);
  const staysInside = (netlist.netScope[net] === scope || netlist.netNames[net] === "") && !hasBlackBoxes(design);
  if (!staysInside || netlist.driverCount[net] !== 1 || !netlist.pinsOn(net).every(isFree)) return undefined;
  if (timers.some(({ clocks }) => clocks.clocksAt(output).length > 0)) return undefined;

  const exchanges: Resize[] = [];
  for (const gate of netlist.sinksOf(net).map((sink) => netlist.pinInstance[sink])) {
    const old = netlist.cell(gate);
    const cell = getOrCreate(opposites, old, () => [oppositeOf(design, old) ?? []].flat()).at(0);
    if (!cell || protections.frozen.has(gate) || protections.keptSingle.has(gate)) return undefined;
    exchanges.push({ kind: "resize", instance: gate, cell });
  }
  return legaliser ? seated(journal, legaliser, exchanges) : exchanges;
}

/** Each finds room among those before it. */
function seated(journal: Journal, legaliser: Legaliser, exchanges: readonly Resize[]): Change[] | undefined {
  const mark = journal.mark();
  return journal.tryOut(() => {
    for (const { instance, cell } of exchanges) {
      const changes = legaliser.resize(instance, cell);
      if (!changes) return undefined;
      for (const change of changes) journal.apply(change);
    }
    return journal.changesSince(mark);
  });
}

function knowledgeOf(design: Design): Knowledge {
  let knowledge = known.get(design);
  if (!knowledge) {
    const constrained = design.corners.flatMap(({ constraints }) => [...constraints.treatments().keys()]);
    const scanned = Array.from(design.protections.scanPlaces.values(), ({ output }) => output);
    known.set(design, (knowledge = { opposites: new Map(), bound: new Set([...constrained, ...scanned]) }));
  }
  return knowledge;
}

/** The buffer that is most like an inverter in drive and leakage, or the reverse. Its pins are in the same order. */
function oppositeOf({ netlist, protections }: Design, gate: Cell): Cell | undefined {
  const sense = senseOf(gate);
  if (sense === undefined) return undefined;
  const candidates = netlist.library
    .cellsWhere((outline) => senseOf(outline) === 1 - sense && outline.pins[0].drives === gate.pins[0].drives)
    .filter((cell) => protections.mayUse(cell) && cell.purpose === gate.purpose && arcsKey(cell) === arcsKey(gate))
    .filter((cell) => String(cell.supplyPins.toSorted()) === String(gate.supplyPins.toSorted()));
  return cheapest(
    candidates,
    (cell) => apart(resistance(cell), resistance(gate)) + apart(typicalLeakage(cell), typicalLeakage(gate)),
  );
}

/** 0 for a buffer, 1 for an inverter, and undefined for any other cell. */
function senseOf({ pins, storage, opaque }: Cell): number | undefined {
  const outputs = pins.filter(({ drives }) => drives);
  if (opaque || storage.length > 0 || pins.length !== 2 || outputs.length !== 1) return undefined;
  const [{ logic, floatsWhen }] = outputs;
  return logic?.variables.length === 1 && !floatsWhen ? logic.rows[0] : undefined;
}
