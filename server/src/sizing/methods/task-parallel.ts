import { sumOf } from "../../base/collections";
import { powerOfDelay } from "../model/backward";
import type { Exponents } from "../model/model";
import { CARRY, CRITICAL, OTHER } from "../model/state";
import { closeTiming } from "../recovery";
import type { Iteration, Relaxation, SizingMethod } from "../relaxation";
import { nearlyClosed } from "../stopping";
import { pairGates } from "../tasks/pairs";
import { LATENESS_PRICE, SLACK_TOLERANCE, WORST_SLACK, planOf, type Shortcuts } from "../tasks/plan";
import { Team } from "../tasks/team";
import { excuseTolerated, priceTolerated } from "../tolerated";

/** The paper names no first multipliers. These are those of `rapid`, in units of the relaxation's first price. */
const FIRST_PRICES = 30;
/** Shares of the period: the negative slack below which multipliers fall quickly, and the slack that lets gates pair. */
const [NEARLY_CLOSED, AMPLE_SLACK] = [0.2, 0.05];
const [MOST_ITERATIONS, MOST_RECOVERIES] = [100, 20];
/** In iterations. */
const CIRCLE = 10;

function variant(name: string, summary: string, shortcuts: Shortcuts): SizingMethod {
  return {
    name,
    summary,
    source: "Mangiras et al., 2023",
    run(relaxation) {
      const team = new Team(planOf(relaxation.model, shortcuts), relaxation.model.threads);
      try {
        sizeInTasks(relaxation, team);
      } finally {
        team.dismiss();
      }
    },
  };
}

export const taskParallel = variant("task-parallel", "Lagrangian sizing as graphs of tasks that run on all cores", {});

export const TASK_PARALLEL_MODES: readonly SizingMethod[] = [
  variant("task-parallel-window", "task-parallel, trying fewer sizes where there is slack", { window: true }),
  variant("task-parallel-skip", "task-parallel, not timing neighbours that matter little", { fastUpdate: true }),
  variant("task-parallel-pairs", "task-parallel, recovering gates two at a time", { pairs: true }),
  variant("task-parallel-fast", "task-parallel with all three shortcuts", {
    window: true,
    fastUpdate: true,
    pairs: true,
  }),
];

export function sizeInTasks(relaxation: Relaxation, team: Team): void {
  const { model, bench } = relaxation;
  model.knobs[CARRY] = 0;
  if (bench.aims.from !== "input") {
    team.run("shrink");
    team.run("strengthen");
  }
  model.retime();
  relaxation.commitIfAdrift();
  relaxation.startPrices(FIRST_PRICES);

  const phase = { solve: () => forwardPass(relaxation, team, "size"), most: MOST_ITERATIONS };
  const stepWith = (exponents: Exponents) => (): void => {
    const { critical, other } = exponents;
    relaxation.priceEndpoints((price, slack) => price * powerOfDelay(slack, bench.period, critical, other));
    backwardPass(relaxation, team, exponents);
  };
  relaxation.iterate({
    ...phase,
    activity: "Closing timing",
    step: stepWith({ critical: 1, other: 0.25 }),
    until: (history) => relaxation.violation < NEARLY_CLOSED * bench.period || nearlyClosed(history, relaxation),
  });
  priceTolerated(relaxation);
  relaxation.iterate({
    ...phase,
    activity: "Recovering power",
    step: stepWith({ critical: 1, other: 4 }),
    until: (history) => hasSettled(history) || isCircling(history),
  });
  relaxation.restoreBest();
  recover(relaxation, team);
  closeTiming(relaxation);
}

/** The objective has changed by under 0.1% in each of three iterations. */
function hasSettled(history: readonly Iteration[]): boolean {
  const recent = history.slice(-4).map(({ objective }) => objective);
  return recent.length === 4 && recent.slice(1).every((now, index) => Math.abs(now - recent[index]) <= 0.001 * now);
}

/** On a small design, a few gates that go to and fro are enough to keep it from settling. */
function isCircling(history: readonly Iteration[]): boolean {
  const sumBack = (from: number): number => sumOf(history.slice(-from).slice(0, CIRCLE), ({ objective }) => objective);
  return history.length > 2 * CIRCLE && sumBack(CIRCLE) > 0.999 * sumBack(2 * CIRCLE);
}

/** Goes on while timing or power improves. Tasks judge by local slack, so a pass may do harm, and is then taken back. */
function recover(relaxation: Relaxation, team: Team): void {
  const { model, bench } = relaxation;
  for (let round = 0; round < MOST_RECOVERIES && !bench.isOutOfTime; round++) {
    bench.progress("Recovering timing and power", 1);
    excuseTolerated(model);
    backwardPass(relaxation, team, { critical: 0, other: 0 });
    if (round === 0 && team.plan.shortcuts.pairs) pairGates(team.plan, AMPLE_SLACK * bench.period);
    const [{ objective }, { violation }, restore] = [model, relaxation, model.save()];
    forwardPass(relaxation, team, "recover");
    relaxation.report();
    if (relaxation.violation < violation) continue;
    if (relaxation.violation > Math.max(violation, relaxation.tolerance)) {
      restore();
      return;
    }
    if (model.objective >= objective) return;
  }
}

function forwardPass(relaxation: Relaxation, team: Team, pass: "size" | "recover"): void {
  const { standing } = team.plan;
  standing[SLACK_TOLERANCE] = relaxation.slackTolerance;
  standing[WORST_SLACK] = relaxation.model.worstSlack;
  standing[LATENESS_PRICE] = relaxation.latenessPrice;
  team.run(pass);
  relaxation.model.retime();
}

function backwardPass({ model }: Relaxation, team: Team, { critical, other }: Exponents): void {
  [model.knobs[CRITICAL], model.knobs[OTHER]] = [critical, other];
  team.run("price");
}
