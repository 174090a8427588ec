import type { Point } from "../../../server/src/lsp/protocol";

export interface Drag {
  move(pixel: Point): void;
  drop(): void;
  cancel(): void;
}

/** What the user means, in the surface's CSS pixels. */
export interface Gestures {
  pan(rightPx: number, downPx: number): void;
  /** About the middle, unless a pixel is given. */
  zoom(factor: number, pixel?: Point): void;
  fit(): void;
  hover?(pixel: Point | undefined): void;
  click?(pixel: Point, event: MouseEvent): void;
  /** A drag pans, unless this takes it. */
  grab?(pixel: Point, event: MouseEvent): Drag | undefined;
  readonly keys?: Record<string, (() => void) | undefined>;
}

export const ZOOM_STEP = 1.5;
const WHEEL_PX_PER_STEP = 200;
const KEY_PAN_PX = 60;
/** A press that wanders less than this is a click. */
const CLICK_SLOP_PX = 4;

export function listenForGestures(surface: HTMLElement, gestures: Gestures): void {
  const pixelOf = ({ clientX, clientY }: MouseEvent): Point => {
    const { left, top } = surface.getBoundingClientRect();
    return { x: clientX - left, y: clientY - top };
  };
  let press: { readonly at: Point; drag?: Drag } | undefined;
  const abandon = (): void => {
    press?.drag?.cancel();
    press = undefined;
  };

  surface.addEventListener("pointerdown", (event) => {
    if (event.button === 0) press = { at: pixelOf(event) };
  });
  surface.addEventListener("pointermove", (event) => {
    const pixel = pixelOf(event);
    if (event.buttons === 0) abandon();
    if (press && !press.drag && Math.hypot(pixel.x - press.at.x, pixel.y - press.at.y) >= CLICK_SLOP_PX) {
      // Not at the press, which would keep a click from what lies on the surface.
      surface.setPointerCapture(event.pointerId);
      press.drag = gestures.grab?.(press.at, event) ?? panning(gestures, press.at);
    }
    gestures.hover?.(press?.drag ? undefined : pixel);
    press?.drag?.move(pixel);
  });
  surface.addEventListener("pointerup", (event) => {
    if (press?.drag) press.drag.drop();
    else if (press) gestures.click?.(pixelOf(event), event);
    press = undefined;
  });
  surface.addEventListener("pointercancel", abandon);
  surface.addEventListener("pointerleave", () => gestures.hover?.(undefined));
  surface.addEventListener("wheel", (event) => {
    event.preventDefault();
    gestures.zoom(ZOOM_STEP ** (-event.deltaY / WHEEL_PX_PER_STEP), pixelOf(event));
  });

  const keys: Gestures["keys"] = {
    f: () => gestures.fit(),
    "+": () => gestures.zoom(ZOOM_STEP),
    "=": () => gestures.zoom(ZOOM_STEP),
    "-": () => gestures.zoom(1 / ZOOM_STEP),
    ArrowLeft: () => gestures.pan(KEY_PAN_PX, 0),
    ArrowRight: () => gestures.pan(-KEY_PAN_PX, 0),
    ArrowUp: () => gestures.pan(0, KEY_PAN_PX),
    ArrowDown: () => gestures.pan(0, -KEY_PAN_PX),
    ...gestures.keys,
  };
  surface.addEventListener("keydown", (event) => {
    const action = event.key === "Escape" && press ? abandon : keys[event.key];
    if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    action();
  });
}

function panning(gestures: Gestures, start: Point): Drag {
  let last = start;
  const move = (pixel: Point): void => {
    gestures.pan(pixel.x - last.x, pixel.y - last.y);
    last = pixel;
  };
  return { move, drop: () => undefined, cancel: () => undefined };
}
