import { deflateRawSync } from "node:zlib";
import { IntList } from "../../base/columns";
import type { Box, Point } from "../../base/geometry";
import type { Packed, PackedShapes } from "./views";

export function pack(values: Int32Array | Float32Array): Packed {
  return deflateRawSync(values, { level: 1 }).toString("base64");
}

/** Boxes or lines. They are kept in columns, which deflate to half the size of rows. */
export class ShapeList {
  private readonly columns = [new IntList(), new IntList(), new IntList(), new IntList()];

  static of(boxes: Iterable<Box>): ShapeList {
    const list = new ShapeList();
    for (const box of boxes) list.add(box);
    return list;
  }

  get length(): number {
    return this.columns[0].length;
  }

  get values(): Int32Array {
    const { columns, length } = this;
    const all = new Int32Array(4 * length);
    for (const [index, { values }] of columns.entries()) all.set(values.subarray(0, length), index * length);
    return all;
  }

  add({ x0, y0, x1, y1 }: Box): void {
    const { columns } = this;
    columns[0].push(x0);
    columns[1].push(y0);
    columns[2].push(x1 - x0);
    columns[3].push(y1 - y0);
  }

  addLine(from: Point, to: Point): void {
    this.add({ x0: from.x, y0: from.y, x1: to.x, y1: to.y });
  }

  packed(): PackedShapes {
    return pack(this.values);
  }
}
