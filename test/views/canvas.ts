/** The layout view on a stage, seen from outside: by pixels and by what is written on it. */

import type { Box, Point } from "../../server/src/base/geometry";
import type { Stage } from "./stage";

const MARGIN_PX = 16;

/** Where a point of the layout is on the page, while the whole die is fitted. */
export async function fitted({ page }: Stage, die: Box): Promise<(point: Point) => Point> {
  return fittedIn((await page.locator(".surface").boundingBox())!, die);
}

export function fittedIn({ x, y, width, height }: Point & { width: number; height: number }, die: Box) {
  const scale = Math.min((width - 2 * MARGIN_PX) / (die.x1 - die.x0), (height - 2 * MARGIN_PX) / (die.y1 - die.y0));
  return (point: Point): Point => ({
    x: x + width / 2 + (point.x - (die.x0 + die.x1) / 2) * scale,
    y: y + height / 2 - (point.y - (die.y0 + die.y1) / 2) * scale,
  });
}

/** Red, green and blue at some points of the page, or of a PNG. */
export async function coloursAt(stage: Stage, points: readonly Point[], png?: string): Promise<number[][]> {
  await stage.settle();
  return stage.page.evaluate(
    async ([base64, wanted]) => {
      const image = await createImageBitmap(new Blob([Uint8Array.from(atob(base64), (byte) => byte.charCodeAt(0))]));
      const context = new OffscreenCanvas(image.width, image.height).getContext("2d", { willReadFrequently: true })!;
      context.drawImage(image, 0, 0);
      return wanted.map(({ x, y }) => [...context.getImageData(x, y, 1, 1).data.subarray(0, 3)]);
    },
    [png ?? (await stage.page.screenshot()).toString("base64"), points] as const,
  );
}

export const isWarm = ([red, , blue]: readonly number[]) => red > blue + 60;
export const isCool = ([red, , blue]: readonly number[]) => blue > red + 40;
export const isViolet = ([red, green, blue]: readonly number[]) => red > green + 12 && blue > red + 12;
