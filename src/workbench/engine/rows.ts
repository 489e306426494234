import { numbersFrom, range } from "../../base/arrays.ts";
import type { Text } from "../../base/message.ts";
import type { Rerun } from "../../base/problems.ts";
import { FORMULA_START } from "../../formats/text/fields.ts";
import { risingOrder } from "../../numeric/order.ts";
import type { TableSection } from "../../report/report.ts";
import { reportCell } from "../../report/sections.ts";
import { type SparkPath, sparkPaths } from "../../writers/charts/sparkline.ts";
import { isMarked, type ShownColumn, shownColumns } from "../../writers/shown.ts";

export interface Sorting {
  /** Among the columns that are shown. */
  readonly column: number;
  readonly isFalling: boolean;
}

export interface RowRange {
  readonly start: number;
  readonly count: number;
  readonly sorting?: Sorting;
}

export interface RowView {
  readonly cells: readonly string[];
  /** By column, the cells that may refer to options. */
  readonly details?: readonly (Text | undefined)[];
  readonly isMarked: boolean;
  readonly rerun?: Rerun;
  /** The row's place in its section, and its chart drawn small. */
  readonly chart?: { readonly row: number; readonly paths: readonly SparkPath[] };
}

interface SortedSection {
  readonly columns: readonly ShownColumn[];
  sorted?: Sorting & { readonly order: Uint32Array };
}

const prepared = new WeakMap<TableSection, SortedSection>();

function prepare(section: TableSection): SortedSection {
  const found = prepared.get(section) ?? { columns: shownColumns(section) };
  prepared.set(section, found);
  return found;
}

export const columnsShown = (section: TableSection): readonly ShownColumn[] => prepare(section).columns;

/** Numbers by value, and all else by its text. Empty cells come last either way. */
function orderBy({ source }: ShownColumn, rowCount: number, isFalling: boolean): Uint32Array {
  const texts = new Set<string>();
  for (let row = 0; row < rowCount; row++) {
    const cell = reportCell(source, row);
    if (typeof cell === "string") texts.add(cell);
  }
  const { compare } = new Intl.Collator("en", { numeric: true });
  const ranks = new Map([...texts].toSorted(compare).map((text, rank) => [text, rank]));
  return risingOrder(
    numbersFrom(rowCount, (row) => {
      const cell = reportCell(source, row);
      if (cell === null) return Infinity;
      return (isFalling ? -1 : 1) * (typeof cell === "string" ? (ranks.get(cell) ?? 0) : Number(cell));
    }),
  );
}

function rowFinder(section: TableSection, sorting: Sorting | undefined): (position: number) => number {
  if (!sorting) return (position) => position;
  const found = prepare(section);
  if (found.sorted?.column !== sorting.column || found.sorted.isFalling !== sorting.isFalling)
    found.sorted = { ...sorting, order: orderBy(found.columns[sorting.column], section.rowCount, sorting.isFalling) };
  const { order } = found.sorted;
  return (position) => order[position];
}

export function rowsOf(section: TableSection, { start, count, sorting }: RowRange): RowView[] {
  const [rowAt, marked, columns] = [rowFinder(section, sorting), isMarked(section), columnsShown(section)];
  const hasDetails = columns.some(({ source }) => source.detail);
  return range(Math.max(0, Math.min(count, section.rowCount - start))).map((at) => {
    const row = rowAt(start + at);
    const cells = columns.map((column) => column.textAt(row));
    const details = hasDetails ? columns.map(({ source }) => source.detail?.[row]) : undefined;
    const chart = section.rowCharts && { row, paths: sparkPaths(section.rowCharts[row].chart) };
    return { cells, details, chart, isMarked: marked(row), rerun: section.reruns?.[row] ?? undefined };
  });
}

/** An apostrophe keeps a spreadsheet from running the text as a formula. */
function pastedText(text: string): string {
  const guarded = FORMULA_START.test(text) ? `'${text}` : text;
  return /["\t\r\n]/.test(guarded) ? `"${guarded.replaceAll('"', '""')}"` : guarded;
}

/** The table as a spreadsheet takes it from the clipboard: numbers in full, with the decimal mark that it expects. */
export function tabbedText(section: TableSection, sorting: Sorting | undefined, decimalMark: string): string {
  const [rowAt, columns] = [rowFinder(section, sorting), columnsShown(section)];
  const lines = range(section.rowCount).map((position) =>
    columns.map((column) => {
      const cell = reportCell(column.source, rowAt(position));
      return typeof cell === "number"
        ? String(cell).replace(".", decimalMark)
        : pastedText(column.textAt(rowAt(position)));
    }),
  );
  return [columns.map(({ label }) => pastedText(label)), ...lines].map((cells) => cells.join("\t")).join("\r\n");
}
