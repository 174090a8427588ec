/** When a phase of iterations ends. */

import type { Phase } from "./relaxation";

type Until = Phase["until"];

/** The violation is within tolerance or, in a design that cannot close, has shrunk by under 1% in two iterations. */
export const nearlyClosed: Until = (history, { tolerance }) => {
  const { violation } = history[history.length - 1];
  return violation < tolerance || violation > 0.99 * (history.at(-3)?.violation ?? Infinity);
};

/** The objective fell by under 0.1% in the last iteration. The first is excused: its multipliers are of the phase before. */
export const stalled: Until = (history) =>
  history.length > 2 && history[history.length - 1].objective > 0.999 * history[history.length - 2].objective;

export function after(iterations: number): Until {
  return (history) => history.length > iterations;
}
