/** The scanner of LEF, DEF and SPEF, whose tokens are words between white space. */

import { Lexer, createToken, type IToken, type TokenType } from "chevrotain";
import type { SourceFile, Window } from "../base/source";
import { Grammar, makeToken } from "./grammar";

/** Any word, keywords included, except a format's punctuation. */
export const Word = createToken({ name: "Word", label: "a name", pattern: Lexer.NA });

interface Vocabulary<Key extends string> {
  readonly tokens: Record<Key, TokenType>;
  readonly all: TokenType[];
  readonly byText: ReadonlyMap<string, TokenType>;
}

export function vocabulary<const Key extends string>(keywords: Key[], punctuation: Key[]): Vocabulary<Key> {
  const byText = new Map<string, TokenType>();
  for (const [index, text] of [...keywords, ...punctuation].entries()) {
    const categories = index < keywords.length ? [Word] : [];
    byText.set(text, createToken({ name: `Key${index}`, label: `"${text}"`, pattern: Lexer.NA, categories }));
  }
  return { tokens: Object.fromEntries(byText) as Record<Key, TokenType>, all: [Word, ...byText.values()], byText };
}

const [SPACE, QUOTE, HASH, STAR, SLASH, SEMICOLON, BACKSLASH] = Buffer.from(' "#*/;\\');
const DECODED_BYTES = 1 << 16;
/** A quote that is never closed makes the rest of a file one word, which may be too long for a string. */
const LONGEST_WORD = 1 << 20;

export class WordScanner {
  /** Whether the file has ended where `through` wanted more. */
  wasCutShort = false;
  private window: Window;
  /** In the window. */
  private at = 0;
  /** Words are cut from a decoded stretch of the window, which is far cheaper than decoding each. */
  private text = "";
  private textStart = 0;
  /** By its last byte, the length of the longest keyword. That rules out most words without hashing them. */
  private readonly longestKeywords = new Uint8Array(256);

  constructor(
    private readonly source: SourceFile,
    private readonly keywords: ReadonlyMap<string, TokenType>,
    private readonly comments: "hash" | "slash",
    start = source.contentStart,
  ) {
    this.window = source.window(start);
    for (const text of keywords.keys()) {
      const last = text.charCodeAt(text.length - 1);
      this.longestKeywords[last] = Math.max(this.longestKeywords[last], text.length);
    }
  }

  next(): IToken | undefined {
    const start = this.skipBlanks();
    const { bytes } = this.window;
    if (start >= bytes.length) return undefined;
    let end = start + 1;
    if (bytes[start] === QUOTE) {
      while (end < bytes.length && bytes[end] !== QUOTE) end += bytes[end] === BACKSLASH ? 2 : 1;
      end = Math.min(end + 1, bytes.length);
    } else {
      while (bytes[end] > SPACE) end++;
      if (end - start > 1 && bytes[end - 1] === SEMICOLON && bytes[end - 2] !== BACKSLASH) end--;
    }
    this.at = end;
    const image = this.slice(start, Math.min(end, start + LONGEST_WORD));
    const keyword = end - start <= this.longestKeywords[bytes[end - 1]] ? this.keywords.get(image) : undefined;
    return makeToken(keyword ?? Word, image, this.window.start + start);
  }

  /** Makes the token that `next` last gave its next again. */
  giveBack({ startOffset }: IToken): void {
    this.moveWindow(startOffset);
  }

  /** Going forward is far cheaper than going back. */
  seek(offset: number): void {
    if (offset >= this.window.start + this.at) this.at = offset - this.window.start;
    else this.moveWindow(offset);
  }

  /** `first` and what follows, up to the token that `isLast` accepts or the end of the file. */
  through(first: IToken, isLast: (token: IToken, previous: IToken) => boolean): IToken[] {
    const tokens = [first];
    for (let token = this.next(); token; token = this.next()) {
      tokens.push(token);
      if (isLast(token, tokens[tokens.length - 2])) return tokens;
    }
    this.wasCutShort = true;
    return tokens;
  }

  private skipBlanks(): number {
    for (;;) {
      const { bytes, start, safeEnd } = this.window;
      let { at } = this;
      while (bytes[at] <= SPACE) at++;
      if (start + at >= safeEnd) {
        this.moveWindow(start + at);
        continue;
      }
      let closer: string;
      if (this.comments === "hash" && bytes[at] === HASH) closer = "\n";
      else if (this.comments === "slash" && bytes[at] === SLASH && bytes[at + 1] === SLASH) closer = "\n";
      else if (this.comments === "slash" && bytes[at] === SLASH && bytes[at + 1] === STAR) closer = "*/";
      else return at;
      const near = bytes.indexOf(closer, at + 1);
      const close = near >= 0 ? start + near : this.source.indexOf(closer, start + at + 1);
      this.at = (close < 0 ? this.source.size : close + closer.length) - start;
    }
  }

  private moveWindow(start: number): void {
    this.window = this.source.window(start);
    this.at = this.textStart = 0;
    this.text = "";
  }

  private slice(start: number, end: number): string {
    if (end > this.textStart + this.text.length) {
      this.textStart = start;
      this.text = this.window.bytes.toString("latin1", start, Math.max(end, start + DECODED_BYTES));
    }
    return this.text.slice(start - this.textStart, end - this.textStart);
  }
}

export abstract class WordGrammar extends Grammar {
  protected readonly number = this.RULE("number", (): number => {
    const token = this.CONSUME(Word);
    return this.ACTION(() => this.numberIn(token));
  });

  protected readonly anyWords = this.RULE("anyWords", (): IToken[] => {
    const words: IToken[] = [];
    this.MANY(() => words.push(this.CONSUME(Word)));
    return words;
  });

  protected numberIn(token: IToken, text = token.image): number {
    const value = Number(text);
    if (Number.isFinite(value) && text !== "") return value;
    this.error(token, "bad-number", `Expected a number, but found "${token.image}"`);
    return 0;
  }
}
