/** Reading a netlist and mending it by hand, in a light theme. */

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import type { CodeServer } from "./code-server";
import { Expectations } from "./expectations";
import { asSteps, copyExampleTo, eventually } from "./steps";
import type { Workbench } from "./workbench";

/** A gate on the example's worst path. */
const GATE = "XOR2_X2_RVT g52";

export function editing(vscode: CodeServer): void {
  describe("editing", () => {
    let folder: string;
    let editor: Workbench;
    const screenshot = (step: string) => editor.screenshot(`editing-${step}`);
    const saved = (file: string) => readFileSync(join(folder, file), "utf8");
    const expectLine = (text: string) =>
      eventually(() => editor.visibleLines()).toContainEqual(expect.stringContaining(text));
    /** Into the last word of a text, where it first stands after another. */
    const goTo = async (file: string, text: string, after = "") => {
      const end = saved(file).indexOf(text, saved(file).indexOf(after)) + text.length - 1;
      const lines = saved(file).slice(0, end).split("\n");
      await editor.goTo({ line: lines.length - 1, character: lines.at(-1)!.length });
    };

    beforeAll(async () => {
      copyExampleTo((folder = vscode.folder("editing")));
      editor = await vscode.open(folder, { "workbench.colorTheme": "Default Light Modern" });
    });
    asSteps("editing", () => editor);

    test("shows an instance's other cells in a hover, and in completion", async () => {
      await eventually(() => editor.status()).toContain("WNS");
      await editor.openFile("fir.v");
      await goTo("fir.v", GATE);
      await editor.hover(editor.page.getByRole("cell", { name: "XOR2_X2_LVT" }));
      await screenshot("1-hover");
      await goTo("fir.v", "XOR2_X", "g51 ");
      await editor.suggest("XOR2_X2_LVT");
      await screenshot("2-completion");
      await editor.press("Escape");
    });

    test("goes to a cell's definition, and plots a table there", async () => {
      await editor.press("F12");
      await expectLine("cell (XOR2_X2_RVT)");
      await goTo("slate.lib", "cell_rise", "cell (XOR2_X2_RVT)");
      await editor.hover(editor.page.locator("img"));
      await screenshot("3-plot");
      await editor.press("Escape");
    });

    test("lists suggested merges, and verifies the one that is checked", async () => {
      await editor.openFile("fir.v", new Expectations(folder).mergeableFlop.line);
      await editor.lens("Apply");
      await editor.run("Slackline: Focus on Suggestions View");
      await editor.view("Suggestions").getByRole("checkbox").first().click();
      await editor.view("Suggestions").getByRole("checkbox", { checked: true }).waitFor();
      await screenshot("4-suggestions");
      const [, others] = / \+(\d)/.exec((await editor.rows("Suggestions"))[0])!;
      await editor.run("Slackline: Verify the Checked Changes");
      await editor
        .webview()
        .getByText(`Merge ${Number(others) + 1} flops into`)
        .waitFor();
      await eventually(() => editor.rows("Proposal")).toContainEqual(expect.stringMatching(/^Banks/));
      await screenshot("5-proposal");
    });

    test("leaves a change out of the proposal when it is unchecked", async () => {
      const proposal = editor.view("Proposal");
      await proposal.locator(".monaco-list-row", { hasText: "Banks" }).getByRole("checkbox").click();
      await proposal.getByText("will be verified by themselves").waitFor();
      await eventually(() => editor.rows("Proposal")).toContainEqual(expect.stringMatching(/^Banks ?0 of \d+ checked/));
    });

    test("applies a quick fix to netlist and DEF, with the slack that its title promised", async () => {
      await editor.run("Slackline: Discard Proposal");
      await editor.diff.waitFor({ state: "detached" });
      await editor.openFile("fir.v");
      await goTo("fir.v", GATE);
      const fix = editor.page.locator(".action-widget .monaco-list-row", { hasText: /XOR2_X2_LVT: slack/ });
      await editor.summon("Control+.", fix);
      await screenshot("6-fixes");
      const [, promised] = /→ (\S+) ps/.exec(await fix.innerText())!;
      // The menu takes no click until the pointer has moved over it.
      await fix.hover({ force: true });
      await fix.click();
      await expectLine(`XOR2_X2_LVT g52 ${promised} ps`);
      await eventually(() => saved("fir.def")).toContain("tap0/mult/g52 XOR2_X2_LVT");
      await eventually(() => saved("fir.v")).toContain("XOR2_X2_LVT g52");
      // Each changed file is shown in turn, the netlist last.
      await editor.page.getByRole("tab", { name: /^fir\.def/ }).waitFor();
      await editor.page.getByRole("tab", { name: /^fir\.v/, selected: true }).waitFor();
      await screenshot("7-fixed");
    });

    test("takes the fix back from both files with one undo", async () => {
      await goTo("fir.v", "XOR2_X2_LVT g52");
      await editor.press("Control+z");
      await expectLine(GATE);
      await editor.run("File: Save All Files");
      await eventually(() => saved("fir.def")).toContain("tap0/mult/g52 XOR2_X2_RVT");
    });
  });
}
