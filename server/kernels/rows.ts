// Reads rows of numbers that follow one pattern. `formats/text/plain-rows.ts` describes the pattern.

/** `server/src/kernels/decimal.ts`, so that a number has the same value whoever reads it. */
declare function fromDecimal(leading: f64, trailing: i32, trailingDigits: i32, exponent: i32): f64;

/** Words of a field: where its value goes and how far that moves for each row, its bounds, its flags, and in a card
 * the address and length of the bytes before it and its width. */
const TARGET = 0;
const STEP = 1;
const LEAST = 2;
const RANGE = 3;
const FLAGS = 4;
const LEAD = 5;
const LEAD_LENGTH = 6;
const WIDTH = 7;
const FIELD_WORDS = 8;
const ENDS_LINE = 1;
const ANY_LINES = 2;
const COMMA_FOLLOWS = 4;
const IS_REAL = 8;
const IS_REPEAT = 16;

/** Nine digits always fit 32 bits. */
const MAX_INTEGER_DIGITS = 9;
/** Nineteen always fit 64 bits, and fifteen a double. */
const MAX_REAL_DIGITS = 19;
const MAX_EXACT: u64 = 1_000_000_000_000_000;
const POWERS = memory.data<f64>([
  1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19,
  1e20, 1e21, 1e22,
]);
const WHOLE_POWERS = memory.data<u32>([
  1, 10, 100, 1000, 10_000, 100_000, 1_000_000, 10_000_000, 100_000_000,
]);

const TAB = 9;
const LF = 10;
const CR = 13;
const SPACE = 32;
const PLUS = 43;
const COMMA = 44;
const MINUS = 45;
const DOT = 46;
const ZERO = 48;
const LOWER_E = 101;

/** A card's field, with zero bytes after it. */
const MAX_WIDTH = 32;
const cell = memory.data(MAX_WIDTH + 16);

/**
 * Reads up to `most` rows, and tells how many. The text ends in 64 zero bytes, and a row counts only if something
 * follows it. `starts` and `seconds` get `base` plus the address of each row and of its field number `second`.
 * `starts` also gets that of the first row that was not read.
 */
export function readRows(
  at: usize,
  most: i32,
  fields: StaticArray<i32>,
  fieldCount: i32,
  maxRealLength: i32,
  base: i32,
  starts: StaticArray<i32>,
  second: i32,
  seconds: StaticArray<i32>,
): i32 {
  const secondField = second * FIELD_WORDS;
  for (let row = 0; row < most; row++) {
    starts[row] = base + <i32>at;
    for (let field = 0; field < fieldCount * FIELD_WORDS; field += FIELD_WORDS) {
      const flags = fields[field + FLAGS];
      const target = <usize>(fields[field + TARGET] + row * fields[field + STEP]);
      if (field === secondField) seconds[row] = base + <i32>at;
      if (flags & IS_REAL) {
        const stop = readReal(at, target, false);
        if (stop === 0 || <i32>(stop - at) > maxRealLength) return row;
        at = stop;
      } else {
        const word = load<u64>(at) ^ 0x3030303030303030;
        const count = inline.always(digitsIn(word));
        if (count === 0) return row;
        let value = <u32>inline.always(valueOf(word, count));
        at += count;
        if (count === MAX_INTEGER_DIGITS - 1 && isDigit(load<u8>(at)))
          value = 10 * value + load<u8>(at++) - ZERO;
        if (value - <u32>fields[field + LEAST] > <u32>fields[field + RANGE]) return row;
        store<u32>(target, value);
      }
      const stop = at;
      if (flags & COMMA_FOLLOWS) {
        while (load<u8>(at) === SPACE) at++;
        if (load<u8>(at++) !== COMMA) return row;
      }
      let endsLine = 0;
      for (let byte = <i32>load<u8>(at); byte <= SPACE; byte = load<u8>(++at)) {
        if (byte === SPACE) continue;
        if (byte === LF || byte === CR) endsLine = ENDS_LINE;
        else if (byte !== TAB) return row;
      }
      if (at === stop || ((flags & ANY_LINES) === 0 && (flags & ENDS_LINE) !== endsLine)) return row;
    }
  }
  starts[most] = base + <i32>at;
  return most;
}

/** The same for cards. The lead of the field after the last is the card's tail. `distinct` values must all differ. */
export function readCards(
  at: usize,
  most: i32,
  fields: StaticArray<i32>,
  fieldCount: i32,
  base: i32,
  starts: StaticArray<i32>,
  values: StaticArray<i32>,
  distinct: i32,
): i32 {
  for (let row = 0; row < most; row++) {
    starts[row] = base + <i32>at;
    for (let field = 0; ; field += FIELD_WORDS) {
      const lead = <usize>fields[field + LEAD];
      const leadLength = <usize>fields[field + LEAD_LENGTH];
      for (let i: usize = 0; i < leadLength; i++) if (load<u8>(at++) !== load<u8>(lead + i)) return row;
      if (field === fieldCount * FIELD_WORDS) break;
      const flags = fields[field + FLAGS];
      const target = <usize>(fields[field + TARGET] + row * fields[field + STEP]);
      const width = fields[field + WIDTH];
      const limit = at + (width === 0 ? MAX_WIDTH : width);
      while (at < limit && load<u8>(at) === SPACE) at++;
      if (flags & IS_REAL) {
        at = readCardReal(at, limit, target);
        if (at === 0) return row;
      } else {
        const word = load<u64>(at) ^ 0x3030303030303030;
        const count = min(inline.always(digitsIn(word)), <i32>(limit - at));
        const value = <u32>inline.always(valueOf(word, count));
        if (count === 0 || value - <u32>fields[field + LEAST] > <u32>fields[field + RANGE]) return row;
        if (flags & IS_REPEAT && load<u32>(target) !== value) return row;
        store<u32>(target, value);
        at += count;
      }
      while (at < limit && load<u8>(at) === SPACE) at++;
      // Only the end of its line may cut a column short.
      const next = load<u8>(at);
      if (width === 0 ? at === limit || isDigit(next) : at < limit && next !== LF && next !== CR) return row;
    }
    if (load<u8>(at) === 0 || hasRepeat(values, row * distinct, distinct)) return row;
  }
  starts[most] = base + <i32>at;
  return most;
}

function hasRepeat(values: StaticArray<i32>, first: i32, count: i32): bool {
  let isFound = false;
  for (let i = first + 1; i < first + count; i++)
    for (let j = first; j < i; j++) isFound = isFound || values[i] === values[j];
  return isFound;
}

/** Columns may touch, so the number is read from a copy. Some solvers refuse a real without its point. */
function readCardReal(at: usize, limit: usize, target: usize): usize {
  if (<i32>(limit - at) > MAX_WIDTH) return 0;
  v128.store(cell, v128.load(at));
  v128.store(cell, v128.load(at, 16), 16);
  store<u64>(cell + (limit - at), 0);
  const stop = readReal(cell, target, true);
  return stop === 0 ? 0 : at + (stop - cell);
}

function isDigit(byte: i32): bool {
  return <u32>(byte - ZERO) < 10;
}

/** How many of eight bytes, from which the zero character has been taken, are digits before the first that is not. */
function digitsIn(word: u64): i32 {
  return <i32>(ctz<u64>(((word + 0x7676767676767676) | word) & 0x8080808080808080) >> 3);
}

/** Joins one to eight digits in pairs, then in fours, then all. */
function valueOf(word: u64, count: i32): u64 {
  word <<= <u64>(64 - 8 * count);
  word = ((word * 2561) >> 8) & 0x00ff00ff00ff00ff;
  word = ((word * 6553601) >> 16) & 0x0000ffff0000ffff;
  return (word * 42949672960001) >> 32;
}

/** Stores the real at `at`, and gives its end. 0 unless it has the plainest form and a finite value. */
function readReal(at: usize, target: usize, isInCard: bool): usize {
  const isNegative = load<u8>(at) === MINUS;
  if (isNegative) at++;
  let mantissa: u64 = 0;
  let digits = 0;
  let significant = 0;
  let wholeDigits = -1;
  for (;;) {
    const word = load<u64>(at) ^ 0x3030303030303030;
    const count = inline.always(digitsIn(word));
    if (count > 0) {
      // Zeros that lead are not significant.
      significant += mantissa === 0 ? count - min(count, <i32>(ctz<u64>(word) >> 3)) : count;
      if (significant > MAX_REAL_DIGITS) return 0;
      mantissa = mantissa * load<u32>(WHOLE_POWERS + 4 * count) + inline.always(valueOf(word, count));
      digits += count;
      at += count;
    }
    if (count === 8) continue;
    if (wholeDigits >= 0 || load<u8>(at) !== DOT) break;
    wholeDigits = digits;
    at++;
  }
  if (digits === 0 || (isInCard && wholeDigits < 0)) return 0;
  let exponent = wholeDigits < 0 ? 0 : wholeDigits - digits;
  const hasLetter = (load<u8>(at) | 32) === LOWER_E;
  // Cards may leave out the letter: 1.5-3.
  if (hasLetter || (isInCard && (load<u8>(at) === MINUS || load<u8>(at) === PLUS))) {
    if (hasLetter) at++;
    const sign = load<u8>(at);
    if (sign === MINUS || sign === PLUS) at++;
    const word = load<u64>(at) ^ 0x3030303030303030;
    const count = digitsIn(word);
    if (count === 0 || count > 3) return 0;
    exponent += <i32>valueOf(word, count) * (sign === MINUS ? -1 : 1);
    at += count;
  }
  let value: f64;
  if (mantissa < MAX_EXACT && abs(exponent) <= 22) {
    const power = load<f64>(POWERS + 8 * abs(exponent));
    value = exponent < 0 ? <f64>mantissa / power : <f64>mantissa * power;
  } else {
    const trailingDigits = max(0, significant - 15);
    const scale = <u64>load<u32>(WHOLE_POWERS + 4 * trailingDigits);
    value = fromDecimal(<f64>(mantissa / scale), <i32>(mantissa % scale), trailingDigits, exponent);
    if (value === Infinity) return 0;
  }
  store<f64>(target, isNegative ? -value : value);
  return at;
}
