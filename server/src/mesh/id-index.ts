import type { IdColumn } from './columns';

/** Finds a record by id. Its size follows the number of records, never the size of an id. */
export class IdIndex {
  /** Records whose id an earlier record already has. Look-ups give the earlier one. */
  readonly duplicates: number[] = [];
  private readonly lowest: number;
  private readonly extent: number;
  /** Index plus one, so that zero means empty. Absent when ids simply count up. */
  private readonly table?: Int32Array;
  private readonly hashed: boolean = false;

  constructor(
    private readonly ids: IdColumn,
    count: number,
  ) {
    let lowest = count > 0 ? ids[0] : 0;
    let highest = lowest - 1;
    let countsUp = true;
    for (let i = 0; i < count; i++) {
      if (ids[i] !== ids[0] + i) countsUp = false;
      if (ids[i] < lowest) lowest = ids[i];
      if (ids[i] > highest) highest = ids[i];
    }
    this.lowest = lowest;
    this.extent = highest - lowest;
    if (countsUp) return;
    this.hashed = this.extent > 4 * count + 1024;
    const table = (this.table = new Int32Array(
      this.hashed ? 2 ** Math.ceil(Math.log2(2 * count)) : this.extent + 1,
    ));
    for (let i = 0; i < count; i++) {
      const cell = this.cellOf(table, ids[i]);
      if (table[cell] === 0) table[cell] = i + 1;
      else this.duplicates.push(i);
    }
  }

  /** The record's index, or -1. */
  indexOf(id: number): number {
    const distance = id - this.lowest;
    if (!(distance >= 0 && distance <= this.extent)) return -1;
    return this.table === undefined ? distance : this.table[this.cellOf(this.table, id)] - 1;
  }

  /** Fills `found` with `indexOf` of the ids from `start` up to `end`. */
  findAll(ids: IdColumn, start: number, end: number, found: Int32Array): void {
    const { lowest, extent, table } = this;
    const count = (end - start) | 0;
    if (this.hashed) for (let i = 0; i < count; i++) found[i] = this.indexOf(ids[start + i]);
    else if (table === undefined) {
      for (let i = 0; i < count; i++) {
        const distance = ids[start + i] - lowest;
        found[i] = distance >= 0 && distance <= extent ? distance : -1;
      }
    } else {
      for (let i = 0; i < count; i++) {
        const distance = ids[start + i] - lowest;
        found[i] = distance >= 0 && distance <= extent ? table[distance] - 1 : -1;
      }
    }
  }

  private cellOf(table: Int32Array, id: number): number {
    if (!this.hashed) return id - this.lowest;
    const mask = table.length - 1;
    let cell = Math.imul((id | 0) ^ (id / 2 ** 32), 0x9e3779b1) >>> Math.clz32(mask);
    while (table[cell] !== 0 && this.ids[table[cell] - 1] !== id) cell = (cell + 1) & mask;
    return cell;
  }
}
