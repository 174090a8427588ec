/** The room that a gate takes, and the strokes of its symbol. */

import type { Gate, GateSymbol, Point } from "../../../../server/src/lsp/protocol";

export const LINE = 13;
export const BUBBLE = 3.5;
const [PIN_PITCH, STUB, OUTPUT_STUB] = [14, 14, 50];
const [LETTER_WIDTH, MOST_LETTERS] = [6.1, 24];

export interface Outline {
  readonly width: number;
  readonly height: number;
  readonly body: Point & { readonly width: number; readonly height: number };
  /** For each pin, where its stub meets the edge of the room. */
  readonly ends: readonly Point[];
}

/** In a box from the origin. */
export const STROKES: Record<GateSymbol, (width: number, height: number) => string> = {
  box: (w, h) => `M0 0H${w}V${h}H0Z`,
  buffer: (w, h) => `M0 0L${w} ${h / 2}L0 ${h}Z`,
  and: (w, h) => `M0 0H${w / 2}A${w / 2} ${h / 2} 0 0 1 ${w / 2} ${h}H0Z`,
  or: (w, h) => shield(0, w, h),
  xor: (w, h) => `${shield(5, w, h)}M0 0Q${w / 4} ${h / 2} 0 ${h}Q${w / 4} ${h / 2} 0 0`,
  input: tag,
  output: tag,
};

export function outlineOf({ name, cell = "", symbol, pins }: Gate): Outline {
  const sides = [false, true].map((drives) => pins.filter((pin) => pin.drives === drives));
  const namesWidth = sides.reduce((sum, side) => sum + Math.max(0, ...side.map((pin) => textWidth(pin.name))), 0);
  const isPort = symbol === "input" || symbol === "output";
  const height = isPort
    ? PIN_PITCH
    : PIN_PITCH * Math.max(2, ...sides.map(({ length }) => length + (symbol === "box" ? 0.5 : 0)));
  const bodyWidth = symbol === "box" ? namesWidth + 22 : isPort || symbol === "buffer" ? 26 : 36;
  const width = Math.max(STUB + bodyWidth + OUTPUT_STUB, textWidth(shortened(name)), textWidth(shortened(cell)));
  const body = { x: (width - bodyWidth - OUTPUT_STUB + STUB) / 2, y: LINE + 4, width: bodyWidth, height };
  const ends = pins.map((pin) => {
    const side = sides[Number(pin.drives)];
    return {
      x: pin.drives ? width : 0,
      y: body.y + height / 2 + PIN_PITCH * (side.indexOf(pin) - (side.length - 1) / 2),
    };
  });
  return { width, height: body.y + height + LINE + 6, body, ends };
}

/** The end of a long name tells most. */
export function shortened(name: string, most = MOST_LETTERS): string {
  return name.length > most ? `…${name.slice(1 - most)}` : name;
}

/** In the schematic's font, whose letters all have one width. */
export function textWidth(text: string): number {
  return Math.ceil(text.length * LETTER_WIDTH);
}

function shield(left: number, w: number, h: number): string {
  return `M${left} 0Q${0.7 * w} 0 ${w} ${h / 2}Q${0.7 * w} ${h} ${left} ${h}Q${left + w / 4} ${h / 2} ${left} 0Z`;
}

function tag(w: number, h: number): string {
  return `M0 0H${w - h / 2}L${w} ${h / 2}L${w - h / 2} ${h}H0Z`;
}
