import { DAY } from "./dates.ts";
import { dateInMonth, monthOf, startOfDay, type TimeStep, weekdayOf } from "./steps.ts";

/** The periods of the calendar that dated rows are totalled by. A week starts on Monday. */
export const CALENDAR_PERIODS = ["day", "week", "month", "quarter", "year"] as const;
export type CalendarPeriod = (typeof CALENDAR_PERIODS)[number];

const MONTHS_IN = { month: 1, quarter: 3, year: 12 };

/** The first day of the period that holds the date. NaN for a missing date. */
export function startOfPeriod(period: CalendarPeriod, date: number): number {
  if (period === "day") return startOfDay(date);
  if (period === "week") return startOfDay(date) - (weekdayOf(date) - 1) * DAY;
  return dateInMonth({ day: 1 }, Math.floor(monthOf(date) / MONTHS_IN[period]) * MONTHS_IN[period]);
}

/** The step from one period's first day to the next's. */
export function stepOfPeriod(period: CalendarPeriod): TimeStep {
  if (period === "day" || period === "week") return { unit: period, size: 1 };
  return { unit: "month", size: MONTHS_IN[period], day: 1 };
}
