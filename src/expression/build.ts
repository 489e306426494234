import type { Scale } from "../numeric/statistics.ts";
import {
  type CellReading,
  type Comparison,
  type Condition,
  type Constants,
  type Expression,
  isText,
  type Primitive,
  type Variable,
} from "./graph.ts";
import { variablesIn } from "./walk.ts";

export function named(name: string, definition: Expression | CellReading, needs: readonly Variable[] = []): Variable {
  return { op: "value", name, definition, needs, isText: isText(definition) };
}

/** The variables in these expressions that may be missing. */
export const numbersIn = (...expressions: Expression[]): Variable[] =>
  variablesIn(expressions).filter((variable) => !variable.isText);

/** A variable that needs every number in its definition. */
export const derived = (name: string, definition: Expression): Variable =>
  named(name, definition, numbersIn(definition));

export function constants(
  title: string,
  rowHeading: string,
  rows: readonly string[],
  columns: readonly (readonly [label: string, values: readonly number[]])[],
): Constants {
  return { title, rowHeading, rows, columns: columns.map(([label, values]) => ({ label, values })) };
}

export const constant = (table: Constants, row: number, column = 0): Expression => {
  return { op: "constant", table, row, column };
};
export const pick = (of: Variable, table: Constants, column = 0): Expression => ({ op: "pick", of, table, column });

/** Added from left to right, so that rounding goes as it does in `score`. */
export const sum = (terms: readonly Expression[]): Expression => (terms.length === 1 ? terms[0] : { op: "sum", terms });
export const negate = (of: Expression): Expression => ({ op: "negate", of });
export const minus = (left: Expression, right: Expression): Expression => sum([left, negate(right)]);
export const times = (left: Expression, right: Expression): Expression => ({ op: "times", left, right });
export const over = (left: Expression, right: Expression): Expression => ({ op: "over", left, right });
export const square = (of: Expression): Expression => ({ op: "square", of });
export const floor = (of: Expression): Expression => ({ op: "floor", of });
export const wideFloor = (of: Expression): Expression => ({ op: "floor", of, isWide: true });
/** From 0 up to the divisor, also below zero. */
export const modulo = (of: Expression, divisor: number): Expression =>
  minus(of, times(divisor, floor(over(of, divisor))));
export const abs = (of: Expression): Expression => ({ op: "abs", of });
export const least = (...terms: Expression[]): Expression => ({ op: "min", terms });
export const greatest = (...terms: Expression[]): Expression => ({ op: "max", terms });
export const call = (name: Primitive, ...args: Expression[]): Expression => ({ op: "call", name, args });
export const exp = (of: Expression): Expression => ({ op: "exp", of });
export const logistic = (logOdds: Expression): Expression => over(1, sum([1, exp(negate(logOdds))]));

export const equals = (left: Expression, right: Expression): Condition => ({ test: "=", left, right });

export const holds = (left: Expression, test: Comparison, right: Expression): Condition => ({ test, left, right });
export const whenMissing = (of: Variable): Condition => ({ test: "missing", of });

/** What the first condition that holds gives. */
export function firstOf(cases: readonly (readonly [Condition, Expression])[], otherwise: Expression): Expression {
  if (cases.length === 0) return otherwise;
  return { op: "choose", branches: cases.map(([when, gives]) => ({ when, gives })), otherwise };
}

export function either(when: Condition, gives: Expression, otherwise: Expression): Expression {
  return { op: "choose", branches: [{ when, gives }], otherwise };
}

/** The position of the first of the values that equals the least or the greatest of them. */
export function firstEqual(values: readonly Variable[], extreme: Variable): Expression {
  const branches = values.slice(0, -1).map((value, at) => ({ when: equals(value, extreme), gives: at + 1 }));
  return { op: "choose", branches, otherwise: values.length };
}

/** Returns a function that standardises a value with the centre and scale in a given row. */
export function scaler(
  title: string,
  rows: readonly string[],
  scales: readonly Scale[],
): (value: Expression, row: number) => Expression {
  const table = constants(title, "Term", rows, [
    ["Centre", scales.map(({ center }) => center)],
    ["Scale", scales.map(({ scale }) => scale)],
  ]);
  return (value, row) => over(minus(value, constant(table, row, 0)), constant(table, row, 1));
}

/** Splits items into chunks, for languages that limit the length of a list. */
export function inRuns<T>(items: readonly T[], length: number): T[][] {
  return Array.from({ length: Math.ceil(items.length / length) }, (_, at) =>
    items.slice(at * length, (at + 1) * length),
  );
}
