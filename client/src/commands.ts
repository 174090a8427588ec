import { window, type Disposable, type ExtensionContext } from "vscode";
import type { Request } from "../../server/src/lsp/protocol";
import { createProject } from "./create-project";
import type { CriticalPathView } from "./critical-path";
import { openExample } from "./example";
import { Refusal, registerHandlers } from "./failures";
import type { Panels } from "./panels/panels";
import type { Projects } from "./projects";
import type { Review } from "./review";
import type { Server } from "./server";
import { coneOf } from "./webview/messages";

const WORST_PATH = { kind: "path", check: "setup" } as const;

interface Parts {
  readonly context: ExtensionContext;
  readonly server: Server;
  readonly projects: Projects;
  readonly review: Review;
  readonly panels: Panels;
  readonly criticalPath: CriticalPathView;
}

async function askForSkew(): Promise<number | undefined> {
  const text = await window.showInputBox({
    title: "Run Method",
    prompt: "How many picoseconds later may a register's clock come?",
    validateInput: (typed) => (Number(typed) > 0 && Number(typed) < Infinity ? undefined : "Give a positive number."),
  });
  return text === undefined ? undefined : Number(text);
}

export function registerCommands(parts: Parts): Disposable {
  const { context, server, projects, review, panels, criticalPath } = parts;
  const { layout, schematic, report } = panels;

  async function propose(request: Request, title: string, project?: string): Promise<void> {
    project ??= await projects.require();
    if (await review.run(project, request, title)) layout.showIfPlaced(project);
  }

  async function runMethod(): Promise<void> {
    const items = (await server.ask("slackline/methods", {})).map(({ command, name, summary, source, needsSkew }) => ({
      label: `${command}: ${name}`,
      description: source,
      detail: summary,
      request: { command, method: name },
      needsSkew,
    }));
    const picked = await window.showQuickPick(items, { title: "Run Method", matchOnDetail: true });
    if (!picked) return;
    const maxSkewPs = picked.needsSkew ? await askForSkew() : undefined;
    if (picked.needsSkew && maxSkewPs === undefined) return;
    await propose({ ...picked.request, maxSkewPs }, `Running ${picked.request.method}`);
  }

  async function showCriticalPath(): Promise<void> {
    const project = await projects.require();
    await criticalPath.show(project);
    layout.showIfPlaced(project, WORST_PATH);
  }

  async function showCone(direction: "in" | "out"): Promise<void> {
    const project = await projects.require();
    const root = await panels.subjectAtCursor(project);
    if (!root) throw new Refusal("Put the cursor on an instance, a pin or a net first.");
    schematic.show(project, coneOf(root, direction));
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
    showPathSchematic: async () => schematic.show(await projects.require(), WORST_PATH),
    showFanIn: () => showCone("in"),
    showFanOut: () => showCone("out"),
    showReport: async () => report.show(await projects.require()),
    showChanges: () => review.showChanges(),
    applyProposal: () => review.apply(),
    discardProposal: () => review.discard(),
    undoProposal: () => review.undo(),
    exportEco: () => review.export(),
  });
}
