import type { Choice, Offer } from "../../../server/src/lsp/protocol";

type Kind = keyof Choice;

/** Which changes of a proposal the user wants. At first, all. */
export class Ticks {
  private readonly unticked = new Set<string>();
  private verified = "";

  constructor(
    readonly whole: Offer,
    private readonly onChange: () => void = () => undefined,
  ) {}

  /** Whether the proposal, as it stands, is just what is ticked. */
  get areVerified(): boolean {
    return this.verified === this.state;
  }

  get choice(): Choice {
    const ticked = (kind: "banks" | "resized"): string[] =>
      this.whole[kind].map(({ name }) => name).filter((name) => this.has(kind, name));
    const [swaps, moves, skews] = (["swaps", "moves", "skews"] as const).map((kind) => this.has(kind));
    return { banks: ticked("banks"), resized: ticked("resized"), swaps, moves, skews };
  }

  get rejectedBanks(): string[] {
    return this.whole.banks.map(({ name }) => name).filter((name) => !this.has("banks", name));
  }

  has(kind: Kind, name = ""): boolean {
    return !this.unticked.has(`${kind} ${name}`);
  }

  set(kind: Kind, names: readonly string[], isTicked: boolean): void {
    for (const name of names) {
      if (isTicked) this.unticked.delete(`${kind} ${name}`);
      else this.unticked.add(`${kind} ${name}`);
    }
    this.onChange();
  }

  /** Has the ticked changes verified. A tick that is changed meanwhile is not among them. */
  async verify(check: (choice: Choice) => Promise<Offer>): Promise<Offer> {
    const { state } = this;
    const offer = await check(this.choice);
    this.verified = state;
    return offer;
  }

  /** Equal for equal ticks. */
  get state(): string {
    return [...this.unticked].sort().join("\n");
  }
}
