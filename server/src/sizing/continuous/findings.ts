/** What the continuous problem says about a design, as sentences for the report. */

import { sortedBy } from "../../base/collections";
import { readable } from "../../base/source";
import type { Workbench } from "../../pricing/workbench";
import type { Dual } from "./dual";
import type { Posed } from "./posing";

const CAVEAT = "That bounds the fit only: real cells lie off it, on either side.";
/** A wire is worth naming from so many times its drawn width. */
const NOTABLY_WIDER = 1.5;
const MOST_NAMED = 5;

export function costBound({ aims }: Workbench, bound: number): string {
  const watts = `${(bound / 1e6).toExponential(3)} W`;
  const least = {
    area: `an area of ${bound.toPrecision(4)}`,
    leakage: `${watts} of leakage`,
    power: `${watts} of power, with that of the clock pins`,
  }[aims.minimize];
  const timing = aims.goal === "timing" ? "meets timing" : "lets no endpoint fail by more than it did";
  return `In a continuous fit of the library, no sizing that ${timing} has less than ${least}. ${CAVEAT}`;
}

export function latenessBound(bound: number): string {
  return `In a continuous fit of the library, no sizing has a worst setup slack above ${(-bound).toFixed(1)} ps. ${CAVEAT}`;
}

/** Undefined if no wire wants to be wider. */
export function widerWires({ design }: Workbench, { wires }: Posed, { circuit }: Dual): string | undefined {
  const wider = [...wires].filter(([, wire]) => circuit.sizes[wire] >= NOTABLY_WIDER);
  if (wider.length === 0) return undefined;
  const named = sortedBy(wider, ([, wire]) => -circuit.sizes[wire])
    .slice(0, MOST_NAMED)
    .map(([net, wire]) => `${readable(design.netlist.netNames[net])} (${circuit.sizes[wire].toFixed(1)}×)`);
  const rest = wider.length > named.length ? ` and ${wider.length - named.length} more` : "";
  return `No wire was changed, but in the continuous fit a wider one pays on ${named.join(", ")}${rest}.`;
}
