/** Promise 5: the SDC says of each pin what it said of the pin whose place that has taken. */

import type { Constraints } from "../../design/constraints";
import type { Design } from "../../design/design";
import type { NetId, PinId } from "../../design/ids";
import type { Netlist } from "../../design/netlist";
import { livePins, type Succession } from "./successors";

/** With `maySkew`, latencies on registers' clock pins are left to `skewFaults`. */
export function* constraintFaults(
  before: Design,
  after: Design,
  succession: Succession,
  maySkew = false,
): Generator<string> {
  const oldNameOf = oldNames(before.netlist, after.netlist);
  for (const [corner, { name, constraints: old }] of before.corners.entries()) {
    const now = after.corners[corner].constraints;
    const [wasSaid, isSaid] = [old.treatments(), now.treatments()];
    const wasOutlined = outline(old, wasSaid, before.netlist, (net) => before.netlist.netNames[net]);
    if (wasOutlined !== outline(now, isSaid, after.netlist, oldNameOf))
      yield `the constraints of corner ${name} differ`;
    for (const pin of livePins(before.netlist)) {
      if (before.netlist.isPort(pin)) continue;
      const isFree = maySkew && before.netlist.cellPin(pin)?.isClock;
      const textOf = (all: readonly string[] = []): string =>
        (isFree ? all.filter((what) => !what.startsWith("latency ")) : all).join();
      const said = textOf(wasSaid.get(pin));
      const heirs = succession.heirsOf(pin);
      const isKept =
        heirs.length > 0
          ? heirs.every((heir) => textOf(isSaid.get(heir)) === said)
          : said === "" || mayLapse(before.netlist, pin);
      if (!isKept) yield `${before.netlist.pinName(pin)} is constrained differently at corner ${name}`;
    }
  }
}

/** No path is left through an input that the logic does without, nor through a bank's idle bit. */
function mayLapse(netlist: Netlist, pin: PinId): boolean {
  return !netlist.pinDrives[pin] || netlist.cell(netlist.pinInstance[pin]).storage.length > 1;
}

/** A net that is led through new ports takes its name from them, and keeps its old one as an alias. */
function oldNames(before: Netlist, after: Netlist): (net: NetId) => string {
  let aliases: Map<NetId | undefined, string> | undefined;
  return (net) => {
    if (before.netsByName.has(after.netNames[net])) return after.netNames[net];
    aliases ??= new Map(before.netNames.map((name) => [after.netsByName.get(name), name]));
    return aliases.get(net) ?? after.netNames[net];
  };
}

/** All that is said of no instance. */
function outline(
  constraints: Constraints,
  said: ReadonlyMap<PinId, string[]>,
  { ports }: Netlist,
  nameOf: (net: NetId) => string,
): string {
  const ofPorts = ports.flatMap(({ name, pin }) => said.get(pin)?.map((what) => `${name} ${what}`) ?? []);
  return [constraints.outline(nameOf), ...ofPorts.sort()].join("\n");
}
