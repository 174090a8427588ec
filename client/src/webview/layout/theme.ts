import { mix, type Colour } from "../colours";

export interface Theme {
  readonly font: string;
  readonly background: Colour;
  readonly ink: Colour;
  readonly die: Colour;
  /** For a cell that has no value to be coloured by. */
  readonly neutral: Colour;
  /** Taps and fillers. */
  readonly physical: Colour;
  readonly bank: Colour;
  readonly selection: Colour;
}

/** The editor's colours as they are now. The style sheet puts them on the page's body. */
export function readTheme(): Theme {
  const { backgroundColor, color, accentColor, caretColor, fontFamily } = getComputedStyle(document.body);
  const [background, ink, bank, selection] = [backgroundColor, color, accentColor, caretColor].map(parse);
  const shade = (share: number): Colour => mix(background, ink, share);
  return {
    font: fontFamily,
    background,
    ink,
    bank,
    selection,
    die: shade(0.03),
    physical: shade(0.12),
    neutral: shade(0.36),
  };
}

/** VS Code changes the theme by rewriting variables on the root element, and the body's class. */
export function onThemeChange(listener: () => void): void {
  const observer = new MutationObserver(listener);
  observer.observe(document.documentElement, { attributeFilter: ["style"] });
  observer.observe(document.body, { attributeFilter: ["class"] });
}

function parse(computed: string): Colour {
  const [red, green, blue] = computed.match(/[\d.]+/g)?.map(Number) ?? [0, 0, 0];
  return [red, green, blue, 255];
}
