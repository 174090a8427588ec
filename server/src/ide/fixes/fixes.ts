import { sortedBy } from "../../base/collections";
import { Refusal } from "../../base/diagnostics";
import type { Point } from "../../base/geometry";
import { editsOf } from "../../eco/write-back";
import type { Merges } from "../advice";
import { annotate, type Desk } from "../desk";
import { thingsOf } from "../drawing/subjects";
import type { Landing } from "../drawing/views";
import { fileChange } from "../file-change";
import type { Statement } from "../statements";
import type { TimedProject } from "../timed-project";
import type { FileChange, Fixes as Offered, Lines } from "../views";
import { buffering } from "./buffering";
import { moving } from "./moving";
import { pathRepair } from "./path-repair";
import { resizings } from "./resizing";
import { splitting } from "./splitting";
import { gainOf, worstSlack, type Measured } from "./trial";

/** Above this many pins, the dearer fixes wait until the user asks. */
const MOST_PINS_UNASKED = 15_000;
const MOST_KEPT = 64;

/** Changes to the instance at the cursor, each timed in full before it is offered. */
export class Fixes {
  private readonly kept = new Map<number, { readonly generation: number; readonly fix: Measured }>();
  private serial = 0;

  constructor(
    private readonly desk: Desk,
    private readonly merges: Merges,
  ) {}

  /** For the statement within some lines, if there is just one. */
  at(path: string, lines: Lines, isAskedFor: boolean): Offered {
    const { desk } = this;
    const statements = desk.isStale ? [] : this.statementsAt(path, lines);
    const { timed } = desk;
    if (!timed || statements.length !== 1) return { fixes: [], isSelection: statements.length > 1 };
    const fixes = find(timed, statements[0], isAskedFor).map((fix) => ({
      id: this.keep(fix),
      name: fix.name,
      effect: fix.effect,
    }));
    return { fixes, merge: this.merges.at(statements[0]), isSelection: false };
  }

  /** Where an instance would land, if its lower left corner were dropped at a point. */
  move(name: string, corner: Point): Landing {
    const { timed, isStale } = this.desk;
    const instance = timed && thingsOf(timed.analysis, { kind: "instance", names: [name] }).instances.at(0);
    if (!timed || isStale || instance === undefined)
      throw new Refusal("The files have changed, and are not timed yet.");
    const fix = moving(timed, instance, corner);
    return { fix: this.keep(fix), box: fix.box, pushed: fix.pushed, effect: fix.effect, unrouted: fix.unrouted };
  }

  /** The full names of the instances whose statements lie within some lines. */
  instancesWithin(path: string, lines: Lines): string[] {
    const names = this.desk.timed?.project.design.netlist.instanceNames ?? [];
    return this.statementsAt(path, lines).flatMap(({ instances }) => instances.map((instance) => names[instance]));
  }

  /** The edits of every file that carry out a fix. */
  changes(id: number): FileChange[] {
    const { desk } = this;
    const [kept, timed] = [this.kept.get(id), desk.timed];
    if (!timed || desk.isStale || kept?.generation !== desk.generation)
      throw new Refusal("The design has changed since this fix was measured. Ask for it again.");
    const { journal, timers } = timed.analysis;
    const edits = journal.tryOut(
      () =>
        kept.fix.make() &&
        editsOf(
          timed.project,
          journal,
          timers.map(({ wires }) => wires),
        ),
    );
    return (edits ?? []).map((edit) => fileChange(edit, desk.saved(edit.source.path)));
  }

  private keep(fix: Measured): number {
    this.kept.set(++this.serial, { generation: this.desk.generation, fix });
    this.kept.delete(this.serial - MOST_KEPT);
    return this.serial;
  }

  /** A statement that runs over several lines has its name on the first. */
  private statementsAt(path: string, lines: Lines): Statement[] {
    const within = annotate(this.desk, path, lines, (_, statement) => statement);
    const source = this.desk.timed?.statements.source(path);
    const around =
      source && !this.desk.isStale ? this.desk.timed?.statements.reachingInto(source, lines.first) : undefined;
    return [...(around ? [around] : []), ...within].filter(({ instances }) => instances.length > 0);
  }
}

/** Editors ask at each move of the cursor. Unless the user has asked too, only an instance that fails is worth the time. */
function find(timed: TimedProject, { instances }: Statement, isAskedFor: boolean): Measured[] {
  const [instance] = instances;
  const [isAlone, fails] = [instances.length === 1, worstSlack(timed, instances) < 0];
  if (!fails && !isAskedFor) return [];
  const isThorough = fails && (isAskedFor || timed.project.design.netlist.pinCount <= MOST_PINS_UNASKED);
  const mendings = [
    ...resizings(timed, instances),
    ...(isThorough && isAlone ? buffering(timed, instance) : []),
    ...(isThorough ? pathRepair(timed, instances) : []),
  ];
  const bestFirst = sortedBy(mendings, (each) => (fails ? -gainOf(each) : each.effect.powerW));
  return [...bestFirst, ...(isAlone ? splitting(timed, instance) : [])];
}
