// Numbers and dates to their text. Each function writes at `to`, may overwrite 32 bytes, and gives the end of its text.

import { powerOfTen } from "./decimals";

// oxlint-disable-next-line no-loss-of-precision -- it has 64 bits here
const ZEROS: u64 = 0x3030303030303030;
const MINUS: u8 = 45;
const POINT: u8 = 46;
const EIGHT_DIGITS: u64 = 100000000;
/** Room for 24 digits, and for reading past them. */
const SPARE = memory.data(64);

/** The eight digits of a number below 10^8, one a byte, with the first in the lowest. */
function eightDigits(value: u32): u64 {
  const fours = u64(value / 10000) | (u64(value % 10000) << 32);
  const hundreds = ((fours * 10486) >> 20) & 0x0000007f0000007f;
  const twos = hundreds | ((fours - 100 * hundreds) << 16);
  const tens = ((twos * 103) >> 10) & 0x000f000f000f000f;
  return tens | ((twos - 10 * tens) << 8);
}

function putWhole(to: usize, value: u32): usize {
  const digits = eightDigits(value);
  const unused = ctz(digits | (u64(1) << 56)) & 56;
  store<u64>(to, (digits | ZEROS) >> unused);
  return to + 8 - usize(unused >> 3);
}

/** digits / 10^decimals, with at most 22 decimals. Without a `mark` it has a point, and no zeros at its end. */
function putScaled(to: usize, digits: u64, decimals: usize, mark: u8): usize {
  const upper = digits / EIGHT_DIGITS;
  store<u64>(SPARE, eightDigits(u32(upper / EIGHT_DIGITS)) | ZEROS);
  store<u64>(SPARE, eightDigits(u32(upper % EIGHT_DIGITS)) | ZEROS, 8);
  store<u64>(SPARE, eightDigits(u32(digits % EIGHT_DIGITS)) | ZEROS, 16);
  const zero = i8x16.splat(48);
  const filled =
    u32(i8x16.bitmask(i8x16.ne(v128.load(SPARE), zero))) |
    (u32(i8x16.bitmask(i8x16.ne(v128.load(SPARE, 8), zero))) << 8);
  const point: usize = 24 - decimals;
  const first = min<usize>(ctz(filled), point - 1);
  const end: usize = mark === 0 ? 32 - clz(filled) : 24;
  v128.store(to, v128.load(SPARE + first));
  to += point - first;
  if (end <= point) return to;
  store<u8>(to, mark === 0 ? POINT : mark);
  v128.store(to, v128.load(SPARE + point), 1);
  store<u64>(to, load<u64>(SPARE + point, 16), 17);
  return to + 1 + end - point;
}

/**
 * The shortest digits that read back as `size`, and the nearest among those. It is scaled by the power of ten that
 * makes the gap to the next double 1 to 10 wide, so at most one multiple of ten reads back. In this range the scaled
 * value is exact in 128 bits.
 */
function putShortest(to: usize, size: f64): usize {
  const bits = reinterpret<u64>(size);
  const mantissa = (bits & 0xfffffffffffff) | 0x10000000000000;
  const halvings = 1075 - (bits >> 52);
  const decimals = ((halvings * 78913) >> 18) + 1;
  // 10^decimals is 5^decimals times a power of two, which joins the shift.
  const gap = u64(powerOfTen(usize(decimals)) / f64(u64(1) << decimals));
  const shift = halvings - decimals;
  const low = mantissa * gap;
  const cross = (mantissa >> 32) * u64(u32(gap)) + u64(u32(mantissa)) * (gap >> 32);
  const high = (mantissa >> 32) * (gap >> 32) + ((cross + ((u64(u32(mantissa)) * u64(u32(gap))) >> 32)) >> 32);
  const one = u64(1) << shift;
  const whole = (high << (64 - shift)) | (low >> shift);
  const rest = low & (one - 1);
  const tens = whole - (whole % 10);
  const aboveTens = ((whole - tens) << shift) + rest;
  let digits = whole + u64(2 * rest + (whole & 1) > one);
  if (2 * aboveTens < gap) digits = tens;
  if (2 * (10 * one - aboveTens) < gap) digits = tens + 10;
  return putScaled(to, digits, usize(decimals), 0);
}

/** As `String` spells it. 0 for what needs an exponent, and from 10^15 up. */
export function putNumber(to: usize, value: f64): usize {
  const size = abs(value);
  if (!(size < 1e15) || (size < 1e-6 && size !== 0)) return 0;
  store<u8>(to, MINUS);
  to += usize(value < 0);
  const scaled = nearest(size * 1e8);
  if (size >= 1e7 || scaled / 1e8 !== size) return putShortest(to, size);
  const whole = i32(size);
  to = putWhole(to, whole);
  if (f64(whole) === size) return to;
  const fraction = eightDigits(i32(scaled - f64(whole) * 1e8));
  store<u8>(to, POINT);
  store<u64>(to, fraction | ZEROS, 1);
  return to + 9 - usize(clz(fraction) >> 3);
}

/** As `toFixed` spells it, but -0 keeps its sign. 0 unless the value has just these decimals, and 15 digits at most. */
export function putFixed(to: usize, value: f64, decimals: usize, mark: u8): usize {
  const size = abs(value);
  const scaled = nearest(size * powerOfTen(decimals));
  if (!(scaled < 1e15) || scaled / powerOfTen(decimals) !== size) return 0;
  store<u8>(to, MINUS);
  return putScaled(to + usize(reinterpret<u64>(value) >> 63), i64(scaled), decimals, mark);
}

const DAY: i64 = 86400000;
/** From 1 March of the year 0 to 1970. Years that start in March have their leap day last. */
const DAYS_BEFORE_1970: i64 = 719468;

/** As `formatDate` of src/table/dates.ts. 0 outside the years 1 to 9999, and for parts of a millisecond. */
export function putDate(to: usize, date: f64): usize {
  if (!(date >= -62135596800000 && date < 253402300800000) || floor(date) !== date) return 0;
  const moment = u64(i64(date) + DAYS_BEFORE_1970 * DAY);
  const quarterDays = 4 * u32(moment / DAY) + 3;
  const inCentury = (quarterDays % 146097) | 3;
  const inYear = (inCentury % 1461) / 4;
  const fromMarch = (5 * inYear + 2) / 153;
  const isNextYear = u32(fromMarch >= 10);
  const year = 100 * (quarterDays / 146097) + inCentury / 1461 + isNextYear;
  const day = inYear - (153 * fromMarch + 2) / 5 + 1;
  const digits = eightDigits(10000 * year + 100 * (fromMarch + 3 - 12 * isNextYear) + day) | ZEROS;
  store<u32>(to, u32(digits));
  putPair(to + 4, MINUS, digits >> 32);
  putPair(to + 7, MINUS, digits >> 48);
  const time = u32(moment % DAY);
  if (time === 0) return to + 10;
  const seconds = time / 1000;
  const clock = eightDigits(10000 * (seconds / 3600) + 100 * ((seconds / 60) % 60) + (seconds % 60)) | ZEROS;
  putPair(to + 10, 84, clock >> 16);
  putPair(to + 13, 58, clock >> 32);
  putPair(to + 16, 58, clock >> 48);
  if (time % 1000 === 0) return to + 19;
  store<u8>(to, POINT, 19);
  store<u32>(to, u32((eightDigits(time % 1000) | ZEROS) >> 40), 20);
  return to + 23;
}

function putPair(to: usize, before: u8, digits: u64): void {
  store<u8>(to, before);
  store<u16>(to, u16(digits), 1);
}
