/** Hints, lenses, quick fixes and proposals in part, as an editor sees them. */

import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { Range, type CodeAction } from "vscode-languageserver/node";
import { Random } from "../../server/src/base/random";
import { uriOf } from "../../server/src/lsp/uris";
import { FANOUT, placedProject } from "../ide/placed";
import { NETLIST, SDC, smallProject } from "../session/example";
import { Typist } from "../session/typist";
import { Client, eventually, useBuiltServer } from "./client";

useBuiltServer();

const EVERY_LINE = { first: 0, last: 1000 };
const VS_CODE = {
  initializationOptions: { previews: true, applies: true },
  capabilities: { textDocument: { codeAction: { disabledSupport: true } } },
};

const flop = (name: string, clock = "clk") =>
  `  DFF_X1_RVT ${name} (.CK(${clock}), .D(d), .Q(${name}_q));\n  BUF_X4_RVT ${name}_out (.A(${name}_q), .Y(${name}_y));\n`;
const FLOPS = {
  netlist: `module top (clk, other, d, a_y, b_y, lone_y);
  input clk, other, d;
  output a_y, b_y, lone_y;
${flop("a")}${flop("b")}${flop("lone", "other")}endmodule
`,
  sdc: `create_clock -name clk -period 1000 [get_ports clk]
create_clock -name other -period 1000 [get_ports other]
set_input_delay 200 -clock clk [get_ports d]
set_output_delay 200 -clock clk [all_outputs]
`,
};

async function open(folder: string, introduction = {}) {
  const client = await Client.open(folder, introduction);
  const path = join(folder, "top.v");
  await client.type(path, client.text(path));
  const labels = async () => (await client.hints(path)).map(({ label }) => label as string);
  const actions = (first: number, last = first): Promise<CodeAction[]> =>
    client.connection.sendRequest("textDocument/codeAction", {
      textDocument: { uri: uriOf(path) },
      range: Range.create(first, 3, last, 4),
      context: { diagnostics: [] },
    });
  return { client, path, labels, actions };
}

test("hints say how much an edit changed, show pins by setting, and follow the chosen use of a module", async () => {
  const { client, path, labels } = await open(smallProject());
  const configure = (hints: object) =>
    client.connection.sendNotification("workspace/didChangeConfiguration", { settings: { slackline: { hints } } });
  const before = await labels();
  await client.change(path, [{ range: Range.create(3, 2, 3, 12), newText: "INV_X1_LVT" }]);
  const [, now, change] = /^(\S+) ps ▲(\S+)$/.exec((await labels())[0])!.map(Number);
  expect(Math.abs(now - parseFloat(before[0]) - change)).toBeLessThan(0.11);
  await configure({ changes: false, pins: "arrival" });
  // The input delay of the later use, and an ideal clock.
  expect(await client.hints(path)).toEqual(
    expect.arrayContaining([
      expect.objectContaining({ position: { line: 3, character: 18 }, label: `${now.toFixed(1)} ps` }),
      expect.objectContaining({ position: { line: 3, character: 24 }, label: "@480.0 ps" }),
      expect.objectContaining({ position: { line: 5, character: 26 }, label: "@0.0 ps" }),
    ]),
  );
  await configure({ pins: "load" });
  expect((await labels()).filter((label) => label.includes("fF"))).toHaveLength(4);

  await configure({ changes: false, pins: "no such figure" });
  expect(await client.ask("slackline/uses", { path, line: 4 })).toMatchObject([{ name: "b" }, { name: "a" }]);
  await client.ask("slackline/chooseUse", { path, line: 4, name: "a" });
  // The inputs of the two uses arrive 380 ps apart.
  expect((await labels())[0]).toBe(`+${(now + 380).toFixed(1)} ps in a`);
  const hover = { textDocument: { uri: uriOf(path) }, position: { line: 3, character: 14 } };
  expect(JSON.stringify(await client.connection.sendRequest("textDocument/hover", hover))).toContain("a/first");
  await client.ask("slackline/chooseUse", { path, line: 4 });
  expect((await labels())[0]).toBe(`${now.toFixed(1)} ps`);
});

test("failing instances are marked in all the file, and nearly failing ones on show", async () => {
  const { client, path } = await open(
    smallProject({ "top.sdc": `${SDC}set_output_delay 440 -clock clk [get_ports x]` }),
  );
  const marks = async (lines: typeof EVERY_LINE) =>
    (await client.ask("slackline/marks", { path, lines })).map(({ range, isFailing }) => [range.start.line, isFailing]);
  const failing = [3, 4, 5].map((line) => [line, true]);
  expect(await marks(EVERY_LINE)).toEqual([...failing, [13, false]]);
  expect(await marks({ first: 0, last: 1 })).toEqual(failing);
});

test("a quick fix has its effect in its title, and edits the netlist and the DEF at once", async () => {
  const { client, path, labels, actions } = await open(placedProject(FANOUT));
  const { title, command } = (await actions(3)).find(({ title }) => title.startsWith("Buffer"))!;
  const [, before, after] = /: slack (\S+) → (\S+) ps, TNS \+\S+ ps, \S+ [nµ]W$/.exec(title)!;
  expect((await labels())[0]).toBe(`${before} ps`);
  await client.connection.sendRequest("workspace/executeCommand", command);
  expect(client.text(join(client.folder, "top.def"))).toContain("- buf_weak BUF_");
  expect(client.text(path)).toContain(" buf_weak (.A(heavy), .Y(buf_weak_out));");
  expect((await labels())[0]).toContain(`${after} ps ▲`);
  await expect(client.connection.sendRequest("workspace/executeCommand", command)).rejects.toThrow("has changed");
});

test("the settings for merging reach the lenses and a run", async () => {
  const sdc = FLOPS.sdc.replace(/^create_clock -name clk .*/, "create_clock -name clk -period 1000");
  const { client, path } = await open(placedProject({ ...FLOPS, sdc }), VS_CODE);
  const configure = (merge: object) =>
    client.connection.sendNotification("workspace/didChangeConfiguration", { settings: { slackline: { merge } } });
  const firstLens = async () => (await client.lenses(path))[0].command!.title;
  const run = () => client.ask("slackline/propose", { request: { command: "merge" } });
  expect(await firstLens()).toContain("no clock");

  await configure({ unclocked: true, bankNames: "innovus" });
  await eventually(async () => expect(await firstLens()).not.toContain("no clock"));
  expect((await run()).report.renamedPins["a/D"]).toMatch(/^CDN_MBIT_[ab]_MB_[ab]\//);
  await configure({ unclocked: true, bankNames: "inovus" });
  await expect(run()).rejects.toThrow("did you mean innovus?");
});

test("a flop has a lens with its measured merge, or with the reason why it has none", async () => {
  const { client, path, actions } = await open(placedProject(FLOPS), VS_CODE);
  const lenses = (await client.lenses(path)).map(({ range, command }) => [range.start.line, command!.title]);
  const merge = expect.stringMatching(/^Merge with 1 other: -[\d.]+ µW, slack \+[\d.]+ → \+[\d.]+ ps$/);
  const reason = "No merge: it is the only flop in its module with its clock, controls and constraints";
  expect(lenses).toEqual([
    [3, merge],
    [3, "Preview"],
    [3, "Apply"],
    [7, reason],
  ]);
  expect(await actions(7)).toContainEqual(expect.objectContaining({ disabled: { reason } }));
  const { command } = (await actions(3)).find(({ title }) => title.startsWith("Merge"))!;
  const [{ flops, effect }] = (await client.ask("slackline/suggestions", {}))!;
  expect(command).toMatchObject({ command: "slackline.applyMerge", arguments: [client.project, { flops }] });

  const { report } = await client.ask("slackline/propose", { request: command!.arguments![1] });
  expect(report.notes).toEqual([]);
  expect(report.changes).toMatchObject({ banks: 1, mergedFlops: 2 });
  expect(parseFloat(effect)).toBeLessThan(0);
  await client.type(path, FLOPS.netlist.replace("b (.CK(clk)", "b (.CK(other)"));
  await eventually(async () =>
    (await client.ask("slackline/suggestions", {}))!.flatMap(({ flops }) => flops),
  ).not.toContain("a");
});

test("a selection is sized alone, and part of a proposal is verified again", async () => {
  const { client, path, actions } = await open(placedProject(FLOPS), VS_CODE);
  const [merge, size] = (await actions(5, 6)).map(({ command }) => command!.arguments![1]);
  expect(merge).toEqual({ command: "merge", flops: ["b", "b_out"] });
  const alone = await client.ask("slackline/propose", { request: size });
  expect(alone.resized.map(({ name }) => name)).toContain("b_out");
  expect(alone.resized.filter(({ name }) => !name.startsWith("b"))).toEqual([]);

  const whole = await client.ask("slackline/propose", { request: { command: "optimize" } });
  expect(whole.banks).toHaveLength(1);
  const none = { banks: [], resized: [], swaps: false, moves: false };
  const part = await client.ask("slackline/refine", {
    choice: { ...none, banks: [whole.banks[0].name], resized: ["a_out"] },
  });
  expect(part.report.changes).toMatchObject({ banks: 1, resized: 1 });
  expect(part.report.after.totalW).toBeGreaterThan(whole.report.after.totalW);
  expect(part.report.after.totalW).toBeLessThan(whole.report.before.totalW);
  expect(await client.ask("slackline/proposalText", { path, side: "after" })).toMatch(/mbff_[^]*BUF_X4_RVT b_out/);
});

test("parts that hurt timing by themselves are refused, and the proposal stays", async () => {
  const sdc = `${FANOUT.sdc}set_multicycle_path 1 -to [get_pins pair/D1]`;
  const netlist = FANOUT.netlist.replace("INV_X1_RVT last", "INV_X1_LVT last");
  const { client, path } = await open(placedProject({ netlist, sdc }));
  const whole = await client.ask("slackline/propose", { request: { command: "size" } });
  const text = await client.ask("slackline/proposalText", { path, side: "after" });
  // A slower cell needs the slack that the whole proposal gains by a stronger driver.
  expect(whole.resized).toContainEqual(expect.objectContaining({ name: "last" }));
  const choice = { banks: [], resized: ["last"], swaps: false, moves: false };
  await expect(client.ask("slackline/refine", { choice })).rejects.toThrow(
    /^These changes need the others: by themselves, the/,
  );
  const all = { banks: [], resized: whole.resized.map(({ name }) => name), swaps: true, moves: true };
  await client.ask("slackline/refine", { choice: all });
  expect(await client.ask("slackline/proposalText", { path, side: "after" })).toBe(text);
});

test("after random edits, key by key, the server's slacks are those of a fresh load of the final text", async () => {
  const { client, path } = await open(placedProject(FANOUT));
  const typist = new Typist(FANOUT.netlist, new Random(1));
  for (let edit = 0; edit < 25; edit++) {
    for (const keys of typist.next()) await client.change(path, [keys]);
    await client.hints(path);
  }
  const folder = placedProject(FANOUT);
  writeFileSync(join(folder, "top.v"), typist.text);
  const tooltips = async (server: Client, netlist: string) =>
    (await server.hints(netlist)).map(({ position, tooltip }) => [
      position,
      (tooltip as string).replace(/ The latest edit.*/, ""),
    ]);
  const fresh = await tooltips(await Client.open(folder), join(folder, "top.v"));
  expect(fresh.length).toBeGreaterThan(2);
  expect(await tooltips(client, path)).toEqual(fresh);
});

test("a worker that runs out of memory is started again with a message, and the last timing stays as stale", async () => {
  vi.stubEnv("NODE_OPTIONS", "--max-old-space-size=64");
  const { client, path, labels } = await open(smallProject()).finally(() => vi.unstubAllEnvs());
  const messages: string[] = [];
  client.connection.onNotification("window/showMessage", ({ message }) => void messages.push(message));
  const before = await labels();
  const huge = NETLIST.replace("  stage a", "  stage many [99999:0] (.clk(clk), .d(early));\n  stage a");
  writeFileSync(path, huge);
  await client.type(path, huge);
  await eventually(() => messages).toEqual([
    expect.stringMatching(/memory.*Timing starts again\.$/),
    expect.stringMatching(/when a file changes\.$/),
  ]);
  expect(client.status).toMatchObject({ errors: 1, timing: { isStale: true } });
  await client.type(path, NETLIST);
  await eventually(labels).toEqual(before);
  expect(readFileSync(path, "utf8")).toBe(huge);
});
