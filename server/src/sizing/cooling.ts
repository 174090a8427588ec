/**
 * The heart of `auto`. At a high price of delay the design is as fast as it can be. As the price falls, gates shrink in
 * the order of what they save for their delay, which no other order can mend later: once a path's slack is spent, it is
 * the gates that came first that have it.
 */

import { range } from "../base/collections";
import { LATE } from "../design/lanes";
import { Auction } from "./auction";
import { powerOfDelay } from "./model/backward";
import type { Ledger } from "./model/ledger";
import { SLACK_PRICE } from "./model/state";
import { excuseAll } from "./recovery";
import type { Relaxation } from "./relaxation";
import { after } from "./stopping";

export interface Cooling {
  readonly iterations: number;
  /** The exponents of the first step and the last. Slacks shrink on the way, so steps must grow steeper. */
  readonly from: number;
  readonly to: number;
  /** Further moves at the same prices, after each sweep. */
  readonly alongside?: () => void;
}

/** New negative slack costs a bid so many times the first price. */
const SLACK_SURCHARGE = 400;
/** So many first prices are more than any saving. */
const FORBIDDING = 1e7;
/** Each sweep of a quench keeps this share of the prices. */
const [QUENCH_SWEEPS, QUENCH_FACTOR] = [5, 0.5];
/** When time is short, one iteration may do the work of so many. */
const MOST_HASTE = 3;
/** A design that cannot close settles sooner, as its dearest prices are fixed. */
const HOPELESS_HASTE = 1.7;
/** A share of the objective in one iteration. */
const BRISK = 0.004;
/** The share of the time left that iterations may take. The rest is for recovery. */
const SHARE_OF_TIME = 0.8;

/** It goes on past its iterations, for up to half as many again, while the objective falls quickly. */
export function cool(relaxation: Relaxation, { iterations, from, to, alongside }: Cooling): void {
  const { model, bench } = relaxation;
  const auction = new Auction(model);
  const end = performance.now() + SHARE_OF_TIME * (bench.aims.deadline - performance.now());
  let [done, started] = [0, 0];
  relaxation.iterate({
    activity: "Sizing gates",
    most: 1.5 * iterations,
    solve() {
      started = performance.now();
      model.knobs[SLACK_PRICE] = slackPriceOf(relaxation);
      auction.sweep();
      alongside?.();
    },
    step() {
      const usual = done > iterations / 3 && !relaxation.isNearClosure ? HOPELESS_HASTE : 1;
      const affordable = Math.max(1, (end - performance.now()) / (performance.now() - started));
      const haste = Math.max(usual, (iterations - done) / affordable);
      reprice(relaxation, Math.min(haste, MOST_HASTE) * from * (to / from) ** Math.min(1, done / iterations));
      done += haste;
    },
    until(history) {
      const [before, now] = history.slice(-2);
      return done >= iterations && (now.objective > (1 - BRISK) * before.objective || performance.now() > end);
    },
  });
}

/** Lets prices fall away while no endpoint may lose slack that it lacks, to spend what is left over. Then restores them. */
export function quench(relaxation: Relaxation): void {
  const { model } = relaxation;
  const auction = new Auction(model);
  const { latenessPrice } = relaxation;
  const prices = model.ledgers.map(({ paths, first, end }) => paths.flow.slice(first, end));
  model.knobs[SLACK_PRICE] = FORBIDDING * relaxation.firstPrice;
  excuseAll(model);
  relaxation.iterate({
    activity: "Recovering power",
    solve: () => auction.sweep(),
    step() {
      relaxation.priceEndpoints((price) => QUENCH_FACTOR * price);
      model.project();
    },
    until: after(QUENCH_SWEEPS),
  });
  for (const [index, { paths, first }] of model.ledgers.entries()) paths.flow.set(prices[index], first);
  [relaxation.latenessPrice, model.knobs[SLACK_PRICE]] = [latenessPrice, slackPriceOf(relaxation)];
}

/** A design that will close may borrow slack, since prices will win it back. In any other, it is lost for good. */
function slackPriceOf({ firstPrice, isNearClosure, closurePrice }: Relaxation): number {
  return Math.max(SLACK_SURCHARGE * firstPrice, isNearClosure ? 0 : closurePrice);
}

/** An endpoint that pays the full price of negative slack may keep what it has, and so holds up no gate behind it. */
function reprice(relaxation: Relaxation, exponent: number): void {
  const { model, bench } = relaxation;
  relaxation.priceEndpoints((price, slack) => price * powerOfDelay(slack, bench.period, exponent, exponent));
  for (const ledger of model.ledgers) {
    const { flow, mode } = ledger.paths;
    const price = Math.fround(relaxation.latenessPrice);
    const spare = bench.aims.goal === "power" && mode === LATE ? spareSlack(ledger) : 0;
    for (let endpoint = ledger.first; endpoint < ledger.end; endpoint++) {
      const least = Math.max(ledger.slackAt(endpoint) - spare, ledger.floorAt(endpoint));
      ledger.excuse(endpoint, flow[endpoint] >= price ? Math.max(0, -least) : 0);
    }
  }
  model.project({ critical: exponent, other: exponent });
}

/** What each endpoint that may fail could lose, before the total is as it was in the input. */
function spareSlack(ledger: Ledger): number {
  const mayFail = range(ledger.end - ledger.first).filter(
    (index) => ledger.floorAt(ledger.first + index) < -ledger.floors.safety,
  );
  return Math.max(0, -ledger.floors.totalPs - ledger.negativeSlack) / Math.max(1, mayFail.length);
}
