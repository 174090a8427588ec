/** Groups flops that have no place yet, by the signs that a placer will put them close: their names and their logic. */

import { addTo, cheapest, compareText, groupBy, sortedBy } from "../base/collections";
import { NONE } from "../base/columns";
import { isSequential } from "../design/cell";
import type { InstanceId, NetId } from "../design/ids";
import type { Netlist } from "../design/netlist";
import type { Single } from "./partitions";

/** The last index in `r_reg[3]`, `r_reg_3_`, `r[3]_reg` or `m[2][3]`. The names that tools make up, such as `_12_`, have none. */
const BIT_OF_REGISTER = /^(.*[[_<(])(\d+)(\D*)$/;
/** Yosys adds the kind of flop: `r[3]$_DFF_PN0_`. */
const KIND_SUFFIX = /\$.*/;
/** A net with more pins says little about where they will be, and would make the work quadratic. */
const HUGE_NET = 200;
/** Logic is followed through this many gates, and to this many nets in each direction. */
const [DEPTH, MOST_NETS] = [2, 24];
/** One register outweighs all the nets that two flops can share. */
const REGISTER_WEIGHT = 4 * MOST_NETS;

interface Member {
  readonly flop: Single;
  readonly register: string | undefined;
  readonly bit: number;
}

/** Groups of at most `width`, of which at most one is not full. A register's bits are in rising order. */
export function groupByAffinity(netlist: Netlist, flops: readonly Single[], width: number): Single[][] {
  const registers = groupBy(
    flops.map((flop) => memberOf(netlist, flop)),
    ({ register }) => register,
  );
  const groups: Member[][] = [];
  const leftovers = [...registers]
    .sort(([a = ""], [b = ""]) => compareText(a, b))
    .flatMap(([register, members]) => {
      if (register === undefined) return members;
      const bits = sortedBy(members, ({ bit }) => bit);
      const whole = bits.length - (bits.length % width);
      for (let from = 0; from < whole; from += width) groups.push(bits.slice(from, from + width));
      return bits.slice(whole);
    });
  const rest = packed(grown(netlist, leftovers, width), width);
  return [...groups, ...rest].map((group) => group.map(({ flop }) => flop));
}

function memberOf(netlist: Netlist, flop: Single): Member {
  const match = BIT_OF_REGISTER.exec(netlist.localName(flop.instance).replace(KIND_SUFFIX, ""));
  if (!match || !/[A-Za-z]/.test(match[1])) return { flop, register: undefined, bit: 0 };
  return { flop, register: `${netlist.instanceScope[flop.instance]} ${match[1]} ${match[3]}`, bit: Number(match[2]) };
}

/** Each group grows by the flop that shares most with it, a net counting the more, the fewer flops it is near. */
function grown(netlist: Netlist, members: readonly Member[], width: number): Member[][] {
  const traits = new Map<Member, (NetId | string)[]>();
  const holders = new Map<NetId | string, Member[]>();
  for (const member of members) {
    const own = [...netsAround(netlist, member.flop.instance), ...(member.register ? [member.register] : [])];
    traits.set(member, own);
    for (const trait of own) addTo(holders, trait, member);
  }
  const free = new Set(members);
  const groups: Member[][] = [];
  for (const seed of free) {
    const group: Member[] = [];
    const pulls = new Map<Member, number>();
    for (let next: Member | undefined = seed; next; next = cheapest(pulls, ([, pull]) => -pull)?.[0]) {
      free.delete(next);
      pulls.delete(next);
      if (group.push(next) === width) break;
      for (const trait of traits.get(next) ?? []) {
        const others = holders.get(trait) ?? [];
        if (others.length > HUGE_NET || others.length === members.length) continue;
        const pull = typeof trait === "string" ? REGISTER_WEIGHT : 1 / others.length;
        for (const other of others) if (free.has(other)) pulls.set(other, (pulls.get(other) ?? 0) + pull);
      }
    }
    groups.push(group);
  }
  return groups;
}

/** Fills the larger groups with the largest that fit, and breaks one up only when none does. */
function packed(groups: readonly Member[][], width: number): Member[][] {
  const bySize = Array.from({ length: width + 1 }, (): Member[][] => []);
  for (const group of groups.toReversed()) bySize[group.length].push(group);
  const take = (room: number): Member[] | undefined =>
    (
      bySize.findLast(({ length }, size) => length > 0 && size <= room) ?? bySize.find(({ length }) => length > 0)
    )?.pop();
  const result: Member[][] = [];
  const open: Member[] = [];
  for (let group = take(width); group; group = take(width - open.length)) {
    open.push(...group.splice(0, width - open.length));
    if (group.length > 0) bySize[group.length].push(group);
    if (open.length === width) result.push(open.splice(0));
  }
  return open.length > 0 ? [...result, open] : result;
}

/** The nets of a flop's nearest fan-in and fan-out. */
function netsAround(netlist: Netlist, flop: InstanceId): Set<NetId> {
  const around = new Set<NetId>();
  for (const isForward of [false, true]) {
    const found = new Set<NetId>();
    let gates = [flop];
    for (let depth = 0; depth <= DEPTH && found.size < MOST_NETS; depth++) {
      const nets = gates
        .flatMap((gate) => netlist.pinsOf(gate))
        .filter((pin) => Boolean(netlist.pinDrives[pin]) === isForward && !netlist.cellPin(pin)?.isClock)
        .map((pin) => netlist.pinNet[pin])
        .filter((net) => net !== NONE && netlist.netRows.length[net] <= HUGE_NET && !found.has(net))
        .slice(0, MOST_NETS - found.size);
      for (const net of nets) found.add(net);
      gates = nets
        .flatMap((net) => (isForward ? netlist.sinksOf(net) : netlist.driversOf(net)))
        .map((pin) => netlist.pinInstance[pin])
        .filter((gate) => gate !== NONE && !isSequential(netlist.cell(gate)))
        .slice(0, MOST_NETS);
    }
    for (const net of found) around.add(net);
  }
  return around;
}
