/** The three levels of the Endpoints view, and how each looks. */

import { ThemeColor, ThemeIcon, TreeItem, TreeItemCollapsibleState } from "vscode";
import type { Endpoint, EndpointGroup, PathStep } from "../../../server/src/lsp/protocol";
import { counted, timeText } from "../wording";

export const SHOW_ROW = "slackline.showEndpointRow";

export interface GroupRow extends EndpointGroup {
  readonly kind: "group";
  readonly project: string;
  readonly isFirst: boolean;
}

export interface EndpointRow extends Endpoint {
  readonly kind: "endpoint";
  readonly parent: GroupRow;
}

export interface StepRow extends PathStep {
  readonly kind: "step";
  readonly parent: EndpointRow;
  readonly index: number;
}

/** Stands for the endpoints that a group leaves out. */
interface RestRow {
  readonly kind: "rest";
  readonly parent: GroupRow;
}

export type Row = GroupRow | EndpointRow | StepRow | RestRow;

const FAILING = new ThemeIcon("circle-filled", new ThemeColor("slackline.failingInstance"));
const PASSING = new ThemeIcon("circle-outline");
const { Collapsed, Expanded } = TreeItemCollapsibleState;

type Look = Pick<TreeItem, "label" | "description" | "tooltip" | "iconPath" | "collapsibleState">;

export function itemOf(row: Row): TreeItem {
  const isPin = row.kind === "endpoint" || row.kind === "step";
  const command = isPin ? { command: SHOW_ROW, title: "Show in the Netlist", arguments: [row] } : undefined;
  return Object.assign(new TreeItem(""), lookOf(row), { id: idOf(row), command, contextValue: row.kind });
}

export function stepText({ pin, edge, arrivalPs, delayPs }: PathStep): string {
  return `${pin} ${edge}s at ${timeText(arrivalPs)}, after ${timeText(delayPs)}`;
}

/** It holds no figure, so that VS Code keeps a row open and selected while edits change its slack and rank. */
function idOf(row: Row): string {
  if (row.kind === "group") return JSON.stringify([row.project, row.check, row.clock]);
  if (row.kind === "endpoint") return `${idOf(row.parent)} pin ${row.pin}`;
  return `${idOf(row.parent)} ${row.kind === "step" ? row.index : "rest"}`;
}

function lookOf(row: Row): Look {
  if (row.kind === "group") return groupLook(row);
  if (row.kind === "endpoint") return endpointLook(row);
  if (row.kind === "step") return stepLook(row);
  return { description: `and ${(row.parent.count - row.parent.worst.length).toLocaleString("en-US")} more` };
}

function groupLook({ check, clock, count, failing, worst, isFirst }: GroupRow): Look {
  const verdict = failing > 0 ? `${failing.toLocaleString("en-US")} failing` : "met";
  return {
    label: `${check === "setup" ? "Setup" : "Hold"}: ${clock ?? "no clock"}`,
    description: `${slackText(worst[0].slackPs)} · ${verdict}`,
    tooltip: `${counted(count, "endpoint")}, ${verdict}`,
    collapsibleState: isFirst ? Expanded : Collapsed,
  };
}

function endpointLook({ pin, slackPs, parent }: EndpointRow): Look {
  const width = Math.max(...parent.worst.map((each) => signed(each.slackPs).length));
  return {
    label: figureAndName(signed(slackPs), pin, width),
    tooltip: `${pin}: ${parent.check} slack ${slackText(slackPs)}`,
    iconPath: slackPs < 0 ? FAILING : PASSING,
    collapsibleState: Collapsed,
  };
}

function stepLook(step: StepRow): Look {
  return {
    label: figureAndName(step.delayPs.toFixed(1), step.pin, "999.9".length),
    description: step.cell,
    tooltip: stepText(step),
    iconPath: new ThemeIcon(step.edge === "rise" ? "arrow-small-up" : "arrow-small-down"),
  };
}

/** The figure comes first, because a name is often wider than the view. Its padding is as wide as digits. */
function figureAndName(figure: string, name: string, width: number): string {
  return `${figure.padStart(width, "\u2007")}\u2002${name}`;
}

function slackText(slackPs: number): string {
  return `${signed(slackPs)} ps`;
}

/** With a minus that is as wide as the plus. */
function signed(value: number): string {
  return (value < 0 ? "−" : "+") + Math.abs(value).toFixed(1);
}
