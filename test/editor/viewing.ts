/** The layout, the schematic and the report, and their ties to the text. */

import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import type { Point } from "../../server/src/base/geometry";
import { positionIn } from "../language/fixture";
import { fittedIn } from "../views/canvas";
import { DIE, cellNamed } from "../views/example";
import type { CodeServer } from "./code-server";
import { asSteps, copyExampleTo, eventually } from "./steps";
import type { Workbench } from "./workbench";

const FLOP = cellNamed("tap0/sum_reg[3]");

export function viewing(vscode: CodeServer): void {
  describe("viewing", () => {
    let folder: string;
    let editor: Workbench;
    const screenshot = (step: string) => editor.screenshot(`viewing-${step}`);
    const saved = (file: string) => readFileSync(join(folder, file), "utf8");
    const layout = () => editor.webview();
    const card = () => layout().locator(".inspector").innerText();
    const pixelOf = async (point: Point) => fittedIn((await layout().locator(".surface").boundingBox())!, DIE)(point);
    /** The status bar has no line while a webview has the focus. */
    const expectCursorAt = (piece: string) =>
      eventually(() => editor.page.locator(".active-line-number").first().innerText()).toBe(
        String(positionIn(saved("fir.v"), piece).line + 1),
      );

    beforeAll(async () => {
      copyExampleTo((folder = vscode.folder("viewing")));
      editor = await vscode.open(folder);
    });
    asSteps("viewing", () => editor);

    test("the cursor in any file picks out its object on the layout", async () => {
      await eventually(() => editor.status()).toContain("WNS");
      await editor.run("View: Toggle Primary Side Bar Visibility");
      await editor.openFile("fir.def");
      await editor.run("Slackline: Show Layout");
      await layout().locator(".drawn").waitFor();
      await editor.goTo(positionIn(saved("fir.def"), "- tap3/mult/|n52 "));
      await eventually(card).toContain("Driver\ntap3/mult/g52/Y");
      await editor.openFile("fir.v");
      await editor.goTo(positionIn(saved("fir.v"), "XOR2_X2_RVT g|52"));
      await eventually(card).toContain("tap0/mult/g52 and 5 others");
      await screenshot("1-cursor");
    });

    test("a click opens the cell's line, and the selection stays that one cell", async () => {
      const { x, y } = await pixelOf(FLOP.middle);
      await editor.page.mouse.click(x, y);
      await expectCursorAt("|\\sum_reg[3] ");
      await layout().getByRole("combobox", { name: "Colour by" }).selectOption("threshold");
      await layout().getByText("LVT").waitFor();
      expect(await card()).toContain(`${FLOP.name}\n`);
    });

    test("a drop writes the DEF, and one undo takes it back", async () => {
      const { mouse } = editor.page;
      const original = saved("fir.def");
      const [from, to] = [await pixelOf(FLOP.middle), await pixelOf({ ...FLOP.middle, y: FLOP.middle.y + 6000 })];
      await mouse.move(from.x, from.y);
      await mouse.down();
      await mouse.move(to.x, to.y, { steps: 4 });
      await layout().getByRole("tooltip").getByText("→").waitFor();
      await screenshot("2-dragging");
      await mouse.up();
      const place = `, ${(FLOP.box.y0 + 6000) / 1000}) µm`;
      await eventually(card).toContain(place);
      await editor.run("File: Save All Files");
      await eventually(() => /tap0\/sum_reg\\\[3\\\] \S+ \+ PLACED \( \d+ (\d+)/.exec(saved("fir.def"))![1]).toBe(
        String(FLOP.box.y0 + 6000),
      );
      await editor.openFile("fir.def");
      await editor.press("Control+z");
      await editor.run("File: Save All Files");
      await eventually(() => saved("fir.def") === original).toBe(true);
    });

    test("the schematic covers the layout, which comes back as it was", async () => {
      const { x, y } = await pixelOf(FLOP.middle);
      await eventually(async () => (await editor.page.mouse.click(x, y), card())).toContain(`${FLOP.name}\n`);
      await layout().locator(".surface").press("z");
      await layout().getByRole("button", { name: "Fan-in" }).click();
      const schematic = editor.webview(1);
      await schematic.getByRole("heading", { name: `Fan-in of ${FLOP.name}` }).waitFor();
      await editor.run("Slackline: Show Critical Path as a Schematic");
      await schematic.getByRole("link", { name: "tap3/mult/g52", exact: true }).click();
      await expectCursorAt("|XOR2_X2_RVT g52");
      await screenshot("3-schematic");

      await editor.run("Slackline: Show Layout");
      await layout().locator(".surface").waitFor();
      expect(await layout().getByRole("combobox", { name: "Colour by" }).inputValue()).toBe("threshold");
      await layout().locator(".surface").press("Escape");
      await layout().locator(".surface").hover();
      await eventually(() => layout().getByRole("tooltip").innerText()).toContain(FLOP.name);
    });

    test("the picture is saved as a PNG", async () => {
      await layout().getByRole("button", { name: "Export PNG" }).click();
      await editor.page.locator(".quick-input-widget").getByRole("button", { name: "OK" }).click();
      const path = join(folder, "fir-threshold.png");
      await eventually(() => existsSync(path) && readFileSync(path, "latin1").slice(1, 4)).toBe("PNG");
    });

    test("the report follows a run, and then tells of its proposal", async () => {
      await editor.run("Slackline: Show Report");
      const report = editor.webview(2);
      await report.getByRole("heading", { name: "Cells by threshold" }).waitFor();
      await editor.run("Slackline: Suggest Merges");
      await report.getByRole("heading", { name: "Convergence" }).waitFor();
      await screenshot("4-running");
      await layout().getByRole("button", { name: "Report" }).click();
      await report.getByRole("heading", { name: "What was verified" }).waitFor();
      await editor.run("Notifications: Clear All Notifications");
      await screenshot("5-report");
    });

    test("a bank that is rejected on the layout is left out of what is applied", async () => {
      await editor.run("Slackline: Show Layout");
      const [, count] = /into (\d+) banks/.exec(await layout().locator("h1").innerText())!;
      await layout().locator(".surface").press("]");
      const bank = await layout().locator(".inspector h2").innerText();
      await layout().getByRole("button", { name: "Reject" }).click();
      await layout().getByText("1 bank rejected").waitFor();
      await screenshot("6-rejected");
      await layout().getByRole("button", { name: "Apply" }).click();
      await eventually(() => saved("fir.def").match(/^- \S*mbff_/gm)?.length).toBe(Number(count) - 1);
      expect(saved("fir.def")).not.toContain(`- ${bank} `);
      await eventually(() => layout().locator("header").isVisible()).toBe(false);
    });

    test("the layout comes back after the window is reloaded", async () => {
      await layout().getByRole("combobox", { name: "Colour by" }).selectOption("kind");
      await layout().getByText("Multi-bit flip-flop").waitFor();
      await Promise.all([editor.page.waitForEvent("load"), editor.run("Developer: Reload Window")]);
      await layout().getByText("Multi-bit flip-flop").waitFor();
    });
  });
}
