import { spawnSync } from "node:child_process";
import { existsSync, linkSync, readFileSync, readdirSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { contentsOf, useFolders } from "../flow/folders";
import { PIPELINE, SETTINGS, pipelineSdc } from "../flow/pipeline";
import { ROOT } from "../support/needs";

const folderOf = useFolders();
const dist = folderOf();
beforeAll(() => expect(spawnSync(process.execPath, [join(ROOT, "scripts/build.mjs"), dist]).status).toBe(0));

const projectOf = (texts: Record<string, string> = {}, settings: object = {}) =>
  folderOf({ ...PIPELINE, "slackline.json": JSON.stringify({ ...SETTINGS, ...settings }), ...texts });
const PROJECT = projectOf();

function slackline(...words: string[]) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [join(dist, "cli.cjs"), ...words], {
    encoding: "utf8",
    cwd: folderOf(),
  });
  expect(stderr).not.toMatch(/^\s+at |internal error/m);
  return { status, stdout, stderr };
}

function json(...words: string[]) {
  const { status, stdout } = slackline(...words, "--json");
  expect(status).toBe(0);
  return JSON.parse(stdout);
}

const [NUMBER, TEXT] = [expect.any(Number), expect.any(String)];
const numbers = (keys: string) => Object.fromEntries(keys.split(" ").map((key) => [key, NUMBER]));

describe("usage", () => {
  test("--help lists the commands", () => {
    const { status, stdout } = slackline("--help");
    expect(status).toBe(0);
    expect(stdout.match(/(?<=^ {2})[a-z]+/gm)).toEqual(
      "init check timing power export merge size optimize methods lsp help".split(" "),
    );
  });

  test.each([
    [[], "Usage:"],
    [["polish"], "unknown command"],
    [["timing", ".", "--paths", "-1"], "a whole number"],
    [["size", "."], "--out"],
    [["size", ".", "--out", ""], "the name of a folder"],
    [["size", ".", "--out", "x", "--method", "skew"], "add --max-skew"],
    [["merge", ".", "--out", "x", "--method", "rapid"], "auto, cliques, integra"],
    [["merge", ".", "--out", "x", "--bank-names", "inovus"], "did you mean innovus?"],
    [["optimize", ".", "--out", "x", "--time-limit", "soon"], "a positive number"],
  ])("%j has status 2", (words, message) => {
    expect(slackline(...words)).toEqual({ status: 2, stdout: "", stderr: expect.stringContaining(message) });
  });
});

test("methods gives every optimising command a default", () => {
  const methods: { command: string; name: string }[] = json("methods");
  for (const method of methods) expect(method).toEqual({ command: TEXT, name: TEXT, summary: TEXT, source: TEXT });
  expect(methods.filter(({ name }) => name === "auto").map(({ command }) => command)).toEqual([
    "merge",
    "size",
    "optimize",
  ]);
});

test("init writes a project that loads, leaves other projects' files out, and overwrites nothing", () => {
  const folder = folderOf({ ...PIPELINE, "old/slackline.json": "{}", "old/pipeline.v": PIPELINE["pipeline.v"] });
  expect(json("init", folder)).toEqual({ project: join(folder, "slackline.json") });
  expect(slackline("check", folder)).toMatchObject({ status: 0, stdout: expect.stringMatching(/^0 errors/) });
  expect(slackline("init", folder)).toMatchObject({ status: 1, stderr: expect.stringContaining("exists already") });
  expect(slackline("init")).toMatchObject({ status: 1, stderr: expect.stringContaining("no Verilog or DEF") });
});

describe("bad input", () => {
  const verilog = "module pipeline;\n  \\NÄND g (.A(a));\nendmodule\n";
  const broken = projectOf({ "pipeline.v": verilog });
  const located = `${join(broken, "pipeline.v")}:2:3: error: NÄND is not a cell of any library, nor a module; add its file to "liberty" or "verilog"\n`;

  test("is located by check, on standard error and in JSON", () => {
    const { status, stdout, stderr } = slackline("check", broken, "--json");
    expect({ status, stderr }).toEqual({ status: 1, stderr: located });
    expect(JSON.parse(stdout).diagnostics).toMatchObject([
      {
        severity: "error",
        file: join(broken, "pipeline.v"),
        line: 2,
        column: 3,
        code: "unknown-cell",
        message: expect.stringContaining("NÄND"),
      },
    ]);
  });

  test("in a single file is only bad syntax", () => {
    expect(json("check", join(broken, "pipeline.v"))).toEqual({ diagnostics: [] });
    const file = join(folderOf({ "cut.sdc": "\nset x {" }), "cut.sdc");
    expect(slackline("check", file)).toMatchObject({ status: 1, stderr: expect.stringContaining(`${file}:2:`) });
  });

  test("stops an optimiser before it writes", () => {
    const out = join(folderOf(), "out");
    expect(slackline("optimize", broken, "--out", out)).toEqual({
      status: 1,
      stdout: "",
      stderr: expect.stringContaining(located),
    });
    expect(existsSync(out)).toBe(false);
  });

  test("may be a project that is not there", () => {
    expect(slackline("power", "中/nowhere")).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/Cannot read .*中.nowhere/),
    });
  });
});

describe("timing", () => {
  test("lists each endpoint once, with totals that add up", () => {
    const { setup, hold, paths } = json("timing", PROJECT, "--paths", "3");
    for (const { worstPs, totalPs, failing, endpoints } of [setup, hold]) {
      const slacks: number[] = endpoints.map(({ slackPs }: { slackPs: number }) => slackPs);
      const negative = slacks.filter((slack) => slack < 0);
      // 27 data pins, 8 scan inputs and 5 outputs.
      expect(new Set(endpoints.map(({ pin }: { pin: string }) => pin)).size).toBe(40);
      expect({ count: slacks.length, worstPs, failing }).toEqual({
        count: 40,
        worstPs: Math.min(...slacks),
        failing: negative.length,
      });
      expect(totalPs).toBeCloseTo(negative.reduce((sum, slack) => sum + slack, 0));
    }
    expect(paths).toHaveLength(3);
    expect(paths[0]).toMatchObject({ check: "setup", clock: "clk", slackPs: setup.worstPs });
    expect(paths[0].points.at(-1).pin).toBe(setup.endpoints[0].pin);
  });

  test("shows the paths that its options ask for", () => {
    const route = ["--from", "product_reg*", "--through", "u/held_reg[0]/D", "--check", "hold", "--paths", "9"];
    const { paths } = json("timing", PROJECT, ...route, "--per-endpoint", "9");
    const ends = paths.map(({ check, points }: { check: string; points: { pin: string; edge: string }[] }) =>
      [check, points[0].pin, points.at(-1)!.pin, points.at(-1)!.edge].join(" "),
    );
    expect(ends.sort()).toEqual(["fall", "rise"].map((edge) => `hold product_reg[2]/CK u/held_reg[0]/D ${edge}`));
    expect(slackline("timing", PROJECT, "--to", "nowhere")).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("nowhere"),
    });
  });

  test("says why a register is not timed", () => {
    const project = projectOf({ "pipeline.sdc": "create_clock -name clk -period 300 [get_ports clk]" });
    const reason = "it is driven from the port slow, which has no clock";
    expect(json("timing", project).unclocked).toContainEqual({
      pin: "result_reg[0]/CK",
      cause: "no-clock-defined",
      reason,
    });
    expect(slackline("timing", project, "--unconstrained").stdout).toContain(reason);
  });

  test("takes the worst corner unless told, and fails on a violation only when asked", () => {
    const corners = { easy: { sdc: "easy.sdc" }, hard: { sdc: "pipeline.sdc" } };
    const project = projectOf({ "easy.sdc": pipelineSdc(1000) }, { sdc: [], corners });
    expect(slackline("timing", project, "--fail-on-violation")).toMatchObject({
      status: 1,
      stdout: expect.stringMatching(
        /^setup +-\d[^]*^Corner: hard[^]*data required time[^]* -[\d.]+ +slack \(VIOLATED\)/m,
      ),
    });
    expect(slackline("timing", project, "--fail-on-violation", "--corner", "easy").status).toBe(0);
    expect(slackline("timing", project, "--corner", "odd")).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("easy, hard"),
    });
  });
});

test("power adds up by kind and by group", () => {
  const power = json("power", PROJECT);
  const groups = Object.values<{ totalW: number }>(power.groups);
  expect(power).toMatchObject(numbers("totalW internalW switchingW leakageW clockW"));
  expect((power.internalW + power.switchingW + power.leakageW) / power.totalW).toBeCloseTo(1, 6);
  expect(groups.reduce((sum, { totalW }) => sum + totalW, 0) / power.totalW).toBeCloseTo(1, 6);
});

describe("an optimiser", () => {
  const DESIGN_FILES = ["pipeline.def", "pipeline.sdc", "pipeline.spef", "pipeline.v", "slackline.json"];
  const RENAME_MAPS = ["renames.tsv", "formality.tcl", "conformal.tcl"];

  test("writes a project that times as its report says, and an export there removes the report", () => {
    const [input, out] = [contentsOf(PROJECT), join(folderOf(), "new/out")];
    const report = json("optimize", PROJECT, "--out", out, "--goal", "power", "--seed", "3", "--threads", "2");
    const summary = {
      ...numbers(
        "setupWorstPs setupTotalPs holdWorstPs holdTotalPs totalW leakageW clockW area cells wireUm slewViolations loadViolations",
      ),
      flopsByWidth: expect.any(Object),
    };
    expect(report).toMatchObject({ method: "auto", seconds: NUMBER, before: summary, after: summary });
    expect(report.before.flopsByWidth).toEqual({ 1: 27 });
    expect(JSON.parse(readFileSync(join(out, "report.json"), "utf8"))).toEqual(report);
    const added = [".slackline-files", "eco.sizes", "eco.tcl", "report.html", "report.json", ...RENAME_MAPS];
    expect(readdirSync(out).sort()).toEqual([...DESIGN_FILES, ...added].sort());
    expect(json("timing", out).setup.totalPs).toBe(report.after.setupTotalPs);

    expect(json("export", PROJECT, "--out", out).files.sort()).toEqual(DESIGN_FILES);
    expect(readdirSync(out).sort()).toEqual([".slackline-files", ...DESIGN_FILES]);
    expect(contentsOf(out)["pipeline.v"]).toBe(input["pipeline.v"]);
    expect(contentsOf(PROJECT)).toEqual(input);
  });

  test("still writes its result when it fails on a violation", () => {
    const out = folderOf();
    const { status, stdout } = slackline(
      "size",
      projectOf({ "pipeline.sdc": pipelineSdc(100) }),
      "--out",
      out,
      "--fail-on-violation",
    );
    expect(status).toBe(1);
    expect(stdout).toMatch(/^Total power .*W .*W +[+-]\d.*%$[^]*^Resized \d+ cells/m);
    expect(readdirSync(out)).toContain("report.json");
  });

  test("keeps markup and Tcl in names as text", () => {
    const renamed = (name: string) => [name, PIPELINE[name].replaceAll("result_reg", "<b>$x")];
    const [project, out] = [projectOf(Object.fromEntries(["pipeline.v", "pipeline.def"].map(renamed))), folderOf()];
    json("merge", project, "--out", out);
    const { "report.html": page, "eco.tcl": script } = contentsOf(out);
    expect([page.includes("<b>$x"), page.includes("&#60;b&#62;$x")]).toEqual([false, true]);
    expect(script).toContain(String.raw`{<b>$x\[0\]}`);
  });

  test("shows names that are not ASCII as they are written", () => {
    const renamed = (name: string) => [name, PIPELINE[name].replaceAll("result_reg", "größe_値")];
    const [project, out] = [projectOf(Object.fromEntries(["pipeline.v", "pipeline.def"].map(renamed))), folderOf()];
    const { renamedPins } = json("merge", project, "--out", out);
    expect(Object.keys(renamedPins).join()).toContain("größe_値[");
    for (const name of ["report.html", "eco.tcl"]) expect(contentsOf(out)[name]).toContain("größe_値");
    expect(json("timing", project).setup.endpoints).toContainEqual({ pin: "größe_値[0]/D", slackPs: NUMBER });
  });
});

describe("--out leaves the input alone", () => {
  const linked = (make: typeof linkSync, target: string, name: string) => {
    const folder = folderOf();
    make(target, join(folder, name));
    return folder;
  };

  test.each([
    ["its own folder", (project: string) => project],
    ["a link to that", (project: string) => join(linked(symlinkSync, project, "alias"), "alias")],
    [
      "a folder with a link to its netlist",
      (project: string) => linked(symlinkSync, join(project, "pipeline.v"), "pipeline.def"),
    ],
  ])("by refusing %s", (_, outOf) => {
    const project = projectOf();
    const input = contentsOf(project);
    expect(slackline("export", project, "--out", outOf(project))).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("would overwrite the input"),
    });
    expect(contentsOf(project)).toEqual(input);
  });

  test("by replacing links in an earlier result instead of writing through them", () => {
    const [project, out] = [projectOf({ "notes.txt": "mine" }), folderOf()];
    const input = contentsOf(project);
    slackline("export", project, "--out", out);
    for (const name of ["slackline.json", "pipeline.spef"]) rmSync(join(out, name));
    linkSync(join(project, "pipeline.v"), join(out, "slackline.json"));
    symlinkSync(join(project, "notes.txt"), join(out, "pipeline.spef"));
    expect(slackline("export", project, "--out", out).status).toBe(0);
    expect(contentsOf(project)).toEqual(input);
  });

  test.each(["notes.txt", "slackline.json"])("and an unrelated folder, which holds %s", (name) => {
    const out = folderOf({ [name]: "mine" });
    expect(slackline("export", PROJECT, "--out", out)).toMatchObject({
      status: 1,
      stderr: expect.stringContaining(`holds ${name}, which is no part of an earlier result`),
    });
    expect(contentsOf(out)).toEqual({ [name]: "mine" });
  });

  test("and is checked before the work starts", () => {
    const { status, stderr } = slackline("optimize", PROJECT, "--out", join(PROJECT, "pipeline.v"));
    expect(status).toBe(1);
    expect(stderr).toMatch(/^slackline: error: Cannot write to .* is not a folder\n$/);
  });
});
