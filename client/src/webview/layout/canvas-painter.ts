import type { Box } from "../../../../server/src/lsp/protocol";
import type { Camera } from "../camera";
import { css, type Colour } from "../colours";
import type { Layer, Painter } from "./layers";
import type { Stretch } from "./shapes";

/** On boxes of fewer strokes in height, the stroke would hide the fill that is their meaning. */
const LEAST_STROKED = 4;

/** For a window without WebGL2. */
export class CanvasPainter implements Painter {
  readonly budget = 15_000;
  private readonly bitmaps = new WeakMap<ImageData, OffscreenCanvas>();

  constructor(private readonly context: CanvasRenderingContext2D) {}

  get opacity(): number {
    return this.context.globalAlpha;
  }

  set opacity(share: number) {
    this.context.globalAlpha = Math.max(0, share);
  }

  clear({ width, height }: Camera, colour: Colour): void {
    const { context } = this;
    context.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
    this.opacity = 1;
    context.fillStyle = css(colour);
    context.fillRect(0, 0, width, height);
  }

  shapes(
    { shapes, shades, palette, strokePx, leastPx = 1 }: Layer,
    stretches: readonly Stretch[],
    camera: Camera,
  ): void {
    const { context } = this;
    const { corners } = shapes;
    const { x: left, y: top } = camera.toPixel({ x: 0, y: 0 });
    // A change of style costs far more than a shape, so each shade is one path.
    const byShade = palette.map((): number[] => []);
    for (const [start, end] of stretches) for (let at = start; at < end; at++) byShade[shades?.[at] ?? 0].push(4 * at);
    for (const [shade, { fill, stroke }] of palette.entries()) {
      let smallest = Infinity;
      context.beginPath();
      for (const at of byShade[shade]) {
        const x0 = left + corners[at] * camera.scale;
        const y0 = top - corners[at + 1] * camera.scale;
        const x1 = left + corners[at + 2] * camera.scale;
        const y1 = top - corners[at + 3] * camera.scale;
        if (shapes.kind === "lines") {
          context.moveTo(x0, y0);
          context.lineTo(x1, y1);
        } else if (x1 > -leastPx && y0 > -leastPx && x0 < camera.width + leastPx && y1 < camera.height + leastPx) {
          const width = Math.max(leastPx, x1 - x0);
          const height = Math.max(leastPx, y0 - y1);
          context.rect((x0 + x1 - width) / 2, (y0 + y1 - height) / 2, width, height);
          smallest = Math.min(smallest, height);
        }
      }
      Object.assign(context, { fillStyle: css(fill), strokeStyle: css(stroke), lineWidth: strokePx });
      if (shapes.kind === "boxes") context.fill();
      if (smallest >= LEAST_STROKED * strokePx) context.stroke();
    }
  }

  image(image: ImageData, { x0, y0, x1, y1 }: Box, camera: Camera): void {
    const { context, bitmaps } = this;
    let bitmap = bitmaps.get(image);
    if (!bitmap) {
      bitmaps.set(image, (bitmap = new OffscreenCanvas(image.width, image.height)));
      bitmap.getContext("2d")?.putImageData(image, 0, 0);
    }
    const { x, y } = camera.toPixel({ x: x0, y: y0 });
    context.save();
    context.transform(camera.scale, 0, 0, -camera.scale, x, y);
    context.drawImage(bitmap, 0, 0, x1 - x0, y1 - y0);
    context.restore();
  }
}
