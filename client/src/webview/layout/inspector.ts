/** The card on what is selected. */

import type { Named, ProposedBank, Subject } from "../../../../server/src/lsp/protocol";
import { button, element, titled } from "../dom";
import type { Host } from "../host";
import { coneOf } from "../messages";
import type { Lit, Model } from "./model";

export function inspectorOf(host: Host, model: Model, stepBank: (step: number) => void): HTMLElement[] {
  const { bank, spotlight, choices } = model;
  const close = titled(
    button("×", "plain", () => void model.choose({ subject: undefined, bank: undefined })),
    "Close (Escape)",
  );
  const heading = (title: string): HTMLElement => element("div", "heading", element("h2", "", title), close);
  if (bank) return [heading(bank.name), ...bankCard(host, model, bank, stepBank)];
  if (spotlight && choices.subject)
    return [heading(spotlight.title), ...subjectCard(host, model, spotlight, choices.subject)];
  return [];
}

function subjectCard(host: Host, model: Model, spotlight: Lit, subject: Subject): HTMLElement[] {
  const { facts, instance, canMerge, canSize } = spotlight;
  const root: Named | undefined = instance?.connections.length
    ? { kind: "instance", names: [instance.name] }
    : subject.kind === "net" || subject.kind === "pin"
      ? subject
      : undefined;
  const cone = (label: string, direction: "in" | "out"): HTMLElement[] =>
    root ? [button(label, "", () => host.send({ kind: "schematic", subject: coneOf(root, direction) }))] : [];
  const propose = (label: string, command: "merge" | "size", isPossible: boolean): HTMLElement[] =>
    isPossible && !model.proposal ? [button(label, "", () => host.send({ kind: "propose", command, subject }))] : [];
  const connections = (instance?.connections ?? []).map(({ pin, net, slack }) => {
    const link = button(net, "link", () => void model.choose({ subject: { kind: "net", names: [net] } }));
    return row(pin, link, element("span", "faint", slack));
  });
  return [
    element("div", "facts", ...facts.map(([label, value]) => row(label, value))),
    element("div", "facts connections", ...connections),
    element(
      "div",
      "actions",
      button("Netlist", "", () => host.send({ kind: "reveal", subject, file: "netlist" })),
      button("DEF", "", () => host.send({ kind: "reveal", subject, file: "def" })),
      ...cone("Fan-in", "in"),
      ...cone("Fan-out", "out"),
      ...propose("Merge", "merge", canMerge),
      ...propose("Size", "size", canSize),
    ),
  ];
}

function bankCard(host: Host, model: Model, bank: ProposedBank, stepBank: (step: number) => void): HTMLElement[] {
  const banks = model.proposal?.banks ?? [];
  const isRejected = model.verdicts.rejected.includes(bank.name);
  const members = bank.members.map(({ name }) =>
    button(name, "link", () =>
      host.send({ kind: "reveal", subject: { kind: "instance", names: [name] }, file: "netlist" }),
    ),
  );
  const judge = button(isRejected ? "Accept" : "Reject", "", () =>
    host.send({ kind: "judge", bank: bank.name, isAccepted: isRejected }),
  );
  return [
    element("div", "facts", row("Cell", bank.cell), row("Flops", element("div", "members", ...members))),
    element(
      "div",
      "actions",
      Object.assign(judge, { title: "Accept or reject (x)" }),
      element("span", "faint spacer", `${banks.indexOf(bank) + 1} of ${banks.length}`),
      titled(
        button("‹", "", () => stepBank(-1)),
        "Previous bank ([)",
      ),
      titled(
        button("›", "", () => stepBank(1)),
        "Next bank (])",
      ),
    ),
  ];
}

function row(label: string, ...values: (string | Node)[]): HTMLElement {
  return element(
    "div",
    "",
    element("span", "faint", label),
    ...values.map((value) => (typeof value === "string" ? element("span", "", value) : value)),
  );
}
