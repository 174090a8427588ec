/** Reads a `statetable` as `ff` groups, where it is nothing but edge-triggered bits. Many scan banks are written so. */

import { range } from "../../base/collections";
import { NAME } from "./expression";
import { Group, items } from "./group";
import { allPins, type PinDeclaration } from "./pins";
import type { Description } from "./test-cell";

/** Every combination of the columns is tried. */
const MOST_COLUMNS = 12;
/** What a column of the table can see: a level, or on the clock an edge. */
type Signal = "L" | "H" | "R" | "F";

interface Table {
  readonly inputs: readonly string[];
  readonly nodes: readonly string[];
  /** With an entry for each input and node, and then the next value of each node. */
  readonly rows: readonly (readonly string[])[];
}

/** One use of the table. */
interface Node {
  readonly pin: PinDeclaration;
  /** The pin behind each input and node of the table. */
  readonly columns: readonly string[];
  readonly own: number;
}

/** Undefined if anything in the table is not the work of a plain flip-flop. */
export function fromStateTable(cell: Group, library: Group, pins: readonly PinDeclaration[]): Description | undefined {
  const tables = cell.all("statetable");
  const table = tables.length === 1 ? parseTable(tables[0]) : undefined;
  if (!table) return undefined;
  const holders = allPins(cell, library).filter(({ group }) => group.text("internal_node"));
  const stored = new Set(holders.map(({ name }) => name));
  const known = new Set([...stored, ...pins.map(({ name }) => name)]);
  const stateOf = (name: string): string => (stored.has(name) ? `$${name}` : name);

  const storage: Group[] = [];
  const feeds = new Set<string>();
  for (const pin of holders) {
    const node = nodeOf(table, pin, holders);
    const attributes = node?.columns.every((name) => known.has(name)) ? flopOf(table, node, stateOf) : undefined;
    // Two nodes on the same inputs are one bit and its inverse.
    const feed = [...new Set(attributes?.next_state?.match(NAME))].filter((name) => name !== stateOf(pin.name)).join();
    if (!attributes || feeds.has(feed)) return undefined;
    feeds.add(feed);
    const names = [stateOf(pin.name), `$${stateOf(pin.name)}`];
    storage.push(new Group(cell.file, "ff", names, tables[0].start).having(attributes));
  }
  const withFunctions = pins.map((pin) => {
    const text = stored.has(pin.name) ? pin.name : pin.group.text("state_function");
    return { ...pin, group: pin.group.having({ function: text?.replace(NAME, stateOf) }) };
  });
  return storage.length > 0 ? { storage, pins: withFunctions } : undefined;
}

function parseTable(group: Group): Table | undefined {
  const text = group.text("table") ?? "";
  const inputCount = items(text.split(":")[0]).length;
  const [inputs, nodes] = [group.names.slice(0, inputCount), group.names.slice(inputCount)];
  const rows = text.split(",").map((row) => items(row.replaceAll(":", " ")));
  const width = group.names.length;
  if (width > MOST_COLUMNS || rows.some(({ length }) => length !== width + nodes.length)) return undefined;
  // A row with pairs such as H/L stands for two.
  const halves = (row: string[]): string[][] =>
    [0, -1].map((half) => row.map((each) => each.split("/").at(half) ?? ""));
  return { inputs, nodes, rows: rows.flatMap(halves) };
}

function nodeOf({ inputs, nodes }: Table, pin: PinDeclaration, holders: readonly PinDeclaration[]): Node | undefined {
  const own = nodes.indexOf(pin.group.text("internal_node") ?? "");
  const mapped = pin.group.list("input_map");
  const holderOf = (node: string): string => {
    const found = node === nodes[own] ? [pin] : holders.filter(({ group }) => group.text("internal_node") === node);
    return found.length === 1 ? found[0].name : "";
  };
  const columns = [...inputs, ...nodes.map(holderOf)].map((usual, column) => mapped.at(column) ?? usual);
  const isSound = own >= 0 && columns[inputs.length + own] === pin.name && new Set(columns).size === columns.length;
  return isSound ? { pin, columns, own: inputs.length + own } : undefined;
}

/** The attributes of the `ff` group that does just what the table does. */
function flopOf(
  table: Table,
  node: Node,
  stateOf: (pin: string) => string,
): Record<string, string | undefined> | undefined {
  const { columns, own } = node;
  const clocks = range(columns.length).filter((column) => table.rows.some((row) => /[RF]/.test(row[column])));
  if (clocks.length !== 1) return undefined;
  const [clock] = clocks;
  const edge = table.rows.some((row) => row[clock] === "R" && row[own + table.nodes.length] !== "N") ? "R" : "F";
  const cases = range(1 << columns.length).filter((levels) => !((levels >> clock) & 1));
  const [idle, clocked] = (["L", edge] as const).map((signal) => outcomes(table, own, clock, signal));
  const rest = (["H", edge === "R" ? "F" : "R"] as const).map((signal) => outcomes(table, own, clock, signal));
  if (rest.some((other) => cases.some((levels) => other[levels] !== idle[levels]))) return undefined;

  // Clear and preset are each one pin, at a level at which the bit never just holds.
  const levelOf = (levels: number, column: number): string => "LH"[(levels >> column) & 1];
  const holds = (levels: number): boolean => idle[levels & ~(1 << own)] === "L" && idle[levels | (1 << own)] === "H";
  const free = cases.filter(holds);
  const forcing = range(table.inputs.length).filter(
    (column) => column !== clock && free.every((levels) => levelOf(levels, column) === levelOf(free[0], column)),
  );
  if (free.length === 0 || free.length << forcing.length !== cases.length) return undefined;
  const forcedBy = (...active: number[]): string | undefined => {
    const mask = active.reduce((sum, column) => sum | (1 << column), 0);
    const seen = new Set(free.flatMap((levels) => [idle[levels ^ mask], clocked[levels ^ mask]]));
    return seen.size === 1 ? [...seen][0] : undefined;
  };
  const [clear, preset] = ["L", "H"].map((level) => forcing.find((column) => forcedBy(column) === level));
  const conflict = forcing.length === 2 ? forcedBy(...forcing) : "X";
  if (!conflict || forcing.some((column) => column !== clear && column !== preset)) return undefined;
  if (free.some((levels) => clocked[levels] === "X")) return undefined;

  const literal = (column: number, levels: number): string =>
    (levelOf(levels, column) === "L" ? "!" : "") + stateOf(columns[column]);
  const used = range(columns.length).filter(
    (column) =>
      column !== clock &&
      !forcing.includes(column) &&
      free.some((levels) => clocked[levels] !== clocked[levels ^ (1 << column)]),
  );
  const terms = free
    .filter((levels) => clocked[levels] === "H")
    .map((levels) => used.map((column) => literal(column, levels)).join(" & "));
  const active = (column: number | undefined): string | undefined =>
    column === undefined ? undefined : literal(column, ~free[0]);
  return used.length === 0
    ? undefined
    : {
        clocked_on: literal(clock, edge === "R" ? ~0 : 0),
        next_state: [...new Set(terms)].join(" | "),
        clear: active(clear),
        preset: active(preset),
        clear_preset_var1: conflict,
      };
}

/** A node's next value, "L", "H" or "X", for each set of levels on the columns. The first row that matches counts. */
function outcomes({ inputs, nodes, rows }: Table, own: number, clock: number, onClock: Signal): string[] {
  const width = inputs.length + nodes.length;
  return range(1 << width).map((levels) => {
    const signalAt = (column: number): Signal => (column === clock ? onClock : (levels >> column) & 1 ? "H" : "L");
    const row = rows.find((entries) => entries.every((entry, at) => at >= width || matches(entry, signalAt(at))));
    const next = row?.[own + nodes.length];
    return next === "N" ? signalAt(own) : next === "L" || next === "H" ? next : "X";
  });
}

function matches(entry: string, signal: Signal): boolean {
  return entry === "-" || entry === signal || (entry.startsWith("~") && entry !== `~${signal}`);
}
