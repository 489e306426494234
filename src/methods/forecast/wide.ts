import { numbersFrom } from "../../base/arrays.ts";
import { counted } from "../../base/words.ts";
import type { Outlook } from "../../forecasting/outlook.ts";
import type { SeriesKey } from "../../models/forecast.ts";
import type { TableSection } from "../../report/report.ts";
import { sharedColumn, tableSection } from "../../report/sections.ts";
import { numberColumn, type ValueColumn } from "../../table/column.ts";
import { addColumns, createTable, type Table } from "../../table/table.ts";
import { timeText } from "../../table/times.ts";
import { keyColumns, seriesColumn } from "./stack.ts";

/** A series' forecasts, of which those from `first` on are the ones to plan with. */
export interface SeriesOutlook {
  readonly key: SeriesKey;
  readonly outlook: Outlook;
  readonly first: number;
}

const MOST_PERIODS = 1000;

/** A column for each period that any series has a forecast for. */
function periodColumns(all: readonly SeriesOutlook[], most: number): { columns: ValueColumn[]; count: number } {
  const times = new Set(all.flatMap(({ outlook, first }) => Array.from(outlook.time.values.subarray(first))));
  const places = all.map(
    ({ outlook, first }) => new Map(Array.from(outlook.time.values.subarray(first), (time, at) => [time, first + at])),
  );
  const columns = Array.from(Float64Array.from(times).toSorted().subarray(0, most), (time) =>
    numberColumn(
      timeText(time, all[0].outlook.time.type === "date"),
      numbersFrom(all.length, (row) => all[row].outlook.forecast[places[row].get(time) ?? -1] ?? NaN),
    ),
  );
  return { columns, count: times.size };
}

export function wideTable(by: readonly string[], all: readonly SeriesOutlook[]): Table {
  const keys = keyColumns(
    by,
    all.map(({ key }) => key),
  );
  return addColumns(createTable([], all.length), [...keys, ...periodColumns(all, Infinity).columns]);
}

export function wideSection(by: readonly string[], all: readonly SeriesOutlook[]): TableSection {
  const keys = all.map(({ key }) => key);
  const { columns, count } = periodColumns(all, MOST_PERIODS);
  const caption =
    count > columns.length
      ? `These are the first ${counted(columns.length, "period")} of ${counted(count, "period")}.`
      : undefined;
  const section = tableSection({ id: "wide", title: "Forecasts by period", caption }, [
    {
      ...sharedColumn("series", seriesColumn(keys), "given"),
      ...(by.length > 1 ? { repeats: true } : { label: by[0] }),
    },
    ...(by.length > 1
      ? keyColumns(by, keys).map((column) => sharedColumn(`input:${column.name}`, column, "given"))
      : []),
    ...columns.map((column) => sharedColumn(`period:${column.name}`, column)),
  ]);
  return { ...section, sortable: true };
}
