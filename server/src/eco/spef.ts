/** Brings a SPEF up to the wires that the design is timed with. */

import { sortedBy } from "../base/collections";
import { inOrder, type Patch, type Span } from "../base/source";
import type { NetId } from "../design/ids";
import type { Netlist } from "../design/netlist";
import type { RcTrees } from "../design/parasitics";
import { endOf } from "../formats/grammar";
import { SpefHeader } from "../formats/spef/header";
import type { FlatSpef, Parasitics } from "../formats/spef/reader";
import { SpefWriter, spefPreamble } from "../formats/spef/writer";
import { WordScanner } from "../formats/words";
import type { FileEdit } from "./edit";
import { erasures } from "./spacing";
import { renamesPins, type NetEffect, type Original } from "./net-effect";

/** One corner's wires. */
export interface TimedWires {
  /** The trees that the design is timed with now. */
  current(): RcTrees;
  /** Whether a net's block in the SPEF still holds. */
  isAsExtracted(net: NetId): boolean;
}

/** Long enough for `*D_NET` and any name that a tool would write. */
const OPENING_BYTES = 4096;

/** A new file of more nets has a name map, which makes it harder to read but a fraction of the size. */
const MOST_SPELLED_NETS = 5000;
const CHUNK_BYTES = 1 << 16;

/** Writes the blocks of changed nets anew. Nets that the file lacks stay out of it: they will be estimated again. */
export function spefEdit(parasitics: Parasitics, netlist: Netlist, effect: NetEffect, wires: TimedWires): FileEdit {
  const merged = new Set(withPinsGone(netlist, effect).flatMap(({ instance }) => netlist.netsOf(instance)));
  const holds = (net: NetId): boolean => wires.isAsExtracted(net) && !merged.has(net);
  const spef = parasitics.flat;
  if (!spef) {
    const isOutdated = netlist.nets().some((net) => parasitics.trees.has(net) && !holds(net));
    const obstacle = isOutdated ? "holds the wires block by block, and a result has them in one flat file" : undefined;
    return { source: parasitics.sources[0], patches: [], obstacle };
  }
  const { source, header, blocks } = spef;
  const [writer, trees] = [new SpefWriter(netlist, header, source.lineEnd), wires.current()];
  const patches: Patch[] = [];
  const kept: Span[] = [];
  const rewrittenNets = new Set<string>();
  for (const [net, { start, end }] of blocks) {
    if (holds(net)) {
      kept.push({ start, end });
      continue;
    }
    const spelling = source.text(start, Math.min(end, start + OPENING_BYTES)).split(/[\0- ]+/)[1];
    rewrittenNets.add(header.name(spelling));
    const isWired = trees.has(net) && netlist.netRows.length[net] > 0;
    patches.push({ start, end, text: isWired ? writer.net(net, trees, spelling) : "" });
  }
  const isTouched = patches.length + effect.resized.length > 0;
  const mended = isTouched ? mendReferences(spef, kept, { netlist, effect, rewrittenNets }) : [];
  return { source, patches: inOrder([...patches, ...mended]) };
}

function withPinsGone(netlist: Netlist, { removed, reversed }: NetEffect): Original[] {
  return [...removed, ...reversed.filter((gate) => renamesPins(netlist, gate))];
}

interface Changes {
  readonly netlist: Netlist;
  readonly effect: NetEffect;
  /** By their names in the file. */
  readonly rewrittenNets: ReadonlySet<string>;
}

/**
 * A block that still holds may name things that do not. A coupling capacitor to a node that is gone loses that end, and
 * so is grounded, which is how it is timed in any case. The driving cell of a resized instance takes its new name.
 */
function mendReferences(
  { source, header }: FlatSpef,
  blocks: Span[],
  { netlist, effect, rewrittenNets }: Changes,
): Patch[] {
  const removed = new Set(withPinsGone(netlist, effect).map(({ instance }) => netlist.instanceNames[instance]));
  const newCells = new Map(
    effect.resized.map(({ instance }) => [netlist.instanceNames[instance], netlist.cell(instance).name]),
  );
  const patches: Patch[] = [];
  const erased: Span[] = [];
  const scanner = new WordScanner(source, new Map(), "slash");
  let token = scanner.next();
  for (const block of sortedBy(blocks, ({ start }) => start)) {
    let previous = "";
    let newCell: string | undefined;
    for (; token && token.startOffset < block.end; previous = token.image, token = scanner.next()) {
      if (token.startOffset < block.start) continue;
      const span = { start: token.startOffset, end: endOf(token) };
      const [spelling, part] = header.split(token.image);
      const owner = part === undefined ? "" : header.name(spelling);
      if (["*I", "*P", "*DRIVER"].includes(previous)) newCell = newCells.get(owner);
      else if ((previous === "*D" || previous === "*CELL") && newCell) patches.push({ ...span, text: newCell });
      else if (/^\d+$/.test(part ?? "") ? rewrittenNets.has(owner) : removed.has(owner)) erased.push(span);
    }
  }
  return [...patches, ...erasures(source, erased)];
}

/** A corner's edited SPEF, or a new one, with the estimated nets added. Undefined if there are no wires. */
export function completeSpef(
  netlist: Netlist,
  given: { readonly spef: FlatSpef; readonly edited: Buffer } | undefined,
  wires: TimedWires,
): Buffer | undefined {
  const trees = wires.current();
  const estimated = netlist.nets().filter((net) => trees.has(net) && !given?.spef.blocks.has(net));
  if (estimated.length === 0) return given?.edited;
  const lineEnd = given?.spef.source.lineEnd ?? "\n";
  const writer = new SpefWriter(netlist, given?.spef.header ?? new SpefHeader(), lineEnd);
  const chunks = [given?.edited ?? Buffer.from(spefPreamble(netlist.top), "latin1")];
  let pending = "";
  const write = (text: string): void => {
    pending += text;
    if (pending.length < CHUNK_BYTES) return;
    chunks.push(Buffer.from(pending, "latin1"));
    pending = "";
  };
  if (!given && estimated.length > MOST_SPELLED_NETS) for (const line of writer.nameMap(estimated)) write(line);
  for (const net of estimated) write(lineEnd + writer.net(net, trees) + lineEnd);
  return Buffer.concat([...chunks, Buffer.from(pending, "latin1")]);
}
