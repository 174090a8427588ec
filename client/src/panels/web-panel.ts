import { Disposable, Uri, ViewColumn, window, type WebviewPanel } from "vscode";
import { coalescing } from "../coalescing";
import { attempt, messageOf } from "../failures";
import type { Projects } from "../projects";
import type { Server } from "../server";
import { QUESTIONS, type FromView, type News, type ToView, type Wish } from "../webview/messages";
import { shellOf, type ViewName } from "./shell";

/** Hints come first after a key, and one thread works out both. */
const SETTLING_MS = 300;

export interface PanelParts {
  readonly extensionUri: Uri;
  readonly server: Server;
  readonly projects: Projects;
  /** `beside` is a column in which a file would not cover the view. */
  readonly grant: (wish: Wish, project: string, beside: ViewColumn) => Promise<void>;
}

/** The host's side of a webview. It follows one project, and does no work while it is hidden. */
export abstract class WebPanel {
  protected project = "";
  protected panel?: WebviewPanel;
  protected readonly subscriptions: Disposable[];
  /** For each kind of news, what it was last sent for. Undefined until the webview listens. */
  private sent?: Map<string, unknown>;
  private settling?: NodeJS.Timeout;
  private readonly waiting = new Map<News["kind"], News>();

  /** One runs at a time, so a burst of edits costs one more and not one each. */
  readonly refresh = coalescing(() =>
    attempt(async () => {
      const status = this.projects.status(this.project);
      if (!this.sent || !this.panel?.visible || status?.revision === undefined) return;
      const { project, revision, timing } = status;
      await this.tell("design", project + revision, () => ({ kind: "design", design: { project, revision, timing } }));
      await this.sendNews();
      for (const news of this.waiting.values()) this.post(news);
      this.waiting.clear();
    }),
  );

  constructor(
    protected readonly parts: PanelParts,
    private readonly view: { readonly name: ViewName; readonly title: string; readonly column: ViewColumn },
  ) {
    const deserializeWebviewPanel = (panel: WebviewPanel, state?: { project?: string }): Promise<void> => {
      if (this.panel || !state?.project) panel.dispose();
      else [this.project, this.panel] = [state.project, this.adopt(panel)];
      return Promise.resolve();
    };
    this.subscriptions = [
      parts.projects.onDidChange(() => this.refreshSoon()),
      window.registerWebviewPanelSerializer(`slackline.${view.name}`, { deserializeWebviewPanel }),
    ];
  }

  protected get projects(): Projects {
    return this.parts.projects;
  }

  /** Whether it is on show for a project. */
  isShowing(project: string): boolean {
    return this.project === project && this.panel?.visible === true;
  }

  /** For a thing that happens once. It waits until the webview is on show. */
  announce(news: News): void {
    this.waiting.set(news.kind, news);
    void this.refresh();
  }

  dispose(): void {
    clearTimeout(this.settling);
    Disposable.from(...this.subscriptions).dispose();
  }

  protected open(project: string, { preserveFocus = true } = {}): void {
    const { name, title, column } = this.view;
    if (project !== this.project) this.waiting.clear();
    this.project = project;
    const options = { retainContextWhenHidden: true, enableFindWidget: name === "report" };
    this.panel ??= this.adopt(
      window.createWebviewPanel(`slackline.${name}`, title, { viewColumn: column, preserveFocus }, options),
    );
    this.panel.reveal(undefined, preserveFocus);
    void this.refresh();
  }

  protected refreshSoon(): void {
    clearTimeout(this.settling);
    this.settling = setTimeout(() => void this.refresh(), this.sent?.has("design") ? SETTLING_MS : 0);
  }

  /** Brings the webview up to date with all but the design. */
  protected sendNews(): Promise<void> {
    return Promise.resolve();
  }

  /** Sends news, unless that was last done on the same basis. */
  protected async tell(kind: News["kind"], basis: unknown, make: () => News | Promise<News>): Promise<void> {
    const { sent } = this;
    if (!sent || (sent.has(kind) && sent.get(kind) === basis)) return;
    sent.set(kind, basis);
    this.post(await make());
  }

  private adopt(panel: WebviewPanel): WebviewPanel {
    const { extensionUri } = this.parts;
    const { webview } = panel;
    const uriOf = (path: string): Uri => Uri.joinPath(extensionUri, path);
    panel.iconPath = uriOf("media/icon.png");
    webview.options = { enableScripts: true, localResourceRoots: [uriOf("media"), uriOf("dist")] };
    webview.html = shellOf(this.view.name, webview.cspSource, (path) => webview.asWebviewUri(uriOf(path)).toString());
    webview.onDidReceiveMessage((message: FromView) => attempt(() => this.receive(message)));
    panel.onDidChangeViewState(() => void this.refresh());
    panel.onDidDispose(() => (this.panel = this.sent = undefined));
    return panel;
  }

  private async receive(message: FromView): Promise<void> {
    if (message.kind === "ready") {
      this.sent = new Map();
      await this.refresh();
    } else if (message.kind !== "question") {
      const beside = this.panel?.viewColumn === ViewColumn.One ? ViewColumn.Two : ViewColumn.One;
      await this.parts.grant(message, this.project, beside);
    } else if (QUESTIONS.includes(message.name)) {
      const { id, name, params } = message;
      await this.parts.server.ask(name, { ...params, project: this.project } as never).then(
        (result) => this.post({ kind: "answer", id, result }),
        (error: unknown) => this.post({ kind: "failure", id, message: messageOf(error) }),
      );
    }
  }

  private post(message: ToView): void {
    void this.panel?.webview.postMessage(message);
  }
}
