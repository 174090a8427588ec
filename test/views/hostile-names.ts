/** A design whose names look like markup. */

import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { describe, expect, test } from "vitest";
import { coneOf } from "../../client/src/webview/messages";
import { DEF, LEF, SDC, VERILOG, writeProject } from "../language/fixture";
import { eventually } from "../lsp/client";
import { fitted } from "./canvas";
import { Views } from "./project";
import type { Stage } from "./stage";

const GATE = "<img/src=x/onerror=alert`1`>";
const NET = "</text><marquee>&amp";
const TOP = "</title><marquee>";

const renamed = (text: string, gate: string, net: string) =>
  text.replaceAll(/(?<=RVT |- |\( |STOP )out\b/g, gate).replaceAll("bus[1]", net);

async function expectPlain({ page }: Pick<Stage, "page">, ...texts: string[]): Promise<void> {
  for (const text of texts) await eventually(() => page.locator("body").textContent()).toContain(text);
  expect(await page.locator("img, marquee").count()).toBe(0);
}

export function hostileNames(): void {
  describe("names that look like markup", () => {
    const views = new Views(() =>
      writeProject(
        {
          "top.v": renamed(VERILOG, `\\${GATE} `, `\\${NET} `).replace("module top", `module \\${TOP} `),
          "top.def": renamed(DEF, GATE, NET),
          "top.sdc": SDC.split("\n").slice(0, 4).join("\n"),
          "top.lef": LEF,
        },
        { spef: undefined },
      ),
    );

    test("stay text in the layout's tooltip, card, search and legend", async () => {
      const stage = await views.open("layout");
      const { page } = stage;
      const { x, y } = (await fitted(stage, { x0: 0, y0: 0, x1: 90_000, y1: 90_000 }))({ x: 60_200, y: 2600 });
      await page.mouse.click(x, y);
      await eventually(() => page.getByRole("tooltip").innerText()).toContain(GATE);
      await page.getByRole("button", { name: NET }).waitFor();
      await page.getByRole("combobox", { name: "Colour by" }).selectOption("hierarchy");
      await page.getByRole("combobox", { name: "Find" }).fill("<");
      await page.getByRole("option", { name: GATE }).waitFor();
      await expectPlain(stage, "Hierarchy<img");
    });

    test("stay text in the schematic", async () => {
      const subject = coneOf({ kind: "instance", names: [GATE] }, "in");
      await expectPlain(await views.open("schematic", [{ kind: "schematic", subject }]), GATE, NET);
    });

    test("stay text in the report, in the editor and as a file", async () => {
      const { client, browser } = views;
      const page = await client.ask("slackline/report", { of: "design" });
      await expectPlain(await views.open("report", [{ kind: "page", page }]), TOP);
      await client.ask("slackline/propose", { request: { command: "size" } });
      await client.ask("slackline/export", { folder: join(client.folder, "out") });
      const file = await browser.newPage();
      await file.goto(pathToFileURL(join(client.folder, "out/report.html")).href);
      await expectPlain({ page: file }, TOP);
      // Its policy lets its style through.
      expect(await file.locator(".cards").evaluate((cards) => getComputedStyle(cards).display)).toBe("grid");
    });

    test("could run nothing even as markup", async () => {
      const body = `<h1 style="color: red">Title</h1><img src="/media/icon.png" onerror="document.title = 'ran'">`;
      const stage = await views.open("report", [{ kind: "page", page: { title: "", style: "", body } }]);
      await eventually(() =>
        stage.troubles.filter((trouble) => trouble.includes("Content Security Policy")),
      ).toHaveLength(3);
      expect(await stage.page.title()).toBe("");
      stage.troubles.length = 0;
    });
  });
}
