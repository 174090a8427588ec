/** From the values of cells to shades and their colours. People who are colour-blind can read each scheme. */

import type { ColourMode } from "../../../../server/src/lsp/protocol";
import { powerText, timeText } from "../../wording";
import { along, isDark, type Colour } from "../colours";
import { SHADES } from "./layers";
import type { Theme } from "./theme";

/** The shades that every scheme has. Its own come after them, and a higher one matters more. */
export const [HIDDEN, PHYSICAL, NEUTRAL] = [0, 1, 2];
const FIRST = 3;
const STEPS = SHADES - FIRST;

export const MODES: Record<ColourMode, { readonly name: string; readonly neutral: string }> = {
  slack: { name: "Setup slack", neutral: "Unconstrained" },
  power: { name: "Power", neutral: "" },
  threshold: { name: "Threshold", neutral: "Not stated" },
  kind: { name: "Cell kind", neutral: "" },
  clock: { name: "Clock domain", neutral: "Other or none" },
  hierarchy: { name: "Hierarchy", neutral: "Other" },
  density: { name: "Density", neutral: "Macro" },
};

/** Okabe and Ito's, with a brown for their black. */
export const DISTINCT: readonly Colour[] = [
  [86, 180, 233, 255],
  [0, 158, 115, 255],
  [230, 159, 0, 255],
  [204, 121, 167, 255],
  [0, 114, 178, 255],
  [213, 94, 0, 255],
  [226, 212, 48, 255],
  [136, 84, 60, 255],
];
/** Cool passes and warm fails, with a sharp step between them. */
const PASSING: readonly Colour[] = [
  [48, 108, 178, 255],
  [140, 196, 226, 255],
];
const FAILING: readonly Colour[] = [
  [246, 178, 84, 255],
  [222, 45, 52, 255],
];
/** Viridis, by van der Walt and Smith. */
const VIRIDIS: readonly Colour[] = [
  [68, 1, 84, 255],
  [59, 82, 139, 255],
  [33, 145, 140, 255],
  [94, 201, 98, 255],
  [253, 231, 37, 255],
];

/** The share of the cells that a scale covers, so that a few odd ones do not flatten it. */
const COVERED = 0.95;
const MOST_SAMPLED = 50_000;

/** A swatch, or a ramp between two labels. */
export interface Key {
  readonly before?: string;
  readonly colours: readonly Colour[];
  readonly label: string;
  readonly isLine?: boolean;
}

export interface Scheme {
  /** For a finite value. */
  readonly shadeOf: (value: number) => number;
  /** Of the scheme's own shades. */
  readonly colours: readonly Colour[];
  readonly keys: readonly Key[];
}

export interface Values {
  readonly mode: ColourMode;
  readonly values: Float32Array;
  readonly classes?: readonly string[];
}

export function schemeFor({ mode, values, classes }: Values, { background }: Theme): Scheme {
  if (classes) {
    const used = new Set(values);
    const keys = classes.flatMap((label, index) => (used.has(index) ? { colours: [DISTINCT[index]], label } : []));
    return { shadeOf: (index) => FIRST + index, colours: DISTINCT, keys };
  }
  if (mode === "slack") return slackScheme(values);
  // The most stands out most.
  const stops = isDark(background) ? VIRIDIS.slice(1) : VIRIDIS.toReversed();
  if (mode === "density") return rampScheme(stops, (share) => share, "0%", "100%");
  const sample = sorted(values, (watts) => watts > 0 && watts < Infinity);
  const [least, most] = [quantile(sample, 1 - COVERED), quantile(sample, 0.995)];
  return rampScheme(
    stops,
    (watts) => Math.log(watts / least) / Math.log(most / least),
    powerText(least),
    powerText(most),
  );
}

export function shadeFor(scheme: Scheme, value: number): number {
  return Number.isFinite(value) ? scheme.shadeOf(value) : Number.isNaN(value) ? PHYSICAL : NEUTRAL;
}

function slackScheme(slacks: Float32Array): Scheme {
  const worst = slacks.reduce((least, slack) => (slack < least ? slack : least), 0);
  const ample = quantile(
    sorted(slacks, (slack) => slack >= 0 && slack < Infinity),
    COVERED,
  );
  const half = STEPS >> 1;
  const keys = [
    ...(worst < 0 ? [{ before: timeText(worst), colours: FAILING.toReversed(), label: "0" }] : []),
    ...(ample > 0
      ? [{ before: worst < 0 ? undefined : "0", colours: PASSING.toReversed(), label: timeText(ample) }]
      : []),
  ];
  return {
    shadeOf: (slack) => FIRST + (slack < 0 ? half + stepOf(slack / worst, half) : stepOf(1 - slack / ample, half)),
    colours: [...ramp(PASSING, half), ...ramp(FAILING, half)],
    keys,
  };
}

function rampScheme(
  stops: readonly Colour[],
  shareOf: (value: number) => number,
  before: string,
  label: string,
): Scheme {
  const keys = [{ before, colours: stops, label }];
  return { shadeOf: (value) => FIRST + stepOf(shareOf(value), STEPS), colours: ramp(stops, STEPS), keys };
}

function ramp(stops: readonly Colour[], steps: number): Colour[] {
  return Array.from({ length: steps }, (_, step) => along(stops, step / (steps - 1)));
}

function stepOf(share: number, steps: number): number {
  return share > 0 ? Math.round(Math.min(1, share) * (steps - 1)) : 0;
}

/** Of an even sample, if there are very many. */
function sorted(values: Float32Array, isWanted: (value: number) => boolean): Float32Array {
  const sample: number[] = [];
  for (let at = 0; at < values.length; at += Math.ceil(values.length / MOST_SAMPLED))
    if (isWanted(values[at])) sample.push(values[at]);
  return Float32Array.from(sample).sort();
}

function quantile(sample: Float32Array, share: number): number {
  return sample.at(Math.floor(sample.length * share)) ?? 0;
}
