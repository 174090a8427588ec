/** Optimising and fixing for editors that know only standard LSP: run, ask, and apply as one workspace edit. */

import { basename } from "node:path";
import type { CancellationToken, ServerCapabilities } from "vscode-languageserver";
import { z } from "zod";
import { Refusal } from "../base/diagnostics";
import { counted } from "../base/names";
import type { Report } from "../flow/proposal";
import { COMMANDS, GOALS, OBJECTIVES, STARTS } from "../flow/request";
import { picoseconds, watts } from "../flow/text";
import type { FileChange } from "../ide/views";
import type { Context } from "./context";
import { answering } from "./failures";
import { runJob } from "./job";
import { uriOf } from "./uris";

export const [OPTIMIZE, FIX] = ["slackline.optimize", "slackline.fix"];

/** People type these into their editor's configuration, so they are checked. */
const argumentsSchema = z.tuple([
  z.string(),
  z.object({
    command: z.enum(COMMANDS),
    method: z.string().optional(),
    goal: z.enum(GOALS).optional(),
    minimize: z.enum(OBJECTIVES).optional(),
    from: z.enum(STARTS).optional(),
    maxSkewPs: z.number().nonnegative().optional(),
    setupOnly: z.boolean().optional(),
    unclocked: z.boolean().optional(),
    acrossModules: z.boolean().optional(),
    bankNames: z.string().optional(),
    flops: z.array(z.string()).optional(),
    cells: z.array(z.string()).optional(),
  }),
]);

export function provideCommands(context: Context): ServerCapabilities {
  context.connection.onExecuteCommand(({ command, arguments: given }, token) =>
    answering(() => (command === FIX ? fix(context, given) : optimize(context, given, token))),
  );
  return { executeCommandProvider: { commands: [OPTIMIZE, FIX] } };
}

async function optimize(context: Context, given: unknown, token: CancellationToken): Promise<void> {
  const { connection, workspace } = context;
  const { data, error } = argumentsSchema.safeParse(given);
  if (!data) throw new Refusal(`${OPTIMIZE} takes a project's path and a request. ${z.prettifyError(error)}`);
  const [session, request] = [workspace.session(data[0]), data[1]];
  const reporter = await connection.window.createWorkDoneProgress();
  const offer = await runJob((progress, signal) => session.propose(request, progress, signal), reporter, [
    token,
    reporter.token,
  ]);
  const { report, changes } = offer;
  if (changes.length === 0) throw new Refusal(["Nothing could be improved.", ...report.notes].join(" "));
  requireEditable(changes);
  if (!(await connection.window.showInformationMessage(describe(report), { title: "Apply" }))) return;
  if (!(await session.isCurrent(offer))) throw new Refusal("The design has changed since this proposal was made.");
  await apply(context, changes);
}

async function fix(context: Context, given: unknown): Promise<void> {
  const { data } = z.tuple([z.string(), z.number()]).safeParse(given);
  if (!data) throw new Refusal(`${FIX} takes the arguments that a code action gives.`);
  const changes = await context.workspace.session(data[0]).askSettled((design) => design.fixes.changes(data[1]));
  requireEditable(changes);
  await apply(context, changes);
}

function requireEditable(changes: readonly FileChange[]): void {
  for (const { path, obstacle } of changes) {
    if (obstacle) throw new Refusal(`${basename(path)} ${obstacle}. Use the slackline command with --out instead.`);
  }
}

async function apply({ connection }: Context, changes: readonly FileChange[]): Promise<void> {
  const edit = { changes: Object.fromEntries(changes.map(({ path, edits }) => [uriOf(path), [...edits]])) };
  const { applied } = await connection.workspace.applyEdit({ label: "Slackline", edit });
  if (!applied) throw new Refusal("The editor did not apply the change.");
}

function describe({ changes, before, after }: Report): string {
  const skews = changes.skewed > 0 ? `, delaying the clocks of ${counted(changes.skewed, "register")}` : "";
  return (
    `Merge ${counted(changes.mergedFlops, "flop")} into ${counted(changes.banks, "bank")} and resize ` +
    `${counted(changes.resized, "cell")}${skews}? Power goes from ${watts(before.totalW)} to ${watts(after.totalW)}, and total negative slack from ` +
    `${picoseconds(before.setupTotalPs)} to ${picoseconds(after.setupTotalPs)}.`
  );
}
