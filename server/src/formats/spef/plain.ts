/** Takes a net whose parts are in the usual order without the grammar, which is left anything else and anything wrong. */

import type { IToken, TokenType } from "chevrotain";
import { endOf } from "../grammar";
import { Word } from "../words";
import { SPEF, STARTS_LIKE_A_NUMBER, firstOfTriplet, type NetListener } from "./grammar";

const t = SPEF.tokens;
const CONNECTION_KINDS = new Set([t["*I"], t["*P"], t["*N"], t["*C"], t["*L"], t["*S"], t["*D"]]);

/** Tells whether it took the net. If not, the listener has heard a part of it, and forgets that at the next `begin`. */
export function takePlainNet(tokens: readonly IToken[], listener: NetListener): boolean {
  const last = tokens[tokens.length - 1];
  if (tokens[0].tokenType !== t["*D_NET"] || last.tokenType !== t["*END"]) return false;
  let at = 1;
  const accept = (type: TokenType): IToken | undefined => (tokens[at].tokenType === type ? tokens[at++] : undefined);
  const value = (): number | undefined => {
    const text = firstOfTriplet(accept(Word)?.image ?? "");
    const number = Number(text);
    return text !== "" && Number.isFinite(number) ? number : undefined;
  };

  const name = accept(Word);
  const total = value();
  if (!name || total === undefined) return false;
  listener.begin(name, total);

  if (!accept(t["*CONN"])) return false;
  while (CONNECTION_KINDS.has(tokens[at].tokenType)) {
    const kind = tokens[at++].tokenType;
    const terminal = accept(Word);
    if (!terminal) return false;
    while (accept(Word));
    if (kind === t["*I"] || kind === t["*P"]) listener.terminal(terminal, kind === t["*P"]);
  }

  if (accept(t["*CAP"])) {
    while (accept(Word)) {
      const node = accept(Word);
      const other = STARTS_LIKE_A_NUMBER.test(tokens[at].image) ? undefined : accept(Word);
      const capacitance = value();
      if (!node || capacitance === undefined) return false;
      listener.capacitor(node, other, capacitance);
    }
  }

  if (accept(t["*RES"])) {
    while (accept(Word)) {
      const from = accept(Word);
      const to = accept(Word);
      const resistance = value();
      if (!from || !to || resistance === undefined) return false;
      listener.resistor(from, to, resistance);
    }
  }

  if (tokens[at] !== last) return false;
  listener.end(tokens[0].startOffset, endOf(last));
  return true;
}
