/** Liberty's Boolean expressions. From tightest to loosest: ! and ', ^, & or * or a space, | or +. */

import { LogicFunction } from "../../design/logic";

/** A truth table doubles with each variable; cells with more inputs than this are macros, and are opaque anyway. */
const MOST_VARIABLES = 14;
export const NAME = /[\w$.]+(?:\[\d+\])?/g;
const TOKEN = new RegExp(String.raw`${NAME.source}|\|\||[^\s\\"]`, "g");
const CONSTANTS = ["0", "1"];

/** A truth table, 32 rows to a word. */
type Rows = number[];
/** The rows of a word in which each of the first five variables is true. The others hold for whole words. */
const IN_WORD = [0xaaaaaaaa, 0xcccccccc, 0xf0f0f0f0, 0xff00ff00, 0xffff0000].map((rows) => rows | 0);

export class ExpressionError extends Error {}

/** Undefined if it names something that `variableOf` does not know, or too many things. */
export function parseExpression(
  text: string,
  variableOf: (name: string) => number | undefined,
): LogicFunction | undefined {
  const tokens = text.match(TOKEN) ?? [];
  const named = new Map<string, number>();
  for (const name of tokens.filter((token) => /^[\w$.]/.test(token) && !CONSTANTS.includes(token))) {
    const variable = variableOf(name);
    if (variable === undefined) return undefined;
    named.set(name, variable);
  }
  const variables = [...new Set(named.values())].sort((a, b) => a - b);
  if (variables.length > MOST_VARIABLES) return undefined;
  const rowCount = 1 << variables.length;
  let at = 0;

  function accept(...choices: string[]): boolean {
    const found = choices.includes(tokens[at]);
    if (found) at++;
    return found;
  }

  function filled(wordAt: (word: number) => number): Rows {
    const rows: Rows = [];
    for (let word = 0; 32 * word < rowCount; word++) rows.push(wordAt(word));
    return rows;
  }

  function combine(rows: Rows, other: Rows, operate: (a: number, b: number) => number): void {
    for (let word = 0; word < rows.length; word++) rows[word] = operate(rows[word], other[word]);
  }

  function operand(): Rows {
    if (accept("(")) {
      const rows = disjunction();
      if (!accept(")")) throw new ExpressionError("a parenthesis is not closed");
      return rows;
    }
    const token = tokens.at(at++) ?? "";
    if (CONSTANTS.includes(token)) return filled(() => -Number(token) | 0);
    const variable = named.get(token);
    if (variable === undefined) throw new ExpressionError(token ? `"${token}" is out of place` : "it ends too early");
    const position = variables.indexOf(variable);
    return filled((word) => IN_WORD.at(position) ?? -((word >> (position - IN_WORD.length)) & 1) | 0);
  }

  function negation(): Rows {
    let inverted = false;
    while (accept("!", "~")) inverted = !inverted;
    const rows = operand();
    while (accept("'")) inverted = !inverted;
    return inverted ? rows.map((word) => ~word) : rows;
  }

  function parity(): Rows {
    const rows = negation();
    while (accept("^")) combine(rows, negation(), (a, b) => a ^ b);
    return rows;
  }

  function conjunction(): Rows {
    const rows = parity();
    while (at < tokens.length && !"||+)".includes(tokens[at])) {
      while (accept("&", "*"));
      combine(rows, parity(), (a, b) => a & b);
    }
    return rows;
  }

  function disjunction(): Rows {
    const rows = conjunction();
    while (accept("||", "|", "+")) combine(rows, conjunction(), (a, b) => a | b);
    return rows;
  }

  const rows = disjunction();
  if (at < tokens.length) throw new ExpressionError(`"${tokens[at]}" is out of place`);
  const values = new Uint8Array(rowCount);
  for (let row = 0; row < rowCount; row++) values[row] = (rows[row >> 5] >> (row & 31)) & 1;
  return new LogicFunction(variables, values);
}
