import { numbersFrom } from "../base/arrays.ts";
import { msg } from "../base/message.ts";
import { Refusal, type Warning, warning } from "../base/problems.ts";
import { counted, quoted } from "../base/words.ts";
import type { Totalling } from "../models/forecast.ts";
import { sortedQuantile } from "../numeric/statistics.ts";
import { locateAll } from "../table/address.ts";
import { DAY, formatDate } from "../table/dates.ts";
import { type CalendarPeriod, startOfPeriod, stepOfPeriod } from "../table/periods.ts";
import { startOfDay, timeAfter } from "../table/steps.ts";
import { inOrderOfTime, type Periods, type SeriesSource } from "./observations.ts";

/** The days on which a log has a value, rising. */
export function daysOf({ time, numbers, rowTimes }: SeriesSource): Float64Array {
  if (!time || !rowTimes.areDates)
    throw new Refusal("option-needed", msg`--every needs a column of dates. Name one with --time.`, "time");
  const days = new Set<number>();
  rowTimes.values.forEach((date, row) => Number.isNaN(numbers[row]) || days.add(startOfDay(date)));
  return Float64Array.from(days).toSorted();
}

/** In days: a weekend counts, and a rare long closure does not. */
export function usualPause(days: Float64Array): number {
  const pauses = numbersFrom(Math.max(0, days.length - 1), (at) => (days[at + 1] - days[at]) / DAY).toSorted();
  return Math.ceil(sortedQuantile(pauses, 0.95)) || 1;
}

/** The first day of the last period, if the log ends before that does. */
export function unfinishedPeriod(lastDay: number, { every, pause }: Totalling): number | undefined {
  const start = startOfPeriod(every, lastDay);
  return timeAfter(stepOfPeriod(every), start, 1) - lastDay > pause * DAY ? start : undefined;
}

export function unfinishedWarnings(lastDay: number, totalling: Totalling): Warning[] {
  const start = unfinishedPeriod(lastDay, totalling);
  if (start === undefined) return [];
  const fault = `The last ${totalling.every}, from ${formatDate(start)}, is unfinished: the rows end on ${formatDate(lastDay)}.`;
  if (totalling.unfinished === "keep")
    return [
      { code: "unfinished-period-kept", message: `${fault} Its total was taken as it stands, and may be too low.` },
    ];
  const message = msg`${fault} It was left out, and is the first to be forecast. If it is complete, use --unfinished keep.`;
  return [warning("unfinished-period", message)];
}

export function lateStartWarnings(firstDay: number, { every, pause }: Totalling): Warning[] {
  const start = startOfPeriod(every, firstDay);
  if (firstDay - start < pause * DAY) return [];
  const message = `The rows start on ${formatDate(firstDay)}, so the total of the first ${every} may be too low.`;
  return [{ code: "partial-first-period", message }];
}

/** The total of each period that has a value. */
export function totalsOf(source: SeriesSource, rows: Uint32Array, every: CalendarPeriod): Periods {
  const { table, value, numbers, rowTimes, drivers } = source;
  const [times, totals, firsts, empty]: number[][] = [[], [], [], []];
  let [end, emptyBeforeLast] = [-Infinity, 0];
  for (const row of inOrderOfTime(source, rows)) {
    if (Number.isNaN(numbers[row])) {
      empty.push(row);
      continue;
    }
    emptyBeforeLast = empty.length;
    if (rowTimes.values[row] >= end) {
      const start = startOfPeriod(every, rowTimes.values[row]);
      end = timeAfter(stepOfPeriod(every), start, 1);
      times.push(start);
      totals.push(0);
      firsts.push(row);
    }
    totals[totals.length - 1] += numbers[row];
  }
  // Trailing rows hold the regressors' future values.
  const lost = drivers.length > 0 ? empty.slice(0, emptyBeforeLast) : empty;
  const message = `${counted(lost.length, "row")} left out of the totals: ${quoted(value.name)} is missing in ${locateAll(table, value, lost)}.`;
  return {
    times: Float64Array.from(times),
    values: Float64Array.from(totals),
    rows: Float64Array.from(firsts),
    warnings: lost.length > 0 ? [{ code: "rows-dropped", message }] : [],
  };
}
