import { DAY, END_OF_DATES, FIRST_DATE } from "../../table/dates.ts";
import {
  derived,
  either,
  floor,
  greatest,
  holds,
  least,
  minus,
  modulo,
  over,
  sum,
  times,
  wideFloor,
} from "../build.ts";
import { calendarDate, daysOfDate, weekdayOf } from "../calendar.ts";
import type { Expression } from "../graph.ts";
import {
  date,
  day,
  type Fallible,
  type FormulaFunction,
  optional,
  setting,
  strict,
  text,
  whole,
} from "./definition.ts";
import { type Failures, fixed, Mistake, textIn } from "./operand.ts";

export const outsideCalendar = (days: Expression): Failures => [
  [holds(days, "<", FIRST_DATE / DAY), "date"],
  [holds(days, ">=", END_OF_DATES / DAY), "date"],
];

const inCalendar = (days: Expression): Fallible => ({ value: days, failures: outsideCalendar(days) });

/** To the nearest second, as in Excel. */
export function clockOf(moment: Expression): Record<"days" | "hour" | "minute" | "second", Expression> {
  const seconds = derived("Seconds from 1970", wideFloor(sum([times(moment, 86_400), 0.5])));
  return {
    days: derived("Day", floor(over(seconds, 86_400))),
    hour: floor(over(modulo(seconds, 86_400), 3600)),
    minute: floor(over(modulo(seconds, 3600), 60)),
    second: modulo(seconds, 60),
  };
}

const partsOf = (days: Expression): ReturnType<typeof calendarDate> => calendarDate("the date", days);

function dateOf(year: Expression, month: Expression, dayOfMonth: Expression): Fallible {
  const days = daysOfDate(either(holds(year, "<", 1900), sum([year, 1900]), year), month, dayOfMonth);
  return { value: days, failures: [[holds(year, "<", 0), "date"], ...outsideCalendar(days)] };
}

function weekday(days: Expression, type: Expression): Expression {
  if (type === 3) return weekdayOf(days);
  const first = type === 1 ? 6 : type === 2 ? 0 : Number(type) - 11;
  if (first < 0 || first > 6) throw new Mistake("The numbering must be 1, 2, 3, or from 11 to 17.", 1);
  return sum([weekdayOf(days, first), 1]);
}

/** A week belongs to the year of its Thursday. */
function isoWeek(days: Expression): Expression {
  const thursday = derived("Thursday", sum([minus(days, weekdayOf(days)), 3]));
  return sum([floor(over(minus(thursday, daysOfDate(partsOf(thursday).year, 1, 1)), 7)), 1]);
}

function monthsLater(days: Expression, months: Expression, keepsDay: boolean): Fallible {
  const start = partsOf(days);
  const end = daysOfDate(start.year, sum([start.month, months, 1]), 0);
  if (!keepsDay) return inCalendar(end);
  return inCalendar(derived("Date", least(daysOfDate(start.year, sum([start.month, months]), start.day), end)));
}

function difference(first: Expression, last: Expression, unit: Expression): Fallible {
  const [start, end] = [partsOf(first), partsOf(last)];
  const unfinished = either(holds(end.day, "<", start.day), 1, 0);
  const months = derived(
    "Whole months",
    sum([times(12, minus(end.year, start.year)), minus(minus(end.month, start.month), unfinished)]),
  );
  const units = new Map<string, Expression>([
    ["Y", floor(over(months, 12))],
    ["M", months],
    ["D", minus(last, first)],
    ["YM", modulo(months, 12)],
    ["YD", minus(last, daysOfDate(sum([start.year, floor(over(months, 12))]), start.month, start.day))],
    ["MD", minus(last, daysOfDate(end.year, minus(end.month, unfinished), start.day))],
  ]);
  const value = units.get(textIn(unit).toUpperCase());
  if (value === undefined) throw new Mistake('The unit must be "Y", "M", "D", "YM", "YD" or "MD".', 2);
  return { value, failures: [[holds(first, ">", last), "date"]] };
}

function workingDays(start: Expression, end: Expression, ...holidays: Expression[]): Expression {
  const [first, last] = [derived("First day", least(start, end)), derived("Last day", greatest(start, end))];
  const before = (days: Expression): Expression =>
    sum([times(5, floor(over(sum([days, 3]), 7))), least(weekdayOf(days), 5)]);
  const daysOff = [...new Set(holidays.map(Number))]
    .filter((days) => (((days + 3) % 7) + 7) % 7 < 5)
    .map((days) => either(holds(first, ">", days), 0, either(holds(last, "<", days), 0, -1)));
  return times(either(holds(start, ">", end), -1, 1), sum([minus(before(sum([last, 1])), before(first)), ...daysOff]));
}

const ofDay = (help: string, compute: (days: Expression) => Expression): FormulaFunction =>
  strict("number", [day("date")], help, compute);

export const DATES: Readonly<Record<string, FormulaFunction>> = {
  DATE: strict(
    "date",
    [whole("year"), whole("month"), whole("day")],
    "The date of a year, a month and a day. A month or a day beyond its range carries over.",
    dateOf,
  ),
  YEAR: ofDay("The year of a date.", (days) => partsOf(days).year),
  MONTH: ofDay("The month of a date, from 1 to 12.", (days) => partsOf(days).month),
  DAY: ofDay("The day of the month, from 1 to 31.", (days) => partsOf(days).day),
  WEEKDAY: strict(
    "number",
    [day("date"), optional(setting(whole("numbering")), fixed("number", 1))],
    "The day of the week, from 1 for Sunday. With a numbering of 2, from 1 for Monday.",
    weekday,
  ),
  ISOWEEKNUM: ofDay("The week of the year, where weeks start on Monday and the first holds 4 January.", isoWeek),
  HOUR: strict("number", [date("date")], "The hour, from 0 to 23.", (moment) => clockOf(moment).hour),
  MINUTE: strict("number", [date("date")], "The minute, from 0 to 59.", (moment) => clockOf(moment).minute),
  EDATE: strict("date", [day("date"), whole("months")], "The same day, a number of months later.", (days, months) =>
    monthsLater(days, months, true),
  ),
  EOMONTH: strict(
    "date",
    [day("date"), whole("months")],
    "The last day of the month, a number of months later.",
    (days, months) => monthsLater(days, months, false),
  ),
  DATEDIF: strict(
    "number",
    [day("start"), day("end"), setting(text("unit"))],
    'The whole years ("Y"), months ("M") or days ("D") from one date to a later one.',
    difference,
  ),
  DAYS: strict("number", [day("end"), day("start")], "The days from the start to the end, which comes first.", minus),
  NETWORKDAYS: {
    ...strict(
      "number",
      [day("start"), day("end"), optional(setting(day("holiday")))],
      "The days from Monday to Friday between two dates, both included, less any holidays.",
      workingDays,
    ),
    repeats: 1,
  },
};
