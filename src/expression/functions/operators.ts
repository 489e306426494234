import { indexOfName } from "../../base/names.ts";
import { quoted } from "../../base/words.ts";
import { BOOLEAN_LABELS, truthOf } from "../../table/column.ts";
import { abs, call, derived, either, equals, floor, holds, minus, negate, over, sum, times } from "../build.ts";
import { lowerOf } from "../evaluate/texts.ts";
import { type Comparison, type Condition, type Expression, isOperation } from "../graph.ts";
import { asDate, asNumber, asText, TYPE_WORDS } from "./conversions.ts";
import {
  fixed,
  folded,
  isBlank,
  isFixed,
  Mistake,
  needsOf,
  type Operand,
  resultOf,
  settled,
  textIn,
  truth,
} from "./operand.ts";
import { hasNoValue, not } from "./presence.ts";

export type BinaryOperator = Comparison | "&" | "+" | "-" | "*" | "/" | "^";

/** A few units of a double's last place. Excel works to 15 digits, so to it 0.1 + 0.2 equals 0.3. */
export const TOLERANCE = 2 ** -50;

/** Beyond these, e to the power overflows or underflows, which some databases refuse. */
export const [LARGEST_LOGARITHM, SMALLEST_LOGARITHM] = [709.78, -708];

/** Names the side that a conversion refuses. */
function onSide(side: number, convert: () => Operand): Operand {
  try {
    return convert();
  } catch (error) {
    throw error instanceof Mistake ? new Mistake(error.message, side) : error;
  }
}

function nearly(left: Expression, test: Comparison, right: Expression): Condition {
  if (right === 0 || left === 0) return holds(left, test, right);
  const slack = typeof right === "number" ? Math.abs(right) * TOLERANCE : times(abs(right), TOLERANCE);
  if (test === "=" || test === "<>") return holds(abs(minus(left, right)), test === "=" ? "<=" : ">", slack);
  const sign = test === ">" || test === "<=" ? 1 : -1;
  if (typeof right === "number" && typeof slack === "number") return holds(left, test, right + sign * slack);
  return holds(left, test, sum([right, sign > 0 ? slack : negate(slack)]));
}

/** In the form in which it is compared with `other`. */
export function caseless(text: Expression, other?: Expression): Expression {
  if (typeof text === "string") return lowerOf(text);
  return typeof other === "string" ? call("lower", text, lowerOf(other)) : call("lower", text);
}

/** A text literal as a value of the other side's type. Excel would say that the two always differ. */
function comparable(operand: Operand, other: Operand): Operand {
  if (operand.type === other.type || other.type === "text") return operand;
  if (operand.type !== "text") return operand.type === "number" && other.type === "date" ? asDate(operand) : operand;
  const [word, labels] = [textIn(operand.value), other.labels ?? BOOLEAN_LABELS];
  if (isFixed(operand) && other.type === "date") return asDate(operand);
  if (isFixed(operand) && other.type === "boolean") {
    const value = Number(truthOf(word) ?? indexOfName(labels, word));
    if (value >= 0) return fixed("boolean", value);
    throw new Mistake(`This is compared with ${labels.join(" or ")}, so it cannot be ${quoted(word)}.`);
  }
  const advice = isFixed(operand)
    ? "Write the number without quotation marks."
    : other.type === "date"
      ? "Make a date of the text with DATE or VALUE."
      : "Put the other side in quotation marks, or make a number of the text with VALUE.";
  throw new Mistake(`This is text, and it is compared with ${TYPE_WORDS[other.type]}. ${advice}`);
}

export function compared(first: Operand, test: Comparison, second: Operand): Operand {
  if ((test === "=" || test === "<>") && (isBlank(first) || isBlank(second))) {
    const isEmpty = hasNoValue(isBlank(first) ? second : first);
    return test === "=" ? isEmpty : not(isEmpty);
  }
  const left = settled(onSide(0, () => comparable(first, second)));
  const right = settled(onSide(1, () => comparable(second, left)));
  const needs = needsOf([left, right]);
  if (left.type === "text")
    return truth(holds(caseless(left.value, right.value), test, caseless(right.value, left.value)), needs);
  const isExact = left.type === "boolean" || right.type === "boolean";
  return truth((isExact ? holds : nearly)(left.value, test, right.value), needs);
}

/** A missing value adds nothing. */
export function joined(operands: readonly Operand[]): Operand {
  const parts = operands.map(asText).flatMap((operand) => {
    const { value } = operand.needs.length > 0 ? settled(operand) : operand;
    return isOperation(value) && value.op === "call" && value.name === "concat" ? value.args : [value];
  });
  return { type: "text", value: parts.length === 1 ? parts[0] : call("concat", ...parts), needs: [] };
}

export function power(base: Operand, exponent: Operand, name: string): Operand {
  const [x, y] = [base.value, exponent.value];
  if (y === 2) return resultOf(name, "number", times(x, x), [base]);
  const logarithm = derived("Size of the power", either(equals(x, 0), 0, times(y, { op: "ln", of: abs(x) })));
  const ofZero = either(equals(x, 0), y, 1);
  const value = either(holds(logarithm, "<", SMALLEST_LOGARITHM), 0, call("power", x, y));
  return resultOf(
    name,
    "number",
    value,
    [base, exponent],
    [
      ...(typeof y === "number" && y > 0
        ? []
        : ([
            [holds(ofZero, "<", 0), "division"],
            [equals(ofZero, 0), "domain"],
          ] as const)),
      ...(Number.isInteger(y) ? [] : ([[holds(either(holds(x, "<", 0), floor(y), y), "<>", y), "domain"]] as const)),
      [holds(logarithm, ">", LARGEST_LOGARITHM), "overflow"],
    ],
  );
}

function added(first: Operand, operator: "+" | "-", second: Operand): Operand {
  const [isLeftDate, isRightDate] = [first.type === "date", second.type === "date"];
  const givesDate = operator === "+" ? isLeftDate !== isRightDate : isLeftDate && !isRightDate;
  const keepsDays = givesDate || (operator === "-" && isLeftDate);
  const [left, right] = [first, second].map((operand, side) =>
    keepsDays && operand.type === "date" ? operand : onSide(side, () => asNumber(operand)),
  );
  const terms = isOperation(left.value) && left.value.op === "sum" ? left.value.terms : [left.value];
  const value = sum([...terms, operator === "+" ? right.value : negate(right.value)]);
  return { type: givesDate ? "date" : "number", value, needs: needsOf([left, right]) };
}

function applied(first: Operand, operator: BinaryOperator, second: Operand): Operand {
  if (operator === "&") return joined([first, second]);
  if (operator === "+" || operator === "-") {
    // "2024-12-31" - [Date] is a number of days.
    const isDateText = operator === "-" && first.type === "text" && second.type === "date";
    return added(isDateText ? onSide(0, () => asDate(first)) : first, operator, second);
  }
  if (operator !== "*" && operator !== "/" && operator !== "^") return compared(first, operator, second);
  const [left, right] = [first, second].map((operand, side) => onSide(side, () => asNumber(operand)));
  if (operator === "*") return { type: "number", value: times(left.value, right.value), needs: needsOf([left, right]) };
  if (operator === "^") return power(settled(left), settled(right), "Power");
  const divisor = settled(right);
  const quotient = over(left.value, divisor.value);
  return resultOf("Quotient", "number", quotient, [left, divisor], [[equals(divisor.value, 0), "division"]]);
}

export const binary = (left: Operand, operator: BinaryOperator, right: Operand): Operand =>
  folded(applied(left, operator, right), [left, right]);

export function unary(operator: "+" | "-" | "%", operand: Operand): Operand {
  if (operator === "+") return operand;
  const { value, needs } = onSide(0, () => asNumber(operand));
  return folded({ type: "number", value: operator === "-" ? negate(value) : over(value, 100), needs }, [operand]);
}
