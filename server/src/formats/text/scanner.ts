import type { Source, Span } from '../../mesh/source';
import { CR, DOT, END, LF, LOWER_D, LOWER_E, MINUS, PLUS, SPACE, TAB, ZERO } from './ascii';
import { fromDecimal } from '../../kernels/decimal';

export { COMMA, CR, END, LF, SPACE, TAB } from './ascii';

/** A table of the bytes that end a token: white space, and the given characters. */
export function delimiters(characters = ''): Uint8Array {
  const table = new Uint8Array(256);
  for (const character of ` \t\r\n\f\x1a${characters}`) table[character.charCodeAt(0)] = 1;
  return table;
}

const WHITE_SPACE = delimiters();

/** Whether a minus sign follows a number and starts a real. In `1.5-3` it does not: that may be an exponent. */
export function startsTouchingReal(bytes: Uint8Array, minus: number): boolean {
  const isDigit = (at: number) => bytes[at] >= ZERO && bytes[at] <= ZERO + 9;
  if (!isDigit(minus - 1) && bytes[minus - 1] !== DOT) return false;
  let at = minus + 1;
  while (isDigit(at)) at++;
  if (bytes[at] === DOT) return at > minus + 1 || isDigit(at + 1);
  return at > minus + 1 && (bytes[at] | 32) === LOWER_E;
}

/**
 * A cursor over a source's bytes that makes no string or object for a number. Token methods skip blanks,
 * never pass a line end, and leave the token between `tokenStart` and `position`. A negative real that fills its
 * column touches the number before it, as in `1.0E+00-2.0E+00`, and is a token of its own all the same.
 */
export class Scanner {
  readonly bytes: Uint8Array;
  tokenStart = 0;
  /** Lower it to read one fixed-width field. */
  end: number;
  /** Accept an exponent without its letter, as Nastran and Fortran write it: `1.5-3`. */
  bareExponents = false;

  constructor(
    readonly source: Source,
    public position = 0,
    private readonly delimiter = WHITE_SPACE,
  ) {
    this.bytes = source.bytes;
    this.end = source.bytes.length;
  }

  get atEnd(): boolean {
    return this.position >= this.end;
  }

  get tokenSpan(): Span {
    return this.source.span(this.tokenStart, this.position);
  }

  get tokenText(): string {
    return this.textBetween(this.tokenStart, this.position);
  }

  /** Skips blanks and gives the next byte, or `END`. */
  peek(): number {
    const { bytes, end } = this;
    let { position } = this;
    while (position < end && (bytes[position] === SPACE || bytes[position] === TAB)) position++;
    this.position = position;
    return position < end ? bytes[position] : END;
  }

  /** Skips blanks, and tells whether nothing else is left on the line. */
  atLineEnd(): boolean {
    const byte = this.peek();
    return byte === LF || byte === CR || byte === END;
  }

  /** Skips blanks and, if it is next, this byte. */
  accept(byte: number): boolean {
    if (this.peek() !== byte) return false;
    this.position++;
    return true;
  }

  /** Skips blanks and line ends, and gives the next byte, or `END`. */
  skipWhiteSpace(): number {
    const { bytes, end } = this;
    let { position } = this;
    while (position < end && WHITE_SPACE[bytes[position]] === 1) position++;
    this.position = position;
    return position < end ? bytes[position] : END;
  }

  /** Moves to the start of the next line. LF, CRLF and CR all end one. */
  nextLine(): void {
    const { bytes, end } = this;
    let { position } = this;
    while (position < end && bytes[position] !== LF && bytes[position] !== CR) position++;
    if (position + 1 < end && bytes[position] === CR && bytes[position + 1] === LF) position++;
    this.position = Math.min(position + 1, end);
  }

  /** The rest of the line without surrounding blanks, as the token. Stays before the line end. */
  restOfLine(): string {
    this.peek();
    this.tokenStart = this.position;
    let end = Math.min(this.source.lineEnd(this.position), this.end);
    while (end > this.tokenStart && WHITE_SPACE[this.bytes[end - 1]] === 1) end--;
    this.position = end;
    return this.tokenText;
  }

  /** Passes over one token, and tells whether there was one. */
  skipToken(): boolean {
    this.peek();
    this.tokenStart = this.position;
    this.finishToken(this.position);
    return this.position > this.tokenStart;
  }

  /** Unlike a number, a name runs on past a minus sign. */
  word(): string {
    const { bytes, end, delimiter } = this;
    this.skipToken();
    while (this.position < end && delimiter[bytes[this.position]] === 0) this.position++;
    return this.tokenText;
  }

  /** The next token as an exact whole number. NaN if it is anything else; it is passed over all the same. */
  integer(): number {
    const first = this.peek();
    const { bytes, end } = this;
    let position = (this.tokenStart = this.position);
    if (first === MINUS || first === PLUS) position++;
    const digitsStart = position;
    let value = 0;
    for (; position < end; position++) {
      const digit = bytes[position] - ZERO;
      if (digit < 0 || digit > 9) break;
      value = value * 10 + digit;
    }
    if (!this.finishToken(position) || position === digitsStart || value > Number.MAX_SAFE_INTEGER)
      return NaN;
    return first === MINUS ? 0 - value : value;
  }

  /** The next token as a finite real, with an E or D exponent. NaN otherwise, as for `integer`. */
  real(): number {
    const first = this.peek();
    const { bytes, end } = this;
    let position = (this.tokenStart = this.position);
    if (first === MINUS || first === PLUS) position++;
    // Three groups of digits that each fit 32 bits, which is faster than one sum of doubles.
    let head = 0;
    let middle = 0;
    let middleScale = 1;
    let trailing = 0;
    let trailingDigits = 0;
    let exponent = 0;
    let digits = 0;
    let fraction = 0;
    for (; position < end; position++) {
      const digit = bytes[position] - ZERO;
      if (digit < 0 || digit > 9) {
        if (digit !== DOT - ZERO || fraction === 1) break;
        fraction = 1;
        continue;
      }
      digits++;
      if (head < 1e7) head = (head * 10 + digit) | 0;
      else if (middleScale < 1e7) {
        middle = (middle * 10 + digit) | 0;
        middleScale = (middleScale * 10) | 0;
      } else if (trailingDigits < 9) {
        trailing = (trailing * 10 + digit) | 0;
        trailingDigits++;
      } else exponent++;
      exponent -= fraction;
    }
    const mark = position < end ? bytes[position] : SPACE;
    const lettered = (mark | 32) === LOWER_E || (mark | 32) === LOWER_D;
    if (lettered || (this.bareExponents && (mark === MINUS || mark === PLUS))) {
      if (lettered) position++;
      const sign = position < end ? bytes[position] : SPACE;
      if (sign === MINUS || sign === PLUS) position++;
      const exponentStart = position;
      let written = 0;
      while (position < end && bytes[position] >= ZERO && bytes[position] <= ZERO + 9) {
        written = written * 10 + bytes[position++] - ZERO;
      }
      if (position === exponentStart) digits = 0;
      exponent += sign === MINUS ? -written : written;
    }
    if (!this.finishToken(position) || digits === 0) return NaN;
    const value = fromDecimal(head * middleScale + middle, trailing, trailingDigits, exponent);
    return value === Infinity ? NaN : first === MINUS ? -value : value;
  }

  /** Moves to the end of the token, and tells whether that is at `position`. */
  private finishToken(position: number): boolean {
    const { bytes, end, delimiter } = this;
    let tokenEnd = position;
    for (; tokenEnd < end && delimiter[bytes[tokenEnd]] === 0; tokenEnd++) {
      if (bytes[tokenEnd] !== MINUS || tokenEnd === this.tokenStart || this.bareExponents) continue;
      if (startsTouchingReal(bytes, tokenEnd)) break;
    }
    this.position = tokenEnd;
    return tokenEnd === position;
  }

  private textBetween(start: number, end: number): string {
    return this.source.text(start, this.source.cappedEnd(start, end));
  }
}
