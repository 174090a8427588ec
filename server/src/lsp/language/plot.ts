/** Draws a lookup table. A plot holds only numbers and our own labels, so nothing in it needs escaping. */

import { axis } from "../../flow/report/axis";
import { aligned } from "../../flow/text";
import { rounded } from "../../ide/wording";
import type { Plot } from "../../ide/language/views";

const [WIDTH, HEIGHT] = [440, 175];
const FRAME = { left: 46, right: 360, top: 24, bottom: 141 };
/** An image cannot see the theme, so its colours are half way between a light one's and a dark one's. */
const INK = "#808080";
const HUES = { first: 210, last: 380 };
const MOST_CURVES = 10;
const BARS = "▁▂▃▄▅▆▇█";

export function plotAsSvg({ xLabel, yLabel, curveLabel, xs, curves: all }: Plot): string {
  const { left, right, top, bottom } = FRAME;
  const stride = Math.ceil(all.length / MOST_CURVES);
  const curves = all.filter((_, index) => (all.length - 1 - index) % stride === 0);
  const x = axis([0, ...xs], left, right);
  const y = axis([0, ...curves.flatMap(({ ys }) => ys)], bottom, top);
  const colour = (index: number): string =>
    `hsl(${Math.round(HUES.first + ((HUES.last - HUES.first) * index) / Math.max(1, curves.length - 1)) % 360},70%,56%)`;
  const grid = [
    ...x.ticks.map((tick) => `M${x.place(tick)} ${top}V${bottom}`),
    ...y.ticks.map((tick) => `M${left} ${y.place(tick)}H${right}`),
  ];
  const lines = curves.map(({ ys }, index) => {
    const points = ys.map((value, at) => [x.place(xs[at]), y.place(value)]);
    const dots = points.map(([cx, cy]) => `<circle cx="${cx}" cy="${cy}" r="2"/>`).join("");
    return `<g fill="${colour(index)}"><polyline points="${points.join(" ")}" fill="none" stroke="${colour(index)}" stroke-width="1.5"/>${dots}</g>`;
  });
  const legend = curves.map(({ at }, index) => {
    const row = top + 8 + 14 * (curves.length - 1 - index);
    return `<path d="M${right + 16} ${row - 4}h14" stroke="${colour(index)}" stroke-width="3"/>${label(right + 35, row, "start", rounded(at))}`;
  });
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${HEIGHT}" font-family="sans-serif" font-size="11" fill="${INK}">`,
    `<path d="${grid.join("")}" stroke="${INK}" stroke-opacity="0.3"/>`,
    ...x.ticks.map((tick) => label(x.place(tick), bottom + 14, "middle", rounded(tick))),
    ...y.ticks.map((tick) => label(left - 6, y.place(tick) + 4, "end", rounded(tick))),
    label(2, 12, "start", yLabel),
    label((left + right) / 2, HEIGHT - 4, "middle", xLabel),
    ...lines,
    ...(curveLabel ? [label(WIDTH - 2, 12, "end", curveLabel), ...legend] : []),
    "</svg>",
  ].join("");
}

/** The figures, and the shape of each row in bars. */
export function plotAsText({ xLabel, yLabel, curveLabel, xs, curves }: Plot): string {
  const values = curves.flatMap(({ ys }) => ys);
  const [least, most] = [Math.min(...values), Math.max(...values)];
  const bar = (value: number): string => BARS[Math.round(((BARS.length - 1) * (value - least)) / (most - least || 1))];
  const rows = curves.map(({ at, ys }) => [curveLabel ? rounded(at) : "", ...ys.map(rounded), ys.map(bar).join("")]);
  const caption = `${yLabel}, by ${xLabel} across${curveLabel ? ` and ${curveLabel} down` : ""}`;
  return `${caption}\n${aligned([["", ...xs.map(rounded), ""], ...rows], 0)}`;
}

function label(x: number, y: number, anchor: "start" | "middle" | "end", text: string): string {
  return `<text x="${x}" y="${y}" text-anchor="${anchor}">${text}</text>`;
}
