import { dateFromParts, dateFromWeek, isWithinCalendar } from "../dates.ts";
import { DATE_ORDERS, type DateOrder } from "../spelling.ts";
import { plainSigns } from "./numbers.ts";

/** The date under each order of day, month and year; NaN where the text is invalid in that order. */
export interface DateReading extends Record<DateOrder, number> {
  /** It could as well be a version (1.2.10) or a season (2010-11), so it cannot make a date column by itself. */
  readonly doubtful: boolean;
  readonly hasShortYear: boolean;
  /** Milliseconds ahead of UTC, where it names a zone. */
  readonly zone?: number;
}

/** In English, German, French, Spanish, Italian, Portuguese and Dutch, without accents. */
const MONTH_NAMES = [
  "january januar janner janvier enero gennaio janeiro januari",
  "february februar fevrier febrero febbraio fevereiro februari",
  "march marz mrz mars marzo marco maart mrt",
  "april avril abril aprile",
  "may mai mayo maggio maio mei",
  "june juni juin junio giugno junho",
  "july juli juillet julio luglio julho",
  "august aout agosto augustus",
  "september septembre septiembre settembre setembro",
  "october oktober octobre octubre ottobre outubro",
  "november novembre noviembre novembro",
  "december dezember decembre diciembre dicembre dezembro",
].map((names) => names.split(" "));

const MONTH_OF_WORD = new Map<string, number>();
MONTH_NAMES.forEach((names, index) => {
  for (const word of names.flatMap((name) => [name, name.slice(0, 3), name.slice(0, 4)])) {
    MONTH_OF_WORD.set(word, (MONTH_OF_WORD.get(word) ?? index + 1) === index + 1 ? index + 1 : NaN);
  }
});

export function monthOf(word: string): number {
  return MONTH_OF_WORD.get(word.normalize("NFD").replace(/\p{M}/gu, "")) ?? NaN;
}

/** As in Excel, 00 to 29 are in this century. */
export const FIRST_SHORT_YEAR = 1930;

function yearOf(digits: string): number {
  if (digits.length === 4) return digits >= "1000" || digits === "0001" ? Number(digits) : NaN;
  return digits.length === 2 ? FIRST_SHORT_YEAR + ((Number(digits) + 100 - (FIRST_SHORT_YEAR % 100)) % 100) : NaN;
}

type Day = Omit<DateReading, "zone">;

function unambiguous(year: string, month: number, day: string | number = 1, doubtful = false): Day {
  const date = dateFromParts(yearOf(year), month, Number(day));
  return { mdy: date, dmy: date, ymd: date, doubtful, hasShortYear: year.length === 2 };
}

function inAnyOrder([, first, mark, second, third]: string[]): Day {
  return {
    mdy: dateFromParts(yearOf(third), Number(first), Number(second)),
    dmy: dateFromParts(yearOf(third), Number(second), Number(first)),
    ymd: third.length === 2 ? dateFromParts(yearOf(first), Number(second), Number(third)) : NaN,
    doubtful: mark === "." && third.length === 2 && first.length + second.length < 4,
    hasShortYear: third.length === 2,
  };
}

const quarter = (year: string, number: string): Day => unambiguous(year, Number(number) * 3 - 2);

function week(year: string, number: string, weekday = "1"): Day {
  const date = dateFromWeek(yearOf(year), Number(number), Number(weekday));
  return { mdy: date, dmy: date, ymd: date, doubtful: false, hasShortYear: false };
}

const DAY_FORMS: readonly [RegExp, (parts: string[]) => Day][] = [
  [/^(\d{4})([-/.])(\d\d?)\2(\d\d?)\.?$/, ([, year, , month, day]) => unambiguous(year, Number(month), day)],
  [/^(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4}|\d\d)$/, inAnyOrder],
  [
    /^(\d{4})[-/](\d\d)$/,
    ([, year, month]) => unambiguous(year, Number(month), 1, (Number(year) + 1) % 100 === Number(month)),
  ],
  [/^(\d{4})[- ]?m(\d\d?)$/, ([, year, month]) => unambiguous(year, Number(month))],
  [/^(\d\d?)[-/]((?:19|20)\d\d)$/, ([, month, year]) => unambiguous(year, Number(month))],
  [/^(\d{4})[-/ ]?q([1-4])$/, ([, year, number]) => quarter(year, number)],
  [/^q([1-4])[-/ ](\d{4}|\d\d)$/, ([, number, year]) => quarter(year, number)],
  [/^(\d{4})[-/ ]?(?:w|wk|week|cw|kw) ?(\d\d?)(?:-([1-7]))?$/, ([, year, number, day]) => week(year, number, day)],
  [/^(?:w|wk|week|cw|kw) ?(\d\d?)(?:, |[-/. ])(\d{4})$/, ([, number, year]) => week(year, number)],
  [
    /^(\d{4}) ?[年년] ?(\d\d?) ?[月월](?: ?(\d\d?) ?[日일])?$/,
    ([, year, month, day]) => unambiguous(year, Number(month), day),
  ],
  [
    /^(\d\d?)(?:st|nd|rd|th|er|\.)?(?: de | of |[-/ ])?(\p{L}{3,})[.,]*(?: de |[-/ ])?(\d{4}|\d\d)$/u,
    ([, day, month, year]) => unambiguous(year, monthOf(month), day),
  ],
  [
    /^(\p{L}{3,})\.?[-/ ](\d\d?)(?:st|nd|rd|th)?(?:, ?|[-/ ])(\d{4}|\d\d)$/u,
    ([, month, day, year]) => unambiguous(year, monthOf(month), day),
  ],
  [/^(\p{L}{3,})[.,]?(?:[-/ ]'?|')(\d{4}|\d\d)$/u, ([, month, year]) => unambiguous(year, monthOf(month))],
  [/^(\d{4})[-/ ](\p{L}{3,})\.?(?:[-/ ](\d\d?))?$/u, ([, year, month, day]) => unambiguous(year, monthOf(month), day)],
];

const WEEKDAY = /^(?:mon|tues?|wed(?:nes)?|thu(?:rs?)?|fri|sat(?:ur)?|sun)(?:day)?\.?,? /;

/** In hours ahead of UTC. Some stand for other zones too, but a column's times are only compared with each other. */
// prettier-ignore
const ZONES: Readonly<Record<string, number>> = {
  pst: -8, pdt: -7, mst: -7, mdt: -6, cst: -6, cdt: -5, est: -5, edt: -4, wet: 0, west: 1, bst: 1,
  cet: 1, cest: 2, mez: 1, mesz: 2, eet: 2, eest: 3, ist: 5.5, jst: 9, aest: 10, aedt: 11, nzst: 12, nzdt: 13,
};
const ZONE = String.raw`z|(?:utc|gmt)?[-+]\d\d?(?::?\d\d)?|utc|gmt|${Object.keys(ZONES).join("|")}`;
const CLOCK = new RegExp(
  String.raw`(?:t|,? (?:at )?)(\d\d?):([0-5]\d)(?::([0-5]\d(?:[.,]\d+)?))? ?(?:([ap])(?:\.? ?m\.?)?)? ?(${ZONE})?(?: \([\p{L} ]+\)| utc)?$`,
  "u",
);

function timeOfDay([, hours, minutes, seconds = "0", half]: string[]): number {
  if (Number(hours) > (half ? 12 : 24)) return NaN;
  const hour = half ? (Number(hours) % 12) + (half === "p" ? 12 : 0) : Number(hours);
  return Math.round(((hour * 60 + Number(minutes)) * 60 + Number(seconds.replace(",", "."))) * 1000);
}

function zoneOffset(zone: string): number {
  const [, sign, hours, minutes = "0"] = /([-+])(\d\d??):?(\d\d)?$/.exec(zone) ?? [];
  if (!sign) return (ZONES[zone] ?? 0) * 3_600_000;
  return (sign === "-" ? -60_000 : 60_000) * (Number(hours) * 60 + Number(minutes));
}

const LONGEST_DATE = 90;
const PLAIN_ISO = /^[1-9]\d{3}-\d\d-\d\d(?:[T ](?:[01]\d|2[0-3]):[0-5]\d(?::[0-5]\d)?)?$/;

/** Two digits, or 0 past the end. */
const pairAt = (text: string, at: number): number =>
  at < text.length ? 10 * text.charCodeAt(at) + text.charCodeAt(at + 1) - 11 * 48 : 0;

/** Long logs are nearly all in this form, so it has a fast path. Undefined for any other form, and for no such day. */
export function readPlainIsoDate(text: string): DateReading | undefined {
  if (text[4] !== "-" || !PLAIN_ISO.test(text)) return undefined;
  const time = ((pairAt(text, 11) * 60 + pairAt(text, 14)) * 60 + pairAt(text, 17)) * 1000;
  const date = dateFromParts(100 * pairAt(text, 0) + pairAt(text, 2), pairAt(text, 5), pairAt(text, 8), time);
  return Number.isNaN(date) ? undefined : { mdy: date, dmy: date, ymd: date, doubtful: false, hasShortYear: false };
}

export function readDate(text: string): DateReading | undefined {
  if (text.length > LONGEST_DATE) return undefined;
  const iso = readPlainIsoDate(text);
  // Only the seconds of a clock have five digits in a row, while most identifiers do.
  if (iso || (/\d{5}/.test(text) && !/[:：]/.test(text))) return iso;
  const plain = plainSigns(text).toLowerCase().replace(/ +/g, " ").replace(WEEKDAY, "");
  const clock = plain.includes(":") ? CLOCK.exec(plain) : null;
  const dayText = clock ? plain.slice(0, clock.index) : plain;
  for (const [form, read] of DAY_FORMS) {
    const parts = form.exec(dayText);
    if (!parts) continue;
    const day = read(parts);
    const time = clock ? timeOfDay(clock) : 0;
    const [mdy, dmy, ymd] = DATE_ORDERS.map((order) => (isWithinCalendar(day[order] + time) ? day[order] + time : NaN));
    if ([mdy, dmy, ymd].every(Number.isNaN)) return undefined;
    return { ...day, mdy, dmy, ymd, zone: clock?.[5] ? zoneOffset(clock[5]) : undefined };
  }
  return undefined;
}

/** The month that 01.2021 or 2021.01 stands for, or NaN. By itself such a text is a number. */
export function dottedMonth(text: string): number {
  const [, month, year = ""] = /^(\d\d?)\.((?:19|20)\d\d)$/.exec(text) ?? [];
  const [, leadingYear = "", lastMonth] = /^((?:19|20)\d\d)\.(\d\d)$/.exec(text) ?? [];
  return dateFromParts(yearOf(year || leadingYear), Number(month ?? lastMonth), 1);
}
