/** Promise 1, in the DEF: its scan chains pass the same bits in the same order. */

import { isDeepStrictEqual } from "node:util";
import { sumOf } from "../../base/collections";
import { NONE } from "../../base/columns";
import { pinNamed } from "../../design/cell";
import type { Netlist } from "../../design/netlist";
import type { ScanCell, ScanChain, ScanList } from "../../formats/def/file";
import type { Project } from "../../formats/project/loader";
import type { Successors } from "./successors";

/** An entry, by the full names of its pins. */
interface Stage {
  readonly input: string;
  readonly output: string;
  readonly bits: number;
}

export function* scanFaults(before: Project, after: Project, successorsOf: Successors): Generator<string> {
  const [old, now] = [before, after].map(({ def }) => def?.file.scanChains ?? []);
  if (old.length !== now.length) yield "the DEF has another number of scan chains";
  for (const [index, chain] of old.slice(0, now.length).entries()) {
    const isKept = (list: ScanList, at: number): boolean => {
      const written = now[index].lists[at].cells.map(stageOf);
      const expected = expectedStages(list, before.design.netlist, successorsOf);
      const byInput = (stages: Stage[] | undefined): unknown =>
        stages && [stages.length, new Map(stages.map((stage) => [stage.input, stage]))];
      return list.isOrdered
        ? isDeepStrictEqual(expected, written)
        : isDeepStrictEqual(byInput(expected), byInput(written));
    };
    if (!isDeepStrictEqual(outline(chain), outline(now[index])) || !chain.lists.every(isKept))
      yield `the scan chain ${chain.name} of the DEF has changed`;
  }
}

function outline({ lists, ...rest }: ScanChain): unknown {
  return { ...rest, lists: lists.map(({ isOrdered }) => isOrdered) };
}

function stageOf({ name, input = "", output = "", bits }: ScanCell): Stage {
  return { input: `${name}/${input}`, output: `${name}/${output}`, bits };
}

/** An entry whose input has gone into a bank joins the one that fed it. Undefined if that is not where it should be. */
function expectedStages(
  { cells, isOrdered }: ScanList,
  netlist: Netlist,
  successorsOf: Successors,
): Stage[] | undefined {
  const netAt = (name: string, pinName = ""): number => {
    const instance = netlist.instancesByName.get(name);
    const pin = instance === undefined ? undefined : pinNamed(netlist.cell(instance), pinName);
    return instance === undefined || !pin ? NONE : netlist.pinNet[netlist.pinOf(instance, pin.index)];
  };
  const isInner = (cell: ScanCell): boolean => successorsOf(stageOf(cell).input).length === 0;
  const inner = new Map(cells.flatMap((cell, at) => (isInner(cell) ? [[netAt(cell.name, cell.input), at]] : [])));
  const stages = cells.flatMap((first, start): Stage | [] => {
    if (isInner(first)) return [];
    const run = [start];
    for (const at of run) {
      const net = netAt(cells[at].name, cells[at].output);
      const next = inner.get(net);
      if (next !== undefined && (!isOrdered || next === at + 1) && inner.delete(net)) run.push(next);
    }
    const [input, output] = [stageOf(first).input, stageOf(cells[run[run.length - 1]]).output].map((pin) =>
      successorsOf(pin).join(),
    );
    return { input, output, bits: sumOf(run, (at) => cells[at].bits) };
  });
  return sumOf(stages, ({ bits }) => bits) === sumOf(cells, ({ bits }) => bits) ? stages : undefined;
}
