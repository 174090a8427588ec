import { ViewColumn } from "vscode";
import type { Review } from "../review";
import { WebPanel, type PanelParts } from "./web-panel";

const TITLES = { run: "Report on the run", proposal: "Report on the proposal", design: "Report on the design" };

/** The page that `--out` writes as report.html. It is on a run while that lasts, then on its proposal, else on the design. */
export class ReportPanel extends WebPanel {
  constructor(
    parts: PanelParts,
    private readonly review: Review,
  ) {
    super(parts, { name: "report", title: "Report", column: ViewColumn.Two });
    this.subscriptions.push(
      review.onDidChange(() => this.refreshSoon()),
      review.onDidProgress(() => void this.refresh()),
    );
  }

  show(project: string): void {
    this.open(project, { preserveFocus: false });
  }

  protected override async sendNews(): Promise<void> {
    const { project, review, panel } = this;
    const { timing, revision } = this.projects.status(project) ?? {};
    const [running, proposal] = [
      review.running?.project === project ? review.running : undefined,
      review.pendingFor(project),
    ];
    const of = running ? "run" : proposal ? "proposal" : "design";
    if (!panel || (of === "design" && !timing)) return;
    panel.title = TITLES[of];
    await this.tell("page", [project, of, running?.steps ?? proposal?.serial ?? revision].join(), async () => ({
      kind: "page",
      page: await this.parts.server.ask("slackline/report", { project, of }),
    }));
  }
}
