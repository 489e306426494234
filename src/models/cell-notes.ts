import { quoted } from "../base/words.ts";
import type { Level } from "../table/categories.ts";
import { type Column, textAt } from "../table/column.ts";

/** Cells of one column that needed special handling, and what was done with them. */
export interface CellNote {
  /** The code of the warning that reports it. */
  readonly code:
    | "missing-input"
    | "unseen-category"
    | "category-matched"
    | "gaps-in-records"
    | "outside-range"
    | "cells-filled"
    | "cells-emptied"
    | "formula-errors"
    | "rows-deleted";
  readonly column: Column;
  /** In rising order. */
  readonly rows: Uint32Array;
  /** What is wrong with the values, as in "not seen in training". Absent where the cells are empty. */
  readonly fault?: string;
  /** As in "no result". */
  readonly outcome: string;
}

/** Rows dropped for one cause got no other treatment, so they are removed from the notes of all other causes. */
export function withoutRows(
  cellNotes: readonly CellNote[],
  isDropped: Uint8Array,
  cause: CellNote["code"],
): CellNote[] {
  return cellNotes.map((cellNote) => {
    return cellNote.code === cause ? cellNote : { ...cellNote, rows: cellNote.rows.filter((row) => !isDropped[row]) };
  });
}

/** Formats a stored value for a message. */
export function spelled(value: Level): string {
  if (typeof value !== "number") return quoted(String(value));
  return String(Number(Math.abs(value) >= 1e4 ? value.toFixed(2) : value.toPrecision(6)));
}

export const NO_RESULT = "no result";

/** Most values are within the range, so this is much faster than `indexesWhere`. NaN is never within it. */
function rowsNotWithin(values: Float64Array, least: number, greatest: number): Uint32Array {
  const rows = [];
  for (let row = 0; row < values.length; row++) if (!(values[row] >= least && values[row] <= greatest)) rows.push(row);
  return Uint32Array.from(rows);
}

/** Notes on the rows whose value is NaN: those with an empty cell, and those with an unusable one. */
export function gapNotes(
  column: Column,
  values: Float64Array,
  empty: Pick<CellNote, "code" | "outcome">,
  unusable: Pick<CellNote, "code" | "outcome" | "fault">,
): CellNote[] {
  const rows = rowsNotWithin(values, -Infinity, Infinity);
  return [
    { ...empty, column, rows: rows.filter((row) => textAt(column, row) === null) },
    { ...unusable, column, rows: rows.filter((row) => textAt(column, row) !== null) },
  ];
}

const NO_INPUT = { code: "missing-input", outcome: NO_RESULT } as const;

/** `outcome` is what became of the values outside the range. */
export function numberNotes(
  column: Column,
  values: Float64Array,
  range: readonly [number, number],
  outcome: string,
): CellNote[] {
  const [least, greatest] = range;
  const rows = rowsNotWithin(values, least, greatest).filter((row) => !Number.isNaN(values[row]));
  const fault = `outside the fitted range, ${spelled(least)} to ${spelled(greatest)}`;
  return [
    ...gapNotes(column, values, NO_INPUT, { ...NO_INPUT, fault: "not a usable number" }),
    { code: "outside-range", column, rows, fault, outcome },
  ];
}

/** `outcome` is what became of the unseen categories. */
export function categoryNotes(column: Column, levels: Float64Array, outcome: string): CellNote[] {
  return gapNotes(column, levels, NO_INPUT, { code: "unseen-category", fault: "not seen in training", outcome });
}
