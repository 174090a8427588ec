import { Disposable, commands, window, type TextEditor } from "vscode";
import type { Request } from "../../../server/src/lsp/protocol";
import { applyChanges, keepOpen } from "../edits";
import { Refusal, registerHandlers } from "../failures";
import { pathOf } from "../gzipped";
import type { LayoutPanel } from "../panels/layout-panel";
import type { Projects } from "../projects";
import { obstacleTo, type Review } from "../review";
import type { Server } from "../server";
import { timeText } from "../wording";
import { ChangesView } from "./changes-view";
import { markInstances } from "./marks";

export interface Parts {
  readonly server: Server;
  readonly projects: Projects;
  readonly review: Review;
  readonly layout: LayoutPanel;
}

/** What is shown and offered in a netlist. */
export function assist({ server, projects, review, layout }: Parts): Disposable {
  const changes = new ChangesView(server, projects, review);

  function focused(): { editor: TextEditor; project: string; path: string } | undefined {
    const editor = window.activeTextEditor;
    const [path, project] = [editor && pathOf(editor.document.uri), projects.owning(editor?.document.uri)?.project];
    return editor && path && project ? { editor, project, path } : undefined;
  }

  function required(): NonNullable<ReturnType<typeof focused>> {
    const netlist = focused();
    if (!netlist) throw new Refusal("Open the project's netlist first.");
    return netlist;
  }

  async function announceFocus(): Promise<void> {
    const { project, path = "" } = focused() ?? {};
    const isInNetlist = project && (await server.ask("slackline/isInNetlist", { project, path }).catch(() => false));
    await commands.executeCommand("setContext", "slackline.inNetlist", isInNetlist === true);
  }

  async function propose(project: string, request: Request, title: string): Promise<void> {
    if (await review.run(project, request, title)) layout.showIfPlaced(project);
  }

  async function proposeForSelection(title: string, requestFor: (instances: string[]) => Request): Promise<void> {
    const { editor, project, path } = required();
    const selected = editor.selections.map(({ start, end }) => {
      const last = end.character === 0 && end.line > start.line ? end.line - 1 : end.line;
      return server.ask("slackline/instances", { project, path, lines: { first: start.line, last } });
    });
    const instances = [...new Set((await Promise.all(selected)).flat())];
    if (instances.length === 0) throw new Refusal("The selection holds no instance of a library cell.");
    await propose(project, requestFor(instances), title);
  }

  async function proposeChecked(): Promise<void> {
    const flops = changes.checkedFlops;
    if (review.stage === "pending") await review.refine();
    else if (flops.length > 0)
      await propose(await projects.require(), { command: "merge", method: "integra", flops }, "Checking the merges");
    else throw new Refusal("Check some of the suggestions first.");
  }

  async function pickInstance(): Promise<void> {
    const { editor, project, path } = required();
    const { line } = editor.selection.active;
    const uses = await server.ask("slackline/uses", { project, path, line });
    if (uses.length < 2) throw new Refusal("This module is not used several times, so there is nothing to choose.");
    const items = [
      { label: "The worst of all", description: "for each cell", name: undefined },
      ...uses.map(({ name, setupPs, isChosen }) => ({
        label: name,
        description: timeText(setupPs) + (isChosen ? " · shown now" : ""),
        name,
      })),
    ];
    const picked = await window.showQuickPick(items, { title: "Show the slacks of" });
    if (picked) await server.ask("slackline/chooseUse", { project, path, line, name: picked.name });
  }

  async function applyFix(project: string, id: number): Promise<void> {
    const edits = await server.ask("slackline/fix", { project, id });
    const obstacle = obstacleTo(edits);
    if (obstacle) throw new Refusal(`${obstacle} Only a proposal can be exported instead: size or merge a selection.`);
    await applyChanges(edits);
    await keepOpen(edits);
  }

  const handlers = registerHandlers({
    mergeSelection: () => proposeForSelection("Merging the selected flops", (flops) => ({ command: "merge", flops })),
    sizeSelection: () => proposeForSelection("Sizing the selected cells", (cells) => ({ command: "size", cells })),
    proposeChecked,
    pickInstance,
    applyFix,
    applyMerge: (project: string, request: Request) => review.runAndApply(project, request, "Checking the merge"),
  });
  return Disposable.from(
    changes,
    markInstances(server, projects),
    projects.onDidChange(() => void announceFocus()),
    handlers,
  );
}
