import { asBuffer } from '../../mesh/encoding';
import type { Source, Span } from '../../mesh/source';
import { quoted } from '../../mesh/wording';
import { numberTypes, type NumberType } from '../binary/number-types';
import { Damage } from '../kit/damage';
import { HASH } from '../text/ascii';
import { CR, END, LF, Scanner, SPACE } from '../text/scanner';
import type { Declared, NumberArray } from '../vtk-common/arrays';

export interface Word {
  /** In upper case: VTK ignores the case of keywords. Empty at the end of the file. */
  readonly text: string;
  readonly span: Span;
}

/** A `long` has the size that it has on the 64-bit Unix systems that write it. */
const TYPE_NAMES: Readonly<Record<keyof typeof numberTypes, string>> = {
  Int8: 'CHAR SIGNED_CHAR',
  UInt8: 'UNSIGNED_CHAR',
  Int16: 'SHORT',
  UInt16: 'UNSIGNED_SHORT',
  Int32: 'INT VTKIDTYPE',
  UInt32: 'UNSIGNED_INT',
  Int64: 'LONG',
  UInt64: 'UNSIGNED_LONG',
  Float32: 'FLOAT',
  Float64: 'DOUBLE',
};

/** The words and arrays of a legacy file. What it cannot read past, it throws as `Damage`. */
export class Input {
  readonly scanner: Scanner;

  constructor(readonly source: Source) {
    this.scanner = new Scanner(source);
  }

  get atEnd(): boolean {
    return this.scanner.skipWhiteSpace() === END;
  }

  word(): Word {
    this.scanner.skipWhiteSpace();
    this.scanner.skipToken();
    const span = this.scanner.tokenSpan;
    return { text: this.source.text(span.start, Math.min(span.end, span.start + 256)).toUpperCase(), span };
  }

  /** Passes over the next word if it is this one. */
  accept(keyword: string): Word | undefined {
    const { position } = this.scanner;
    const word = this.word();
    if (word.text === keyword) return word;
    this.scanner.position = position;
    return undefined;
  }

  count(label: string): Declared {
    const word = this.word();
    if (!/^\+?\d{1,15}$/.test(word.text)) throw this.unexpected(word, `a count after ${label}`);
    return { label, value: Number(word.text), span: word.span };
  }

  /** VTK compares only the start of the word. It takes "float64" for "float", which does no harm in text. */
  numberType(word = this.word()): NumberType {
    const text = word.text.replace(this.source.binary ? /(?<=^INT|^FLOAT)32$/ : /(?<=^INT|^FLOAT).+/, '');
    for (const [name, spellings] of Object.entries(TYPE_NAMES)) {
      const matches = text === `VTKTYPE${name.toUpperCase()}` || spellings.split(' ').includes(text);
      if (matches) return numberTypes[name as keyof typeof numberTypes];
    }
    throw this.unexpected(word, 'a number type such as int or float');
  }

  /** Text runs to the next keyword whatever `count` says, so that a wrong count derails nothing. */
  array({ text: name, span: header }: Word, type: NumberType, count: number): NumberArray {
    if (this.source.binary)
      return { name, header, type, bytes: this.binaryBlock(name, count * type.size), littleEndian: false };
    const start = this.scanner.position;
    const end = (this.scanner.position = endOfNumbers(this.source, start));
    return { name, header, type, start, end };
  }

  /** The bytes that start on the next line. */
  binaryBlock(name: string, length: number): Uint8Array {
    if (length > 0) this.startBinary();
    const { bytes, position } = this.scanner;
    if (position + length > bytes.length) throw this.truncated(`inside ${name}`);
    return bytes.subarray(position, (this.scanner.position += length));
  }

  /** Only a line feed ends the line before binary data, whose first byte may be anything. */
  startBinary(): void {
    const { bytes, position } = this.scanner;
    const lineFeed = asBuffer(bytes).indexOf(LF, position);
    this.scanner.position = lineFeed < 0 ? bytes.length : lineFeed + 1;
  }

  unexpected({ span }: Word, expected: string): Damage {
    const { source } = this;
    if (span.end === source.bytes.length) return this.truncated(`where it needs ${expected}`);
    const found = source.text(span.start, Math.min(span.end, span.start + 64));
    return new Damage(
      source.binary && /[^ -~]/.test(found)
        ? `Expected ${expected} at byte ${span.start}, but found binary data: the file is damaged, or a count before it is wrong.`
        : `Expected ${expected}, but found ${quoted(found)}.`,
      span,
    );
  }

  truncated(where: string): Damage {
    return Damage.truncated(this.source, where);
  }
}

/** Set in every letter, and in no digit, sign, point or blank. */
const LETTER_BIT = 0x40;
const LETTER_BITS = 0x40404040;

const KEYWORD =
  /^(POINTS|CELLS|CELL_TYPES|OFFSETS|CONNECTIVITY|VERTICES|LINES|POLYGONS|TRIANGLE_STRIPS|POINT_DATA|CELL_DATA|FIELD|METADATA)$/i;
/** At the start of a line, a long word is more likely a misspelt keyword than a misspelt number. */
const LONG_WORD = /^(?!INFINITY$)[A-Z_]{4,}$/i;

/** Where the numbers that follow `start` give way to a keyword or to the end of the file. */
function endOfNumbers(source: Source, start: number): number {
  const { bytes } = source;
  const search = letterSearch(source);
  for (let at = search(start); at < bytes.length; at = search(at)) {
    const wordStart = at;
    while (at < bytes.length && bytes[at] > SPACE) at++;
    if (bytes[wordStart - 1] > SPACE && bytes[wordStart - 1] !== HASH) continue;
    let before = wordStart - 1;
    while (before >= start && bytes[before] <= SPACE && bytes[before] !== LF && bytes[before] !== CR)
      before--;
    if (bytes[before] === HASH && before >= start) return before;
    const word = source.text(wordStart, Math.min(at, wordStart + 32));
    const startsLine = bytes[before] === LF || bytes[before] === CR;
    if (KEYWORD.test(word) || (startsLine && (LONG_WORD.test(word) || at === bytes.length))) return wordStart;
  }
  return bytes.length;
}

/** Gives a function that finds the next letter from ascending offsets on. Rows that were kept hold no word. */
function letterSearch({ bytes, rows }: Source): (at: number) => number {
  const kept = rows?.stretches() ?? [];
  let next = 0;
  const viewsUpTo = (end: number) =>
    [bytes.subarray(0, end), new Int32Array(bytes.buffer, 0, (bytes.byteOffset + end) >>> 2)] as const;
  let [text, words] = viewsUpTo(kept.at(0)?.start ?? bytes.length);
  return (at) => {
    for (; (at = nextLetter(text, words, at)) >= text.length && next < kept.length; next++) {
      at = Math.max(at, kept[next].end);
      [text, words] = viewsUpTo(kept.at(next + 1)?.start ?? bytes.length);
    }
    return at;
  };
}

/** Looks at sixteen bytes a step, because this passes over the whole of a large file. `words` is its whole buffer. */
function nextLetter(bytes: Uint8Array, words: Int32Array, at: number): number {
  const { byteOffset, length } = bytes;
  while (at < length && (bytes[at] & LETTER_BIT) === 0) {
    const inBuffer = byteOffset + ++at;
    if ((inBuffer & 15) === 0) at = 4 * skipWords(words, inBuffer >>> 2) - byteOffset;
  }
  return at;
}

function skipWords(words: Int32Array, i: number): number {
  const last = words.length - 4;
  while (i <= last && ((words[i] | words[i + 1] | words[i + 2] | words[i + 3]) & LETTER_BITS) === 0) i += 4;
  return i;
}
