/** A plain LSP editor, talking to the built server over its standard streams. */

import { execFileSync, spawn, type ChildProcess } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, expect, onTestFinished } from "vitest";
import * as lsp from "vscode-languageserver/node";
import { TextDocument } from "vscode-languageserver-textdocument";
import type { ParamsOf, ProjectStatus, Requests, ResultOf } from "../../server/src/lsp/protocol";
import { pathOf, uriOf } from "../../server/src/lsp/uris";
import { ROOT } from "../support/needs";

let bundles: string;

/** Builds into a folder of its own, because other tests may be running dist/. */
export function useBuiltServer(): void {
  beforeAll(() => {
    bundles = mkdtempSync(join(tmpdir(), "slackline-build-"));
    execFileSync(process.execPath, [join(ROOT, "scripts/build.mjs"), bundles]);
  });
  afterAll(() => rmSync(bundles, { recursive: true, force: true }));
}

export const builtBundles = () => bundles;

export const eventually = <Value>(read: () => Value) =>
  expect.poll(read, { timeout: Number(process.env.SLACKLINE_PATIENCE_MS ?? 60_000) });

export class Client {
  readonly connection: lsp.MessageConnection;
  readonly project: string;
  readonly diagnostics = new Map<string, lsp.Diagnostic[]>();
  status?: ProjectStatus;
  private readonly texts = new Map<string, string>();
  private version = 0;

  private readonly server: ChildProcess;

  private constructor(readonly folder: string) {
    const server = (this.server = spawn(process.execPath, [join(bundles, "cli.cjs"), "lsp", "--stdio"], {
      stdio: ["pipe", "pipe", "inherit"],
    }));
    const connection = (this.connection = lsp.createMessageConnection(server.stdout, server.stdin));
    this.project = join(folder, "slackline.json");
    connection.onNotification("slackline/status", ({ projects }) => (this.status = projects[0]));
    connection.onNotification(lsp.PublishDiagnosticsNotification.type, ({ uri, diagnostics }) => {
      this.diagnostics.set(pathOf(uri)!, diagnostics);
    });
    connection.onRequest(lsp.ApplyWorkspaceEditRequest.type, async ({ edit }) => {
      for (const [uri, edits] of Object.entries(edit.changes!)) await this.edit(pathOf(uri)!, edits);
      return { applied: true };
    });
    connection.listen();
  }

  /** It ends with the test. `introduction` adds to the parameters of `initialize`. */
  static async open(folder: string, introduction: object = {}): Promise<Client> {
    const client = new Client(folder);
    onTestFinished(() => client.close());
    return client.introduce(introduction);
  }

  /** One for many tests, which the caller closes. */
  static shared(folder: string, introduction: object = {}): Promise<Client> {
    return new Client(folder).introduce(introduction);
  }

  async close(): Promise<void> {
    await this.connection.sendRequest("shutdown");
    const [[status]] = await Promise.all([once(this.server, "exit"), this.connection.sendNotification("exit")]);
    this.connection.dispose();
    expect(status).toBe(0);
  }

  ask<Name extends keyof Requests>(
    name: Name,
    params: Omit<ParamsOf<Name>, "project">,
    token = lsp.CancellationToken.None,
  ): Promise<ResultOf<Name>> {
    return this.connection.sendRequest(name, { project: this.project, ...params }, token);
  }

  text(path: string): string {
    return this.texts.get(path) ?? readFileSync(path, "utf8");
  }

  async type(path: string, text: string): Promise<void> {
    const textDocument = { uri: uriOf(path), version: ++this.version, languageId: "", text };
    const method = this.texts.has(path) ? "textDocument/didChange" : "textDocument/didOpen";
    this.texts.set(path, text);
    await this.connection.sendNotification(method, { textDocument, contentChanges: [{ text }] });
  }

  edit(path: string, edits: readonly lsp.TextEdit[]): Promise<void> {
    return this.type(path, TextDocument.applyEdits(TextDocument.create(path, "", 0, this.text(path)), [...edits]));
  }

  /** Sends only the edits, one after the other, for a document that is open. */
  change(path: string, edits: readonly lsp.TextEdit[]): Promise<void> {
    const contentChanges = edits.map(({ range, newText }) => ({ range, text: newText }));
    this.texts.set(
      path,
      TextDocument.update(TextDocument.create(path, "", 0, this.text(path)), contentChanges, 0).getText(),
    );
    const textDocument = { uri: uriOf(path), version: ++this.version };
    return this.connection.sendNotification("textDocument/didChange", { textDocument, contentChanges });
  }

  hints(path: string): Promise<lsp.InlayHint[]> {
    const range = lsp.Range.create(0, 0, 100_000, 0);
    return this.connection.sendRequest("textDocument/inlayHint", { textDocument: { uri: uriOf(path) }, range });
  }

  lenses(path: string): Promise<lsp.CodeLens[]> {
    return this.connection.sendRequest("textDocument/codeLens", { textDocument: { uri: uriOf(path) } });
  }

  private async introduce(introduction: object): Promise<Client> {
    const params = { processId: null, rootUri: uriOf(this.folder), capabilities: {}, ...introduction };
    await this.connection.sendRequest("initialize", params);
    await this.connection.sendNotification("initialized", {});
    return this;
  }
}
