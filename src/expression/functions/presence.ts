import { call, either, equals, firstOf, whenMissing, named } from "../build.ts";
import type { Condition, Expression, Variable } from "../graph.ts";
import { inOneType, testOf } from "./conversions.ts";
import { fixed, isFixed, type Operand, operandOf, settled, truth } from "./operand.ts";

// The operations that do not simply pass a missing value on.

/** A number that is missing just where the operand is. */
export function presenceOf({ needs }: Operand): Variable | 1 {
  return needs.length === 0 ? 1 : needs.length === 1 ? needs[0] : named("Is given", 1, needs);
}

export function isAbsent(operand: Operand): Operand {
  const presence = presenceOf(settled(operand));
  return presence === 1 ? fixed("boolean", 0) : truth(whenMissing(presence), []);
}

/** Empty text counts too, since it is a missing value once it is in a cell. */
export function hasNoValue(operand: Operand): Operand {
  if (operand.type !== "text") return isAbsent(operand);
  const [text, presence] = [settled(operand), presenceOf(operand)];
  const isEmpty = truth(equals(call("length", text.value), 0), []);
  return presence === 1
    ? isEmpty
    : { type: "boolean", value: either(whenMissing(presence), 1, isEmpty.value), needs: [] };
}

export function not(operand: Operand): Operand {
  return { type: "boolean", value: either(testOf(operand), 0, 1), needs: operand.needs };
}

/** The outcome of the first test that is true. A missing test makes the result missing, unless an earlier one is true. */
export function chosen(name: string, tests: readonly Operand[], outcomes: readonly Operand[]): Operand {
  const values = inOneType(outcomes).map((outcome) => settled(outcome));
  const [{ type, labels }, { needs }] = [values[0], tests[0]];
  const choice = (gives: readonly Expression[], ofMissing: (need: Variable) => Expression): Expression => {
    const cases = tests.flatMap((test, at): (readonly [Condition, Expression])[] => [
      ...test.needs
        .filter((need) => !needs.includes(need))
        .map((need) => [whenMissing(need), ofMissing(need)] as const),
      [testOf(test), gives[at]],
    ]);
    return firstOf(cases, gives[tests.length]);
  };
  const plain = values.map(({ value }) => value);
  if (type !== "text") {
    const value = choice(plain, (need) => need);
    return { ...operandOf(type, named(name, value, needs)), labels };
  }
  const value = choice(plain, () => "");
  if (values.every(isFixed) && tests.every((test) => test.needs.every((need) => needs.includes(need))))
    return { type, value, needs };
  const presence = choice(values.map(presenceOf), (need) => need);
  return { type, value, needs: [named(`${name} has a result`, presence, needs)] };
}

/** AND, where `decisive` is 0, and OR, where it is 1. As in SQL, one decisive value outweighs any missing ones. */
export function combined(name: string, operands: readonly Operand[], decisive: 0 | 1): Operand {
  const values = operands.map((operand) => settled(operand).value);
  const variables = values.filter((value) => typeof value === "object" && value?.op === "value");
  const value = firstOf(
    [
      ...values.map((one) => [equals(orElse(one, 1 - decisive), decisive), decisive] as const),
      ...variables.map((one) => [whenMissing(one), one] as const),
    ],
    1 - decisive,
  );
  return operandOf("boolean", named(name, value));
}

/** `value` is a literal or a variable. */
export function orElse(value: Expression, otherwise: Expression): Expression {
  return typeof value === "object" && value?.op === "value" ? { op: "coalesce", of: value, otherwise } : value;
}
