/** An arrangement as SVG. */

import type { Gate, GatePin, Named, Point } from "../../../../server/src/lsp/protocol";
import { counted, timeText } from "../../wording";
import type { Arrangement } from "./arrangement";
import { BUBBLE, LINE, STROKES, shortened, textWidth, type Outline } from "./outlines";

/** A gate or a wire, with what it stands for. */
export interface Figure {
  readonly element: SVGElement;
  readonly subject: Named;
}

/** Text goes in as text, never as markup. */
export function svg(
  tag: string,
  attributes: Record<string, string | number>,
  ...children: (Node | string)[]
): SVGElement {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, String(value));
  made.append(...children);
  return made;
}

/** The critical wires come last, to lie over those that share their way. */
export function figuresOf({ gates, wires }: Arrangement): Figure[] {
  const critical = new Set(wires.flatMap(({ wire }) => (wire.isCritical ? [wire.from, wire.to] : [])));
  return [
    ...wires.toSorted((a, b) => Number(a.wire.isCritical) - Number(b.wire.isCritical)).map(wireFigure),
    ...gates.map(({ gate, outline, corner }) => gateFigure(gate, outline, corner, critical)),
  ];
}

function wireFigure({ wire, points, label }: Arrangement["wires"][number]): Figure {
  const { net, loads, delayPs, isCritical } = wire;
  const way = points.map(({ x, y }) => `${x},${y}`).join(" ");
  const element = svg(
    "g",
    { class: `wire${isCritical ? " critical" : ""}` },
    svg(
      "title",
      {},
      `${net}\n${counted(loads, "load")}${delayPs === undefined ? "" : `, wire delay ${timeText(delayPs)}`}`,
    ),
    svg("polyline", { class: "reach", points: way }),
    svg("polyline", { class: "stroke", points: way }),
    ...(label ? [text(label, "start", "faint", label.text)] : []),
  );
  return { element, subject: { kind: "net", names: [net] } };
}

function gateFigure(gate: Gate, outline: Outline, corner: Point, critical: ReadonlySet<number>): Figure {
  const { name, cell, symbol, inverts, slackPs, pins } = gate;
  const { width, height, body, ends } = outline;
  const stubs = pins.map(({ id, drives }, at) => {
    const middle = body.x + body.width / 2;
    const end = id >= 0 ? ends[at].x : drives ? body.x + body.width + 8 : body.x - 8;
    return svg("path", { class: `stroke${critical.has(id) ? " critical" : ""}`, d: `M${middle} ${ends[at].y}H${end}` });
  });
  const bubble = svg("circle", {
    class: "body",
    cx: body.x + body.width + BUBBLE,
    cy: body.y + body.height / 2,
    r: BUBBLE,
  });
  const caption = (words: string, y: number, className: string): SVGElement =>
    text({ x: Math.max(body.x + body.width / 2, textWidth(words) / 2), y }, "middle", className, words);
  const description = `${name}${cell ? `\n${cell}` : ""}\nSlack: ${timeText(slackPs)}`;
  const element = svg(
    "g",
    {
      class: `gate${(slackPs ?? 0) < 0 ? " failing" : ""}`,
      transform: `translate(${corner.x} ${corner.y})`,
      tabindex: 0,
      role: "link",
      "aria-label": name,
    },
    svg("title", {}, description),
    svg("rect", { class: "room", width, height, rx: 4 }),
    ...stubs,
    svg("path", {
      class: "body",
      d: STROKES[symbol](body.width, body.height),
      transform: `translate(${body.x} ${body.y})`,
    }),
    ...(inverts ? [bubble] : []),
    ...pins.flatMap((pin, at) => pinMarks(gate, pin, body, ends[at].y)),
    caption(shortened(name), LINE - 2, ""),
    caption(shortened(cell ?? ""), height - 4, "faint"),
  );
  return { element, subject: { kind: cell === undefined ? "pin" : "instance", names: [name] } };
}

/** A pin's name inside a box, and at an output its delay above the wire and its arrival below. */
function pinMarks({ symbol, pins }: Gate, pin: GatePin, body: Outline["body"], y: number): SVGElement[] {
  const { name, drives, isClock, delayPs, arrivalPs } = pin;
  const [left, right] = [body.x, body.x + body.width];
  const marks: SVGElement[] = [];
  if (symbol === "box") {
    const x = drives ? right - 3 : left + (isClock ? 8 : 3);
    marks.push(text({ x, y: y + 3.5 }, drives ? "end" : "start", "faint", name));
    if (isClock) marks.push(svg("path", { class: "stroke", d: `M${left} ${y - 4}l6 4l-6 4` }));
  }
  if (drives && delayPs !== undefined)
    marks.push(text({ x: right + 9, y: y - 4 }, "start", "delay", `+${delayPs.toFixed(1)}`));
  const isCrowded = pins.some((other) => other !== pin && other.drives && other.arrivalPs !== undefined);
  if (drives && arrivalPs !== undefined && !isCrowded)
    marks.push(text({ x: right + 9, y: y + 12 }, "start", "faint", `@${arrivalPs.toFixed(0)}`));
  return marks;
}

function text({ x, y }: Point, anchor: "start" | "middle" | "end", className: string, words: string): SVGElement {
  return svg("text", { x, y, "text-anchor": anchor, class: className }, words);
}
