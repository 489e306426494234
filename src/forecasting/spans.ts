import * as z from "zod";
import { msg, optionName } from "../base/message.ts";
import { Refusal } from "../base/problems.ts";
import { counted } from "../base/words.ts";
import { LONGEST_HORIZON } from "../models/forecast.ts";
import { numberFromText, type OptionType, wholeNumber } from "../options/values.ts";
import { DAY } from "../table/dates.ts";
import { stepInWords, type TimeStep, UNIT_LENGTHS } from "../table/steps.ts";

/** A number of periods, or a length of time such as "6 months". */
export type Span = number | string;

const YEAR = 365.25 * DAY;
const LENGTHS: Readonly<Record<string, number>> = { ...UNIT_LENGTHS, month: YEAR / 12, quarter: YEAR / 4, year: YEAR };
const SPAN = new RegExp(`^([1-9]\\d{0,5}) *(${Object.keys(LENGTHS).join("|")})s?$`);

export function spanFrom(least: number): OptionType<Span> {
  const count = wholeNumber(least, LONGEST_HORIZON);
  return {
    ...count,
    schema: z.union([count.schema, z.string().regex(SPAN)]),
    expects: `${count.expects}, or a time such as "6 months"`,
    suggestions: ["4 weeks", "3 months", "6 months", "1 year", "2 years"],
    fromText: (typed) => numberFromText(typed.trim().toLowerCase()),
  };
}

function lengthOf(step: TimeStep): number {
  return step.unit === "working-day" ? LENGTHS.week / step.weekdays.length : step.size * LENGTHS[step.unit];
}

/** To the nearest period, and at least one. `option` is the one that gave the span. */
export function periodsIn(span: Span, step: TimeStep, option: string): number {
  if (typeof span === "number") return span;
  const [, count, unit] = SPAN.exec(span) ?? [];
  const periods = Math.max(1, Math.round((Number(count) * LENGTHS[unit]) / lengthOf(step)));
  if (periods <= LONGEST_HORIZON) return periods;
  const message =
    step.unit === "number"
      ? msg`${optionName(option)} can be a length of time only where --time holds dates. Give a number of periods.`
      : msg`At a step of ${stepInWords(step)}, ${span} is more than ${counted(LONGEST_HORIZON, "period")}. Lower ${optionName(option)}.`;
  throw new Refusal("bad-option", message, option);
}
