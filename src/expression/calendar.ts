import { derived, either, floor, holds, minus, modulo, over, sum, times } from "./build.ts";
import type { Expression, Variable } from "./graph.ts";

// The calendar by arithmetic alone, since functions of dates differ by language and by a session's settings. Centuries
// and years run from 1 March here, so that a leap day is their last.

/** From 1 March of the year 0 to 1970. */
const DAYS_TO_1970 = 719_468;
const [DAYS_IN_400_YEARS, DAYS_IN_4_YEARS] = [146_097, 1461];

export interface CalendarDate {
  readonly year: Variable;
  readonly month: Variable;
  readonly day: Variable;
}

/** The days from 1 March to the start of a month, which counts from 0 at March. */
const daysBefore = (fromMarch: Expression): Expression => floor(over(sum([times(153, fromMarch), 2]), 5));

/** `days` is a whole number, from 1970. `name` is the date's, for the names of the variables. */
export function calendarDate(name: string, days: Expression): CalendarDate {
  const quarters = (count: Expression): Expression => sum([times(4, count), 3]);
  const dayInCycle = (count: Expression, daysInFour: number): Expression =>
    floor(over(modulo(quarters(count), daysInFour), 4));
  const inEra = sum([days, DAYS_TO_1970]);
  const inCentury = derived(`Day of the century of ${name}`, dayInCycle(inEra, DAYS_IN_400_YEARS));
  const inYear = derived(`Days from March to ${name}`, dayInCycle(inCentury, DAYS_IN_4_YEARS));
  const fromMarch = floor(over(sum([times(5, inYear), 2]), 153));
  const year = sum([
    times(100, floor(over(quarters(inEra), DAYS_IN_400_YEARS))),
    floor(over(quarters(inCentury), DAYS_IN_4_YEARS)),
    either(holds(inYear, ">=", 306), 1, 0),
  ]);
  return {
    year: derived(`Year of ${name}`, year),
    month: derived(`Month of ${name}`, sum([modulo(sum([fromMarch, 2]), 12), 1])),
    day: derived(`Day of ${name}`, sum([minus(inYear, daysBefore(fromMarch)), 1])),
  };
}

/** The days from 1970. A month or a day beyond its range carries over. */
export function daysOfDate(year: Expression, month: Expression, day: Expression): Variable {
  const months = derived("Months from the year 0", sum([times(12, year), month, -3]));
  const years = floor(over(months, 12));
  const leapDays = sum([minus(floor(over(years, 4)), floor(over(years, 100))), floor(over(years, 400))]);
  return derived("Date", sum([times(365, years), leapDays, daysBefore(modulo(months, 12)), day, -DAYS_TO_1970 - 1]));
}

/** From 0 at Monday, or at the day that is `first` days after it. `days` is a whole number. */
export const weekdayOf = (days: Expression, first = 0): Expression => modulo(sum([days, 3 - first]), 7);
