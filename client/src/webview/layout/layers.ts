/** Layers of shapes, and what it takes to paint them. */

import type { Box } from "../../../../server/src/lsp/protocol";
import { widened } from "../boxes";
import type { Camera } from "../camera";
import type { Colour } from "../colours";
import { overviewOf } from "./overview";
import type { Shapes, Stretch } from "./shapes";

/** The most in a palette. */
export const SHADES = 64;

export interface Swatch {
  readonly fill: Colour;
  readonly stroke: Colour;
}

export interface Layer {
  readonly shapes: Shapes;
  /** For each shape, an index into the palette. By default, the first. */
  readonly shades?: Uint8Array;
  readonly palette: readonly Swatch[];
  readonly strokePx: number;
  /** No box is drawn smaller. By default, a pixel. */
  readonly leastPx?: number;
  /** Lets an image stand for boxes that are too many to draw. A pixel shows the highest shade on it, or any. */
  readonly overview?: "highest" | "any";
  /** In pixels per unit: where the layer starts to show, and where it is at full strength. */
  readonly fadesIn?: readonly [from: number, to: number];
}

export interface Painter {
  /** How many shapes of a layer it can draw in a frame. */
  readonly budget: number;
  /** Of what is drawn next. */
  opacity: number;
  clear(camera: Camera, colour: Colour): void;
  shapes(layer: Layer, stretches: readonly Stretch[], camera: Camera): void;
  /** The image's first row is the box's lowest. */
  image(image: ImageData, box: Box, camera: Camera): void;
}

export function paint(painter: Painter, layers: readonly Layer[], camera: Camera, background: Colour): void {
  painter.clear(camera, background);
  for (const layer of layers) {
    const [from, to] = layer.fadesIn ?? [0, 0];
    painter.opacity = Math.min(1, (camera.scale - from) / (to - from));
    if (painter.opacity <= 0) continue;
    const stretches = layer.shapes.stretchesIn(widened(camera.box, (layer.leastPx ?? 1) / camera.scale));
    const count = stretches.reduce((sum, [start, end]) => sum + end - start, 0);
    if (layer.overview && count > painter.budget) painter.image(overviewOf(layer, camera), layer.shapes.bounds, camera);
    else if (count > 0) painter.shapes(layer, stretches, camera);
  }
}

/** A layer of one colour. */
export function plain(shapes: Shapes, fill: Colour, stroke = fill, strokePx = 1): Layer {
  return { shapes, palette: [{ fill, stroke }], strokePx };
}
