import type { IToken } from "chevrotain";
import { unescaped } from "../../base/names";
import { endOf, type Input } from "../grammar";
import { Spelling } from "../spelling";
import { parseQuantity } from "../units";

/** The conventions of one SPEF file. */
export class SpefHeader extends Spelling {
  delimiter = ":";
  femtofarads = 1;
  kiloOhms = 1;
  /** NaN if the header has no unit of time, which only reduced nets need. */
  picoseconds = NaN;
  design = "";
  /** Which pins' capacitance a net's total includes, if the header says. */
  pinCapacitance: string | undefined;
  /** By the path of an instance, the design that has a SPEF of its own for it. */
  readonly definitions = new Map<string, string>();
  private readonly nameMap = new Map<string, string>();

  /** Reads all the words before the first net. */
  read(tokens: readonly IToken[], { source, diagnostics }: Input): void {
    const word = (at: number): string => tokens.at(at)?.image ?? "";
    const unit = (keyword: string, prefix: string, symbol: string): number => {
      const at = tokens.findIndex(({ image }) => image === keyword);
      const value = at < 0 ? undefined : parseQuantity(word(at + 1) + word(at + 2), prefix, symbol);
      const place = at < 0 ? source.at(0) : source.at(tokens[at].startOffset, endOf(tokens[at]));
      if (value === undefined) diagnostics.error(place, "bad-unit", `The header has no valid ${keyword}`);
      return value ?? 1;
    };
    this.femtofarads = unit("*C_UNIT", "f", "f");
    this.kiloOhms = unit("*R_UNIT", "k", "ohm");
    for (let at = 0; at < tokens.length; at++) {
      if (word(at) === "*DIVIDER") this.divider = word(at + 1);
      if (word(at) === "*DELIMITER") this.delimiter = word(at + 1);
      if (word(at) === "*BUS_DELIMITER") this.busBrackets = (word(at + 1) + word(at + 2)).slice(0, 2);
      if (word(at) === "*T_UNIT") this.picoseconds = parseQuantity(word(at + 1) + word(at + 2), "p", "s") ?? NaN;
      if (word(at) === "*DESIGN") this.design = unquoted(word(at + 1));
      if (word(at) === "*DEFINE") this.define(tokens, at + 1);
      if (word(at).startsWith('"PIN_CAP')) this.pinCapacitance = unquoted(word(at)).split(/\s+/).at(1);
      if (word(at) !== "*NAME_MAP") continue;
      for (; /^\*\d+$/.test(word(at + 1)); at += 2) this.nameMap.set(word(at + 1), super.name(word(at + 2)));
    }
  }

  /** The name that a spelling or a name-map index stands for. */
  override name(spelling: string): string {
    return (spelling.startsWith("*") ? this.nameMap.get(spelling) : undefined) ?? super.name(spelling);
  }

  /** Splits `owner:part` at its last delimiter, if it has one. */
  split(node: string): [string, string | undefined] {
    const at = node.lastIndexOf(this.delimiter);
    return at <= 0 || node[at - 1] === "\\" ? [node, undefined] : [node.slice(0, at), node.slice(at + 1)];
  }

  /** A list of instances, and then their design in quotes. */
  private define(tokens: readonly IToken[], first: number): void {
    let last = first;
    while (last < tokens.length - 1 && !/^("|\*DEFINE)/.test(tokens[last].image)) last++;
    for (const { image } of tokens.slice(first, last))
      this.definitions.set(this.name(image), unquoted(tokens[last].image));
  }
}

function unquoted(word: string): string {
  return unescaped(word.replace(/^"|"$/g, ""));
}
