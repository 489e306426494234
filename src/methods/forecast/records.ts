import { concatenated, indexesWhere } from "../../base/arrays.ts";
import { PARTITION_COLUMN, PARTITIONS } from "../../learning/partitions.ts";
import { boundColumns } from "../../models/outputs.ts";
import { risingOrder } from "../../numeric/order.ts";
import { extent } from "../../numeric/statistics.ts";
import type { Section } from "../../report/report.ts";
import { recordsSection, sharedColumn } from "../../report/sections.ts";
import { type Column, numberColumn, takeCells, textColumn } from "../../table/column.ts";
import { addColumns, createTable, rowIdColumn, type Table, takeRows } from "../../table/table.ts";
import { type Backtest, unknowns } from "../../forecasting/backtest.ts";
import { timeColumn } from "../../forecasting/history.ts";
import type { Series } from "../../forecasting/series.ts";

type Key = "time" | "actual" | "predicted" | "residual" | "lower" | "upper" | "partition";

/** Every period, past and future. In training the forecast is from one period before. */
function periodColumns(series: Series, { outlook, ...fit }: Backtest): Record<Key, Column> {
  const { name, times, training, ends } = series;
  const count = training.length + outlook.forecast.length;
  const padded = (...last: Float64Array[]): Float64Array => concatenated(unknowns(count), ...last).slice(-count);
  const actual = concatenated(series.actual.subarray(0, training.length), outlook.actual);
  const predicted = padded(fit.predicted, outlook.forecast);
  const [lower, upper] = boundColumns(
    { ...outlook, lower: padded(outlook.lower), upper: padded(outlook.upper) },
    outlook.confidence,
  );
  return {
    time: timeColumn(series, concatenated(times.subarray(0, training.length), outlook.time.values)),
    actual: numberColumn(name, actual),
    predicted: numberColumn(`Forecast of ${name}`, predicted),
    residual: numberColumn(
      "Residual",
      actual.map((one, at) => one - predicted[at]),
    ),
    lower,
    upper,
    partition: textColumn(PARTITION_COLUMN, count, (at) => PARTITIONS[ends.findIndex((end) => at < end)] ?? null),
  };
}

/** Periods that had no row are numbered on from the table's last. */
export function periodTable(table: Table, series: Series, result: Backtest): Table {
  const { time, actual, predicted, residual, lower, upper, partition } = periodColumns(series, result);
  const { rows, training } = series;
  const empty = createTable([], training.length + result.outlook.forecast.length);
  // Many series are numbered afresh once they are stacked.
  let [, lastId] = series.key.length > 0 ? [0, 0] : extent(table.rowIds);
  const rowIds = empty.rowIds.map((_, at) => (rows[at] >= 0 ? table.rowIds[rows[at]] : ++lastId));
  const partitions = training.length < rows.length ? [partition] : [];
  const own = (result.description.columns ?? []).map((column) => ({
    ...column,
    values: concatenated(column.values, unknowns(empty.rowCount - training.length)),
  }));
  return addColumns({ ...empty, rowIds }, [time, actual, predicted, residual, lower, upper, ...own, ...partitions]);
}

/** The rows of the input that were used, in its own order. */
export function periodRecords(table: Table, series: Series, result: Backtest): Section {
  const { rows } = series;
  const columns = periodColumns(series, result);
  const real = indexesWhere(rows.length, (at) => rows[at] >= 0);
  const periods = risingOrder(rows.filter((row) => row >= 0)).map((at) => real[at]);
  const used = takeRows(
    { ...table, columns: [] },
    periods.map((at) => rows[at]),
  );
  const keys = ["partition", "time", "actual", "predicted", "residual", "lower", "upper"] as const;
  return recordsSection({ id: "records", title: "Records" }, [
    sharedColumn("rowId", rowIdColumn(used), "given"),
    ...keys.map((key) => sharedColumn(key, takeCells(columns[key], periods), key === "time" ? "given" : "measure")),
  ]);
}
