import { msg } from "../base/message.ts";
import { type Warning, warning } from "../base/problems.ts";
import { quoted } from "../base/words.ts";
import { textAt } from "../table/column.ts";
import { detectStep, isOnItsDay } from "../table/detect-step.ts";
import { monthOf, type TimeStep } from "../table/steps.ts";
import { stridesOf } from "./gaps.ts";
import type { Periods, SeriesSource } from "./observations.ts";

/** Warns if row order was used though there is a date column, which may contradict it. */
export function unusedDateWarnings({ table, time }: SeriesSource): Warning[] {
  const dates = table.columns.find(({ type }) => type === "date");
  if (time || dates?.type !== "date") return [];
  const known = dates.values.filter((date) => !Number.isNaN(date));
  if (known.length < 2) return [];
  const name = quoted(dates.name);
  const rises = known.every((date, at) => at === 0 || date > known[at - 1]);
  const isEven = rises && stridesOf(detectStep(known, true), known).every((stride) => stride === 1);
  const outcome = isEven
    ? "so periods have no dates, and no season is suggested"
    : `but ${name} ${rises ? "has gaps or uneven steps" : "does not rise from row to row"}`;
  const message = msg`The rows were taken in order, as even periods, ${outcome}. To go by the dates, add --time ${name}.`;
  return [warning("time-unused", message, isEven ? { options: { time: dates.name } } : undefined)];
}

export function looseDayWarnings({ time }: SeriesSource, step: TimeStep, { times }: Periods): Warning[] {
  if (!time || step.unit !== "month" || times.every((date) => isOnItsDay(step, date))) return [];
  const message = `The dates in ${quoted(time.name)} fall on different days of the month. Each was taken to stand for its month.`;
  return [{ code: "loose-dates", message }];
}

/** Codes from 202401 to 202412 are as likely to be weeks as months, until a new year shows which. */
export function codeWarnings({ time }: SeriesSource, step: TimeStep, { times, rows }: Periods): Warning[] {
  if (time?.type === "text") {
    const message = `The years in ${quoted(time.name)} are shown as numbers, so ${quoted(textAt(time, rows[0]) ?? "")} is ${times[0]}.`;
    return [{ code: "time-codes", message }];
  }
  const [first, last] = [times[0], times[times.length - 1]].map((date) => Math.floor(monthOf(date) / 12));
  if (time?.type !== "number" || (step.unit !== "month" && step.unit !== "week")) return [];
  if (step.unit === "month" ? first < last : time.values[rows[0]] > 1e6) return [];
  const period = step.unit === "month" ? "a month" : "an ISO week, which starts on Monday";
  const message = msg`The numbers in ${quoted(time.name)} were read as a year and ${period}. If they are something else, leave --time out.`;
  return [warning("time-codes", message)];
}

/** The squares of smaller errors round to zero. */
const SMALLEST_SIZE = 1e-150;

export function tinyWarnings({ value }: SeriesSource, { values }: Periods): Warning[] {
  if (values.some((one) => Math.abs(one) >= SMALLEST_SIZE) || values.every((one) => one === 0)) return [];
  const message = `The values of ${quoted(value.name)} are too small to be squared, so fitted constants, errors and intervals cannot be trusted. Multiply them by a power of ten.`;
  return [{ code: "tiny-values", message }];
}
