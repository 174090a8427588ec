import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, readFileSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { gunzipSync } from "node:zlib";
import { afterAll, describe, expect, test } from "vitest";
import { groupBy } from "../../server/src/base/collections";
import { polarityChanges } from "../../server/src/banking/polarity";
import { Random } from "../../server/src/base/random";
import { LATE } from "../../server/src/design/lanes";
import { isPhysical } from "../../server/src/design/library";
import { ecoTcl, netEffect } from "../../server/src/eco/write-back";
import { claimsOf, draftOf, type Draft } from "../../server/src/flow/draft";
import { agreementFaults } from "../../server/src/flow/verify/agreement";
import { constraintFaults } from "../../server/src/flow/verify/constraints";
import { Succession } from "../../server/src/flow/verify/successors";
import { Files } from "../../server/src/formats/project/files";
import { loadProject, type Project } from "../../server/src/formats/project/loader";
import { listed } from "../../server/src/formats/project/settings";
import { Analysis } from "../../server/src/timing/analysis";
import { skewableRegisters } from "../../server/src/timing/skews";
import { useMerging } from "../eco/merging";
import { Changes, describeChanged, describeRead } from "../eco/support";
import { LIBRARY, LIBRARY_FILES } from "../eco/tiny";
import { ROOT, SHARED, hasProgram, hasShared, ifLong } from "../support/needs";
import { loaded } from "../support/project";

const EXAMPLE = join(ROOT, "examples/fir");
const design = (name: string) => join(SHARED, "corpus/designs", name);
const scratch = mkdtempSync(join(tmpdir(), "slackline-eco-"));
afterAll(() => rmSync(scratch, { recursive: true }));

const unchanged = (folder: string) => new Changes(loaded(loadProject(folder)));
const scrambled = (folder: string, count = 300) => unchanged(folder).scramble(new Random(1), count);

/** The cases' own library has one cell of each kind, and so nothing to change to. */
function withTinyLibrary(folder: string): Changes {
  const { path, settings } = loaded(loadProject(folder));
  const [liberty, lef] = LIBRARY_FILES.keys();
  const { json } = settings;
  const text = JSON.stringify({
    ...json,
    liberty: [...listed(json.liberty), liberty],
    lef: [...listed(json.lef), lef],
  });
  return new Changes(loaded(loadProject(path, new Files(new Map([...LIBRARY_FILES, [path, Buffer.from(text)]])))));
}

const writtenOut = (changes: Changes) => folderOf(changes.files(), netEffect(changes.journal).renamedPins);

function folderOf(files: ReadonlyMap<string, Buffer>, renamedPins: Record<string, string>): string {
  const folder = mkdtempSync(join(scratch, "out-"));
  for (const [name, contents] of [...files, ["report.json", JSON.stringify({ renamedPins })] as const]) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), contents);
  }
  return folder;
}

function expectRoundTrip(changes: Changes): void {
  const loading = changes.reload(LIBRARY_FILES);
  const [input, result] = [loaded(loadProject(changes.project.path)), loaded(loading)];
  expect(describeRead(result)).toEqual(describeChanged(changes));
  const claims = claimsOf(changes.netlist, netEffect(changes.journal));
  const succession = new Succession(input.design.netlist, result.design.netlist, claims);
  expect([...agreementFaults(input, result, loading.diagnostics, succession.namesAfter)]).toEqual([]);
  expect([...constraintFaults(input.design, result.design, succession)]).toEqual([]);
}

interface Verdict {
  before: Record<string, number>;
  after: Record<string, number>;
  faults: string[];
}

function referee(...projects: string[]): Verdict {
  const { stdout, stderr } = spawnSync(join(SHARED, "tools/referee"), projects, { encoding: "utf8" });
  if (!stdout) throw new Error(stderr);
  return JSON.parse(stdout);
}

/** Each instance's cell, and the pins on each flat net. */
const LIST_NETLIST = `foreach instance [get_cells -hierarchical *] {
  if {[$instance liberty_cell] eq "NULL" || [llength [get_pins -quiet -of_objects $instance]] == 0} continue
  puts "@[get_full_name $instance] [get_property $instance ref_name]"
  foreach pin [get_pins -of_objects $instance] {
    if {[$pin net] ne "NULL"} { puts "@[get_full_name $pin] [get_full_name [[$pin net] highest_connected_net]]" }
  }
}`;

/** A script gives each spare input a net of its own, where Verilog has a constant. */
const netlistInSta = (project: Project, script: string) =>
  listedBySta(project, `${script}\n${LIST_NETLIST}`).map((line) =>
    line.replace(/ \S*(zero_|_tie0)$/, " low").replace(/ \S*(one_|_tie1)$/, " high"),
  );

/** Each endpoint's setup slack in ps, under the constraints and wires of a result. */
function slacksInSta(project: Project, script: string, { settings }: Project): string[] {
  const steps = [
    script,
    // OpenSTA 2.0 lacks this option, and the clocks' ports have no use for a delay either way.
    ...settings.sdc.map(({ path }) => readFileSync(path, "utf8").replaceAll("all_inputs -no_clocks", "all_inputs")),
    ...settings.spef.map(({ path }) => `read_spef {${path}}`),
    `foreach end [find_timing_paths -group_count 100000] {
      puts "@[get_full_name [[$end vertex] pin]] [format %.2f [expr {[$end slack] * 1e12}]]"
    }`,
  ];
  return listedBySta(project, steps.join("\n"));
}

/** The lines that a script marks with an at sign, when OpenSTA runs it on a project's netlist. */
function listedBySta({ settings, design }: Project, script: string): string[] {
  const folder = mkdtempSync(join(scratch, "sta-"));
  const libraries = settings.liberty.map(({ path }, index) => {
    const bytes = readFileSync(path);
    writeFileSync(join(folder, `${index}.lib`), path.endsWith(".gz") ? gunzipSync(bytes) : bytes);
    return `read_liberty {${join(folder, `${index}.lib`)}}`;
  });
  const commands = [
    ...libraries,
    ...settings.verilog.map(({ path }) => `read_verilog {${path}}`),
    `link_design ${design.netlist.top}`,
    script,
  ];
  const file = join(folder, "run.tcl");
  writeFileSync(file, commands.join("\n"));
  const options = { encoding: "utf8", maxBuffer: 1 << 28 } as const;
  const { stdout, stderr } = spawnSync(process.env.STA ?? "sta", ["-no_splash", "-no_init", "-exit", file], options);
  expect((stdout + stderr).match(/^Error.*/gm)).toBeNull();
  return stdout.match(/^@.*/gm)!.sort();
}

describe.runIf(hasShared())("random changes are read back as they were made", () => {
  const names = [
    "asap7-ac97",
    "sky130hd-gcd",
    "nangate45-aes",
    "nangate45-gcd",
    "asap7-mockarray",
    "sky130hd-caravel-clocking",
    ...ifLong("gf180-jpeg-hier"),
  ];
  test.each(names)("in %s", (name) => expectRoundTrip(scrambled(design(name))));

  const cases = join(SHARED, "cases");
  const readable = (existsSync(cases) ? readdirSync(cases) : []).filter((name) => {
    const expectation = join(cases, name, "expect.json");
    return existsSync(expectation) && JSON.parse(readFileSync(expectation, "utf8")).result === "same";
  });
  test.each(readable)("in the case %s", (name) => {
    const changes = withTinyLibrary(join(cases, name)).scramble(new Random(1), 10);
    const { netlist } = changes;
    const named = (cell: string) => netlist.instances().filter((instance) => netlist.cell(instance).name === cell);
    for (const inverter of named("INV1")) changes.resize(netlist.instanceNames[inverter], "INV_YA");
    for (const [scope, flops] of groupBy(named("DFF"), (flop) => netlist.instanceScope[flop])) {
      const names = flops.map((flop) => netlist.instanceNames[flop]);
      changes.bank(`${netlist.scopes[scope].prefix}bank[0]`, "DFF4", names);
    }
    expect(changes.edits()).not.toEqual([]);
    expectRoundTrip(changes);
  });
});

describe.runIf(hasShared() && hasProgram("yosys") && hasProgram("sta"))("the referee", () => {
  test("finds the example legal, and alike in Verilog and DEF, with a few endpoints failing slightly", () => {
    const { before, faults } = referee(EXAMPLE);
    expect(faults).toEqual([]);
    expect(before).toMatchObject({ illegalCells: 0, unlikeLayout: 0, loadViolations: 0, holdTotalPs: 0 });
    expect(before.setupWorstPs).toBeLessThan(0);
    expect(before.setupTotalPs).toBeGreaterThan(-200);
  });

  const projects = [EXAMPLE, ...["sky130hd-gcd", ...ifLong("asap7-ac97", "nangate45-aes")].map(design)];
  test.each([EXAMPLE, design("sky130hd-gcd")])("finds no fault in an export of %s", (folder) => {
    expect(referee(folder, writtenOut(unchanged(folder))).faults).toEqual([]);
  });

  test.each(projects)("finds the logic and the constraints kept through random changes to %s", (folder) => {
    const { before, after, faults } = referee(folder, writtenOut(scrambled(folder)));
    // Changes at random make timing and placement worse, and nothing else.
    expect(faults.filter((fault) => !/^(\w+Ps fell|(illegalCells|\w+Violations) rose)/.test(fault))).toEqual([]);
    expect(after.leakageW).not.toBe(before.leakageW);
  });
});

describe.runIf(hasShared() && hasProgram("yosys") && hasProgram("sta"))("banks of every kind", () => {
  const merging = useMerging();
  const VERILOG = `module part (c, d, q); input c, d; output q; wire n;
      DFF r (.CK(c), .D(d), .Q(n));
      INV g (.A(n), .Y(q));
    endmodule
    module top (c, d, y); input c, d; output y; wire n0, n1, n2, n3, n4, n5, n6, n7, n8;
      DFF2 old (.CK(c), .D0(d), .D1(n0), .Q0(n0), .Q1(n1));
      DFF a (.CK(c), .D(n1), .Q(n2));
      INV g (.A(n2), .Y(n3));
      DFF b (.CK(c), .D(n3), .Q(n4));
      BUF h (.I(n4), .Z(n5));
      part u (.c(c), .d(n5), .q(n6));
      part v (.c(c), .d(n6), .q(n7));
      DFF e (.CK(c), .D(n7), .Q(y));
    endmodule`;
  const written = ({ files, effect }: Draft) => folderOf(files, effect.renamedPins);

  test("pass the referee, and OpenSTA replays them", () => {
    const result = merging(VERILOG);
    const input = written(result.draft());
    const inverts = ["a/Q", "b/Q"].map((pin) => result.pin(pin));
    for (const change of inverts.flatMap((pin) => polarityChanges(result.analysis, pin)!))
      result.analysis.journal.apply(change);
    result.bank("m", "DFFN2", ["a", "b"], { QN0: ["a/Q"], QN1: ["b/Q"] }, { inverts });
    result.split("old", "DFF", ["t0", "t1"]).bank("w", "DFF4", ["e", "t0", "v/r"]).expectSound();
    const output = written(result.draft());
    expect(referee(input, output).faults).toEqual([]);

    // Nets have other names once they pass through new ports, so they are told by their pins.
    const joined = (folder: string, script: string) => {
      const lines = netlistInSta(loaded(loadProject(folder)), script).map((line) => line.split(" "));
      return Array.from(groupBy(lines, ([, net]) => net).values(), (pins) => pins.map(([pin]) => pin).join()).sort();
    };
    expect(joined(input, result.text("eco.tcl"))).toEqual(joined(output, ""));
  });
});

describe.runIf(hasShared() && hasProgram("sta"))("the ECO script", () => {
  test("swaps inputs that are tied, open or on one net, in gates with awkward names", () => {
    const folder = mkdtempSync(join(scratch, "in-"));
    const verilog = `module core (a, b, y); input a, b; output y;
      AND3 \\g[0]  (.A(a), .B(b), .C(1'b1), .Y(n));
      AND3 \\x/y  (.A(a), .B(n), .Y(m));
      AND3 twice (.A(m), .B(m), .C(b), .Y(y));
    endmodule
    module top (a, b, y); input a, b; output y; core u (.a(a), .b(b), .y(y)); endmodule\n`;
    writeFileSync(join(folder, "top.v"), verilog);
    writeFileSync(join(folder, "tiny.lib"), LIBRARY["tiny.lib"]);
    writeFileSync(join(folder, "slackline.json"), JSON.stringify({ verilog: "top.v", liberty: "tiny.lib" }));
    const changes = unchanged(folder);
    for (const gate of ["u/g[0]", "u/x/y", "u/twice"]) changes.swap(gate, { A: "B", B: "C", C: "A" });
    const script = ecoTcl(changes.project, changes.journal).toString();
    const written = netlistInSta(loaded(loadProject(writtenOut(changes))), "");
    expect(written).toContain("@u/twice/A b");
    expect(netlistInSta(changes.project, script)).toEqual(written);
  });

  test.each([EXAMPLE, design("sky130hd-gcd"), ...ifLong(design("asap7-ac97"))])(
    "leads OpenSTA to the written netlist of %s, and to its slacks",
    (folder) => {
      // An export is the input uncompressed, which is all that OpenSTA 2.0 reads.
      const input = loaded(loadProject(writtenOut(unchanged(folder))));
      const changes = scrambled(folder);
      const [script, result] = [
        String(ecoTcl(changes.project, changes.journal)),
        loaded(loadProject(writtenOut(changes))),
      ];
      const replayed = netlistInSta(input, script);
      const timed = changes.netlist.instances().filter((instance) => !isPhysical(changes.netlist.cell(instance)));
      expect(netEffect(changes.journal).swapped).not.toEqual([]);
      expect(replayed.length).toBeGreaterThan(timed.length);
      expect(replayed).toEqual(netlistInSta(result, ""));
      // After an edit, OpenSTA 2.0 loses the wires of nets that cross modules; `STA` can name a later one.
      if (changes.netlist.scopes.length > 1 && !process.env.STA) return;
      expect(slacksInSta(input, script, result)).toEqual(slacksInSta(result, "", result));
    },
  );
});

test.runIf(hasProgram("sta"))("OpenSTA takes clock delays alike from the SDC and from the ECO script", () => {
  // Without wires, the old OpenSTA is exact.
  const project = loaded(loadProject(EXAMPLE, new Files(), new Map(), { def: undefined }));
  const analysis = new Analysis(project.design);
  const random = new Random(1);
  for (const instance of random.shuffled(skewableRegisters(analysis).registers).slice(0, 40))
    analysis.journal.apply({ kind: "skew", instance, delayPs: Math.ceil(60 * random.next()) });
  const { files } = draftOf(project, analysis);
  const result = loaded(loadProject(folderOf(files, {})));
  const inputSdc = readFileSync(project.settings.sdc[0].path, "utf8").replaceAll("all_inputs -no_clocks", "all_inputs");
  const unconstrained = { ...project, settings: { ...project.settings, sdc: [] } };
  const slacks = slacksInSta(project, "", result);
  expect(slacksInSta(project, `${inputSdc}\n${files.get("eco.tcl")}`, unconstrained)).toEqual(slacks);

  const { netlist } = project.design;
  const ours = new Map(analysis.endpointSlacks(LATE).map(({ pin, slackPs }) => [netlist.pinName(pin), slackPs]));
  const theirs = slacks.map((line) => line.slice(1).replaceAll("\\", "").split(" "));
  expect(theirs.length).toBeGreaterThan(100);
  expect(theirs.filter(([pin, slack]) => !(Math.abs(ours.get(pin)! - Number(slack)) < 0.05))).toEqual([]);
});
