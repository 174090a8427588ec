import type { PinId } from "../../design/ids";
import type { Netlist } from "../../design/netlist";

/**
 * For the name of a pin of the input, the names of the pins that are claimed to take its place in the result: several
 * for a shared pin of a bank that was split, and none for one that is no longer needed.
 */
export type Successors = (name: string) => readonly string[];

/** What a result says of itself. The verifier believes none of it. */
export interface Claims {
  /** For the pins that do not simply stay. */
  readonly heirs: ReadonlyMap<string, readonly string[]>;
  /** The outputs whose nets now carry the inverse. */
  readonly inverted: ReadonlySet<string>;
}

export function successorsIn({ heirs }: Claims): Successors {
  return (name) => heirs.get(name) ?? [name];
}

/** The ports, and the pins of every instance that has not been removed. */
export function pinsByName(netlist: Netlist): Map<string, PinId> {
  const pins = [...netlist.ports.map(({ pin }) => pin), ...netlist.instances().flatMap((each) => netlist.pinsOf(each))];
  return new Map(pins.map((pin) => [netlist.pinName(pin), pin]));
}
