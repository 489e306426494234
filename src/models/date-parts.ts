import { range } from "../base/arrays.ts";
import { DAY, MONTHS, WEEKDAYS } from "../table/dates.ts";
import type { DatePart } from "./inputs.ts";

/** The categories of each part of a date, and of the indicator of a missing value, in their order. */
export const PART_LEVELS: Readonly<Record<DatePart | "missing", readonly string[]>> = {
  month: MONTHS,
  weekday: WEEKDAYS,
  hour: range(24).map((hour) => `${String(hour).padStart(2, "0")}:00`),
  missing: ["given", "missing"],
};

const PART_OF_DATE: Readonly<Record<DatePart, (date: Date) => number>> = {
  month: (date) => date.getUTCMonth(),
  weekday: (date) => (date.getUTCDay() + 6) % 7,
  hour: (date) => date.getUTCHours(),
};

/** For each value, a position in `PART_LEVELS`, or NaN. A date is its days from 1970. */
export function partOf(part: DatePart | "missing", values: Float64Array): Float64Array {
  if (part === "missing") return values.map((value) => Number(Number.isNaN(value)));
  const date = new Date(0);
  return values.map((days) => {
    date.setTime(Math.round(days * DAY));
    return PART_OF_DATE[part](date);
  });
}
