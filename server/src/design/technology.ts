/** What LEF says, in microns. */

import type { Point } from "../base/geometry";

export interface Size {
  readonly width: number;
  readonly height: number;
}

export interface Macro extends Size {
  /** A block, pad or cover, which does not sit in rows. */
  readonly isBlock: boolean;
  /** A filler or a decoupling capacitor, which only takes up room that is left over. */
  readonly isFiller: boolean;
  /** The centre of each signal pin. */
  readonly pins: ReadonlyMap<string, Point>;
  readonly supplyPins: readonly string[];
  readonly groundAtBottom: boolean;
  readonly groundAtTop: boolean;
}

/** Per micron of wire. */
export interface WireRate {
  readonly kiloOhms: number;
  readonly femtofarads: number;
}

export interface Technology {
  readonly macros: Map<string, Macro>;
  readonly sites: Map<string, Size>;
  /** The routing layers that state their resistance and capacitance, from the bottom up. */
  readonly layers: WireRate[];
  /** Of every routing layer, from the bottom up. */
  readonly wireWidths: Map<string, number>;
  /** The layers that each via has shapes on. */
  readonly vias: Map<string, readonly string[]>;
}

export function emptyTechnology(): Technology {
  return { macros: new Map(), sites: new Map(), layers: [], wireWidths: new Map(), vias: new Map() };
}

/** The mean of the second and third layers, which carry most signal wire: the first is used up inside cells. */
export function typicalWireRate({ layers }: Technology): WireRate | undefined {
  if (layers.length === 0) return undefined;
  const [lower, upper] = [1, 2].map((index) => layers[Math.min(index, layers.length - 1)]);
  return { kiloOhms: (lower.kiloOhms + upper.kiloOhms) / 2, femtofarads: (lower.femtofarads + upper.femtofarads) / 2 };
}
