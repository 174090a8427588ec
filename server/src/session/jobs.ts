import { proxy } from "comlink";
import { Refusal, formatDiagnostic } from "../base/diagnostics";
import { SourceFile } from "../base/source";
import { draftProject } from "../flow/init";
import { writeFiles } from "../flow/output";
import type { Choice } from "../flow/parts";
import type { Proposal } from "../flow/proposal";
import { propose, proposeParts } from "../flow/propose";
import type { Page } from "../flow/report/html";
import type { Progress, Request } from "../flow/request";
import { loadProject, type LibraryCache, type Project } from "../formats/project/loader";
import { Drawing } from "../ide/drawing/drawing";
import { ShapeList } from "../ide/drawing/packing";
import { fileChange } from "../ide/file-change";
import { Inputs } from "./inputs";
import { textOf } from "../ide/text";
import type { Offer, Side, Texts } from "../ide/views";

interface Result {
  readonly project: Project;
  readonly request: Request;
  readonly inputs: Inputs;
  readonly revision: string;
  readonly whole: Proposal;
  /** The whole, or the parts of it that were last chosen. */
  proposal: Proposal;
}

/** Long work, and its last result. The job worker owns it. */
export class Jobs {
  private readonly libraries: LibraryCache = new Map();
  private last?: Result;
  /** Of the design as the proposal would leave it. */
  readonly drawing = proxy(new Drawing(() => this.last?.proposal.result));

  /** Works on a design of its own, read from a snapshot of the editor's texts. */
  propose(path: string, texts: Texts, request: Request, progress: Progress): Offer {
    this.last = undefined;
    const started = performance.now();
    progress("Reading the design", 0);
    const inputs = new Inputs();
    inputs.setTexts(texts);
    const { project, diagnostics, paths } = loadProject(path, inputs, this.libraries);
    if (!project) {
      const [first] = diagnostics.all.filter(({ severity }) => severity === "error");
      throw new Refusal(`Fix the project's errors first. ${formatDiagnostic(first)}`);
    }
    const proposal = propose(project, request, { progress, cache: this.libraries, started });
    this.last = { project, request, inputs, revision: inputs.revision(paths), whole: proposal, proposal };
    return this.offer();
  }

  /** If the parts do not hold by themselves, the proposal stays as it was. */
  refine(choice: Choice, progress: Progress): Offer {
    const { project, request, whole } = this.result;
    const { banks, resizes, swaps, moves, skews } = whole.parts;
    const isWhole =
      choice.banks.length === banks.length &&
      choice.resized.length === resizes.length &&
      (choice.swaps || swaps.length === 0) &&
      (choice.moves || moves.length === 0) &&
      (choice.skews !== false || skews.size === 0);
    this.result.proposal = isWhole
      ? whole
      : proposeParts(project, request, whole, choice, { progress, cache: this.libraries });
    return this.offer();
  }

  text(path: string, side: Side): string {
    const edit = this.result.proposal.edits.find(({ source }) => source.path === path);
    if (!edit) throw new Refusal(`The proposal does not change ${path}.`);
    return textOf(side === "before" ? edit.source : new SourceFile(path, edit.source.patched(edit.patches)));
  }

  reportPage(): Page {
    return this.result.proposal.page;
  }

  export(folder: string): void {
    const { proposal, project } = this.result;
    writeFiles(proposal.files, folder, project);
  }

  draftProject(folder: string): string {
    return draftProject(folder);
  }

  private offer(): Offer {
    const { revision, inputs, proposal } = this.result;
    const { report, banks, resized, edits } = proposal;
    const changes = edits.map((edit) => fileChange(edit, inputs.saved(edit.source.path)));
    const moves = new ShapeList();
    for (const [from, to] of proposal.moves) moves.addLine(from, to);
    return { revision, report, banks, resized, moves: moves.packed(), changes };
  }

  private get result(): Result {
    if (!this.last) throw new Refusal("There is no proposal.");
    return this.last;
  }
}
