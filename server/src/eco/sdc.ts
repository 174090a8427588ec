/** Rewrites the SDC so that it constrains the same things after flops have been merged or split. */

import { addTo, commonEnds, groupBy } from "../base/collections";
import { Diagnostics, Refusal, formatDiagnostic } from "../base/diagnostics";
import { SourceFile, readable, type Patch, type Place } from "../base/source";
import type { InstanceId, PinId } from "../design/ids";
import type { Journal } from "../design/journal";
import type { Netlist } from "../design/netlist";
import { Finder } from "../formats/sdc/finder";
import { cellObject, distinct, pinObject, type DesignObject, type Kind } from "../formats/sdc/objects";
import { readSdc, type SdcReading } from "../formats/sdc/reader";
import { rewritable, type Reference } from "../formats/sdc/references";
import { Selector } from "../formats/sdc/selector";
import type { FileEdit } from "./edit";
import { netEffect, type Heir, type NetEffect } from "./net-effect";

const QUERY_OF: Record<Kind, string> = {
  design: "get_designs",
  clock: "get_clocks",
  port: "get_ports",
  cell: "get_cells",
  module: "get_cells",
  pin: "get_pins",
  "module pin": "get_pins",
  net: "get_nets",
  library: "get_libs",
  "library cell": "get_lib_cells",
  "library pin": "get_lib_pins",
};

/** Throws a Refusal if the edited files, read again, would treat any pin differently. */
export function sdcEdits(reading: SdcReading, journal: Journal, effect = netEffect(journal)): FileEdit[] {
  if (journal.entries.length === 0 || reading.references.length === 0) return [];
  const merges = new Merges(journal.design.netlist, effect);
  const { library, moduleNames } = reading.context;
  const finder = new Finder(merges.netlist, library, reading.constraints.clocks, moduleNames);
  const rewrites = [...rewritable(reading.references)].flatMap((reference) => {
    const wanted = distinct(reference.objects.flatMap((object) => merges.successors(object)));
    const selector = new Selector(finder, reference.timePs, (object) => merges.successors(object));
    const found = reference.select(selector).filter((object) => !merges.isSpare(object));
    // A name that no longer matches is harmless, but other tools would warn of it.
    const isIntact = sameObjects(found, wanted) && selector.misses.length <= reference.missCount;
    return isIntact ? [] : { ...reference.place, text: explicit(reference, wanted) };
  });
  const edits = Array.from(
    groupBy(rewrites, ({ source }) => source),
    ([source, own]) => ({ source, patches: outermost(own).map(narrowed) }),
  );
  checkMeaning(reading, edits, merges);
  return edits;
}

/** What has become of the pins and instances that were read. */
class Merges {
  private readonly heirsOf = new Map<InstanceId, InstanceId[]>();
  private readonly added: ReadonlyMap<InstanceId, Heir>;

  constructor(
    readonly netlist: Netlist,
    readonly effect: NetEffect,
  ) {
    this.added = new Map(effect.added.map((heir) => [heir.instance, heir]));
    for (const { instance, members } of effect.added)
      for (const member of members) addTo(this.heirsOf, member.instance, instance);
  }

  successors(object: DesignObject): DesignObject[] {
    const { netlist } = this;
    const [instance, pin] = [object.id as InstanceId, object.id as PinId];
    if (object.kind === "cell")
      return (this.heirsOf.get(instance) ?? [instance]).map((each) => cellObject(netlist, each));
    if (object.kind !== "pin") return [object];
    return (this.effect.heirPins.get(pin) ?? [pin]).map((each) => pinObject(netlist, each));
  }

  /** A bank's unused pins carry no signal, so it does not matter what is said of them. */
  isSpare({ kind, id }: Pick<DesignObject, "kind" | "id">): boolean {
    return kind === "pin" && this.pinsBefore(id as PinId).length === 0;
  }

  /** The pins that have the net of one that was read. */
  pinsAfter(old: PinId): readonly PinId[] {
    const { netlist } = this;
    const heirs = this.effect.heirPins.get(old);
    if (heirs || netlist.isPort(old)) return heirs ?? [old];
    return netlist.pinsOf(netlist.pinInstance[old]).filter((pin) => netlist.pinOrigin[pin] === old);
  }

  pinsBefore(pin: PinId): readonly PinId[] {
    const { netlist } = this;
    return this.added.get(netlist.pinInstance[pin])?.replaces[netlist.pinIndex(pin)] ?? [netlist.pinOrigin[pin]];
  }
}

function sameObjects(some: readonly DesignObject[], others: readonly DesignObject[]): boolean {
  const keys = new Set(some.map(({ key }) => key));
  return keys.size === others.length && others.every(({ key }) => keys.has(key));
}

function explicit({ form }: Reference, objects: readonly DesignObject[]): string {
  const queries = Array.from(
    groupBy(objects, ({ kind }) => QUERY_OF[kind]),
    ([query, own]) => `${query} ${bracedNames(own.map(({ name }) => name))}`,
  );
  const command = queries.length > 1 ? `list [${queries.join("] [")}]` : (queries.at(0) ?? "get_pins {}");
  return form === "word" ? `[${command}]` : command;
}

export function bracedNames(names: readonly string[]): string {
  return `{${names.map((name) => name.replace(/[\\{}"]/g, "\\$&")).join(" ")}}`;
}

/** A query that is replaced takes those inside it along. */
function outermost<Rewrite extends Patch>(rewrites: readonly Rewrite[]): Rewrite[] {
  const kept: Rewrite[] = [];
  for (const rewrite of rewrites.toSorted((a, b) => a.start - b.start || b.end - a.end)) {
    if (rewrite.start >= (kept.at(-1)?.end ?? 0)) kept.push(rewrite);
  }
  return kept;
}

/** Leaves out what the old text and the new have in common at either end. */
function narrowed({ source, start, end, text }: Patch & Place): Patch {
  const { head, tail } = commonEnds(source.text(start, end), text);
  return { start: start + head, end: end - tail, text: text.slice(head, text.length - tail) };
}

/** A script can depend on its queries in ways that no rule foresees, such as by their order, so it is run again. */
function checkMeaning(reading: SdcReading, edits: readonly FileEdit[], merges: Merges): void {
  const { netlist } = merges;
  const files = new Map(reading.files.map((file) => [file.path, file]));
  for (const { source, patches } of edits) files.set(source.path, new SourceFile(source.path, source.patched(patches)));
  const diagnostics = new Diagnostics();
  const listed = reading.listed.flatMap(({ path }) => files.get(path) ?? []);
  const again = readSdc(listed, { ...reading.context, netlist, diagnostics, open: (path) => files.get(path) });
  const error = diagnostics.all.find(({ severity }) => severity === "error");
  if (error) throw new Refusal(`The SDC would no longer run after these changes: ${formatDiagnostic(error)}`);

  const [before, after] = [reading, again].map(({ constraints }) => constraints.treatments());
  const pairs = [
    ...[...before.keys()].flatMap((old) => merges.pinsAfter(old).map((pin) => [old, pin])),
    ...[...after.keys()].flatMap((pin) => merges.pinsBefore(pin).map((old) => [old, pin])),
  ];
  for (const [old, pin] of pairs) {
    if (before.get(old)?.join() !== after.get(pin)?.join()) {
      const name = readable(netlist.pinName(old));
      throw new Refusal(
        `The SDC cannot be rewritten so that it still treats ${name} as it did; add its cell to "dontTouch"`,
      );
    }
  }
}
