import { expect, test } from "vitest";
import { SourceFile } from "../../server/src/base/source";
import { ecoTcl, sizesList, type Dialect } from "../../server/src/eco/write-back";
import { Sandbox } from "../../server/src/formats/tcl/sandbox";
import { listOf, textOf } from "../../server/src/formats/tcl/value";
import { inputOf } from "../formats/samples";
import type { Changes } from "./support";
import { changing, text } from "./tiny";

const scriptOf = ({ project, journal }: Changes) => ecoTcl(project, journal).toString();
const design = () =>
  changing({
    "top.v": text`
      module core (c); input c;
        INV \g[0] (c, n), \a/$b (n, ), \{x (n, );
        DFF a (c, n, qa), b (c, qa, );
      endmodule
      module top (c); input c; core u (c); endmodule
    `,
  });

test("a script without changes has no commands", () => {
  expect(scriptOf(design())).toMatch(/^#.*\n$/);
});

test("names are escaped for OpenSTA, then quoted for Tcl", () => {
  const changes = design().resize("u/g[0]", "INV_FAST").resize("u/a/$b", "INV_FAST").resize("u/{x", "INV_FAST");
  expect(scriptOf(changes)).toContain(text`
    replace_cell {u/g\[0\]} INV_FAST
    replace_cell {u/a\/$b} INV_FAST
    replace_cell u/\{x INV_FAST
  `);
});

test("a bank lists its members and its connected pins, and is placed in microns", () => {
  const script = scriptOf(design().bank("u/ab", "BUS2", ["u/a", "u/b"], { x: 150, y: 200, orientation: 2 }));
  expect(script).toContain(text`
    eco_merge u/ab BUS2 {
      u/a
      u/b
    } {
      CK u/a/CK
      {D[0]} u/b/D
      {D[1]} u/a/D
      {Q[1]} u/a/Q
    }
  `);
  expect(script).toContain("eco_place u/ab 1.5 2 MX\n");
});

test("names keep their bytes", () => {
  const changes = changing({ "top.v": "module top; INV \\größe_日本 (a, y); endmodule" });
  expect(scriptOf(changes.resize(changes.netlist.instanceNames[0], "INV_FAST"))).toContain("{größe_日本} INV_FAST");
});

/** Runs a script against stand-ins for a tool's commands, and lists those that change something. */
function commandsOf({ project, journal }: Changes, dialect: Dialect, changing: string): string[] {
  const log: string[] = [];
  const { source, diagnostics } = inputOf(String(ecoTcl(project, journal, dialect)));
  const queries = `proc get_pins {args} { lindex $args end 0 }; proc get_cells {args} { join [lindex $args end] + }
    proc get_nets {option pin} { return net($pin) }; proc get_object_name {object} { return $object }
    proc get_lib_cells {pattern} { return $pattern }; proc index_collection {cells index} { return $cells }`;
  const recorders = changing.split(" ").map((name) => ({
    [`${name}: ?argument...?`]: ({ args }: { args: readonly Parameters<typeof textOf>[0][] }) => {
      log.push([name, ...args.map((value) => listOf(textOf(value)).map(textOf).join(" "))].join(" "));
      return "";
    },
  }));
  const sandbox = new Sandbox({ diagnostics, open: () => undefined, exists: () => false }, recorders);
  sandbox.runFile(SourceFile.fromText("/queries", queries));
  sandbox.runFile(source);
  expect(diagnostics.all).toEqual([]);
  return log;
}

const everyKind = () =>
  changing({ "top.v": "module top (c); input c; AND3 \\g[$0] (c, n, m, y); DFF a (c, n, m), b (c, m, ); endmodule" })
    .resize("g[$0]", "AND3_FAST")
    .swap("g[$0]", { A: "B", B: "A" })
    .bank("ab", "DFF2", ["a", "b"], { x: 150, y: 200, orientation: 2 });

test("the script for Innovus gives its commands the plain names", () => {
  const commands = "setEcoMode ecoChangeCell attachTerm addInst deleteInst placeInstance applyGlobalNets";
  expect(commandsOf(everyKind(), "innovus", commands)).toEqual([
    "setEcoMode -refinePlace false -updateTiming false",
    "ecoChangeCell -inst g[$0] -cell AND3_FAST",
    "attachTerm g[$0] B net(g[$0]/A)",
    "attachTerm g[$0] A net(g[$0]/B)",
    "deleteInst a",
    "deleteInst b",
    "addInst -cell DFF2 -inst ab",
    "attachTerm ab CK net(a/CK)",
    "attachTerm ab D0 net(a/D)",
    "attachTerm ab D1 net(b/D)",
    "attachTerm ab Q0 net(a/Q)",
    "placeInstance ab 1.5 2 MX -placed",
    "applyGlobalNets",
  ]);
});

test("the script for IC Compiler II frees pins before it connects them, and PrimeTime passes over the placement", () => {
  const commands = "size_cell disconnect_net connect_net remove_cell create_cell";
  const logic = [
    "size_cell g[$0] */AND3_FAST",
    "disconnect_net net(g[$0]/A) g[$0]/A",
    "disconnect_net net(g[$0]/B) g[$0]/B",
    "connect_net net(g[$0]/A) g[$0]/B",
    "connect_net net(g[$0]/B) g[$0]/A",
    "remove_cell a+b",
    "create_cell ab */DFF2",
    "connect_net net(a/CK) ab/CK",
    "connect_net net(a/D) ab/D0",
    "connect_net net(b/D) ab/D1",
    "connect_net net(a/Q) ab/Q0",
  ];
  expect(commandsOf(everyKind(), "primetime", commands)).toEqual(logic);
  expect(commandsOf(everyKind(), "icc2", `${commands} set_cell_location connect_pg_net`)).toEqual([
    ...logic,
    "set_cell_location ab -coordinates 1.5 2 -orientation MX",
    "connect_pg_net -automatic",
  ]);
});

test("the list of sizes has every instance", () => {
  expect(String(sizesList(everyKind().netlist))).toBe("g[$0] AND3_FAST\nab DFF2\n");
});
