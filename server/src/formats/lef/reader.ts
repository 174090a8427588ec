import type { IToken } from "chevrotain";
import type { Technology } from "../../design/technology";
import type { Input } from "../grammar";
import { takeSpelling } from "../spelling";
import { viaLayers } from "../vias";
import { WordScanner } from "../words";
import { LEF, LefGrammar } from "./grammar";

/** Blocks that close with END and their name, and those that close with END and their keyword. */
const NAMED_BLOCKS = ["MACRO", "LAYER", "SITE", "VIA", "VIARULE", "ARRAY"];
const PLAIN_BLOCKS = ["UNITS", "PROPERTYDEFINITIONS", "SPACING", "NOISETABLE", "CORRECTIONTABLE", "IRDROP"];

/** Keywords may be in upper or lower case, or capitalised. */
const KEYWORDS = new Map(
  [...LEF.byText].flatMap(([text, type]) =>
    [text, text.toLowerCase(), text[0] + text.slice(1).toLowerCase()].map((spelling) => [spelling, type] as const),
  ),
);

/** Adds a file's sites, macros, routing layers and vias to `technology`. */
export function readLef(file: Input, technology: Technology): void {
  const scanner = new WordScanner(file.source, KEYWORDS, "hash");
  const grammar = new LefGrammar(file, technology);
  const rules: Record<string, (() => void) | undefined> = {
    MACRO: grammar.macro,
    LAYER: grammar.layer,
    SITE: grammar.site,
  };

  for (let first = scanner.next(); first && keywordOf(first) !== "END"; first = scanner.next()) {
    if (first.image === ";") continue;
    const tokens = scanner.through(first, closerOf(keywordOf(first)));
    const rule = rules[keywordOf(first)];
    if (scanner.wasCutShort) {
      const message = `The file ends before this ${first.image} does; it may have been cut short`;
      file.diagnostics.error(file.source.at(first.startOffset), "truncated", message);
    } else if (keywordOf(first) === "NONDEFAULTRULE") {
      const last = tokens[tokens.length - 1];
      if (last.image !== tokens[1].image) scanner.giveBack(last);
    } else if (keywordOf(first) === "VIA") {
      technology.vias.set(tokens[1].image, viaLayers(tokens));
    } else if (rule) {
      grammar.parse(tokens, rule);
    } else {
      takeSpelling(tokens, grammar.spelling, file);
    }
  }
}

/** A test for the last token of the block or statement that a keyword starts, to be given its tokens in order. */
function closerOf(keyword: string): (token: IToken, previous: IToken) => boolean {
  if (keyword === "BEGINEXT") return (token) => keywordOf(token) === "ENDEXT";
  if (keyword === "NONDEFAULTRULE") return ruleCloser();
  if (PLAIN_BLOCKS.includes(keyword)) {
    return (token, previous) => keywordOf(previous) === "END" && keywordOf(token) === keyword;
  }
  if (!NAMED_BLOCKS.includes(keyword)) return ({ image }) => image === ";";
  let name: string | undefined;
  // A macro's pin may have the macro's name, and then the first END with that name is the pin's.
  let isInNamesake = false;
  return ({ image }, previous) => {
    if (image !== (name ??= image)) return false;
    const closes = keywordOf(previous) === "END" && !isInNamesake;
    if (["PIN", "END"].includes(keywordOf(previous))) isInNamesake = keywordOf(previous) === "PIN";
    return closes;
  };
}

/** A rule may close with a bare END, which shows only when the next word names nothing inside it. */
function ruleCloser(): (token: IToken, previous: IToken) => boolean {
  const inner = new Set(["SPACING"]);
  return ({ image }, previous) => {
    if (["LAYER", "VIA"].includes(keywordOf(previous))) inner.add(image);
    return keywordOf(previous) === "END" && !inner.has(image);
  };
}

function keywordOf({ image }: IToken): string {
  return image.toUpperCase();
}
