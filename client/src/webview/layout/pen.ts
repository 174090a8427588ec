import type { Box, Point } from "../../../../server/src/lsp/protocol";
import { cornersOf } from "../boxes";
import type { Camera } from "../camera";
import { css, inkOn, withOpacity, type Colour } from "../colours";
import type { Theme } from "./theme";

interface Style {
  readonly fill?: Colour;
  readonly stroke?: Colour;
  readonly widthPx?: number;
  readonly isDashed?: boolean;
}

interface Lettering {
  readonly sizePx?: number;
  readonly align?: CanvasTextAlign;
  /** The text is cut short at its start to fit, and left out if too little would remain. */
  readonly roomPx?: number;
  readonly turn?: number;
  /** The colour behind it, if that is not the page's. */
  readonly ground?: Colour;
}

const LEAST_LETTERS = 6;

/** Draws the few things that are not boxes or lines, on a canvas over the rest. */
export class Pen {
  constructor(
    private readonly context: CanvasRenderingContext2D,
    readonly camera: Camera,
    readonly theme: Theme,
  ) {
    context.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
    context.clearRect(0, 0, camera.width, camera.height);
    Object.assign(context, { textBaseline: "middle", lineJoin: "round" });
  }

  box(box: Box, style: Style): void {
    this.polygon(cornersOf(box), style);
  }

  polygon(points: readonly Point[], style: Style): void {
    this.figures([points.map((point) => this.camera.toPixel(point))], style);
  }

  /** Closed outlines, in pixels. */
  figures(outlines: readonly (readonly Point[])[], style: Style): void {
    const { context } = this;
    context.beginPath();
    for (const pixels of outlines) {
      for (const [at, { x, y }] of pixels.entries()) context[at === 0 ? "moveTo" : "lineTo"](x, y);
      if (pixels.length > 2) context.closePath();
    }
    this.finish(style);
  }

  ring({ x, y }: Point, radiusPx: number, style: Style): void {
    this.context.beginPath();
    this.context.arc(x, y, radiusPx, 0, 2 * Math.PI);
    this.finish(style);
  }

  /** At a pixel, with a halo that lets it read over any colour. */
  text(
    whole: string,
    { x, y }: Point,
    { sizePx = 11, align = "center", roomPx = Infinity, turn = 0, ground }: Lettering = {},
  ): void {
    const { context, theme } = this;
    context.font = `${sizePx}px ${theme.font}`;
    const letters = Math.floor((whole.length * roomPx) / context.measureText(whole).width);
    if (letters < Math.min(LEAST_LETTERS, whole.length)) return;
    const text = letters < whole.length ? `…${whole.slice(2 - letters)}` : whole;
    context.save();
    context.translate(x, y);
    context.rotate(turn);
    context.setLineDash([]);
    Object.assign(context, { textAlign: align, lineWidth: 3, fillStyle: css(ground ? inkOn(ground) : theme.ink) });
    context.strokeStyle = css(withOpacity(ground ?? theme.background, 0.85));
    context.strokeText(text, 0, 0);
    context.fillText(text, 0, 0);
    context.restore();
  }

  private finish({ fill, stroke, widthPx = 1, isDashed }: Style): void {
    const { context } = this;
    if (fill) {
      context.fillStyle = css(fill);
      context.fill();
    }
    if (!stroke) return;
    context.setLineDash(isDashed ? [5, 4] : []);
    Object.assign(context, { strokeStyle: css(stroke), lineWidth: widthPx });
    context.stroke();
  }
}
