import type { Named } from "../../../../server/src/lsp/protocol";
import { coalescing } from "../../coalescing";
import { element } from "../dom";

const KINDS: Record<Named["kind"], string> = {
  instance: "instance",
  pin: "pin",
  net: "net",
  block: "block",
  cell: "cell type",
  clock: "clock",
  pattern: "all that match",
};

/** Finds instances, nets, blocks and cell types by a part of their names. */
export class SearchBox {
  readonly input = element("input", "");
  private readonly list = Object.assign(element("ul", "popup"), { role: "listbox", id: "found" });
  readonly element = element("div", "search", this.input, this.list);
  private found: readonly Named[] = [];
  private active = 0;

  private readonly look = coalescing(async () => {
    const found = await this.find(this.input.value.trim()).catch(() => []);
    this.show(document.activeElement === this.input ? found : []);
  });

  /** `onEnd` is given what was picked, if anything was. */
  constructor(
    private readonly find: (text: string) => Promise<readonly Named[]>,
    private readonly onEnd: (picked?: Named) => void,
  ) {
    const { input } = this;
    Object.assign(input, { role: "combobox", ariaLabel: "Find", placeholder: "Find (/)", spellcheck: false });
    input.setAttribute("aria-controls", this.list.id);
    input.addEventListener("input", () => void this.look());
    input.addEventListener("focus", () => input.select());
    input.addEventListener("blur", () => this.show([]));
    input.addEventListener("keydown", (event) => this.press(event));
  }

  private press(event: KeyboardEvent): void {
    const { key } = event;
    const { found, active } = this;
    if (key === "Escape") this.onEnd();
    else if (key === "Enter")
      void (found.length > 0 && active > 0 ? Promise.resolve() : this.look()).then(() => this.pick(this.active));
    else if (key === "ArrowDown" || key === "ArrowUp")
      this.show(found, (active + (key === "ArrowDown" ? 1 : found.length - 1)) % found.length);
    else return;
    event.preventDefault();
  }

  private pick(index: number): void {
    if (index < this.found.length) this.onEnd(this.found[index]);
  }

  private show(found: readonly Named[], active = 0): void {
    [this.found, this.active] = [found, active];
    const rows = found.map(({ kind, names }, index) => {
      const row = element("li", "", element("span", "name", names[0]), element("span", "faint", KINDS[kind]));
      // Before the input loses the focus, and the list with it.
      row.addEventListener("mousedown", (event) => {
        event.preventDefault();
        this.pick(index);
      });
      return Object.assign(row, { role: "option", ariaSelected: String(index === active) });
    });
    const isInVain = found.length === 0 && this.input.value.trim() !== "" && document.activeElement === this.input;
    this.list.replaceChildren(...(isInVain ? [element("li", "faint", "Nothing has that in its name.")] : rows));
    this.input.ariaExpanded = String(found.length > 0);
    rows.at(active)?.scrollIntoView({ block: "nearest" });
  }
}
