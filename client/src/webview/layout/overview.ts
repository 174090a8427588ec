/** An image of a layer, for when its boxes are too many and too small to draw one by one. */

import { longestSide } from "../boxes";
import type { Camera } from "../camera";
import type { Layer } from "./layers";

const [LEAST_SIDE, MOST_SIDE] = [256, 2048];

interface Raster {
  readonly width: number;
  readonly height: number;
  /** Each pixel's shade plus one, and zero where there is no box. */
  readonly pixels: Uint8Array;
}

/** By size. A raster outlasts a change of palette, and an image does not. */
const rasters = new WeakMap<object, Map<number, Raster>>();
const images = new WeakMap<Layer, Map<number, ImageData>>();

/** It has one or two pixels to each of the screen's, so that a lone failing cell is not averaged away. */
export function overviewOf(layer: Layer, { scale }: Camera): ImageData {
  const sidePx = longestSide(layer.shapes.bounds) * scale * devicePixelRatio;
  const side = Math.max(LEAST_SIDE, Math.min(MOST_SIDE, 2 ** Math.ceil(Math.log2(sidePx))));
  return cached(images, layer, side, () =>
    coloured(
      cached(rasters, layer.shades ?? layer.shapes, side, () => rasterOf(layer, side)),
      layer,
    ),
  );
}

function rasterOf({ shapes: { bounds, corners, count }, shades, overview }: Layer, side: number): Raster {
  const scale = side / longestSide(bounds);
  const [width, height] = [bounds.x1 - bounds.x0, bounds.y1 - bounds.y0].map((length) =>
    Math.max(1, Math.round(length * scale)),
  );
  const pixels = new Uint8Array(width * height);
  const keepsHighest = overview === "highest";
  for (let at = 0; at < count; at++) {
    const value = (shades?.[at] ?? 0) + 1;
    const left = Math.min(width - 1, Math.round((corners[4 * at] - bounds.x0) * scale));
    const bottom = Math.min(height - 1, Math.round((corners[4 * at + 1] - bounds.y0) * scale));
    const right = Math.min(width, Math.max(left + 1, Math.round((corners[4 * at + 2] - bounds.x0) * scale)));
    const top = Math.min(height, Math.max(bottom + 1, Math.round((corners[4 * at + 3] - bounds.y0) * scale)));
    for (let row = bottom; row < top; row++) {
      for (let pixel = row * width + left; pixel < row * width + right; pixel++)
        if (!keepsHighest || value > pixels[pixel]) pixels[pixel] = value;
    }
  }
  return { width, height, pixels };
}

function coloured({ width, height, pixels }: Raster, { palette }: Layer): ImageData {
  const colours = new Uint32Array(Uint8Array.from([0, 0, 0, 0, ...palette.flatMap(({ fill }) => fill)]).buffer);
  const image = new ImageData(width, height);
  const words = new Uint32Array(image.data.buffer);
  for (let pixel = 0; pixel < pixels.length; pixel++) words[pixel] = colours[pixels[pixel]];
  return image;
}

function cached<Owner extends object, Value>(
  cache: WeakMap<Owner, Map<number, Value>>,
  owner: Owner,
  side: number,
  make: () => Value,
): Value {
  const bySide = cache.get(owner) ?? new Map<number, Value>();
  const value = bySide.get(side) ?? make();
  cache.set(owner, bySide.set(side, value));
  return value;
}
