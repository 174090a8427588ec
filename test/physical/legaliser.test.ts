import { expect, test } from "vitest";
import { range } from "../../server/src/base/collections";
import { Random } from "../../server/src/base/random";
import type { InstanceId } from "../../server/src/design/ids";
import { Journal } from "../../server/src/design/journal";
import { UPSIDE_DOWN } from "../../server/src/design/placement";
import { Legaliser } from "../../server/src/physical/legaliser";
import { OpenFloor } from "../../server/src/physical/open-floor";
import { projectOf } from "../support/project";
import { libraryOf } from "../timing/bench";

/** In sites and rows. A cell's name is its size, with a P if it has power and not ground at the bottom. */
const SIZES = ["W1H1", "W2H1", "W3H1", "W5H1", "W3H2", "W4H2P", "W2H3", "W4H4"];
const [SITE, ROW] = [100, 1000];

function shapeOf(name: string) {
  const [width, height] = name.match(/\d/g)!.map(Number);
  const groundAtBottom = !name.endsWith("P");
  return { width, height, groundAtBottom, groundAtTop: groundAtBottom === (height % 2 === 0) };
}

function macro(name: string): string {
  const { width, height, groundAtBottom } = shapeOf(name);
  const supply = (use: string, isAtBottom: boolean) => {
    const rails = range(height + 1).filter((rail) => (rail % 2 === 0) === isAtBottom);
    const rectangles = rails.map((y) => `RECT 0 ${y - 0.05} ${width / 10} ${y + 0.05} ;`).join(" ");
    return `PIN V${use} USE ${use} ; PORT LAYER m1 ; ${rectangles} END END V${use}`;
  };
  return `MACRO ${name} CLASS CORE ; SIZE ${width / 10} BY ${height} ; SITE core ;
    ${supply("GROUND", groundAtBottom)} ${supply("POWER", !groundAtBottom)} END ${name}`;
}

/** Draws rows from the bottom up: a dot is a free site, # a blocked one, a small letter a cell and a capital a fixed one. */
function floor(rows: readonly string[], hasRows = true) {
  const runs = rows.flatMap((text, row) =>
    Array.from(text.matchAll(/([^.])\1*/g), ({ 0: { length }, 1: letter, index }) => ({
      letter,
      length,
      x: index * SITE,
      row,
    })),
  );
  const orientation = (row: number) => (row % 2 === 0 ? "N" : "FS");
  const components = runs
    .filter(({ letter }) => letter !== "#")
    .map(
      ({ letter, length, x, row }) =>
        `- ${letter}${row} W${length}H1 + ${/[A-Z]/.test(letter) ? "FIXED" : "PLACED"} ( ${x} ${row * ROW} ) ${orientation(row)} ;`,
    );
  const blockages = runs
    .filter(({ letter }) => letter === "#")
    .map(
      ({ length, x, row }) => `- PLACEMENT RECT ( ${x} ${row * ROW} ) ( ${x + length * SITE} ${(row + 1) * ROW} ) ;`,
    );
  const def = `DESIGN top ; UNITS DISTANCE MICRONS 1000 ; DIEAREA ( 0 0 ) ( ${rows[0].length * SITE} ${rows.length * ROW} ) ;
    ${(hasRows ? rows : []).map(({ length }, row) => `ROW r${row} core 0 ${row * ROW} ${orientation(row)} DO ${length} BY 1 STEP ${SITE} 0 ;`).join("\n")}
    COMPONENTS ${components.length} ; ${components.join("\n")} END COMPONENTS
    BLOCKAGES ${blockages.length} ; ${blockages.join("\n")} END BLOCKAGES END DESIGN`;
  const { design } = projectOf({
    "a.lib": libraryOf(Object.fromEntries(SIZES.map((name) => [name, "pin (A) { direction : input; }"]))),
    "a.lef": `SITE core SIZE 0.1 BY 1 ; END core\n${SIZES.map(macro).join("\n")}`,
    "a.def": def,
  });
  const { netlist } = design;
  const [placement, journal] = [design.placement!, new Journal(design)];
  const legaliser = new Legaliser(journal, placement);

  return {
    netlist,
    journal,
    legaliser,
    /** Returns whether there was room. */
    resize(name: string, cell: string): boolean {
      const changes = legaliser.resize(netlist.instancesByName.get(name)!, netlist.library.cell(cell)!);
      for (const change of changes ?? []) journal.apply(change);
      return changes !== undefined;
    },
    seat: (cell: string, x: number, y: number, replacing: InstanceId[] = []) =>
      legaliser.seat({
        cell: netlist.library.cell(cell)!,
        wanted: { x, y, orientation: 0 },
        replacing,
        reach: 3,
        weight: 1,
      }),
    /** The present placement, drawn likewise. Throws if it is not legal. */
    drawing(): string[] {
      const sites = rows.map((text) => Array.from(text, (site): string => (site === "#" ? "#" : ".")));
      for (const instance of netlist.instances()) {
        const [name, spot] = [netlist.instanceNames[instance], placement.spot(instance)];
        const { width, height, groundAtBottom, groundAtTop } = shapeOf(netlist.cell(instance).name);
        const [left, bottom] = [spot.x / SITE, spot.y / ROW];
        if ((spot.orientation & UPSIDE_DOWN ? groundAtTop : groundAtBottom) !== (bottom % 2 === 0))
          throw new Error(`${name} is on the wrong rails`);
        for (let row = bottom; row < bottom + height; row++) {
          for (let site = left; site < left + width; site++) {
            if (sites[row]?.[site] !== ".") throw new Error(`${name} is not on free sites`);
            sites[row][site] = name[0];
          }
        }
      }
      return sites.map((row) => row.join(""));
    },
  };
}

test.each([
  ["grows into free sites", ["aa..bb"], ["aaa.bb"]],
  ["pushes a neighbour", ["aabb.."], ["aaabb."]],
  ["steps aside rather than push two", [".aabbc."], ["aaabbc."]],
  ["pushes neither a fixed cell nor into a blockage", [".bbaaF#."], ["bbaaaF#."]],
  ["turns over into the next row", ["#aaF..", "#...##"], ["#..F..", "#aaa##"]],
])("a cell that widens %s", (_, before, after) => {
  const bench = floor(before);
  expect(bench.resize("a0", "W3H1")).toBe(true);
  expect(bench.drawing()).toEqual(after);
});

test("without room, there is no answer", () => {
  expect(floor(["baac", ".##."]).resize("a0", "W3H1")).toBe(false);
  expect(floor(["a...", "....", "...."]).resize("a0", "W4H4")).toBe(false);
});

test.each([
  ["W3H2", 2],
  ["W4H2P", 1],
  ["W2H3", 1],
  ["W4H4", 2],
])("%s goes to the nearest row with the right rails", (cell, row) => {
  const bench = floor(["a.....", ...range(5).map(() => "......")]);
  expect(bench.seat(cell, 200, 1200)?.spot).toMatchObject({ x: 200, y: row * ROW });
});

test("a tall cell that is pushed shoves what it meets in all its rows", () => {
  const bench = floor(["aat....", "#....b."]);
  bench.resize("t0", "W3H2");
  expect(bench.drawing()).toEqual(["aattt..", "#.tttb."]);
  bench.resize("a0", "W3H1");
  expect(bench.drawing()).toEqual(["aaattt.", "#..tttb"]);
});

test.each([1, 2, 3])("any series of resizes, seatings and rollbacks stays legal (seed %d)", (seed) => {
  const random = new Random(seed);
  const pick = <Item>(items: readonly Item[]) => items[Math.floor(random.next() * items.length)];
  const run = (letter: string) =>
    pick([letter, letter.repeat(2), letter.repeat(3), letter.toUpperCase(), "#", "..", "...", "...."]);
  const rows = range(10).map(() => Array.from("abcdefghijklmnop", run).join("").padEnd(40, ".").slice(0, 40));
  const bench = floor(rows);
  const { netlist, journal, legaliser } = bench;
  const fixedIn = (drawing: string[]) => drawing.map((row) => row.replace(/[a-z]/g, "."));
  let successes = 0;
  for (let step = 0; step < 400; step++) {
    const [mark, before] = [journal.mark(), bench.drawing()];
    const instance = pick(netlist.instances().filter((id) => legaliser.isMovable(id)));
    if (random.next() < 0.5) {
      bench.resize(netlist.instanceNames[instance], pick(SIZES));
    } else {
      const seating = bench.seat(netlist.cell(instance).name, 40 * SITE * random.next(), 10 * ROW * random.next(), [
        instance,
      ]);
      for (const move of seating?.pushes ?? []) journal.apply(move);
      if (seating) journal.apply({ kind: "move", instance, spot: seating.spot });
    }
    successes += Number(journal.mark() > mark);
    expect(fixedIn(bench.drawing())).toEqual(fixedIn(rows));
    if (random.next() > 0.3) continue;
    journal.rollBack(mark);
    expect(bench.drawing()).toEqual(before);
  }
  expect(successes).toBeGreaterThan(200);
});

test("with prices, a cell pushes three that are cheap rather than one that is dear", () => {
  const { netlist, legaliser } = floor(["..bca..dd...."]);
  const request = {
    cell: netlist.library.cell("W3H1")!,
    wanted: { x: 5 * SITE, y: 0, orientation: 0 },
    replacing: [],
    reach: 3,
    weight: 1,
  };
  const pushedAt = (dear: string) => {
    const ofPush = (instance: InstanceId, shift: number) =>
      Math.abs(shift) * (netlist.instanceNames[instance] === dear ? 50 : 0.01);
    const { pushes } = legaliser.seat({
      ...request,
      prices: { ofCentre: ({ x }) => Math.abs(x - 6.5 * SITE), ofPush },
    })!;
    return pushes.map(({ instance }) => netlist.instanceNames[instance]).sort();
  };
  expect(pushedAt("a0")).toEqual(["d0"]);
  expect(pushedAt("d0")).toEqual(["a0", "b0", "c0"]);
});

test("without rows, a cell takes the nearest room on the die, which may be that of one that it replaces", () => {
  const { netlist, journal } = floor(["aaa#bb....."], false);
  const open = new OpenFloor(journal, journal.design.placement!);
  const seat = (cell: string, replacing: InstanceId[] = []) =>
    open.seat({
      cell: netlist.library.cell(cell)!,
      wanted: { x: 0, y: 0, orientation: 0 },
      replacing,
      reach: 8,
      weight: 1,
    })?.spot.x;
  expect(seat("W3H1", [netlist.instancesByName.get("a0")!])).toBe(0);
  expect(seat("W3H1")).toBe(6 * SITE);
  expect(seat("W3H2")).toBeUndefined();
});
