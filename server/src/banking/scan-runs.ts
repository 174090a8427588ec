import { groupBy } from "../base/collections";
import type { Design, ScanPlace } from "../design/design";
import type { PinId } from "../design/ids";
import { rolePins, type FlopShape } from "./flop-shape";

/**
 * The longest sequences in which each flop's scan input is on the net that the one before hands on, and follows
 * it in the DEF's chains too. Every flop is in one. Undefined for banks without a chain.
 */
export function scanRuns<Flop extends { readonly pins: readonly PinId[] }>(
  { netlist, protections }: Design,
  flops: readonly Flop[],
  { chain, bits: [bit] }: FlopShape,
): Flop[][] | undefined {
  if (!chain) return undefined;
  const outputRole = rolePins(bit).indexOf(bit.outputs.get(chain.output) ?? -1);
  const readers = groupBy(flops, ({ pins }) => netlist.pinNet[pins[chain.input]]);
  const placeOf = ({ pins }: Flop): ScanPlace | undefined =>
    protections.scanPlaces.get(netlist.pinOrigin[pins[chain.input]]);
  const successors = new Map<Flop, Flop>();
  for (const flop of flops) {
    const net = netlist.pinNet[flop.pins[outputRole]];
    const others = netlist.driverCount[net] === 1 ? readers.get(net) : undefined;
    const reader = others?.find((other) => other !== flop && follows(placeOf(other), placeOf(flop)));
    if (reader) successors.set(flop, reader);
  }

  const followers = new Set(successors.values());
  const left = new Set(flops);
  // What the heads do not reach is in a ring, which may be cut anywhere.
  return [...flops.filter((flop) => !followers.has(flop)), ...followers].flatMap((head) => {
    const run: Flop[] = [];
    for (let flop: Flop | undefined = head; flop && left.delete(flop); flop = successors.get(flop)) run.push(flop);
    return run.length > 0 ? [run] : [];
  });
}

function follows(place: ScanPlace | undefined, before: ScanPlace | undefined): boolean {
  if (!place || !before) return place === before;
  return place.list === before.list && (before.position === undefined || place.position === before.position + 1);
}
