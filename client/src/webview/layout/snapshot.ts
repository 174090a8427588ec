import { css } from "../colours";
import type { Key } from "./schemes";
import type { Theme } from "./theme";
import type { Viewer } from "./viewer";

const [MARGIN_PX, LINE_PX, GAP_PX] = [16, 20, 6];

/** What is on show, with its legend below, as a PNG in base64. */
export function snapshotOf(viewer: Viewer, title: string, keys: readonly Key[], theme: Theme): string {
  const { width, height } = viewer.viewport.camera;
  const canvas = document.createElement("canvas");
  const context = canvas.getContext("2d");
  if (!context) return "";
  const font = `12px ${theme.font}`;
  context.font = font;
  const widthOf = (text = ""): number => (text ? context.measureText(text).width + GAP_PX : 0);

  let [x, y] = [MARGIN_PX + widthOf(title) + GAP_PX, height + LINE_PX / 2];
  const places = keys.map((key) => {
    const patchPx = key.colours.length > 1 ? 44 : 12;
    const length = widthOf(key.before) + patchPx + GAP_PX + widthOf(key.label) + GAP_PX;
    if (x + length > width) [x, y] = [MARGIN_PX, y + LINE_PX];
    x += length;
    return { ...key, left: x - length, y, patchPx };
  });

  Object.assign(canvas, { width: width * devicePixelRatio, height: (y + LINE_PX) * devicePixelRatio });
  context.scale(devicePixelRatio, devicePixelRatio);
  Object.assign(context, { font, textBaseline: "middle", fillStyle: css(theme.background) });
  context.fillRect(0, 0, width, y + LINE_PX);
  viewer.copyTo(context);
  context.fillStyle = css(theme.ink);
  context.fillText(title, MARGIN_PX, height + LINE_PX / 2);
  for (const { before = "", colours, label, isLine, left, y, patchPx } of places) {
    const start = left + widthOf(before);
    const gradient = context.createLinearGradient(start, 0, start + patchPx, 0);
    for (const [at, colour] of colours.entries())
      gradient.addColorStop(at / Math.max(1, colours.length - 1), css(colour));
    context.fillStyle = gradient;
    context.fillRect(start, y - (isLine ? 1 : 6), patchPx, isLine ? 2 : 12);
    context.fillStyle = css(theme.ink);
    context.fillText(before, left, y);
    context.fillText(label, start + patchPx + GAP_PX, y);
  }
  return canvas.toDataURL("image/png").replace(/^[^,]*,/, "");
}
