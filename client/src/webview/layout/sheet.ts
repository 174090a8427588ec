import type {
  Box,
  CellDetails,
  ColourMode,
  Floor,
  PictureKey,
  Side,
  WiringKind,
} from "../../../../server/src/lsp/protocol";
import type { Host } from "../host";
import type { Values } from "./schemes";
import { Shapes } from "./shapes";
import { unpack, unpackShapes } from "./unpack";

const MOST_DETAILS_KEPT = 20_000;

export interface Drawn {
  readonly key: PictureKey;
  readonly floor: Floor;
  readonly rows: Shapes;
  readonly cells: Shapes;
  /** By their indices. They are among the cells too. */
  readonly macros: ReadonlyMap<number, Box>;
  readonly colouring: Values;
}

export interface Wires {
  readonly layers: ReadonlyMap<string, Shapes>;
  readonly isCut: boolean;
}

/** What the view has of one side of a design: as it is, or as its proposal would leave it. */
export class Sheet {
  /** Undefined until it has come, and null if the design has no placement. */
  drawn?: Drawn | null;
  wires: Partial<Record<WiringKind, Wires>> = {};
  /** Names are too many to send, so they are fetched for the cells that are pointed at or seen from near. */
  private details = new Map<number, CellDetails | undefined>();

  constructor(
    private readonly host: Host,
    readonly side: Side,
  ) {}

  detailsOf(index: number): CellDetails | undefined {
    return this.details.get(index);
  }

  async load(mode: ColourMode): Promise<void> {
    const { side, drawn: old } = this;
    const picture = await this.host.ask("slackline/picture", { side, mode, known: old?.key });
    const floor = picture?.floor ?? old?.floor;
    if (!picture || !floor) {
      this.drawn = null;
      return;
    }
    const { key, colouring } = picture;
    const [values, rows, { cells, macros }] = await Promise.all([
      unpack(colouring.values),
      old && !picture.floor ? old.rows : unpackShapes("boxes", floor.rows),
      picture.cells
        ? cellsOf(picture.cells.boxes, picture.cells.macros)
        : (old ?? { cells: Shapes.ofBoxes([]), macros: new Map() }),
    ]);
    if (picture.floor) this.wires = {};
    this.details = new Map();
    this.drawn = { key, floor, rows, cells, macros, colouring: { ...colouring, values: new Float32Array(values) } };
  }

  async loadWires(kind: WiringKind): Promise<void> {
    const { layers, isCut } = await this.host.ask("slackline/wiring", { side: this.side, kind });
    const unpacked = layers.map(async ({ name, boxes }) => [name, await unpackShapes("boxes", boxes)] as const);
    this.wires = { ...this.wires, [kind]: { layers: new Map(await Promise.all(unpacked)), isCut } };
  }

  /** Returns whether any were new. */
  async loadDetails(wanted: readonly number[]): Promise<boolean> {
    if (this.details.size > MOST_DETAILS_KEPT) this.details = new Map();
    const { side, drawn, details } = this;
    const indices = wanted.filter((index) => !details.has(index));
    if (!drawn || indices.length === 0) return false;
    const found = await this.host.ask("slackline/cellDetails", { side, edition: drawn.key.edition, indices });
    for (const index of indices) details.set(index, undefined);
    for (const each of found) details.set(each.index, each);
    return true;
  }
}

async function cellsOf(packed: string, macros: readonly number[]): Promise<Pick<Drawn, "cells" | "macros">> {
  const columns = new Int32Array(await unpack(packed));
  const boxOf = (index: number): Box => {
    const [x0, y0, width, height] = [0, 1, 2, 3].map((column) => columns[(column * columns.length) / 4 + index]);
    return { x0, y0, x1: x0 + width, y1: y0 + height };
  };
  return { cells: new Shapes("boxes", columns), macros: new Map(macros.map((index) => [index, boxOf(index)])) };
}
