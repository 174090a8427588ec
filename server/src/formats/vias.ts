import type { IToken } from "chevrotain";

/** How many of the words after each keyword are layers. */
const LAYER_COUNTS: Record<string, number | undefined> = { LAYER: 1, LAYERS: 3, RECT: 1, POLYGON: 1 };

/** The layers that a via's definition names, in LEF or in DEF. */
export function viaLayers(tokens: readonly IToken[]): string[] {
  const named = tokens.flatMap(({ image }, at) =>
    tokens.slice(at + 1, at + 1 + (LAYER_COUNTS[image.toUpperCase()] ?? 0)).map((token) => token.image),
  );
  // In LEF, a shape is followed by numbers.
  return [...new Set(named.filter((name) => /^[A-Za-z]/.test(name) && name !== "MASK"))];
}
