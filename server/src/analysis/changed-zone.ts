import type { Change, InsertElements, InsertNodes, Point, SetRows } from '../mesh/changes';
import { adjacencyOf } from '../mesh/adjacency';
import { identity, lastAtMost } from '../mesh/columns';
import { Refusal } from '../mesh/edit-list';
import { OMITTED, type Retype } from '../mesh/element-kind';
import { IdIndex } from '../mesh/id-index';
import type { Entity, Zone } from '../mesh/zone';
import type { RowPermutations } from './row-permutations';

/** The rows of this many nodes are found sooner by searching than by going through all rows. */
const MAX_FEW = 32;

/** What becomes of the records of one table. */
export class ChangedTable {
  /** Ascending. */
  deleted: readonly number[] = [];
  /** By index: the record itself, the one that replaces it, or -1. Absent if nothing is deleted. */
  private successors?: Int32Array;
  /** By index. Absent if no id changes. */
  private newIds?: Float64Array;

  constructor(
    private readonly zone: Zone,
    private readonly of: Entity,
  ) {}

  /** The records that go or get another id, ascending. Undefined if there are many. */
  get fewTouched(): readonly number[] | undefined {
    return (this.few ??= { records: this.findFew() }).records;
  }

  private few?: { readonly records?: readonly number[] };

  private findFew(): readonly number[] | undefined {
    const { ids, count } = this.zone.table(this.of);
    const { newIds } = this;
    const touched = new Set(this.deleted.slice(0, MAX_FEW + 1));
    for (let record = 0; newIds && record < count && touched.size <= MAX_FEW; record++)
      if (newIds[record] !== ids[record]) touched.add(record);
    return touched.size > MAX_FEW ? undefined : [...touched].sort((a, b) => a - b);
  }

  /** Whether some reference to it must change. */
  get isTouched(): boolean {
    return this.successors !== undefined || this.newIds !== undefined;
  }

  successorOf(record: number): number {
    return this.successors ? this.successors[record] : record;
  }

  survives(record: number): boolean {
    return this.successorOf(record) === record;
  }

  /** Of a record that survives. */
  idOf(record: number): number {
    return (this.newIds ?? this.zone.table(this.of).ids)[record];
  }

  delete(records: readonly number[], replacements?: readonly number[]): void {
    const { count } = this.zone.table(this.of);
    const successors = (this.successors ??= identity(count));
    records.forEach((record, i) => (successors[record] = replacements?.[i] ?? -1));
    this.deleted = [...new Set([...this.deleted, ...records])].sort((a, b) => a - b);
    if (this.deleted.some((record) => successors[record] >= 0 && !this.survives(successors[record])))
      throw new Refusal(`the ${this.of} that would replace another is itself deleted`);
  }

  renumber(ids: ArrayLike<number>): void {
    if (this.zone.table(this.of).positional)
      throw new Refusal(`in this format ${this.of}s are numbered by their position`);
    this.newIds = new Float64Array(ids);
  }

  /** Where position is the id, later records close up. `insertedAfter` counts the rows that come after a record. */
  closeUp(insertedAfter: ReadonlyMap<number, number>): void {
    const table = this.zone.table(this.of);
    if (!table.positional || (this.deleted.length === 0 && insertedAfter.size === 0)) return;
    const growth = new Map<string | undefined, number>();
    const newIds = (this.newIds = new Float64Array(table.count));
    for (let record = 0; record < table.count; record++) {
      const space = this.of === 'element' ? this.zone.elements.blockOf(record).idSpace : undefined;
      const sum = growth.get(space) ?? 0;
      newIds[record] = table.ids[record] + sum;
      const more = (insertedAfter.get(record) ?? 0) - (this.survives(record) ? 0 : 1);
      if (more !== 0) growth.set(space, sum + more);
    }
  }
}

/** A zone as it is meant to be after some changes. Writing and verifying both read it. */
export class ChangedZone {
  readonly nodes: ChangedTable;
  readonly elements: ChangedTable;
  readonly moves = new Map<number, Point>();
  /** With the ids that they have afterwards, as have the rows of `insertedElements`. */
  readonly insertedNodes?: InsertNodes;
  readonly insertedElements: readonly InsertElements[];
  private readonly setRows: SetRows[] = [];
  /** By element: one more than the index in `setRows`. */
  private readonly setBy?: Uint32Array;
  /** Finds an inserted node by the id that the changes call it. */
  private readonly insertedIndex?: IdIndex;

  constructor(
    readonly zone: Zone,
    changes: readonly Change[],
    readonly permutations?: RowPermutations,
    /** Added to every node id of the rows. */
    readonly shift = 0,
  ) {
    this.nodes = new ChangedTable(zone, 'node');
    this.elements = new ChangedTable(zone, 'element');
    const insertedElements: InsertElements[] = [];
    let insertedNodes: InsertNodes | undefined;
    for (const change of changes) {
      if (change.kind === 'delete') this.table(change.of).delete(change.records, change.replacements);
      else if (change.kind === 'renumber') this.table(change.of).renumber(change.ids);
      else if (change.kind === 'move') this.moves.set(change.node, change.position);
      else if (change.kind === 'insert-elements') insertedElements.push(change);
      else if (change.kind === 'insert-nodes') {
        if (insertedNodes) throw new Refusal('two changes would each add nodes');
        insertedNodes = change;
      } else if (change.kind === 'set-rows') {
        this.setBy ??= new Uint32Array(zone.elements.count);
        this.setRows.push(change);
        for (const element of change.elements) this.setBy[element] = this.setRows.length;
      }
    }
    const insertedAfter = new Map<number, number>();
    for (const { after, rows } of insertedElements)
      insertedAfter.set(after, (insertedAfter.get(after) ?? 0) + rows.length);
    this.nodes.closeUp(new Map());
    this.elements.closeUp(insertedAfter);
    if (insertedNodes) {
      const ids = new Float64Array(insertedNodes.ids);
      const closing = zone.nodes.positional ? this.nodes.deleted.length : 0;
      this.insertedIndex = new IdIndex(ids, ids.length);
      this.insertedNodes = { ...insertedNodes, ids: ids.map((id) => id - closing) };
    }
    this.insertedElements = insertedElements.map((change) => ({
      ...change,
      rows: change.rows.map(({ id, nodes }) => ({ id, nodes: nodes.map((node) => this.nodeIdFor(node)) })),
    }));
  }

  table(of: Entity): ChangedTable {
    return of === 'node' ? this.nodes : this.elements;
  }

  get hasOnlyPermutations(): boolean {
    return this.shift === 0 && !this.setBy && !this.nodes.isTouched && !this.elements.isTouched;
  }

  /** The surviving elements whose rows may differ, ascending. */
  get candidateRows(): readonly number[] | Int32Array | Uint32Array {
    return (this.#candidateRows ??= this.findCandidateRows());
  }

  #candidateRows?: readonly number[] | Int32Array | Uint32Array;

  private findCandidateRows(): readonly number[] | Int32Array | Uint32Array {
    if (this.hasOnlyPermutations) return this.permutations?.elements ?? [];
    const { nodes, elements } = this.zone;
    const touched = this.shift === 0 ? this.nodes.fewTouched : undefined;
    if (!touched) return identity(elements.count).filter((element) => this.elements.survives(element));
    // A row that has a new id already is among them, so that it is refused.
    const ids = touched.flatMap((node) => [
      nodes.ids[node],
      ...(this.nodes.survives(node) ? [this.nodes.idOf(node)] : []),
    ]);
    const insertedIds = touched.length > 0 && this.insertedNodes ? Array.from(this.insertedNodes.ids) : [];
    const lists = [...ids, ...insertedIds].map((id) => [...adjacencyOf(this.zone).cellsAt(id)]);
    const rows = Int32Array.from(
      [...lists, ...this.setRows.map(({ elements }) => elements), this.permutations?.elements ?? []].flat(),
    ).sort();
    return rows.filter((element, i) => element !== rows[i - 1] && this.elements.survives(element));
  }

  /** The rows that get another type, if any do. */
  get retyped(): Required<SetRows> | undefined {
    const elements = this.setRows
      .flatMap((change) => (change.retypeOf ? change.elements : []))
      .filter((element) => this.elements.survives(element))
      .sort((a, b) => a - b);
    if (elements.length === 0) return undefined;
    const retypeOf = (element: number) => {
      const retype = this.retypeOf(element);
      if (!retype) throw new Refusal('two changes would rewrite one row');
      return retype;
    };
    return { kind: 'set-rows', zone: this.zone, elements, nodesOf: (e) => this.rowOf(e), retypeOf };
  }

  retypeOf(element: number): Retype | undefined {
    return this.setterOf(element)?.retypeOf?.(element);
  }

  /** An element's node ids afterwards. */
  rowOf(element: number, permutation = this.permutations?.get(element)): readonly number[] {
    const { nodes, starts } = this.zone.elements;
    const row =
      this.setterOf(element)?.nodesOf(element) ??
      permutation?.map((slot) => nodes[starts[element] + slot]) ??
      this.zone.elements.row(element);
    if (this.shift !== 0) return row.map((id) => (id === OMITTED ? id : id + this.shift));
    return this.nodes.isTouched ? row.map((id) => this.nodeIdFor(id)) : row;
  }

  /** What to write afterwards for a node id. One that names no node stays. */
  nodeIdFor(id: number): number {
    const node = this.zone.nodes.indexOf(id);
    if (node < 0) {
      const inserted = this.insertedIndex?.indexOf(id) ?? -1;
      return inserted >= 0 && this.insertedNodes ? this.insertedNodes.ids[inserted] : id;
    }
    const successor = this.nodes.successorOf(node);
    if (successor < 0) throw new Refusal(`node ${id} is still used by an element`);
    return this.nodes.idOf(successor);
  }

  /** Every id afterwards, ascending. */
  sortedIds(of: Entity, idSpace?: string): Float64Array {
    const key = `${of} ${idSpace}`;
    let sorted = this.sortedIdsByKey.get(key);
    if (!sorted) this.sortedIdsByKey.set(key, (sorted = Float64Array.from(this.idsOf(of, idSpace)).sort()));
    return sorted;
  }

  willHave(of: Entity, id: number, idSpace?: string): boolean {
    const sorted = this.sortedIds(of, idSpace);
    return sorted[lastAtMost(sorted, id, 0, sorted.length)] === id;
  }

  private readonly sortedIdsByKey = new Map<string, Float64Array>();

  private idsOf(of: Entity, idSpace: string | undefined): number[] {
    const { elements } = this.zone;
    const table = this.table(of);
    const isInSpace = (record: number) =>
      of === 'node' || idSpace === undefined || elements.blockOf(record).idSpace === idSpace;
    const ids: number[] = [];
    for (let record = 0; record < this.zone.table(of).count; record++)
      if (table.survives(record) && isInSpace(record)) ids.push(table.idOf(record));
    if (of === 'node') return ids.concat(Array.from(this.insertedNodes?.ids ?? []));
    const inserted = elements.positional ? [] : this.insertedElements.filter(({ after }) => isInSpace(after));
    return ids.concat(inserted.flatMap(({ rows }) => rows.map(({ id }) => id)));
  }

  private setterOf(element: number): SetRows | undefined {
    return this.setBy?.[element] ? this.setRows[this.setBy[element] - 1] : undefined;
  }
}
