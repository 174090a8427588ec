import type { Input } from "../grammar";

/** One line of a contest's file, as words. Each accessor reports what is wrong, and then gives a stand-in. */
export class Line {
  constructor(
    private readonly file: Input,
    private readonly start: number,
    private readonly text: string,
    readonly words: readonly string[],
  ) {}

  word(index: number): string {
    if (index >= this.words.length) this.error("This line ends too soon");
    return this.words.at(index) ?? "";
  }

  number(index: number): number {
    const word = this.word(index);
    if (word && !Number.isFinite(Number(word))) this.error(`Expected a number, but found "${word}"`);
    return Number(word) || 0;
  }

  positive(index: number): number {
    const value = this.number(index);
    if (value <= 0) this.error(`Expected a number above zero, but found "${this.words.at(index) ?? ""}"`);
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

  error(message: string): void {
    this.file.diagnostics.error(this.file.source.at(this.start, this.start + this.text.length), "syntax", message);
  }
}

/** Without comments and empty lines. `#` starts a comment only where a word would start. */
export function* linesOf(file: Input, separators: RegExp): Generator<Line> {
  const { source } = file;
  let start = source.contentStart;
  for (const text of source.text(start, source.size).split("\n")) {
    const words = (text.includes("#") ? text.replace(/(^|\s)#.*/s, "") : text).split(separators).filter(Boolean);
    if (words.length > 0) yield new Line(file, start, text, words);
    start += text.length + 1;
  }
}

export function requireKeys(file: Input, keys: readonly string[], seen: ReadonlySet<string>): void {
  for (const key of keys.filter((each) => !seen.has(each)))
    file.diagnostics.error(
      file.source.at(file.source.size),
      "truncated",
      `The file has no ${key}; it may have been cut short`,
    );
}
