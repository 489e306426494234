import {
  abs,
  call,
  derived,
  either,
  equals,
  holds,
  whenMissing,
  least,
  greatest,
  minus,
  named,
  negate,
  over,
  sum,
  times,
  wideFloor,
} from "../build.ts";
import type { Expression } from "../graph.ts";
import { inOneType } from "./conversions.ts";
import { amount, type Fallible, type FormulaFunction, number, optional, strict, whole } from "./definition.ts";
import { fixed, type Operand, operandOf, resultOf, settled } from "./operand.ts";
import { LARGEST_LOGARITHM, power, SMALLEST_LOGARITHM, TOLERANCE } from "./operators.ts";
import { orElse } from "./presence.ts";

/** What a size may be off by, since 1.005 is held as 1.00499…. It stays far below a half. */
const slackOf = (size: Expression): Expression => least(times(size, TOLERANCE), 2 ** -10);

const ROUNDINGS = {
  nearest: (size: Expression) => wideFloor(sum([size, slackOf(size), 0.5])),
  down: (size: Expression) => wideFloor(sum([size, slackOf(size)])),
  up: (size: Expression) => negate(wideFloor(minus(slackOf(size), size))),
};

const MOST_PLACES = 100;

function tenToThe(places: Expression, sign: 1 | -1): Expression {
  if (typeof places === "number") return Number(`1e${Math.min(Math.max(sign * places, 0), MOST_PLACES)}`);
  return derived("Power of ten", call("power", 10, least(greatest(times(sign, places), 0), MOST_PLACES)));
}

const scaled = (value: Expression, by: Expression, divisor: Expression): Expression => {
  const product = by === 1 ? value : times(value, by);
  return divisor === 1 ? product : over(product, divisor);
};

/** A number's size in whole units of its last decimal place. */
export function roundedUnits(value: Expression, places: Expression, way: keyof typeof ROUNDINGS): Expression {
  return ROUNDINGS[way](derived("Size", scaled(abs(value), tenToThe(places, 1), tenToThe(places, -1))));
}

function rounding(way: keyof typeof ROUNDINGS, help: string): FormulaFunction {
  return strict("number", [number("number"), optional(whole("digits"), fixed("number", 0))], help, (value, places) => {
    const units = derived("Rounded size", roundedUnits(value, places, way));
    const size = scaled(units, tenToThe(places, -1), tenToThe(places, 1));
    // From there on, a double has no digits to round off.
    return either(holds(units, ">=", 1e15), value, times(either(holds(value, "<", 0), -1, 1), size));
  });
}

const ofPositive = (of: Expression, value: Expression): Fallible => ({
  value,
  failures: [[holds(of, "<=", 0), "domain"]],
});

function logarithm(of: Expression, base: Expression): Fallible {
  const value = base === 10 ? call("log10", of) : over({ op: "ln", of }, { op: "ln", of: base });
  const { failures } = ofPositive(of, value);
  return { value, failures: [...failures, [holds(base, "<=", 0), "domain"], [equals(base, 1), "division"]] };
}

const variablesAmong = (args: readonly Operand[]): Operand["needs"] => args.flatMap(({ needs }) => needs);

/** A function of several values in one row, which skips those that are missing. */
function across(help: string, compute: (args: readonly Operand[], name: string) => Operand): FormulaFunction {
  return {
    parameters: [amount("number")],
    repeats: 1,
    help,
    build: (args, name) =>
      compute(
        inOneType(args).map((one) => settled(one)),
        name,
      ),
  };
}

function extreme(op: "min" | "max"): (args: readonly Operand[], name: string) => Operand {
  return (args, name) => {
    const values = args.map(({ value }) => value);
    const literal = values.find((value) => typeof value === "number");
    // A missing value is replaced by another of the values.
    const [last, ...others] = variablesAmong(args).toReversed();
    const some =
      literal ??
      named(
        "Any value",
        others.reduce<Expression>((rest, one) => orElse(one, rest), last),
      );
    const terms = values.map((value) => orElse(value, some));
    return operandOf(args[0].type, named(name, { op, terms }, typeof some === "number" ? [] : [some]));
  };
}

const total = (args: readonly Operand[]): Expression => sum(args.map(({ value }) => orElse(value, 0)));

function average(args: readonly Operand[], name: string): Operand {
  const variables = variablesAmong(args);
  const given = variables.map((one) => either(whenMissing(one), 0, 1));
  const count = named("Count", sum([args.length - variables.length, ...given]));
  return operandOf(args[0].type, named(name, either(equals(count, 0), null, over(total(args), count))));
}

export const MATH: Readonly<Record<string, FormulaFunction>> = {
  ABS: strict("number", [number("number")], "A number without its sign.", abs),
  ROUND: rounding("nearest", "Rounds to a number of decimals, a half away from zero. Digits of -2 round to hundreds."),
  ROUNDUP: rounding("up", "Rounds away from zero."),
  ROUNDDOWN: rounding("down", "Rounds toward zero."),
  INT: {
    parameters: [amount("number")],
    help: "Rounds down to a whole number, or a date with a time to its day.",
    build: (args, name) =>
      resultOf(name, args[0].type, wideFloor(sum([args[0].value, slackOf(abs(args[0].value))])), args),
  },
  MOD: strict(
    "number",
    [number("number"), number("divisor")],
    "The remainder of a division, with the sign of the divisor.",
    (of, by) => ({ value: minus(of, times(by, wideFloor(over(of, by)))), failures: [[equals(by, 0), "division"]] }),
  ),
  SIGN: strict("number", [number("number")], "1 for a positive number, -1 for a negative one, and 0 for zero.", (of) =>
    either(holds(of, ">", 0), 1, either(holds(of, "<", 0), -1, 0)),
  ),
  SQRT: strict("number", [number("number")], "The square root.", (of) => ({
    value: { op: "sqrt", of },
    failures: [[holds(of, "<", 0), "domain"]],
  })),
  POWER: {
    parameters: [number("number"), number("exponent")],
    help: "A number raised to a power, as with ^.",
    build: ([base, exponent], name) => power(base, exponent, name),
  },
  EXP: strict("number", [number("number")], "e raised to a power.", (of) => ({
    value: either(holds(of, "<", SMALLEST_LOGARITHM), 0, call("exponential", of)),
    failures: [[holds(of, ">", LARGEST_LOGARITHM), "overflow"]],
  })),
  LN: strict("number", [number("number")], "The natural logarithm.", (of) => ofPositive(of, { op: "ln", of })),
  LOG: strict(
    "number",
    [number("number"), optional(number("base"), fixed("number", 10))],
    "The logarithm to a base, which is 10 unless it is given.",
    logarithm,
  ),
  LOG10: strict("number", [number("number")], "The logarithm to the base 10.", (of) => logarithm(of, 10)),
  MIN: across("The least of several values in a row. With one argument, the least in a group.", extreme("min")),
  MAX: across("The greatest of several values in a row. With one argument, the greatest in a group.", extreme("max")),
  SUM: {
    parameters: [number("number")],
    repeats: 1,
    help: "The total of several values in a row. With one argument, the total of a group.",
    build: (args, name) => operandOf("number", named(name, total(args))),
  },
  AVERAGE: across("The mean of several values in a row. With one argument, the mean of a group.", average),
};
