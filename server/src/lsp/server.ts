import { createConnection, type InitializeResult, type ServerCapabilities } from "vscode-languageserver/node";
import { Workspace } from "../session/workspace";
import { provideCodeActions } from "./code-actions";
import { provideCodeLenses } from "./code-lenses";
import { provideCommands } from "./commands";
import { BROWSING_FEATURES } from "./browsing/features";
import type { Context, Feature } from "./context";
import { LANGUAGE_FEATURES } from "./language/features";
import { publishDiagnostics } from "./diagnostics";
import { followDocuments } from "./documents";
import { answerDrawingRequests } from "./drawing/requests";
import { followFolders } from "./folders";
import { provideInlayHints } from "./inlay-hints";
import type { InitializationOptions } from "./protocol";
import { answerRequests } from "./requests";
import { publishStatus } from "./status";

const FEATURES: readonly Feature[] = [
  ...LANGUAGE_FEATURES,
  ...BROWSING_FEATURES,
  followDocuments,
  publishDiagnostics,
  publishStatus,
  provideInlayHints,
  provideCodeLenses,
  provideCodeActions,
  provideCommands,
  answerRequests,
  answerDrawingRequests,
];

/** Speaks LSP on standard input and output until the editor says to exit. */
export function serve(): void {
  const connection = createConnection(process.stdin, process.stdout);
  const workspace = new Workspace();
  connection.onInitialize((params): InitializeResult => {
    const options = (params.initializationOptions ?? {}) as InitializationOptions;
    const context: Context = { connection, workspace, capabilities: params.capabilities, options };
    const capabilities: ServerCapabilities = {
      workspace: { workspaceFolders: { supported: true, changeNotifications: true } },
    };
    for (const feature of FEATURES) Object.assign(capabilities, feature(context));
    connection.onInitialized(() => followFolders(context, params));
    return { serverInfo: { name: "Slackline" }, capabilities };
  });
  connection.onShutdown(() => workspace.close());
  connection.listen();
}
