/** Names, origins and pins, on the cells that are near enough. */

import type { Box, CellDetails, Point } from "../../../../server/src/lsp/protocol";
import { centreOf, contains } from "../boxes";
import { inkOn, withOpacity, type Colour } from "../colours";
import type { Model } from "./model";
import type { Pen } from "./pen";
import { rowHeight, type Scene } from "./scene";
import type { Drawn } from "./sheet";

/** How high a cell must be on the screen for each. */
export const NAME_PX = 20;
const [PINS_PX, PIN_NAMES_PX] = [40, 70];
const MACRO_NAME_PX = 60;
const MOST_NAMED = 2500;
const MOST_PINS_NAMED = 40;

/** Returns the indices of those cells, so that their details can be fetched. */
export function labelCells(pen: Pen, model: Model, drawn: Drawn, { colourOf }: Scene): number[] {
  const near = model.isShown("names") && !model.bank ? nearCells(pen, drawn) : [];
  for (const [index, box] of near) {
    const details = model.sheet.detailsOf(index);
    if (details) describeCell(pen, { ...details, box, ground: colourOf(index) }, rowHeight(drawn) * pen.camera.scale);
  }
  return near.map(([index]) => index);
}

function nearCells({ camera }: Pen, drawn: Drawn): [index: number, box: Box][] {
  const { cells, macros } = drawn;
  const view = camera.box;
  const places = rowHeight(drawn) * camera.scale >= NAME_PX ? cells.within(view) : [];
  if (places.length > 0 && places.length <= MOST_NAMED) return places.map((at) => [cells.sources[at], cells.box(at)]);
  return [...macros].filter(
    ([, box]) => (box.x1 - box.x0) * camera.scale >= MACRO_NAME_PX && contains(view, centreOf(box)),
  );
}

/** A notch marks the corner that is the macro's origin, as in other layout tools. */
function describeCell(
  pen: Pen,
  { name, cell, origin, pins, box, ground }: CellDetails & { box: Box; ground: Colour },
  rowPx: number,
): void {
  const [{ camera }, ink] = [pen, inkOn(ground)];
  const [centre, corner] = [camera.toPixel(centreOf(box)), camera.toPixel(origin)];
  const [widthPx, heightPx] = [(box.x1 - box.x0) * camera.scale, (box.y1 - box.y0) * camera.scale];
  const notch = Math.min(12, widthPx / 3, heightPx / 4);
  const inward = (axis: "x" | "y"): Point => ({
    ...corner,
    [axis]: corner[axis] + Math.sign(centre[axis] - corner[axis]) * notch,
  });
  pen.figures([[corner, inward("x"), inward("y")]], { fill: withOpacity(ink, 0.45) });

  for (const pin of rowPx >= PINS_PX ? pins : []) {
    const pixel = camera.toPixel(pin.point);
    pen.ring(pixel, 2.5, {
      fill: pin.drives ? ink : ground,
      stroke: ink,
    });
    const isLegible = pins.length <= MOST_PINS_NAMED && rowPx >= PIN_NAMES_PX;
    if (isLegible) pen.text(pin.name, { x: pixel.x, y: pixel.y + 10 }, { sizePx: 9, ground });
  }
  // Taps and fillers are many, and their names say nothing.
  if (pins.length === 0 && heightPx < 2 * rowPx) return;
  const roomPx = widthPx - 6;
  const hasPins = rowPx >= PIN_NAMES_PX && pins.length <= MOST_PINS_NAMED;
  const y = hasPins ? centre.y - heightPx / 2 + 10 : centre.y - (heightPx >= PINS_PX ? 7 : 0);
  pen.text(name, { x: centre.x, y }, { roomPx, ground });
  if (heightPx >= PINS_PX)
    pen.text(cell, { x: centre.x, y: hasPins ? centre.y + heightPx / 2 - 9 : y + 14 }, { roomPx, sizePx: 9, ground });
}
