/** Rules that move the multipliers, given the slacks that the last ones led to. */

import { LARGEST_EXPONENT, type Stiffness } from "./curvature";

export interface Scale {
  readonly period: number;
  /** What a picosecond of negative slack is worth. An endpoint pays more only while it is below its floor. */
  readonly latenessPrice: number;
  /** What it is worth when timing comes first. */
  readonly closurePrice: number;
  /** An endpoint's price at the start. */
  readonly firstPrice: number;
}

export interface Step {
  price(old: number, slack: number, floor: number, scale: Scale): number;
  /** An arc's claim to the flow, against its rivals into the same pin. */
  share(old: number, slack: number, worstSlack: number, scale: Scale): number;
  /** For prices that are the slope of a smooth cost. */
  readonly smoothing?: { readonly blur: number; stiffness(slack: number, floor: number, scale: Scale): Stiffness };
}

/** No multiplier falls further than this below its peers, so that it can come back when its path turns critical. */
export const LEAST_SHARE = 1e-4;

/** An endpoint below its floor pays this many times the price of closure. */
export const URGENCY = 3;

/**
 * The slope of a smoothed total negative slack, in which paths share the blame if they are within `blur` of the period
 * of each other, or of failing. It has no memory, and unlike a multiplier it knows how fast it would change.
 */
export function smoothedSlope(blur: number): Step {
  const blame = (margin: number, { period }: Scale): number =>
    1 / (1 + Math.exp(Math.min(margin / (blur * period), LARGEST_EXPONENT)));
  const moment = (power: number, slack: number, floor: number, scale: Scale): number =>
    scale.latenessPrice * blame(slack, scale) ** power +
    URGENCY * scale.closurePrice * blame(slack - floor, scale) ** power;
  return {
    price: (_old, slack, floor, scale) => moment(1, slack, floor, scale),
    share: (_old, slack, worstSlack, { period }) => Math.exp((worstSlack - slack) / (blur * period)),
    smoothing: {
      blur,
      stiffness: (slack, floor, scale) => ({
        blame: moment(2, slack, floor, scale) / moment(1, slack, floor, scale),
        strain: URGENCY * scale.closurePrice * blame(slack - floor, scale) * blame(floor - slack, scale),
      }),
    },
  };
}
