import { Buffer } from 'node:buffer';
import { lastAtMost } from './columns';
import { decode, encode, PLAIN, toText, type Encoding } from './encoding';
import { limits } from './limits';
import { CR, findLineStarts, LF, splicedLineStarts } from './line-starts';
import type { RowCache } from './row-cache';

/** A range of a source's bytes. */
export interface Span {
  readonly source: Source;
  start: number;
  end: number;
}

/** A value in a record, with the room that another value would have there. */
export interface FieldSpan extends Span {
  /** In fixed-width records: the column it must stay inside. The line may end before the column does. */
  readonly cell?: { start: number; readonly width: number };
  /** In free records whose fields are limited all the same. */
  readonly maxLength?: number;
}

/** From 0, in UTF-16 units, as the language server protocol counts. */
export interface Position {
  readonly line: number;
  readonly character: number;
}

const MAX_SHORT_TEXT = 12;

/** One file's content. It is kept as bytes, because a mesh can be larger than the longest string. */
export class Source {
  /** Set by a reader that finds binary data: such a file has no lines, and is edited through its writer. */
  binary = false;
  /** Where a reader last met text that was longer than `limits.lineBytes`. */
  overlongAt?: number;
  /** Set it to keep plain rows from one reading to the next. It follows `splice`. */
  rows?: RowCache;
  #lineStarts?: Uint32Array;
  /** Holds `bytes` once they have been spliced, with space to grow. */
  #room?: Uint8Array;

  constructor(
    readonly path: string,
    public bytes: Uint8Array,
    readonly encoding: Encoding = PLAIN,
  ) {
    // One array class everywhere keeps the readers' inner loops monomorphic.
    this.bytes = new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  static fromFile(path: string, file: Uint8Array): Source {
    const { bytes, encoding } = decode(file);
    return new Source(path, bytes, encoding);
  }

  static fromText(path: string, text: string): Source {
    return Source.fromFile(path, Buffer.from(text));
  }

  /** The bytes to store, in the file's own encoding. */
  toFile(): Uint8Array {
    return encode(this.bytes, this.encoding);
  }

  span(start: number, end: number): Span {
    return { source: this, start, end };
  }

  text(start = 0, end = this.bytes.length): string {
    const { bytes } = this;
    // Most texts are one number, where a loop is many times cheaper than a view and a decoder.
    if (start >= 0 && start <= end && end - start <= MAX_SHORT_TEXT && end <= bytes.length) {
      let text = '';
      let at = start;
      while (at < end && bytes[at] < 0x80) text += String.fromCharCode(bytes[at++]);
      if (at === end) return text;
    }
    return toText(bytes.subarray(start, end));
  }

  /** How far text that starts here may be turned into a string. */
  cappedEnd(start: number, end: number): number {
    if (end - start <= limits.lineBytes) return end;
    this.overlongAt = start;
    return start + limits.lineBytes;
  }

  /** The file's first line end, for text that a fix inserts. */
  get newline(): string {
    const end = this.lineEnd(0);
    return this.bytes[end] !== CR ? '\n' : this.bytes[end + 1] === LF ? '\r\n' : '\r';
  }

  lineStart(offset: number): number {
    const { bytes } = this;
    while (offset > 0 && bytes[offset - 1] !== LF && bytes[offset - 1] !== CR) offset--;
    return offset;
  }

  /** Where the line that holds `offset` ends, before its line end. */
  lineEnd(offset: number): number {
    const { bytes } = this;
    while (offset < bytes.length && bytes[offset] !== LF && bytes[offset] !== CR) offset++;
    return offset;
  }

  get lineCount(): number {
    return this.lineStarts.length;
  }

  lineAt(offset: number): number {
    return lastAtMost(this.lineStarts, offset, 0, this.lineCount);
  }

  startOfLine(line: number): number {
    return this.lineStarts[line];
  }

  positionAt(offset: number): Position {
    const line = this.lineAt(offset);
    return { line, character: this.text(this.lineStarts[line], offset).length };
  }

  offsetAt({ line, character }: Position): number {
    if (line >= this.lineCount) return this.bytes.length;
    const start = this.lineStarts[Math.max(line, 0)];
    const end = this.lineEnd(start);
    const text = this.text(start, end);
    if (text.length === end - start) return Math.min(start + character, end);
    return start + Buffer.byteLength(text.slice(0, character));
  }

  /** Changes the bytes in place, so that typing in a large file neither copies it nor finds its lines again. */
  splice(start: number, end: number, text: string): void {
    const inserted = Buffer.from(text);
    const growth = inserted.length - (end - start);
    const length = this.bytes.length + growth;
    if (!this.#room || this.#room.length < length) {
      // The first copy also parts from the caller's array, which others may still read.
      this.#room = new Uint8Array(length + (length >>> 6) + 1024);
      this.#room.set(this.bytes.subarray(0, start));
      this.#room.set(this.bytes.subarray(end), end + growth);
    } else if (growth !== 0) this.#room.copyWithin(end + growth, end, this.bytes.length);
    this.#room.set(inserted, start);
    this.bytes = this.#room.subarray(0, length);
    if (end > start || growth > 0) this.rows = this.rows?.after([{ start, end, growth }]);
    this.#lineStarts &&= splicedLineStarts(this.#lineStarts, this.bytes, start, end, growth);
  }

  private get lineStarts(): Uint32Array {
    return (this.#lineStarts ??= findLineStarts(this.bytes));
  }
}

/** The offset is in the span or at its end. */
export function touches(span: Span | undefined, source: Source, offset: number): span is Span {
  return span?.source === source && span.start <= offset && offset <= span.end;
}
