import { workspace, type ExtensionContext } from "vscode";
import { assist } from "./assist/assist";
import { registerCommands } from "./commands";
import { CriticalPathView } from "./critical-path";
import { whenDesignAppears } from "./demand";
import { browseEndpoints } from "./endpoints/endpoints";
import { attempt } from "./failures";
import { viewGzippedFiles } from "./gzip-viewer";
import { openNearestProjects } from "./nearest-project";
import { colourUnclaimedVerilog, recogniseNetlists } from "./netlist-language";
import { explainOversizedFiles } from "./oversized-files";
import { Panels } from "./panels/panels";
import { offerProjects } from "./project-offer";
import { Projects } from "./projects";
import { Review } from "./review";
import { Server } from "./server";
import { showStatus } from "./status-bar";
import { VirtualDocuments } from "./virtual-documents";

let running: Server | undefined;

/** A project file can name any path, a network share too, so none is opened until the workspace is trusted. */
export function activate(context: ExtensionContext): void {
  context.subscriptions.push(viewGzippedFiles());
  if (workspace.isTrusted) {
    start(context);
    return;
  }
  const handBack = colourUnclaimedVerilog();
  context.subscriptions.push(
    workspace.onDidGrantWorkspaceTrust(() => attempt(() => handBack().then(() => start(context)))),
  );
}

function start(context: ExtensionContext): void {
  const { subscriptions, extensionUri, workspaceState } = context;
  const server = (running = new Server(extensionUri));
  const projects = new Projects(server);
  const documents = new VirtualDocuments();
  const review = new Review(server, projects, documents);
  const panels = new Panels(extensionUri, server, projects, review);
  const criticalPath = new CriticalPathView(server, projects, documents);
  subscriptions.push(
    projects,
    documents,
    review,
    panels,
    criticalPath,
    assist({ server, projects, review, layout: panels.layout }),
    showStatus(projects, review),
    browseEndpoints(server, projects, panels),
    registerCommands({ context, server, projects, review, panels, criticalPath }),
    whenDesignAppears(() => void attempt(() => server.start())),
    openNearestProjects(projects),
    recogniseNetlists(server, projects),
    offerProjects(server, projects, workspaceState),
    explainOversizedFiles(projects),
  );
}

export async function deactivate(): Promise<void> {
  await running?.stop();
}
