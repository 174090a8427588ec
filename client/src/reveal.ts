import { ViewColumn, commands, type TextDocumentShowOptions } from "vscode";
import type { Location } from "../../server/src/lsp/protocol";
import { uriOf } from "./gzipped";
import { toRange } from "./ranges";

/** By command, because `showTextDocument` fails on a file that is too large for extensions to see. */
export async function reveal(
  { path, range }: Location,
  { preserveFocus = false, viewColumn = ViewColumn.One } = {},
): Promise<void> {
  const options: TextDocumentShowOptions = { viewColumn, selection: toRange(range), preserveFocus };
  await commands.executeCommand("vscode.open", uriOf(path), options);
}
