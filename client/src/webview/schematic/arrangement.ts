/** Where the gates and wires of a schematic go, with y downward. ELK decides. */

import ELK, { type ElkExtendedEdge, type ElkNode } from "elkjs/lib/elk.bundled.js";
import type { Gate, Point, Schematic, SchematicWire } from "../../../../server/src/lsp/protocol";
import { outlineOf, shortened, textWidth, type Outline } from "./outlines";

export interface Arrangement {
  readonly width: number;
  readonly height: number;
  readonly gates: readonly { readonly gate: Gate; readonly outline: Outline; readonly corner: Point }[];
  readonly wires: readonly {
    readonly wire: SchematicWire;
    readonly points: readonly Point[];
    readonly label?: Point & { readonly text: string };
  }[];
}

export const LEGIBLE_SCALE = 1;
const LABEL_HEIGHT = 12;
const LEAST_SHOWN_DELAY_PS = 0.05;

const elk = new ELK();

/** A path is folded to the page's shape, or if it would then be too small to read, to the page's width. */
export async function arrange(
  schematic: Schematic,
  isPath: boolean,
  page: { width: number; height: number },
): Promise<Arrangement> {
  const whole = await arrangeAt(schematic, isPath, page.width / page.height || 1);
  if (!isPath || Math.min(page.width / whole.width, page.height / whole.height) >= LEGIBLE_SCALE) return whole;
  return arrangeAt(schematic, isPath, (page.width / LEGIBLE_SCALE) ** 2 / (whole.width * whole.height) || 1);
}

async function arrangeAt({ gates, wires }: Schematic, isPath: boolean, aspectRatio: number): Promise<Arrangement> {
  const outlines = gates.map(outlineOf);
  const children = gates.map(({ pins }, index): ElkNode => {
    const { width, height, ends } = outlines[index];
    const ports = pins.flatMap(({ id, drives }, at) =>
      id < 0
        ? []
        : {
            id: `pin ${id}`,
            ...ends[at],
            width: 0,
            height: 0,
            layoutOptions: { "port.side": drives ? "EAST" : "WEST" },
          },
    );
    return { id: `gate ${index}`, width, height, ports, layoutOptions: { portConstraints: "FIXED_POS" } };
  });
  const edges = wires.map((wire, index): ElkExtendedEdge => {
    const text = labelOf(wire, isPath);
    return {
      id: `wire ${index}`,
      sources: [`pin ${wire.from}`],
      targets: [`pin ${wire.to}`],
      labels: text ? [{ text, width: textWidth(text), height: LABEL_HEIGHT }] : [],
      layoutOptions: { "layered.priority.straightness": wire.isCritical ? "10" : "0" },
    };
  });
  const layoutOptions = {
    algorithm: "layered",
    "elk.direction": "RIGHT",
    "elk.aspectRatio": String(aspectRatio),
    "layered.wrapping.strategy": isPath ? "MULTI_EDGE" : "OFF",
    "layered.spacing.nodeNodeBetweenLayers": "6",
    "layered.spacing.edgeNodeBetweenLayers": "8",
    "spacing.nodeNode": "14",
    "layered.edgeLabels.sideSelection": "ALWAYS_UP",
  };
  const placed = await elk.layout<ElkNode>({ id: "schematic", children, edges, layoutOptions });
  return {
    width: placed.width ?? 0,
    height: placed.height ?? 0,
    gates: gates.map((gate, index) => {
      const { x = 0, y = 0 } = placed.children?.[index] ?? {};
      return { gate, outline: outlines[index], corner: { x, y } };
    }),
    wires: wires.map((wire, index) => {
      const { sections = [], labels = [] } = placed.edges?.[index] ?? {};
      const points = sections.flatMap(({ startPoint, bendPoints = [], endPoint }) => [
        startPoint,
        ...bendPoints,
        endPoint,
      ]);
      return {
        wire,
        points,
        label: labels.map(({ x = 0, y = 0, text = "" }) => ({ x, y: y + LABEL_HEIGHT - 2, text })).at(0),
      };
    }),
  };
}

function labelOf({ net, loads, delayPs = 0 }: SchematicWire, withNet: boolean): string {
  const name = withNet ? `${shortened(net.slice(net.lastIndexOf("/") + 1), 14)}${loads > 1 ? ` ×${loads}` : ""}` : "";
  return `${name} ${delayPs >= LEAST_SHOWN_DELAY_PS ? `+${delayPs.toFixed(1)}` : ""}`.trim();
}
