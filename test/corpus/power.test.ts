/** Holds power to OpenSTA 3.1's answers. */

import { existsSync, readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { propose } from "../../server/src/flow/propose";
import { Files } from "../../server/src/formats/project/files";
import { loadProject, type Project } from "../../server/src/formats/project/loader";
import { Power, type PowerFigures } from "../../server/src/power/power";
import { Analysis } from "../../server/src/timing/analysis";
import { SHARED, hasShared, isQuickEnough } from "../support/needs";
import { FOLDER, loaded } from "../support/project";

const DESIGNS = join(SHARED, "corpus/designs");
const names = hasShared() ? readdirSync(DESIGNS).filter((name) => existsSync(join(DESIGNS, name, "golden"))) : [];

const powerOf = ({ design }: Project) => new Power(new Analysis(design)).report();

function expectWithin(tolerance: number, title: string, actual: number, expected: number): void {
  console.log(`${title}: ${(100 * (actual / expected - 1)).toFixed(2)}%`);
  expect(Math.abs(actual / expected - 1)).toBeLessThan(tolerance);
}

describe.skipIf(names.length === 0)("power", () => {
  test.each(names.filter(isQuickEnough))(
    "of %s is within a twentieth, and no group is off by more of the total",
    (name) => {
      const folder = join(DESIGNS, name, "golden");
      const golden: Record<string, PowerFigures> = JSON.parse(readFileSync(join(folder, "opensta.json"), "utf8")).power;
      const { totalW, groups } = powerOf(loaded(loadProject(folder)));
      expectWithin(0.05, name, totalW, golden.total.totalW);
      for (const [group, figures] of Object.entries(groups))
        expect(Math.abs(figures.totalW - golden[group].totalW) / totalW, group).toBeLessThan(0.05);
    },
  );

  describe.each([
    ["gcd_sky130hd.saif.gz", 0.7346e-3],
    ["gcd_sky130hd.vcd.gz", 0.7706e-3],
  ])("with %s", (activity, expected) => {
    const open = () => loaded(loadProject(join(DESIGNS, "sky130hd-gcd"), new Files(), new Map(), { activity }));

    test("is within 2%", () => {
      const project = open();
      expect(project.design.activity).toMatchObject({ scope: "gcd_tb/gcd1", annotatedNets: 288, totalNets: 288 });
      expectWithin(0.02, activity, powerOf(project).totalW, expected);
    });

    test("is what an optimiser lowers, and what its result keeps", () => {
      const project = open();
      const { report, files } = propose(project, { command: "size", goal: "power" });
      const overlay = new Map(Array.from(files, ([name, bytes]) => [join(FOLDER, name), bytes]));
      const result = loaded(loadProject(join(FOLDER, "slackline.json"), new Files(overlay)));
      expect(report.before.totalW / expected).toBeCloseTo(1, 2);
      expect(report.after.totalW).toBeLessThan(report.before.totalW);
      const toggles = ({ design: { netlist, activity } }: Project) =>
        new Map(Array.from(netlist.netsByName, ([name, net]) => [name, activity!.densities[net].toPrecision(9)]));
      expect(toggles(result)).toEqual(toggles(project));
    });
  });
});
