import { ViewColumn } from "vscode";
import type { PathChoice } from "../../../server/src/lsp/protocol";
import type { Review } from "../review";
import { WebPanel, type PanelParts } from "./web-panel";

export class LayoutPanel extends WebPanel {
  constructor(
    parts: PanelParts,
    private readonly review: Review,
  ) {
    super(parts, { name: "layout", title: "Layout", column: ViewColumn.Two });
    this.subscriptions.push(review.onDidChange(() => this.refreshSoon()));
  }

  show(project: string, path?: PathChoice): void {
    this.open(project);
    if (path) this.announce({ kind: "path", path });
  }

  showIfPlaced(project: string, path?: PathChoice): void {
    if (this.projects.status(project)?.timing?.isPlaced) this.show(project, path);
  }

  protected override async sendNews(): Promise<void> {
    const proposal = this.review.pendingFor(this.project);
    await this.tell("proposal", proposal?.serial, () => {
      if (!proposal) return { kind: "proposal", proposal: undefined };
      const { run, serial, ticks, offer } = proposal;
      const { report, resized, moves, changes } = offer;
      // A bank may have found another place once it was verified without the rest.
      const verified = new Map(offer.banks.map((bank) => [bank.name, bank]));
      const banks = ticks.whole.banks.map((bank) => verified.get(bank.name) ?? bank);
      const canApply = changes.every(({ obstacle }) => !obstacle);
      return { kind: "proposal", proposal: { run, serial, report, banks, resized, moves, canApply } };
    });
    const verdicts = {
      rejected: proposal?.ticks.rejectedBanks ?? [],
      areVerified: proposal?.ticks.areVerified ?? true,
    };
    await this.tell("verdicts", JSON.stringify(verdicts), () => ({ kind: "verdicts", verdicts }));
  }
}
