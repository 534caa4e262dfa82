/** Finds the rows of a list that were pasted twice, and takes them out of the model. */
import { inBatches, newColumn, releaseColumns } from '../../mesh/columns';
import { ElementTable } from '../../mesh/element-table';
import type { NodeTable } from '../../mesh/node-table';

/** Bounds the work where very many different rows have one id. */
const MAX_ROWS_OF_KEY = 64;

type Table = NodeTable | ElementTable;

export interface Repeat {
  readonly copy: number;
  /** The latest earlier record with the same content. */
  readonly original: number;
}

/** The records from `first` up to `end` that equal an earlier one of them, in their ids too if `withIds`. */
export function repeatsIn(table: Table, first: number, end: number, withIds: boolean): Repeat[] {
  const isElements = table instanceof ElementTable;
  const values = isElements ? table.nodes : table.xyz;
  const startOf = (record: number) => (isElements ? table.starts[record] : 3 * record);
  const areSame = (a: number, b: number) => {
    const length = startOf(a + 1) - startOf(a);
    if (length !== startOf(b + 1) - startOf(b) || (withIds && table.ids[a] !== table.ids[b])) return false;
    if (isElements && table.kindOf(a) !== table.kindOf(b)) return false;
    // A group that lists an id claims only the first row with it.
    if (isElements && !withIds && table.blockOf(a) !== table.blockOf(b)) return false;
    for (let i = 0; i < length; i++) if (values[startOf(a) + i] !== values[startOf(b) + i]) return false;
    return true;
  };

  // This runs at each keystroke while a row is added to a large file, so few rows may be compared.
  const suspects = withIds ? withSharedIds(table) : withSharedDigests(table, first, end);
  const groups = new Map<number, number[]>();
  const repeats: Repeat[] = [];
  for (const [copy, key] of suspects.filter(([record]) => record >= first && record < end)) {
    // An unreadable row equals no other.
    if (startOf(copy) === startOf(copy + 1) || Number.isNaN(values[startOf(copy)])) continue;
    const latest = groups.get(key) ?? [];
    groups.set(key, latest);
    const same = latest.findIndex((other) => areSame(other, copy));
    if (same >= 0) repeats.push({ copy, original: latest[same] });
    if (same >= 0 || latest.length < MAX_ROWS_OF_KEY) latest[same >= 0 ? same : latest.length] = copy;
  }
  return repeats;
}

/** Records, ascending, each with a key that equal ones share. */
type Suspects = [record: number, key: number][];

function withSharedIds({ index, ids }: Table): Suspects {
  const records = new Set([
    ...index.duplicates.map((record) => index.indexOf(ids[record])),
    ...index.duplicates,
  ]);
  return [...records].sort((a, b) => a - b).map((record) => [record, ids[record]]);
}

function withSharedDigests(table: Table, first: number, end: number): Suspects {
  const values = table instanceof ElementTable ? table.nodes : table.xyz;
  const starts = table instanceof ElementTable ? table.starts : undefined;
  const words = new Int32Array(values.buffer, values.byteOffset, values.byteLength / 4);
  const size = values.BYTES_PER_ELEMENT / 4;
  const digests = newColumn(Int32Array, end - first, false);
  const cells = newColumn(Int32Array, 2 ** Math.ceil(Math.log2(1.5 * digests.length + 2)));
  const mask = cells.length - 1;
  const shared = new Set<number>();
  inBatches(digests.length, (from, to) => {
    for (let i = from; i < to; i++) {
      const stop = size * (starts ? starts[first + i + 1] : 3 * (first + i + 1));
      let digest = 0;
      for (let at = size * (starts ? starts[first + i] : 3 * (first + i)); at < stop; at++)
        digest = Math.imul(((digest ^ (digest >>> 15)) + words[at]) | 0, 0x9e3779b1);
      digests[i] = digest | 1;
    }
    // With the digests at hand, the processor can fetch several cells at once.
    for (let i = from; i < to; i++) {
      let cell = digests[i] >>> Math.clz32(mask);
      while (cells[cell] !== 0 && cells[cell] !== digests[i]) cell = (cell + 1) & mask;
      if (cells[cell] !== 0) shared.add(digests[i]);
      cells[cell] = digests[i];
    }
  });
  const suspects: Suspects = [];
  // The filter spares most digests the look-up.
  const filter = new Uint8Array(2 ** 16);
  for (const digest of shared) filter[digest >>> 16] = 1;
  for (let i = 0; shared.size > 0 && i < digests.length; i++)
    if (filter[digests[i] >>> 16] === 1 && shared.has(digests[i])) suspects.push([first + i, digests[i]]);
  releaseColumns(digests, cells);
  return suspects;
}

/**
 * Those that directly follow what they repeat, one row or a run of rows. Deleting either copy of these gives the
 * same list.
 */
export function adjacentRepeats(repeats: readonly Repeat[]): Repeat[] {
  const adjacent: Repeat[] = [];
  for (let i = 0; i < repeats.length;) {
    const { copy, original } = repeats[i];
    const length = copy - original;
    let run = 1;
    while (
      run < length &&
      repeats[i + run]?.copy === copy + run &&
      repeats[i + run].original === original + run
    )
      run++;
    for (let k = 0; run === length && k < run; k++) adjacent.push(repeats[i + k]);
    i += run;
  }
  return adjacent;
}

/** Removes records, given in ascending order. Where position is the id, those that count on from them move up. */
export function dropRecords(table: Table, records: readonly number[], byPosition: boolean): void {
  const isElements = table instanceof ElementTable;
  const { ids, offsets, secondOffsets } = table;
  const columns = [ids, offsets, ...(secondOffsets ? [secondOffsets] : [])];
  if (isElements) columns.push(table.kindIndices, table.blockIndices);
  if (byPosition) closeUp(table, records);
  let kept = records[0];
  records.forEach((record, i) => {
    const [first, end] = [record + 1, records.at(i + 1) ?? table.count];
    for (const column of columns) column.copyWithin(kept, first, end);
    if (isElements) {
      const { starts, nodes } = table;
      const gap = starts[first] - starts[kept];
      nodes.copyWithin(starts[kept], starts[first], starts[end]);
      for (let from = first + 1, to = kept + 1; from <= end; from++) starts[to++] = starts[from] - gap;
    } else table.xyz.copyWithin(3 * kept, 3 * first, 3 * end);
    kept += end - first;
  });
  table.count = kept;
  // Setting an id discards the index, which may still hold a record that was dropped from the end.
  table.setId(0, table.ids[0]);
  if (isElements) table.dropPending();
}

/** Lowers the ids that count on from a dropped record. */
function closeUp({ ids, count }: Table, records: readonly number[]): void {
  let previousId = ids[records[0]] - 1;
  for (let record = records[0], next = 0, shift = 0; record < count; record++) {
    if (ids[record] !== previousId + 1) shift = 0;
    previousId = ids[record];
    ids[record] -= shift;
    if (record !== records[next]) continue;
    next++;
    shift++;
  }
}
