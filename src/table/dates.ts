// A date is the milliseconds from 1970-01-01 on the wall clock. It has no time zone, so only UTC calls touch it.

export const DAY = 86_400_000;

export const MONTHS = "January February March April May June July August September October November December".split(
  " ",
);
export const WEEKDAYS = "Monday Tuesday Wednesday Thursday Friday Saturday Sunday".split(" ");

const DAYS_IN_MONTH = [31, 29, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];

/** NaN if the calendar has no such day. */
export function dateFromParts(year: number, month: number, day: number, timeOfDay = 0): number {
  const isLeapYear = year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
  const isDay = day >= 1 && day <= DAYS_IN_MONTH[month - 1] && (isLeapYear || month !== 2 || day < 29);
  if (!isDay || !Number.isInteger(day)) return NaN;
  // Date.UTC would put the years 0 to 99 in the last century.
  return (year >= 100 ? Date.UTC(year, month - 1, day) : new Date(0).setUTCFullYear(year, month - 1, day)) + timeOfDay;
}

/** The day of an ISO week, which starts on Monday and belongs to the year of its Thursday. NaN if there is no such week. */
export function dateFromWeek(year: number, week: number, weekday = 1): number {
  const fourth = dateFromParts(year, 1, 4);
  const monday = fourth + (7 * (week - 1) - ((new Date(fourth).getUTCDay() + 6) % 7)) * DAY;
  return new Date(monday + 3 * DAY).getUTCFullYear() === year ? monday + (weekday - 1) * DAY : NaN;
}

/** `1949-01-01`, with `T` and the time only if it has one. */
export function formatDate(date: number): string {
  return new Date(date).toISOString().replace(/(T00:00:00)?\.000Z$|Z$/, "");
}

/** The inverse of `formatDate`; NaN for any other text. */
export function parseIsoDate(text: string): number {
  if (!/^\d{4}-\d\d-\d\d(T\d\d:\d\d:\d\d(\.\d+)?)?$/.test(text)) return NaN;
  return Date.parse(text.includes("T") ? `${text}Z` : text);
}

export const FIRST_DATE = dateFromParts(1, 1, 1);
export const END_OF_DATES = dateFromParts(10_000, 1, 1);

export function isWithinCalendar(date: number): boolean {
  return date >= FIRST_DATE && date < END_OF_DATES;
}

const SERIAL_OF_1970 = 25_569;
const SERIAL_OF_1904 = 1462;
/** Excel counts a 29 February 1900 that never was, so earlier serials are a day off. */
const FALSE_LEAP_DAY = 60;

/** A spreadsheet's serial number as a date; NaN if it is not a valid one. */
export function dateFromSerial(serial: number, from1904: boolean): number {
  if (serial < 0 || (!from1904 && Math.floor(serial) === FALSE_LEAP_DAY)) return NaN;
  const shift = from1904 ? SERIAL_OF_1904 : Number(serial < FALSE_LEAP_DAY);
  const date = Math.round((serial + shift - SERIAL_OF_1970) * DAY);
  return isWithinCalendar(date) ? date : NaN;
}

/** NaN before the first day on which all spreadsheet programs agree. */
export function serialFromDate(date: number, from1904: boolean): number {
  const serial = date / DAY + SERIAL_OF_1970 - (from1904 ? SERIAL_OF_1904 : 0);
  return serial >= (from1904 ? 1 : FALSE_LEAP_DAY + 1) ? serial : NaN;
}
