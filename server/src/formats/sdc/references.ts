/** Where the SDC names parts of the netlist, so that the names can follow flops into their banks. */

import { groupBy } from "../../base/collections";
import type { Place } from "../../base/source";
import { storedBits } from "../../design/cell";
import type { InstanceId } from "../../design/ids";
import type { Netlist } from "../../design/netlist";
import type { Lookup } from "./lookups";
import { instanceOf, type DesignObject } from "./objects";
import type { Selector } from "./selector";

export type Selection = (selector: Selector) => DesignObject[];

/** A lookup whose result a merge could change. */
export interface Reference extends Omit<Lookup, "matches"> {
  /** Whether it picks flops by their role, as all_registers does, and so picks their banks too. */
  readonly followsMerges: boolean;
  /** How many of its patterns matched nothing. */
  readonly missCount: number;
  readonly select: Selection;
  /** The unit of time that was in force. */
  readonly timePs: number;
}

/**
 * The references that can be replaced by a list of names: those that stand in a file and always give the same objects.
 * Their lines must also hold get_pins or get_cells already, which is how a review of the change tells a renaming from
 * a change of constraints.
 */
export function rewritable(references: readonly Reference[]): Set<Reference> {
  const byPlace = groupBy(references, ({ place }) => `${place.start} ${place.end} ${place.source.path}`);
  const resultOf = ({ objects }: Reference): string => objects.map(({ key }) => key).join("\n");
  return new Set(
    [...byPlace.values()]
      .filter((runs) => runs.every(({ isWritten }) => isWritten) && new Set(runs.map(resultOf)).size === 1)
      .filter(([{ place }]) => holdsQueries(place) || holdsQueries(wholeLines(place)))
      .flat(),
  );
}

/** Whether each line of a text, with continued lines joined, holds get_pins or get_cells. */
function holdsQueries({ source, start, end }: Place): boolean {
  const lines = source
    .text(start, end)
    .trim()
    .split(/(?<!\\\r?)\n/);
  return lines.every((line) => /get_(pin|cell)/.test(line));
}

function wholeLines({ source, start, end }: Place): Place {
  const isContinued = (line: number): boolean =>
    /\\\r?\n$/.test(source.text(source.lineStart(line), source.lineStart(line + 1)));
  let [first, last] = [source.position(start).line, source.position(end).line];
  while (first > 0 && isContinued(first - 1)) first--;
  while (isContinued(last)) last++;
  return source.at(source.lineStart(first), source.lineStart(last + 1));
}

/** The flops whose names the SDC needs as they are. */
export function pinnedFlops(references: readonly Reference[], netlist: Netlist): InstanceId[] {
  const flopOf = (object: DesignObject): InstanceId[] => {
    const instance = instanceOf(netlist, object);
    return instance !== undefined && storedBits(netlist.cell(instance)) > 0 ? [instance] : [];
  };
  const free = rewritable(references);
  return references.flatMap((reference) => {
    const isSafe = reference.followsMerges || free.has(reference);
    return reference.objects.filter((object) => !isSafe || object.wasInspected).flatMap(flopOf);
  });
}
