/** The timing recoveries of Flach and Plácido. Both take a gate one size up at its threshold; they differ in the order. */

import { range, sortedBy } from "../../base/collections";
import { NONE } from "../../base/columns";
import { Ladder } from "../ladder";
import type { View } from "../model/view";
import { attempt, budgeted, excuseWhatIsAllowed } from "../recovery";
import type { Relaxation } from "../relaxation";
import { byGate, centralities, criticalities, gatesOnPathTo } from "./influence";

/** Centralities are worked out anew after this share of the gates, until so few endpoints fail. */
const [BATCH, FEW_ENDPOINTS] = [0.04, 10];

/** Flach's: first the gates that most failing paths pass through. */
export function upsizeByPathCount(relaxation: Relaxation): void {
  new Upsizer(relaxation).byPathCount();
}

/** Plácido's: bottlenecks, critical gates, the last failing path, critical gates again, and Flach's for what is left. */
export function upsizeByCentrality(relaxation: Relaxation): void {
  const upsizer = new Upsizer(relaxation);
  upsizer.byCentrality();
  upsizer.byCriticality(1);
  upsizer.alongLastPath();
  upsizer.byCriticality(0);
  upsizeByPathCount(relaxation);
}

class Upsizer {
  private readonly ladder: Ladder;
  private readonly isOver: () => boolean;

  constructor(private readonly relaxation: Relaxation) {
    const { model, bench } = relaxation;
    this.ladder = new Ladder(model.catalogue);
    this.isOver = budgeted(model, () => relaxation.violation === 0 || bench.isOutOfTime);
    bench.progress("Repairing timing", 1);
    excuseWhatIsAllowed(relaxation);
  }

  /** Counts again after every change. A gate that was refused waits until all others have been tried. */
  byPathCount(): void {
    const refused = new Set<number>();
    const helps = (gate: number): boolean => {
      if (refused.has(gate)) return false;
      if (this.upsize(gate)) return true;
      refused.add(gate);
      return false;
    };
    for (let isGaining = true; isGaining;) {
      isGaining = false;
      refused.clear();
      while (!this.isOver() && this.onFailingPaths().some(helps)) isGaining = true;
    }
  }

  /** Goes on past a batch only if nothing in it helped. */
  byCentrality(): void {
    const { network } = this.relaxation.model;
    const batch = Math.ceil(BATCH * network.gateCount);
    for (let isGaining = true; isGaining && this.hasMoreFailing(FEW_ENDPOINTS);) {
      isGaining = false;
      for (const [index, gate] of this.ranked((view) => centralities(network, view, view.setup)).entries()) {
        if (isGaining && index % batch === 0) break;
        if (!this.upsize(gate)) continue;
        isGaining = true;
        if (!this.hasMoreFailing(FEW_ENDPOINTS)) return;
      }
    }
  }

  /** One pass, which ends when no more than so many endpoints fail. */
  byCriticality(endpoints: number): void {
    if (!this.hasMoreFailing(endpoints)) return;
    for (const gate of this.ranked((view) => criticalities(view.setup)))
      if (this.upsize(gate) && !this.hasMoreFailing(endpoints)) return;
  }

  alongLastPath(): void {
    if (this.hasMoreFailing(1)) return;
    for (const gate of this.onFailingPaths()) this.upsize(gate);
  }

  /** Where a design cannot close, the slack must also be worth its cost. */
  private upsize(gate: number): boolean {
    const { relaxation } = this;
    const { model, violation, latenessPrice } = relaxation;
    const { breach, objective } = model;
    const option = this.isOver() ? NONE : this.ladder.step(gate, { size: 1 });
    const isBetter = (): boolean =>
      model.breach === breach
        ? relaxation.violation < violation &&
          model.objective - objective < latenessPrice * (violation - relaxation.violation)
        : model.breach < breach;
    return option !== NONE && attempt(model, gate, option, isBetter);
  }

  /** The gates that have any of a measure, those with most first. */
  private ranked(measure: (view: View) => Float32Array): number[] {
    const { model } = this.relaxation;
    model.updateRequireds();
    const values = byGate(model, measure);
    return sortedBy(
      range(values.length).filter((gate) => values[gate] > 0),
      (gate) => -values[gate],
    );
  }

  /** The gates on the worst paths of failing endpoints, those on most first. */
  private onFailingPaths(): number[] {
    const { model } = this.relaxation;
    const counts = new Map<number, number>();
    for (const view of model.views) {
      for (const endpoint of this.failingIn(view)) {
        const gates = gatesOnPathTo(model.network, view, view.setup, endpoint);
        for (const gate of gates) counts.set(gate, (counts.get(gate) ?? 0) + 1);
        model.work += gates.length;
      }
    }
    return sortedBy(counts, ([, count]) => -count).map(([gate]) => gate);
  }

  private hasMoreFailing(endpoints: number): boolean {
    const hasMore = (view: View): boolean => this.failingIn(view, endpoints + 1).length > endpoints;
    return !this.isOver() && this.relaxation.model.views.some(hasMore);
  }

  private failingIn({ setup }: View, most = Infinity): number[] {
    const { firstEndpoint, signalCount } = this.relaxation.model.network;
    const failing: number[] = [];
    for (let endpoint = firstEndpoint; endpoint < signalCount && failing.length < most; endpoint++)
      if (setup.required[endpoint] < setup.arrival[endpoint]) failing.push(endpoint);
    return failing;
  }
}
