import { css, type Colour } from "../colours";
import { element } from "../dom";
import type { Key } from "./schemes";

export function legendOf(title: string, keys: readonly Key[]): HTMLElement[] {
  return [
    element("b", "", title),
    ...keys.map(({ before, colours, label, isLine }) => {
      const shape = isLine ? "stroke" : colours.length > 1 ? "ramp" : "swatch";
      return element(
        "span",
        `key ${before === undefined && shape === "ramp" ? "joined" : ""}`,
        before ?? "",
        swatch(shape, colours),
        label,
      );
    }),
  ];
}

export function swatch(shape: "swatch" | "ramp" | "stroke", colours: readonly Colour[]): HTMLElement {
  const made = element("span", shape);
  made.style.background =
    colours.length > 1 ? `linear-gradient(to right, ${colours.map(css).join()})` : css(colours[0]);
  return made;
}
