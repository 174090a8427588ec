/** Charts as inline SVG, so that a report can be mailed, printed, and read with scripts off. */

import { range, sumOf } from "../../base/collections";
import { decimal } from "../text";
import { axis, roundStep, type Axis } from "./axis";
import { html, type Content, type Html } from "./html";

const [WIDTH, HEIGHT] = [460, 190];
const FRAME = { left: 52, right: WIDTH - 8, top: 22, bottom: HEIGHT - 36 };
const ABOUT_BINS = 20;
const SERIES = 8;
const [BAR_HEIGHT, BAR_GAP] = [20, 8];

/** One state of a design, such as "Before". */
export interface Labelled<Value> {
  readonly label: string;
  readonly value: Value;
}

/** The last state is in colour. Bins have a round width, so that zero is an edge and none mixes failing with passing. */
export function histogram(states: readonly Labelled<readonly number[]>[]): Html {
  const ends = states.flatMap(({ value }) => (value.length > 0 ? [value[0], value[value.length - 1]] : []));
  const [least, most] = [Math.min(...ends), Math.max(...ends)];
  const width = roundStep(Math.max(1, (most - least) / ABOUT_BINS));
  const [first, last] = [Math.floor(least / width), Math.floor(most / width)];
  const tallies = states.map(({ value }) => {
    const counts = range(last - first + 1).fill(0);
    for (const slack of value) counts[Math.floor(slack / width) - first]++;
    return counts;
  });
  const x = axis([first * width, (last + 1) * width], FRAME.left, FRAME.right);
  const y = axis([0, 4, ...tallies.flat()], FRAME.bottom, FRAME.top);
  const bars = tallies.flatMap((counts, state) =>
    counts.map((count, bin) => {
      const from = (first + bin) * width;
      const across = (x.place(from + width) - x.place(from) - 1.5) / states.length;
      const series = state < states.length - 1 ? "before" : from < 0 ? "failing" : "passing";
      // A lone failing endpoint must show beside thousands.
      const height = Math.max(2, FRAME.bottom - y.place(count));
      const title = `${states[state].label}: ${decimal(count)} from ${decimal(from)} to ${decimal(from + width)} ps`;
      return (
        count > 0 &&
        rectangle(series, [x.place(from) + 0.75 + state * across, FRAME.bottom - height, across, height], title)
      );
    }),
  );
  const prefix = states.length > 1 ? `${states[states.length - 1].label}, ` : "";
  const keys = [
    ...states.slice(0, -1).map(({ label }) => ["before", label] as const),
    ["failing", prefix ? `${prefix}failing` : "Failing"] as const,
    ["passing", prefix ? `${prefix}passing` : "Passing"] as const,
  ];
  const zero = x.ticks.includes(0) && html`<path class="zero" d="M${x.place(0)} ${FRAME.top}V${FRAME.bottom}"/>`;
  return html`${plot({ x, y, xLabel: "Slack (ps)", yLabel: "Endpoints" }, [bars, zero])}${legend(keys)}`;
}

/** A bar for each state, made of its parts. All bars have one scale. */
export function composition(
  states: readonly Labelled<ReadonlyMap<string, number>>[],
  format: (value: number) => string,
): Html {
  const names = [...new Set(states.flatMap(({ value }) => [...value.keys()]))];
  const used = names.filter((name) => states.some(({ value }) => (value.get(name) ?? 0) > 0));
  const totals = states.map(({ value }) => sumOf(value.values(), (part) => part));
  const left = states.length > 1 ? FRAME.left : 0;
  const scale = (WIDTH - left - 76) / (Math.max(...totals) || 1);
  const seriesOf = (name: string): string => `s${names.indexOf(name) % SERIES}`;
  const bars = states.map(({ label, value }, state) => {
    const top = state * (BAR_HEIGHT + BAR_GAP);
    let reached = left;
    const parts = used.map((name) => {
      const [part, start] = [value.get(name) ?? 0, reached];
      reached += part * scale;
      return rectangle(seriesOf(name), [start, top, part * scale, BAR_HEIGHT], `${name}: ${format(part)}`);
    });
    return [
      left > 0 && text(0, top + 14, "start", label),
      parts,
      text(reached + 6, top + 14, "start", format(totals[state])),
    ];
  });
  const share = (name: string): string => states.map(({ value }) => format(value.get(name) ?? 0)).join(" → ");
  const keys = used.map((name) => [seriesOf(name), `${name}: ${share(name)}`] as const);
  return html`${picture(states.length * (BAR_HEIGHT + BAR_GAP), bars)}${legend(keys)}`;
}

/** Values in order, each with a dot in the colour of its label. */
export function course(points: readonly Labelled<number>[], yLabel: string): Html {
  const x = axis([0, Math.max(5, points.length - 1)], FRAME.left, FRAME.right);
  const y = axis(
    points.map(({ value }) => value),
    FRAME.bottom,
    FRAME.top,
  );
  const labels = [...new Set(points.map(({ label }) => label))];
  const seriesOf = (label: string): string => `s${(labels.indexOf(label) + SERIES - 1) % SERIES}`;
  const places = points.map(({ value }, at) => [x.place(at), y.place(value)]);
  const dots = points.map(({ label, value }, at) => {
    const [cx, cy] = places[at];
    return html`<circle class="mark ${seriesOf(label)}" cx="${cx}" cy="${cy}" r="3"><title>${label}: ${decimal(value, 1)}</title></circle>`;
  });
  const line = html`<polyline class="curve before" points="${places.join(" ")}"/>`;
  return html`${plot({ x, y, xLabel: "Pass", yLabel }, [line, dots])}${legend(labels.map((label) => [seriesOf(label), label]))}`;
}

function plot({ x, y, xLabel, yLabel }: { x: Axis; y: Axis; xLabel: string; yLabel: string }, marks: Content): Html {
  const { left, right, bottom } = FRAME;
  const figure = (tick: number): string => tick.toLocaleString("en-US");
  return picture(HEIGHT, [
    html`<path class="grid" d="${y.ticks.map((tick) => `M${left} ${y.place(tick)}H${right}`)}"/>`,
    x.ticks.map((tick) => text(x.place(tick), bottom + 15, "middle", figure(tick))),
    y.ticks.map((tick) => text(left - 6, y.place(tick) + 4, "end", figure(tick))),
    text(0, 10, "start", yLabel),
    text((left + right) / 2, HEIGHT - 4, "middle", xLabel),
    marks,
  ]);
}

function picture(height: number, content: Content): Html {
  return html`<svg class="chart" role="img" viewBox="0 0 ${WIDTH} ${height}">${content}</svg>`;
}

function rectangle(series: string, place: readonly number[], title: string): Html {
  const [x, y, width, height] = place.map((length) => length.toFixed(1));
  return html`<rect class="mark ${series}" x="${x}" y="${y}" width="${width}" height="${height}"><title>${title}</title></rect>`;
}

function text(x: number, y: number, anchor: "start" | "middle" | "end", words: string): Html {
  return html`<text x="${x.toFixed(1)}" y="${y.toFixed(1)}" text-anchor="${anchor}">${words}</text>`;
}

function legend(keys: readonly (readonly [series: string, label: string])[]): Html {
  return html`<div class="legend">${keys.map(([series, label]) => html`<span><i class="${series}"></i>${label}</span>`)}</div>`;
}
