import { Disposable, Uri, ViewColumn, commands, window, type Webview, type WebviewPanel } from "vscode";
import { attempt } from "./failures";
import type { Projects } from "./projects";
import { reveal } from "./reveal";
import type { Review } from "./review";
import type { Server } from "./server";
import type { FromView, ToView } from "./webview/messages";

/** What the webview has been told, so that it is sent only what is new. */
interface Sent {
  layout?: string;
  proposal?: number;
  path?: string;
}

/** The host's side of the layout view. It follows one project, and does no work while it is hidden. */
export class LayoutPanel {
  private panel?: WebviewPanel;
  private project = "";
  private showsPath = false;
  /** Undefined until the webview listens. */
  private sent?: Sent;
  private sending = Promise.resolve();
  private readonly subscriptions: Disposable;

  constructor(
    private readonly extensionUri: Uri,
    private readonly server: Server,
    private readonly projects: Projects,
    private readonly review: Review,
  ) {
    this.subscriptions = Disposable.from(
      projects.onDidChange(() => this.refresh()),
      review.onDidChange(() => this.refresh()),
    );
  }

  show(project: string, { withPath = false } = {}): void {
    this.project = project;
    this.showsPath = withPath;
    this.panel ??= this.createPanel();
    this.panel.reveal(undefined, true);
    this.refresh();
  }

  /** For a design that has a placement. */
  showIfPlaced(project: string, options?: { withPath: boolean }): void {
    if (this.projects.status(project)?.timing?.isPlaced) this.show(project, options);
  }

  dispose(): void {
    this.subscriptions.dispose();
    this.panel?.dispose();
  }

  private createPanel(): WebviewPanel {
    const panel = window.createWebviewPanel(
      "slackline.layout",
      "Layout",
      { viewColumn: ViewColumn.Two, preserveFocus: true },
      { enableScripts: true, retainContextWhenHidden: true, localResourceRoots: [this.extensionUri] },
    );
    panel.iconPath = Uri.joinPath(this.extensionUri, "media", "icon.png");
    panel.webview.html = this.page(panel.webview);
    panel.webview.onDidReceiveMessage((message: FromView) => attempt(() => this.receive(message)));
    panel.onDidChangeViewState(() => this.refresh());
    panel.onDidDispose(() => (this.panel = this.sent = undefined));
    return panel;
  }

  private page(webview: Webview): string {
    const url = (...path: string[]): string =>
      webview.asWebviewUri(Uri.joinPath(this.extensionUri, ...path)).toString();
    const policy = `default-src 'none'; style-src ${webview.cspSource}; script-src ${webview.cspSource}`;
    return `<!doctype html>
      <html lang="en">
        <head>
          <meta charset="utf-8">
          <meta http-equiv="Content-Security-Policy" content="${policy}">
          <link rel="stylesheet" href="${url("media", "layout.css")}">
        </head>
        <body><script src="${url("dist", "layout.js")}"></script></body>
      </html>`;
  }

  private async receive(message: FromView): Promise<void> {
    if (message.kind === "ready") this.sent = {};
    else if (message.kind === "hidePath") this.showsPath = false;
    else if (message.kind === "reveal") await this.reveal(message.instance);
    else await commands.executeCommand(`slackline.${message.name}`);
    this.refresh();
  }

  private async reveal(instance: string): Promise<void> {
    const location = await this.server.ask("slackline/locate", { project: this.project, instance });
    if (location) await reveal(location);
  }

  /** One refresh runs at a time, so a burst of edits costs one more layout and not one each. */
  private refresh(): void {
    this.sending = this.sending.then(() => attempt(() => this.sendNews()));
  }

  private async sendNews(): Promise<void> {
    const { project, sent, review } = this;
    const status = this.projects.status(project);
    if (!sent || !this.panel?.visible || status?.revision === undefined) return;
    const { revision, timing } = status;

    if (sent.layout !== revision) {
      sent.layout = revision;
      const layout = timing?.isPlaced ? await this.server.ask("slackline/layout", { project }) : null;
      this.post({ kind: "layout", layout, timing });
    }
    const proposal = review.stage === "pending" && review.proposal?.project === project ? review.proposal : undefined;
    if (sent.proposal !== proposal?.serial) {
      sent.proposal = proposal?.serial;
      const { report, banks = [], resized = [], changes = [] } = proposal?.offer ?? {};
      const canApply = changes.every(({ obstacle }) => !obstacle);
      this.post({ kind: "proposal", proposal: report && { report, banks, resized, canApply } });
    }
    const path = this.showsPath && typeof timing?.setup.worstPs === "number" ? revision : undefined;
    if (sent.path !== path) {
      sent.path = path;
      this.post({
        kind: "path",
        points: path ? (await this.server.ask("slackline/criticalPath", { project })).points : [],
      });
    }
  }

  private post(message: ToView): void {
    void this.panel?.webview.postMessage(message);
  }
}
