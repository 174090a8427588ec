/** From slack hints to an applied proposal and back, on the example and on a real design. */

import { execFileSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { RUNS_LONG, SHARED, hasShared } from "../support/needs";
import type { CodeServer } from "./code-server";
import { Expectations } from "./expectations";
import { asSteps, copyExampleTo, eventually } from "./steps";
import type { Workbench } from "./workbench";

const DESIGNS = [
  {
    name: "fir",
    netlist: "fir.v",
    placement: "fir.def",
    goal: "timing",
    isPresent: () => true,
    takesEveryStep: true,
    copyTo: copyExampleTo,
  },
  {
    name: "asap7-ac97",
    netlist: "ac97_top.v",
    placement: "ac97_top.def",
    goal: "power",
    isPresent: () => RUNS_LONG && hasShared(),
    takesEveryStep: false,
    copyTo: (folder: string) =>
      execFileSync(join(SHARED, "tools/unpack"), [join(SHARED, "corpus/designs/asap7-ac97"), folder]),
  },
];

const FAILING_RED = [248, 81, 73];
const WORST_RED = [222, 45, 52];
const BANK_VIOLET = [197, 140, 255];

export function optimising(vscode: CodeServer): void {
  for (const { name, netlist, placement, goal, isPresent, takesEveryStep, copyTo } of DESIGNS) {
    describe.runIf(isPresent())(name, () => {
      let folder: string;
      let editor: Workbench;
      let expected: Expectations;
      let retyping: ReturnType<Expectations["retyping"]>;
      let original: string[];

      // Steps that do not depend on the design.
      const detail = takesEveryStep ? test : () => undefined;
      const onDisk = () => [netlist, placement].map((file) => readFileSync(join(folder, file), "latin1"));
      const isOriginal = () => onDisk().map((text, index) => text === original[index]);
      const expectLine = (text: string) =>
        eventually(() => editor.visibleLines()).toContainEqual(expect.stringContaining(text));
      const expectStatus = (text: string) => eventually(() => editor.status()).toContain(text);
      const pixelsOf = (colour: number[]) => editor.countPixels(editor.webview().locator(".surface"), colour);
      const outcomeOf = (run: string) => editor.notification(/\w/).filter({ hasNotText: run }).first().textContent();
      const screenshot = (step: string) => editor.screenshot(`${name}-${step}`);
      const retype = async (from: string, to: string) => {
        await editor.goTo(retyping.at);
        await editor.press("Shift+ArrowRight", from.length);
        await editor.page.keyboard.type(to);
      };

      beforeAll(async () => {
        copyTo((folder = vscode.folder(name)));
        editor = await vscode.open(folder, { "slackline.goal": goal });
        original = onDisk();
        expected = new Expectations(folder);
        retyping = expected.retyping();
      });
      asSteps(name, () => editor);

      test("shows slack in the status bar and beside instances", async () => {
        await expectStatus(expected.worstSlack);
        await editor.run("View: Toggle Primary Side Bar Visibility");
        await editor.openFile(netlist);
        await editor.goTo(retyping.at);
        await expectLine(retyping.before);
        await eventually(() =>
          editor.countPixels(editor.page.locator(".editor-instance"), FAILING_RED),
        ).toBeGreaterThan(20);
        await screenshot("1-hints");
      });

      detail("keeps stale hints on their lines while a cell name is half typed", async () => {
        await editor.press("Enter", 2);
        await editor.page.keyboard.type("NO_SUCH_");
        await editor.page.locator(".squiggly-error").first().waitFor({ state: "attached" });
        await expectLine(`NO_SUCH_${retyping.before} (stale)`);
        await expectStatus("(stale)");
        await screenshot("2-stale");
        await editor.run("File: Revert File");
        await eventually(() => editor.status()).not.toContain("(stale)");
      });

      test("follows a typed change of cell", async () => {
        await retype(retyping.oldCell, retyping.newCell);
        await expectLine(retyping.after);
        await retype(retyping.newCell, retyping.oldCell);
        await expectLine(retyping.before);
        await editor.run("File: Revert File");
      });

      detail("draws the critical path on a layout coloured by slack", async () => {
        await editor.run("Slackline: Show Critical Path");
        await editor.webview().getByText("Setup path to").waitFor();
        await expectLine(expected.worstSlack.split(" ")[1]);
        await screenshot("3-path");
        await editor.webview().getByRole("button", { name: "Critical path" }).click();
        await editor.webview().getByRole("button", { name: "Fit" }).click();
        await eventually(() => pixelsOf(WORST_RED)).toBeGreaterThan(10);
        expect(await pixelsOf(BANK_VIOLET)).toBe(0);
        await editor.openFile(netlist);
      });

      detail("previews one merge from its lens, and refuses it after an edit", async () => {
        await editor.run("Notifications: Clear All Notifications");
        await editor.goTo(expected.mergeableFlop);
        await editor.lens();
        await screenshot("5-lenses");
        await editor.clickLens();
        expect(await outcomeOf("Checking the merge")).toMatch(/Merge \d+ flops into \d+ bank/);
        await editor
          .webview()
          .getByText(/Merge \d+ flops into \d+ bank/)
          .waitFor();
        await editor.diff.locator(".line-insert").first().waitFor({ state: "attached" });
        await eventually(() => pixelsOf(BANK_VIOLET)).toBeGreaterThan(20);
        await screenshot("6-preview");

        await editor.openFile(netlist);
        await retype(retyping.oldCell, retyping.newCell);
        await expectStatus("Proposal outdated");
        await editor.run("Slackline: Apply Proposal");
        await editor.notification("The design has changed").waitFor();
        expect(isOriginal()).toEqual([true, true]);
        await editor.run("Slackline: Discard Proposal");
        await editor.run("File: Revert File");
        await expectLine(retyping.before);
      });

      detail("cancels a run", async () => {
        await editor.run("Slackline: Size Gates");
        await editor.notification("Sizing gates").getByRole("button", { name: "Cancel" }).click();
        await editor.notification("Sizing gates").waitFor({ state: "detached" });
        expect(await editor.status()).not.toContain("proposal");
      });

      test("merges and sizes with progress, and shows the result as a diff and on the layout", async () => {
        await editor.run("Notifications: Clear All Notifications");
        await editor.run("Slackline: Merge and Size");
        await editor.notification(/Merging and sizing: \w/).waitFor();
        await screenshot("7-progress");
        expect(await outcomeOf("Merging and sizing")).toMatch(/Merge [\d,]+ flops into [\d,]+ banks/);
        await editor.diff.locator(".line-insert").first().waitFor({ state: "attached" });
        await eventually(() => pixelsOf(BANK_VIOLET)).toBeGreaterThan(1000);
        expect(isOriginal()).toEqual([true, true]);
        await editor.run("Notifications: Clear All Notifications");
        await screenshot("8-diff");
        await editor.openFile(netlist);
        await editor.goTo(expected.mergeableFlop);
        await editor.lens();
        await screenshot("8-proposal");
      });

      test("exports the ECO", async () => {
        await editor.run("Slackline: Export ECO");
        await editor.page.getByText("A folder for eco.tcl").waitFor();
        await editor.press("Enter");
        await editor.notification("Exported to").waitFor();
        expect(existsSync(join(folder, "out/eco/eco.tcl"))).toBe(true);
      });

      test("applies the proposal to every file, and then shows the timing that it promised", async () => {
        await editor.webview().getByRole("button", { name: "Apply" }).click();
        await editor.notification("Applied to").waitFor();
        await eventually(isOriginal).toEqual([false, false]);
        const { after } = JSON.parse(readFileSync(join(folder, "out/eco/report.json"), "utf8"));
        const promised = `WNS ${after.setupWorstPs.toFixed(1)} ps`;
        await expectStatus(promised);
        expect(new Expectations(folder).worstSlack).toBe(promised);
        await eventually(() => pixelsOf(BANK_VIOLET)).toBe(0);
        await screenshot("9-applied");
      });

      test("takes all of it back with one undo of the editor", async () => {
        await editor.goTo({ line: 0, character: 0 });
        await editor.press("Control+z");
        await expectStatus(expected.worstSlack);
        await expectStatus("Review proposal");
        await editor.run("File: Save All Files");
        await eventually(isOriginal).toEqual([true, true]);
      });

      detail("applies it again, and takes it back by command", async () => {
        await editor.run("Slackline: Apply Proposal");
        await expectStatus("Undo proposal");
        await eventually(isOriginal).toEqual([false, false]);
        await editor.run("Slackline: Undo Applied Proposal");
        await eventually(isOriginal).toEqual([true, true]);
        await expectStatus(expected.worstSlack);
      });
    });
  }
}
