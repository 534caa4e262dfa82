import { inBatches, newColumn, releaseColumns, type IdColumn } from './columns';

/** Ids that count up in at most this many runs show their duplicates without a table. */
const MAX_RUNS = 64;

/** Records from `first` up to `end`, whose ids count up from `id`. */
interface Run {
  readonly first: number;
  readonly end: number;
  readonly id: number;
}

/** Finds a record by id. Its size follows the number of records, never the size of an id. */
export class IdIndex {
  /** Records whose id an earlier record already has, ascending. Look-ups give the earlier one. */
  readonly duplicates: number[] = [];
  readonly lowest: number = 0;
  private readonly extent: number = -1;
  /** A record's index is its id less the lowest. */
  readonly countsUp: boolean;
  private readonly hashed: boolean;
  /** Index plus one, so that zero means empty. */
  private table?: Int32Array;
  /** While there is no table: the runs, and how many look-ups may still go through them. */
  private readonly runs?: readonly Run[];
  private searchesLeft: number;

  constructor(
    private readonly ids: IdColumn,
    private readonly count: number,
  ) {
    const runs = (this.runs = runsOf(ids, count));
    let [lowest, highest] = count > 0 ? [ids[0], ids[0]] : [0, -1];
    const include = (id: number) => {
      if (id < lowest) lowest = id;
      if (id > highest) highest = id;
    };
    if (runs) runs.forEach(({ first, end }) => [ids[first], ids[end - 1]].forEach(include));
    else inBatches(count, (first, end) => ids.subarray(first, end).forEach(include));
    this.lowest = lowest;
    this.extent = highest - lowest;
    this.countsUp = runs !== undefined && runs.length <= 1;
    this.hashed = this.extent > 4 * count + 1024;
    this.searchesLeft = count >> 4;
    if (runs) this.duplicates = duplicatesIn(runs);
    else this.table = this.newTable(this.duplicates);
  }

  get highest(): number {
    return this.lowest + this.extent;
  }

  /** The record's index, or -1. */
  indexOf(id: number): number {
    const distance = id - this.lowest;
    if (!(distance >= 0 && distance <= this.extent)) return -1;
    if (this.countsUp) return distance;
    return this.table === undefined ? this.search(id) : this.table[this.cellOf(this.table, id)] - 1;
  }

  /** Fills `found` with `indexOf` of the ids from `start` up to `end`. */
  findAll(ids: IdColumn, start: number, end: number, found: Int32Array): void {
    const { lowest, extent } = this;
    const count = (end - start) | 0;
    if (this.countsUp) {
      for (let i = 0; i < count; i++) {
        const distance = ids[start + i] - lowest;
        found[i] = distance >= 0 && distance <= extent ? distance : -1;
      }
    } else if (this.hashed) for (let i = 0; i < count; i++) found[i] = this.indexOf(ids[start + i]);
    else {
      const table = (this.table ??= this.newTable([]));
      for (let i = 0; i < count; i++) {
        const distance = ids[start + i] - lowest;
        found[i] = distance >= 0 && distance <= extent ? table[distance] - 1 : -1;
      }
    }
  }

  /** The records whose ids lie between two, by ascending id. Undefined unless they form a few runs and no id is repeated. */
  runsWithin(lowest: number, highest: number): { first: number; end: number }[] | undefined {
    if (this.duplicates.length > 0) return undefined;
    return this.runs
      ?.toSorted((a, b) => a.id - b.id)
      .map(({ first, end, id }) => ({
        first: first + Math.max(0, lowest - id),
        end: Math.min(end, first + highest - id + 1),
      }))
      .filter(({ first, end }) => first < end);
  }

  release(): void {
    releaseColumns(this.table);
  }

  private search(id: number): number {
    if (--this.searchesLeft < 0) this.table = this.newTable([]);
    for (const run of this.runs ?? [])
      if (id >= run.id && id - run.id < run.end - run.first) return run.first + id - run.id;
    return -1;
  }

  private newTable(duplicates: number[]): Int32Array {
    const { ids, count } = this;
    const table = newColumn(Int32Array, this.hashed ? 2 ** Math.ceil(Math.log2(2 * count)) : this.extent + 1);
    inBatches(count, (first, end) => {
      for (let i = first; i < end; i++) {
        const cell = this.cellOf(table, ids[i]);
        if (table[cell] === 0) table[cell] = i + 1;
        else duplicates.push(i);
      }
    });
    return table;
  }

  private cellOf(table: Int32Array, id: number): number {
    if (!this.hashed) return id - this.lowest;
    const mask = table.length - 1;
    let cell = Math.imul((id | 0) ^ (id / 2 ** 32), 0x9e3779b1) >>> Math.clz32(mask);
    while (table[cell] !== 0 && this.ids[table[cell] - 1] !== id) cell = (cell + 1) & mask;
    return cell;
  }
}

/** Undefined if there are too many. */
function runsOf(ids: IdColumn, count: number): Run[] | undefined {
  const runs: Run[] = [];
  for (let first = 0; first < count; first = runs[runs.length - 1].end) {
    if (runs.length === MAX_RUNS) return undefined;
    runs.push({ first, end: endOfRun(ids, first, count), id: ids[first] });
  }
  return runs;
}

function endOfRun(ids: IdColumn, first: number, count: number): number {
  const step = ids[first] - first;
  let end = first + 1;
  while (end < count && ids[end] - end === step) end++;
  return end;
}

function duplicatesIn(runs: readonly Run[]): number[] {
  return runs.flatMap(({ first, end, id }, i) => {
    const overlaps = runs
      .slice(0, i)
      .map((earlier) => [
        Math.max(id, earlier.id),
        Math.min(id + end - first, earlier.id + earlier.end - earlier.first),
      ])
      .sort(([a], [b]) => a - b);
    const found: number[] = [];
    let next = id;
    for (const [from, to] of overlaps)
      for (next = Math.max(next, from); next < to; next++) found.push(first + next - id);
    return found;
  });
}
