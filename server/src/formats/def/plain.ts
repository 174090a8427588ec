/** Cuts a well-formed entry into its clauses without the grammar, which is left anything else and anything wrong. */

import type { IToken } from "chevrotain";
import type { Span } from "../../base/source";
import { endOf } from "../grammar";
import { vocabulary } from "../words";

export const DEF = vocabulary(["-", "DO", "STEP"], [";", "+", "(", ")"]);
const { "-": DASH, ";": SEMICOLON, "+": PLUS, "(": OPEN, ")": CLOSE } = DEF.tokens;

/** Words and parenthesised lists: what follows a `+`, or the start of a statement. */
export interface Clause extends Span {
  readonly words: IToken[];
  readonly lists: List[];
}

export interface List extends Span {
  readonly words: IToken[];
}

function isWord({ tokenType }: IToken): boolean {
  return tokenType !== PLUS && tokenType !== OPEN && tokenType !== CLOSE && tokenType !== SEMICOLON;
}

/** The head, and then the options. The tokens end with their only semicolon. */
export function plainClauses(tokens: readonly IToken[]): Clause[] | undefined {
  if (tokens[0].tokenType !== DASH) return undefined;
  const clauses: Clause[] = [];
  for (let at = 1; isWord(tokens[at]); at++) {
    const start = clauses.length === 0 ? tokens[at].startOffset : endOf(tokens[at - 2]);
    const words: IToken[] = [];
    const lists: List[] = [];
    for (; isWord(tokens[at]) || tokens[at].tokenType === OPEN; at++) {
      if (tokens[at].tokenType !== OPEN) {
        words.push(tokens[at]);
        continue;
      }
      const open = at++;
      while (isWord(tokens[at])) at++;
      if (tokens[at].tokenType !== CLOSE) return undefined;
      lists.push({ words: tokens.slice(open + 1, at), start: tokens[open].startOffset, end: endOf(tokens[at]) });
    }
    clauses.push({ words, lists, start, end: endOf(tokens[at - 1]) });
    if (tokens[at].tokenType !== PLUS) return tokens[at].tokenType === SEMICOLON ? clauses : undefined;
  }
  return undefined;
}
