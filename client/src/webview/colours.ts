/** Red, green, blue and opacity, each from 0 to 255. */
export type Colour = readonly [number, number, number, number];

export function mix(from: Colour, to: Colour, share: number): Colour {
  const channel = (index: number): number => Math.round(from[index] + (to[index] - from[index]) * share);
  return [channel(0), channel(1), channel(2), channel(3)];
}

export function withOpacity([red, green, blue]: Colour, opacity: number): Colour {
  return [red, green, blue, Math.round(255 * opacity)];
}

export function css([red, green, blue, alpha]: Colour): string {
  return `rgb(${red} ${green} ${blue} / ${alpha / 255})`;
}

/** The colour at a share of the way along some evenly spaced stops. */
export function along(stops: readonly Colour[], share: number): Colour {
  const place = share * (stops.length - 1);
  const stop = Math.min(stops.length - 2, Math.floor(place));
  return mix(stops[stop], stops[stop + 1], place - stop);
}

export function isDark([red, green, blue]: Colour): boolean {
  return 0.299 * red + 0.587 * green + 0.114 * blue < 140;
}

export function inkOn(ground: Colour): Colour {
  return isDark(ground) ? [245, 245, 245, 255] : [20, 20, 20, 255];
}
