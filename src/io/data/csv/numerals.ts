// Numerals read where they lie in the bytes of a text, to the same bit as Number() gives, with no string made for them.

const EXACT_POWERS = Float64Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));

/** The upper 26 bits of a double. Products of such halves are exact. */
function upperHalf(value: number): number {
  const spread = value * (2 ** 27 + 1);
  return spread - (spread - value);
}

/**
 * (high + low) / divisor, correctly rounded, or NaN if it is too near to halfway between two doubles to tell. Dekker's
 * product gives the exact remainder of high / divisor, so the correction has only two roundings in it.
 */
function divide(high: number, low: number, divisor: number): number {
  const quotient = high / divisor;
  const product = quotient * divisor;
  const a = upperHalf(quotient);
  const b = upperHalf(divisor);
  const lost = a * b - product + a * (divisor - b) + (quotient - a) * b + (quotient - a) * (divisor - b);
  const correction = (high - product - lost + low) / divisor;
  const result = quotient + correction * (1 - 1e-9);
  return result === quotient + correction * (1 + 1e-9) ? result : Number.NaN;
}

/**
 * Puts the value of the numeral at `at` into `numbers[index]`, and returns where it ends. The value is NaN if there is
 * no numeral, or one that is better left to `parseNumber`. `mark` is the code of the decimal mark.
 */
export function readNumeral(bytes: Uint8Array, at: number, mark: number, numbers: number[], index: number): number {
  // Here they are constants even in a bundle, which makes variables of a module's.
  const PLUS = 43,
    MINUS = 45,
    ZERO = 48,
    LOWER_E = 101;
  // Signs are unpredictable, so they get no branch.
  const isNegative = +(bytes[at] === MINUS);
  at += isNegative | +(bytes[at] === PLUS);
  let code = bytes[at];
  const start = at;
  let markAt = -1;
  // The digits as a whole number, which is rounded above 2⁵³, and its last 32 bits, which tell by how much.
  let digits = 0;
  let lastBits = 0;
  for (; ; code = bytes[++at]) {
    const digit = code - ZERO;
    if (digit >= 0 && digit <= 9) {
      digits = 10 * digits + digit;
      lastBits = (Math.imul(10, lastBits) + digit) | 0;
    } else if (code === mark && markAt < 0) markAt = at;
    else break;
  }
  let isNumeral = at - start > (markAt < 0 ? 0 : 1);
  let places = markAt < 0 ? 0 : at - markAt - 1;
  if ((code | 32) === LOWER_E) {
    const exponentSign = bytes[++at];
    if (exponentSign === MINUS || exponentSign === PLUS) at++;
    const exponentAt = at;
    let exponent = 0;
    for (; bytes[at] >= ZERO && bytes[at] <= ZERO + 9; at++) exponent = 10 * exponent + bytes[at] - ZERO;
    isNumeral &&= at > exponentAt;
    places += exponentSign === MINUS ? exponent : -exponent;
  }
  let value = Number.NaN;
  if (isNumeral && Math.abs(places) < EXACT_POWERS.length) {
    const power = EXACT_POWERS[Math.abs(places)];
    // One operation on two exact doubles rounds correctly.
    if (digits < 2 ** 53) value = places < 0 ? digits * power : digits / power;
    else if (digits < 1e21 && places >= 0) value = divide(digits, (lastBits - (digits | 0)) | 0, power);
  }
  numbers[index] = (1 - 2 * isNegative) * value;
  return at;
}
