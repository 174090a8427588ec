/** What to draw, as layers from the bottom up, and the keys that explain them. */

import type { Blockage, Floor, WiringKind } from "../../../../server/src/lsp/protocol";
import { cornersOf, longestSide } from "../boxes";
import { mix, withOpacity, type Colour } from "../colours";
import { plain, type Layer, type Swatch } from "./layers";
import { memo } from "./memo";
import type { Model } from "./model";
import { previewKeys, previewLayers } from "./preview";
import { DISTINCT, HIDDEN, MODES, schemeFor, shadeFor, type Key, type Scheme } from "./schemes";
import { Shapes } from "./shapes";
import type { Drawn } from "./sheet";
import type { Theme } from "./theme";

/** How far cells fade, when something else is the point of the picture. */
const [FADED, HALF_FADED] = [0.55, 0.3];
const MOST_CASED = 60;
/** A selection of more cells than this stands out only if the rest fade. */
const FEW_CELLS = 12;
const CLEAR: Colour = [0, 0, 0, 0];
/** Wires fade in between these widths in pixels. From further away, they would be a wash that hides the cells. */
const WIRE_WIDTHS_PX = { power: [0.1, 1.5], signal: [0.6, 3] } as const;

export interface Scene {
  readonly layers: readonly Layer[];
  readonly keys: readonly Key[];
  /** By the index of a cell. */
  readonly colourOf: (cell: number) => Colour;
}

export function sceneOf(model: Model, drawn: Drawn, theme: Theme): Scene {
  const { spotlight, path, bank } = model;
  const { floor, colouring } = drawn;
  // The two sides of a proposal share a scale, so that they can be compared.
  const scale = model.before.drawn?.colouring;
  const scheme = schemeOf(scale?.mode === colouring.mode && !colouring.classes ? scale : colouring, theme);
  const isCrowd = (spotlight?.cells.count ?? 0) > FEW_CELLS;
  const neutral = MODES[colouring.mode].neutral;
  const fade = path || bank || isCrowd ? FADED : model.proposal?.banks.length ? HALF_FADED : 0;
  const [cells, macros] = cellLayers(drawn, scheme, theme, fade);
  return {
    colourOf: (cell) =>
      (drawn.macros.has(cell) ? macros : cells).palette[shadeFor(scheme, colouring.values[cell])].fill,
    layers: [
      ...floorLayers(floor, drawn.rows, theme, model.isShown("rows"), model.isShown("blockages")),
      cells,
      macros,
      ...wireLayers(model, drawn, "power"),
      ...wireLayers(model, drawn, "signal"),
      ...previewLayers(model, theme),
      ...spotlightLayers(model, theme),
    ],
    keys: [
      ...scheme.keys,
      ...(neutral && colouring.values.includes(Infinity) ? [{ colours: [theme.neutral], label: neutral }] : []),
      ...previewKeys(model, theme),
      ...(path ? [{ colours: [theme.ink], label: path.title, isLine: true }] : []),
    ],
  };
}

export function layerColour({ layers }: Floor, name: string): Colour {
  return DISTINCT[(layers.indexOf(name) + DISTINCT.length) % DISTINCT.length];
}

export function rowHeight({ rows, floor }: Drawn): number {
  return rows.count > 0 ? rows.box(0).y1 - rows.box(0).y0 : Math.min(floor.unitsPerMicron, longestSide(floor.die) / 50);
}

const schemeOf = memo(schemeFor);

const floorLayers = memo(
  (floor: Floor, rows: Shapes, theme: Theme, withRows: boolean, withBlockages: boolean): Layer[] => {
    const { ink, die, neutral } = theme;
    const corners = floor.outline.length > 0 ? floor.outline : cornersOf(floor.die);
    const looks: Record<Blockage["kind"], [fill: Colour, stroke: Colour]> = {
      hard: [withOpacity(ink, 0.16), withOpacity(ink, 0.5)],
      soft: [withOpacity(ink, 0.07), withOpacity(ink, 0.25)],
      routing: [withOpacity(DISTINCT[5], 0.08), withOpacity(DISTINCT[5], 0.4)],
      fence: [CLEAR, DISTINCT[1]],
    };
    const blockages = Object.entries(looks).map(([kind, [fill, stroke]]) =>
      plain(Shapes.ofBoxes(floor.blockages.flatMap((each) => (each.kind === kind ? each.box : []))), fill, stroke),
    );
    return [
      ...(floor.outline.length > 0 ? [] : [plain(Shapes.ofBoxes([floor.die]), die)]),
      ...(withRows ? [plain(rows, mix(die, ink, 0.03), mix(die, ink, 0.09), 0.75)] : []),
      ...(withBlockages ? blockages : []),
      plain(Shapes.ofLines(corners.map((corner, at) => [corner, corners[(at + 1) % corners.length]])), neutral),
    ];
  },
);

const shadesOf = memo(({ cells: { sources }, macros, colouring: { values } }: Drawn, scheme: Scheme): Uint8Array => {
  const shades = new Uint8Array(sources.length);
  for (let at = 0; at < sources.length; at++)
    shades[at] = macros.has(sources[at]) ? HIDDEN : shadeFor(scheme, values[sources[at]]);
  return shades;
});

/** A macro in full colour would shout down the cells. */
const cellLayers = memo((drawn: Drawn, scheme: Scheme, theme: Theme, fade: number): Layer[] => {
  const { cells, colouring } = drawn;
  const colours = [theme.physical, theme.neutral, ...scheme.colours].map((colour) => mix(colour, theme.die, fade));
  const paletteOf = (fillFade: number, strokeFade: number): Swatch[] => [
    { fill: CLEAR, stroke: CLEAR },
    ...colours.map((colour) => ({
      fill: mix(colour, theme.die, fillFade),
      stroke: mix(colour, theme.die, strokeFade),
    })),
  ];
  const [macros, indices] = [Shapes.ofBoxes([...drawn.macros.values()]), [...drawn.macros.keys()]];
  const macroShades = Uint8Array.from(macros.sources, (source) => shadeFor(scheme, colouring.values[indices[source]]));
  const overview = colouring.mode === "slack" ? "highest" : "any";
  return [
    { shapes: cells, shades: shadesOf(drawn, scheme), palette: paletteOf(0, 0.55), strokePx: 0.75, overview },
    { shapes: macros, shades: macroShades, palette: paletteOf(0.7, 0), strokePx: 1.25 },
  ];
});

function wireLayers(model: Model, { floor }: Drawn, kind: WiringKind): Layer[] {
  const layers = model.isShown(kind) ? [...(model.sheet.wires[kind]?.layers ?? [])] : [];
  return layers
    .filter(([name]) => model.isShown(`layer ${name}`))
    .sort(([a], [b]) => floor.layers.indexOf(a) - floor.layers.indexOf(b))
    .map(([name, shapes]) => {
      const [fill, stroke] = (kind === "power" ? [0.16, 0.45] : [0.6, 0.85]).map((share) =>
        withOpacity(layerColour(floor, name), share),
      );
      const { x0, y0, x1, y1 } = shapes.box(shapes.count >> 1);
      const [from, to] = WIRE_WIDTHS_PX[kind].map((widthPx) => widthPx / Math.max(1, Math.min(x1 - x0, y1 - y0)));
      return { ...plain(shapes, fill, stroke, 0.75), overview: "any", fadesIn: [from, to] };
    });
}

function spotlightLayers({ spotlight, path }: Model, { ink, background, selection }: Theme): Layer[] {
  /** A casing lets a line read over cells of any colour. */
  const cased = (lines: Shapes, colour: Colour, widthPx: number): Layer[] =>
    lines.count > MOST_CASED
      ? [plain(lines, withOpacity(colour, Math.max(0.25, Math.sqrt(MOST_CASED / lines.count))))]
      : [plain(lines, withOpacity(background, 0.8), undefined, widthPx + 2), plain(lines, colour, colour, widthPx)];
  const points = path?.points ?? [];
  const layers = cased(Shapes.ofLines(points.slice(1).map((point, at) => [points[at], point])), ink, 2);
  if (!spotlight) return layers;
  const { cells, wires, fanIn, fanOut } = spotlight;
  return [
    ...layers,
    {
      ...plain(cells, withOpacity(selection, 0.45), selection, 2),
      leastPx: cells.count > 1000 ? 1 : 4,
      overview: "any",
    },
    { ...plain(wires, selection), leastPx: 2 },
    ...cased(fanIn, withOpacity(ink, 0.75), 1),
    ...(wires.count > 0 ? [plain(fanOut, withOpacity(selection, 0.35))] : cased(fanOut, selection, 1.5)),
  ];
}
