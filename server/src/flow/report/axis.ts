import { range } from "../../base/collections";

const ABOUT_TICKS = 4;

export interface Axis {
  readonly ticks: readonly number[];
  readonly place: (value: number) => number;
}

/** The least of 1, 2 or 5 times a power of ten that is at least so large. */
export function roundStep(least: number): number {
  const decade = 10 ** Math.floor(Math.log10(least));
  return decade * ([1, 2, 5].find((multiple) => multiple * decade >= least) ?? 10);
}

/** Covers some values in round steps, and maps them onto a stretch of the page. */
export function axis(values: readonly number[], from: number, to: number): Axis {
  const [least, most] = [Math.min(...values), Math.max(...values)];
  const step = roundStep((most - least || 1) / ABOUT_TICKS / 1.5);
  const first = Math.floor(least / step);
  const steps = Math.max(1, Math.ceil(most / step) - first);
  return {
    ticks: range(steps + 1).map((index) => Number(((first + index) * step).toPrecision(12))),
    place: (value) => Number((from + ((to - from) * (value / step - first)) / steps).toFixed(1)),
  };
}
