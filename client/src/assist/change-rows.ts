/** The rows of the view of suggestions and proposals. */

import { ThemeIcon, TreeItem, TreeItemCheckboxState, TreeItemCollapsibleState } from "vscode";
import type { Choice, Suggestion } from "../../../server/src/lsp/protocol";
import { counted } from "../wording";
import type { Ticks } from "./ticks";

export const REVEAL = "slackline.revealInstance";

export interface Row extends Pick<TreeItem, "id" | "label" | "description" | "tooltip" | "iconPath" | "command"> {
  readonly children?: () => Row[];
  readonly box?: { readonly isTicked: boolean; readonly tick: (isTicked: boolean) => unknown };
}

export function itemOf({ children, box, ...looks }: Row): TreeItem {
  const item = new TreeItem("", children ? TreeItemCollapsibleState.Collapsed : TreeItemCollapsibleState.None);
  if (box) item.checkboxState = box.isTicked ? TreeItemCheckboxState.Checked : TreeItemCheckboxState.Unchecked;
  return Object.assign(item, looks);
}

/** By its flops, so that a tick outlasts new advice. */
export function keyOf({ flops }: Suggestion): string {
  return flops.toSorted().join(" ");
}

export function suggestionRow(project: string, suggestion: Suggestion, ticked: Set<string>): Row {
  const { flops, cell, effect } = suggestion;
  const key = keyOf(suggestion);
  return {
    id: `suggestion ${key}`,
    label: `${flops.toSorted()[0]} +${flops.length - 1}`,
    description: effect,
    tooltip: `${counted(flops.length, "flop")} into ${cell}: ${effect}`,
    box: { isTicked: ticked.has(key), tick: (isTicked) => (isTicked ? ticked.add(key) : ticked.delete(key)) },
    children: () => flops.map((flop) => flopRow(project, flop)),
  };
}

export function proposalRows(project: string, ticks: Ticks): Row[] {
  const { banks, resized, report } = ticks.whole;
  const ticking = (kind: keyof Choice, names: readonly string[]): Row["box"] => ({
    isTicked: names.some((name) => ticks.has(kind, name)),
    tick: (isTicked) => ticks.set(kind, names, isTicked),
  });
  const group = (kind: "banks" | "resized", label: string, children: () => Row[]): Row[] => {
    const names = ticks.whole[kind].map(({ name }) => name);
    const count = names.filter((name) => ticks.has(kind, name)).length;
    const description = count < names.length ? `${count} of ${names.length} checked` : String(count);
    return names.length > 0 ? [{ id: kind, label, description, box: ticking(kind, names), children }] : [];
  };
  const lump = (kind: "swaps" | "moves" | "skews", label: string, count: number): Row[] =>
    count > 0 ? [{ id: kind, label, description: String(count), box: ticking(kind, [""]) }] : [];
  const bankRows = (): Row[] =>
    banks.map(({ name, cell, members }) => ({
      id: `bank ${name}`,
      label: name,
      description: cell,
      box: ticking("banks", [name]),
      children: () => members.map((member) => flopRow(project, member.name)),
    }));
  const resizedRows = (): Row[] =>
    resized.map(({ name, cell }) => ({
      ...link(project, name),
      id: `resized ${name}`,
      description: `→ ${cell}`,
      box: ticking("resized", [name]),
    }));
  return [
    ...group("banks", "Banks", bankRows),
    ...group("resized", "Resized cells", resizedRows),
    ...lump("swaps", "Pin swaps", report.changes.swapped),
    ...lump("moves", "Moves", report.changes.moved),
    ...lump("skews", "Clock latencies", report.changes.skewed),
  ];
}

function flopRow(project: string, name: string): Row {
  return { ...link(project, name), iconPath: new ThemeIcon("symbol-field") };
}

function link(project: string, name: string): Row {
  return { label: name, command: { title: "Show", command: REVEAL, arguments: [project, name] } };
}
