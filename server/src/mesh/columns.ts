import { Buffer } from 'node:buffer';

/** Ids fit 32 bits in nearly every mesh; a column widens when it meets one that does not. */
export type IdColumn = Int32Array | Float64Array;

export type Column = IdColumn | Float32Array | Uint32Array | Uint16Array | Uint8Array;

/** The system takes several times longer to hand out memory than it takes to fill it, so large columns are reused. */
const MIN_REUSED_BYTES = 2 ** 18;
const MAX_SPARES = 32;
const spares: ArrayBufferLike[] = [];

interface ColumnType<T> {
  new (length: number): T;
  new (buffer: ArrayBufferLike, offset: number, length: number): T;
  readonly BYTES_PER_ELEMENT: number;
}

/** A column of zeros, or unless `isCleared` of any numbers. */
export function newColumn<T extends Column>(Type: ColumnType<T>, length: number, isCleared = true): T {
  const bytes = length * Type.BYTES_PER_ELEMENT;
  if (bytes < MIN_REUSED_BYTES) return new Type(length);
  const fitting = spares.filter(({ byteLength }) => byteLength >= bytes && byteLength <= 2 * bytes);
  const best = fitting.sort((a, b) => a.byteLength - b.byteLength).at(0);
  // A little room to spare lets the memory serve again after some rows are added.
  if (!best) return new Type(new ArrayBuffer(bytes + Math.ceil(bytes / 32)), 0, length);
  spares.splice(spares.indexOf(best), 1);
  const column = new Type(best, 0, length);
  if (isCleared) column.fill(0);
  return column;
}

export function typeOf<T extends Column>(column: T): ColumnType<T> {
  return column.constructor as ColumnType<T>;
}

/** Gives up the whole memory of columns that nothing will read again. */
export function releaseColumns(...columns: readonly (Column | undefined)[]): void {
  for (const column of columns)
    if (column && column.byteLength >= MIN_REUSED_BYTES && !spares.includes(column.buffer))
      spares.push(column.buffer);
  spares.splice(0, spares.length - MAX_SPARES);
}

/** A copy with room for at least `length` entries. */
export function grown<T extends Column>(column: T, length: number): T {
  const larger = new (typeOf(column))(Math.max(length, column.length * 2));
  larger.set(column);
  return larger;
}

/** A longer copy, perhaps in reused memory. The further entries are as those of `newColumn`. */
export function extended<T extends Column>(column: T, length: number, isCleared = true): T {
  const larger = newColumn(typeOf(column), length, isCleared);
  larger.set(column);
  return larger;
}

/** Copies offsets, and adds `shift` to each. */
export function setShifted(
  column: Uint32Array,
  at: number,
  offsets: Int32Array,
  count: number,
  shift: number,
): void {
  if (shift === 0) column.set(offsets.subarray(0, count), at);
  else for (let i = 0; i < count; i++) column[at + i] = offsets[i] + shift;
}

/** Stretches of this many entries are compared as memory, which is several times faster. */
export const STRETCH = 4096;

/** Where the entries stop being equal to the one at `first`, or else `end`. */
export function endOfEqual(column: Column | ArrayLike<number>, first: number, end: number): number {
  const value = column[first];
  let at = first + 1;
  const near = Math.min(end, first + STRETCH);
  while (at < near && column[at] === value) at++;
  while (
    at >= near &&
    'buffer' in column &&
    at + STRETCH <= end &&
    isSameMemory(column, at - 1, column, at, STRETCH)
  )
    at += STRETCH;
  while (at < end && column[at] === value) at++;
  return at;
}

/** The numbers from 0 up to `count`. */
export function identity(count: number): Int32Array {
  const column = new Int32Array(count);
  countUp(column, 1, count, 1);
  return column;
}

/** Continues a column from the entry before `first`. */
export function countUp(column: IdColumn | Uint32Array, first: number, end: number, step: number): void {
  for (let i = first, value = column[first - 1]; i < end; i++) column[i] = value += step;
}

/** Stores an id, and returns the column, which is a new one if it had to widen. */
export function withId(column: IdColumn, index: number, id: number): IdColumn {
  const target = (id | 0) === id || column instanceof Float64Array ? column : Float64Array.from(column);
  target[index] = id;
  return target;
}

/** The last index in `from..to-1` whose ascending entry is at most `value`, or `from - 1`. */
export function lastAtMost(column: ArrayLike<number>, value: number, from: number, to: number): number {
  while (from < to) {
    const middle = (from + to) >>> 1;
    if (column[middle] <= value) from = middle + 1;
    else to = middle;
  }
  return from - 1;
}

const BATCH_SIZE = 512;

/** Runs a loop over many records in pieces. A function that is called often is compiled sooner and better. */
export function inBatches(count: number, run: (first: number, end: number) => void): void {
  for (let first = 0; first < count; first += BATCH_SIZE) run(first, Math.min(first + BATCH_SIZE, count));
}

/** Compares `count` entries of two columns. It is false for columns of two types, whatever their values. */
export function isSameMemory(a: Column, from: number, b: Column, to: number, count: number): boolean {
  const bytesOf = ({ buffer, byteOffset, BYTES_PER_ELEMENT: size }: Column, first: number) =>
    new Uint8Array(buffer, byteOffset + size * first, size * count);
  return a.constructor === b.constructor && Buffer.compare(bytesOf(a, from), bytesOf(b, to)) === 0;
}

/** Lets a column hold an index in place of a shared object. */
export class Interner<T> {
  readonly items: T[] = [];
  private readonly indices = new Map<T, number>();
  private last?: T;
  private lastIndex = -1;

  indexOf(item: T): number {
    if (item === this.last) return this.lastIndex;
    let index = this.indices.get(item);
    if (index === undefined) this.indices.set(item, (index = this.items.push(item) - 1));
    this.last = item;
    return (this.lastIndex = index);
  }

  replace(old: T, item: T): void {
    const index = this.indices.get(old);
    if (index === undefined) return;
    this.items[index] = item;
    this.indices.delete(old);
    this.indices.set(item, index);
    this.last = undefined;
  }
}

/** Groups in the order of their first members. */
export function groupBy<T, K>(items: Iterable<T>, keyOf: (item: T) => K): Map<K, T[]> {
  const groups = new Map<K, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return groups;
}
