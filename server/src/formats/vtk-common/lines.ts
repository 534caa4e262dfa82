/** How an array is laid out in lines. VTK ignores that, but it shows where a number was dropped or added. */
import { lastAtMost } from '../../mesh/columns';
import { startOf, type RowBatch } from '../../mesh/row-cache';
import type { Span } from '../../mesh/source';
import { ROWS_PER_ATTEMPT } from '../text/like-rows';
import { readPlainRows } from '../text/plain-rows';
import { CR, LF, Scanner, SPACE } from '../text/scanner';
import {
  capacityOf,
  isOmitted,
  plainStretch,
  rowPattern,
  startsValue,
  type NumberArray,
  type TextArray,
} from './arrays';

/** Consecutive lines with the same number of values. */
export interface LineRun {
  readonly first: number;
  count: number;
  readonly width: number;
  /** Each line starts with the number of the values after that one, as a cell of a legacy file does. */
  readonly isCounted: boolean;
}

/** The lines that have any value. Binary arrays have none. */
export class Lines {
  count = 0;
  total = 0;
  readonly runs: LineRun[] = [];
  /** Some lines, ascending, and where they start. The others are found from these. */
  private readonly marks: number[] = [];
  private readonly markStarts: number[] = [];
  #widths?: number[];

  constructor(private readonly array: NumberArray) {
    if (array.bytes) this.total = capacityOf(array);
    else scanLines(array, (...lines) => this.add(...lines));
  }

  /** The number of values on each line. */
  get widths(): readonly number[] {
    return (this.#widths ??= this.runs.flatMap(({ count, width }) => new Array<number>(count).fill(width)));
  }

  span(line: number): Span {
    const { array, marks } = this;
    if (array.bytes || !(line >= 0 && line < this.count)) return array.header;
    const { source } = array.header;
    const mark = lastAtMost(marks, line, 0, marks.length);
    const scanner = new Scanner(source, this.markStarts[mark]);
    for (let at = marks[mark]; at < line; at++) {
      scanner.nextLine();
      scanner.skipWhiteSpace();
    }
    return source.span(scanner.position, Math.min(source.lineEnd(scanner.position), array.end));
  }

  private add(start: number, width: number, isCounted: boolean, batch?: RowBatch): void {
    const count = batch?.count ?? 1;
    const last = this.runs.at(-1);
    if (last?.width === width && last.isCounted === isCounted) last.count += count;
    else this.runs.push({ first: this.count, count, width, isCounted });
    this.marks.push(this.count);
    this.markStarts.push(start);
    this.count += count;
    this.total += count * width;
  }
}

/** Visits each line, or with a batch many like ones. */
function scanLines(
  array: TextArray,
  visit: (start: number, width: number, isCounted: boolean, batch?: RowBatch) => void,
): void {
  const { header, start, end } = array;
  const { bytes } = header.source;
  const scanner = new Scanner(header.source);
  scanner.end = end;
  for (let at = start, untilRun = ROWS_PER_ATTEMPT; at < end;) {
    if (bytes[at] <= SPACE || isOmitted(array, at)) {
      at = bytes[at] <= SPACE ? at + 1 : header.source.lineEnd(at);
      continue;
    }
    const lineStart = (scanner.position = at);
    let width = 1;
    for (at++; at < end && bytes[at] !== LF && bytes[at] !== CR; at++)
      if (bytes[at] > SPACE && startsValue(bytes, at)) width++;
    const isCounted = scanner.integer() === width - 1;
    visit(lineStart, width, isCounted);
    if (--untilRun > 0 || !isCounted) continue;
    while (at < end && bytes[at] <= SPACE) at++;
    const accept = (batch: RowBatch) => visit(startOf(batch), width, true, batch);
    const run = readPlainRows(plainStretch(array, at), rowPattern(width - 1, true, true), Infinity, accept);
    untilRun = run.count < ROWS_PER_ATTEMPT ? 8 * ROWS_PER_ATTEMPT : 0;
    at = run.next;
  }
}

/** The lines that have the text of the line before, each with the end of that one. */
export function repeatedLines(array: TextArray): { span: Span; width: number; previousEnd: number }[] {
  const { source } = array.header;
  const found: ReturnType<typeof repeatedLines> = [];
  const endOf = (start: number) => Math.min(source.lineEnd(start), array.end);
  const textOf = (start: number) => source.text(start, source.cappedEnd(start, endOf(start))).trimEnd();
  const compare = (previous: number, start: number, width: number) => {
    if (textOf(previous) === textOf(start))
      found.push({ span: source.span(start, endOf(start)), width, previousEnd: endOf(previous) });
  };
  let [previous, previousWidth] = [-1, 0];
  scanLines(array, (start, width, _, batch) => {
    if (width === previousWidth) compare(previous, start, width);
    [previous, previousWidth] = [start, width];
    if (!batch) return;
    const { count, starts, shift } = batch;
    for (let row = nextRepeat(batch, 1); row < count; row = nextRepeat(batch, row + 1))
      compare(starts[row - 1] + shift, starts[row] + shift, width);
    previous = starts[count - 1] + shift;
  });
  return found;
}

/** The values of a batch that is kept are asked about again after each edit. */
const withoutRepeats = new WeakSet<RowBatch['values']>();

/** The first row from `row` on that has the values of the one before. */
function nextRepeat({ count, values }: RowBatch, row: number): number {
  if (withoutRepeats.has(values)) return count;
  const width = (values.length / count) | 0;
  const isWhole = row === 1;
  for (; row < count; row++) {
    let at = (row + 1) * width - 1;
    while (at >= row * width && values[at] === values[at - width]) at--;
    if (at < row * width) return row;
  }
  if (isWhole) withoutRepeats.add(values);
  return row;
}

const known = new WeakMap<NumberArray, Lines>();

export function linesOf(array: NumberArray): Lines {
  const lines = known.get(array) ?? new Lines(array);
  known.set(array, lines);
  return lines;
}

export function holdsForMost(
  widths: readonly number[],
  test: (width: number, line: number) => boolean,
): boolean {
  return 2 * widths.reduce((sum, width, line) => sum + Number(test(width, line)), 0) > widths.length;
}
