import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { range, sortedBy } from "../../server/src/base/collections";
import { centre, overlapArea } from "../../server/src/base/geometry";
import { eventually } from "../lsp/client";
import { coloursAt, fitted, isCool, isWarm } from "./canvas";
import { CELLS, DIE, WIDE, cellNamed } from "./example";
import { Generated } from "./generated";
import type { Views } from "./project";
import type { Stage } from "./stage";

const GATE = cellNamed("tap3/mult/g52");
const PAINTERS = [
  { painter: "WebGL2", hasWebGl: true, theme: "dark" },
  { painter: "a plain canvas", hasWebGl: false, theme: "light" },
] as const;

const card = ({ page }: Stage) => page.locator(".inspector").innerText();

async function press({ page }: Stage, ...keys: string[]): Promise<void> {
  await page.locator(".surface").focus();
  for (const key of keys) await page.keyboard.press(key);
}

export function layout(views: Views): void {
  describe("the layout", () => {
    test.each(PAINTERS)("with $painter, colours follow slack", async (options) => {
      const stage = await views.open("layout", [], options);
      const timed = sortedBy(
        WIDE.filter(({ slackPs }) => slackPs < Infinity),
        ({ slackPs }) => slackPs,
      );
      const colours = await coloursAt(stage, timed.map(({ middle }) => middle).map(await fitted(stage, DIE)));
      expect(timed.filter(({ slackPs }, at) => !(slackPs < 0 ? isWarm : isCool)(colours[at]))).toEqual([]);
      // Green rises towards zero from either side.
      const steps = colours
        .slice(1)
        .map(([, green], at) => (green - colours[at][1]) * (timed[at].slackPs < 0 ? 1 : -1));
      expect(Math.min(...steps)).toBeGreaterThanOrEqual(-2);
      expect(await stage.page.locator(".legend").innerText()).toContain(`${timed[0].slackPs.toFixed(1)} ps`);
      await stage.screenshot(`layout-${options.theme}`);
    });

    test.each(PAINTERS)("with $painter, one failing cell shows among too many to draw", async (options) => {
      const generated = new Generated(150_000);
      generated.slacks[77_777] = -5;
      const stage = await views.open("layout", [], { ...options, news: generated.news, answer: generated.answer });
      const { x, y } = (await fitted(stage, generated.die))(centre(generated.boxes[77_777]));
      const around = (left: number) =>
        range(25).map((at) => ({ x: left - 2 + (at % 5), y: y - 2 + Math.floor(at / 5) }));
      const colours = await coloursAt(stage, [...around(x), ...around(x + 20)]);
      expect([colours.slice(0, 25).some(isWarm), colours.slice(25).some(isWarm)]).toEqual([true, false]);
    });

    test("a click selects the instance under it, and opens its line", async () => {
      const stage = await views.open("layout");
      const pixelOf = await fitted(stage, DIE);
      // The card covers the top right.
      const clicked = WIDE.filter(({ middle }) => middle.x < DIE.x1 / 2).filter((_, at) => at % 120 === 0);
      for (const { name, cell, middle } of clicked) {
        await stage.page.mouse.click(pixelOf(middle).x, pixelOf(middle).y);
        await eventually(() => card(stage)).toMatch(`${name}\n×\nCell\n${cell}\n`);
        expect(stage.wishes.at(-1)).toEqual({
          kind: "reveal",
          subject: { kind: "instance", names: [name] },
          file: "netlist",
        });
      }
      expect(clicked.length).toBeGreaterThan(4);
      await press(stage, "Escape");
      expect(await stage.page.locator(".inspector").isVisible()).toBe(false);
    });

    test("a box selects the cells that it touches, and can have them merged", async () => {
      const stage = await views.open("layout");
      const { mouse, keyboard } = stage.page;
      // Its edges lie in the middle of rows, and off the sides of the core.
      const box = { x0: 300, y0: GATE.middle.y - 12_000, x1: DIE.x1 - 300, y1: GATE.middle.y };
      const [from, to] = [
        { x: box.x0, y: box.y0 },
        { x: box.x1, y: box.y1 },
      ].map(await fitted(stage, DIE));
      await keyboard.down("Shift");
      await mouse.move(from.x, from.y);
      await mouse.down();
      await mouse.move(to.x, to.y, { steps: 3 });
      await mouse.up();
      const count = CELLS.filter((each) => each.cell !== "TAP" && overlapArea(each.box, box) > 0).length;
      await eventually(() => card(stage)).toContain(`Cells\n${count}, with`);
      await stage.page.getByRole("button", { name: "Merge" }).click();
      await eventually(() => stage.wishes).toMatchObject([
        { kind: "propose", command: "merge", subject: { kind: "area" } },
      ]);
    });

    test("by keys alone, a cell is found, brought close and opened", async () => {
      const stage = await views.open("layout");
      await press(stage, "/");
      await stage.page.keyboard.type("3/mult/G52");
      await stage.page.getByRole("option", { name: GATE.name }).waitFor();
      await stage.page.keyboard.press("Enter");
      await eventually(() => card(stage)).toContain(`Setup slack\n${GATE.slackPs.toFixed(1)} ps`);
      await stage.screenshot("layout-found");
      for (const key of ["Escape", " "]) await stage.page.keyboard.press(key);
      await eventually(() => stage.wishes).toMatchObject([{ kind: "reveal", subject: { names: [GATE.name] } }]);
    });

    test("the cursor's net and the critical path are drawn over the cells", async () => {
      const stage = await views.open("layout");
      const pixel = (await fitted(stage, DIE))(GATE.middle);
      const [plain] = await coloursAt(stage, [pixel]);
      await stage.post({ kind: "cursor", subject: { kind: "net", names: ["tap3/mult/n52"] } });
      await eventually(() => card(stage)).toContain(`Driver\n${GATE.name}/Y`);
      expect((await coloursAt(stage, [pixel]))[0]).not.toEqual(plain);
      await press(stage, "Escape", "p");
      await stage.page.getByText("Setup path to tap3/product_reg[13]/D: -14.0 ps").waitFor();
    });

    test("every way to colour has a legend, and the picture can be exported with it", async () => {
      const stage = await views.open("layout");
      for (const key of ["W", "LVT", "Flip-flop", "clk", "tap3", "100%"]) {
        await press(stage, "c");
        await stage.page.locator(".legend", { hasText: key }).waitFor();
      }
      const [pixelOf, { y: top, height }] = [
        await fitted(stage, DIE),
        (await stage.page.locator(".surface").boundingBox())!,
      ];
      await stage.page.getByRole("button", { name: "Export PNG" }).click();
      await eventually(() => stage.wishes).toMatchObject([{ kind: "save", name: "fir-density" }]);
      const { pngBase64 } = stage.wishes[0] as { pngBase64: string };
      const { x, y } = pixelOf(GATE.middle);
      const [[onScreen], [saved]] = [
        await coloursAt(stage, [{ x, y }]),
        await coloursAt(stage, [{ x, y: y - top }], pngBase64),
      ];
      expect(Math.hypot(...saved.map((channel, at) => channel - onScreen[at]))).toBeLessThan(4);
      expect(Buffer.from(pngBase64, "base64").readUInt32BE(20)).toBeGreaterThan(height + 10);
    });

    test("the camera, the colours and the selection outlast the page", async () => {
      const stage = await views.open("layout");
      await stage.post({ kind: "cursor", subject: { kind: "instance", names: [GATE.name] } });
      await eventually(() => card(stage)).toContain(GATE.name);
      await press(stage, "c", "z", "ArrowLeft");
      await stage.page.waitForFunction(() => JSON.parse(sessionStorage.state).vantage);
      const look = async () => (
        await stage.settle(),
        (await stage.page.locator("main").screenshot()).toString("base64")
      );
      await stage.page.locator(".surface").blur();
      const before = await look();
      await stage.page.reload();
      await eventually(async () => (await look()) === before).toBe(true);
    });

    test("a dragged cell shows its slack, and a drop moves it in the DEF and in the picture", async () => {
      const stage = await views.open("layout");
      const { client } = views;
      const { mouse } = stage.page;
      const pixelOf = await fitted(stage, DIE);
      const [from, to] = [GATE.middle, { x: GATE.middle.x - 30_000, y: GATE.middle.y + 6000 }].map(pixelOf);
      await mouse.click(from.x, from.y);
      await eventually(() => card(stage)).toContain(GATE.name);
      await mouse.down();
      await mouse.move(to.x, to.y, { steps: 4 });
      await stage.screenshot("layout-dragging");
      const [, promised] = /Setup slack: -14.0 ps → (\S+ ps)/.exec(await stage.page.getByRole("tooltip").innerText())!;
      expect(parseFloat(promised)).toBeLessThan(-15);
      await mouse.up();
      await eventually(() => stage.wishes.at(-1)).toMatchObject({ kind: "move" });

      const [path, { revision }] = [join(client.folder, "fir.def"), client.status!];
      const [{ edits }] = await client.ask("slackline/fix", { id: (stage.wishes.at(-1) as { fix: number }).fix });
      await client.edit(path, edits);
      await eventually(() => client.status!.revision).not.toBe(revision);
      await stage.post(views.design);
      await eventually(() => card(stage)).toContain(`Setup slack\n${promised}`);
      await press(stage, "Escape");
      await mouse.move(0, 0);
      expect((await coloursAt(stage, [from, to])).map(isWarm)).toEqual([false, true]);
      await client.type(path, readFileSync(path, "utf8"));
      await eventually(() => client.status!.revision).toBe(revision);
    });
  });
}
