import { extended, releaseColumns } from './columns';
import { INITIAL_CAPACITY, RecordTable } from './record-table';
import type { RowBatch } from './row-cache';
import type { Source } from './source';

export class NodeTable extends RecordTable {
  /** x, y, z of each node in the zone's Cartesian system. NaN where the position is not known. */
  xyz = new Float64Array(3 * INITIAL_CAPACITY);

  add(id: number, x: number, y: number, z: number, source: Source, offset: number): number {
    const node = this.addRecord(id, source, offset);
    this.move(node, x, y, z);
    return node;
  }

  /** Adds nodes of a binary file, with ids that count up, and one value for all their coordinates. */
  addMany(firstId: number, count: number, coordinate: number, source: Source): void {
    this.addNumbered(firstId, count, source);
    this.xyz.fill(coordinate, 3 * (this.count - count), 3 * this.count);
  }

  override addLike(batch: RowBatch, expected: number): void {
    super.addLike(batch, expected);
    this.xyz.set(batch.values, 3 * (this.count - batch.count));
  }

  override release(): void {
    super.release();
    releaseColumns(this.xyz);
  }

  move(node: number, x: number, y: number, z: number): void {
    this.xyz[3 * node] = x;
    this.xyz[3 * node + 1] = y;
    this.xyz[3 * node + 2] = z;
  }

  position(node: number): [number, number, number] {
    return [this.xyz[3 * node], this.xyz[3 * node + 1], this.xyz[3 * node + 2]];
  }

  protected override grow(capacity: number): void {
    super.grow(capacity);
    this.xyz = extended(this.xyz, 3 * this.offsets.length, false);
  }
}
