import { element } from "../dom";
import { swatch } from "./legend";
import type { Model } from "./model";
import { layerColour } from "./scene";
import type { Drawn } from "./sheet";

/** A check box for each kind of thing that the design has, and for each layer with wires. */
export function layerChoices(model: Model, { floor }: Drawn): HTMLElement[] {
  const choice = (name: string, ...label: (string | Node)[]): HTMLElement => {
    const box = Object.assign(element("input", ""), { type: "checkbox", checked: model.isShown(name) });
    box.addEventListener("change", () => void model.choose({ shown: { ...model.choices.shown, [name]: box.checked } }));
    return element("label", "", box, ...label);
  };
  const { power, signal } = model.sheet.wires;
  const wired = new Set([...(power?.layers.keys() ?? []), ...(signal?.layers.keys() ?? [])]);
  const layers = [...wired].sort((a, b) => floor.layers.indexOf(a) - floor.layers.indexOf(b));
  return [
    choice("rows", "Rows"),
    choice("names", "Names and pins"),
    ...(floor.ports.length > 0 ? [choice("ports", "Ports")] : []),
    ...(floor.blockages.length > 0 ? [choice("blockages", "Blockages")] : []),
    ...(power?.layers.size === 0 ? [] : [choice("power", "Power stripes")]),
    ...(floor.routedNets > 0
      ? [choice("signal", signal?.isCut ? "Signal wires (too many for all)" : "Signal wires")]
      : []),
    ...layers.map((name) => choice(`layer ${name}`, swatch("swatch", [layerColour(floor, name)]), name)),
  ];
}
