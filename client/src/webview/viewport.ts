import type { Box, Point } from "../../../server/src/lsp/protocol";
import { centreOf, contains, cornersOf } from "./boxes";
import { Camera } from "./camera";
import { button, titled } from "./dom";
import { ZOOM_STEP } from "./gestures";

/** Of the scale that fits the whole picture. */
const LEAST_ZOOM = 0.5;

/** Where the user has taken the camera. */
export type Vantage = Pick<Camera, "centre" | "scale">;

/** A camera on an element, which keeps to its picture. */
export class Viewport {
  readonly camera = new Camera();
  private whole?: { readonly box: Box; readonly mostScale: number };
  /** What stays fitted as the element is resized, until the user moves the camera. */
  private framed?: Box;

  constructor(
    surface: HTMLElement,
    private readonly onMove: () => void,
  ) {
    new ResizeObserver(() => {
      // A hidden page has no size.
      if (surface.clientWidth === 0) return;
      Object.assign(this.camera, { width: surface.clientWidth, height: surface.clientHeight });
      if (this.framed) this.frame(this.framed);
      else onMove();
    }).observe(surface);
  }

  /** Undefined while the whole picture is fitted. */
  get vantage(): Vantage | undefined {
    const { centre, scale } = this.camera;
    return this.framed && this.framed === this.whole?.box ? undefined : { centre, scale };
  }

  /** Looks at a new picture, from a vantage or else as a whole. */
  open(box: Box, mostScale: number, vantage?: Vantage): void {
    this.whole = { box, mostScale };
    if (vantage) this.move(() => Object.assign(this.camera, vantage));
    else this.fit();
  }

  fit(): void {
    if (this.whole) this.frame(this.whole.box);
  }

  frame(box: Box): void {
    this.camera.fit((this.framed = box));
    this.camera.scale = Math.min(this.camera.scale, this.whole?.mostScale ?? Infinity);
    this.onMove();
  }

  /** Moves only if the box is not on show, and zooms only if it does not fit. */
  include(box: Box): void {
    const { camera } = this;
    if (cornersOf(box).every((corner) => contains(camera.box, corner))) return;
    this.move(() =>
      Object.assign(camera, { centre: centreOf(box), scale: Math.min(camera.scale, camera.scaleToFit(box)) }),
    );
  }

  pan(rightPx: number, downPx: number): void {
    this.move(() => this.camera.pan(rightPx, downPx));
  }

  zoom(factor: number, pixel: Point = { x: this.camera.width / 2, y: this.camera.height / 2 }): void {
    const { camera, whole } = this;
    if (!whole) return;
    const least = LEAST_ZOOM * camera.scaleToFit(whole.box);
    this.move(() => camera.zoomTo(Math.min(whole.mostScale, Math.max(least, camera.scale * factor)), pixel));
  }

  buttons(): HTMLElement[] {
    return [
      titled(
        button("−", "", () => this.zoom(1 / ZOOM_STEP)),
        "Zoom out (-)",
      ),
      titled(
        button("+", "", () => this.zoom(ZOOM_STEP)),
        "Zoom in (+)",
      ),
      titled(
        button("Fit", "", () => this.fit()),
        "Fit (f)",
      ),
    ];
  }

  private move(action: () => void): void {
    action();
    this.framed = undefined;
    this.onMove();
  }
}
