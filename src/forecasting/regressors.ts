import type { Regressors } from "../algorithms/series/regressors.ts";
import { numbersFrom } from "../base/arrays.ts";
import { msg } from "../base/message.ts";
import { Refusal, type Warning } from "../base/problems.ts";
import { counted, quoted } from "../base/words.ts";
import type { InputColumn } from "../models/forecast-columns.ts";
import type { RegressorTerm, StoredSeries } from "../models/forecast.ts";
import { locate } from "../table/address.ts";
import { categoriesOf, levelLabels } from "../table/categories.ts";
import { type Column, isMissing } from "../table/column.ts";
import { type CalendarPeriod, startOfPeriod } from "../table/periods.ts";
import { periodsBetween, type TimeStep } from "../table/steps.ts";
import type { Table } from "../table/table.ts";
import { timeText } from "../table/times.ts";
import { columnPlace, inOrderOfTime, type SeriesSource } from "./observations.ts";
import type { SeriesSettings } from "./options.ts";

const MOST_CATEGORIES = 30;

/** Text gives a dummy for each category. Where no cell is blank, the first category is the base, and has none. */
export function regressorTermsOf(table: Table, column: Column): InputColumn & { terms: RegressorTerm[] } {
  const { name, type } = column;
  if (type === "number" || type === "boolean") {
    const first = column.values.find((value) => !Number.isNaN(value));
    // A column of ones and blanks marks events too.
    const restsAtZero =
      column.values.includes(0) || column.values.every((value) => Number.isNaN(value) || value === first);
    return { input: { name, type: "number" }, column, terms: [{ name, restsAtZero }] };
  }
  const categories = categoriesOf(column);
  const hasBlanks = table.rowIds.some((_, row) => isMissing(column, row));
  const levels = levelLabels(categories).slice(hasBlanks ? 0 : 1);
  if (type === "date" || levels.length === 0 || levels.length > MOST_CATEGORIES) {
    const found = type === "date" ? "dates" : counted(categories.levels.length, "category", "categories");
    const message = msg`A regressor holds numbers, or from 2 to ${MOST_CATEGORIES} categories, but ${columnPlace(table, column)} holds ${found}. Take it out of --regressors.`;
    throw new Refusal("wrong-column-type", message, "regressors");
  }
  return {
    input: { name, type: "category", categories },
    column,
    terms: levels.map((level) => ({ name, level, restsAtZero: true })),
  };
}

export interface Timing {
  readonly step: TimeStep;
  readonly every?: CalendarPeriod;
  readonly gaps: SeriesSettings["gaps"];
}

/** The rows of each period, by its time. */
function rowsByTime(source: SeriesSource, rows: Uint32Array, every?: CalendarPeriod): Map<number, number[]> {
  const found = new Map<number, number[]>();
  for (const row of inOrderOfTime(source, rows)) {
    const time = every ? startOfPeriod(every, source.rowTimes.values[row]) : source.rowTimes.values[row];
    if (!found.get(time)?.push(row)) found.set(time, [row]);
  }
  return found;
}

/** The rows of each period after `last`, as far as those follow each other. Under `zero`, some may have none. */
function plannedRows(byTime: Map<number, number[]>, last: number, { step, gaps }: Timing): number[][] {
  const planned: number[][] = [];
  for (const [time, rows] of byTime) {
    if (time <= last) continue;
    const skipped = gaps === "close" ? 0 : periodsBetween(step, last, time) - 1 - planned.length;
    if (!(skipped === 0 || (gaps === "zero" && skipped > 0 && skipped < 1000))) break;
    planned.push(...Array.from({ length: skipped }, () => []), rows);
  }
  return planned;
}

/**
 * Each regressor's mean in each of the periods, and in those that follow as far as it is known. Where gaps may be
 * filled, a missing one is 0 if the regressor is ever 0, as a promotion is, and else stays as it was, as a price does.
 * `last` is the time of the series' last value, and `planned` is what a model already knows.
 */
export function regressorsFor(
  source: SeriesSource,
  rows: Uint32Array,
  {
    times,
    last,
    planned = [],
  }: { readonly times: Float64Array; readonly last: number; readonly planned?: StoredSeries["planned"] },
  timing: Timing,
): { regressors: Regressors; warnings: Warning[] } {
  const { table, drivers, rowTimes } = source;
  if (drivers.length === 0) return { regressors: [], warnings: [] };
  const byTime = rowsByTime(source, rows, timing.every);
  const periods = [...Array.from(times, (time) => byTime.get(time) ?? []), ...plannedRows(byTime, last, timing)];
  const warnings: Warning[] = [];
  const regressors = drivers.map(({ column, values, restsAtZero }, which) => {
    const means = numbersFrom(periods.length, (at) => {
      const known = periods[at].filter((row) => !Number.isNaN(values[row]));
      if (known.length === 0) return planned[which]?.[at] ?? NaN;
      return known.reduce((sum, row) => sum + values[row], 0) / (restsAtZero ? periods[at] : known).length;
    });
    const lacking = means.findIndex(Number.isNaN);
    if (lacking < 0) return means;
    const [row] = periods[lacking];
    const where =
      row === undefined
        ? "a period that has no row"
        : `${locate(table, column, row)}, for ${timeText(rowTimes.values[row], rowTimes.areDates)}`;
    const fault = `The regressor ${quoted(column.name)} has no value that can be used in ${where}.`;
    let previous = restsAtZero ? 0 : means.find((mean) => !Number.isNaN(mean));
    if (timing.gaps === "refuse" || previous === undefined)
      throw new Refusal("missing-regressor", msg`${fault} Fill it in, or add --gaps zero.`, "regressors");
    const outcome = restsAtZero ? "was taken as 0" : "was taken to stay as it was";
    warnings.push({ code: "missing-regressor", message: `${fault} Wherever it has none, it ${outcome}.` });
    return means.map((mean) => (Number.isNaN(mean) ? (restsAtZero ? 0 : (previous ?? 0)) : (previous = mean)));
  });
  return { regressors, warnings };
}

export function requirePlanned(known: number, horizon: number): void {
  if (horizon <= known) return;
  const message = msg`The regressors are known for ${counted(known, "period")} ahead, and the forecast is for ${counted(horizon, "period")}. Add rows that hold their future values and leave the value empty${known > 0 ? msg`, or lower --horizon` : ""}.`;
  throw new Refusal("regressors-unknown", message, "horizon");
}
