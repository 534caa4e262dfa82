import { grown, lastAtMost, type IdColumn } from './columns';
import { OMITTED } from './element-kind';
import type { ElementTable } from './element-table';
import { IdIndex } from './id-index';
import { forEachBatch } from './row-batches';
import { Shifts, type Splice } from './splice';
import type { Zone } from './zone';

export const NO_CELLS = new Int32Array(0);

/** Numbers node ids. A vertex is a node's index; ids that are not defined get the numbers after the last. */
class Vertices {
  private readonly undefinedIds: number[] = [];
  private readonly undefinedVertices = new Map<number, number>();

  constructor(
    readonly index: IdIndex,
    private readonly nodeCount: number,
  ) {}

  get count(): number {
    return this.nodeCount + this.undefinedIds.length;
  }

  /** -1 for an omitted node. */
  add(id: number): number {
    const node = this.index.indexOf(id);
    if (node >= 0 || id === OMITTED) return node;
    let vertex = this.undefinedVertices.get(id);
    if (vertex === undefined)
      this.undefinedVertices.set(id, (vertex = this.nodeCount + this.undefinedIds.push(id) - 1));
    return vertex;
  }

  /** -1 for an id that has not been met. */
  find(id: number): number {
    const node = this.index.indexOf(id);
    return node >= 0 ? node : (this.undefinedVertices.get(id) ?? -1);
  }

  undefinedIdOf(vertex: number): number | undefined {
    return this.undefinedIds[vertex - this.nodeCount];
  }
}

/** The cells at each id when they were listed. It never changes, so later readings of the zone share it. */
interface Lists {
  readonly vertices: Vertices;
  /** Vertex `v` has `cells` from `starts[v]` up to `starts[v + 1]`. */
  readonly starts: Uint32Array;
  readonly cells: Int32Array;
}

/** A page is this many node references. */
const PAGE_SIZE = 4096;
/** Building the lists costs several times as much as crossing all references this often. */
const MAX_CROSSINGS = 8;

/** A few faults in a large mesh need the cells at only a few nodes. It looks in the pages whose range of ids fits. */
class RowSearch {
  private readonly lows: number[] = [];
  private readonly highs: number[] = [];
  private readonly found = new Map<number, Int32Array>();
  private pagesLeft: number;

  constructor(private readonly elements: ElementTable) {
    const length = elements.starts[elements.count];
    for (let first = 0; first < length; first += PAGE_SIZE)
      this.addPage(elements.nodes, first, Math.min(length, first + PAGE_SIZE));
    this.pagesLeft = MAX_CROSSINGS * this.lows.length;
  }

  /** Undefined once the lists would be quicker. */
  cellsAt(id: number): Int32Array | undefined {
    const known = id === OMITTED ? NO_CELLS : this.found.get(id);
    if (known || --this.pagesLeft < 0) return known;
    const { lows, highs } = this;
    const { nodes, starts, count } = this.elements;
    const cells: number[] = [];
    for (let page = 0; page < lows.length; page++) {
      if (!(id >= lows[page] && id <= highs[page])) continue;
      this.pagesLeft--;
      const ids = nodes.subarray(page * PAGE_SIZE, Math.min(starts[count], (page + 1) * PAGE_SIZE));
      for (let at = ids.indexOf(id); at >= 0; at = ids.indexOf(id, at + 1)) {
        const cell = lastAtMost(starts, page * PAGE_SIZE + at, 0, count);
        if (cell !== cells.at(-1)) cells.push(cell);
      }
    }
    return this.found.set(id, Int32Array.from(cells)).get(id);
  }

  private addPage(ids: IdColumn, first: number, end: number): void {
    let low = ids[first];
    let high = low;
    for (let at = first; at < end; at++) {
      if (ids[at] < low) low = ids[at];
      if (ids[at] > high) high = ids[at];
    }
    this.lows.push(low);
    this.highs.push(high);
  }
}

/** The cells at each node. */
export class Incidence {
  private readonly vertices: Vertices;
  private readonly cellCount: number;
  private lists?: Lists;
  /** Serves the first few questions, until the lists are built. */
  private search?: RowSearch;
  /** The index that each cell of `lists` has now, once cells have come or gone. Those that went are in no list that is read. */
  private cellsNow?: Shifts;
  /** By id: the cells that take the place of those in `lists`. */
  private patched = new Map<number, Int32Array>();
  private unused?: readonly number[];

  constructor(private readonly zone: Zone) {
    this.vertices = new Vertices(zone.nodes.index, zone.nodes.count);
    this.cellCount = zone.elements.count;
  }

  get isCurrent(): boolean {
    return this.vertices.index === this.zone.nodes.index && this.cellCount === this.zone.elements.count;
  }

  /** So far: it grows as `vertexOf` meets undefined ids. */
  get vertexCount(): number {
    return this.vertices.count;
  }

  /** -1 for an omitted node. */
  vertexOf(id: number): number {
    return this.vertices.add(id);
  }

  cellsAt(id: number): Int32Array {
    const found = this.lists ? undefined : (this.search ??= new RowSearch(this.zone.elements)).cellsAt(id);
    return found ?? this.listedAt(id);
  }

  private listedAt(id: number): Int32Array {
    const { vertices, starts, cells } = (this.lists ??= this.build());
    const patched = this.patched.size > 0 ? this.patched.get(id) : undefined;
    if (patched) return patched;
    const vertex = vertices.find(id);
    if (vertex < 0) return NO_CELLS;
    const { cellsNow } = this;
    if (!cellsNow) return cells.subarray(starts[vertex], starts[vertex + 1]);
    const found = cells.slice(starts[vertex], starts[vertex + 1]);
    for (let i = 0; i < found.length; i++) found[i] = cellsNow.indexNow(found[i]);
    return found;
  }

  cellsOf(vertex: number): Int32Array {
    const id = this.idOf(vertex);
    return id === undefined ? NO_CELLS : this.cellsAt(id);
  }

  /** It makes no view of the list, since it is asked for many nodes. */
  hasCell(vertex: number, test: (cell: number) => boolean): boolean {
    const { vertices, starts, cells } = (this.lists ??= this.build());
    const id = this.idOf(vertex);
    if (id === undefined) return false;
    if (this.patched.size > 0 && this.patched.has(id)) return this.cellsAt(id).some(test);
    const [listed, { cellsNow }] = [vertices.find(id), this];
    for (let i = starts[listed]; listed >= 0 && i < starts[listed + 1]; i++)
      if (test(cellsNow ? cellsNow.indexNow(cells[i]) : cells[i])) return true;
    return false;
  }

  /** A sound mesh never needs the lists of cells, so they are not built for this. */
  unusedNodes(): readonly number[] {
    if (this.unused) return this.unused;
    const { ids, count, index } = this.zone.nodes;
    const isUsed = new Uint8Array(count);
    forEachBatch(this.zone, (first, end, width, nodes) => {
      for (let i = (end - first) * width - 1; i >= 0; i--) if (nodes[i] >= 0) isUsed[nodes[i]] = 1;
    });
    const unused: number[] = [];
    for (let node = isUsed.indexOf(0); node >= 0; node = isUsed.indexOf(0, node + 1))
      if (index.indexOf(ids[node]) === node) unused.push(node);
    return (this.unused = unused);
  }

  /** Lists the cells now, so that no edit has to wait for that. */
  prepare(): void {
    this.lists ??= this.build();
  }

  followRow(cell: number, oldRow: readonly number[]): void {
    if (!this.lists) {
      this.unused = this.search = undefined;
      return;
    }
    const ids = [...oldRow, ...this.zone.elements.row(cell)];
    this.relist(ids, [cell]);
    this.reviseUnused(ids);
  }

  /**
   * The incidence of a later reading. `cells` are its new and changed ones, and `ids` those that such rows and the
   * removed ones have or had, with those of the nodes that came or went.
   */
  movedTo(
    zone: Zone,
    nodes: Splice,
    elements: Splice,
    cells: readonly number[],
    ids: readonly number[],
  ): Incidence {
    const later = new Incidence(zone);
    later.lists = this.lists ??= this.build();
    for (const [id, list] of this.patched) later.patched.set(id, elements.entries(list));
    for (const id of ids) later.patched.set(id, elements.entries(this.cellsAt(id)));
    later.cellsNow = elements.growth === 0 ? this.cellsNow : (this.cellsNow ?? new Shifts()).after(elements);
    later.relist(ids, cells);
    later.unused = this.unused && nodes.records(this.unused);
    later.reviseUnused(ids);
    return later;
  }

  /** Undefined for a second definition of an id, which no cell has. */
  private idOf(vertex: number): number | undefined {
    const { ids, count, index } = this.zone.nodes;
    if (vertex >= count) return this.vertices.undefinedIdOf(vertex);
    return vertex >= 0 && (index.duplicates.length === 0 || index.indexOf(ids[vertex]) === vertex)
      ? ids[vertex]
      : undefined;
  }

  /** Takes some cells out of the lists of some ids, and puts them in where their rows now have those. */
  private relist(ids: readonly number[], cells: readonly number[]): void {
    const isRelisted = new Set(cells);
    const lists = new Map(
      [...new Set(ids)].map((id) => [id, [...this.cellsAt(id)].filter((cell) => !isRelisted.has(cell))]),
    );
    for (const cell of isRelisted)
      for (const id of new Set(this.zone.elements.row(cell))) lists.get(id)?.push(cell);
    for (const [id, list] of lists) if (id !== OMITTED) this.patched.set(id, Int32Array.from(list).sort());
  }

  private reviseUnused(ids: readonly number[]): void {
    if (!this.unused) return;
    const { nodes } = this.zone;
    const isRevised = new Set(ids);
    const kept = this.unused.filter((node) => !isRevised.has(nodes.ids[node]));
    const added = [...isRevised].filter((id) => this.cellsAt(id).length === 0).map((id) => nodes.indexOf(id));
    this.unused = [...kept, ...added.filter((node) => node >= 0)].sort((a, b) => a - b);
  }

  /** A counting sort. A cell that repeats a node is listed there once. */
  private build(): Lists {
    const { nodes, elements } = this.zone;
    const { nodes: ids, starts: rowStarts, count } = elements;
    // The table's own columns may be reused once the zone has been read again.
    const vertices = new Vertices(new IdIndex(nodes.ids.slice(0, nodes.count), nodes.count), nodes.count);
    let ends = new Uint32Array(nodes.count + 1);
    let lastCells = new Int32Array(ends.length);
    for (let cell = 0; cell < count; cell++) {
      for (let i = rowStarts[cell], end = rowStarts[cell + 1]; i < end; i++) {
        const vertex = vertices.add(ids[i]);
        if (vertex + 1 >= lastCells.length) [ends, lastCells] = [grown(ends, 0), grown(lastCells, 0)];
        if (vertex < 0 || lastCells[vertex] === cell + 1) continue;
        lastCells[vertex] = cell + 1;
        ends[vertex]++;
      }
    }
    for (let vertex = 1; vertex <= vertices.count; vertex++) ends[vertex] += ends[vertex - 1];
    const cells = new Int32Array(ends[vertices.count]);
    // Filling from the back leaves each list ascending, and turns its end into its start.
    for (let cell = count - 1; cell >= 0; cell--) {
      for (let i = rowStarts[cell], end = rowStarts[cell + 1]; i < end; i++) {
        const vertex = vertices.add(ids[i]);
        if (vertex < 0 || lastCells[vertex] === ~cell) continue;
        lastCells[vertex] = ~cell;
        cells[--ends[vertex]] = cell;
      }
    }
    return { vertices, starts: ends, cells };
  }
}
