/**
 * Nearly all of a large file is rows of plain numbers that look like the row before. This reads those fast, with the
 * loops of `server/kernels/rows.ts`, or takes them from the source's cache. Other rows are left to the caller.
 */
import { withKernels, type Workspace } from '../../kernels/kernels';
import { endOf, type RowBatch } from '../../mesh/row-cache';
import type { Source } from '../../mesh/source';

export interface PlainField {
  /** A number is the one value that it may have. A `repeat` has the value of the slot. */
  readonly holds: 'id' | 'value' | 'repeat' | 'any' | number;
  /** Of a value or a repeat: its place among the row's values. */
  readonly slot?: number;
  /** Between free fields. Unset, lines mean nothing. */
  readonly endsLine?: boolean;
  readonly hasComma?: boolean;
  /** In a card: the bytes before the field, as Latin-1, and its width, or 0 if it ends with its number. */
  readonly lead?: string;
  readonly width?: number;
}

export interface RowPattern {
  readonly fields: readonly PlainField[];
  /** The values of a row. Those that no field holds are 0. */
  readonly width: number;
  readonly areReals?: boolean;
  /** Of a value that is a whole number. */
  readonly least?: number;
  /** Of a real that is a free field. */
  readonly maxLength?: number;
  readonly notesSeconds?: boolean;
  /** For a card: the bytes after its last field. Its values must be distinct, unless they are reals. */
  readonly tail?: string;
}

/** `expected` estimates how many rows the pattern has from these on. The arrays hold only during the call. */
export type RowSink = (batch: RowBatch, expected: number) => void;

/** As in `server/kernels/rows.ts`. */
const FIELD_WORDS = 8;
const [ENDS_LINE, ANY_LINES, COMMA_FOLLOWS, IS_REAL, IS_REPEAT] = [1, 2, 4, 8, 16];
const MAX_INTEGER = 999_999_999;
const PADDING = 64;

/** The text is copied in windows that stay in the processor's cache. The first are small, since a run may be short. */
const [MIN_WINDOW, MAX_WINDOW] = [2 ** 10, 2 ** 16];
const MAX_FIELD_BYTES = 64;
/** A run that has lasted this long is taken to fill the rest of the text. */
const ROWS_FOR_ESTIMATE = 4096;
/** Room for the rows near edits, which the cache has dropped. */
const SHARE_NOT_KEPT = 1 / 16;

/** Reads at most `most` rows from `start` on, each with a byte after it before `end`. Gives the start of the next. */
export function readPlainRows(
  { source, start, end }: { readonly source: Source; readonly start: number; readonly end: number },
  pattern: RowPattern,
  most: number,
  accept: RowSink,
): { count: number; next: number } {
  const { rows: cache } = source;
  const key = cache ? JSON.stringify(pattern) : '';
  let [count, next] = [0, start];
  if (pattern.fields.length * MAX_FIELD_BYTES > MAX_WINDOW) return { count, next };
  withKernels((workspace) => {
    const reader = new WindowReader(workspace, source, pattern);
    const kept = cache?.countAfter(key, start) ?? 0;
    let ahead = kept > ROWS_FOR_ESTIMATE ? kept + Math.ceil(kept * SHARE_NOT_KEPT) : 0;
    for (let size = MIN_WINDOW; count < most; size = Math.min(4 * size, MAX_WINDOW)) {
      let batch = cache?.rowsAt(key, next, most - count);
      if (!batch || endOf(batch) >= end) {
        const windowEnd = Math.min(end, next + Math.max(size, MAX_FIELD_BYTES * pattern.fields.length));
        const cached = (cache?.nextStart(key, next) ?? Infinity) + 1;
        batch = cached < windowEnd ? reader.read(next, cached, most - count) : undefined;
        if (!batch?.count) batch = reader.read(next, windowEnd, most - count);
        if (batch.count === 0) return;
        cache?.add(key, batch);
        if (ahead === 0 && count >= ROWS_FOR_ESTIMATE)
          ahead = Math.ceil(((end - start) / (next - start)) * count);
      }
      accept(batch, Math.min(ahead, most) - count);
      count += batch.count;
      next = endOf(batch);
    }
  });
  return { count, next };
}

class WindowReader {
  private readonly room: number;
  private readonly text: number;
  private readonly fields: number;
  private readonly starts: number;
  private readonly seconds: number;
  private readonly ids: number;
  private readonly values: number;
  private readonly hasIds: boolean;

  constructor(
    private readonly workspace: Workspace,
    private readonly source: Source,
    private readonly pattern: RowPattern,
  ) {
    const { fields, width, areReals, least = 0, tail } = pattern;
    // A field takes at least a digit, and in a free row a blank too.
    const room = (this.room = Math.ceil(MAX_WINDOW / (2 * fields.length)) + 1);
    const size = areReals ? 8 : 4;
    this.text = workspace.allocate(MAX_WINDOW + PADDING, false);
    [this.starts, this.seconds, this.ids] = [0, 1, 2].map(() => workspace.allocate(4 * room + 4, false));
    const stored = fields.filter(({ holds }) => holds === 'value').length;
    this.values = workspace.allocate(size * width * room, stored < width);
    this.hasIds = fields.some(({ holds }) => holds === 'id');
    const unused = workspace.allocate(4, false);
    const literal = (text = '') => [workspace.store(Buffer.from(text, 'latin1')), text.length];
    const words = fields.flatMap(({ holds, slot = 0, endsLine, hasComma, lead, width: columns = 0 }) => {
      const isValue = holds === 'value' || holds === 'repeat';
      const target = isValue
        ? [this.values + size * slot, size * width]
        : holds === 'id'
          ? [this.ids, 4]
          : [unused, 0];
      const lowest = typeof holds === 'number' ? holds : isValue ? least : Number(holds === 'id');
      const flags =
        (endsLine === undefined ? ANY_LINES : endsLine ? ENDS_LINE : 0) |
        (hasComma ? COMMA_FOLLOWS : 0) |
        (isValue && areReals ? IS_REAL : 0) |
        (holds === 'repeat' ? IS_REPEAT : 0);
      return [
        ...target,
        lowest,
        typeof holds === 'number' ? 0 : MAX_INTEGER - lowest,
        flags,
        ...literal(lead),
        columns,
      ];
    });
    this.fields = workspace.store(
      Int32Array.from([...words, ...Array(FIELD_WORDS - 3).fill(0), ...literal(tail), 0]),
    );
  }

  read(start: number, end: number, most: number): RowBatch {
    const { workspace, text, fields, starts, seconds, ids, values, pattern } = this;
    const { kernels } = workspace;
    const { width, areReals, notesSeconds, maxLength = MAX_FIELD_BYTES } = pattern;
    const window = workspace.bytes(text, end - start + PADDING);
    window.set(this.source.bytes.subarray(start, end));
    window.fill(0, end - start);
    const second = notesSeconds ? pattern.fields.findIndex(({ holds }) => holds === 'value') : -1;
    const [rows, fieldCount, base] = [Math.min(most, this.room), pattern.fields.length, start - text];
    const count =
      pattern.tail === undefined
        ? kernels.readRows(text, rows, fields, fieldCount, maxLength, base, starts, second, seconds)
        : kernels.readCards(text, rows, fields, fieldCount, base, starts, values, areReals ? 0 : width);
    return {
      count,
      shift: 0,
      starts: workspace.integers(starts, count + 1),
      seconds: notesSeconds ? workspace.integers(seconds, count) : undefined,
      ids: this.hasIds ? workspace.integers(ids, count) : undefined,
      values: areReals ? workspace.reals(values, width * count) : workspace.integers(values, width * count),
    };
  }
}
