export interface Point {
  readonly x: number;
  readonly y: number;
}

/** A closed rectangle; empty when a low edge lies above its high edge. */
export interface Box {
  readonly x0: number;
  readonly y0: number;
  readonly x1: number;
  readonly y1: number;
}

export function manhattan(a: Point, b: Point): number {
  return Math.abs(a.x - b.x) + Math.abs(a.y - b.y);
}

export function clamp(value: number, low: number, high: number): number {
  return Math.max(low, Math.min(high, value));
}

export function boundingBox(points: Iterable<Point>): Box {
  let [x0, y0, x1, y1] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const { x, y } of points) {
    x0 = Math.min(x0, x);
    y0 = Math.min(y0, y);
    x1 = Math.max(x1, x);
    y1 = Math.max(y1, y);
  }
  return { x0, y0, x1, y1 };
}

export function intersection(a: Box, b: Box): Box {
  return { x0: Math.max(a.x0, b.x0), y0: Math.max(a.y0, b.y0), x1: Math.min(a.x1, b.x1), y1: Math.min(a.y1, b.y1) };
}

export function union(a: Box, b: Box): Box {
  return { x0: Math.min(a.x0, b.x0), y0: Math.min(a.y0, b.y0), x1: Math.max(a.x1, b.x1), y1: Math.max(a.y1, b.y1) };
}

export function isEmpty(box: Box): boolean {
  return box.x0 > box.x1 || box.y0 > box.y1;
}

export function centre(box: Box): Point {
  return { x: (box.x0 + box.x1) / 2, y: (box.y0 + box.y1) / 2 };
}

export function nearestIn(box: Box, point: Point): Point {
  return { x: clamp(point.x, box.x0, box.x1), y: clamp(point.y, box.y0, box.y1) };
}

export function distanceTo(box: Box, point: Point): number {
  return Math.max(0, box.x0 - point.x, point.x - box.x1) + Math.max(0, box.y0 - point.y, point.y - box.y1);
}

export function overlapArea(a: Box, b: Box): number {
  const [width, height] = [Math.min(a.x1, b.x1) - Math.max(a.x0, b.x0), Math.min(a.y1, b.y1) - Math.max(a.y0, b.y0)];
  return Math.max(0, width) * Math.max(0, height);
}
