import fc from "fast-check";
import { expect, test } from "vitest";
import { coalescing } from "../../client/src/coalescing";
import { Camera } from "../../client/src/webview/camera";
import type { Colour } from "../../client/src/webview/colours";
import { DISTINCT, schemeFor, shadeFor } from "../../client/src/webview/layout/schemes";
import { Shapes } from "../../client/src/webview/layout/shapes";
import type { Theme } from "../../client/src/webview/layout/theme";
import { range } from "../../server/src/base/collections";
import { intersection, isEmpty, type Box } from "../../server/src/base/geometry";
import { Random } from "../../server/src/base/random";

const DARK = { background: [0, 0, 0, 255] } as unknown as Theme;

test("the camera fits a box with y upward, and zooms about the pointer", () => {
  const camera = Object.assign(new Camera(), { width: 432, height: 232 });
  camera.fit({ x0: 0, y0: 0, x1: 1000, y1: 1000 });
  const pointer = { x: 116, y: 16 };
  expect(camera.toLayout(pointer)).toEqual({ x: 0, y: 1000 });
  camera.zoomTo(2, pointer);
  expect(camera.toLayout(pointer)).toEqual({ x: 0, y: 1000 });
  camera.pan(10, 20);
  expect(camera.toPixel({ x: 0, y: 1000 })).toEqual({ x: 126, y: 36 });
});

test("shapes find the boxes that brute force finds", () => {
  fc.assert(
    fc.property(fc.nat(), fc.nat(2000), (seed, count) => {
      const random = new Random(seed);
      const upTo = (most: number) => Math.floor(random.next() * most);
      const boxOf = (size: number): Box => {
        const [x0, y0] = [upTo(9000) - 4000, upTo(5000)];
        return { x0, y0, x1: x0 + 1 + upTo(size), y1: y0 + 1 + upTo(size) };
      };
      const [boxes, view] = [range(count).map((index) => boxOf(index % 100 === 0 ? 3000 : 60)), boxOf(2000)];
      const shapes = Shapes.ofBoxes(boxes);
      const found = shapes.within(view).map((at) => shapes.sources[at]);
      expect(found.sort((a, b) => a - b)).toEqual(range(count).filter((at) => !isEmpty(intersection(boxes[at], view))));
    }),
    { seed: 1, numRuns: 30 },
  );
});

test("a point picks the smallest box on it, or else the nearest in reach", () => {
  const shapes = Shapes.ofBoxes([
    { x0: 0, y0: 0, x1: 100, y1: 100 },
    { x0: 0, y0: 0, x1: 0, y1: 0 },
    { x0: 40, y0: 40, x1: 50, y1: 50 },
  ]);
  const pick = (x: number, reach?: number) => shapes.sources[shapes.pick({ x, y: 45 }, reach) ?? -1];
  expect([pick(45), pick(60), pick(103), pick(103, 5)]).toEqual([2, 0, undefined, 0]);
});

test("failing slack is warm and passing slack is cool, however near zero, and a worse one has a higher shade", () => {
  const slacks = [-40, -10, -0.01, 0, 45, 90];
  const scheme = schemeFor({ mode: "slack", values: new Float32Array([...slacks, Infinity, NaN]) }, DARK);
  const shades = slacks.map((slack) => shadeFor(scheme, slack));
  expect(shades).toEqual([...new Set(shades)].sort((a, b) => b - a));
  const colours = shades.map((shade) => scheme.colours[shade - shades[5]]);
  expect(colours.map(([red, , blue]) => red > blue)).toEqual([true, true, true, false, false, false]);
  expect(scheme.keys.flatMap(({ before, label }) => [before ?? [], label].flat())).toEqual([
    "-40.0 ps",
    "0",
    "90.0 ps",
  ]);
});

/** The simulations of Machado, Oliveira and Fernandes (2009), on linear RGB. */
const DEFICIENCIES = {
  protanopia: [0.152, 1.053, -0.205, 0.115, 0.786, 0.099, -0.004, -0.048, 1.052],
  deuteranopia: [0.367, 0.861, -0.228, 0.28, 0.673, 0.047, -0.012, 0.043, 0.969],
};

test.each(Object.entries(DEFICIENCIES))("with %s, classes differ, and so do failing and passing", (_, matrix) => {
  const seen = (colour: Colour) =>
    range(3).map((row) => {
      const linear = range(3).reduce((sum, at) => sum + matrix[3 * row + at] * (colour[at] / 255) ** 2.2, 0);
      return 255 * Math.max(0, linear) ** (1 / 2.2);
    });
  const gap = (a: Colour, b: Colour) => Math.hypot(...seen(a).map((channel, at) => channel - seen(b)[at]));
  const { colours } = schemeFor({ mode: "slack", values: new Float32Array([-1, 1]) }, DARK);
  const [passing, failing] = [colours.slice(0, colours.length / 2), colours.slice(colours.length / 2)];
  expect(Math.min(...passing.flatMap((a) => failing.map((b) => gap(a, b))))).toBeGreaterThan(100);
  expect(Math.min(...DISTINCT.flatMap((a, at) => DISTINCT.slice(0, at).map((b) => gap(a, b))))).toBeGreaterThan(35);
});

test("calls during a task come to one more run, which each of them waits for", async () => {
  let [started, ended] = [0, 0];
  const run = coalescing(async () => {
    started++;
    await new Promise((resolve) => setImmediate(resolve));
    ended++;
  });
  const seen = await Promise.all([run(), run(), run()].map((done) => done.then(() => ended)));
  expect([started, seen]).toEqual([2, [1, 2, 2]]);
});
