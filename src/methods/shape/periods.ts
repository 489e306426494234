import { concatenated, indexesWhere } from "../../base/arrays.ts";
import { msg } from "../../base/message.ts";
import { type Warning, warning } from "../../base/problems.ts";
import type { Pace } from "../../base/task.ts";
import { counted, listed } from "../../base/words.ts";
import { NumberIndex } from "../../numeric/number-index.ts";
import { extent } from "../../numeric/statistics.ts";
import type { sizeLimits } from "../../options/common.ts";
import type { Resolved } from "../../options/option.ts";
import { takeCells, type ValueColumn } from "../../table/column.ts";
import { DAY, formatDate } from "../../table/dates.ts";
import { type CalendarPeriod, startOfPeriod, stepOfPeriod } from "../../table/periods.ts";
import { periodsBetween, timeAfter } from "../../table/steps.ts";
import { valueColumn } from "../explore/statistics.ts";
import { checkSize } from "./findings.ts";
import { keyAt, type SortedGroups, sortedGroups } from "./grouping.ts";

/** Each date as the first day of its period. The days that occur are given too, as counts from 1970. */
export function periodColumn(time: ValueColumn, every: CalendarPeriod): { column: ValueColumn; days: number[] } {
  const [index, values] = [new NumberIndex(), new Float64Array(time.values.length)];
  const [days, starts]: number[][] = [[], []];
  for (let row = 0; row < values.length; row++) {
    const day = Math.floor(time.values[row] / DAY);
    const code = Number.isNaN(day) ? -1 : index.codeOf(day);
    if (code === days.length) starts.push(startOfPeriod(every, days[days.push(day) - 1] * DAY));
    values[row] = code < 0 ? NaN : starts[code];
  }
  return { column: { name: time.name, sheetColumn: time.sheetColumn, type: "date", values }, days };
}

/** Which periods the series have, from the first of any to the last of any. The groups' last key is the period. */
export interface PeriodGrid {
  readonly absentCount: number;
  /** For each period that a series lacks: a group of that series, and the period's first day. */
  absent(): Generator<[group: number, start: number]>;
}

export async function periodGrid(
  { keys, count }: SortedGroups,
  settings: { readonly every: CalendarPeriod; readonly matchCase: boolean },
  pace: Pace,
): Promise<PeriodGrid> {
  const [{ values: starts }, step] = [valueColumn(keys[keys.length - 1]), stepOfPeriod(settings.every)];
  const [first, last] = extent(starts);
  const length = first <= last ? periodsBetween(step, first, last) + 1 : 0;
  const { firstRows } = await sortedGroups(keys.slice(0, -1), count, settings, pace);
  return {
    absentCount: firstRows.length * length - starts.filter((start) => !Number.isNaN(start)).length,
    *absent() {
      const all = Array.from({ length }, (_, at) => timeAfter(step, first, at));
      // The groups are sorted, so those of a series follow each other, in the order of time.
      for (const [series, group] of firstRows.entries()) {
        const end = firstRows.at(series + 1) ?? count;
        let next = group;
        for (const start of all) {
          if (next < end && starts[next] === start) next++;
          else yield [group, start];
        }
      }
    },
  };
}

/** Adds a group without rows for each absent period. */
export async function withAbsentPeriods(
  groups: SortedGroups,
  grid: PeriodGrid,
  settings: Resolved<typeof sizeLimits> & { readonly matchCase: boolean; readonly column: readonly string[] },
  pace: Pace,
): Promise<SortedGroups> {
  const [{ keys, count, codes, firstRows }, total] = [groups, groups.count + grid.absentCount];
  checkSize(
    total,
    keys.length + settings.column.length,
    settings,
    msg`Leave out --fill-periods, or take longer periods with --every.`,
  );
  const [like, starts] = [indexesWhere(total), new Float64Array(grid.absentCount)];
  let at = 0;
  for (const [group, start] of grid.absent()) [like[count + at], starts[at++]] = [group, start];
  const period = valueColumn(keys[keys.length - 1]);
  const longer = [
    ...keys.slice(0, -1).map((key) => takeCells(key, like)),
    { ...period, values: concatenated(period.values, starts) },
  ];
  const filled = await sortedGroups(longer, total, settings, pace);
  return {
    ...filled,
    codes: codes.map((code) => filled.codes[code]),
    // For a new group it is the first row of its series.
    firstRows: filled.firstRows.map((group) => firstRows[like[group]]),
  };
}

const MOST_SHOWN = 4;

export function absenceWarnings({ keys }: SortedGroups, grid: PeriodGrid, every: CalendarPeriod): Warning[] {
  if (grid.absentCount === 0) return [];
  const [series, shown]: [typeof keys, string[]] = [keys.slice(0, -1), []];
  for (const [group, start] of grid.absent())
    if (shown.push(formatDate(start) + (series.length > 0 ? ` for ${keyAt(series, group)}` : "")) === MOST_SHOWN) break;
  const message = msg`${counted(grid.absentCount, `${every} has`, `${every}s have`)} no rows, and so no row in the result: ${listed(shown, { total: grid.absentCount })}. To add them, with totals of 0, give --fill-periods.`;
  return [warning("absent-periods", message, { options: { fillPeriods: true } })];
}

/** A first or last period is unfinished if it lacks a longer run of days than ever lies between two dates. */
export function unfinishedWarnings(name: string, days: readonly number[], every: CalendarPeriod): Warning[] {
  if (days.length < 2) return [];
  const sorted = Float64Array.from(days).toSorted();
  const [first, last] = extent(sorted).map((day) => day * DAY);
  const [start, lastStart] = [first, last].map((date) => startOfPeriod(every, date));
  const longestGap = extent(sorted.subarray(1).map((day, at) => day - sorted[at]))[1] * DAY;
  const isShort = (lacking: number): boolean => start !== lastStart && lacking >= longestGap;
  const ends = [
    ...(isShort(first - start) ? [["first", "starts", first] as const] : []),
    ...(isShort(timeAfter(stepOfPeriod(every), lastStart, 1) - last - DAY) ? [["last", "ends", last] as const] : []),
  ];
  return ends.map(([which, verb, date]) => ({
    code: "unfinished-period",
    message: `${name} ${verb} on ${formatDate(date)}, so the ${which} ${every} seems incomplete, and its totals too low. Filter it out before comparing or forecasting.`,
  }));
}
