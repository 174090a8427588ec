import { groupBy } from "../../base/collections";
import { NONE } from "../../base/columns";
import type { InstanceId, NetId } from "../../design/ids";
import type { Netlist } from "../../design/netlist";
import type { RecordedActivity } from "../../design/recorded-activity";

/** The recorded activity under the netlist's present names, by net and by pin, since tools differ in which they read. */
export function writeSaif(netlist: Netlist, { densities, duties, durationPs }: RecordedActivity): Buffer {
  // A change to or from X is half a toggle, and SAIF counts whole ones.
  const hasHalves = densities.some((density) => Math.round(2 * density * durationPs) % 2 === 1);
  const duration = Math.ceil(durationPs * (hasHalves ? 2 : 1));
  const isRecorded = (net: NetId): boolean => net !== NONE && !Number.isNaN(densities[net]);
  const signal = (name: string, net: NetId): string => {
    const duty = netlist.invertedNets.has(net) ? 1 - duties[net] : duties[net];
    const [high, toggles] = [duty, densities[net]].map((rate) => Math.round(rate * duration));
    return `(${escaped(name)} (T0 ${duration - high}) (T1 ${high}) (TX 0) (TC ${toggles}) (IG 0))`;
  };

  const lines = ["(SAIFILE", '(SAIFVERSION "2.0")', '(DIRECTION "backward")', '(PROGRAM_NAME "Slackline")'];
  lines.push("(DIVIDER / )", "(TIMESCALE 1 ps)", `(DURATION ${duration})`);
  const addList = (signals: readonly string[]): void => {
    if (signals.length > 0) lines.push("(NET", signals.join("\n"), ")");
  };
  const addCell = (instance: InstanceId): void => {
    const signals = netlist.cell(instance).pins.flatMap(({ index, name }) => {
      const net = netlist.pinNet[netlist.pinOf(instance, index)];
      return isRecorded(net) ? signal(name, net) : [];
    });
    if (signals.length === 0) return;
    lines.push(`(INSTANCE ${escaped(netlist.localName(instance))}`);
    addList(signals);
    lines.push(")");
  };

  const named = netlist
    .nets()
    .filter((net) => isRecorded(net) && netlist.netNames[net] && netlist.netTie[net] === NONE);
  const nets = groupBy(named, (net) => netlist.netScope[net]);
  const cells = groupBy(netlist.instances(), (instance) => netlist.instanceScope[instance]);
  // Scopes are listed depth first.
  let depth = 0;
  for (const [scope, { path, prefix }] of netlist.scopes.entries()) {
    for (; depth > path.length; depth--) lines.push(")");
    lines.push(`(INSTANCE ${escaped(path.at(-1) ?? netlist.top)}`);
    depth++;
    addList((nets.get(scope) ?? []).map((net) => signal(netlist.netNames[net].slice(prefix.length), net)));
    cells.get(scope)?.forEach(addCell);
  }
  lines.push(")".repeat(depth + 1), "");
  return Buffer.from(lines.join("\n"), "latin1");
}

function escaped(name: string): string {
  return name.replace(/\W/g, "\\$&");
}
