import type { IToken } from "chevrotain";
import { endOf, type Input } from "../grammar";
import { takeSpelling } from "../spelling";
import { viaLayers } from "../vias";
import { WordScanner } from "../words";
import { DefFile } from "./file";
import { DefGrammar } from "./grammar";
import { DEF } from "./plain";

export function readDef(file: Input): DefFile {
  const def = new DefFile(file.source);
  const scanner = new WordScanner(file.source, DEF.byText, "hash");
  const grammar = new DefGrammar(file, def);
  const statementRules = new Map([
    ["UNITS", grammar.units],
    ["DIEAREA", grammar.dieArea],
    ["ROW", grammar.row],
  ]);
  const entryRules = new Map<string, () => void>([
    ["COMPONENTS", grammar.component],
    ["PINS", grammar.port],
    ["NETS", (): void => grammar.net(false)],
    ["SPECIALNETS", (): void => grammar.net(true)],
    ...["BLOCKAGES", "REGIONS", "GROUPS", "SCANCHAINS"].map((name) => [name, (): void => grammar.entry(name)] as const),
  ]);
  const isSemicolon = ({ tokenType }: IToken): boolean => tokenType === DEF.tokens[";"];

  let section = "";
  for (let first = scanner.next(); first; first = scanner.next()) {
    const keyword = first.image.toUpperCase();
    if (keyword === "END") {
      if (scanner.next()?.image.toUpperCase() === "DESIGN") return def;
      section = "";
    } else if (keyword === "PROPERTYDEFINITIONS" || keyword === "BEGINEXT") {
      scanner.through(first, ({ image }) => image === (keyword === "BEGINEXT" ? "ENDEXT" : keyword));
    } else if (keyword !== ";") {
      const tokens = scanner.through(first, isSemicolon);
      if (scanner.wasCutShort) break;
      if (!file.grammarOnly && grammar.takePlain(section, tokens)) continue;
      const rule = entryRules.get(section) ?? statementRules.get(keyword);
      if (rule) grammar.parse(tokens, rule);
      else if (entryRules.has(keyword) || keyword === "VIAS") section = keyword;
      else if (section === "VIAS" && tokens.length > 1) def.vias.set(tokens[1].image, viaLayers(tokens));
      const argument = tokens.at(1) ?? first;
      takeSpelling(tokens, def.spelling, file);
      if (keyword === "DESIGN") def.design = argument.image;
      if (keyword === "NETS") def.netCount = { start: argument.startOffset, end: endOf(argument) };
      if (keyword === "COMPONENTS") def.componentCount = { start: argument.startOffset, end: endOf(argument) };
    }
  }
  const end = file.source.at(file.source.size);
  file.diagnostics.error(end, "truncated", 'The file ends before "END DESIGN"; it may have been cut short');
  return def;
}
