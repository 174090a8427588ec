import { resizeCanvasToDisplaySize } from "twgl.js";
import { element } from "../dom";
import { Viewport, type Vantage } from "../viewport";
import { CanvasPainter } from "./canvas-painter";
import { GlPainter } from "./gl-painter";
import { paint, type Layer, type Painter } from "./layers";
import { Pen } from "./pen";
import type { Theme } from "./theme";

export interface Frame {
  readonly layers: readonly Layer[];
  readonly theme: Theme;
  /** What is dear to write, and lies still on the layout. */
  readonly label: (pen: Pen) => void;
  readonly annotate: (pen: Pen) => void;
}

/** The camera is at rest once it has not moved for this long. */
const REST_MS = 120;

/** The picture: a canvas for the layers, one for the names on cells, and one for all else that is written or sketched. */
export class Viewer {
  private readonly canvases = [element("canvas", ""), element("canvas", ""), element("canvas", "")];
  readonly surface = element("div", "surface", ...this.canvases);
  readonly viewport: Viewport;
  private painter?: Painter;
  private isDrawPending = false;
  private resting?: ReturnType<typeof setTimeout>;
  /** Where the labels were written from. While the camera pans, they only slide along. */
  private labelled?: Vantage;

  /** `frame` is asked for each drawing, and gives undefined if there is nothing to draw. */
  constructor(
    private readonly frame: () => Frame | undefined,
    { onMove, onRest }: { onMove: () => void; onRest: () => void },
  ) {
    const [canvas] = this.canvases;
    Object.assign(this.surface, { tabIndex: 0, role: "application", ariaLabel: "Layout" });
    this.viewport = new Viewport(this.surface, () => {
      this.redraw();
      onMove();
      clearTimeout(this.resting);
      this.resting = setTimeout(() => {
        this.relabel();
        onRest();
      }, REST_MS);
    });
    this.startPainter();
    // Without this the browser would not bring the context back after a reset of the GPU.
    canvas.addEventListener("webglcontextlost", (event) => event.preventDefault());
    canvas.addEventListener("webglcontextrestored", () => this.startPainter());
  }

  relabel(): void {
    this.labelled = undefined;
    this.redraw();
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
    this.labelled = undefined;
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
    const [frame, { camera }] = [this.frame(), this.viewport];
    const [labels, notes] = this.canvases.slice(1).map((canvas) => canvas.getContext("2d"));
    if (!frame || !this.painter || !labels || !notes) return;
    const isResized = this.canvases.map((canvas) => resizeCanvasToDisplaySize(canvas, devicePixelRatio)).includes(true);
    paint(this.painter, frame.layers, camera, frame.theme.background);
    if (isResized || this.labelled?.scale !== camera.scale) {
      this.labelled = { centre: camera.centre, scale: camera.scale };
      frame.label(new Pen(labels, camera, frame.theme));
    }
    const { x, y } = camera.toPixel(this.labelled.centre);
    labels.canvas.style.translate = `${x - camera.width / 2}px ${y - camera.height / 2}px`;
    frame.annotate(new Pen(notes, camera, frame.theme));
  }
}
