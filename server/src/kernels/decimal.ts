const POWERS_OF_TEN = Array.from({ length: 23 }, (_, exponent) => Number(`1e${exponent}`));
const SPLITTER = 2 ** 27 + 1;

/**
 * The value of the digits `leading` followed by the `trailingDigits` digits of `trailing`, times ten to the
 * `exponent`. Seventeen-digit coordinates are common, and building a string for each would double the time
 * to read a mesh, so they are rounded from a sum of two doubles.
 */
export function fromDecimal(
  leading: number,
  trailing: number,
  trailingDigits: number,
  exponent: number,
): number {
  if (trailingDigits === 0 && exponent >= -22 && exponent <= 22) {
    return exponent < 0 ? leading / POWERS_OF_TEN[-exponent] : leading * POWERS_OF_TEN[exponent];
  }
  if (exponent > 0 || exponent < -22) {
    const tail = trailingDigits > 0 ? String(trailing).padStart(trailingDigits, '0') : '';
    return Number(`${leading}${tail}e${Math.max(-9999, Math.min(9999, exponent))}`);
  }
  const shift = POWERS_OF_TEN[trailingDigits];
  const high = leading * shift;
  const low = productError(leading, shift, high) + trailing;
  const divisor = POWERS_OF_TEN[-exponent];
  const quotient = high / divisor;
  const product = quotient * divisor;
  return quotient + (high - product - productError(quotient, divisor, product) + low) / divisor;
}

/** What rounding took from `product = a * b` (Dekker). */
function productError(a: number, b: number, product: number): number {
  const aHigh = a * SPLITTER - (a * SPLITTER - a);
  const bHigh = b * SPLITTER - (b * SPLITTER - b);
  const aLow = a - aHigh;
  const bLow = b - bHigh;
  return aHigh * bHigh - product + aHigh * bLow + aLow * bHigh + aLow * bLow;
}
