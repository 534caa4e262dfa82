import { lastAtMost, newColumn, typeOf, type Column } from './columns';

/** How the records of a table have moved: from `at` on, `growth` were inserted, or taken out if it is negative. */
export class Splice {
  static readonly NONE = new Splice(0, 0);
  /** The first of the old records that moves. */
  readonly moved: number;

  constructor(
    readonly at: number,
    readonly growth: number,
  ) {
    this.moved = at + Math.max(0, -growth);
  }

  /** The index that an old record has now, or -1. */
  indexNow(record: number): number {
    return record < this.at ? record : record < this.moved ? -1 : record + this.growth;
  }

  /** The index that a record had before, or -1. */
  indexBefore(record: number): number {
    return record < this.at ? record : record < this.moved + this.growth ? -1 : record - this.growth;
  }

  /** The old indices of the records that were taken out. */
  get removed(): number[] {
    return Array.from({ length: this.moved - this.at }, (_, i) => this.at + i);
  }

  /** The old indices of the records that were taken out, and of those changed ones that were there before. */
  former(changed: readonly number[]): number[] {
    return [...this.removed, ...changed.map((record) => this.indexBefore(record))].filter((old) => old >= 0);
  }

  /** Those of some old records that are left, by their indices now. */
  records(records: Iterable<number>): number[] {
    return Array.from(records, (record) => this.indexNow(record)).filter((record) => record >= 0);
  }

  keys<T>(byRecord: ReadonlyMap<number, T>): Map<number, T> {
    const moved = new Map<number, T>();
    for (const [record, value] of byRecord)
      if (this.indexNow(record) >= 0) moved.set(this.indexNow(record), value);
    return moved;
  }

  /** A new column with `width` entries for each of `count` old records. It has zeros for new records. */
  column<T extends Column>(column: T, count: number, width = 1): T {
    const { at, moved, growth } = this;
    const result = newColumn(typeOf(column), (count + growth) * width, false);
    result.fill(0, at * width, (moved + growth) * width);
    result.set(column.subarray(0, at * width));
    result.set(column.subarray(moved * width, count * width), (moved + growth) * width);
    return result;
  }

  /** For a column with `stride` entries to a record, which may now have another number: an entry's index now, or -1. */
  entryNow(entry: number, stride: number, strideNow: number): number {
    const record = (entry / stride) | 0;
    const [now, place] = [this.indexNow(record), entry - record * stride];
    return now < 0 || place >= strideNow ? -1 : now * strideNow + place;
  }

  /** Those of some entries that are left, by their indices now. */
  entries(entries: Int32Array, stride = 1, strideNow = stride): Int32Array {
    if (this.growth === 0 && stride === strideNow) return entries;
    const result = new Int32Array(entries.length);
    let count = 0;
    for (let i = 0; i < entries.length; i++) {
      result[count] = this.entryNow(entries[i], stride, strideNow);
      if (result[count] >= 0) count++;
    }
    return result.subarray(0, count);
  }
}

/** A series of splices, for the records that were there before the first and still are. */
export class Shifts {
  constructor(
    /** The records from each of these on, up to the next, have moved by the shift in the same place. */
    private readonly firsts: readonly number[] = [0],
    private readonly shifts: readonly number[] = [0],
  ) {}

  indexNow(record: number): number {
    return record + this.shifts[lastAtMost(this.firsts, record, 0, this.firsts.length)];
  }

  after({ moved, growth }: Splice): Shifts {
    const [firsts, shifts]: number[][] = [[], []];
    const add = (first: number, shift: number) => {
      if (shift === shifts.at(-1)) return;
      firsts.push(first);
      shifts.push(shift);
    };
    this.shifts.forEach((shift, i) => {
      const [first, end] = [this.firsts[i], this.firsts.at(i + 1) ?? Infinity];
      if (first + shift < moved) add(first, shift);
      if (end + shift > moved) add(Math.max(first, moved - shift), shift + growth);
    });
    return new Shifts(firsts, shifts);
  }
}
