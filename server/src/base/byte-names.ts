import { IntList, NONE } from "./columns";

/** Interned names that are looked up where they stand in a file. No string is made until one is asked for. */
export class ByteNames {
  private pool = Buffer.alloc(64);
  /** Where each name starts in `pool`, and where the last one ends. */
  private readonly starts = new IntList();
  /** A hash table, at most half full. A slot is a hash and an index plus one, or two zeros. */
  private slots = new Int32Array(16);

  constructor(texts: Iterable<string> = []) {
    this.starts.push(0);
    for (const text of texts) this.intern(text);
  }

  get size(): number {
    return this.starts.length - 1;
  }

  text(index: number): string {
    return this.pool.toString("latin1", this.starts.values[index], this.starts.values[index + 1]);
  }

  lengthOf(index: number): number {
    return this.starts.values[index + 1] - this.starts.values[index];
  }

  copy(index: number, target: Buffer, offset: number): void {
    const { pool } = this;
    const start = this.starts.values[index];
    for (let at = this.lengthOf(index) - 1; at >= 0; at--) target[offset + at] = pool[start + at];
  }

  /** NONE for a name that is not here. */
  find(bytes: Buffer, start: number, end: number): number {
    return this.slots[this.slotOf(hashOf(bytes, start, end), bytes, start, end) + 1] + NONE;
  }

  findText(text: string): number {
    return this.find(Buffer.from(text, "latin1"), 0, text.length);
  }

  intern(text: string): number {
    return this.internBytes(Buffer.from(text, "latin1"), 0, text.length);
  }

  internBytes(bytes: Buffer, start: number, end: number): number {
    const hash = hashOf(bytes, start, end);
    const slot = this.slotOf(hash, bytes, start, end);
    if (this.slots[slot + 1] > 0) return this.slots[slot + 1] - 1;
    this.append(bytes, start, end);
    this.slots[slot] = hash;
    this.slots[slot + 1] = this.size;
    if (4 * this.size > this.slots.length) this.rehash();
    return this.size - 1;
  }

  /** The slot that holds a name, or else the free one that would. */
  private slotOf(hash: number, bytes: Buffer, start: number, end: number): number {
    const { slots } = this;
    const mask = slots.length - 2;
    let slot = hash & mask;
    while (slots[slot + 1] > 0 && !(slots[slot] === hash && this.spells(slots[slot + 1] - 1, bytes, start, end))) {
      slot = (slot + 2) & mask;
    }
    return slot;
  }

  spells(index: number, bytes: Buffer, start: number, end: number): boolean {
    const { pool } = this;
    let own = this.starts.values[index];
    if (this.starts.values[index + 1] - own !== end - start) return false;
    for (let at = start; at < end; at++) if (pool[own++] !== bytes[at]) return false;
    return true;
  }

  private append(bytes: Buffer, start: number, end: number): void {
    let used = this.starts.values[this.size];
    if (used + end - start > this.pool.length) {
      const larger = Buffer.allocUnsafe(2 * (used + end - start));
      larger.set(this.pool);
      this.pool = larger;
    }
    const { pool } = this;
    for (let at = start; at < end; at++) pool[used++] = bytes[at];
    this.starts.push(used);
  }

  private rehash(): void {
    const old = this.slots;
    const slots = (this.slots = new Int32Array(2 * old.length));
    const mask = slots.length - 2;
    for (let from = 0; from < old.length; from += 2) {
      if (old[from + 1] === 0) continue;
      let slot = old[from] & mask;
      while (slots[slot + 1] > 0) slot = (slot + 2) & mask;
      slots[slot] = old[from];
      slots[slot + 1] = old[from + 1];
    }
  }
}

/** FNV-1a, with the high bits folded into the low ones that choose a slot. */
function hashOf(bytes: Buffer, start: number, end: number): number {
  let hash = 0x811c9dc5 | 0;
  for (let at = start; at < end; at++) hash = Math.imul(hash ^ bytes[at], 0x01000193);
  return hash ^ (hash >>> 15);
}
