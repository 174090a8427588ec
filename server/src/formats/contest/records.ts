import type { ByteNames } from "../../base/byte-names";
import { NONE } from "../../base/columns";
import type { Place } from "../../base/source";
import type { Input } from "../grammar";

const [NEWLINE, HASH, ZERO] = Buffer.from("\n#0");
/** Longer whole numbers may not be exact when added up digit by digit. */
const MOST_DIGITS = 15;

/**
 * The present line of a contest's file, as words. A file may have millions, so no string is made until one is asked for.
 * Each accessor reports what is wrong, and then gives a stand-in.
 */
export class Line {
  /** In words. */
  length = 0;
  private readonly bytes: Buffer;
  private readonly separates = new Uint8Array(256);
  private readonly starts: number[] = [];
  private readonly ends: number[] = [];
  private start = 0;
  private end: number;

  constructor(
    private readonly file: Input,
    separators: string,
  ) {
    this.bytes = file.source.bytes;
    this.end = file.source.contentStart - 1;
    for (const byte of Buffer.from(` \t\n\v\f\r${separators}`)) this.separates[byte] = 1;
  }

  get place(): Place {
    return this.file.source.at(this.start, this.end);
  }

  /** Goes on to the next line that has words, if there is one. `#` starts a comment only where a word would start. */
  advance(): boolean {
    const { bytes, separates, starts, ends } = this;
    this.length = 0;
    while (this.length === 0 && this.end < bytes.length) {
      let at = (this.start = this.end + 1);
      for (let isComment = false; at < bytes.length && bytes[at] !== NEWLINE;) {
        isComment ||= bytes[at] === HASH;
        if (isComment || separates[bytes[at]]) at++;
        else {
          starts[this.length] = at;
          while (at < bytes.length && !separates[bytes[at]]) at++;
          ends[this.length++] = at;
        }
      }
      this.end = at;
    }
    return this.length > 0;
  }

  word(index: number): string {
    return this.has(index) ? this.file.source.text(this.starts[index], this.ends[index]) : "";
  }

  startsWith(text: string): boolean {
    for (let at = 0; at < text.length; at++) if (this.bytes[this.starts[0] + at] !== text.charCodeAt(at)) return false;
    return true;
  }

  hasKeyword(keyword: string): boolean {
    return this.ends[0] - this.starts[0] === keyword.length && this.startsWith(keyword);
  }

  number(index: number): number {
    if (!this.has(index)) return 0;
    const end = this.ends[index];
    let value = end - this.starts[index] > MOST_DIGITS ? NaN : 0;
    for (let at = this.starts[index]; at < end; at++) {
      const digit = this.bytes[at] - ZERO;
      value = digit >= 0 && digit <= 9 ? 10 * value + digit : NaN;
    }
    if (Number.isNaN(value)) value = Number(this.word(index));
    if (Number.isFinite(value)) return value;
    this.error(`Expected a number, but found "${this.word(index)}"`);
    return 0;
  }

  positive(index: number): number {
    const value = this.number(index);
    if (value <= 0 && index < this.length) this.error(`Expected a number above zero, but found "${this.word(index)}"`);
    return value > 0 ? value : 1;
  }

  /** What a word names. */
  named<Value>(index: number, noun: string, known: ReadonlyMap<string, Value>): Value | undefined {
    const value = known.get(this.word(index));
    if (value === undefined) this.error(`There is no ${noun} ${this.word(index)}`);
    return value;
  }

  /** Enters something under the name that a word gives it. */
  declare<Value>(index: number, known: Map<string, Value>, value: Value): void {
    if (known.has(this.word(index))) this.error(`${this.word(index)} is already declared`);
    known.set(this.word(index), value);
  }

  /** The number of a word among some names, or NONE. Lists mostly keep one order, so `last` saves a search. */
  numberOf(index: number, noun: string, names: ByteNames, last: number = NONE): number {
    if (!this.has(index)) return NONE;
    for (let guess = Math.max(0, last); guess <= last + 1 && guess < names.size; guess++)
      if (names.spells(guess, this.bytes, this.starts[index], this.ends[index])) return guess;
    const found = names.find(this.bytes, this.starts[index], this.ends[index]);
    if (found === NONE) this.error(`There is no ${noun} ${this.word(index)}`);
    return found;
  }

  /** Adds a word to some names. Returns whether it is new. */
  addName(index: number, names: ByteNames): boolean {
    if (!this.has(index)) return false;
    const { size } = names;
    const isNew = names.internBytes(this.bytes, this.starts[index], this.ends[index]) === size;
    if (!isNew) this.error(`${this.word(index)} is already declared`);
    return isNew;
  }

  error(message: string): void {
    this.file.diagnostics.error(this.place, "syntax", message);
  }

  private has(index: number): boolean {
    if (index >= this.length) this.error("This line ends too soon");
    return index < this.length;
  }
}

/** It is one object, which moves on. Words are parted by white space and by `separators`. */
export function* linesOf(file: Input, separators = ""): Generator<Line> {
  const line = new Line(file, separators);
  while (line.advance()) yield line;
}

export function requireKeys(file: Input, keys: readonly string[], seen: ReadonlySet<string>): void {
  for (const key of keys.filter((each) => !seen.has(each)))
    file.diagnostics.error(
      file.source.at(file.source.size),
      "truncated",
      `The file has no ${key}; it may have been cut short`,
    );
}
