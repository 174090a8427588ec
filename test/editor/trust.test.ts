import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { RUNS_LONG } from "../support/needs";
import { CodeServer, hasVsCode } from "./code-server";
import { copyExampleTo, eventually } from "./steps";

test.runIf(RUNS_LONG && hasVsCode())(
  "a folder is timed only once it is trusted, and a UTF-16 netlist then gets its hints",
  async () => {
    const vscode = new CodeServer();
    onTestFinished(() => vscode.stop());
    await vscode.start({ trustsEverything: false });
    const folder = vscode.folder("fir");
    copyExampleTo(folder);
    const netlist = readFileSync(join(folder, "fir.v"), "utf8").replaceAll("\n", "\r\n");
    writeFileSync(join(folder, "fir.v"), `\uFEFF${netlist}`, "utf16le");
    const editor = await vscode.open(folder);

    await eventually(() => editor.status()).toContain("Restricted Mode");
    await editor.openFile("fir.v");
    await eventually(() => editor.language()).toBe("Verilog Netlist");
    await editor.screenshot("untrusted");
    expect(await editor.status()).not.toMatch(/WNS|Timing the design/);

    await editor.run("Workspaces: Manage Workspace Trust");
    await editor.page
      .getByRole("button", { name: /^Trust(,|$)/ })
      .first()
      .click();
    await eventually(() => editor.status()).toContain("WNS");
    await editor.press("Escape");
    await editor.openFile("fir.v");
    await editor.goTo({ line: netlist.slice(0, netlist.indexOf("NAND2")).split("\n").length, character: 0 });
    await eventually(async () => (await editor.visibleLines()).join()).toMatch(/\d ps/);
    await editor.screenshot("trusted");
  },
);
