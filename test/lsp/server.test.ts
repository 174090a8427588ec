import { readFileSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { CancellationTokenSource, LSPErrorCodes, WorkDoneProgress } from "vscode-languageserver/node";
import { NETLIST, SDC, copyOfExample, smallProject } from "../session/example";
import { Client, eventually, useBuiltServer } from "./client";

useBuiltServer();

const MERGE = { request: { command: "merge" } } as const;

test("hints answer for the text as it was last typed", async () => {
  const client = await Client.open(smallProject());
  const netlist = join(client.folder, "top.v");
  const [before] = await client.hints(netlist);
  expect(before).toMatchObject({ position: { line: 3, character: 18 }, label: expect.stringMatching(/^-\d+\.\d ps$/) });
  expect(before.tooltip).toContain("2 uses");

  await client.type(netlist, NETLIST.replace("INV_X1_RVT first", "INV_ first"));
  expect((await client.hints(netlist))[0]).toMatchObject({
    position: { character: 12 },
    label: `${before.label} (stale)`,
  });
  await eventually(() => client.diagnostics.get(netlist)).toMatchObject([
    { code: "unknown-cell", severity: 1, range: { start: { line: 3, character: 2 }, end: { line: 3, character: 6 } } },
  ]);

  await client.type(netlist, NETLIST.replace("INV_X1_RVT first", "INV_X4_LVT first"));
  const [after] = await client.hints(netlist);
  expect(parseFloat(after.label as string)).toBeGreaterThan(parseFloat(before.label as string));
  await eventually(() => client.diagnostics.get(netlist)).toMatchObject([{ code: "setup", severity: 2 }]);
});

test("files that are not open are watched and diagnosed", async () => {
  const client = await Client.open(smallProject());
  const sdc = join(client.folder, "top.sdc");
  await eventually(() => client.status?.timing?.setup.failing).toBe(1);
  writeFileSync(sdc, `${SDC}set_load {\n`);
  await eventually(() => client.diagnostics.get(sdc)?.[0]?.range.start.line).toBe(4);
  writeFileSync(sdc, SDC.replace("500", "1500"));
  await eventually(() => client.status?.timing).toMatchObject({ isStale: false, setup: { failing: 0 } });
  expect(client.diagnostics.get(sdc)).toEqual([]);
});

test("a drafted project opens once it is written, and closes when it is deleted", async () => {
  const folder = copyOfExample();
  rmSync(join(folder, "slackline.json"));
  const client = await Client.open(folder);
  expect(await client.hints(join(folder, "fir.v"))).toEqual([]);
  writeFileSync(client.project, await client.ask("slackline/draftProject", { folder }));
  await eventually(() => client.status?.timing).toMatchObject({ top: "fir", isPlaced: true });
  rmSync(client.project);
  await eventually(() => client.status).toBeUndefined();
});

test("a proposal reports progress, and its edits of unsaved text give the timing that it promises", async () => {
  const client = await Client.open(copyOfExample());
  const netlist = join(client.folder, "fir.v");
  await client.type(netlist, `// Größe 😀\n${client.text(netlist)}`);
  const steps: string[] = [];
  client.connection.onProgress(WorkDoneProgress.type, "job", ({ kind }) => void steps.push(kind));
  const { revision, report, changes } = await client.ask("slackline/propose", { ...MERGE, workDoneToken: "job" });
  expect(steps.join()).toMatch(/^begin(,report)+,end$/);
  expect(changes.map(({ path }) => basename(path)).slice(0, 2)).toEqual(["fir.v", "fir.def"]);
  expect(await client.ask("slackline/isCurrent", { revision })).toBe(true);

  for (const { path, edits } of changes) {
    await client.edit(path, edits);
    expect(client.text(path)).toBe(await client.ask("slackline/proposalText", { path, side: "after" }));
  }
  expect(await client.ask("slackline/isCurrent", { revision })).toBe(false);
  expect(client.status!.timing!.setup.totalPs).toBeCloseTo(report.after.setupTotalPs, 0);
  expect([...client.diagnostics.values()].flat().filter(({ code }) => code !== "setup")).toEqual([]);
});

test("a proposal is outdated by a change on disk that no watcher has seen yet", async () => {
  const client = await Client.open(smallProject());
  const { revision } = await client.ask("slackline/propose", { request: { command: "size" } });
  writeFileSync(join(client.folder, "top.sdc"), SDC.replace("500", "400"));
  expect(await client.ask("slackline/isCurrent", { revision })).toBe(false);
});

test("a job can be cancelled, and the next one runs", async () => {
  const client = await Client.open(copyOfExample());
  const cancellation = new CancellationTokenSource();
  client.connection.onProgress(WorkDoneProgress.type, "job", () => cancellation.cancel());
  const job = client.ask(
    "slackline/propose",
    { request: { command: "optimize" }, workDoneToken: "job" },
    cancellation.token,
  );
  await expect(job).rejects.toMatchObject({ code: LSPErrorCodes.RequestCancelled });
  await expect(client.ask("slackline/report", { of: "proposal" })).rejects.toThrow("There is no proposal.");
  expect((await client.ask("slackline/propose", MERGE)).banks.length).toBeGreaterThan(0);
});

test("cells that only made room for a bank stay put when it is left out", async () => {
  const client = await Client.open(copyOfExample());
  const whole = await client.ask("slackline/propose", MERGE);
  expect(whole.report.changes.moved).toBeGreaterThan(0);
  const rest = await client.ask("slackline/refine", { choice: { banks: [], resized: [], swaps: true, moves: true } });
  expect(rest.changes).toEqual([]);
});

test("a job on a broken project is refused in one sentence", async () => {
  const client = await Client.open(smallProject({ "top.v": "module top (" }));
  await expect(client.ask("slackline/propose", MERGE)).rejects.toThrow(
    /^Fix the project's errors first\. .*top\.v:1:[^\n]*$/,
  );
});

test("a gzipped netlist cannot be edited, but its proposal can be exported", async () => {
  const client = await Client.open(smallProject({ "top.v.gz": gzipSync(NETLIST) }, { verilog: "top.v.gz" }));
  const { changes } = await client.ask("slackline/propose", { request: { command: "size" } });
  expect(changes).toMatchObject([{ edits: [], obstacle: expect.stringContaining("gzipped") }]);
  const folder = join(client.folder, "out");
  await client.ask("slackline/export", { folder });
  expect(readdirSync(folder)).toEqual(expect.arrayContaining(["eco.tcl", "report.html", "slackline.json"]));
});

test("in a plain LSP editor a lens asks, and then applies its merge", async () => {
  const client = await Client.open(copyOfExample());
  const netlist = join(client.folder, "fir.v");
  const [{ command }] = await client.lenses(netlist);
  expect(command!.title).toMatch(/^Merge with \d+ others?: -[\d.]+ µW, slack/);
  const questions: string[] = [];
  client.connection.onRequest(
    "window/showMessageRequest",
    ({ message, actions }) => (questions.push(message), actions[0]),
  );
  await client.connection.sendRequest("workspace/executeCommand", command);
  expect(questions).toEqual([expect.stringMatching(/^Merge \d+ flops into/)]);
  expect(client.text(netlist)).not.toBe(readFileSync(netlist, "utf8"));
  await client.hints(netlist);
  expect(client.status).toMatchObject({ errors: 0, timing: { isStale: false } });
});
