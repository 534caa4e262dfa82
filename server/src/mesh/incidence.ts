import { grown } from './columns';
import { OMITTED } from './element-kind';
import type { IdIndex } from './id-index';
import { forEachBatch } from './row-batches';
import type { Zone } from './zone';

export const NO_CELLS = new Int32Array(0);

/** The cells at each vertex. A vertex is a node's index; ids that are not defined get the numbers after the last. */
export class Incidence {
  private readonly index: IdIndex;
  private readonly cellCount: number;
  private readonly undefinedIds = new Map<number, number>();
  /** Vertex `v` has `cells` from `starts[v]` up to `starts[v + 1]`, unless an edit has put a list in `patched`. */
  private starts?: Uint32Array;
  private cells = NO_CELLS;
  private readonly patched = new Map<number, Int32Array>();
  private unused?: readonly number[];

  constructor(private readonly zone: Zone) {
    this.index = zone.nodes.index;
    this.cellCount = zone.elements.count;
  }

  get isCurrent(): boolean {
    return this.index === this.zone.nodes.index && this.cellCount === this.zone.elements.count;
  }

  /** So far: it grows as `vertexOf` meets undefined ids. */
  get vertexCount(): number {
    return this.zone.nodes.count + this.undefinedIds.size;
  }

  /** -1 for an omitted node. */
  vertexOf(id: number): number {
    const node = this.index.indexOf(id);
    return node >= 0 || id === OMITTED ? node : this.undefinedVertexOf(id);
  }

  private undefinedVertexOf(id: number): number {
    let vertex = this.undefinedIds.get(id);
    if (vertex === undefined)
      this.undefinedIds.set(id, (vertex = this.zone.nodes.count + this.undefinedIds.size));
    return vertex;
  }

  cellsAt(id: number): Int32Array {
    this.starts ??= this.build();
    const node = this.index.indexOf(id);
    return this.cellsOf(node >= 0 ? node : (this.undefinedIds.get(id) ?? -1));
  }

  cellsOf(vertex: number): Int32Array {
    const starts = (this.starts ??= this.build());
    const patched = this.patched.size > 0 ? this.patched.get(vertex) : undefined;
    if (patched) return patched;
    if (vertex < 0 || vertex + 1 >= starts.length) return NO_CELLS;
    return this.cells.subarray(starts[vertex], starts[vertex + 1]);
  }

  /** It makes no view of the list, since it is asked for every node. */
  hasCell(vertex: number, test: (cell: number) => boolean): boolean {
    const starts = (this.starts ??= this.build());
    if (this.patched.size > 0 && this.patched.has(vertex)) return this.cellsOf(vertex).some(test);
    for (let i = starts[vertex]; i < starts[vertex + 1]; i++) if (test(this.cells[i])) return true;
    return false;
  }

  unusedNodes(): readonly number[] {
    if (this.unused) return this.unused;
    const { ids } = this.zone.nodes;
    const isUsed = this.usedNodes();
    const unused: number[] = [];
    for (let node = isUsed.indexOf(0); node >= 0; node = isUsed.indexOf(0, node + 1))
      if (this.index.indexOf(ids[node]) === node) unused.push(node);
    return (this.unused = unused);
  }

  /** A sound mesh never needs the lists of cells, so they are not built for this. */
  private usedNodes(): Uint8Array {
    const { zone } = this;
    const isUsed = new Uint8Array(zone.nodes.count);
    if (this.starts) {
      const isAny = () => true;
      for (let node = 0; node < isUsed.length; node++) if (this.hasCell(node, isAny)) isUsed[node] = 1;
      return isUsed;
    }
    forEachBatch(zone, (first, end, width, nodes) => {
      for (let i = (end - first) * width - 1; i >= 0; i--) if (nodes[i] >= 0) isUsed[nodes[i]] = 1;
    });
    return isUsed;
  }

  followRow(cell: number, oldRow: readonly number[]): void {
    if (!this.starts) {
      this.unused = undefined;
      return;
    }
    const row = this.zone.elements.row(cell);
    for (const id of new Set([...oldRow, ...row])) {
      if (id === OMITTED) continue;
      const vertex = this.vertexOf(id);
      const others = this.cellsOf(vertex).filter((other) => other !== cell);
      if (others.length === 0) this.unused = undefined;
      this.patched.set(vertex, row.includes(id) ? Int32Array.from([...others, cell]).sort() : others);
    }
  }

  /** A counting sort. A cell that repeats a node is listed there once. */
  private build(): Uint32Array {
    const { nodes: ids, starts: rowStarts, count } = this.zone.elements;
    let ends = new Uint32Array(this.vertexCount + 1);
    let lastCells = new Int32Array(ends.length);
    for (let cell = 0; cell < count; cell++) {
      for (let i = rowStarts[cell], end = rowStarts[cell + 1]; i < end; i++) {
        const vertex = this.vertexOf(ids[i]);
        if (vertex + 1 === ends.length) [ends, lastCells] = [grown(ends, 0), grown(lastCells, 0)];
        if (vertex < 0 || lastCells[vertex] === cell + 1) continue;
        lastCells[vertex] = cell + 1;
        ends[vertex]++;
      }
    }
    for (let vertex = 1; vertex < ends.length; vertex++) ends[vertex] += ends[vertex - 1];
    const cells = (this.cells = new Int32Array(ends[ends.length - 1]));
    // Filling from the back leaves each list ascending, and turns its end into its start.
    for (let cell = count - 1; cell >= 0; cell--) {
      for (let i = rowStarts[cell], end = rowStarts[cell + 1]; i < end; i++) {
        const vertex = this.vertexOf(ids[i]);
        if (vertex < 0 || lastCells[vertex] === ~cell) continue;
        lastCells[vertex] = ~cell;
        cells[--ends[vertex]] = cell;
      }
    }
    return ends;
  }
}
