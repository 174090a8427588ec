import { coalescing } from "../../coalescing";
import { element, refill } from "../dom";
import { listenForGestures, type Gestures } from "../gestures";
import type { Host } from "../host";
import type { News } from "../messages";
import { Actions } from "./actions";
import { annotate } from "./annotations";
import { inspectorOf } from "./inspector";
import { labelCells } from "./labels";
import { legendOf } from "./legend";
import type { Model } from "./model";
import { Pointer } from "./pointer";
import { proposalBar } from "./proposal-bar";
import { sceneOf, type Scene } from "./scene";
import { MODES } from "./schemes";
import { SearchBox } from "./search-box";
import { snapshotOf } from "./snapshot";
import { onThemeChange, readTheme } from "./theme";
import { Toolbar } from "./toolbar";
import { Viewer, type Frame } from "./viewer";

const MOST_PX_PER_MICRON = 2000;

/** The layout view: a proposal's figures, the tools, the picture and its legend. */
export class Page {
  private readonly viewer: Viewer = new Viewer(() => this.frame(), {
    onMove: () => this.pointer.hover(undefined),
    onRest: () => this.opened && this.model.remember({ vantage: this.viewer.viewport.vantage }),
  });
  private readonly header = element("header", "");
  private readonly legend = element("footer", "legend");
  private readonly notice = element("p", "notice");
  private readonly inspector = Object.assign(element("aside", "inspector"), { ariaLive: "polite" });
  private readonly root = element("div", "page");
  private readonly actions: Actions;
  private readonly pointer: Pointer;
  private readonly search: SearchBox;
  private readonly toolbar: Toolbar;
  private theme = readTheme();
  private scene?: Scene;
  /** The project and the die that the camera is on. */
  private opened = "";
  private near: readonly number[] = [];

  private readonly fetchNear = coalescing(async () => {
    if (await this.model.sheet.loadDetails(this.near).catch(() => false)) this.viewer.relabel();
  });

  constructor(
    private readonly host: Host,
    private readonly model: Model,
  ) {
    const { viewer, root } = this;
    const { viewport, surface } = viewer;
    const actions = (this.actions = new Actions(host, model, viewport));
    this.pointer = new Pointer(host, model, viewer);
    const search = (this.search = new SearchBox(
      (text) => host.ask("slackline/search", { side: model.sheet.side, text }),
      (picked) => {
        surface.focus();
        if (picked) void actions.select(picked, "close");
      },
    ));
    this.toolbar = new Toolbar(model, { search, actions, viewport, onExport: () => this.export() });
    const main = element("main", "", surface, this.notice, this.inspector, this.pointer.tooltip.element);
    root.append(this.header, this.toolbar.element, main, this.legend);
    document.body.append(root);
    listenForGestures(surface, this.gestures());
    model.onChange = () => this.render();
    onThemeChange(() => {
      this.theme = readTheme();
      this.render();
    });
    this.render();
  }

  receive(news: News): void {
    const { model, actions } = this;
    if (news.kind === "design") {
      const { project } = (model.design = news.design);
      if (project !== model.choices.project)
        model.remember({ project, vantage: undefined, subject: undefined, path: undefined });
    } else if (news.kind === "proposal") {
      model.proposal = news.proposal;
      if (news.proposal && news.proposal.run !== model.choices.run) void actions.showProposal(news.proposal);
    } else if (news.kind === "verdicts") model.verdicts = news.verdicts;
    else if (news.kind === "cursor") void actions.select(news.subject, "along");
    else if (news.kind === "path") void actions.showPath(news.path);
    void model.choose({});
  }

  private gestures(): Gestures {
    const { host, model, actions, pointer } = this;
    const { viewport } = this.viewer;
    const { camera } = viewport;
    return {
      pan: (right, down) => viewport.pan(right, down),
      zoom: (factor, pixel) => viewport.zoom(factor, pixel),
      fit: () => viewport.fit(),
      hover: (pixel) => pointer.hover(pixel),
      click: (pixel, { altKey }) => void pointer.click(pixel, altKey ? "def" : "netlist"),
      grab: (pixel, event) => pointer.grab(pixel, event),
      keys: {
        "/": () => this.search.input.focus(),
        " ": () => void pointer.click({ x: camera.width / 2, y: camera.height / 2 }, "netlist"),
        Enter: () =>
          model.choices.subject && host.send({ kind: "reveal", subject: model.choices.subject, file: "netlist" }),
        Escape: () => void model.choose({ subject: undefined, bank: undefined }),
        z: () => actions.approach(model.spotlight?.bounds),
        c: () => actions.nextMode(),
        p: () => actions.togglePath(),
        b: () => actions.toggleSide(),
        x: () => actions.toggleBank(),
        "[": () => actions.stepBank(-1),
        "]": () => actions.stepBank(1),
      },
    };
  }

  private render(): void {
    const { host, model, theme, viewer } = this;
    const { drawn } = model.sheet;
    this.scene = drawn && model.design?.timing ? sceneOf(model, drawn, theme) : undefined;
    this.root.classList.toggle("drawn", this.scene !== undefined);
    this.notice.textContent = this.noticeText();
    refill(this.header, model.proposal ? proposalBar(host, model, model.proposal) : []);
    refill(
      this.inspector,
      inspectorOf(host, model, (step) => this.actions.stepBank(step)),
    );
    this.toolbar.update();
    if (!drawn || !this.scene) return;
    const { floor, colouring } = drawn;
    this.legend.replaceChildren(...legendOf(MODES[colouring.mode].name, this.scene.keys));
    const opened = JSON.stringify([model.choices.project, floor.die]);
    if (opened !== this.opened) {
      const vantage = this.opened === "" ? model.choices.vantage : undefined;
      this.opened = opened;
      viewer.viewport.open(floor.die, MOST_PX_PER_MICRON / floor.unitsPerMicron, vantage);
    }
    viewer.relabel();
  }

  private frame(): Frame | undefined {
    const { model, scene, theme } = this;
    const { drawn } = model.sheet;
    if (!scene || !drawn) return undefined;
    return {
      layers: scene.layers,
      theme,
      label: (pen) => {
        this.near = labelCells(pen, model, drawn, scene);
        if (this.near.length > 0) void this.fetchNear();
      },
      annotate: (pen) => {
        annotate(pen, model, drawn.floor);
        this.pointer.sketch(pen);
      },
    };
  }

  private noticeText(): string {
    const { design, failure, sheet } = this.model;
    if (design && !design.timing) return "The project has errors. They are listed under Problems.";
    if (failure) return failure;
    if (sheet.drawn === undefined) return "Timing the design…";
    if (sheet.drawn === null) return 'The design is not placed. Name a "def" and its "lef" files in slackline.json.';
    return design?.timing?.isStale ? "Stale: the project has errors" : "";
  }

  private export(): void {
    const { scene, model } = this;
    const { drawn } = model.sheet;
    if (!scene || !drawn) return;
    const { mode } = drawn.colouring;
    const pngBase64 = snapshotOf(this.viewer, `${drawn.floor.top}: ${MODES[mode].name}`, scene.keys, this.theme);
    this.host.send({ kind: "save", name: `${drawn.floor.top}-${mode}`, pngBase64 });
  }
}
