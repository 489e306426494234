import { numbersFrom } from "../../base/arrays.ts";
import { type Column, textColumn } from "../../table/column.ts";
import { DAY } from "../../table/dates.ts";
import type { DriverRow, DriverValue } from "../connection.ts";

const decoder = new TextDecoder();

/** MySQL sends text of a binary collation as bytes. */
export const textIn = (cell: DriverValue): string =>
  cell instanceof Uint8Array ? decoder.decode(cell) : String(cell ?? "");

/** Adding zero turns -0 into 0. */
export const numbersIn = (rows: readonly DriverRow[], at: number): Float64Array =>
  numbersFrom(rows.length, (row) => (rows[row][at] === null ? NaN : Number(rows[row][at]) + 0));

/** A column like `like`, from values as formulas have them: a date is its days, and empty text is missing. */
export function computedColumn(like: Column, rows: readonly DriverRow[], at: number): Column {
  const { name } = like;
  if (like.type === "text") return textColumn(name, rows.length, (row) => textIn(rows[row][at]) || null);
  const [values, { type, labels }] = [numbersIn(rows, at), like];
  return {
    name,
    type,
    values: type === "date" ? values.map((days) => Math.round(days * DAY)) : values,
    ...(labels && { labels }),
  };
}
