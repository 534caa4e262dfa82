import { endOfEqual } from './columns';
import type { ElementKind } from './element-kind';
import type { Block } from './element-table';
import type { Entity, Zone } from './zone';

/** Ids from `first` to `last`. Those that name no record are passed over. */
export interface IdRange {
  readonly first: number;
  readonly last: number;
  readonly step?: number;
}

/** Indices from `first` up to `end`. */
export interface RecordRange {
  readonly first: number;
  end: number;
}

/** One way in which a file picks records. Its arrays and ends may grow until the reader has finished. */
export type SelectionPart =
  | { readonly zone: Zone; readonly ids: readonly number[]; readonly idSpace?: string }
  | { readonly zone: Zone; readonly range: IdRange; readonly idSpace?: string }
  | { readonly zone: Zone; readonly records: RecordRange }
  | { readonly zone: Zone; readonly blocks: readonly Block[] }
  | { readonly zone: Zone; readonly kinds: readonly ElementKind[] }
  | { readonly zone: Zone; readonly all: true }
  /** Another selection; with `partCount`, only what that one held at the time. */
  | { readonly selection: Selection; readonly partCount?: number }
  /** In a selection of nodes: the nodes of these elements. */
  | { readonly nodesOf: Selection }
  /** Members that cannot be listed: a name that is not defined, a parameter, a box in space. */
  | { readonly unknown: true };

/** Some nodes or elements, as the file states them. It is expanded only when somebody asks. */
export class Selection {
  constructor(
    readonly of: Entity,
    readonly parts: SelectionPart[] = [],
  ) {}

  /** A selection that may hold anything. */
  static unknown(of: Entity): Selection {
    return new Selection(of, [{ unknown: true }]);
  }

  add(part: SelectionPart): this {
    this.parts.push(part);
    return this;
  }

  /** Adds one id, without an object for each. */
  addId(zone: Zone, id: number, idSpace?: string): this {
    const last = this.parts.at(-1);
    if (last === this.open && this.open?.zone === zone && this.open.idSpace === idSpace)
      this.open.ids.push(id);
    else this.parts.push((this.open = { zone, ids: [id], idSpace }));
    return this;
  }

  /** Adds one record by its index. Consecutive ones share a part. */
  addRecord(zone: Zone, record: number): this {
    const last = this.parts.at(-1);
    if (!last || !('records' in last) || last.zone !== zone || last.records.end !== record)
      return this.add({ zone, records: { first: record, end: record + 1 } });
    last.records.end++;
    return this;
  }

  /** Takes in what another selection holds now, and not what is added to that one later. */
  addSnapshot(selection: Selection): this {
    selection.open = undefined;
    return this.add({ selection, partCount: selection.parts.length });
  }

  /** False if it may hold more than can be listed. */
  get complete(): boolean {
    for (const part of this.leaves())
      if ('unknown' in part || ('nodesOf' in part && !part.nodesOf.complete)) return false;
    return true;
  }

  /** Its members are whatever some elements use, or everything, so a change of the mesh changes them. */
  get followsMesh(): boolean {
    return [...this.leaves()].some((part) => 'nodesOf' in part || 'all' in part);
  }

  /** Whether it takes in another selection, however deeply. */
  includes(other: Selection): boolean {
    const parts = new Set(other.parts);
    return [...this.leaves()].some((part) => parts.has(part));
  }

  /** The indices of the members that can be listed, each once, in the order of listing. */
  indicesIn(zone: Zone): number[] {
    const seen = new Set<number>();
    this.forEachIn(zone, (record) => seen.add(record));
    return [...seen];
  }

  /** 1 for each record of the zone that is a member that can be listed. */
  maskIn(zone: Zone, mask = new Uint8Array(zone.table(this.of).count)): Uint8Array {
    this.forEachRun(zone, (first, end) => (end - first === 1 ? (mask[first] = 1) : mask.fill(1, first, end)));
    return mask;
  }

  /** Those of some records that are members. */
  among(zone: Zone, records: ReadonlySet<number>): Set<number> {
    const found = new Set<number>();
    this.forEachRun(zone, (first, end) => {
      if (end - first > records.size) {
        for (const record of records) if (record >= first && record < end) found.add(record);
      } else for (let record = first; record < end; record++) if (records.has(record)) found.add(record);
    });
    return found;
  }

  /** The zones in which it names something. */
  get zones(): Zone[] {
    const zones = new Set<Zone>();
    for (const part of this.leaves()) {
      if ('zone' in part) zones.add(part.zone);
      else if ('nodesOf' in part) for (const zone of part.nodesOf.zones) zones.add(zone);
    }
    return [...zones];
  }

  /** Visits a record as often as it is listed. `visitElement` takes an element whose nodes are members, in their place. */
  forEachIn(zone: Zone, visit: (record: number) => void, visitElement?: (element: number) => void): void {
    const visitRun = (first: number, end: number) => {
      for (let record = first; record < end; record++) visit(record);
    };
    this.forEachRun(zone, visitRun, visitElement);
  }

  /** The same for runs of consecutive records, from `first` up to `end`. */
  forEachRun(
    zone: Zone,
    visit: (first: number, end: number) => void,
    visitElement = (element: number): void => zone.nodesOf(element).forEach((node) => visit(node, node + 1)),
  ): void {
    const { elements } = zone;
    const visitOne = (record: number) => record >= 0 && visit(record, record + 1);
    for (const part of this.leaves()) {
      if ('nodesOf' in part) part.nodesOf.forEachIn(zone, visitElement);
      if (!('zone' in part) || part.zone !== zone) continue;
      if ('ids' in part) for (const id of part.ids) visitOne(zone.find(this.of, id, part.idSpace));
      else if ('range' in part) forEachRunInRange(zone, this.of, part.range, part.idSpace, visit);
      else if ('blocks' in part)
        forEachRunWith(elements.blockIndices, elements.count, elements.blocks, part.blocks, visit);
      else if ('kinds' in part)
        forEachRunWith(elements.kindIndices, elements.count, elements.kinds, part.kinds, visit);
      else if ('records' in part) visit(part.records.first, part.records.end);
      else visit(0, zone.table(this.of).count);
    }
  }

  private open?: { readonly zone: Zone; readonly ids: number[]; readonly idSpace?: string };

  /** Without recursion, and each part once: sets may nest deeply, and may name each other. */
  private *leaves(): Generator<SelectionPart> {
    const seen = new Set<SelectionPart>();
    const pending = this.parts.toReversed();
    for (let part = pending.pop(); part; part = pending.pop()) {
      if (seen.has(part)) continue;
      seen.add(part);
      if (!('selection' in part)) yield part;
      else for (const inner of part.selection.parts.slice(0, part.partCount).reverse()) pending.push(inner);
    }
  }
}

export function isInRange(id: number, { first, last, step = 1 }: IdRange): boolean {
  return id >= first && id <= last && (id - first) % step === 0;
}

/** Walks the range or the table, whichever is shorter: "1, 999999999" is a common way to say "all". */
export function forEachInRange(
  zone: Zone,
  of: Entity,
  range: IdRange,
  idSpace: string | undefined,
  visit: (record: number) => void,
): void {
  const { ids, count } = zone.table(of);
  const { first, last, step = 1 } = range;
  if ((last - first) / step < count) {
    for (let id = first; id <= last; id += step) {
      const record = zone.find(of, id, idSpace);
      if (record >= 0) visit(record);
    }
    return;
  }
  for (let record = 0; record < count; record++) {
    if (isInRange(ids[record], range) && zone.find(of, ids[record], idSpace) === record) visit(record);
  }
}

function forEachRunInRange(
  zone: Zone,
  of: Entity,
  range: IdRange,
  idSpace: string | undefined,
  visit: (first: number, end: number) => void,
): void {
  const runs =
    (range.step ?? 1) === 1 && idSpace === undefined
      ? zone.table(of).index.runsWithin(range.first, range.last)
      : undefined;
  if (runs) for (const { first, end } of runs) visit(first, end);
  else forEachInRange(zone, of, range, idSpace, (record) => visit(record, record + 1));
}

function forEachRunWith<T>(
  column: Uint32Array,
  count: number,
  items: readonly T[],
  wanted: readonly T[],
  visit: (first: number, end: number) => void,
): void {
  const chosen = new Set(wanted);
  const isWanted = items.map((item) => chosen.has(item));
  if (!isWanted.includes(true)) return;
  for (let first = 0, end; first < count; first = end) {
    end = items.length === 1 ? count : endOfEqual(column, first, count);
    if (isWanted[column[first]]) visit(first, end);
  }
}
