import type { Cell } from "../../design/cell";
import type { CellDetail, CellSource, LibraryFile } from "../../design/library";
import { withUsualBusNames } from "./bus-names";
import { STORAGE_GROUPS, buildCell } from "./cell";
import { Group } from "./group";
import { Header } from "./header";
import { LibertyText, type IndexedCell, type LibertyInput } from "./text";
import { readWireLoads } from "./wire-loads";

export const HEADER = new Set([
  "library",
  "lu_table_template",
  "power_lut_template",
  "type",
  "operating_conditions",
  "wire_load",
  "wire_load_selection",
]);
const OUTLINE = new Set([
  "cell",
  "pin",
  "bus",
  "bundle",
  "pg_pin",
  "type",
  "statetable",
  "test_cell",
  ...STORAGE_GROUPS,
]);
const TIMED = [
  ...OUTLINE,
  ...["timing", "cell_rise", "cell_fall", "rise_transition", "fall_transition", "rise_constraint", "fall_constraint"],
];
const WANTED: Record<CellDetail, ReadonlySet<string>> = {
  timing: new Set(TIMED),
  whole: new Set([...TIMED, "leakage_power", "internal_power", "rise_power", "fall_power", "power"]),
};

/** Reads a library's header and indexes its cells. A fault inside a cell is reported when that cell is first needed. */
export function readLiberty(file: LibertyInput): LibraryFile | undefined {
  const { source, diagnostics } = file;
  const cells: IndexedCell[] = [];
  const root = new LibertyText(file).readAroundCells(HEADER, cells);
  const library = root?.first("library");
  if (root && !library) diagnostics.error(source.at(0), "syntax", "This file holds no Liberty library group");
  if (!library) return undefined;
  for (const extra of root?.all("library").slice(1) ?? []) {
    extra.report("error", "", "unsupported", "A file may hold only one library; put this one in a file of its own");
  }

  const header = new Header(library);
  const sourceOf = ({ text, span }: IndexedCell): CellSource => {
    const build = (id: number, wanted: ReadonlySet<string>): Cell => {
      const group = text.read(span, wanted)?.first("cell") ?? new Group(text.file, "cell", [span.name], span.start);
      return buildCell(id, withUsualBusNames(group, library), header);
    };
    return { read: (id, detail = "whole") => build(id, WANTED[detail]), outline: () => build(-1, OUTLINE) };
  };
  return {
    name: library.names[0],
    units: header,
    wireLoads: readWireLoads(header),
    cells: new Map(cells.map((cell) => [cell.span.name, sourceOf(cell)])),
  };
}
