import type { Named, SchematicSubject } from "../../../../server/src/lsp/protocol";
import { coalescing } from "../../coalescing";
import { button, element, refill, titled, toggle } from "../dom";
import { listenForGestures } from "../gestures";
import type { Host } from "../host";
import { coneOf, type News, type ShownDesign } from "../messages";
import { Viewport } from "../viewport";
import { LEGIBLE_SCALE, arrange } from "./arrangement";
import { figuresOf, svg, type Figure } from "./drawing";

const MOST_SCALE = 2.5;
const MOST_DEPTH = 30;
const KEY =
  "+ is a cell's or a wire's delay, @ the arrival since the clock's edge, both in ps. × counts a net's loads.";

/** The schematic view: a path or a cone, which follows edits and the cursor. */
export class Page {
  private readonly picture = svg("svg", {});
  private readonly surface = Object.assign(element("div", "surface", this.picture), {
    tabIndex: 0,
    ariaLabel: "Schematic",
  });
  private readonly viewport = new Viewport(this.surface, () => this.look());
  private readonly heading = element("h1", "spacer");
  private readonly tools = element("div", "actions");
  private readonly notice = element("p", "notice", "Timing the design…");
  private readonly root = element("div", "page");
  private design?: ShownDesign;
  private subject?: SchematicSubject;
  private drawnSubject?: SchematicSubject;
  private figures: readonly Figure[] = [];
  private cursor?: Named;

  private readonly refresh = coalescing(() =>
    this.draw().catch((error: unknown) => this.fail((error as Error).message)),
  );

  constructor(private readonly host: Host) {
    const { surface, viewport } = this;
    this.subject = (host.saved as { subject?: SchematicSubject } | undefined)?.subject;
    const nav = element("nav", "", this.heading, this.tools, ...viewport.buttons());
    this.root.append(nav, element("main", "", surface, this.notice), element("footer", "legend", KEY));
    document.body.append(this.root);
    listenForGestures(surface, {
      pan: (right, down) => viewport.pan(right, down),
      zoom: (factor, pixel) => viewport.zoom(factor, pixel),
      fit: () => viewport.fit(),
      click: (_, { target }) => this.reveal(target),
      keys: { Enter: () => this.reveal(document.activeElement) },
    });
    surface.addEventListener("dblclick", ({ target }) => {
      const root = this.figureAt(target)?.subject;
      const direction = this.subject?.kind === "cone" ? this.subject.direction : "in";
      if (root) this.choose(coneOf(root, direction));
    });
  }

  receive(news: News): void {
    if (news.kind === "cursor") this.highlight(news.subject);
    if (news.kind === "design") this.design = news.design;
    if (news.kind === "design" || news.kind === "schematic")
      this.choose(news.kind === "schematic" ? news.subject : this.subject);
  }

  private choose(subject: SchematicSubject | undefined): void {
    this.host.save({ project: this.design?.project, subject: (this.subject = subject) });
    if (subject) refill(this.tools, this.toolsFor(subject));
    void this.refresh();
  }

  private async draw(): Promise<void> {
    const { subject, design, viewport, surface } = this;
    if (!subject || !design) return;
    const schematic = await this.host.ask("slackline/schematic", { subject });
    if (!schematic) throw new Error("The project has errors. They are listed under Problems.");
    const { clientWidth, clientHeight } = surface.parentElement ?? surface;
    const arrangement = await arrange(schematic, subject.kind === "path", { width: clientWidth, height: clientHeight });
    this.figures = figuresOf(arrangement);
    this.picture.replaceChildren(...this.figures.map((figure) => figure.element));
    this.heading.textContent = schematic.title;
    this.notice.textContent = design.timing?.isStale
      ? "Stale: the project has errors"
      : schematic.isCut
        ? `Only the ${schematic.gates.length} nearest and worst gates are shown`
        : "";
    this.root.classList.add("drawn");
    // After an edit, the camera stays.
    const box = { x0: 0, y0: -arrangement.height, x1: arrangement.width, y1: 0 };
    viewport.open(box, MOST_SCALE, subject === this.drawnSubject ? viewport.vantage : undefined);
    const isTall = subject.kind === "path" && viewport.camera.scale < LEGIBLE_SCALE;
    if (isTall && subject !== this.drawnSubject) viewport.frame({ ...box, y0: (-box.x1 * clientHeight) / clientWidth });
    this.drawnSubject = subject;
    this.highlight(this.cursor);
  }

  private fail(message: string): void {
    this.root.classList.remove("drawn");
    this.heading.textContent = "";
    this.notice.textContent = message;
  }

  private toolsFor(subject: SchematicSubject): HTMLElement[] {
    if (subject.kind === "path") {
      const checks = (["setup", "hold"] as const).map((check) =>
        toggle(check === "setup" ? "Setup" : "Hold", subject.check === check, () => this.choose({ ...subject, check })),
      );
      return [element("div", "switch", ...checks)];
    }
    const directions = (["in", "out"] as const).map((direction) =>
      toggle(`Fan-${direction}`, subject.direction === direction, () => this.choose({ ...subject, direction })),
    );
    const reach = (label: string, title: string, depth: number): HTMLElement =>
      Object.assign(
        titled(
          button(label, "", () => this.choose({ ...subject, depth })),
          title,
        ),
        { disabled: depth < 1 || depth > MOST_DEPTH },
      );
    return [
      element("div", "switch", ...directions),
      reach("‹", "One level fewer", subject.depth - 1),
      element("span", "faint", `Depth ${subject.depth}`),
      reach("›", "One level more", subject.depth + 1),
    ];
  }

  private look(): void {
    const { x0, y0, x1, y1 } = this.viewport.camera.box;
    this.picture.setAttribute("viewBox", `${x0} ${-y1} ${x1 - x0} ${y1 - y0}`);
  }

  /** A pin lights its gate. */
  private highlight(cursor: Named | undefined): void {
    this.cursor = cursor;
    const owners = cursor?.kind === "pin" ? cursor.names.map((name) => name.slice(0, name.lastIndexOf("/"))) : [];
    const names = new Set([...(cursor?.names ?? []), ...owners]);
    for (const { element: figure, subject } of this.figures) {
      const isAlike = subject.kind === "pin" || (subject.kind === "net") === (cursor?.kind === "net");
      figure.classList.toggle("current", isAlike && names.has(subject.names[0]));
    }
  }

  private reveal(target: EventTarget | null): void {
    const subject = this.figureAt(target)?.subject;
    this.highlight(subject);
    if (subject) this.host.send({ kind: "reveal", subject, file: "netlist" });
  }

  private figureAt(target: EventTarget | null): Figure | undefined {
    return this.figures.find((figure) => target instanceof Node && figure.element.contains(target));
  }
}
