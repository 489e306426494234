import { truthOf, type ValueColumn } from "../column.ts";
import { dateFromParts, dateFromSerial } from "../dates.ts";
import type { Spelling } from "../spelling.ts";
import { type DateReading, dottedMonth, readDate, readPlainIsoDate } from "./dates.ts";
import { type DurationReading, readDuration } from "./durations.ts";
import { isCode, type NumberReading, readDashedZero, readNumber } from "./numbers.ts";

/** The possible interpretations of one cell's text. The rest of its column decides among them. */
export type Reading =
  | { readonly is: "missing" | "mark" | "error" | "code" | "text" }
  | { readonly is: "boolean"; readonly truth: boolean }
  | { readonly is: "number"; readonly number: NumberReading }
  | { readonly is: "duration"; readonly duration: DurationReading }
  | { readonly is: "date"; readonly date: DateReading };

const MISSING = /^(na|n\/a|nan|null|nat|<na>|\\N)$/i;
/** What statistical offices and packages put for a missing number. Eurostat adds a flag, as in ": c". */
const MARK = /^(?:[-–—?.*]{1,3}|…|:(?: [a-z]{1,2})?|n\.[ad]\.?|n\/d)$/i;
/** A spreadsheet's error cells, as they come out in a text file. */
const ERROR = /^#(N\/A|DIV\/0!|VALUE!|REF!|NAME\?|NUM!|NULL!|SPILL!|CALC!|NV|WERT!|BEZUG!|ZAHL!)$/;

/** Among codes such as DE and EMEA, NA is Namibia or North America. */
export const isShortCode = (text: string): boolean => /^[A-Z]{2,5}$/.test(text);

/** The text must have no outer spaces. */
export function readText(text: string): Reading {
  const iso = readPlainIsoDate(text);
  if (iso) return { is: "date", date: iso };
  if (ERROR.test(text)) return { is: "error" };
  if (!/[\d０-９]/.test(text)) {
    const truth = truthOf(text);
    if (truth !== undefined) return { is: "boolean", truth };
    const number = readDashedZero(text);
    return number
      ? { is: "number", number }
      : { is: MISSING.test(text) ? "missing" : MARK.test(text) ? "mark" : "text" };
  }
  if (isCode(text)) return { is: "code" };
  // No number has a hyphen after its fourth digit and more digits after that.
  const number = /^\d{4}-\d/.test(text) ? undefined : readNumber(text);
  if (number) return { is: "number", number };
  const date = readDate(text);
  if (date) return { is: "date", date };
  const duration = readDuration(text);
  return duration ? { is: "duration", duration } : { is: "text" };
}

/** Parses a text for a column of known type. NaN if it is not of that type. */
export function valueOfCell(
  text: string,
  type: ValueColumn["type"],
  { decimal, dateOrder, inUtc }: Spelling,
  reading = readText(text),
): number {
  if (type === "boolean") return reading.is === "boolean" ? Number(reading.truth) : NaN;
  if (type === "date") {
    if (reading.is === "number") return dottedMonth(text);
    return reading.is === "date" ? reading.date[dateOrder] - (inUtc ? (reading.date.zone ?? 0) : 0) : NaN;
  }
  if (reading.is === "duration") return reading.duration.value;
  return reading.is === "code" ? Number(text) : reading.is === "number" ? reading.number[decimal] : NaN;
}

/** A plain number in a column of dates: a year, digits such as 20240131, or a spreadsheet's day number. */
export function dateFromNumber(value: number): number {
  const isWhole = Number.isInteger(value);
  if (isWhole && value >= 1000 && value < 3000) return dateFromParts(value, 1, 1);
  if (isWhole && value >= 1e7 && value < 3e7)
    return dateFromParts(Math.floor(value / 1e4), Math.floor(value / 100) % 100, value % 100);
  return value >= 3000 ? dateFromSerial(value, false) : NaN;
}

/** The day numbers of 1954 to 2064. */
const LIKELY_SERIALS = [20_000, 60_000];

export function isLikelyDate(value: number): boolean {
  return (
    (value >= LIKELY_SERIALS[0] && value <= LIKELY_SERIALS[1]) || (value > 19e6 && !Number.isNaN(dateFromNumber(value)))
  );
}
