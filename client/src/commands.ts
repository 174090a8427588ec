import { window, type Disposable, type ExtensionContext } from "vscode";
import type { Request } from "../../server/src/lsp/protocol";
import { createProject } from "./create-project";
import type { CriticalPathView } from "./critical-path";
import { openExample } from "./example";
import { registerHandlers } from "./failures";
import type { LayoutPanel } from "./layout-panel";
import type { Projects } from "./projects";
import type { ReportPanel } from "./report-panel";
import type { Review } from "./review";
import type { Server } from "./server";

interface Parts {
  readonly context: ExtensionContext;
  readonly server: Server;
  readonly projects: Projects;
  readonly review: Review;
  readonly layout: LayoutPanel;
  readonly criticalPath: CriticalPathView;
  readonly report: ReportPanel;
}

export function registerCommands(parts: Parts): Disposable {
  const { context, server, projects, review, layout, criticalPath, report } = parts;

  async function propose(request: Request, title: string, project?: string): Promise<void> {
    project ??= await projects.require();
    if (await review.run(project, request, title)) layout.showIfPlaced(project);
  }

  async function runMethod(): Promise<void> {
    const items = (await server.ask("slackline/methods", {})).map(({ command, name, summary, source }) => ({
      label: `${command}: ${name}`,
      description: source,
      detail: summary,
      request: { command, method: name },
    }));
    const picked = await window.showQuickPick(items, { title: "Run Method", matchOnDetail: true });
    if (picked) await propose(picked.request, `Running ${picked.request.method}`);
  }

  async function showCriticalPath(): Promise<void> {
    const project = await projects.require();
    await criticalPath.show(project);
    layout.showIfPlaced(project, { withPath: true });
  }

  async function showReport(): Promise<void> {
    const project = await projects.require();
    const isProposed = review.stage === "pending" && review.proposal?.project === project;
    await report.show({ project, of: isProposed ? "proposal" : "design" });
  }

  return registerHandlers({
    createProject: () => createProject(server),
    openExample: () => openExample(context),
    mergeAndSize: () => propose({ command: "optimize" }, "Merging and sizing"),
    suggestMerges: () => propose({ command: "merge" }, "Merging flops"),
    sizeGates: () => propose({ command: "size" }, "Sizing gates"),
    previewMerge: (project: string, request: Request) => propose(request, "Checking the merge", project),
    runMethod,
    showLayout: async () => layout.show(await projects.require()),
    showCriticalPath,
    showReport,
    showChanges: () => review.showChanges(),
    applyProposal: () => review.apply(),
    discardProposal: () => review.discard(),
    undoProposal: () => review.undo(),
    exportEco: () => review.export(),
  });
}
