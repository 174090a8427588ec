import type { ServerCapabilities } from "vscode-languageserver";
import { styleOf } from "../../flow/file-kinds";
import type { Context } from "../context";
import { handleRequests } from "../handlers";
import type { BrowsingRequests } from "./protocol";

export function answerBrowsingRequests({ connection, workspace }: Context): ServerCapabilities {
  const session = workspace.session.bind(workspace);
  handleRequests<BrowsingRequests>(connection, {
    "slackline/endpoints": ({ project }) => session(project).ask((design) => design.browsing.endpoints()),
    "slackline/path": ({ project, endpoint, check }) =>
      session(project).ask((design) => design.browsing.path(endpoint, check)),
    "slackline/locatePin": async ({ project, pin }) =>
      (await session(project).ask((design) => design.browsing.locate(pin))) ?? null,
    "slackline/isNetlist": ({ path }) => Promise.resolve(styleOf(path) === "gate-level"),
  });
  return {};
}
