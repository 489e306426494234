import { groupBy, indexesWhere } from "../base/arrays.ts";
import { quoted } from "../base/words.ts";
import { type Column, textAt } from "../table/column.ts";
import type { Table } from "../table/table.ts";
import { BadCells, MOST_VALUES, problemText, RecordNote } from "./bad-cells.ts";
import { areAllUsable, encodeInput, type Unusable, whyUnusable } from "./encoding.ts";
import { type Input, onePerColumn, plainInputOf } from "./inputs.ts";

/** An input with its column and the encoded values. */
export interface EncodedColumn {
  readonly input: Input;
  readonly column: Column;
  readonly values: Float64Array;
  /** True only where it is known that the model can use every one of the values. */
  readonly isComplete?: boolean;
}

/** A number column that needs no change is scanned only once. */
export function encode(input: Input, column: Column): EncodedColumn {
  if (input.type === "number" && !input.lookup && column.type === "number" && areAllUsable(column.values))
    return { input, column, values: column.values, isComplete: true };
  return { input, column, values: encodeInput(input, column), isComplete: input.fill !== undefined };
}

/** The rows in which every input has a usable value. */
export function usableRows(
  columns: readonly Pick<EncodedColumn, "values" | "isComplete">[],
  rowCount: number,
): Uint32Array {
  if (columns.every(({ isComplete }) => isComplete)) return indexesWhere(rowCount);
  const unusable = new Uint8Array(rowCount);
  const mark = (values: Float64Array): void => {
    for (let row = 0; row < rowCount; row++) if (Number.isNaN(values[row])) unusable[row] = 1;
  };
  for (const { values, isComplete } of columns) if (!isComplete) mark(values);
  return indexesWhere(rowCount, (row) => unusable[row] === 0);
}

function faultOf(input: Input, why: Unusable): string | undefined {
  if (why === "empty") return undefined;
  return why === "unseen" ? "not seen in training" : `not a usable ${plainInputOf(input).type}`;
}

const valueAt = (column: Column, row: number): string => quoted(textAt(column, row) ?? "");

const withGaps = (columns: readonly EncodedColumn[]): (EncodedColumn & { name: string })[] =>
  columns.flatMap((one) => (one.isComplete ? [] : { ...one, name: one.input.name }));

/** What is wrong with one row, or null. */
export function noteOnRow(columns: readonly EncodedColumn[], row: number): string | null {
  const note = new RecordNote();
  for (const { input, column, values } of onePerColumn(withGaps(columns))) {
    if (!Number.isNaN(values[row])) continue;
    const fault = faultOf(input, whyUnusable(input, column, row));
    note.add(problemText(column.name, fault, valueAt(column, row)), fault === undefined);
  }
  return note.text();
}

const MOST_FINDINGS = 10;

/** Counts unusable cells by column and cause, over one table or over many batches of one. */
export class UnusableCells {
  private readonly findings = new Map<string, BadCells>();

  add(table: Table, columns: readonly EncodedColumn[]): this {
    for (const { input, column, values } of onePerColumn(withGaps(columns))) {
      const rows = indexesWhere(table.rowCount, (row) => Number.isNaN(values[row]));
      for (const [why, found] of groupBy(rows, (row) => whyUnusable(input, column, row))) {
        const key = `${why} ${column.name}`;
        const cells = this.findings.get(key) ?? new BadCells(column.name, faultOf(input, why));
        this.findings.set(key, cells);
        cells.add(table, column, found, (row) => valueAt(column, row));
      }
    }
    return this;
  }

  /** "KM is empty in C7 and C19; Fuel has "Hydrogen" (not seen in training) in B3". */
  describe(): string {
    // The more findings, the less of each.
    const most = Math.max(2, Math.floor(MOST_VALUES / this.findings.size));
    const phrases = Array.from(this.findings.values(), (cells) => cells.phrase(most));
    const more = phrases.length > MOST_FINDINGS ? [`and ${phrases.length - MOST_FINDINGS} more like these`] : [];
    return [...phrases.slice(0, MOST_FINDINGS), ...more].join("; ");
  }
}
