import { digitAt, powerOfTen, readDecimal } from "./decimals";

// As src/formats/grid/column.ts numbers them.
const EMPTY: u8 = 0;
const NUMBER: u8 = 1;
const POINT: u8 = 16;
const COMMA: u8 = 32;

const QUOTE: u32 = 34;
const LF: u32 = 10;
const CR: u32 = 13;
const MOST_DIGITS: usize = 15;

function byteAt(at: usize): u32 {
  return load<u8>(at);
}

function endsField(byte: u32, delimiter: u32): bool {
  return byte === delimiter || byte === LF || byte === CR;
}

/** The next `wanted` byte or line break. A `wanted` of -1 is none. */
function firstOf(at: usize, wanted: u32): usize {
  const mark = i8x16.splat(i8(wanted < 128 ? wanted : LF));
  let found: i32;
  for (; ; at += 16) {
    const bytes = v128.load(at);
    const breaks = v128.or(i8x16.eq(bytes, i8x16.splat(i8(LF))), i8x16.eq(bytes, i8x16.splat(i8(CR))));
    found = i8x16.bitmask(v128.or(breaks, i8x16.eq(bytes, mark)));
    if (found !== 0) break;
  }
  return at + ctz(found);
}

/** Where the field ends, or 0 if it is not simple: quoted over several lines, or with more text around its quotes. */
function fieldEnd(at: usize, delimiter: u32): usize {
  if (byteAt(at) === QUOTE) {
    do {
      at = firstOf(at + 1, QUOTE);
      if (byteAt(at) !== QUOTE) return 0;
    } while (byteAt(++at) === QUOTE);
    return endsField(byteAt(at), delimiter) ? at : 0;
  }
  while (byteAt(at) === 32) at++;
  if (byteAt(at) === QUOTE) return 0;
  return firstOf(at, delimiter);
}

/** As LONG_NUMBER of src/formats/text/fields.ts has it, given that `readDecimal` takes it. */
function isLongNumber(at: usize, end: usize): bool {
  at += usize(byteAt(at) === 45);
  if (byteAt(at) === 48 && digitAt(at + 1) < 10) return false;
  while (digitAt(at) < 10) at++;
  if (byteAt(at) !== 46) return at < end;
  const point = at++;
  while (digitAt(at) < 10) at++;
  return at - point > (at < end ? 1 : 4);
}

/** Whether a field surely holds more than spaces. */
function isFilled(start: usize, end: usize): bool {
  const first = byteAt(start + usize(byteAt(start) === QUOTE));
  return start < end && first > 39 && first < 127;
}

/** The bytes must end in a line feed. It stops before the first row that is not `width` simple fields. */
export function scanDelimited(
  bytes: usize,
  length: usize,
  delimiter: u32,
  width: usize,
  capacity: usize,
  kinds: usize,
  values: usize,
  others: usize,
  counts: usize,
): void {
  const otherMark: u32 = delimiter === 44 ? 46 : 44;
  let at = bytes;
  let otherCount: usize = 0;
  memory.fill(counts, 0, 12);
  for (let row: usize = 0; row < capacity && at < bytes + length; row++) {
    let hasCell = false;
    for (let column: usize = 0, cell = row; ; cell += capacity) {
      const start = at;
      const sign = u64(byteAt(at) === 45);
      const first = at + usize(sign);
      let digits: i64 = 0;
      let digit: u32;
      for (at = first; (digit = digitAt(at)) < 10; at++) digits = digits * 10 + digit;
      const whole = at - first;
      const mark = byteAt(at);
      const hasMark = mark === 46 || mark === otherMark;
      let decimals: usize = 0;
      if (hasMark) {
        for (at++; (digit = digitAt(at)) < 10; at++) digits = digits * 10 + digit;
        decimals = at - first - whole - 1;
      }
      const isPlain = whole === 1 || (whole > 1 && byteAt(first) !== 48);
      if (
        isPlain &&
        usize(hasMark) <= decimals &&
        whole + decimals <= MOST_DIGITS &&
        endsField(byteAt(at), delimiter)
      ) {
        // Both are exact, so one division rounds correctly.
        store<u64>(values + 8 * cell, reinterpret<u64>(f64(digits) / powerOfTen(decimals)) | (sign << 63));
        store<u8>(kinds + cell, (hasMark && mark === 44 ? COMMA : POINT) + decimals);
        hasCell = true;
      } else {
        const mayBeNumber = whole > 0 && mark !== 45;
        at = fieldEnd(start, delimiter);
        if (at === 0) return;
        const number = mayBeNumber ? readDecimal(start, at) : NaN;
        const isLong = !isNaN(number) && isLongNumber(start, at);
        store<u8>(kinds + cell, isLong ? NUMBER : EMPTY);
        store<f64>(values + 8 * cell, isLong ? number : 0);
        if (isFilled(start, at)) hasCell = true;
        const entry = others + 12 * otherCount;
        store<u32>(entry, row * width + column);
        store<u32>(entry, start - bytes, 4);
        store<u32>(entry, at - bytes, 8);
        otherCount += usize(at > start);
      }
      const ending = byteAt(at++);
      if (++column < width) {
        if (ending === delimiter) continue;
        return;
      }
      if (!hasCell || (ending === CR ? byteAt(at++) : ending) !== LF) return;
      break;
    }
    store<u32>(counts, row + 1);
    store<u32>(counts, at - bytes, 4);
    store<u32>(counts, otherCount, 8);
  }
}
