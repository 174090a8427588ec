import type { Box, ColourMode, Named, PathChoice } from "../../../../server/src/lsp/protocol";
import { around, cornersOf, longestSide, widened } from "../boxes";
import type { Host } from "../host";
import type { ShownProposal } from "../messages";
import type { Viewport } from "../viewport";
import type { Model } from "./model";
import { boxesOf } from "./preview";
import { rowHeight } from "./scene";
import { MODES } from "./schemes";

/** In rows: the least that is shown around something that the camera goes to. */
const LEAST_MARGIN = 8;

/** What the user can do by a key or a button, where that takes more than one choice. */
export class Actions {
  constructor(
    private readonly host: Host,
    private readonly model: Model,
    private readonly viewport: Viewport,
  ) {}

  /** From a search the camera goes close. From the cursor it moves as little as it can. */
  async select(subject: Named, camera: "close" | "along"): Promise<void> {
    const { model } = this;
    await model.choose({ subject, bank: undefined });
    const bounds = model.choices.subject === subject ? model.spotlight?.bounds : undefined;
    if (bounds && camera === "along") this.viewport.include(bounds);
    else this.approach(bounds);
  }

  async showPath(path: PathChoice | undefined): Promise<void> {
    await this.model.choose({ path });
    const points = this.model.path?.points ?? [];
    if (points.length > 0) this.approach(around(points));
  }

  togglePath(): void {
    void this.showPath(this.model.choices.path ? undefined : { kind: "path", check: "setup" });
  }

  /** A proposal of one bank opens on it. */
  async showProposal(proposal: ShownProposal): Promise<void> {
    await this.model.choose({ run: proposal.run, side: "before", bank: undefined, subject: undefined });
    const boxes = boxesOf(proposal);
    if (proposal.banks.length === 1) this.stepBank(1);
    else if (boxes.length > 0) this.approach(around(boxes.flatMap(cornersOf)));
  }

  stepBank(step: number): void {
    const { model } = this;
    const banks = model.proposal?.banks ?? [];
    const at = model.bank ? banks.indexOf(model.bank) : step > 0 ? -1 : 0;
    const bank = banks.at((at + step) % banks.length);
    if (!bank) return;
    void model.choose({ bank: bank.name, subject: undefined });
    const regions = bank.members.flatMap(({ region }) => region);
    this.approach(around([...boxesOf({ banks: [bank], resized: [] }).flatMap(cornersOf), ...regions]), 1);
  }

  toggleBank(): void {
    const { bank, verdicts } = this.model;
    if (bank) this.host.send({ kind: "judge", bank: bank.name, isAccepted: verdicts.rejected.includes(bank.name) });
  }

  toggleSide(): void {
    if (this.model.proposal)
      void this.model.choose({ side: this.model.choices.side === "before" ? "after" : "before" });
  }

  nextMode(): void {
    const modes = Object.keys(MODES) as ColourMode[];
    void this.model.choose({ mode: modes[(modes.indexOf(this.model.choices.mode) + 1) % modes.length] });
  }

  /** Frames a box with enough around it to see where it is. */
  approach(box: Box | undefined, leastMargin = LEAST_MARGIN): void {
    const { drawn } = this.model.sheet;
    if (!box || !drawn) return;
    const wide = widened(box, Math.max(longestSide(box) / 8, leastMargin * rowHeight(drawn)));
    if (longestSide(wide) < longestSide(drawn.floor.die)) this.viewport.frame(wide);
    else this.viewport.fit();
  }
}
