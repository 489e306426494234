import { quoted } from "../../base/words.ts";
import { BOOLEAN_LABELS, type ColumnType, truthOf } from "../../table/column.ts";
import { serialFromDate } from "../../table/dates.ts";
import {
  call,
  derived,
  either,
  equals,
  firstOf,
  floor,
  holds,
  whenMissing,
  minus,
  named,
  negate,
  over,
  sum,
  times,
  wideFloor,
} from "../build.ts";
import type { Condition, Expression } from "../graph.ts";
import {
  fixed,
  folded,
  isBlank,
  isFixed,
  missing,
  Mistake,
  type Operand,
  operandOf,
  resultOf,
  settled,
  textIn,
  truth,
} from "./operand.ts";

// Excel converts a value to the type that an operator or a function needs. As a number, a date is its serial number.

export const SERIAL_OF_1970 = serialFromDate(0, false);

export const TYPE_WORDS = { number: "a number", text: "text", date: "a date", boolean: "TRUE or FALSE" } as const;

const without = (text: Expression, signs: string): Expression =>
  Array.from(signs).reduce((rest, sign) => call("replace", rest, sign, ""), text);

/** Digits with a currency sign, thousands marks or a percent sign, or else an ISO date. */
function numberInText(operand: Operand): Operand {
  const { value, needs } = settled(operand);
  const bare = named("Digits", call("trim", without(value, "$€£")));
  const length = call("length", bare);
  const isPercent = equals(call("slice", bare, length, 1), "%");
  const digits = named("Digits", either(isPercent, call("trim", call("slice", bare, 1, minus(length, 1))), bare));
  const number = named("Number in text", call("readNumber", without(digits, ",")));
  const date = named("Date in text", call("readDate", bare));
  // Each comma must have three digits after it: 1,5 is not 15.
  const [comma, point] = [call("find", digits, ","), call("find", call("concat", digits, "."), ".")];
  const commas = minus(call("length", digits), call("length", without(digits, ",")));
  const misplaced = either(equals(comma, 0), 0, minus(minus(point, comma), times(4, commas)));
  const error: Expression = { op: "error", reason: "number" };
  const read = firstOf(
    [
      [whenMissing(number), either(whenMissing(date), error, sum([date, SERIAL_OF_1970]))],
      [holds(misplaced, "<>", 0), error],
      [isPercent, over(number, 100)],
    ],
    number,
  );
  return operandOf("number", named("VALUE", read, needs));
}

/** Refuses a literal that can never be converted. */
function converted(result: Operand, operand: Operand, advice: string): Operand {
  const known = folded(result, [operand]);
  if (isFixed(known) || !isFixed(operand)) return known;
  throw new Mistake(`${quoted(textIn(operand.value))} is not ${TYPE_WORDS[result.type]}. ${advice}`);
}

/** As `asNumber`, but text that is no number is an error in its row, even if it is a literal. */
export function valueOf(operand: Operand): Operand {
  return operand.type === "text" ? numberInText(operand) : asNumber(operand);
}

export function asNumber(operand: Operand): Operand {
  const { type, value, needs } = operand;
  if (isBlank(operand)) return missing("number");
  if (type === "text") return converted(numberInText(operand), operand, "To join texts, use &.");
  return folded({ type: "number", value: type === "date" ? sum([value, SERIAL_OF_1970]) : value, needs }, [operand]);
}

export function asDate(operand: Operand): Operand {
  if (operand.type === "date") return operand;
  if (isBlank(operand)) return missing("date");
  if (operand.type !== "text")
    return folded({ type: "date", value: sum([operand.value, -SERIAL_OF_1970]), needs: operand.needs }, [operand]);
  const date = named("Date in text", call("readDate", call("trim", operand.value)), operand.needs);
  const read = named("Date", either(whenMissing(date), { op: "error", reason: "date" }, date), operand.needs);
  return converted(operandOf("date", read), operand, 'Write it as DATE(2024, 12, 31) or "2024-12-31".');
}

export function asText(operand: Operand): Operand {
  if (operand.type === "text") return operand;
  if (operand.type === "boolean") {
    const [no, yes] = operand.labels ?? BOOLEAN_LABELS;
    return folded({ type: "text", value: either(testOf(operand), yes, no), needs: operand.needs }, [operand]);
  }
  const { value, needs } = settled(asNumber(operand));
  return folded({ type: "text", value: call("numberText", value), needs }, [operand]);
}

export function asBoolean(operand: Operand): Operand {
  const { type, value, needs } = operand;
  if (type === "boolean") return operand;
  if (isBlank(operand)) return missing("boolean");
  if (type === "number") return folded(truth(holds(value, "<>", 0), needs), [operand]);
  const word = isFixed(operand) && type === "text" ? truthOf(textIn(value)) : undefined;
  if (word !== undefined) return fixed("boolean", Number(word));
  const example = type === "text" ? '[Fuel] = "Diesel"' : "[Date] > DATE(2024, 12, 31)";
  throw new Mistake(`A condition is needed here, but this is ${TYPE_WORDS[type]}. Compare it, as in ${example}.`);
}

/** Where a boolean is true. It may be tested only where none of its needs is missing. */
export const testOf = ({ test, value }: Operand): Condition => test ?? holds(value, "<>", 0);

/** Without its fraction. */
export function asWhole(operand: Operand): Operand {
  const number = settled(asNumber(operand));
  const { value } = number;
  const whole = either(holds(value, "<", 0), negate(wideFloor(negate(value))), wideFloor(value));
  return folded(resultOf("Whole number", "number", whole, [number]), [number]);
}

/** A date's day, without its time. */
export function asDay(operand: Operand): Operand {
  const date = asDate(operand);
  // A sum of hours may fall a hair short of midnight.
  const day = derived("Day", floor(sum([settled(date).value, 5e-9])));
  return folded(operandOf("date", day), [date]);
}

export const CONVERSIONS: Readonly<Record<ColumnType, (operand: Operand) => Operand>> = {
  number: asNumber,
  text: asText,
  date: asDate,
  boolean: asBoolean,
};

/** Values that are to share one column, in the type that holds them all. The empty text fits any type. */
export function inOneType(operands: readonly Operand[]): Operand[] {
  const [first = "text", second, ...others] = new Set(operands.filter((one) => !isBlank(one)).map(({ type }) => type));
  const type = second === undefined ? first : [first, second, ...others].includes("text") ? "text" : "number";
  return operands.map(CONVERSIONS[type]);
}
