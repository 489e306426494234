import { quoted } from "../../base/words.ts";
import { MONTHS, WEEKDAYS } from "../../table/dates.ts";
import {
  call,
  derived,
  either,
  equals,
  firstOf,
  floor,
  holds,
  least,
  minus,
  modulo,
  named,
  over,
  sum,
} from "../build.ts";
import { calendarDate, weekdayOf } from "../calendar.ts";
import type { Expression } from "../graph.ts";
import { asDate, asNumber, asText } from "./conversions.ts";
import { clockOf, outsideCalendar } from "./dates.ts";
import { roundedUnits } from "./math.ts";
import { Mistake, type Operand, resultOf, settled } from "./operand.ts";

// TEXT's formats, built from other operations so that every export has them.

interface FormatPart {
  /** A run of digit places, or a code for a part of a date, in lower case. Absent from literal text. */
  readonly code?: string;
  readonly text: string;
}

const FORMAT_PART =
  /"([^"]*)"|\\(.)|(am\/pm|y+|m+|d+|h+|s+|%|[0#][0#,]*(?:\.[0#]*,*)?|\.[0#]+)|([-+/():.,!^&'~{}<>= ]|\p{Sc})|(.)/gisu;

function refuse(format: string, why: string): never {
  const known = "Formats are made of 0 # , . % or of y m d h s AM/PM, with other text in quotation marks";
  throw new Mistake(`The format ${quoted(format)} ${why}. ${known}.`, 1);
}

function partsOf(section: string, format: string): FormatPart[] {
  return Array.from(
    section.matchAll(FORMAT_PART),
    ([text, inQuotes, escaped, code, , other]: (string | undefined)[]) => {
      // Excel shows most other letters as they are.
      if (other !== undefined && /[[\]@*_?"eEbBgGnN]/.test(other))
        refuse(format, `has ${quoted(other)}, which is not supported`);
      return { code: code?.toLowerCase(), text: inQuotes ?? escaped ?? text ?? "" };
    },
  );
}

const concat = (parts: readonly Expression[]): Expression =>
  parts.length > 1 ? call("concat", ...parts) : (parts[0] ?? "");

/** A whole number of 0 or more, with leading zeros up to a width. */
function padded(value: Expression, width: number): Expression {
  const digits = named("Digits", call("numberText", derived("Whole number", value)));
  if (width <= 1) return digits;
  return call("concat", call("slice", "0".repeat(width), 1, minus(width, call("length", digits))), digits);
}

function withThousands(text: Expression): Expression {
  const digits = named("Digits", text);
  const groups = [6, 5, 4, 3, 2, 1, 0].map((group) => {
    const end = minus(call("length", digits), 3 * group);
    const own = call("slice", digits, minus(end, 2), least(end, 3));
    return group === 0 ? own : either(holds(end, ">", 0), call("concat", own, ","), "");
  });
  return concat(groups);
}

/** A number's size in one section of a format, and the units of its last place. */
function sizeText(value: Expression, parts: readonly FormatPart[], format: string): [Expression, Expression] {
  const patterns = parts.filter(({ code }) => code !== undefined && code !== "%");
  if (patterns.length === 0) return [concat(parts.map(({ text }) => text)), 1];
  if (patterns.length > 1) refuse(format, "has text among its digits, which is not supported");
  const [, wholes = "", decimals, scalings = ""] = /^([0#,]*?)(?:\.([0#]*))?(,*)$/.exec(patterns[0].text) ?? [];
  const places = decimals?.length ?? 0;
  if (places > 15) refuse(format, "has more than 15 decimals");
  const shift = 2 * parts.filter(({ code }) => code === "%").length - 3 * scalings.length;
  const units = derived("Rounded size", roundedUnits(value, places + shift, "nearest"));
  const [whole, width] = [floor(over(units, 10 ** places)), wholes.replace(/^[#,]*|,/g, "").length];
  const digits = width === 0 ? either(equals(whole, 0), "", padded(whole, 1)) : padded(whole, width);
  const number = [wholes.includes(",") ? withThousands(digits) : digits];
  if (decimals !== undefined) {
    const fraction = derived("Decimals", modulo(units, 10 ** places));
    const needed = decimals.lastIndexOf("0") + 1;
    const shown = Array.from({ length: places - needed }, (_, at) => {
      return [equals(modulo(fraction, 10 ** (places - needed - at)), 0), needed + at] as const;
    });
    number.push(".", call("slice", padded(fraction, places), 1, firstOf(shown, places)));
  }
  return [concat(parts.flatMap((part) => (part === patterns[0] ? number : part.text))), units];
}

function numberText(value: Expression, sections: readonly FormatPart[][], format: string): Expression {
  const [[positive, units], negative, zero] = sections.map((parts) => sizeText(value, parts, format));
  const isNegative = holds(value, "<", 0);
  if (!negative) return concat([either(isNegative, either(equals(units, 0), "", "-"), ""), positive]);
  return either(isNegative, negative[0], zero ? either(equals(value, 0), zero[0], positive) : positive);
}

const nameAt = (position: Expression, names: readonly string[], length: number): Expression => {
  const subject = derived("Position", position);
  return firstOf(
    names.map((name, at) => [equals(subject, at + 1), name.slice(0, length)]),
    "",
  );
};

function dateText(value: Expression, parts: readonly FormatPart[], format: string): Expression {
  const { days, hour, minute, second } = clockOf(value);
  const { year, month, day } = calendarDate("the date", days);
  const codes = parts.filter(({ code }) => code !== undefined);
  const hasHalves = codes.some(({ code }) => code === "am/pm");
  const textOf = (part: FormatPart): Expression => {
    const { code, text } = part;
    if (code === undefined) return text;
    const [{ length }, at] = [code, codes.indexOf(part)];
    const isMinute = length < 3 && (codes[at - 1]?.code?.[0] === "h" || codes[at + 1]?.code?.[0] === "s");
    const nameLength = length === 3 ? 3 : length === 5 && code[0] === "m" ? 1 : Infinity;
    switch (code[0]) {
      case "a":
        return either(holds(hour, "<", 12), "AM", "PM");
      case "y":
        return length <= 2 ? padded(modulo(year, 100), 2) : padded(year, 4);
      case "m":
        return length < 3 ? padded(isMinute ? minute : month, length) : nameAt(month, MONTHS, nameLength);
      case "d":
        return length < 3 ? padded(day, length) : nameAt(sum([weekdayOf(days), 1]), WEEKDAYS, nameLength);
      case "h":
        return padded(hasHalves ? sum([modulo(sum([hour, 11]), 12), 1]) : hour, Math.min(length, 2));
      case "s":
        return padded(second, Math.min(length, 2));
      default:
        return refuse(format, "mixes digits with parts of a date");
    }
  };
  return concat(parts.map(textOf));
}

export function formatted(operand: Operand, format: string): Operand {
  if (operand.type === "boolean" || /^(general|@)$/i.test(format)) return asText(operand);
  const sections = format.split(/;(?=(?:[^"]*"[^"]*")*[^"]*$)/).map((section) => partsOf(section, format));
  const isDate = sections.flat().some(({ code = "" }) => /^[a-z]/.test(code));
  if (sections.length > (isDate ? 1 : 3)) refuse(format, "has too many sections");
  const of = settled(isDate ? asDate(operand) : asNumber(operand));
  if (!isDate) return resultOf("TEXT", "text", numberText(of.value, sections, format), [of]);
  return resultOf("TEXT", "text", dateText(of.value, sections[0], format), [of], outsideCalendar(of.value));
}
