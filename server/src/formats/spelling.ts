import type { IToken } from "chevrotain";
import { unescaped } from "../base/names";
import { placeOf, type Input } from "./grammar";

const STANDARD = "/[]";

/** The characters with which a LEF, DEF or SPEF file divides a path and encloses a bus bit. */
export class Spelling {
  divider = "/";
  busBrackets = "[]";

  /** The name that a spelling stands for. */
  name(spelling: string): string {
    return unescaped(this.divider === "/" && this.busBrackets === "[]" ? spelling : this.toStandard(spelling));
  }

  /** With slashes and square brackets, and with its escapes kept. */
  toStandard(spelling: string): string {
    return translated(spelling, this.divider + this.busBrackets, STANDARD);
  }

  fromStandard(spelling: string): string {
    return translated(spelling, STANDARD, this.divider + this.busBrackets);
  }
}

/** Obeys a statement of LEF or DEF if it is DIVIDERCHAR or BUSBITCHARS. */
export function takeSpelling(statement: readonly IToken[], spelling: Spelling, { source, diagnostics }: Input): void {
  const keyword = statement[0].image.toUpperCase();
  if (keyword !== "DIVIDERCHAR" && keyword !== "BUSBITCHARS") return;
  const key = keyword === "DIVIDERCHAR" ? "divider" : "busBrackets";
  const characters = statement.at(1)?.image.replace(/^"|"$/g, "") ?? "";
  if (characters.length === spelling[key].length) spelling[key] = characters;
  else
    diagnostics.error(placeOf(statement[0], source), "syntax", `Expected something like ${keyword} "${spelling[key]}"`);
}

/** A character that was plain, and would now be syntax, gets a backslash. */
function translated(text: string, from: string, to: string): string {
  if (from === to) return text;
  return text.replace(/\\?./gs, (character) => {
    if (character.length > 1) return character;
    return from.includes(character)
      ? to.charAt(from.indexOf(character))
      : to.includes(character)
        ? `\\${character}`
        : character;
  });
}
