import { type RunControl, startStep } from "../../base/task.ts";
import { overLimit } from "../../formats/refusals.ts";
import type { Column } from "../../table/column.ts";
import { createTable, findColumn, placeOf, ROW_ID, type Table } from "../../table/table.ts";
import { FieldReader, joinColumns } from "../cells.ts";
import type { DriverRow } from "../connection.ts";
import { fetchedSql } from "../syntax.ts";
import { computedColumn, numbersIn } from "./results.ts";
import { rowNumberOf, type ShapedRows } from "./rows.ts";

export interface RecordsWanted {
  /** The columns, with no rows. */
  readonly schema: Table;
  /** As `orderOf` gives it. */
  readonly order: readonly string[];
  /** How many rows there are, and how many of the first to fetch, if not all. */
  readonly count: number;
  readonly first?: number;
}

/** The rows as a table. Each has the id that it would have if the whole relation had been read, but in ClickHouse. */
export async function fetchRecords(rows: ShapedRows, wanted: RecordsWanted, control: RunControl): Promise<Table> {
  const [{ query, relation, sources, where }, { schema, order, count, first }] = [rows, wanted];
  const { connection, dialect, reading, source, syntax } = relation;
  const place = `the result from ${placeOf(source)}`;
  if ((first ?? count) > reading.maxRows) throw overLimit(place, reading, "maxRows");
  if ((first ?? count) * schema.columns.length > reading.maxCells) throw overLimit(place, reading, "maxCells");

  const origins = schema.columns.map(({ name }) => sources.get(name) ?? "NULL");
  const columns = origins.map((one) =>
    typeof one === "string" ? one : query.define(fetchedSql(syntax, one.sql, one.field)),
  );
  const readers = origins.map((one) => (typeof one === "string" ? undefined : new FieldReader(one.name, one.field)));
  const id = where.length > 0 && !findColumn(schema, ROW_ID) ? rowNumberOf(rows, order) : undefined;
  // SQL Server limits only rows that are in some order.
  const sorting = order.map((sql) => query.define(sql)).join(", ") || (dialect === "sqlserver" && "(SELECT NULL)");
  const ending = `${sorting ? `ORDER BY ${id ?? sorting} ` : ""}${first === undefined ? "" : syntax.limit(first)}`;

  const pace = startStep(control, "Fetching the result");
  const parts = schema.columns.map((): Column[] => []);
  const ids: Float64Array[] = [];
  let rowCount = 0;
  const add = (batch: readonly DriverRow[]): void => {
    schema.columns.forEach((like, at) =>
      parts[at].push(readers[at]?.read(batch, at) ?? computedColumn(like, batch, at)),
    );
    if (id) ids.push(numbersIn(batch, columns.length));
    if ((rowCount += batch.length) > reading.maxRows) throw overLimit(place, reading, "maxRows");
  };
  for await (const batch of connection.stream(query.select(id ? [...columns, id] : columns, { where, ending }))) {
    add(batch.rows);
    await pace(Math.min(1, rowCount / count));
  }
  const table = createTable(
    parts.map((some) => joinColumns(some, rowCount)),
    rowCount,
  );
  ids.reduce((start, some) => (table.rowIds.set(some, start), start + some.length), 0);
  return {
    ...table,
    source,
    warnings: readers.flatMap(
      (reader, at) => reader?.warnings().map((one) => ({ ...one, column: schema.columns[at].name })) ?? [],
    ),
  };
}
