import { newColumn, type Column } from './columns';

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

  /** Those of some old records that are left, by their indices now. */
  records(records: Iterable<number>): number[] {
    return Array.from(records, (record) => this.indexNow(record)).filter((record) => record >= 0);
  }

  keys<T>(byRecord: ReadonlyMap<number, T>): Map<number, T> {
    const moved = new Map<number, T>();
    for (const [record, value] of byRecord) if (this.indexNow(record) >= 0) moved.set(this.indexNow(record), value);
    return moved;
  }

  /** A new column with `width` entries for each of `count` old records. It may be longer, and has zeros for new records. */
  column<T extends Column>(column: T, count: number, width = 1): T {
    const { at, moved, growth } = this;
    const result = newColumn(column, (count + growth) * width);
    result.set(column.subarray(0, at * width));
    result.set(column.subarray(moved * width, count * width), (moved + growth) * width);
    return result;
  }

  /** A new list of entries, `stride` to a record, without those of the records that were taken out. */
  entries(entries: Int32Array, stride = 1): Int32Array {
    const result = new Int32Array(entries.length);
    const [at, moved, growth] = [this.at * stride, this.moved * stride, this.growth * stride];
    let count = 0;
    for (let i = 0; i < entries.length; i++) {
      const entry = entries[i];
      if (entry < at) result[count++] = entry;
      else if (entry >= moved) result[count++] = entry + growth;
    }
    return result.subarray(0, count);
  }
}
