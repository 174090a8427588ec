/** Growable typed arrays on shared memory: the storage of everything that is counted in millions. */

/** An index into columns, branded so that a pin cannot be passed for a net. */
export type Id<Kind extends string> = number & { readonly idOf: Kind };
export type IntColumn<Value extends number = number> = Int32Array & Record<number, Value>;
type Column = Int32Array | Float32Array | Float64Array | Int8Array;

/** The absent id of any kind. */
export const NONE = -1 as Id<never>;

function allocate<T extends Column>(template: T, length: number, fill: number): T {
  const Kind = template.constructor as new (buffer: SharedArrayBuffer) => T;
  const column = new Kind(new SharedArrayBuffer(length * template.BYTES_PER_ELEMENT));
  if (fill !== 0) column.fill(fill);
  return column;
}

export function ints<Value extends number = number>(length = 0, fill = 0): IntColumn<Value> {
  return allocate(new Int32Array(), length, fill) as IntColumn<Value>;
}

export function floats(length = 0, fill = 0): Float32Array {
  return allocate(new Float32Array(), length, fill);
}

export function doubles(length = 0, fill = 0): Float64Array {
  return allocate(new Float64Array(), length, fill);
}

export function flags<Value extends number = number>(length = 0, fill = 0): Int8Array & Record<number, Value> {
  return allocate(new Int8Array(), length, fill) as Int8Array & Record<number, Value>;
}

/** A copy of some values, as a column of the kind that `make` makes. */
export function shared<T extends Column>(make: (length: number) => T, values: ArrayLike<number>): T {
  const column = make(values.length);
  column.set(values);
  return column;
}

/** The column itself if it holds `length` values, else a longer copy padded with `fill`. */
export function grown<T extends Column>(column: T, length: number, fill = 0): T {
  if (length <= column.length) return column;
  const longer = allocate(column, Math.max(length, Math.ceil(column.length * 1.5), 16), fill);
  longer.set(column);
  return longer;
}

/** A column that is filled by appending, in the memory of one thread. */
export class IntList {
  values: Int32Array = new Int32Array(8);
  length = 0;

  push(value: number): void {
    if (this.length === this.values.length) this.grow();
    this.values[this.length++] = value;
  }

  shared<Value extends number = number>(): IntColumn<Value> {
    return shared(ints<Value>, this.values.subarray(0, this.length));
  }

  /** Adds `distance` to every value from `first` upward, as an insertion into a text moves the offsets after it. */
  shift(first: number, distance: number): void {
    const { values, length } = this;
    for (let i = 0; distance !== 0 && i < length; i++) if (values[i] >= first) values[i] += distance;
  }

  /** Puts other values in the place of those from `start` up to `end`. */
  splice(start: number, end: number, values: readonly number[]): void {
    const length = this.length + values.length - (end - start);
    while (length > this.values.length) this.grow();
    this.values.copyWithin(start + values.length, end, this.length);
    this.values.set(values, start);
    this.length = length;
  }

  /** Adds `distance` to the values from an index onward. */
  shiftFrom(index: number, distance: number): void {
    const { values, length } = this;
    for (let i = index; distance !== 0 && i < length; i++) values[i] += distance;
  }

  /** In long strides: copying into fresh pages is what costs, and pages that are never written cost nothing. */
  private grow(): void {
    const longer = new Int32Array(4 * this.values.length);
    longer.set(this.values);
    this.values = longer;
  }
}

/** The index of compressed rows whose lengths can change. The owner keeps the values, in columns of `size` entries. */
export class Rows {
  start = ints();
  length = ints();
  size = 0;
  private capacity = ints();

  constructor(rowCount = 0) {
    this.reserve(rowCount);
  }

  reserve(rowCount: number): void {
    this.start = grown(this.start, rowCount);
    this.length = grown(this.length, rowCount);
    this.capacity = grown(this.capacity, rowCount);
  }

  end(row: number): number {
    return this.start[row] + this.length[row];
  }

  /** Returns the row's start. A row that outgrows its room moves to the end, and its values stay behind. */
  resize(row: number, length: number): number {
    if (length > this.capacity[row]) {
      this.capacity[row] = Math.max(length, Math.ceil(this.capacity[row] * 1.5));
      this.start[row] = this.size;
      this.size += this.capacity[row];
    }
    this.length[row] = length;
    return this.start[row];
  }
}
