import { lastAtMost } from '../../mesh/columns';
import type { Problem, TextEdit } from '../../mesh/problem';
import type { Source, Span } from '../../mesh/source';
import { capitalised } from '../../mesh/wording';
import { viewOf, type NumberType } from '../binary/number-types';
import { expected, syntax, type Declared as Count } from '../kit/report';
import { DOT, LESS, MINUS, PLUS, ZERO } from '../text/ascii';
import { readPlainRows, type PlainField, type RowPattern, type RowSink } from '../text/plain-rows';
import { CR, LF, Scanner, SPACE } from '../text/scanner';

export type NumberArray = TextArray | BinaryArray;

export interface Named {
  /** In the file's words, as a message's subject: "CELLS", "the offsets array". */
  readonly name: string;
  /** The keyword or tag that opens it. */
  readonly header: Span;
  readonly type: NumberType;
  /** Changes the declared type to one that holds any number. */
  readonly toReal?: TextEdit;
}

/** Numbers apart by white space, in any arrangement of lines. */
export interface TextArray extends Named {
  readonly start: number;
  readonly end: number;
  readonly bytes?: undefined;
  /** Where the lines start that were pasted twice and are passed over, ascending. */
  readonly omitted?: readonly number[];
}

export interface BinaryArray extends Named {
  /** Already decoded and decompressed. */
  readonly bytes: Uint8Array;
  readonly littleEndian: boolean;
}

/** The most values that the array has room for, which bounds every allocation. */
export function capacityOf(array: NumberArray): number {
  return Math.floor(array.bytes ? array.bytes.length / array.type.size : (array.end - array.start + 1) / 2);
}

/** Reads an array front to back. A value that is not of the kind asked for is NaN. */
export interface Cursor {
  readonly done: boolean;
  /** Where in the file the next value is written; for binary values, where their array is declared. */
  readonly position: number;
  integer(): number;
  real(): number;
  /**
   * Reads at most `most` rows of small whole numbers from 0 up, which are nearly all of a large file, and tells how
   * many. It may stop before any row. A `counted` row starts with its width, which is not stored.
   */
  plainRows(width: number, counted: boolean, most: number, accept: RowSink): number;
  /** The same for rows of three finite reals. */
  plainPoints(most: number, accept: RowSink): number;
  /** The last value that was NaN. */
  readonly rejected: Span;
}

const POINT: RowPattern = {
  fields: [0, 1, 2].map((slot) => ({ holds: 'value', slot })),
  width: 3,
  areReals: true,
};
const VALUES_PER_BATCH = 4096;

export function rowPattern(width: number, counted: boolean, fillsLine: boolean): RowPattern {
  const values = Array.from({ length: width }, (_, slot): PlainField => ({ holds: 'value', slot }));
  const fields = counted ? [{ holds: width }, ...values] : values;
  return {
    fields: fillsLine ? fields.map((field, i) => ({ ...field, endsLine: i === fields.length - 1 })) : fields,
    width,
  };
}

export function isOmitted({ omitted }: TextArray, at: number): boolean {
  return omitted !== undefined && omitted[lastAtMost(omitted, at, 0, omitted.length)] === at;
}

/** The text from an offset to the first byte of the next omitted line, or else to the array's end. */
export function plainStretch({ header: { source }, end, omitted = [] }: TextArray, start: number) {
  const next = omitted.at(lastAtMost(omitted, start - 1, 0, omitted.length) + 1) ?? end;
  return { source, start, end: Math.min(next + 1, end) };
}

export function cursorOn(array: NumberArray): Cursor {
  return array.bytes ? new BinaryCursor(array) : new TextCursor(array);
}

class TextCursor implements Cursor {
  position = 0;
  done = false;
  private readonly scanner: Scanner;
  private readonly bytes: Uint8Array;
  private readonly end: number;
  private readonly omitted: TextArray['omitted'];

  constructor(private readonly array: TextArray) {
    this.scanner = new Scanner(array.header.source);
    this.bytes = this.scanner.bytes;
    this.end = this.scanner.end = array.end;
    this.omitted = array.omitted;
    this.moveToToken(array.start);
  }

  get rejected(): Span {
    return this.scanner.tokenSpan;
  }

  integer(): number {
    if (this.array.type.real) return wholeOrNaN(this.real());
    this.scanner.position = this.position;
    let value = this.scanner.integer();
    if (Number.isNaN(value)) value = this.readTouching('integer');
    this.moveToToken(this.scanner.position);
    return value;
  }

  real(): number {
    this.scanner.position = this.position;
    let value = this.scanner.real();
    if (Number.isNaN(value)) value = this.readTouching('real');
    this.moveToToken(this.scanner.position);
    return value;
  }

  plainRows(width: number, counted: boolean, most: number, accept: RowSink): number {
    return this.readRun(rowPattern(width, counted, counted && this.isAtLineOf(width + 1)), most, accept);
  }

  plainPoints(most: number, accept: RowSink): number {
    return this.readRun(POINT, most, accept);
  }

  private readRun(pattern: RowPattern, most: number, accept: RowSink): number {
    const text = plainStretch(this.array, this.position);
    const { count, next } = readPlainRows(text, pattern, most, accept);
    this.moveToToken(next);
    return count;
  }

  private isAtLineOf(valueCount: number): boolean {
    const { source } = this.scanner;
    const last = tokensFrom(source, this.position, valueCount).at(-1);
    const rest = last && new Scanner(source, last.end);
    const holdsLineEnd = this.bytes
      .subarray(this.position, last?.end)
      .some((byte) => byte === LF || byte === CR);
    return rest !== undefined && !holdsLineEnd && rest.atLineEnd();
  }

  /** VTK ends a number at any sign that is not an exponent's, which is more than the scanner assumes. */
  private readTouching(read: 'integer' | 'real'): number {
    const { scanner, position, end } = this;
    scanner.position = position;
    scanner.end = Math.min(tokensFrom(scanner.source, position, 1).at(0)?.end ?? end, end);
    const value = scanner[read]();
    scanner.end = end;
    return value;
  }

  private moveToToken(position: number): void {
    const { bytes, end, omitted } = this;
    while (position < end && bytes[position] <= SPACE) position++;
    while (omitted && isOmitted(this.array, position)) {
      for (position = this.scanner.source.lineEnd(position); position < end && bytes[position] <= SPACE;)
        position++;
    }
    this.position = position;
    this.done = position >= end;
  }
}

class BinaryCursor implements Cursor {
  readonly position: number;
  readonly rejected: Span;
  private readonly view: DataView;
  private readonly last: number;
  private at = 0;

  constructor(private readonly array: BinaryArray) {
    this.position = array.header.start;
    this.rejected = array.header;
    this.view = viewOf(array.bytes);
    this.last = array.bytes.length - array.type.size;
  }

  get done(): boolean {
    return this.at > this.last;
  }

  integer(): number {
    return wholeOrNaN(this.real());
  }

  real(): number {
    if (this.done) return NaN;
    const { type, littleEndian } = this.array;
    const value = type.read(this.view, this.at, littleEndian);
    this.at += type.size;
    return Number.isFinite(value) ? value : NaN;
  }

  plainRows(width: number, counted: boolean, most: number, accept: RowSink): number {
    const { view } = this;
    const { type, littleEndian } = this.array;
    const firstField = counted ? -1 : 0;
    const rowBytes = (width - firstField) * type.size;
    const count = Math.min(most, Math.floor((view.byteLength - this.at) / rowBytes));
    const room = Math.min(count, Math.ceil(VALUES_PER_BATCH / width));
    const values = new Int32Array(room * width);
    const starts = new Int32Array(room + 1).fill(this.position);
    const readSome = (goal: number) => {
      for (let row = 0, next = 0, at = this.at; row < goal; row++, next += width) {
        for (let field = firstField; field < width; field++, at += type.size) {
          const value = type.read(view, at, littleEndian);
          if (value < 0 || (value | 0) !== value || (field < 0 && value !== width)) return row;
          if (field >= 0) values[next + field] = value;
        }
      }
      return goal;
    };
    let total = 0;
    for (let found = room; found === room && total < count; total += found) {
      found = readSome(Math.min(room, count - total));
      this.at += found * rowBytes;
      if (found > 0)
        accept({ count: found, shift: 0, starts, values: values.subarray(0, found * width) }, count - total);
    }
    return total;
  }

  plainPoints(): number {
    return 0;
  }
}

function wholeOrNaN(value: number): number {
  return Number.isSafeInteger(value) ? value : NaN;
}

export function countValues({ header: { source }, start, end }: TextArray): number {
  const { bytes } = source;
  let first = start;
  while (first < end && bytes[first] <= SPACE) first++;
  const plain = readPlainRows(
    { source, start: first, end },
    rowPattern(1, false, false),
    Infinity,
    () => undefined,
  );
  let { count } = plain;
  for (let at = plain.next; at < end; at++)
    if (bytes[at] > SPACE && (at === start || startsValue(bytes, at))) count++;
  return count;
}

/** For a byte that is no blank. Numbers of a fixed width may touch, and then the sign parts them. */
export function startsValue(bytes: Uint8Array, at: number): boolean {
  const before = bytes[at - 1];
  if (before <= SPACE) return true;
  return (
    (bytes[at] === MINUS || bytes[at] === PLUS) && (before === DOT || (before >= ZERO && before <= ZERO + 9))
  );
}

/** The `count` values from `at` on, or fewer if the text or its XML element ends first. */
export function tokensFrom(source: Source, at: number, count: number): Span[] {
  const { bytes } = source;
  const tokens: Span[] = [];
  while (tokens.length < count) {
    while (bytes[at] <= SPACE) at++;
    if (at >= bytes.length || bytes[at] === LESS) break;
    const start = at++;
    while (bytes[at] > SPACE && bytes[at] !== LESS && !startsValue(bytes, at)) at++;
    tokens.push(source.span(start, at));
  }
  return tokens;
}

export function tokenAt(array: NumberArray, position: number): Span {
  return (array.bytes ? undefined : tokensFrom(array.header.source, position, 1).at(0)) ?? array.header;
}

export type Report = (problem: Problem) => void;

/** A count as a header states it. */
export interface Declared extends Count {
  /** The keyword or attribute that states it. */
  readonly label: string;
}

export function badValue(array: NumberArray, span: Span, what: string): Problem {
  return array.bytes
    ? syntax(span, `${capitalised(array.name)} holds a value that is not ${what}.`)
    : expected(span, `${what} in ${array.name}`);
}
