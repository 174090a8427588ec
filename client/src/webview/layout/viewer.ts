import { resizeCanvasToDisplaySize } from "twgl.js";
import { element } from "../dom";
import { Viewport } from "../viewport";
import { CanvasPainter } from "./canvas-painter";
import { GlPainter } from "./gl-painter";
import { paint, type Layer, type Painter } from "./layers";
import { Pen } from "./pen";
import type { Theme } from "./theme";

export interface Frame {
  readonly layers: readonly Layer[];
  readonly theme: Theme;
  readonly annotate: (pen: Pen) => void;
}

/** The picture: one canvas for the layers, and one over it for what is written or sketched. */
export class Viewer {
  private readonly canvases = [element("canvas", ""), element("canvas", "")];
  readonly surface = element("div", "surface", ...this.canvases);
  readonly viewport: Viewport;
  private painter?: Painter;
  private isDrawPending = false;

  /** `frame` is asked for each drawing, and gives undefined if there is nothing to draw. */
  constructor(
    private readonly frame: () => Frame | undefined,
    onMove: () => void,
  ) {
    const [canvas] = this.canvases;
    Object.assign(this.surface, { tabIndex: 0, role: "application", ariaLabel: "Layout" });
    this.viewport = new Viewport(this.surface, () => {
      this.redraw();
      onMove();
    });
    this.startPainter();
    // Without this the browser would not bring the context back after a reset of the GPU.
    canvas.addEventListener("webglcontextlost", (event) => event.preventDefault());
    canvas.addEventListener("webglcontextrestored", () => this.startPainter());
  }

  redraw(): void {
    if (this.isDrawPending) return;
    this.isDrawPending = true;
    requestAnimationFrame(() => {
      this.isDrawPending = false;
      this.draw();
    });
  }

  /** Drawn anew, because WebGL keeps no picture once it has shown it. */
  copyTo(context: CanvasRenderingContext2D): void {
    this.draw();
    const { width, height } = this.viewport.camera;
    for (const canvas of this.canvases) context.drawImage(canvas, 0, 0, width, height);
  }

  private startPainter(): void {
    const [canvas] = this.canvases;
    // The shaders smooth their own edges.
    const gl = canvas.getContext("webgl2", { alpha: false, antialias: false, depth: false });
    const plain = gl ? null : canvas.getContext("2d", { alpha: false });
    this.painter = gl ? new GlPainter(gl) : plain ? new CanvasPainter(plain) : undefined;
    this.redraw();
  }

  private draw(): void {
    const [frame, { camera }, context] = [this.frame(), this.viewport, this.canvases[1].getContext("2d")];
    if (!frame || !this.painter || !context) return;
    for (const canvas of this.canvases) resizeCanvasToDisplaySize(canvas, devicePixelRatio);
    paint(this.painter, frame.layers, camera, frame.theme.background);
    frame.annotate(new Pen(context, camera, frame.theme));
  }
}
