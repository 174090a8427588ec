import type { Box, Point } from "../../../server/src/lsp/protocol";

export function centreOf({ x0, y0, x1, y1 }: Box): Point {
  return { x: (x0 + x1) / 2, y: (y0 + y1) / 2 };
}

export function cornersOf({ x0, y0, x1, y1 }: Box): Point[] {
  return [
    { x: x0, y: y0 },
    { x: x1, y: y0 },
    { x: x1, y: y1 },
    { x: x0, y: y1 },
  ];
}

export function around(points: readonly Point[]): Box {
  return points.reduce(
    ({ x0, y0, x1, y1 }, { x, y }) => ({
      x0: Math.min(x0, x),
      y0: Math.min(y0, y),
      x1: Math.max(x1, x),
      y1: Math.max(y1, y),
    }),
    { x0: Infinity, y0: Infinity, x1: -Infinity, y1: -Infinity },
  );
}

export function widened({ x0, y0, x1, y1 }: Box, margin: number): Box {
  return { x0: x0 - margin, y0: y0 - margin, x1: x1 + margin, y1: y1 + margin };
}

export function contains({ x0, y0, x1, y1 }: Box, { x, y }: Point): boolean {
  return x0 <= x && x <= x1 && y0 <= y && y <= y1;
}

export function longestSide({ x0, y0, x1, y1 }: Box): number {
  return Math.max(x1 - x0, y1 - y0);
}
