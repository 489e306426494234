import { putDate, putFixed, putNumber } from "./digits";

// As src/table/typed.ts numbers the formats of digits.
const POINT: u32 = 16;
const COMMA: u32 = 32;
const QUOTE: u8 = 34;

/** One column's place in a plan. An address is 0 where the column has no such array. */
@unmanaged
class Field {
  /** Each row's text, as a position from `starts`, or -1. */
  codes!: usize;
  /** Where each text starts, and so where the one before ends. */
  starts!: usize;
  values!: usize;
  isDate!: u32;
  formats!: usize;
  /** The format whose mark groups thousands. */
  grouped!: u32;
}

function putText(to: usize, start: usize, length: usize): usize {
  let at: usize = 0;
  do v128.store(to + at, v128.load(start + at));
  while ((at += 16) < length);
  return to + length;
}

function putTyped(to: usize, value: f64, format: u32): usize {
  if (format < COMMA) return putFixed(to, value, format - POINT, 46);
  if (format === COMMA) return 0;
  store<u8>(to, QUOTE);
  to = putFixed(to + 1, value, format - COMMA, 44);
  if (to === 0) return 0;
  store<u8>(to, QUOTE);
  return to + 1;
}

/** It stops once it is past `limit`, and before a row that is marked, or has a value that it cannot spell. */
export function writeRecords(
  plan: usize,
  width: usize,
  marks: usize,
  row: usize,
  endRow: usize,
  to: usize,
  limit: usize,
  end: usize,
): usize {
  const size = offsetof<Field>();
  store<u32>(end, to);
  for (; row < endRow && to < limit && load<u8>(marks + row) === 0; row++) {
    for (let at = plan; at < plan + width * size; at += size) {
      const field = changetype<Field>(at);
      const code = field.codes === 0 ? -1 : load<i32>(field.codes + 4 * row);
      if (code >= 0) {
        const start = load<u32>(field.starts + 4 * code);
        to = putText(to, start, load<u32>(field.starts + 4 * code, 4) - start);
      } else if (field.values !== 0) {
        const value = load<f64>(field.values + 8 * row);
        if (!isNaN(value)) {
          const format: u32 = field.formats === 0 ? 0 : load<u8>(field.formats + row);
          if (format >= POINT) to = format === field.grouped ? 0 : putTyped(to, value, format);
          else to = field.isDate ? putDate(to, value) : putNumber(to, value);
          if (to === 0) return row;
        }
      }
      store<u8>(to++, 44);
    }
    store<u8>(to - 1, 10);
    store<u32>(end, to);
  }
  return row;
}
