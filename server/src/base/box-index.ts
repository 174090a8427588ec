import Flatbush from "flatbush";
import type { Box } from "./geometry";

/** Finds boxes by their indices. There must be one. */
export function indexOf(boxes: readonly Box[]): Flatbush {
  const index = new Flatbush(boxes.length);
  for (const { x0, y0, x1, y1 } of boxes) index.add(x0, y0, x1, y1);
  index.finish();
  return index;
}
