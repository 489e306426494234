// The results of many series, one below another.

import { groupBy } from "../../base/arrays.ts";
import { detailOf, type Warning, warning } from "../../base/problems.ts";
import { mergedWarnings } from "../../forecasting/groups.ts";
import type { RefusedSeries } from "../../forecasting/series.ts";
import { seriesName } from "../../models/forecast-columns.ts";
import type { SeriesKey } from "../../models/forecast.ts";
import type { ReportColumn, Section, TableSection } from "../../report/report.ts";
import { reportCell, sharedColumn, tableSection } from "../../report/sections.ts";
import { type Column, takeCells, textColumn } from "../../table/column.ts";
import { stackColumns } from "../../table/stack.ts";
import { addColumns, createTable, type Table } from "../../table/table.ts";

/** For each row of the stack, the part that it is from. */
function ownersOf(counts: readonly number[]): Uint32Array {
  const owners = new Uint32Array(counts.reduce((total, count) => total + count, 0));
  let end = 0;
  counts.forEach((count, at) => owners.fill(at, end, (end += count)));
  return owners;
}

/** At least one of the parts is there. The others give missing values. */
function stackedColumn(parts: readonly (Column | undefined)[], counts: readonly number[]): Column {
  const name = parts.find((part) => part !== undefined)?.name ?? "";
  return stackColumns(
    name,
    parts.map((column, at) => ({ column, rowCount: counts[at] })),
  );
}

export const keyColumns = (by: readonly string[], keys: readonly SeriesKey[]): Column[] =>
  by.map((name, at) => textColumn(name, keys.length, (row) => keys[row][at]));

export const seriesColumn = (keys: readonly SeriesKey[]): Column =>
  textColumn("Series", keys.length, (row) => seriesName(keys[row]));

export function stackTables(by: readonly string[], parts: readonly { key: SeriesKey; table: Table }[]): Table {
  const counts = parts.map(({ table }) => table.rowCount);
  const owners = ownersOf(counts);
  const names = new Set(parts.flatMap(({ table }) => table.columns.map(({ name }) => name)));
  const keys = keyColumns(
    by,
    parts.map(({ key }) => key),
  ).map((column) => takeCells(column, owners));
  const columns = Array.from(names, (name) =>
    stackedColumn(
      parts.map(({ table }) => table.columns.find((column) => column.name === name)),
      counts,
    ),
  );
  return addColumns(createTable([], owners.length), [...keys, ...columns]);
}

function asTable(section: Section): TableSection[] {
  if (section.kind === "table") return [section];
  if (section.kind !== "facts") return [];
  const { id, title, caption } = section;
  const columns = section.facts.map(({ value, ...field }) => ({ ...field, cells: [value] }));
  return [{ id, title, caption, kind: "table", columns, rowCount: 1 }];
}

function stackedCells(parts: readonly (ReportColumn | undefined)[], counts: readonly number[]): ReportColumn["cells"] {
  const typed = parts.map((part) => (part && "type" in part.cells ? part.cells : undefined));
  if (typed.some((column) => column !== undefined)) return stackedColumn(typed, counts);
  return parts.flatMap((part, at) =>
    Array.from({ length: counts[at] }, (_, row) => (part ? reportCell(part, row) : null)),
  );
}

/** Each table and each list of facts becomes one table, with the key `series`. Charts and notes are left out. */
export function stackSections(all: readonly { key: SeriesKey; sections: readonly Section[] }[]): TableSection[] {
  const tables = all.flatMap(({ key, sections }) => sections.flatMap(asTable).map((table) => ({ key, table })));
  return Array.from(groupBy(tables, ({ table }) => table.id).values(), (parts) => {
    const [{ id, title, caption, perRecord, appendix, markedBy }] = parts.map(({ table }) => table);
    const counts = parts.map(({ table }) => table.rowCount);
    const fields = new Map(parts.flatMap(({ table }) => table.columns.map((column) => [column.key, column] as const)));
    const columns = Array.from(fields.values(), ({ key, label, numbers }) => {
      const own = parts.map(({ table }) => table.columns.find((column) => column.key === key));
      return { key, label, numbers, cells: stackedCells(own, counts) };
    });
    const names = takeCells(seriesColumn(parts.map(({ key }) => key)), ownersOf(counts));
    const heading = { id, title, caption: parts.every(({ table }) => table.caption === caption) ? caption : undefined };
    const section = tableSection(heading, [sharedColumn("series", names, "given"), ...columns]);
    return { ...section, perRecord, appendix, markedBy, sortable: !perRecord };
  });
}

export function leftOutWarnings(refused: readonly RefusedSeries[], words = "Left out:"): Warning[] {
  const each = refused.map(({ key, refusal }) => ({
    series: seriesName(key),
    warning: warning(refusal.code, detailOf(refusal), refusal.fix),
  }));
  return mergedWarnings(each, { code: "series-left-out", words });
}
