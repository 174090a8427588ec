import type { Box, Landing, Point } from "../../../../server/src/lsp/protocol";
import { coalescing } from "../../coalescing";
import { counted, timeText } from "../../wording";
import type { Camera } from "../camera";
import { withOpacity } from "../colours";
import type { Drag } from "../gestures";
import type { Host } from "../host";
import type { Pen } from "./pen";

/** A cell that is being dragged. The server seats and times it wherever it is held, and a drop makes that move. */
export class Moving implements Drag {
  private pixel: Point;
  /** A text is why it cannot go there. */
  private outcome?: Landing | string;
  private isOver = false;

  private readonly tryOut = coalescing(async () => {
    const { x0, y0 } = this.held;
    const params = { instance: this.cell.name, corner: { x: Math.round(x0), y: Math.round(y0) } };
    this.outcome = await this.host.ask("slackline/tryMove", params).catch((error: unknown) => (error as Error).message);
    if (!this.isOver) this.onChange(this.pixel);
  });

  /** `onChange` is given no pixel once the drag is over. */
  constructor(
    private readonly host: Host,
    private readonly camera: Camera,
    private readonly cell: { readonly name: string; readonly box: Box; readonly grip: Point },
    private readonly onChange: (pixel?: Point) => void,
  ) {
    this.pixel = camera.toPixel(cell.grip);
  }

  /** For a tooltip. */
  get lines(): string[] {
    const { outcome, cell } = this;
    if (typeof outcome !== "object") return [cell.name, outcome ?? "Timing…"];
    const { effect, pushed, unrouted } = outcome;
    const change = (name: string, ps: number): string[] =>
      Math.abs(ps) < 0.05 ? [] : [`${name}: ${timeText(Math.abs(ps))} ${ps > 0 ? "better" : "worse"}`];
    return [
      cell.name,
      `Setup slack: ${effect.slacksPs.map(timeText).join(" → ")}`,
      ...change("Total setup slack", effect.totalPs),
      ...change("Total hold slack", effect.holdPs),
      ...(effect.violations > 0 ? [`${counted(effect.violations, "more violation")} of slew or load`] : []),
      ...(pushed.length > 0 ? [`Pushes ${counted(pushed.length, "cell")}`] : []),
      ...(unrouted > 0 ? [`Removes the routing of ${counted(unrouted, "net")}`] : []),
    ];
  }

  move(pixel: Point): void {
    this.onChange((this.pixel = pixel));
    void this.tryOut();
  }

  drop(): void {
    void this.tryOut().then(() => {
      const { outcome, cell } = this;
      const hasMoved =
        typeof outcome === "object" && (outcome.box.x0 !== cell.box.x0 || outcome.box.y0 !== cell.box.y0);
      if (hasMoved) this.host.send({ kind: "move", instance: cell.name, fix: outcome.fix });
      this.cancel();
    });
  }

  cancel(): void {
    this.isOver = true;
    this.onChange();
  }

  sketch(pen: Pen): void {
    const { outcome, held } = this;
    const { ink, selection } = pen.theme;
    pen.box(held, { stroke: ink, isDashed: true });
    if (typeof outcome !== "object") return;
    for (const box of outcome.pushed) pen.box(box, { fill: withOpacity(ink, 0.2), stroke: ink });
    pen.box(outcome.box, { fill: withOpacity(selection, 0.7), stroke: selection, widthPx: 2 });
  }

  private get held(): Box {
    const [{ box, grip }, { x, y }] = [this.cell, this.camera.toLayout(this.pixel)];
    const [dx, dy] = [x - grip.x, y - grip.y];
    return { x0: box.x0 + dx, y0: box.y0 + dy, x1: box.x1 + dx, y1: box.y1 + dy };
  }
}
