import type { ColourMode } from "../../../../server/src/lsp/protocol";
import { button, element, refill, titled } from "../dom";
import type { Viewport } from "../viewport";
import type { Actions } from "./actions";
import { layerChoices } from "./layer-menu";
import type { Model } from "./model";
import { MODES } from "./schemes";
import type { SearchBox } from "./search-box";

export class Toolbar {
  readonly element: HTMLElement;
  private readonly modes = titled(element("select", ""), "Colour by (c)");
  private readonly layers = element("div", "popup");
  private readonly path: HTMLElement;

  constructor(
    private readonly model: Model,
    {
      search,
      actions,
      viewport,
      onExport,
    }: { search: SearchBox; actions: Actions; viewport: Viewport; onExport: () => void },
  ) {
    const { modes } = this;
    modes.append(...Object.entries(MODES).map(([mode, { name }]) => new Option(name, mode)));
    modes.addEventListener("change", () => void model.choose({ mode: modes.value as ColourMode }));
    const menu = element("details", "menu", element("summary", "", "Layers"), this.layers);
    addEventListener("pointerdown", ({ target }) => (menu.open &&= menu.contains(target as Node)));
    addEventListener("keydown", ({ key }) => (menu.open &&= key !== "Escape"));
    this.path = titled(
      button("Path", "", () => actions.togglePath()),
      "Critical path (p)",
    );
    const png = titled(button("PNG", "", onExport), "Export PNG");
    this.element = element("nav", "", search.element, modes, menu, this.path, ...viewport.buttons(), png);
  }

  update(): void {
    const { model } = this;
    const { choices, sheet } = model;
    this.modes.value = choices.mode;
    this.path.ariaPressed = String(choices.path !== undefined);
    refill(this.layers, sheet.drawn ? layerChoices(model, sheet.drawn) : []);
  }
}
