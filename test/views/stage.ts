/** A webview in Chromium, under its real content security policy, with a test in the place of its panel. */

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { chromium, type Browser, type Page } from "playwright-core";
import { shellOf, type ViewName } from "../../client/src/panels/shell";
import type { FromView, News, Question, ToView, Wish } from "../../client/src/webview/messages";
import { ROOT, pathOf } from "../support/needs";
import { variablesOf, type ThemeName } from "./themes";

/** Nothing listens there: each request is answered from the files. */
const ORIGIN = "http://127.0.0.1:9999";
const SIZE = { width: 900, height: 760 };

export interface Options {
  /** The folder of the bundles. */
  readonly dist: string;
  readonly answer: (name: Question, params: object) => unknown;
  /** What the view is told whenever it has loaded. */
  readonly news: () => News[];
  readonly theme?: ThemeName;
  readonly hasWebGl?: boolean;
}

export function launch(): Promise<Browser> {
  return chromium.launch({ executablePath: pathOf("chromium"), args: ["--host-resolver-rules=MAP * ~NOTFOUND"] });
}

export class Stage {
  readonly wishes: Wish[] = [];
  /** Errors of the page's script, and whatever its policy has blocked. */
  readonly troubles: string[] = [];
  private unanswered = 0;

  private constructor(
    readonly page: Page,
    private readonly options: Options,
  ) {}

  static async open(browser: Browser, view: ViewName, options: Options): Promise<Stage> {
    const page = await browser.newPage({ viewport: SIZE, colorScheme: options.theme ?? "dark" });
    const stage = new Stage(page, options);
    page.on("pageerror", (error) => stage.troubles.push(error.stack ?? error.message));
    page.on("console", (message) => message.type() === "error" && stage.troubles.push(message.text()));
    await page.route("**/*", (route) => {
      const [, folder, file] = new URL(route.request().url()).pathname.split("/");
      if (!file) return route.fulfill({ contentType: "text/html", body: shellOf(view, ORIGIN, (path) => `/${path}`) });
      const body = readFileSync(join(folder === "dist" ? options.dist : join(ROOT, folder), file));
      return route.fulfill({
        body,
        contentType: `text/${file.endsWith(".css") ? "css" : "javascript"}; charset=utf-8`,
      });
    });
    await page.exposeFunction("toPanel", (message: FromView) => void stage.receive(message));
    const { theme = "dark", hasWebGl = true } = options;
    await page.addInitScript(`(${PRELUDE})(${JSON.stringify({ theme, hasWebGl, variables: variablesOf(theme) })})`);
    await page.goto(`${ORIGIN}/`);
    return stage;
  }

  /** As a panel sends it, in JSON. */
  async post(message: ToView): Promise<void> {
    if (!this.page.isClosed())
      await this.page.evaluate((json) => postMessage(JSON.parse(json), "*"), JSON.stringify(message));
  }

  /** Until the view has had nothing to ask for a few frames. */
  async settle(): Promise<void> {
    for (let quiet = 0; quiet < 3; quiet = this.unanswered > 0 ? 0 : quiet + 1)
      await this.page.evaluate(() => new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve, 20))));
  }

  async screenshot(name: string): Promise<void> {
    await this.settle();
    await this.page.screenshot({ path: join(ROOT, "out/screenshots", `${name}.png`) });
  }

  private async receive(message: FromView): Promise<void> {
    if (message.kind !== "ready" && message.kind !== "question") return void this.wishes.push(message);
    this.unanswered++;
    const replies: ToView[] = message.kind === "ready" ? this.options.news() : [await this.replyTo(message)];
    // A test may end while a question is under way.
    for (const reply of replies) await this.post(reply).catch(() => undefined);
    this.unanswered--;
  }

  private async replyTo({ id, name, params }: Extract<FromView, { kind: "question" }>): Promise<ToView> {
    try {
      return { kind: "answer", id, result: await this.options.answer(name, params) };
    } catch (error) {
      return { kind: "failure", id, message: (error as Error).message };
    }
  }
}

/** As text, because a transpiler would put calls of its own helpers into a function. */
const PRELUDE = `({ theme, hasWebGl, variables }) => {
  window.acquireVsCodeApi = () => {
    for (const [name, value] of variables) document.documentElement.style.setProperty(name, value);
    document.body.className = "vscode-" + theme;
    document.body.style.font = "13px system-ui, sans-serif";
    return {
      postMessage: (message) => toPanel(JSON.parse(JSON.stringify(message))),
      getState: () => JSON.parse(sessionStorage.state ?? "null") ?? undefined,
      setState: (state) => (sessionStorage.state = JSON.stringify(state)),
    };
  };
  const { getContext } = HTMLCanvasElement.prototype;
  HTMLCanvasElement.prototype.getContext = function (kind, options) {
    return kind === "webgl2" && !hasWebGl ? null : getContext.call(this, kind, options);
  };
}`;
