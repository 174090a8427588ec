import { CodeLensRefreshRequest, type CodeLens, type Command, type ServerCapabilities } from "vscode-languageserver";
import type { Request } from "../flow/request";
import type { Merge, MergeHint } from "../ide/views";
import { annotations } from "./annotations";
import { OPTIMIZE } from "./commands";
import type { Context } from "./context";
import { pathOf } from "./uris";
import { mergeTitle, obstacleTitle } from "./titles";

const [PREVIEW, APPLY] = ["slackline.previewMerge", "slackline.applyMerge"];

export function provideCodeLenses(context: Context): ServerCapabilities {
  const { connection, workspace, capabilities } = context;
  connection.onCodeLens(async ({ textDocument }) => {
    // Advice starts a worker, so it is not sought for a file that could not show it.
    const [isNetlist] = await annotations(context, textDocument, async (design, path) => [
      await design.isNetlist(path),
    ]);
    if (!isNetlist) return [];
    await workspace.sessionOf(pathOf(textDocument.uri) ?? "")?.advice();
    return annotations(context, textDocument, async (design, path, project) =>
      (await design.merges.hints(path)).flatMap((hint) => lenses(context, hint, project)),
    );
  });
  if (capabilities.workspace?.codeLens?.refreshSupport) {
    workspace.onAdvice(() => void connection.sendRequest(CodeLensRefreshRequest.type).catch(() => undefined));
  }
  return { codeLensProvider: {} };
}

/** Runs an optimiser, and shows its result or asks before anything is changed. */
export function previewCommand({ options }: Context, title: string, project: string, request: Request): Command {
  return { title, command: options.previews ? PREVIEW : OPTIMIZE, arguments: [project, request] };
}

function mergeCommand(context: Context, merge: Merge, project: string): Command {
  // The method that suggested the bank, so that the proposal is what the lens says.
  return previewCommand(context, mergeTitle(merge), project, {
    command: "merge",
    method: "integra",
    flops: merge.flops,
  });
}

/** Applies a merge as soon as it is verified, in a client that can. */
export function applyCommand(context: Context, merge: Merge, project: string): Command {
  return { ...mergeCommand(context, merge, project), command: context.options.applies ? APPLY : OPTIMIZE };
}

function lenses(context: Context, { range, merge, obstacle = "" }: MergeHint, project: string): CodeLens[] {
  if (!merge) return [{ range, command: { title: obstacleTitle(obstacle), command: "" } }];
  const main = mergeCommand(context, merge, project);
  const buttons = [
    { ...main, title: "Preview" },
    { ...applyCommand(context, merge, project), title: "Apply" },
  ];
  return [main, ...(context.options.applies ? buttons : [])].map((command) => ({ range, command }));
}
