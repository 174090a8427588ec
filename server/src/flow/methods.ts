/** The one registry behind `--method`, the palette's picker and `slackline methods`. */

import type { MergingMethod } from "../banking/merger";
import { analytical } from "../banking/methods/analytical";
import { autoMerge } from "../banking/methods/auto";
import { cliques } from "../banking/methods/cliques";
import { INTEGRA_MODES, integra } from "../banking/methods/integra";
import { mixedDrive } from "../banking/methods/mixed-drive";
import { table } from "../banking/methods/table";
import { Refusal } from "../base/diagnostics";
import { accelerated } from "../sizing/methods/accelerated";
import { autoSize } from "../sizing/methods/auto";
import { continuous } from "../sizing/methods/continuous";
import { flach } from "../sizing/methods/flach";
import { greedy } from "../sizing/methods/greedy";
import { netflow } from "../sizing/methods/netflow";
import { rapid } from "../sizing/methods/rapid";
import { skew } from "../sizing/methods/skew";
import { TASK_PARALLEL_MODES, taskParallel } from "../sizing/methods/task-parallel";
import { treeDp } from "../sizing/methods/tree-dp";
import type { SizingMethod } from "../sizing/relaxation";
import { mergeAndSize, mergeThenSize } from "./recipes";
import type { Command } from "./request";
import type { Run } from "./run";

export interface Method {
  readonly command: Command;
  readonly name: string;
  readonly summary: string;
  readonly source: string;
  /** Set on one that cannot run without a bound on skew. */
  readonly needsSkew?: boolean;
}

interface Recipe extends Method {
  readonly follow: (run: Run) => void;
}

export const MERGING_METHODS: readonly MergingMethod[] = [
  autoMerge,
  cliques,
  integra,
  ...INTEGRA_MODES,
  table,
  analytical,
  mixedDrive,
];

export const SIZING_METHODS: readonly SizingMethod[] = [
  autoSize,
  continuous,
  treeDp,
  greedy,
  flach,
  accelerated,
  rapid,
  skew,
  netflow,
  taskParallel,
  ...TASK_PARALLEL_MODES,
];

const merging = (method: MergingMethod): Recipe => ({
  ...method,
  command: "merge",
  follow: (run) => run.merge(method),
});
const sizing = (method: SizingMethod): Recipe => ({ ...method, command: "size", follow: (run) => run.size(method) });

const RECIPES: readonly Recipe[] = [
  ...MERGING_METHODS.map(merging),
  ...SIZING_METHODS.map(sizing),
  {
    command: "optimize",
    name: "auto",
    summary: "Merges at the price that sizing puts on delay, then sizes to pay for the banks",
    source: "Slackline",
    follow: mergeAndSize,
  },
  {
    command: "optimize",
    name: "sequential",
    summary: "Merges within the slack that there is, then sizes",
    source: "Slackline",
    follow: mergeThenSize,
  },
];

export const METHODS: readonly Method[] = RECIPES.map(({ command, name, summary, source, needsSkew }) => ({
  command,
  name,
  summary,
  source,
  ...(needsSkew && { needsSkew }),
}));

export function methodNames(command: Command): string[] {
  return METHODS.filter((method) => method.command === command).map(({ name }) => name);
}

export function recipeFor(command: Command, name: string): Recipe {
  const recipe = RECIPES.find((each) => each.command === command && each.name === name);
  if (!recipe) throw new Refusal(`${command} has no method ${name}; it has ${methodNames(command).join(", ")}`);
  return recipe;
}
