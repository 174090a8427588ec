import { Disposable, commands } from "vscode";
import type { PathChoice } from "../../../server/src/lsp/protocol";
import { attempt, registerHandlers } from "../failures";
import type { Panels } from "../panels/panels";
import type { Projects } from "../projects";
import type { Server } from "../server";
import { SHOW_ROW, type EndpointRow, type StepRow } from "./rows";
import { EndpointTree } from "./tree";
import { PathWalk } from "./walk";

/** The Endpoints view, and the commands that step along its paths. */
export function browseEndpoints(server: Server, projects: Projects, { layout, schematic }: Panels): Disposable {
  const tree = new EndpointTree(server, projects);
  const walk = new PathWalk(server, projects, tree);
  return Disposable.from(
    tree,
    commands.registerCommand(SHOW_ROW, (row: EndpointRow | StepRow) => attempt(() => walk.goTo(row))),
    registerHandlers({
      nextOnPath: () => walk.step(1),
      previousOnPath: () => walk.step(-1),
      showEndpointOnLayout: (row: EndpointRow) => layout.show(row.parent.project, pathOf(row)),
      showEndpointSchematic: (row: EndpointRow) => schematic.show(row.parent.project, pathOf(row)),
    }),
  );
}

function pathOf({ pin, parent }: EndpointRow): PathChoice {
  return { kind: "path", check: parent.check, endpoint: pin };
}
