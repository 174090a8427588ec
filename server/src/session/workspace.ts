import { EventEmitter } from "node:events";
import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import type { MergeRules } from "../banking/merge-rules";
import { Refusal } from "../base/diagnostics";
import { PROJECT_FILE } from "../formats/project/settings";
import type { TextEdit } from "../ide/views";
import type { Jobs } from "./jobs";
import { Session, type Events } from "./session";
import { Thread } from "./thread";
import { Watcher } from "./watcher";

/** An editor's documents, and the projects that they belong to. */
export class Workspace {
  private readonly texts = new Map<string, () => string>();
  private readonly projects = new Map<string, Session>();
  private readonly emitter = new EventEmitter<{ change: []; advice: []; trouble: [message: string] }>().setMaxListeners(
    0,
  );
  private readonly watcher = new Watcher(() => this.discover());
  private folders: readonly string[] = [];
  private mergeRules: MergeRules = {};

  get sessions(): Session[] {
    return [...this.projects.values()];
  }

  /** Called when a project was opened or closed, or has a new state. */
  onChange(listener: () => void): void {
    this.emitter.on("change", listener);
  }

  /** Called when a project has new merges to suggest. */
  onAdvice(listener: () => void): void {
    this.emitter.on("advice", listener);
  }

  /** Called when a worker has failed. */
  onTrouble(listener: (message: string) => void): void {
    this.emitter.on("trouble", listener);
  }

  setFolders(folders: readonly string[]): void {
    this.folders = folders;
    this.discover();
  }

  setMergeRules(rules: MergeRules): void {
    this.mergeRules = rules;
    for (const session of this.sessions) session.setMergeRules(rules);
  }

  /** Undefined for a document that was closed. `edits` lead to the text from the one before, one after the other. */
  setText(path: string, text: (() => string) | undefined, edits?: readonly TextEdit[]): void {
    const isNew = !this.texts.has(path);
    if (text === undefined) this.texts.delete(path);
    else this.texts.set(path, text);
    for (const session of this.sessions) session.noteText(path, edits);
    if (isNew) this.discover();
  }

  isOpen(path: string): boolean {
    return this.texts.has(path);
  }

  /** Before its first load, a project does not know its files, and is taken to have those below its folder. */
  sessionOf(path: string): Session | undefined {
    return this.sessions.find((session) => session.uses(path)) ?? this.projects.get(projectAbove(path) ?? "");
  }

  session(projectPath: string): Session {
    const session = this.projects.get(projectPath);
    if (!session) throw new Refusal(`${projectPath} is not an open project.`);
    return session;
  }

  async draftProject(folder: string): Promise<string> {
    const thread = new Thread<Jobs>("job-worker");
    return thread.call((jobs) => jobs.draftProject(folder)).finally(() => thread.stop());
  }

  /** Says that what is shown of a project has changed. */
  announce(): void {
    this.emitter.emit("change");
  }

  close(): void {
    this.watcher.watch([]);
    for (const session of this.sessions) session.close();
  }

  /** Opens the project of each folder and of each document, and closes any whose file is gone. */
  private discover(): void {
    const atRoots = this.folders.map((folder) => join(folder, PROJECT_FILE));
    const unowned = [...this.texts.keys()].filter((path) => !this.sessions.some((session) => session.uses(path)));
    const candidates = new Set([
      ...this.projects.keys(),
      ...atRoots,
      ...unowned.flatMap((path) => projectAbove(path) ?? []),
    ]);
    const events: Events = {
      onChange: () => this.announce(),
      onAdvice: () => this.emitter.emit("advice"),
      onTrouble: (message) => this.emitter.emit("trouble", message),
    };
    this.watcher.watch(candidates);
    for (const path of candidates) {
      const session = this.projects.get(path);
      if (existsSync(path) === (session !== undefined)) continue;
      session?.close();
      if (session) this.projects.delete(path);
      else this.projects.set(path, new Session(path, this.texts, events, this.mergeRules));
      this.announce();
    }
  }
}

function projectAbove(path: string): string | undefined {
  const folder = dirname(path);
  if (folder === path) return undefined;
  const project = join(folder, PROJECT_FILE);
  return existsSync(project) ? project : projectAbove(folder);
}
