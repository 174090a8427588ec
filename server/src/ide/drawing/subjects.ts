/** Between the names of a subject and the things of a design. */

import { sortedBy } from "../../base/collections";
import { NONE } from "../../base/columns";
import { overlapArea } from "../../base/geometry";
import { wildcard } from "../../base/names";
import { asBytes, readable, type Position } from "../../base/source";
import type { InstanceId, NetId, PinId } from "../../design/ids";
import type { Netlist } from "../../design/netlist";
import type { Analysis } from "../../timing/analysis";
import { pinNamed } from "../browsing/pins";
import type { Desk } from "../desk";
import { documentAt, inside, type Document } from "../language/document";
import { pointedAt } from "../language/pointing";
import { bestMatches } from "../language/ranking";
import { netsNamed, type Target } from "../language/targets";
import type { Named, Subject } from "./views";

const MOST_FOUND = 30;
const MOST_NAMES = 20_000;
const LONGEST_LINE = 1000;

export interface Things {
  readonly instances: readonly InstanceId[];
  readonly nets: readonly NetId[];
  readonly pins: readonly PinId[];
}

export function thingsOf({ design, timers }: Analysis, subject: Subject): Things {
  const { netlist, placement } = design;
  const where = (test: (instance: InstanceId) => boolean): Things => ({
    instances: netlist.instances().filter(test),
    nets: [],
    pins: [],
  });
  if (subject.kind === "area") {
    return where((instance) => {
      const box = placement?.box(instance);
      return box !== undefined && overlapArea(box, subject.box) > 0 && netlist.cell(instance).pins.length > 0;
    });
  }
  // A name in a one-byte code page reads as itself.
  const names = [...new Set([...subject.names.map(asBytes), ...subject.names])];
  switch (subject.kind) {
    case "instance":
      return { instances: names.flatMap((name) => netlist.instancesByName.get(name) ?? []), nets: [], pins: [] };
    case "net":
      return { instances: [], nets: netsNamed(netlist, names), pins: [] };
    case "pin": {
      const pins = names.flatMap((name) => pinNamed(netlist, name) ?? []);
      const instances = new Set(pins.filter((pin) => !netlist.isPort(pin)).map((pin) => netlist.pinInstance[pin]));
      const nets = new Set(pins.map((pin) => netlist.pinNet[pin]).filter((net) => net !== NONE));
      return { instances: [...instances], nets: [...nets], pins };
    }
    case "block":
      return where((instance) => names.some((name) => netlist.instanceNames[instance].startsWith(`${name}/`)));
    case "cell":
      return where((instance) => names.includes(netlist.cell(instance).name));
    case "clock": {
      const isClocked = (pin: PinId): boolean =>
        timers[0].clocks.clocksAt(pin).some(({ name }) => names.includes(name));
      return where((instance) => netlist.pinsOf(instance).some(isClocked));
    }
    case "pattern": {
      const patterns = names.map((name) => wildcard(name, { ignoreCase: true }));
      const matches = (name: string): boolean => patterns.some((pattern) => pattern.test(name));
      return where((instance) => matches(netlist.instanceNames[instance]) || matches(netlist.cell(instance).name));
    }
  }
}

/** What the cursor is on, or else the instance whose statement it is in. */
export function subjectAt(desk: Desk, path: string, position: Position): Named | undefined {
  const document = documentAt(desk, path);
  if (!document) return undefined;
  const target = pointedAt(document, document.source.offsetOf(position))?.target ?? targetOfLine(document, position);
  const subject = target && subjectOf(document, target);
  const names = subject?.names.slice(0, MOST_NAMES).map(readable) ?? [];
  return subject && names.length > 0 ? { kind: subject.kind, names } : undefined;
}

/** Best first. A text with wildcards stands for all the instances that it matches. */
export function search({ scopes, instancesByName, netsByName, library }: Netlist, text: string): Named[] {
  if (/[*?]/.test(text)) return [{ kind: "pattern", names: [text] }];
  const catalogues = [
    ["block", scopes.slice(1).map(({ prefix }) => prefix.slice(0, -1))],
    ["instance", instancesByName.keys()],
    ["net", netsByName.keys()],
    ["cell", library.loaded.map(({ name }) => name)],
  ] as const;
  const found = catalogues.flatMap(([kind, names]) =>
    bestMatches(names, asBytes(text), MOST_FOUND).map((match) => ({ kind, ...match })),
  );
  const best = sortedBy(found, ({ rank }) => rank).slice(0, MOST_FOUND);
  const each = best.map(({ kind, name }): Named => ({ kind, names: [readable(name)] }));
  return each.length > 1 ? [...each, { kind: "pattern", names: [`*${text}*`] }] : each;
}

function subjectOf({ timed: { project } }: Document, target: Target): Named {
  const { netlist } = project.design;
  const instances = (ids: readonly InstanceId[]): Named => ({
    kind: "instance",
    names: ids.map((instance) => netlist.instanceNames[instance]),
  });
  const blocks = (prefixes: readonly string[]): Named => ({
    kind: "block",
    names: prefixes.filter(Boolean).map((prefix) => prefix.slice(0, -1)),
  });
  switch (target.kind) {
    case "instance":
      return instances(target.instances);
    case "cell":
      return target.instances.length > 0 ? instances(target.instances) : { kind: "cell", names: [target.name] };
    case "cell pin":
      return { kind: "cell", names: [target.cell] };
    case "pin":
      return { kind: "pin", names: target.pins.map((pin) => netlist.pinName(pin)) };
    case "net":
      return target;
    case "clock":
      return { kind: "clock", names: [target.name] };
    case "block":
      return blocks(target.scopes.map((scope) => netlist.scopes[scope].prefix));
    case "module":
      return blocks(inside(project, target.module).prefixes);
  }
}

/** By the first name on the line that stands for instances. */
function targetOfLine(document: Document, { line }: Position): Target | undefined {
  const { source, syntax, timed, isStale } = document;
  const around = isStale ? undefined : timed.statements.reachingInto(source, line);
  if (around) return { kind: "instance", instances: around.instances };
  const start = source.lineStart(line);
  const end = Math.min(source.lineStart(line + 1) - 1, start + LONGEST_LINE);
  for (const mention of syntax.mentions(source, { start, end })) {
    const target = mention.role === "instance" ? pointedAt(document, mention.start)?.target : undefined;
    if (target) return target;
  }
  return undefined;
}
