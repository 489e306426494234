import { Kind } from "../grid/column.ts";
import type { Grid } from "../grid/grid.ts";

const POWERS_OF_TEN = Float64Array.from({ length: 16 }, (_, power) => Number(`1e${power}`));
const [ZERO, MINUS, POINT, COMMA, SPACE] = [48, 45, 46, 44, 32];

/** Up to here both the digits and the power of ten are exact, so one division rounds correctly. */
const MOST_DIGITS = 15;

/** Stores plain digits, as in -12.50, without making a string. False for anything else. */
function setPlainNumber(grid: Grid, row: number, column: number, text: string, start: number, end: number): boolean {
  let at = start;
  while (at < end && text.charCodeAt(at) === SPACE) at++;
  const isNegative = text.charCodeAt(at) === MINUS;
  const first = isNegative ? ++at : at;
  let digits = 0;
  let mark = -1;
  for (; at < end; at++) {
    const digit = text.charCodeAt(at) - ZERO;
    if (digit >= 0 && digit <= 9) digits = digits * 10 + digit;
    else if (mark < 0 && (digit === POINT - ZERO || digit === COMMA - ZERO)) mark = at;
    else return false;
  }
  const whole = (mark < 0 ? end : mark) - first;
  const decimals = mark < 0 ? 0 : end - mark - 1;
  if (whole < 1 || mark === end - 1 || whole + decimals > MOST_DIGITS) return false;
  if (whole > 1 && text.charCodeAt(first) === ZERO) return false;
  const kind = mark >= 0 && text.charCodeAt(mark) === COMMA ? Kind.comma : Kind.point;
  const value = digits / POWERS_OF_TEN[decimals];
  grid.set(row, column, kind + decimals, isNegative ? -value : value);
  return true;
}

/** After this many different texts, numbers at full precision are no longer kept as typed, which would fill memory. */
const MOST_SPELLINGS = 20_000;
const LONG_NUMBER = /^-?(?:0|[1-9]\d*)(?:\.\d{4,}|(?:\.\d+)?[eE][-+]\d\d?)$/;

export const keepsSpellings = (grid: Grid, column: number): boolean =>
  (grid.columns[column]?.texts.length ?? 0) <= MOST_SPELLINGS;

/** Whether a field that was stored as text would be again, however many spellings its column has by then. */
export const staysText = (text: string): boolean => !LONG_NUMBER.test(text);

/** Text that a spreadsheet would run as a formula, with the apostrophes that may already guard it. */
export const FORMULA_START = /^'*[=+\-@\t\r]/;

export function setField(
  grid: Grid,
  row: number,
  column: number,
  text: string,
  start: number,
  end: number,
  isQuoted = false,
): void {
  if (start === end || setPlainNumber(grid, row, column, text, start, end)) return;
  const field = text.slice(start, end);
  if (!keepsSpellings(grid, column) && LONG_NUMBER.test(field)) {
    grid.set(row, column, Kind.number, Number(field));
  } else if (field.startsWith("'") && FORMULA_START.test(field)) {
    grid.setText(row, column, field.slice(1), Kind.text, isQuoted);
  } else {
    // Excel's way of keeping the zeros of a code in a text file is ="007".
    grid.setText(row, column, field.startsWith('="') ? field.replace(/^="(\d+)"$/, "$1") : field, Kind.text, isQuoted);
  }
}
