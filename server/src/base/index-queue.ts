import { NONE, ints } from "./columns";

/** A set of small whole numbers, which hands out its least first. */
export class IndexQueue {
  /** A bit for each index, and a bit for each word of those that is not empty. */
  private readonly words: Int32Array;
  private readonly summary: Int32Array;
  /** No word of the summary before this has a bit. */
  private lowest = 0;
  private size = 0;

  constructor(limit: number) {
    this.words = ints((limit >> 5) + 1);
    this.summary = ints((limit >> 10) + 1);
  }

  get isEmpty(): boolean {
    return this.size === 0;
  }

  add(index: number): void {
    const word = index >> 5;
    if (this.words[word] & bit(index)) return;
    this.words[word] |= bit(index);
    this.summary[word >> 5] |= bit(word);
    if (this.size++ === 0 || word >> 5 < this.lowest) this.lowest = word >> 5;
  }

  /** NONE when it is empty. */
  take(): number {
    if (this.size === 0) return NONE;
    const { words, summary } = this;
    while (summary[this.lowest] === 0) this.lowest++;
    const word = 32 * this.lowest + Math.clz32(summary[this.lowest]);
    const index = 32 * word + Math.clz32(words[word]);
    if ((words[word] ^= bit(index)) === 0) summary[this.lowest] ^= bit(word);
    this.size--;
    return index;
  }

  clear(): void {
    this.words.fill(0);
    this.summary.fill(0);
    this.size = 0;
  }
}

/** The first index of a word is its highest bit. */
function bit(index: number): number {
  return 1 << (31 - (index & 31));
}
