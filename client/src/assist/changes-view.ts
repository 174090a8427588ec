import {
  Disposable,
  EventEmitter,
  TreeItemCheckboxState,
  commands,
  window,
  type TreeDataProvider,
  type TreeItem,
  type TreeView,
} from "vscode";
import type { Suggestion } from "../../../server/src/lsp/protocol";
import { attempt } from "../failures";
import type { Projects } from "../projects";
import { reveal } from "../reveal";
import type { Review } from "../review";
import type { Server } from "../server";
import { comparisons } from "../wording";
import { REVEAL, itemOf, keyOf, proposalRows, suggestionRow, type Row } from "./change-rows";

/** The merges that look worthwhile, or while there is a proposal, its changes: each with a check box. */
export class ChangesView implements TreeDataProvider<Row> {
  /** Of one project. The list is undefined until it has come, and null if there can be none. */
  private advice: { project?: string; suggestions?: readonly Suggestion[] | null } = {};
  private readonly ticked = new Set<string>();
  private readonly changed = new EventEmitter<undefined>();
  private readonly view: TreeView<Row>;
  private readonly subscriptions: Disposable;
  private shownProposal = "";
  readonly onDidChangeTreeData = this.changed.event;

  constructor(
    private readonly server: Server,
    private readonly projects: Projects,
    private readonly review: Review,
  ) {
    // A group's own box stands for thousands of rows, which VS Code knows only once it has shown them.
    this.view = window.createTreeView("slackline.changes", {
      treeDataProvider: this,
      manageCheckboxStateManually: true,
    });
    this.subscriptions = Disposable.from(
      this.view,
      this.changed,
      this.view.onDidChangeCheckboxState(({ items }) => {
        for (const [row, state] of items) row.box?.tick(state === TreeItemCheckboxState.Checked);
        this.redraw();
      }),
      this.view.onDidChangeVisibility(() => void this.fetch()),
      server.on("slackline/advised", () => void this.fetch()),
      review.onDidChange(() => this.follow()),
      commands.registerCommand(REVEAL, (project: string, instance: string) =>
        attempt(() => this.reveal(project, instance)),
      ),
    );
  }

  get checkedFlops(): string[] {
    return this.advice.suggestions?.filter((each) => this.ticked.has(keyOf(each))).flatMap(({ flops }) => flops) ?? [];
  }

  getTreeItem(row: Row): TreeItem {
    return itemOf(row);
  }

  getChildren(row?: Row): Row[] {
    if (row) return row.children?.() ?? [];
    const { proposal, stage } = this.review;
    if (proposal && stage === "pending") return proposalRows(proposal.project, proposal.ticks);
    const { project = "", suggestions } = this.advice;
    return suggestions?.map((suggestion) => suggestionRow(project, suggestion, this.ticked)) ?? [];
  }

  dispose(): void {
    this.subscriptions.dispose();
  }

  private follow(): void {
    const shown = [this.review.stage, this.review.proposal?.serial, this.review.proposal?.ticks.state].join();
    if (shown !== this.shownProposal) this.redraw();
    this.shownProposal = shown;
    if (this.projects.current?.project !== this.advice.project) void this.fetch();
  }

  /** Rows take no clicks from the news of a change until their successors come, so those are fetched first. */
  private async fetch(): Promise<void> {
    const project = this.projects.current?.project;
    if (!this.view.visible || !project) return;
    if (project !== this.advice.project) {
      this.advice = { project };
      this.redraw();
    }
    // A failure of the design is already shown as a diagnostic.
    const suggestions = await this.server.ask("slackline/suggestions", { project }).catch(() => null);
    if (project !== this.advice.project || JSON.stringify(suggestions) === JSON.stringify(this.advice.suggestions))
      return;
    this.advice = { project, suggestions };
    this.redraw();
  }

  private redraw(): void {
    this.view.title = this.review.stage === "pending" ? "Proposal" : "Suggestions";
    this.view.message = this.remark();
    this.changed.fire(undefined);
  }

  private remark(): string | undefined {
    const { proposal, stage } = this.review;
    if (proposal && stage === "pending") {
      if (!proposal.ticks.areVerified)
        return "The checked changes will be verified by themselves before they are applied.";
      const gains = comparisons(proposal.offer.report).filter(({ trend }) => trend !== "same");
      return gains.map(({ name, before, after }) => `${name}: ${before} → ${after}.`).join(" ");
    }
    const { suggestions } = this.advice;
    if (suggestions === undefined) return "Looking for merges…";
    if (suggestions === null) return "No merges could be looked for.";
    return suggestions.length === 0 ? "No merge saves power within the slack that there is." : undefined;
  }

  private async reveal(project: string, instance: string): Promise<void> {
    const location = await this.server.ask("slackline/locate", { project, instance });
    if (location) await reveal(location, { preserveFocus: true });
  }
}
