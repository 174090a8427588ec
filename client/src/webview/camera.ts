import type { Box, Point } from "../../../server/src/lsp/protocol";

const MARGIN_PX = 16;

/** Maps a picture's units, with y upward, to the view's CSS pixels, with y downward. */
export class Camera {
  centre: Point = { x: 0, y: 0 };
  /** Pixels per unit. */
  scale = 1;
  width = 1;
  height = 1;

  fit(box: Box): void {
    this.centre = { x: (box.x0 + box.x1) / 2, y: (box.y0 + box.y1) / 2 };
    this.scale = this.scaleToFit(box);
  }

  scaleToFit({ x0, y0, x1, y1 }: Box): number {
    const room = (pixels: number): number => Math.max(1, pixels - 2 * MARGIN_PX);
    return Math.min(room(this.width) / Math.max(1, x1 - x0), room(this.height) / Math.max(1, y1 - y0));
  }

  pan(rightPx: number, downPx: number): void {
    this.centre = { x: this.centre.x - rightPx / this.scale, y: this.centre.y + downPx / this.scale };
  }

  /** Keeps what is under the pixel where it is. */
  zoomTo(scale: number, pixel: Point): void {
    const fixed = this.toLayout(pixel);
    this.scale = scale;
    const moved = this.toLayout(pixel);
    this.centre = { x: this.centre.x + fixed.x - moved.x, y: this.centre.y + fixed.y - moved.y };
  }

  /** What is on show. */
  get box(): Box {
    const [low, high] = [this.toLayout({ x: 0, y: this.height }), this.toLayout({ x: this.width, y: 0 })];
    return { x0: low.x, y0: low.y, x1: high.x, y1: high.y };
  }

  toPixel({ x, y }: Point): Point {
    const { centre, scale, width, height } = this;
    return { x: width / 2 + (x - centre.x) * scale, y: height / 2 - (y - centre.y) * scale };
  }

  toLayout({ x, y }: Point): Point {
    const { centre, scale, width, height } = this;
    return { x: centre.x + (x - width / 2) / scale, y: centre.y - (y - height / 2) / scale };
  }
}
