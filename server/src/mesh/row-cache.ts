/** Keeps the plain rows that were read from a text, so that reading it again after an edit only copies them. */

/** Consecutive rows of one pattern. Add `shift` to any of its offsets. */
export interface RowBatch {
  readonly count: number;
  readonly shift: number;
  /** Where each row starts, and lastly where the next would. */
  readonly starts: Int32Array;
  /** Where each row's first value stands, if the pattern asks for that. */
  readonly seconds?: Int32Array;
  readonly ids?: Int32Array;
  /** The same number for each row. */
  readonly values: Int32Array | Float64Array;
}

/** Reading fewer rows than this again costs less than keeping them. */
const MIN_ROWS = 8;

export class RowCache {
  /** By pattern, in file order. Batches never change, so that caches can share them. */
  private readonly byPattern = new Map<string, RowBatch[]>();

  get isFilled(): boolean {
    return this.byPattern.size > 0;
  }

  /** At most `most` rows from an offset on, if a row that is kept starts there. */
  rowsAt(pattern: string, offset: number, most: number): RowBatch | undefined {
    const batches = this.byPattern.get(pattern) ?? [];
    const batch = batches.at(firstEndingAfter(batches, offset));
    if (!batch || startOf(batch) > offset) return undefined;
    const first = batch.starts.indexOf(offset - batch.shift);
    return first < 0 ? undefined : rowsOf(batch, first, Math.min(batch.count, first + most));
  }

  /** Where the first batch after an offset starts. */
  nextStart(pattern: string, offset: number): number {
    const batches = this.byPattern.get(pattern) ?? [];
    const next = firstEndingAfter(batches, offset);
    const batch = batches.slice(next, next + 2).find((other) => startOf(other) > offset);
    return batch ? startOf(batch) : Infinity;
  }

  /** How many rows of a pattern are kept after an offset. */
  countAfter(pattern: string, offset: number): number {
    const batches = this.byPattern.get(pattern) ?? [];
    return batches.slice(firstEndingAfter(batches, offset)).reduce((sum, { count }) => sum + count, 0);
  }

  /** The text that rows of any pattern fill, ascending. */
  stretches(): { start: number; end: number }[] {
    const found: { start: number; end: number }[] = [];
    for (const batch of [...this.byPattern.values()].flat().sort((a, b) => startOf(a) - startOf(b))) {
      const last = found.at(-1);
      if (last && startOf(batch) <= last.end) last.end = Math.max(last.end, endOf(batch));
      else found.push({ start: startOf(batch), end: endOf(batch) });
    }
    return found;
  }

  /** Keeps a copy, in place of the batches that it overlaps. */
  add(pattern: string, batch: RowBatch): void {
    if (batch.count < MIN_ROWS) return;
    const batches = this.byPattern.get(pattern) ?? [];
    this.byPattern.set(pattern, batches);
    const first = firstEndingAfter(batches, startOf(batch));
    let end = first;
    while (end < batches.length && startOf(batches[end]) < endOf(batch)) end++;
    const { count, shift, starts, seconds, ids, values } = batch;
    const copy = {
      count,
      shift,
      starts: starts.slice(),
      seconds: seconds?.slice(),
      ids: ids?.slice(),
      values: values.slice(),
    };
    batches.splice(first, end - first, copy);
  }

  /** The cache of the text after some edits, which ascend. */
  after(
    edits: readonly { readonly start: number; readonly end: number; readonly growth: number }[],
  ): RowCache {
    const cache = new RowCache();
    for (const [pattern, batches] of this.byPattern) {
      const kept: RowBatch[] = [];
      let [next, growth] = [0, 0];
      for (const batch of batches) {
        for (; next < edits.length && edits[next].end < startOf(batch); next++) growth += edits[next].growth;
        // The byte after a batch shows that its last row has ended.
        if (next < edits.length && edits[next].start <= endOf(batch)) continue;
        kept.push(growth === 0 ? batch : { ...batch, shift: batch.shift + growth });
      }
      if (kept.length > 0) cache.byPattern.set(pattern, kept);
    }
    return cache;
  }
}

export function startOf({ starts, shift }: RowBatch): number {
  return starts[0] + shift;
}

export function endOf({ starts, count, shift }: RowBatch): number {
  return starts[count] + shift;
}

function rowsOf(batch: RowBatch, first: number, end: number): RowBatch {
  const { count, shift, starts, seconds, ids, values } = batch;
  if (end - first === count) return batch;
  const width = values.length / count;
  return {
    count: end - first,
    shift,
    starts: starts.subarray(first, end + 1),
    seconds: seconds?.subarray(first, end),
    ids: ids?.subarray(first, end),
    values: values.subarray(first * width, end * width),
  };
}

function firstEndingAfter(batches: readonly RowBatch[], offset: number): number {
  let [low, high] = [0, batches.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (endOf(batches[middle]) > offset) high = middle;
    else low = middle + 1;
  }
  return low;
}
