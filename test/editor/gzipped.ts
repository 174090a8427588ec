import { existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { beforeAll, describe, expect, test } from "vitest";
import type { CodeServer } from "./code-server";
import { asSteps, copyExampleTo, eventually } from "./steps";
import type { Workbench } from "./workbench";

const WHITE = [255, 255, 255];

export function gzipped(vscode: CodeServer): void {
  describe("a gzipped netlist", () => {
    let folder: string;
    let editor: Workbench;
    let netlist: string;
    const save = (text: string) => writeFileSync(join(folder, "fir.v.gz"), gzipSync(text));

    beforeAll(async () => {
      copyExampleTo((folder = vscode.folder("gzipped")));
      save((netlist = readFileSync(join(folder, "fir.v"), "utf8")));
      for (const file of ["fir.v", "slackline.json"]) rmSync(join(folder, file));
      editor = await vscode.open(folder);
    });
    asSteps("gzipped", () => editor);

    test("gets a project when a command needs one", async () => {
      await editor.page.getByRole("treeitem", { name: "fir.sdc" }).waitFor();
      await editor.run("Slackline: Run Method");
      await editor.pick("integra", "merge: integra");
      await editor.notification("There is no slackline.json").getByRole("button", { name: "Create Project" }).click();
      await eventually(() => editor.status()).toContain("WNS");
    });

    test("opens as read-only text with hints, and follows the disk", async () => {
      const expectLine = (line: RegExp) =>
        eventually(() => editor.visibleLines()).toContainEqual(expect.stringMatching(line));
      await editor.openFile("fir.v.gz");
      await editor.goTo({ line: netlist.slice(0, netlist.indexOf(" g52 ")).split("\n").length - 1, character: 0 });
      await expectLine(/XOR2_X2_RVT g52 [-+][\d.]+ ps/);
      await editor.page.keyboard.type("x");
      await editor.page.getByText("This file is gzipped").first().waitFor();
      await editor.screenshot("gzipped-1-text");
      save(netlist.replace("XOR2_X2_RVT g52 ", "XOR2_X2_LVT g52 "));
      await expectLine(/XOR2_X2_LVT g52 [-+][\d.]+ ps/);
    });

    test("has a layout in the editor's theme, and an export in place of an edit", async () => {
      await editor.run("Slackline: Suggest Merges");
      await editor.webview().getByRole("button", { name: "Export…" }).waitFor();
      await editor.run("Notifications: Clear All Notifications");
      await editor.run("Preferences: Toggle between Light/Dark Themes");
      await eventually(() => editor.countPixels(editor.webview().locator(".surface"), WHITE)).toBeGreaterThan(10_000);
      await editor.run("Slackline: Apply Proposal");
      const exportInstead = editor.notification("fir.v.gz is gzipped").getByRole("button", { name: "Export Instead" });
      await exportInstead.waitFor();
      await editor.screenshot("gzipped-2-proposal");
      await exportInstead.click();
      await editor.page.getByText("A folder for eco.tcl").waitFor();
      await editor.press("Enter");
      await eventually(() => existsSync(join(folder, "out/eco/eco.tcl"))).toBe(true);
    });
  });
}
