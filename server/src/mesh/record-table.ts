import {
  countUp,
  extended,
  lastAtMost,
  newColumn,
  releaseColumns,
  setShifted,
  withId,
  type IdColumn,
} from './columns';
import { IdIndex } from './id-index';
import type { RowBatch } from './row-cache';
import type { Source } from './source';

export const INITIAL_CAPACITY = 16;

/** Room beyond what a count declares, so that a few added rows do not double a table. */
export const SPARE_SHARE = 1 / 64;

/** Consecutive records of one source, at ascending offsets. */
interface Run {
  readonly source: Source;
  readonly first: number;
}

/** What nodes and elements share: an id and a place in a file. Columns may be longer than `count`, and hold anything there. */
export abstract class RecordTable {
  count = 0;
  /** The file writes no ids: a record's id is its position (within its id space), so a deletion renumbers the rest. */
  positional = false;
  ids: IdColumn = new Int32Array(INITIAL_CAPACITY);
  /** Where each record starts. Exact token ranges are found by rescanning from there. */
  offsets = new Uint32Array(INITIAL_CAPACITY);
  /** Where a record's other half starts, in formats that split it (a Gmsh 4.1 node, a VTK cell's type). */
  secondOffsets?: Uint32Array;
  private readonly runs: Run[] = [];
  private readonly runStarts: number[] = [];
  private lastSource?: Source;
  private cachedIndex?: IdIndex;

  get index(): IdIndex {
    return (this.cachedIndex ??= new IdIndex(this.ids, this.count));
  }

  /** Builds the index anew after any `add`, so a reader must not alternate the two record by record. */
  indexOf(id: number): number {
    return this.index.indexOf(id);
  }

  /** Makes room for `more` records. A count from a header must first be capped by what the file can hold. */
  reserve(more: number): void {
    if (this.count + more > this.offsets.length)
      this.grow(this.count + more + Math.floor(more * SPARE_SHARE));
  }

  setId(record: number, id: number): void {
    this.ids = withId(this.ids, record, id);
    this.cachedIndex = undefined;
  }

  setSecondOffset(record: number, offset: number): void {
    (this.secondOffsets ??= newColumn(Uint32Array, this.offsets.length))[record] = offset;
  }

  /** Adds records that follow the last in its source. Without ids of their own, they count up. */
  addLike({ count, shift, starts, seconds, ids }: RowBatch, expected: number): void {
    if (this.count + count > this.offsets.length) this.reserve(Math.max(count, expected));
    setShifted(this.offsets, this.count, starts, count, shift);
    if (seconds && this.secondOffsets) setShifted(this.secondOffsets, this.count, seconds, count, shift);
    if (ids) this.ids.set(ids, this.count);
    else countUp(this.ids, this.count, this.count + count, 1);
    this.count += count;
    this.cachedIndex = undefined;
  }

  /** For a record that `addLike` added. */
  dropLast(): void {
    this.count--;
    this.cachedIndex = undefined;
  }

  /** Lets the next table have this one's memory. Nothing may read it afterwards. */
  release(): void {
    this.cachedIndex?.release();
    releaseColumns(this.ids, this.offsets, this.secondOffsets);
  }

  sourceOf(record: number): Source {
    return this.runs[lastAtMost(this.runStarts, record, 0, this.runs.length)].source;
  }

  /** The ranges of records that lie in a source; within each, offsets ascend. */
  rangesIn(source: Source): { first: number; end: number }[] {
    return this.runs.flatMap((run, i) =>
      run.source === source ? [{ first: run.first, end: this.runs[i + 1]?.first ?? this.count }] : [],
    );
  }

  /** The record that starts last at or before an offset, or -1. It may end before that offset. */
  recordBefore(source: Source, offset: number): number {
    let best = -1;
    let bestOffset = -1;
    for (const { first, end } of this.rangesIn(source)) {
      for (const column of this.secondOffsets ? [this.offsets, this.secondOffsets] : [this.offsets]) {
        const record = lastAtMost(column, offset, first, end);
        if (record >= first && column[record] > bestOffset) [best, bestOffset] = [record, column[record]];
      }
    }
    return best;
  }

  protected addRecord(id: number, source: Source, offset: number): number {
    const record = this.count;
    if (record === this.offsets.length) this.grow(record + 1);
    if (source !== this.lastSource || offset < this.offsets[record - 1]) {
      this.runs.push({ source, first: record });
      this.runStarts.push(record);
      this.lastSource = source;
    }
    if ((id | 0) === id) this.ids[record] = id;
    else this.ids = withId(this.ids, record, id);
    this.offsets[record] = offset;
    this.cachedIndex = undefined;
    this.count++;
    return record;
  }

  /** Adds records whose ids count up, and that have no place of their own in their source, as in a binary file. */
  protected addNumbered(firstId: number, count: number, source: Source): void {
    if (count === 0) return;
    this.reserve(count);
    const first = this.addRecord(firstId, source, 0);
    this.count = first + count;
    this.setId(this.count - 1, firstId + count - 1);
    countUp(this.ids, first + 1, this.count, 1);
    this.offsets.fill(0, first, this.count);
  }

  protected grow(capacity: number): void {
    capacity = Math.max(capacity, 2 * this.offsets.length);
    this.ids = extended(this.ids, capacity, false);
    this.offsets = extended(this.offsets, capacity, false);
    this.secondOffsets &&= extended(this.secondOffsets, capacity);
  }
}
