import { basename, join } from "node:path";
import { setTimeout as pause } from "node:timers/promises";
import type { ElementHandle, FrameLocator, Locator, Page } from "playwright-core";
import { ROOT } from "../support/needs";

/** Long enough for a whole optimisation on a busy machine. */
export const PATIENCE_MS = Number(process.env.SLACKLINE_PATIENCE_MS ?? 420_000);
const ATTEMPT_MS = 5_000;

/** Not Vitest's, which a benchmark cannot use. */
async function retrying(attempt: () => Promise<void>): Promise<void> {
  for (const deadline = Date.now() + PATIENCE_MS; ; await pause(50)) {
    try {
      return await attempt();
    } catch (error) {
      if (Date.now() > deadline) throw error;
    }
  }
}

/** A VS Code window, used as a person would use it. */
export class Workbench {
  constructor(
    readonly page: Page,
    private readonly folder: string,
  ) {
    page.setDefaultTimeout(PATIENCE_MS);
  }

  status(): Promise<string> {
    return this.page.locator(".statusbar .left-items").innerText();
  }

  /** Of the active editor. */
  language(): Promise<string> {
    return this.page
      .locator("#status\\.editor\\.mode")
      .innerText()
      .then((text) => text.trim());
  }

  /** As "line:column", counted from one. */
  async cursor(): Promise<string> {
    const [, line, column] =
      /Ln (\d+), Col (\d+)/.exec(await this.page.locator("#status\\.editor\\.selection").innerText()) ?? [];
    return `${line}:${column}`;
  }

  /** A view in the side bar. */
  view(title: string): Locator {
    return this.page.locator(".pane").filter({ has: this.page.locator(".pane-header", { hasText: title }) });
  }

  /** The rows that a view has on show, with plain spaces. */
  async rows(title: string): Promise<string[]> {
    const rows = await this.view(title).locator(".monaco-list-row").allInnerTexts();
    return rows.map((row) => row.replace(/\s+/g, " ").trim());
  }

  get diff(): Locator {
    return this.page.locator(".monaco-diff-editor");
  }

  /** Counted in the order of opening. */
  webview(index = 0): FrameLocator {
    return this.page.locator("iframe.webview.ready").nth(index).contentFrame().frameLocator("#active-frame");
  }

  /** It goes after some seconds, so use it as soon as it comes. */
  notification(text: string | RegExp): Locator {
    return this.page.locator(".notification-toast").filter({ hasText: text });
  }

  /** A code lens with some text that the pointer can reach. Those just outside the editor are drawn too, behind its frame. */
  async lens(text = "Merge with"): Promise<ElementHandle> {
    const found = await this.page.waitForFunction(
      (wanted) =>
        [...document.querySelectorAll(".codelens-decoration a")].find((lens) => {
          const { x, y, width, height } = lens.getBoundingClientRect();
          return (
            lens.textContent.replace(/\s/g, " ").includes(wanted) &&
            [y + 1, y + height - 1].every(
              (edge) => document.elementFromPoint(x + Math.min(width / 2, 20), edge) === lens,
            )
          );
        }),
      text,
    );
    return found.asElement()!;
  }

  /** New advice replaces the lenses, and a click on one that has just gone fails before it is made. */
  clickLens(): Promise<void> {
    return retrying(async () => (await this.lens()).click());
  }

  async run(command: string): Promise<void> {
    await this.pickInPalette(`>${command}`, command);
  }

  /** Types into the open quick input, and chooses a row. */
  async pick(typed: string, row: string): Promise<void> {
    await this.page.locator(".quick-input-box input").fill(typed);
    await this.choose(row);
  }

  /** In the first group, so that it does not cover the layout. The line is counted from zero. */
  async openFile(name: string, line?: number): Promise<void> {
    await this.run("View: Focus First Editor Group");
    await this.pickInPalette(join(this.folder, name) + (line === undefined ? "" : `:${line + 1}`), basename(name));
    await this.page.locator(`.active .editor-instance > .monaco-editor[data-uri$="/${name}"]`).waitFor();
  }

  /** Counted from zero. */
  async goTo({ line, character }: { line: number; character: number }): Promise<void> {
    await this.pickInPalette(`:${line + 1}:${character + 1}`, `Go to line ${line + 1}`);
    // Until then, a key would go to the palette.
    await this.page.locator(".quick-input-widget").waitFor({ state: "hidden" });
    await this.page.locator(".editor-instance .monaco-editor.focused").first().waitFor();
  }

  /** Presses keys until their popup shows something. A server may still be starting, and a popup closes at any news. */
  async summon(keys: string, wanted: Locator): Promise<void> {
    let attempts = 0;
    await retrying(async () => {
      for (const key of ["Escape", ...keys.split(" ")]) await this.press(key);
      await wanted.first().waitFor({ timeout: ATTEMPT_MS * ++attempts });
    });
  }

  suggest(row: string): Promise<void> {
    return this.summon("Control+Space", this.page.locator(".suggest-widget .monaco-list-row", { hasText: row }));
  }

  hover(content: Locator): Promise<void> {
    return this.summon("Control+k Control+i", this.page.locator(".monaco-hover").filter({ has: content }));
  }

  async press(key: string, times = 1): Promise<void> {
    for (let pressed = 0; pressed < times; pressed++) await this.page.keyboard.press(key);
  }

  /** The lines on show, with their inlay hints, and with plain spaces. */
  async visibleLines(): Promise<string[]> {
    const lines = await this.page.locator(".editor-instance > .monaco-editor .view-line").allTextContents();
    return lines.map((line) => line.replace(/\s+/g, " "));
  }

  async screenshot(name: string): Promise<void> {
    await this.page.screenshot({ path: join(ROOT, "out/screenshots", `${name}.png`), animations: "disabled" });
  }

  /** How many of an element's pixels on the screen are close to a colour. */
  async countPixels(element: Locator, colour: readonly number[]): Promise<number> {
    const png = [...(await element.screenshot())];
    return this.page.evaluate(
      async ([bytes, wanted]) => {
        const image = await createImageBitmap(new Blob([new Uint8Array(bytes)]));
        const context = new OffscreenCanvas(image.width, image.height).getContext("2d")!;
        context.drawImage(image, 0, 0);
        const { data } = context.getImageData(0, 0, image.width, image.height);
        let count = 0;
        for (let at = 0; at < data.length; at += 4) {
          if (wanted.every((value, channel) => Math.abs(data[at + channel] - value) < 30)) count++;
        }
        return count;
      },
      [png, colour] as const,
    );
  }

  /** The palette lists only the commands that it knows at the keystroke, and closes when something takes the focus. */
  private async pickInPalette(typed: string, row: string): Promise<void> {
    const input = this.page.locator(".quick-input-box input");
    const timeout = ATTEMPT_MS;
    await retrying(async () => {
      // By the title bar, because keys go astray while a webview has the focus.
      if (!(await input.isVisible())) await this.page.locator(".command-center-center").click({ timeout });
      await input.fill("", { timeout });
      await input.fill(typed, { timeout });
      await this.row(row).waitFor({ timeout });
    });
    await this.choose(row);
  }

  private row(text: string): Locator {
    return this.page.locator(".quick-input-list .monaco-list-row").filter({ hasText: text }).first();
  }

  private async choose(row: string): Promise<void> {
    await this.row(row).click();
    // Left where the list was, the pointer would bring up some other thing's tooltip.
    await this.page.mouse.move(0, 0);
  }
}
