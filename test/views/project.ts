/** A language server and a browser for all the tests of a suite, which fail at any error of a page. */

import { rmSync } from "node:fs";
import type { Browser } from "playwright-core";
import { afterAll, afterEach, beforeAll, expect, vi } from "vitest";
import type { ViewName } from "../../client/src/panels/shell";
import type { News } from "../../client/src/webview/messages";
import { Client, builtBundles } from "../lsp/client";
import { Stage, launch, type Options } from "./stage";

export class Views {
  client!: Client;
  browser!: Browser;
  private readonly stages: Stage[] = [];

  /** The folder is removed afterwards. */
  constructor(makeFolder: () => string) {
    beforeAll(async () => {
      [this.client, this.browser] = await Promise.all([Client.shared(makeFolder()), launch()]);
      await vi.waitUntil(() => this.client.status?.timing, { timeout: 60_000 });
    });
    afterEach(async () => {
      const stages = this.stages.splice(0);
      for (const { page } of stages) await page.close();
      expect(stages.flatMap(({ troubles }) => troubles)).toEqual([]);
    });
    afterAll(async () => {
      await Promise.all([this.client.close(), this.browser.close()]);
      rmSync(this.client.folder, { recursive: true });
    });
  }

  get design(): News {
    const { project, revision, timing } = this.client.status!;
    return { kind: "design", design: { project, revision: revision!, timing } };
  }

  /** Once it has drawn. */
  async open(view: ViewName, news: News[] = [], options: Partial<Options> = {}): Promise<Stage> {
    const { connection, project } = this.client;
    const stage = await Stage.open(this.browser, view, {
      dist: builtBundles(),
      answer: (name, params) => connection.sendRequest(name, { ...params, project }),
      news: () => [this.design, ...news],
      ...options,
    });
    this.stages.push(stage);
    await stage.page.locator(view === "report" ? "h1" : ".drawn").waitFor();
    await stage.settle();
    return stage;
  }
}
