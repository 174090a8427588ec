import type { Point } from "../../../../server/src/lsp/protocol";
import { element } from "../dom";

const GAP_PX = 14;

export class Tooltip {
  readonly element = Object.assign(element("div", "tooltip"), { hidden: true, role: "tooltip" });

  hide(): void {
    this.element.hidden = true;
  }

  /** Beside a pixel of its parent, on the side that has room. */
  show({ x, y }: Point, [title, ...lines]: readonly string[]): void {
    const { element: tip } = this;
    tip.replaceChildren(element("b", "", title), ...lines.map((line) => element("div", "", line)));
    tip.hidden = false;
    const beside = (at: number, size: number, room = Infinity): string =>
      `${Math.max(0, at + GAP_PX + size <= room ? at + GAP_PX : at - GAP_PX - size)}px`;
    tip.style.left = beside(x, tip.offsetWidth, tip.parentElement?.clientWidth);
    tip.style.top = beside(y, tip.offsetHeight, tip.parentElement?.clientHeight);
  }
}
