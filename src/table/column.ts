import { gather, numbersFrom } from "../base/arrays.ts";
import { formatDate } from "./dates.ts";
import type { ColumnReading } from "./spelling.ts";
import { takeTyped, type TypedCells, typedText } from "./typed.ts";

/** One value read from a column. A date is its ISO text, and a missing value is null. */
export type Cell = number | string | boolean | null;

export const COLUMN_TYPES = ["number", "text", "date", "boolean"] as const;
export type ColumnType = (typeof COLUMN_TYPES)[number];

interface ColumnBase {
  readonly name: string;
  /** Where the column stood in its sheet, from 0, so that messages can give cell addresses. */
  readonly sheetColumn?: number;
  /** How its text was parsed. Absent where the source declares its types. */
  readonly reading?: ColumnReading;
  readonly typed?: TypedCells;
  /** Scoring did not read it, so a text file gets its cells back as they were typed. */
  readonly isPassedThrough?: boolean;
}

/** Numbers, dates (see `dates.ts`) or booleans (0 and 1). NaN is a missing value. */
export interface ValueColumn extends ColumnBase {
  readonly type: "number" | "date" | "boolean";
  readonly values: Float64Array;
  /** Cells that did not parse as the type, by row. They count as missing, and are written back as typed. */
  readonly unparsed?: ReadonlyMap<number, string>;
  /** How the source spelled false and true. */
  readonly labels?: readonly [string, string];
}

/** Each row holds a position in `levels`, or -1 for a missing value. */
export interface TextColumn extends ColumnBase {
  readonly type: "text";
  readonly codes: Int32Array;
  readonly levels: readonly string[];
}

export type Column = ValueColumn | TextColumn;

export const BOOLEAN_LABELS = ["FALSE", "TRUE"] as const;

const TRUTH_OF_WORDS = new Map([
  ["true", true],
  ["yes", true],
  ["false", false],
  ["no", false],
]);

export function truthOf(word: string): boolean | undefined {
  return word.length > 5 ? undefined : TRUTH_OF_WORDS.get(word.toLowerCase());
}

export function numberColumn(name: string, values: Float64Array): ValueColumn {
  return { name, type: "number", values };
}

export function textColumn(name: string, length: number, textOf: (row: number) => string | null): TextColumn {
  const codeOf = new Map<string, number>();
  const codes = new Int32Array(length);
  for (let row = 0; row < length; row++) {
    const text = textOf(row);
    let code = text === null ? -1 : codeOf.get(text);
    if (code === undefined) codeOf.set(text ?? "", (code = codeOf.size));
    codes[row] = code;
  }
  return { name, type: "text", codes, levels: [...codeOf.keys()] };
}

export function columnLength(column: Column): number {
  return column.type === "text" ? column.codes.length : column.values.length;
}

export function isMissing(column: Column, row: number): boolean {
  return column.type === "text" ? column.codes[row] < 0 : Number.isNaN(column.values[row]);
}

/** No cell holds anything, not even text that failed to parse. */
export function holdsNothing(column: Column): boolean {
  if (column.type === "text") return column.codes.every((code) => code < 0);
  return !column.unparsed?.size && column.values.every((value) => Number.isNaN(value));
}

export function cellAt(column: Column, row: number): Cell {
  if (column.type === "text") return column.levels[column.codes[row]] ?? null;
  const value = column.values[row];
  if (!Number.isFinite(value)) return null;
  if (column.type === "number") return value;
  return column.type === "date" ? formatDate(value) : value === 1;
}

/** The cell as it is written back: booleans in their source's words, and unparsed cells as they were typed. */
export function textAt(column: Column, row: number): string | null {
  const cell = cellAt(column, row);
  if (column.type !== "text") {
    if (cell === null) return column.unparsed?.get(row) ?? null;
    if (typeof cell === "boolean") return (column.labels ?? BOOLEAN_LABELS)[Number(cell)];
  }
  return cell === null ? null : String(cell);
}

/** Undefined once the column has been edited. */
export function typedCellsOf(column: Column): TypedCells | undefined {
  return column.typed?.of === (column.type === "text" ? column.codes : column.values) ? column.typed : undefined;
}

/** The cell's original text. Undefined if the source held no text, or if `textAt` gives the same. */
export function typedAt(column: Column, row: number): string | undefined {
  const typed = typedCellsOf(column);
  return typed && typedText(typed, row);
}

/** One number for each row that is equal where the cells are equal, and NaN where they are missing. */
export function columnKeys(column: Column): Float64Array {
  if (column.type !== "text") return column.values;
  const { codes } = column;
  return numbersFrom(codes.length, (row) => (codes[row] < 0 ? NaN : codes[row]));
}

export function takeCells(column: Column, rows: Uint32Array): Column {
  const typed = typedCellsOf(column);
  if (column.type === "text") {
    const codes = new Int32Array(rows.length);
    for (let at = 0; at < rows.length; at++) codes[at] = column.codes[rows[at]];
    return { ...column, codes, typed: typed && takeTyped(typed, rows, codes) };
  }
  const unparsed = column.unparsed && new Map<number, string>();
  if (unparsed) {
    rows.forEach((row, at) => {
      const cell = column.unparsed?.get(row);
      if (cell !== undefined) unparsed.set(at, cell);
    });
  }
  const values = gather(column.values, rows);
  return { ...column, values, unparsed, typed: typed && takeTyped(typed, rows, values) };
}

/** As `takeCells`, for another table's rows: -1 gives an empty cell, and the place in the sheet is forgotten. */
export function lookUpCells(column: Column, rows: Int32Array): Column {
  const { name } = column;
  if (column.type === "text") {
    const [from, codes] = [column.codes, new Int32Array(rows.length)];
    for (let at = 0; at < rows.length; at++) codes[at] = rows[at] < 0 ? -1 : from[rows[at]];
    return { name, type: "text", codes, levels: column.levels };
  }
  const [{ type, labels, values: from }, values] = [column, new Float64Array(rows.length)];
  for (let at = 0; at < rows.length; at++) values[at] = rows[at] < 0 ? NaN : from[rows[at]];
  const unparsed = new Map<number, string>();
  for (let at = 0; column.unparsed?.size && at < rows.length; at++) {
    const text = column.unparsed.get(rows[at]);
    if (text !== undefined) unparsed.set(at, text);
  }
  return { name, type, values, ...(unparsed.size > 0 && { unparsed }), ...(labels && { labels }) };
}

/** The reverse of `takeCells`: puts the cells in the given rows of a longer column, and leaves the others missing. */
export function spreadCells(column: Column, rows: Uint32Array, length: number): Column {
  if (rows.length === length) return column;
  if (column.type === "text") {
    const codes = new Int32Array(length).fill(-1);
    rows.forEach((row, at) => (codes[row] = column.codes[at]));
    return { ...column, codes };
  }
  const values = new Float64Array(length).fill(NaN);
  rows.forEach((row, at) => (values[row] = column.values[at]));
  return { ...column, values };
}
