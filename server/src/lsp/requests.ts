import type { ServerCapabilities } from "vscode-languageserver";
import { METHODS } from "../flow/methods";
import { runPage } from "../flow/report/pages";
import type { Context } from "./context";
import { handleRequests } from "./handlers";
import { runJob } from "./job";
import type { Requests } from "./protocol";
import { statusOf } from "./status";
import { mergeEffect } from "./titles";

const MOST_SUGGESTIONS = 500;

export function answerRequests({ connection, workspace }: Context): ServerCapabilities {
  const session = workspace.session.bind(workspace);
  handleRequests<Requests>(connection, {
    "slackline/projects": () => statusOf(workspace),
    "slackline/methods": () => METHODS,
    "slackline/draftProject": ({ folder }) => workspace.draftProject(folder),
    "slackline/failing": async ({ project, path, lines }) => {
      const hints = await session(project).ask((design) => design.hints.slacks(path, lines));
      return hints.filter(({ setupPs, holdPs }) => Math.min(setupPs, holdPs) < 0).map(({ range }) => range);
    },
    "slackline/marks": ({ project, path, lines }) => session(project).ask((design) => design.hints.marks(path, lines)),
    "slackline/uses": ({ project, path, line }) => session(project).ask((design) => design.hints.uses(path, line)),
    "slackline/chooseUse": async ({ project, path, line, name }) => {
      await session(project).ask((design) => design.hints.choose(path, line, name));
      workspace.announce();
      return null;
    },
    "slackline/instances": ({ project, path, lines }) =>
      session(project).askSettled((design) => design.fixes.instancesWithin(path, lines)),
    "slackline/isInNetlist": ({ project, path }) => session(project).ask((design) => design.isNetlist(path)),
    "slackline/suggestions": async ({ project }) => {
      const best = (await session(project).advice())?.merges.slice(0, MOST_SUGGESTIONS);
      return best?.map((merge) => ({ flops: merge.flops, cell: merge.cell, effect: mergeEffect(merge) })) ?? null;
    },
    "slackline/fix": ({ project, id }) => session(project).askSettled((design) => design.fixes.changes(id)),
    "slackline/criticalPath": ({ project }) => session(project).askSettled((design) => design.criticalPath()),
    "slackline/locate": async ({ project, instance }) =>
      (await session(project).ask((design) => design.locate(instance))) ?? null,
    "slackline/report": ({ project, of }) => {
      if (of === "run") return runPage(session(project).state?.timing?.top ?? "", session(project).course);
      return of === "design"
        ? session(project).askSettled((design) => design.reportPage())
        : session(project).askProposal((jobs) => jobs.reportPage());
    },
    "slackline/propose": ({ project, request, workDoneToken }, token) =>
      runJob(
        (progress, signal) => session(project).propose(request, progress, signal),
        connection.window.attachWorkDoneProgress(workDoneToken),
        [token],
      ),
    "slackline/refine": ({ project, choice, workDoneToken }, token) =>
      runJob(
        (progress, signal) => session(project).refine(choice, progress, signal),
        connection.window.attachWorkDoneProgress(workDoneToken),
        [token],
      ),
    "slackline/isCurrent": ({ project, revision }) => session(project).isCurrent({ revision }),
    "slackline/proposalText": ({ project, path, side }) =>
      session(project).askProposal((jobs) => jobs.text(path, side)),
    "slackline/export": async ({ project, folder }) => {
      await session(project).askProposal((jobs) => jobs.export(folder));
      return null;
    },
  });
  return {};
}
