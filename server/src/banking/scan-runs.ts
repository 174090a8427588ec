import { groupBy } from "../base/collections";
import type { PinId } from "../design/ids";
import type { Netlist } from "../design/netlist";
import { rolePins, type FlopShape } from "./flop-shape";

/**
 * The longest sequences in which each flop's scan input is on the net that the one before hands on. Every flop is in
 * one. Undefined for banks without a chain.
 */
export function scanRuns<Flop extends { readonly pins: readonly PinId[] }>(
  netlist: Netlist,
  flops: readonly Flop[],
  { chain, bits: [bit] }: FlopShape,
): Flop[][] | undefined {
  if (!chain) return undefined;
  const outputRole = rolePins(bit).indexOf(bit.outputs.get(chain.output) ?? -1);
  const readers = groupBy(flops, ({ pins }) => netlist.pinNet[pins[chain.input]]);
  const successors = new Map<Flop, Flop>();
  for (const flop of flops) {
    const net = netlist.pinNet[flop.pins[outputRole]];
    const reader = netlist.driverCount[net] === 1 ? readers.get(net)?.find((other) => other !== flop) : undefined;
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
