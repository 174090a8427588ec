/** Cases of any size in the format of 2010, with the contest's library, density and length of wires. */

import { Random } from "../../server/src/base/random";

/** Under loose timing, slack is a hundred times as long, as Xu et al. found it in real designs. */
export const REGIMES = { tight: 1, loose: 100 };

const [GRID, BIN, SPACING, MOST_AREA] = [5, 500, 275, 19_000];
const LIBRARY = [
  [1, 100, 100],
  [2, 172, 192],
  [4, 312, 285],
];
/** Of the flops. */
const PAIRED = 0.13;
/** How far a pin lies from its flop along each axis, and the longest slack of a tight case. */
const [FARTHEST_PIN, MOST_SLACK] = [360, 800];
/** Flops are up to three times as dense in some parts of the chip as in others, in waves of about this length. */
const WAVE = 9000;

/** In pieces, since the whole may be too long for a string. Every flop is drawn by itself, and they come in no order. */
export function* generated2010(flopCount: number, regime: keyof typeof REGIMES): Generator<string> {
  const random = new Random(flopCount);
  const side = BIN * Math.ceil((SPACING * Math.sqrt(flopCount * (1 + PAIRED))) / BIN);
  const between = (low: number, high: number) => low + GRID * Math.floor((random.next() * (high - low)) / GRID);
  const taken = new Set<number>();
  const freePoint = (draw: () => number[]): number[] => {
    for (;;) {
      const [x, y] = draw();
      const key = (x / GRID) * (side / GRID + 1) + y / GRID;
      if (Math.min(x, y) >= 0 && Math.max(x, y) < side && taken.size < taken.add(key).size) return [x, y];
    }
  };
  const anywhere = (): number[] => {
    const [x, y] = [between(0, side), between(0, side)];
    const density = 2 + Math.sin((2 * Math.PI * x) / WAVE) * Math.sin((2 * Math.PI * y) / (Math.SQRT2 * WAVE));
    return 3 * random.next() < density ? [x, y] : anywhere();
  };

  yield `CHIP_SIZE ${side} x ${side}\nGRID_SIZE ${GRID} x ${GRID}\nBIN_SIZE ${BIN} x ${BIN}\n`;
  yield `PLACEMENT_DENSITY_CONSTRAINT ${MOST_AREA}\n[LIBRARY]\n[FLIP_FLOP_PROPERTY]\n`;
  for (const [bits, power, area] of LIBRARY)
    yield `[FLIP_FLOP FF${bits}]\nBIT_NUMBER ${bits}\nPOWER_CONSUMPTION ${power}\nAREA ${area}\n[END FLIP_FLOP]\n`;
  yield "[END FLIP_FLOP_PROPERTY]\n[END LIBRARY]\n[DESIGN]\n[FLIP_FLOP_LIST]\n";
  const flops = Array.from({ length: flopCount }, () => ({
    at: freePoint(anywhere),
    bits: random.next() < PAIRED ? 2 : 1,
  }));
  for (const [flop, { at, bits }] of flops.entries()) yield `FF${bits} FLIP_FLOP${flop} (${at})\n`;
  yield "[END FLIP_FLOP_LIST]\n[PIN_LIST]\n";
  for (const [flop, { at, bits }] of flops.entries()) {
    const near = () => at.map((value) => between(value - FARTHEST_PIN, value + FARTHEST_PIN));
    for (let pin = 0; pin < 2 * bits; pin++)
      yield `${pin % 2 ? "OUTPUT" : "INPUT"} PIN${flop}_${pin} (${freePoint(near)})\n`;
  }
  yield "[END PIN_LIST]\n[NET_LIST]\n";
  for (const [flop, { bits }] of flops.entries())
    for (let pin = 0; pin < 2 * bits; pin++)
      yield `PIN${flop}_${pin} FLIP_FLOP${flop} ${REGIMES[regime] * between(0, MOST_SLACK)}\n`;
  yield "[END NET_LIST]\n[BLOCK_LIST]\n";
  // Logic takes a random share of the room that the flops leave in each bin.
  const bins = side / BIN;
  const areas = new Float64Array(bins * bins);
  for (const { at, bits } of flops) areas[Math.floor(at[0] / BIN) * bins + Math.floor(at[1] / BIN)] += 100 * bits;
  for (const [bin, area] of areas.entries()) {
    const at = [Math.floor(bin / bins), bin % bins].map((index) => BIN * index + BIN / 2);
    yield `BLOCK${bin} (${at}) ${between(0, MOST_AREA - area)}\n`;
  }
  yield "[END BLOCK_LIST]\n[END DESIGN]\n";
}
