import { Crew } from "../../base/crew";
import { open, taskCountOf } from "../../base/task-graph";
import { TASK_PROGRAM, passesOf, type Pass, type PassName } from "./passes";
import type { Plan } from "./plan";

/** The threads that run a plan's passes. Whoever makes one must `dismiss` it. */
export class Team {
  private readonly passes: Record<PassName, Pass>;
  private readonly crew: Crew<Plan, PassName>;

  constructor(
    readonly plan: Plan,
    threads: number,
    bundle?: string,
  ) {
    this.passes = passesOf(plan);
    this.crew = new Crew(TASK_PROGRAM, plan, threads, bundle);
  }

  /** One thread needs no counters: the tasks are numbered in an order that it can follow. */
  run(name: PassName): void {
    const { graph, work } = this.passes[name];
    if (this.crew.size === 1) {
      for (let task = 0; task < taskCountOf(graph); task++) work(task);
      return;
    }
    open(this.plan.schedule, graph);
    this.crew.run(name, 0, this.crew.size, 1);
  }

  dismiss(): void {
    this.crew.dismiss();
  }
}
