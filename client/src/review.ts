import { randomUUID } from "node:crypto";
import { basename, dirname, join, resolve } from "node:path";
import {
  Disposable,
  EventEmitter,
  ProgressLocation,
  Range,
  Uri,
  ViewColumn,
  commands,
  window,
  workspace,
} from "vscode";
import type { FileChange, Offer, Request, Side } from "../../server/src/lsp/protocol";
import { Ticks } from "./assist/ticks";
import { applyChanges, keepOpen, type Change } from "./edits";
import { Refusal, follow, type Remedy } from "./failures";
import type { Projects } from "./projects";
import type { Server } from "./server";
import type { VirtualDocuments } from "./virtual-documents";
import { comparisons, counted, headline, inert } from "./wording";

interface Proposal {
  /** The same for each part of it that is verified, unlike the serial. */
  readonly run: string;
  readonly serial: number;
  readonly project: string;
  readonly offer: Offer;
  readonly ticks: Ticks;
  /** Set once it has been applied. */
  reversal?: readonly Change[];
}

type Stage = "none" | "pending" | "outdated" | "applied";

const APPLY = { title: "Apply", command: "slackline.applyProposal" };
const DISCARD = { title: "Discard", command: "slackline.discardProposal" };
const UNDO = { title: "Undo", command: "slackline.undoProposal" };
const EXPORT = { title: "Export Instead…", command: "slackline.exportEco" };
const REPORT = { title: "Show Report", command: "slackline.showReport" };
const RUN = { title: "Merge and Size", command: "slackline.mergeAndSize" };
const OUTDATED = "The design has changed since this proposal was made, so it no longer holds. Run it again.";

/** The latest proposal, from its making until it is applied, exported or discarded. */
export class Review {
  proposal?: Proposal;
  /** The run that is under way, and how many times it has reported. */
  running?: { readonly project: string; steps: number };
  private serial = 0;
  private readonly progressed = new EventEmitter<void>();
  private readonly changed = new EventEmitter<void>();
  private readonly subscriptions: Disposable;
  readonly onDidChange = this.changed.event;
  readonly onDidProgress = this.progressed.event;

  constructor(
    private readonly server: Server,
    private readonly projects: Projects,
    private readonly documents: VirtualDocuments,
  ) {
    this.subscriptions = Disposable.from(
      this.changed,
      this.progressed,
      projects.onDidChange(() => this.announce()),
    );
  }

  /** It follows from the files, so the editor's own undo makes an applied or outdated proposal pending again. */
  get stage(): Stage {
    const { proposal } = this;
    if (!proposal) return "none";
    if (this.projects.status(proposal.project)?.revision === proposal.offer.revision) return "pending";
    return proposal.reversal ? "applied" : "outdated";
  }

  pendingFor(project: string): Proposal | undefined {
    return this.stage === "pending" && this.proposal?.project === project ? this.proposal : undefined;
  }

  /** Returns whether there is something to review. */
  async run(project: string, request: Request, title: string): Promise<boolean> {
    const isMade = await this.make(project, request, title);
    if (isMade) await this.present(request.flops !== undefined);
    return isMade;
  }

  async runAndApply(project: string, request: Request, title: string): Promise<void> {
    if (await this.make(project, request, title)) await this.apply();
  }

  /** Verifies the changes that are ticked, and shows them in the place of the whole. */
  async refine(): Promise<void> {
    await this.verifyTicked();
    await this.documents.closeDiffs();
    await this.present(false);
  }

  async showChanges(): Promise<void> {
    const items = this.required.offer.changes.map((change) => ({
      label: basename(change.path),
      description: change.obstacle ?? counted(change.edits.length, "edit"),
      change,
    }));
    const picked = items.length === 1 ? items[0] : await window.showQuickPick(items, { title: "Proposed changes" });
    if (picked) await this.showDiff(picked.change);
  }

  async apply(): Promise<void> {
    if (this.stage === "applied") throw new Refusal("This proposal has already been applied.");
    if (this.stage === "pending") await this.verifyTicked();
    const proposal = this.required;
    const { project, offer } = proposal;
    const obstacle = obstacleTo(offer.changes);
    if (obstacle) throw new Refusal(obstacle, EXPORT);
    const isCurrent = await this.server.ask("slackline/isCurrent", { project, revision: offer.revision });
    if (!isCurrent) throw new Refusal(OUTDATED);
    proposal.reversal = await applyChanges(offer.changes);
    this.announce();
    await keepOpen(offer.changes);
    await this.documents.closeDiffs();
    this.tell(`Applied to ${offer.changes.map(({ path }) => basename(path)).join(", ")}.`, UNDO);
  }

  async undo(): Promise<void> {
    const { proposal } = this;
    if (!proposal?.reversal) throw new Refusal("No proposal has been applied.");
    await applyChanges(proposal.reversal);
    await this.discard();
  }

  async discard(): Promise<void> {
    this.proposal = undefined;
    this.announce();
    await this.documents.closeDiffs();
  }

  async export(): Promise<void> {
    const { project } = this.required;
    if (this.stage === "outdated") throw new Refusal(OUTDATED);
    if (this.stage === "pending") await this.verifyTicked();
    const typed = await window.showInputBox({
      title: "Export ECO",
      prompt: "A folder for eco.tcl, the report and the changed design. Your own files are left as they are.",
      value: join("out", "eco"),
    });
    if (!typed) return;
    const folder = resolve(dirname(project), typed);
    await this.server.ask("slackline/export", { project, folder });
    await window.showTextDocument(Uri.file(join(folder, "eco.tcl")), { viewColumn: ViewColumn.One });
    void window.showInformationMessage(`Exported to ${folder}.`);
  }

  dispose(): void {
    this.subscriptions.dispose();
  }

  private get required(): Proposal {
    if (!this.proposal) throw new Refusal("There is no proposal yet.", RUN);
    return this.proposal;
  }

  private async make(project: string, request: Request, title: string): Promise<boolean> {
    await this.discard();
    const settings = workspace.getConfiguration("slackline", Uri.file(project));
    const [goal, ecoDialect] = [
      settings.get<Request["goal"]>("goal"),
      settings.get<Request["ecoDialect"]>("ecoDialect"),
    ];
    const offer = await this.watch(project, { goal, ecoDialect, ...request }, title);
    if (offer.changes.length === 0) {
      this.announce();
      void window.showInformationMessage(inert(["Nothing could be improved.", ...offer.report.notes].join(" ")));
      return false;
    }
    const ticks = new Ticks(offer, () => this.announce());
    this.proposal = { run: randomUUID(), serial: ++this.serial, project, offer, ticks };
    this.announce();
    return true;
  }

  private async watch(project: string, request: Request, title: string): Promise<Offer> {
    const running = { project, steps: 0 };
    const onStep = (): void => {
      running.steps++;
      this.running = running;
      this.progressed.fire();
    };
    try {
      return await this.server.propose(project, request, title, onStep).finally(() => {
        if (this.running === running) this.running = undefined;
      });
    } catch (error) {
      this.announce();
      throw error;
    }
  }

  private async verifyTicked(): Promise<void> {
    const proposal = this.required;
    const { project, ticks } = proposal;
    if (!ticks.areVerified) {
      const options = { location: ProgressLocation.Notification, title: "Verifying the checked changes" };
      const offer = await window.withProgress(options, () =>
        ticks.verify((choice) => this.server.ask("slackline/refine", { project, choice })),
      );
      if (this.proposal === proposal) this.proposal = { ...proposal, serial: ++this.serial, offer };
      this.announce();
    }
    if (this.required.offer.changes.length === 0) throw new Refusal("No change of the proposal is checked.");
  }

  private async present(opensAtBank: boolean): Promise<void> {
    const { offer } = this.required;
    const gains = comparisons(offer.report)
      .filter(({ trend }) => trend !== "same")
      .map(({ name, before, after }) => `${name}: ${before} → ${after}.`);
    const obstacle = obstacleTo(offer.changes);
    const { length: unrouted } = offer.report.reroute;
    if (unrouted > 0) gains.push(`${counted(unrouted, "net")} must be routed again.`);
    this.tell([`${headline(offer.report)}.`, ...gains, obstacle].join(" "), obstacle ? EXPORT : APPLY, DISCARD, REPORT);
    // A merge in a module that is used twice copies the module, and would be hard to find in the copy.
    const newBank = opensAtBank ? offer.banks.at(0)?.name.split("/").at(-1) : undefined;
    if (offer.changes[0].fitsInEditor) await this.showDiff(offer.changes[0], newBank);
  }

  /** It opens at the line of a word in the new text if one is given, and else at the first change. */
  private async showDiff({ path, fitsInEditor }: FileChange, word?: string): Promise<void> {
    const { serial, project } = this.required;
    const name = basename(path, ".gz");
    if (!fitsInEditor) throw new Refusal(`${name} is too large to compare in the editor.`, EXPORT);
    const uriOf = (side: Side): Uri =>
      this.documents.provide(`/proposal ${serial}/${side}/${name}`, () =>
        this.server.ask("slackline/proposalText", { project, path, side }),
      );
    const after = await workspace.openTextDocument(uriOf("after"));
    const offset = word ? after.getText().indexOf(word) : -1;
    const { line } = after.positionAt(offset);
    const selection = offset < 0 ? undefined : new Range(line, 0, line, 0);
    const options = { viewColumn: ViewColumn.One, selection };
    await commands.executeCommand("vscode.diff", uriOf("before"), after.uri, `${name} (proposed)`, options);
  }

  /** A notification can outlive its proposal, and its buttons must not then act on another. */
  private tell(message: string, ...remedies: Remedy[]): void {
    const { proposal } = this;
    void window.showInformationMessage(inert(message), ...remedies).then((remedy) => {
      if (this.proposal === proposal) follow(remedy);
    });
  }

  private announce(): void {
    void commands.executeCommand("setContext", "slackline.proposal", this.stage);
    this.changed.fire();
  }
}

/** Empty if there is none. */
export function obstacleTo(changes: readonly FileChange[]): string {
  return changes.flatMap(({ path, obstacle }) => (obstacle ? `${basename(path)} ${obstacle}.` : [])).join(" ");
}
