import { type Area, cellAddress } from "../../table/address.ts";
import type { Limits } from "../options.ts";
import { damagedFile, overLimit } from "../refusals.ts";
import { GridColumn, Kind } from "./column.ts";

const WHOLE_SHEET: Area = { top: 0, left: 0, bottom: Infinity, right: Infinity };

/** Column j's cells are `kinds[j * rows]` and `values[j * rows]` onwards. */
export interface CellBlock {
  readonly rows: number;
  readonly width: number;
  readonly kinds: Uint8Array;
  readonly values: Float64Array;
}

/** Some cells that a warning is about: how many, and where the first few are. */
export class Places {
  readonly first: string[] = [];
  count = 0;

  add(place: () => string): void {
    if (this.count++ < 5) this.first.push(place());
  }
}

/**
 * The filled cells of a sheet, by column. Every reader fills one, so that finding the table and typing its columns is
 * done once for all formats. Rows and columns that are wholly empty take no memory.
 */
export class Grid {
  readonly place: string;
  readonly limits: Limits;
  readonly area: Area;
  /** By their column in the sheet. */
  readonly columns: (GridColumn | undefined)[] = [];
  rowCount = 0;
  /** Each row's row in the sheet. */
  sheetRows = new Uint32Array(16);
  /** In a text file, how many fields each row has, empty ones too. */
  fieldCounts = new Uint32Array(16);
  readonly merges: Area[] = [];
  readonly uncachedFormulas = new Places();
  hiddenRows = 0;
  /** False where the rows are records that never stood in a sheet. */
  hasAddresses = true;
  private columnCount = 0;
  private sheetRow = -1;
  /** The sheet row at which the last appended block starts. */
  private openRow = 0;

  /** Cells outside the area are ignored. */
  constructor(place: string, limits: Limits, area: Area = WHOLE_SHEET) {
    this.place = place;
    this.limits = limits;
    this.area = area;
  }

  contains(row: number, column: number): boolean {
    const { area } = this;
    return row >= area.top && row <= area.bottom && column >= area.left && column <= area.right;
  }

  /** Cells must come row by row, or lie in the rows that were last appended. */
  set(row: number, column: number, kind: number, value: number): void {
    if (!this.contains(row, column)) return;
    if (row > this.sheetRow || row < this.openRow) this.startRows(row, 1);
    const cells = this.columns[column] ?? this.startColumn(column);
    cells.set(this.rowCount - 1 - (this.sheetRow - row), kind, value, this.rowCount);
  }

  /** Appends a column-major block that has no empty rows. The area must be the whole sheet. */
  appendRows(firstRow: number, { rows, width, kinds, values }: CellBlock, discarded?: ReadonlySet<number>): void {
    this.startRows(firstRow, rows);
    const at = this.rowCount - rows;
    this.fieldCounts.fill(width, at, this.rowCount);
    for (let column = 0, from = 0; column < width; column++, from += rows) {
      const own = kinds.subarray(from, from + rows);
      const cells = this.columns[column] ?? (own.some(Boolean) ? this.startColumn(column) : undefined);
      cells?.append(at, own, values.subarray(from, from + rows), !discarded?.has(column));
    }
  }

  /** Reserves the expected number of rows, given the share of the file read so far. Unused capacity takes no memory. */
  expect(share: number): void {
    const rows = Math.min(this.rowCount / share, this.limits.maxRows, this.limits.maxCells / this.columnCount);
    if (rows > this.sheetRows.length) this.grow(Math.ceil(1.25 * rows));
  }

  setText(row: number, column: number, text: string, kind: number = Kind.text, isQuoted = false): void {
    if (!this.contains(row, column) || text.trim() === "") return;
    if (text.length > this.limits.maxCellLength) {
      throw overLimit(`cell ${cellAddress(row, column)} of ${this.place}`, this.limits, "maxCellLength");
    }
    this.set(row, column, kind, (this.columns[column] ?? this.startColumn(column)).intern(text, isQuoted));
  }

  endRow(row: number, fieldCount: number): void {
    if (row === this.sheetRow) this.fieldCounts[this.rowCount - 1] = fieldCount;
  }

  /** The sheet columns that hold anything, from the left. */
  filledColumns(): number[] {
    return Object.keys(this.columns).map(Number);
  }

  /** A column that holds nothing is made on demand. */
  column(index: number): GridColumn {
    return this.columns[index] ?? new GridColumn(this.rowCount);
  }

  isFilled(row: number, column: number): boolean {
    return Boolean(this.columns[column]?.kinds[row]);
  }

  /** Without its outer spaces. */
  text(row: number, column: number): string {
    return this.columns[column]?.spelling(row).trim() ?? "";
  }

  address(row: number, column: number): string {
    return this.hasAddresses ? cellAddress(this.sheetRows[row], column) : `record ${this.sheetRows[row] + 1}`;
  }

  followsGap(row: number): boolean {
    return row > 0 && this.sheetRows[row] > this.sheetRows[row - 1] + 1;
  }

  private startRows(first: number, count: number): void {
    if (first < this.sheetRow || first >= 2 ** 32) throw damagedFile(this.place, `row ${first + 1} is out of order`);
    const rowCount = this.rowCount + count;
    if (rowCount > this.limits.maxRows) throw overLimit(this.place, this.limits, "maxRows");
    this.checkCells(rowCount);
    if (rowCount > this.sheetRows.length) this.grow(Math.max(rowCount, 2 * this.sheetRows.length));
    for (let row = first; row < first + count; row++) this.sheetRows[this.rowCount++] = row;
    this.openRow = first;
    this.sheetRow = first + count - 1;
  }

  private grow(capacity: number): void {
    const { sheetRows, fieldCounts, rowCount } = this;
    (this.sheetRows = new Uint32Array(capacity)).set(sheetRows.subarray(0, rowCount));
    (this.fieldCounts = new Uint32Array(capacity)).set(fieldCounts.subarray(0, rowCount));
    this.columns.forEach((cells) => cells?.grow(capacity, rowCount));
  }

  private startColumn(column: number): GridColumn {
    if (column - this.area.left >= this.limits.maxColumns) throw overLimit(this.place, this.limits, "maxColumns");
    this.columnCount++;
    this.checkCells(this.rowCount);
    return (this.columns[column] = new GridColumn(this.sheetRows.length));
  }

  private checkCells(rowCount: number): void {
    if (rowCount * this.columnCount > this.limits.maxCells) throw overLimit(this.place, this.limits, "maxCells");
  }
}
