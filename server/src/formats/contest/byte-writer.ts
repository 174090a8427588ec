import type { ByteNames } from "../../base/byte-names";

const PIECE_BYTES = 1 << 16;

/** Builds a text of millions of lines without a string for each. */
export class ByteWriter {
  private readonly full: Buffer[] = [];
  private piece = Buffer.alloc(0);
  private used = 0;

  /** Of one byte to a character. */
  text(text: string): this {
    const start = this.reserve(text.length);
    for (let at = 0; at < text.length; at++) this.piece[start + at] = text.charCodeAt(at);
    return this;
  }

  number(value: number): this {
    return this.text(String(value));
  }

  name(names: ByteNames, index: number): this {
    const start = this.reserve(names.lengthOf(index));
    names.copy(index, this.piece, start);
    return this;
  }

  bytes(): Buffer {
    return Buffer.concat([...this.full, this.piece.subarray(0, this.used)]);
  }

  /** Returns where in `piece` the room starts. */
  private reserve(length: number): number {
    if (this.used + length > this.piece.length) {
      this.full.push(this.piece.subarray(0, this.used));
      [this.piece, this.used] = [Buffer.allocUnsafe(Math.max(PIECE_BYTES, length)), 0];
    }
    return (this.used += length) - length;
  }
}
