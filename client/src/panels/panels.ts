import { dirname, join } from "node:path";
import { Disposable, Uri, commands, window, workspace, type TextEditor, type ViewColumn } from "vscode";
import type { Location, Named } from "../../../server/src/lsp/protocol";
import { coalescing } from "../coalescing";
import { Refusal } from "../failures";
import { pathOf } from "../gzipped";
import type { Projects } from "../projects";
import { toRange } from "../ranges";
import { reveal } from "../reveal";
import type { Review } from "../review";
import type { Server } from "../server";
import { VIEW_COMMANDS, type Wish } from "../webview/messages";
import { LayoutPanel } from "./layout-panel";
import { ReportPanel } from "./report-panel";
import { SchematicPanel } from "./schematic-panel";

/** The cursor is followed once it has rested this long. */
const REST_MS = 120;

/** The layout, the schematic and the report, and what ties them to the text. */
export class Panels {
  readonly layout: LayoutPanel;
  readonly schematic: SchematicPanel;
  readonly report: ReportPanel;
  private readonly subscriptions: Disposable;
  /** The cursor that a view has put there is no news to it: in a module used twice, it stands for less. */
  private revealed?: Location;
  private resting?: NodeJS.Timeout;

  private readonly followCursor = coalescing(async () => {
    const editor = window.activeTextEditor;
    const project = this.projects.owning(editor?.document.uri)?.project ?? "";
    const followers = [this.layout, this.schematic].filter((panel) => panel.isShowing(project));
    if (!editor || followers.length === 0 || this.isAsRevealed(editor)) return;
    const subject = await this.subjectAtCursor(project).catch(() => undefined);
    if (subject) for (const panel of followers) panel.announce({ kind: "cursor", subject });
  });

  constructor(
    extensionUri: Uri,
    private readonly server: Server,
    private readonly projects: Projects,
    private readonly review: Review,
  ) {
    const parts = { extensionUri, server, projects, grant: this.grant.bind(this) };
    this.subscriptions = Disposable.from(
      (this.layout = new LayoutPanel(parts, review)),
      (this.schematic = new SchematicPanel(parts)),
      (this.report = new ReportPanel(parts, review)),
      window.onDidChangeTextEditorSelection(({ kind }) => {
        // An edit, or a tab that comes back, moves the cursor without the user pointing at anything.
        if (kind === undefined) return;
        clearTimeout(this.resting);
        this.resting = setTimeout(() => void this.followCursor(), REST_MS);
      }),
    );
  }

  async subjectAtCursor(project: string): Promise<Named | undefined> {
    const editor = window.activeTextEditor;
    const path = editor && pathOf(editor.document.uri);
    if (!path) return undefined;
    const { line, character } = editor.selection.active;
    return (
      (await this.server.ask("slackline/subjectAt", { project, path, position: { line, character } })) ?? undefined
    );
  }

  dispose(): void {
    clearTimeout(this.resting);
    this.subscriptions.dispose();
  }

  private isAsRevealed({ document, selection }: TextEditor): boolean {
    const { revealed } = this;
    return (
      revealed?.path === pathOf(document.uri) && revealed !== undefined && selection.isEqual(toRange(revealed.range))
    );
  }

  private async grant(wish: Wish, project: string, viewColumn: ViewColumn): Promise<void> {
    const { server, review } = this;
    switch (wish.kind) {
      case "command":
        if (VIEW_COMMANDS.includes(wish.name)) await commands.executeCommand(`slackline.${wish.name}`);
        return;
      case "reveal":
        this.revealed =
          (await server.ask("slackline/locateSubject", { project, subject: wish.subject, file: wish.file })) ??
          undefined;
        if (this.revealed) await reveal(this.revealed, { preserveFocus: true, viewColumn });
        else window.setStatusBarMessage(`It has no line in the ${wish.file === "def" ? "DEF" : "netlist"}.`, 4000);
        return;
      case "schematic":
        this.schematic.show(project, wish.subject);
        return;
      case "propose": {
        const names = await server.ask("slackline/instancesOf", { project, subject: wish.subject });
        if (names.length === 0) throw new Refusal("The selection holds no instance any more.");
        if (wish.command === "merge")
          await review.run(project, { command: "merge", flops: names }, "Merging the selected flops");
        else await review.run(project, { command: "size", cells: names }, "Sizing the selected cells");
        return;
      }
      case "judge":
        review.pendingFor(project)?.ticks.set("banks", [wish.bank], wish.isAccepted);
        await this.layout.refresh();
        return;
      case "move":
        await commands.executeCommand("slackline.applyFix", project, wish.fix);
        await this.grant(
          { kind: "reveal", subject: { kind: "instance", names: [wish.instance] }, file: "def" },
          project,
          viewColumn,
        );
        return;
      case "save":
        await savePicture(project, wish.name, wish.pngBase64);
    }
  }
}

async function savePicture(project: string, name: string, base64: string): Promise<void> {
  const defaultUri = Uri.file(join(dirname(project), `${name.replace(/[^\w-]+/g, "_")}.png`));
  const uri = await window.showSaveDialog({ title: "Export PNG", defaultUri, filters: { PNG: ["png"] } });
  if (uri) await workspace.fs.writeFile(uri, Buffer.from(base64, "base64"));
}
