import type { ServerCapabilities } from "vscode-languageserver";
import type { Context } from "../context";
import { handleRequests } from "../handlers";
import type { DrawingRequests } from "./protocol";

export function answerDrawingRequests({ connection, workspace }: Context): ServerCapabilities {
  const session = workspace.session.bind(workspace);
  handleRequests<DrawingRequests>(connection, {
    "slackline/picture": async ({ project, side, mode, known }) =>
      (await session(project).askDrawing(side, (drawing) => drawing.picture(mode, known))) ?? null,
    "slackline/wiring": ({ project, side, kind }) =>
      session(project).askDrawing(side, (drawing) => drawing.wiring(kind)),
    "slackline/cellDetails": ({ project, side, edition, indices }) =>
      session(project).askDrawing(side, (drawing) => drawing.details(edition, indices)),
    "slackline/spotlight": async ({ project, side, subject }) =>
      (await session(project).askDrawing(side, (drawing) => drawing.spotlight(subject))) ?? null,
    "slackline/search": ({ project, side, text }) =>
      session(project).askDrawing(side, (drawing) => drawing.search(text)),
    "slackline/drawnPath": async ({ project, side, path }) =>
      (await session(project).askDrawing(side, (drawing) => drawing.path(path))) ?? null,
    "slackline/subjectAt": async ({ project, path, position }) =>
      (await session(project).ask(({ links }) => links.subjectAt(path, position))) ?? null,
    "slackline/locateSubject": async ({ project, subject, file }) =>
      (await session(project).ask(({ links }) => links.locate(subject, file))) ?? null,
    "slackline/instancesOf": ({ project, subject }) =>
      session(project).askSettled(({ links }) => links.instancesOf(subject)),
    "slackline/tryMove": ({ project, instance, corner }) =>
      session(project).ask(({ fixes }) => fixes.move(instance, corner)),
    "slackline/schematic": async ({ project, subject }) =>
      (await session(project).ask(({ links }) => links.schematic(subject))) ?? null,
  });
  return {};
}
