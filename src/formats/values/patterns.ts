// Some cells parse as numbers or dates one by one, but the column as a whole shows that they are something else.

import { msg, type Text } from "../../base/message.ts";
import { type Warning, warning } from "../../base/problems.ts";
import { quoted } from "../../base/words.ts";
import type { ColumnType } from "../../table/column.ts";
import { dateFromParts, DAY, formatDate } from "../../table/dates.ts";
import { dottedMonth, monthOf } from "../../table/parse/dates.ts";
import { fiscalYear } from "../../table/times.ts";
import { isEvenlySpaced } from "./date-order.ts";
import type { FileConventions } from "./conventions.ts";
import type { Form, FormSamples } from "./forms.ts";

/** The type that a column's pattern implies, with warnings that explain it. */
export interface InferredType {
  readonly type: ColumnType;
  readonly warnings: readonly Warning[];
}

interface PatternCandidate extends Pick<FormSamples, "wholes" | "tenths" | "largestWhole"> {
  readonly name: string;
  /** The distinct cells of the form. */
  readonly texts: readonly string[];
  readonly conventions: FileConventions;
}

const distinct = (values: readonly unknown[]): number => new Set(values).size;

function readAs(name: string, type: ColumnType, code: string, text: Text, other: ColumnType): InferredType {
  return { type, warnings: [warning(code, text, { options: { type: [`${name}=${other}`] } })] };
}

const asCodes = (name: string, reason: string): InferredType =>
  readAs(
    name,
    "text",
    "read-as-text",
    msg`${name} was read as text, since ${reason}. If they are numbers, say so with --type.`,
    "number",
  );

/** Multiple-choice answers, as in 1,3. */
function choices({
  name,
  texts,
  wholes,
  tenths,
  largestWhole,
  conventions,
}: PatternCandidate): InferredType | undefined {
  if (tenths > 0 || largestWhole > 99) return undefined;
  const lists = texts.map((text) => text.split(",").map(Number));
  const noNumber = texts.find((text) => !/^\d+,\d+$/.test(text));
  const reason = `cells such as ${quoted(noNumber ?? texts[0])} look like lists of choices`;
  if (noNumber !== undefined) return asCodes(name, reason);
  if (wholes === 0 || conventions.hasDecimalCommas) return undefined;
  const areHalves = lists.every(([, second]) => second === 5);
  const rise = lists.every(([first, second]) => first < second);
  const { isPlainCsv, isSemicolonFile } = conventions;
  if (rise && !isSemicolonFile && (isPlainCsv || (!areHalves && texts.length > 1))) return asCodes(name, reason);
  if (areHalves || (isSemicolonFile && (!rise || texts.length < 3))) return undefined;
  const message = msg`${name} was read with a decimal comma, but ${reason}. If they are, make it text with --type.`;
  return readAs(name, "number", "ambiguous-numbers", message, "text");
}

/** Programs write an exponent with a sign, or after a decimal. */
function exponentCodes({ name, texts, tenths }: PatternCandidate): InferredType | undefined {
  const sample = texts.find((text) => !/^\de/.test(text));
  return tenths > 0 || sample === undefined
    ? undefined
    : asCodes(name, `cells such as ${quoted(sample)} look like codes`);
}

const NAMED_LIKE_VERSION = /version|release|revision|build|section|clause|chapter|code|\b(?:ver|rev|wbs)\b/i;
/** Prices end in .50, .75 and .99. */
const HIGHEST_MINOR = 30;

/** No program writes 1.9 beside 1.10, unless the digits after the point count up. */
function versions({ name, texts, tenths }: PatternCandidate): InferredType | undefined {
  const minors = texts.map((text) => Number(text.slice(-2)));
  const sample = texts.find((text) => text.endsWith("0"));
  const highest = Math.max(...minors);
  const countsUp = minors.includes(10) && (highest <= HIGHEST_MINOR || distinct(minors) > 0.8 * (highest - 9));
  if (sample === undefined || tenths === 0 || !(countsUp || NAMED_LIKE_VERSION.test(name))) return undefined;
  return asCodes(name, `as a number ${quoted(sample)} could not be told from ${quoted(sample.slice(0, -1))}`);
}

function dottedMonths({ name, texts, wholes, tenths }: PatternCandidate): InferredType | undefined {
  const months = texts.map((text) => new Date(dottedMonth(text)).getUTCMonth());
  if (wholes + tenths > 0 || months.some(Number.isNaN)) return undefined;
  if (texts.some((text) => /^0\d/.test(text))) return { type: "date", warnings: [] };
  if (distinct(months) < 3) return undefined;
  const message = msg`${name} was read as months, so ${quoted(texts[0])} is ${formatDate(dottedMonth(texts[0]))}. If they are numbers, say so with --type.`;
  return readAs(name, "date", "read-as-dates", message, "number");
}

/** Up to 2011-12, these could as well be months. */
function fiscalYears({ texts }: PatternCandidate): InferredType | undefined {
  return texts.map(fiscalYear).some(Number.isNaN) ? undefined : { type: "text", warnings: [] };
}

/** "Mar 01" may be a day with no year, or a month of 2001, which Excel writes as Mar-01. */
function monthsAndNumbers({ name, texts }: PatternCandidate): InferredType | undefined {
  const months = texts.map((text) => monthOf(text.toLowerCase().replace(/\P{L}/gu, "")));
  const numbers = texts.map((text) => Number(text.replace(/\D/g, "")));
  const daysIn = (yearOf: (at: number) => number, dayOf: (at: number) => number): number[] =>
    months.map((month, at) => dateFromParts(yearOf(at), month, dayOf(at)) / DAY).toSorted((a, b) => a - b);
  const [leap, common] = [2000, 2001].map((year) =>
    daysIn(
      () => year,
      (at) => numbers[at],
    ),
  );
  if (leap.some(Number.isNaN)) return undefined;
  const fitsDays = isEvenlySpaced(leap) || isEvenlySpaced(common);
  const fitsYears = isEvenlySpaced(
    daysIn(
      (at) => 2000 + numbers[at],
      () => 1,
    ),
  );
  // Monthly figures fill a year before the next starts.
  const hasLongMonths = distinct(numbers) > distinct(months) && distinct(numbers) > 2;
  const isExcels = texts.every((text) => /-\d\d$/.test(text));
  if ((fitsYears && !fitsDays) || (isExcels && !hasLongMonths)) return undefined;
  const areAllDates = texts.every((text) => /\d\d$/.test(text));
  if (areAllDates && (!hasLongMonths || (isExcels && (fitsYears || !fitsDays)))) {
    const message = msg`${name} was read as months, so ${quoted(texts[0])} is in a year that ends in ${texts[0].slice(-2)}. If they are days, add the year in the file, or make them text with --type.`;
    return readAs(name, "date", "read-as-dates", message, "text");
  }
  const message = msg`${name} was read as text, since cells such as ${quoted(texts[0])} look like days with no year. Add the year in the file. If the numbers are years, make them dates with --type.`;
  return { type: "text", warnings: [warning("read-as-text", message)] };
}

const DETECTORS: Readonly<Record<Form, (candidate: PatternCandidate) => InferredType | undefined>> = {
  choices,
  exponentCodes,
  dottedMonths,
  versions,
  fiscalYears,
  monthsAndNumbers,
};

export function findPattern(
  name: string,
  samples: FormSamples,
  conventions: FileConventions,
): InferredType | undefined {
  const { wholes, tenths, largestWhole } = samples;
  const candidate = { name, texts: [...samples.texts], wholes, tenths, largestWhole, conventions };
  return samples
    .forms()
    .flatMap((form) => DETECTORS[form](candidate) ?? [])
    .at(0);
}
