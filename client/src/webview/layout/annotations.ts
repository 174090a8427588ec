/** What is drawn over the layers: ports, the bank in focus, the ends of a path, and the scale. */

import type { Floor, Point, ProposedBank } from "../../../../server/src/lsp/protocol";
import { centreOf, contains, longestSide, widened } from "../boxes";
import { withOpacity } from "../colours";
import { NAME_PX } from "./labels";
import type { Model } from "./model";
import type { Pen } from "./pen";

const MOST_PORT_NAMES = 60;
const SCALE_BAR_PX = 110;

export function annotate(pen: Pen, model: Model, floor: Floor): void {
  const { spotlight, bank, path } = model;
  const { camera, theme } = pen;
  if (model.isShown("ports")) markPorts(pen, floor);
  if (bank) outlineGroup(pen, bank);
  for (const [at, point] of (path ? [path.points.at(0), path.points.at(-1)] : []).entries()) {
    if (point)
      pen.ring(camera.toPixel(point), 4.5, {
        fill: at === 0 ? theme.background : theme.ink,
        stroke: theme.ink,
        widthPx: 2,
      });
  }
  if (spotlight?.bounds && longestSide(spotlight.bounds) * camera.scale < 14)
    pen.ring(camera.toPixel(centreOf(spotlight.bounds)), 14, { stroke: theme.selection, widthPx: 2 });
  drawScaleBar(pen, floor);
}

/** Each is an arrowhead at the nearest edge of the die, and points the way that its signal goes. */
function markPorts(pen: Pen, { ports, die }: Floor): void {
  const { camera, theme } = pen;
  const view = widened(camera.box, 10 / camera.scale);
  const shown = ports.filter(({ point }) => contains(view, point));
  const arrows: Point[][] = [];
  let named: Point[] | undefined = shown.length <= MOST_PORT_NAMES ? [] : undefined;
  if (camera.scale <= 1.05 * camera.scaleToFit(die)) named = undefined;
  for (const { name, point, isInput } of shown) {
    const gaps = [point.x - die.x0, die.y1 - point.y, die.x1 - point.x, point.y - die.y0];
    const side = gaps.indexOf(Math.min(...gaps));
    // On the screen, from the edge to the outside.
    const [dx, dy] = [
      [-1, 0],
      [0, -1],
      [1, 0],
      [0, 1],
    ][side];
    const pixel = camera.toPixel(point);
    const out = (far: number, aside = 0): Point => ({
      x: pixel.x + dx * far - dy * aside,
      y: pixel.y + dy * far + dx * aside,
    });
    const [tip, base] = isInput ? [0, 7] : [7, 0];
    arrows.push([out(tip), out(base, 3), out(base, -3)]);
    if (!named || named.some(({ x, y }) => Math.hypot(x - pixel.x, y - pixel.y) < 11)) continue;
    named.push(pixel);
    pen.text(name, out(11), {
      align: side === 0 || side === 3 ? "right" : "left",
      turn: side % 2 === 1 ? -Math.PI / 2 : 0,
      sizePx: 10,
    });
  }
  pen.figures(arrows, { fill: withOpacity(theme.ink, 0.7) });
}

function outlineGroup(pen: Pen, { box, members, region }: ProposedBank): void {
  const { bank, ink, selection } = pen.theme;
  for (const member of members)
    pen.polygon(member.region, { fill: withOpacity(bank, 0.04), stroke: withOpacity(bank, 0.8), isDashed: true });
  pen.polygon(region, { fill: withOpacity(selection, 0.22), stroke: selection, widthPx: 1.5 });
  if (box) pen.box(box, { fill: withOpacity(bank, 0.6), stroke: bank, widthPx: 2 });
  for (const member of members) {
    if (!member.box) continue;
    pen.box(member.box, { fill: withOpacity(bank, 0.3), stroke: ink, widthPx: 1.5 });
    if (!box) continue;
    pen.polygon([centreOf(member.box), centreOf(box)], { stroke: ink, widthPx: 1.5 });
    pen.ring(pen.camera.toPixel(centreOf(member.box)), 2.5, { fill: ink });
  }
  for (const { name, box: own } of members) {
    if (!own || (own.y1 - own.y0) * pen.camera.scale < NAME_PX) continue;
    const { x, y } = pen.camera.toPixel({ x: own.x0, y: own.y1 });
    const roomPx = (own.x1 - own.x0) * pen.camera.scale - 4;
    pen.text(name.slice(name.lastIndexOf("/") + 1), { x: x + 3, y: y + 7 }, { align: "left", sizePx: 10, roomPx });
  }
}

function drawScaleBar(pen: Pen, { unitsPerMicron }: Floor): void {
  const { camera, theme } = pen;
  const pxPerMicron = camera.scale * unitsPerMicron;
  const decade = 10 ** Math.floor(Math.log10(SCALE_BAR_PX / pxPerMicron));
  const microns = decade * ([5, 2].find((multiple) => multiple * decade * pxPerMicron <= SCALE_BAR_PX) ?? 1);
  const [left, y] = [16, camera.height - 8];
  const right = left + microns * pxPerMicron;
  const bar = [
    [
      { x: left, y },
      { x: right, y },
    ],
    ...[left, right].map((x) => [
      { x, y: y - 3 },
      { x, y: y + 3 },
    ]),
  ];
  pen.figures(bar, { stroke: theme.background, widthPx: 4 });
  pen.figures(bar, { stroke: theme.ink, widthPx: 1.5 });
  const label = microns < 1 ? `${Math.round(1000 * microns)} nm` : `${Math.round(microns)} µm`;
  pen.text(label, { x: right + 6, y }, { align: "left" });
}
