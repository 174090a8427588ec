import type { Box, Named, Point, ProposedBank } from "../../../../server/src/lsp/protocol";
import { coalescing } from "../../coalescing";
import { powerText, timeText } from "../../wording";
import { around, contains } from "../boxes";
import { withOpacity } from "../colours";
import type { Drag } from "../gestures";
import type { Host } from "../host";
import type { Model } from "./model";
import { Moving } from "./moving";
import type { Pen } from "./pen";
import { MODES } from "./schemes";
import type { Drawn } from "./sheet";
import { Tooltip } from "./tooltip";
import type { Viewer } from "./viewer";

/** How far from the pointer something too small to hit may lie. */
const [CELL_REACH_PX, PORT_REACH_PX] = [2, 7];

/** What lies at a pixel. */
type Hit = { readonly box: Box } & (
  { readonly bank: ProposedBank } | { readonly port: string } | { readonly cell: number }
);

/** Pointing at the layout, clicking it, and the drags that do not pan. */
export class Pointer {
  readonly tooltip = new Tooltip();
  private pixel?: Point;
  private hit?: Hit;
  private band?: Box;
  private moving?: Moving;

  private readonly fetchHovered = coalescing(async () => {
    const { hit } = this;
    if (hit && "cell" in hit && (await this.model.sheet.loadDetails([hit.cell]).catch(() => false))) this.explain();
  });

  constructor(
    private readonly host: Host,
    private readonly model: Model,
    private readonly viewer: Viewer,
  ) {}

  hover(pixel: Point | undefined): void {
    if (this.moving) return;
    const hit = pixel && this.hitAt(pixel);
    if (JSON.stringify(hit?.box) !== JSON.stringify(this.hit?.box)) this.viewer.redraw();
    [this.pixel, this.hit] = [pixel, hit];
    this.explain();
    void this.fetchHovered();
  }

  /** Selects what is there, and opens its line. */
  async click(pixel: Point, file: "netlist" | "def"): Promise<void> {
    const { model } = this;
    const hit = this.hitAt(pixel);
    if (hit && "bank" in hit) {
      const names = hit.bank.members.map(({ name }) => name);
      this.host.send({ kind: "reveal", subject: { kind: "instance", names: names.slice(0, 1) }, file });
      await model.choose({ bank: hit.bank.name, subject: undefined });
      return;
    }
    const subject = hit && (await this.subjectOf(hit));
    if (subject) this.host.send({ kind: "reveal", subject, file });
    await model.choose({ subject, bank: undefined });
  }

  /** With Shift it selects a box, and from the selected cell it moves that. */
  grab(pixel: Point, { shiftKey }: MouseEvent): Drag | undefined {
    const { spotlight, proposal } = this.model;
    const { camera } = this.viewer.viewport;
    const grip = camera.toLayout(pixel);
    if (shiftKey) return this.selecting(grip);
    if (!spotlight?.instance || !spotlight.bounds || !contains(spotlight.bounds, grip) || proposal) return undefined;
    this.hover(undefined);
    return (this.moving = new Moving(
      this.host,
      camera,
      { name: spotlight.instance.name, box: spotlight.bounds, grip },
      (at) => {
        if (at && this.moving) this.tooltip.show(at, this.moving.lines);
        else this.tooltip.hide();
        if (!at) this.moving = undefined;
        this.viewer.redraw();
      },
    ));
  }

  sketch(pen: Pen): void {
    const { ink, selection } = pen.theme;
    if (this.hit) pen.box(this.hit.box, { fill: withOpacity(ink, 0.15), stroke: ink, widthPx: 1.5 });
    if (this.band) pen.box(this.band, { fill: withOpacity(selection, 0.15), stroke: selection, isDashed: true });
    this.moving?.sketch(pen);
  }

  private selecting(start: Point): Drag {
    const stretch = (band: Box | undefined): void => {
      this.band = band;
      this.viewer.redraw();
    };
    return {
      move: (pixel) => stretch(around([start, this.viewer.viewport.camera.toLayout(pixel)])),
      drop: () => {
        if (this.band) void this.model.choose({ subject: { kind: "area", box: this.band }, bank: undefined });
        stretch(undefined);
      },
      cancel: () => stretch(undefined),
    };
  }

  /** A proposed bank lies over the cells, and so comes first. */
  private hitAt(pixel: Point): Hit | undefined {
    const { proposal, sheet } = this.model;
    const { camera } = this.viewer.viewport;
    if (!sheet.drawn) return undefined;
    const { cells, floor } = sheet.drawn;
    const point = camera.toLayout(pixel);
    const bank = proposal?.banks.find(({ box }) => box && contains(box, point));
    if (bank?.box) return { bank, box: bank.box };
    const at = cells.pick(point, CELL_REACH_PX / camera.scale);
    if (at !== undefined) return { cell: cells.sources[at], box: cells.box(at) };
    const distance = ({ x, y }: Point): number => Math.hypot(x - point.x, y - point.y) * camera.scale;
    const ports = this.model.isShown("ports")
      ? floor.ports.filter((port) => distance(port.point) <= PORT_REACH_PX)
      : [];
    const port = ports.sort((a, b) => distance(a.point) - distance(b.point)).at(0);
    return port && { port: port.name, box: around([port.point]) };
  }

  private async subjectOf(hit: Exclude<Hit, { bank: unknown }>): Promise<Named | undefined> {
    if ("port" in hit) return { kind: "pin", names: [hit.port] };
    const { sheet } = this.model;
    await sheet.loadDetails([hit.cell]).catch(() => false);
    const name = sheet.detailsOf(hit.cell)?.name;
    return name === undefined ? undefined : { kind: "instance", names: [name] };
  }

  private explain(): void {
    const lines = this.hit && this.linesOf(this.hit);
    if (this.pixel && lines) this.tooltip.show(this.pixel, lines);
    else if (!this.moving) this.tooltip.hide();
  }

  private linesOf(hit: Hit): string[] | undefined {
    const { sheet, proposal } = this.model;
    if ("port" in hit) return [hit.port, "Port"];
    if ("bank" in hit)
      return [hit.bank.name, `New ${hit.bank.cell}, in place of`, ...hit.bank.members.map(({ name }) => name)];
    const details = sheet.detailsOf(hit.cell);
    if (!details || !sheet.drawn) return undefined;
    const { name, cell, slackPs, pins } = details;
    const newCell = sheet.side === "before" ? proposal?.resized.find((each) => each.name === name)?.cell : undefined;
    const bank = proposal?.banks.find(({ members }) => members.some((member) => member.name === name));
    return [
      name,
      newCell ? `${cell} → ${newCell}` : cell,
      ...(pins.length > 0 ? [`Setup slack: ${timeText(slackPs)}`] : []),
      ...valueText(sheet.drawn, hit.cell),
      ...(bank ? [`Merges into ${bank.name}`] : []),
    ];
  }
}

function valueText({ colouring: { mode, values, classes } }: Drawn, cell: number): string[] {
  const value = values[cell];
  if (mode === "slack" || !Number.isFinite(value)) return [];
  return [
    `${MODES[mode].name}: ${classes?.[value] ?? (mode === "power" ? powerText(value) : `${Math.round(100 * value)}%`)}`,
  ];
}
