/** Times the layout view: its first picture of a real design in VS Code, and its script on a million cells. */

import { join } from "node:path";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import type { Browser } from "playwright-core";
import { decimal } from "../../server/src/flow/text";
import { CodeServer } from "../editor/code-server";
import { ROOT } from "../support/needs";
import { corpusDesign } from "../support/referee";
import { Generated } from "../views/generated";
import { Stage, launch } from "../views/stage";
import { quantile, row, table } from "./table";

const DESIGN = "asap7-ariane136";
const [CELLS, FRAMES, PICKS] = [1_000_000, 120, 500];
/** Presses of the key that zooms in by half. */
const ZOOMS = { "The whole die": 0, "8 times closer": 5, "25 times closer": 8, "130 times closer, with names": 12 };

/** Each of these two is text, because a transpiler would put calls of its own helpers into a function. */
const PANNING = `async (frames) => {
  const [surface, request, times] = [document.querySelector(".surface"), window.requestAnimationFrame, []];
  let spent = 0;
  const timed = (action) => { const start = performance.now(); action(); spent += performance.now() - start; };
  window.requestAnimationFrame = (draw) => request((now) => timed(() => draw(now)));
  for (let frame = 0; frame < frames; frame++) {
    const key = ["ArrowLeft", "ArrowUp", "ArrowRight", "ArrowDown"][(frame >> 2) % 4];
    timed(() => surface.dispatchEvent(new KeyboardEvent("keydown", { key })));
    await new Promise((resolve) => request(() => setTimeout(resolve)));
    times.push(spent);
    spent = 0;
  }
  window.requestAnimationFrame = request;
  return times;
}`;
const PICKING = `(picks) => Array.from({ length: picks }, (_, pick) => {
  const at = { clientX: 120 + ((pick * 37) % 660), clientY: 60 + ((pick * 53) % 640) };
  const start = performance.now();
  document.querySelector(".surface").dispatchEvent(new PointerEvent("pointermove", at));
  return performance.now() - start;
})`;

const spread = (times: number[]) => [0.5, 0.95].map((share) => decimal(quantile(times, share), 1)).join(", ");

export async function benchLayout(): Promise<void> {
  await firstPicture();
  const [browser, generated] = [await launch(), new Generated(CELLS)];
  table(`${decimal(CELLS)} cells: median and 95th percentile, in ms`, "Painter", "Script in a frame", "Picking");
  for (const hasWebGl of [true, false]) await panAndPick(browser, generated, hasWebGl);
  await browser.close();
}

async function panAndPick(browser: Browser, { news, answer }: Generated, hasWebGl: boolean): Promise<void> {
  const stage = await Stage.open(browser, "layout", { dist: join(ROOT, "dist"), news, answer, hasWebGl });
  const { page } = stage;
  await page.locator(".drawn").waitFor();
  for (const [view, presses] of Object.entries(ZOOMS)) {
    for (const key of ["f", ...Array(presses).fill("+")]) await page.locator(".surface").press(key);
    await stage.settle();
    const frames: number[] = await page.evaluate(`(${PANNING})(${FRAMES})`);
    const picks: number[] = await page.evaluate(`(${PICKING})(${PICKS})`);
    row(view, hasWebGl ? "WebGL2" : "Plain canvas", spread(frames), spread(picks));
  }
  await page.close();
}

/** The view is opened while the design loads. The clock runs from the slack in the status bar to a frame with cells. */
async function firstPicture(): Promise<void> {
  const vscode = new CodeServer();
  await vscode.start();
  try {
    const folder = vscode.folder(DESIGN);
    mkdirSync(folder);
    const settings = readFileSync(join(corpusDesign(DESIGN), "slackline.json"), "utf8");
    const inPlace = settings.replace(/"([^"]+\.(gz|lib|lef|sdc))"/g, (_, file) =>
      JSON.stringify(join(corpusDesign(DESIGN), file)),
    );
    writeFileSync(join(folder, "slackline.json"), inPlace);
    const editor = await vscode.open(folder);
    await editor.run("Slackline: Show Layout");
    await editor.webview().getByText("Timing the design").waitFor();
    const loaded = await editor.page.waitForFunction(
      `document.querySelector(".statusbar").textContent.includes("WNS") && Date.now()`,
      undefined,
      { polling: 20 },
    );
    await editor.webview().locator(".drawn").waitFor({ state: "attached" });
    const drawn = await editor
      .webview()
      .locator("body")
      .evaluate(
        () => new Promise<number>((resolve) => requestAnimationFrame(() => setTimeout(() => resolve(Date.now())))),
      );
    table(`${DESIGN}, in VS Code`, "Seconds");
    row("From loaded to drawn", decimal((drawn - Number(await loaded.jsonValue())) / 1000, 2));
    await editor.screenshot(`${DESIGN}-layout`);
  } finally {
    await vscode.stop();
  }
}
