import { comparisons, counted, headline } from "../../wording";
import { button, element, toggle } from "../dom";
import type { Host } from "../host";
import type { ShownProposal, VIEW_COMMANDS } from "../messages";
import type { Model } from "./model";

export function proposalBar(host: Host, model: Model, { report, canApply }: ShownProposal): HTMLElement[] {
  const { verdicts, choices } = model;
  const command = (label: string, name: (typeof VIEW_COMMANDS)[number], className = ""): HTMLElement =>
    button(label, className, () => host.send({ kind: "command", name }));
  const sides = (["before", "after"] as const).map((side) =>
    toggle(side === "before" ? "Before" : "After", choices.side === side, () => void model.choose({ side })),
  );
  const figures = comparisons(report).map(({ name, before, after, trend }) =>
    element(
      "div",
      "figure",
      element("span", "faint", name),
      element("b", trend, after),
      element("span", "faint", `was ${before}`),
    ),
  );
  const rejected = verdicts.rejected.length > 0 ? `${counted(verdicts.rejected.length, "bank")} rejected. ` : "";
  const reminder = element(
    "p",
    "reminder",
    `${rejected}The figures are not yet of what is accepted.`,
    command("Verify", "proposeChecked"),
  );
  return [
    element("h1", "", headline(report) || "No change is accepted"),
    element("div", "figures", ...figures),
    ...(verdicts.areVerified ? [] : [reminder]),
    element(
      "div",
      "actions",
      Object.assign(element("div", "switch", ...sides), { title: "Before or after (b)" }),
      element("span", "spacer"),
      canApply ? command("Apply", "applyProposal", "primary") : command("Export…", "exportEco", "primary"),
      command("Diff", "showChanges"),
      command("Report", "showReport"),
      command("Discard", "discardProposal"),
    ),
  ];
}
