import type { Box } from "../../../../server/src/lsp/protocol";
import type { Camera } from "../camera";
import { css, type Colour } from "../colours";
import type { Layer, Painter } from "./layers";
import type { Stretch } from "./shapes";

/** On a box of fewer strokes across, the stroke would hide the fill that is its meaning. */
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
    const styles = palette.map(({ fill, stroke }) => [css(fill), css(stroke)]);
    let shade = -1;
    context.lineWidth = strokePx;
    context.beginPath();
    for (const [start, end] of stretches) {
      for (let at = start; at < end; at++) {
        const own = shades?.[at] ?? 0;
        if (own !== shade) [context.fillStyle, context.strokeStyle] = styles[(shade = own)];
        const { x0, y0, x1, y1 } = shapes.box(at);
        const [from, to] = [camera.toPixel({ x: x0, y: y0 }), camera.toPixel({ x: x1, y: y1 })];
        if (shapes.kind === "lines") {
          context.moveTo(from.x, from.y);
          context.lineTo(to.x, to.y);
          continue;
        }
        const [width, height] = [Math.max(leastPx, to.x - from.x), Math.max(leastPx, from.y - to.y)];
        const [left, top] = [(from.x + to.x - width) / 2, (from.y + to.y - height) / 2];
        context.fillRect(left, top, width, height);
        if (Math.min(width, height) >= LEAST_STROKED * strokePx)
          context.strokeRect(left + strokePx / 2, top + strokePx / 2, width - strokePx, height - strokePx);
      }
    }
    context.stroke();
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
