/** Follows merged flops in the sections of a DEF that list components by name: SCANCHAINS and GROUPS. */

import { groupBy, sumOf } from "../base/collections";
import { Refusal } from "../base/diagnostics";
import { matchesAny } from "../base/names";
import { readable, type Patch, type Span } from "../base/source";
import { pinNamed } from "../design/cell";
import type { InstanceId, PinId } from "../design/ids";
import type { Netlist } from "../design/netlist";
import type { ScanCell, ScanList } from "../formats/def/file";
import type { LinkedDef } from "../formats/def/link";
import type { NetEffect, Original } from "./net-effect";

/** An entry of a scan chain whose flop has gone, with the pins that it names. */
interface Link {
  readonly cell: ScanCell;
  readonly input: PinId;
  readonly output: PinId;
}

export class ListEditor {
  readonly patches: Patch[] = [];
  readonly erased: Span[] = [];
  private readonly removed: ReadonlyMap<string, Original>;

  /** `spellings` has the DEF's name of each new instance. */
  constructor(
    private readonly def: LinkedDef,
    private readonly netlist: Netlist,
    private readonly effect: NetEffect,
    private readonly spellings: ReadonlyMap<InstanceId, string>,
  ) {
    this.removed = new Map(effect.removed.map((old) => [netlist.instanceNames[old.instance], old]));
    for (const list of def.file.scanChains.flatMap(({ lists }) => lists)) this.followScan(list);
    this.followGroups();
  }

  /** A flop's entry becomes that of its bit. Flops that a bank chains inside itself become one entry. */
  private followScan({ cells }: ScanList): void {
    const { netlist } = this;
    const links = cells.flatMap((cell) => this.linkOf(cell) ?? []);
    const heirOf = (pin: PinId): PinId | undefined => this.effect.heirPins.get(pin)?.at(0);
    const inner = links.filter(({ input }) => heirOf(input) === undefined);
    const followers = groupBy(inner, ({ input }) => netlist.pinNet[input]);
    const unclaimed = new Set(inner);
    for (const first of links) {
      const input = heirOf(first.input);
      if (input === undefined) continue;
      const run = [first];
      for (const { output } of run)
        run.push(...(followers.get(netlist.pinNet[output]) ?? []).filter((link) => unclaimed.delete(link)));
      const [bank, output] = [netlist.pinInstance[input], heirOf(run[run.length - 1].output)];
      if (output === undefined || netlist.pinInstance[output] !== bank) throw brokenAt(first);
      const bits = sumOf(run, ({ cell }) => cell.bits);
      const pins = `( IN ${this.pinSpelling(input)} ) ( OUT ${this.pinSpelling(output)} )`;
      const text = `${this.spellings.get(bank) ?? ""} ${pins}${bits > 1 ? ` ( BITS ${bits} )` : ""}`;
      this.patches.push({ start: first.cell.start, end: first.cell.end, text });
      this.erased.push(...run.slice(1).map(({ cell }) => cell));
    }
    for (const link of unclaimed) throw brokenAt(link);
  }

  private linkOf(cell: ScanCell): Link | undefined {
    const old = this.removed.get(cell.name);
    if (!old) return undefined;
    const [input, output] = [cell.input, cell.output].map((name) => {
      const pin = pinNamed(old.cell, name ?? "");
      if (!pin) throw brokenAt({ cell });
      return this.netlist.pinOf(old.instance, pin.index);
    });
    return { cell, input, output };
  }

  /** New instances are named in the place of those that have gone, unless a pattern takes them in. */
  private followGroups(): void {
    const { def, netlist, effect } = this;
    for (const { members } of def.file.groups) {
      const names = new Set(members.map(({ name }) => name));
      const matches = matchesAny([...names].filter((name) => /[*?]/.test(name)));
      const joining = effect.added.flatMap(({ instance, members: [first] }) => {
        const [old, own] = [netlist.instanceNames[first.instance], netlist.instanceNames[instance]];
        return (names.has(old) || matches(old)) && !matches(own) ? (this.spellings.get(instance) ?? []) : [];
      });
      const gone = members.filter(({ name }) => this.removed.has(name));
      if (joining.length > 0) {
        const [place, { end }] = [gone.shift(), members[members.length - 1]];
        const text = joining.join(" ");
        this.patches.push(place ? { start: place.start, end: place.end, text } : { start: end, end, text: ` ${text}` });
      }
      for (const member of gone) this.erased.push(member);
    }
  }

  private pinSpelling(pin: PinId): string {
    return this.def.file.spelling.fromStandard(this.netlist.cellPin(pin)?.name ?? "");
  }
}

function brokenAt({ cell }: Pick<Link, "cell">): Refusal {
  return new Refusal(`The DEF's scan chain cannot be rewritten at ${readable(cell.name)}; add it to "dontTouch"`);
}
