import { expect, test } from "vitest";
import { netEffect } from "../../server/src/eco/write-back";
import { changing } from "./tiny";

const design = () =>
  changing({
    "top.v": `module top (c, d); input c, d;
      INV g (.A(d), .Y(n));
      DFF a (.CK(c), .D(n), .Q(qa)), b (.CK(c), .D(qa), .Q(qb)), e (.CK(c), .D(qb), .Q(qe));
    endmodule`,
  });

test("changes that undo each other come to nothing", () => {
  const changes = design().resize("g", "INV_FAST").move("g", 5, 5).resize("g", "INV").move("g", 0, 0);
  expect(netEffect(changes.journal)).toEqual({
    resized: [],
    moved: [],
    swapped: [],
    removed: [],
    added: [],
    heirPins: new Map(),
    ties: [],
    reversed: [],
    buffers: [],
    fillers: { removed: [], added: [], openSites: 0 },
    renamedPins: {},
  });
  expect(changes.edits()).toEqual([]);
});

test("an instance that changes many times is listed once, as it was read", () => {
  const changes = design().resize("g", "INV_FAST").resize("g", "INV_WIDE").move("g", 5, 5).move("g", 7, 7);
  const { resized, moved } = netEffect(changes.journal);
  expect(resized.map(({ cell }) => cell.name)).toEqual(["INV"]);
  expect(moved.map(({ spot }) => spot)).toEqual([{ x: 0, y: 0, orientation: 0 }]);
});

test("a bank of banks is told in terms of the flops that were read", () => {
  const changes = design()
    .resize("a", "DFF_FAST")
    .move("a", 5, 5)
    .bank("pair", "DFF2", ["a", "b"])
    .resize("pair", "DFF2_FAST")
    .bank("all", "DFF4", ["e", "pair"])
    .move("all", 9, 9);
  const { resized, moved, removed, added, renamedPins } = netEffect(changes.journal);
  const { instanceNames } = changes.netlist;
  expect([resized, moved]).toEqual([[], []]);
  expect(removed.map(({ instance, cell, spot }) => `${instanceNames[instance]} ${cell.name} ${spot?.x}`)).toEqual([
    "a DFF 0",
    "b DFF 0",
    "e DFF 0",
  ]);
  expect(added.map(({ instance }) => instanceNames[instance])).toEqual(["all"]);
  expect(renamedPins).toEqual({
    ...{ "e/CK": "all/CK", "e/D": "all/D0", "e/Q": "all/Q0" },
    ...{ "a/CK": "all/CK", "a/D": "all/D1", "a/Q": "all/Q1" },
    ...{ "b/CK": "all/CK", "b/D": "all/D2", "b/Q": "all/Q2" },
  });
});
