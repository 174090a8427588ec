import type {
  ColourMode,
  DrawnPath,
  PathChoice,
  ProposedBank,
  Side,
  Spotlight,
  Subject,
  WiringKind,
} from "../../../../server/src/lsp/protocol";
import { coalescing } from "../../coalescing";
import type { Host } from "../host";
import type { ShownDesign, ShownProposal, Verdicts } from "../messages";
import type { Vantage } from "../viewport";
import { Sheet } from "./sheet";
import type { Shapes } from "./shapes";
import { unpackShapes } from "./unpack";

/** Above this, signal wires are read only once the user asks for them. */
const MOST_NETS_UNASKED = 20_000;

/** All that the user has chosen. It is saved, and outlasts the page. */
export interface Choices {
  readonly project?: string;
  readonly mode: ColourMode;
  /** By the name of a layer, or of a kind of thing. */
  readonly shown: Readonly<Record<string, boolean | undefined>>;
  readonly path?: PathChoice;
  readonly subject?: Subject;
  readonly side: Side;
  /** That of the proposal that `side` and `bank` were chosen for. */
  readonly run?: string;
  /** The bank of the proposal that is looked at. */
  readonly bank?: string;
  readonly vantage?: Vantage;
}

export type Lit = Omit<Spotlight, "cells" | "fanIn" | "fanOut" | "wires"> &
  Record<"cells" | "fanIn" | "fanOut" | "wires", Shapes>;

/** Keeps what the view has in step with the design and the user's choices. */
export class Model {
  choices: Choices;
  design?: ShownDesign;
  proposal?: ShownProposal;
  moves?: Shapes;
  verdicts: Verdicts = { rejected: [], areVerified: true };
  spotlight?: Lit;
  path?: DrawnPath;
  /** Why the last refresh failed. */
  failure = "";
  onChange = (): void => undefined;
  private readonly sheets: Record<Side, Sheet>;
  /** For each thing that is fetched, what it was last fetched for. */
  private readonly stamps = new Map<string, string>();

  /** Resolves once the view has all that it should. */
  readonly refresh = coalescing(async () => {
    try {
      await this.fetchAll();
      this.failure = "";
    } catch (error) {
      this.failure = (error as Error).message;
    }
    this.onChange();
  });

  constructor(private readonly host: Host) {
    this.choices = { mode: "slack", shown: {}, side: "before", ...(host.saved as Partial<Choices> | undefined) };
    this.sheets = { before: new Sheet(host, "before"), after: new Sheet(host, "after") };
  }

  /** The design as it is stands in until its proposal has come. */
  get sheet(): Sheet {
    const { before, after } = this.sheets;
    return this.proposal && this.choices.side === "after" && after.drawn ? after : before;
  }

  get before(): Sheet {
    return this.sheets.before;
  }

  get bank(): ProposedBank | undefined {
    return this.proposal?.banks.find(({ name }) => name === this.choices.bank);
  }

  isShown(name: string): boolean {
    const isDear = name === "signal" && (this.sheet.drawn?.floor.routedNets ?? 0) > MOST_NETS_UNASKED;
    return this.choices.shown[name] ?? !isDear;
  }

  choose(choices: Partial<Choices>): Promise<void> {
    this.remember(choices);
    if (!this.choices.subject) this.spotlight = undefined;
    if (!this.choices.path) this.path = undefined;
    this.onChange();
    return this.refresh();
  }

  /** For a choice that needs nothing fetched or rebuilt. */
  remember(choices: Partial<Choices>): void {
    this.host.save((this.choices = { ...this.choices, ...choices }));
  }

  /** The picture comes first, and is shown while the rest is on its way. */
  private async fetchAll(): Promise<void> {
    const { host, design, proposal, sheets } = this;
    const { mode, subject, path } = this.choices;
    if (!design) return;
    const side = proposal ? this.choices.side : "before";
    const version = [design.project, design.revision, side === "after" && proposal?.serial];
    const sheet = sheets[side];
    await this.renew("before", [design.project, design.revision, mode], () => sheets.before.load(mode));
    if (side === "after") await this.renew("after", [version, mode], () => sheet.load(mode));
    await this.renew("moves", proposal?.serial, async () => {
      this.moves = proposal && (await unpackShapes("lines", proposal.moves));
    });
    await this.renew("spotlight", [version, subject], async () => {
      const found = subject && (await host.ask("slackline/spotlight", { side, subject }));
      this.spotlight = found ? await lit(found) : undefined;
    });
    await this.renew("path", [version, path], async () => {
      this.path = (path && (await host.ask("slackline/drawnPath", { side, path }))) ?? undefined;
    });
    for (const kind of ["power", "signal"] satisfies WiringKind[]) {
      if (sheet.drawn && this.isShown(kind))
        await this.renew(`${side} ${kind}`, sheet.drawn.key.edition, () => sheet.loadWires(kind));
    }
  }

  private async renew(name: string, basis: unknown, fetch: () => Promise<void>): Promise<void> {
    const stamp = JSON.stringify([basis]);
    if (this.stamps.get(name) === stamp) return;
    await fetch();
    this.stamps.set(name, stamp);
    this.onChange();
  }
}

async function lit(spotlight: Spotlight): Promise<Lit> {
  const [cells, wires, fanIn, fanOut] = await Promise.all([
    unpackShapes("boxes", spotlight.cells),
    unpackShapes("boxes", spotlight.wires),
    unpackShapes("lines", spotlight.fanIn),
    unpackShapes("lines", spotlight.fanOut),
  ]);
  return { ...spotlight, cells, wires, fanIn, fanOut };
}
