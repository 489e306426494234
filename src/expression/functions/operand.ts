import type { ColumnType } from "../../table/column.ts";
import { call, either, firstOf, holds, named, numbersIn } from "../build.ts";
import { REASONS } from "../evaluate/registers.ts";
import { evaluateFixed } from "../evaluate/run.ts";
import { type Condition, type ErrorReason, type Expression, isOperation, type Variable } from "../graph.ts";

/** A part of a formula, with its type. */
export interface Operand {
  readonly type: ColumnType;
  /** It means something only where none of `needs` is missing. */
  readonly value: Expression;
  readonly needs: readonly Variable[];
  /** How its column spells false and true. */
  readonly labels?: readonly [string, string];
  /** For a boolean, the test that it is the outcome of. */
  readonly test?: Condition;
  /** Its value is a variable that is missing, or empty text, wherever the operand is missing. */
  readonly isSettled?: boolean;
}

/** Something wrong in a formula. The checker adds the place: that of an argument, or else of the whole call. */
export class Mistake extends Error {
  readonly argument: number | undefined;

  constructor(message: string, argument?: number) {
    super(message);
    this.argument = argument;
  }
}

/** The conditions under which there is no result. */
export type Failures = readonly (readonly [when: Condition, reason: ErrorReason])[];

export const fixed = (type: ColumnType, value: number | string): Operand => ({ type, value, needs: [] });

/** Its value is known without any row. */
export const isFixed = ({ value, needs }: Operand): boolean => !isOperation(value) && needs.length === 0;

/** The text of a literal. Empty for anything else. */
export const textIn = (value: Expression): string => (typeof value === "string" ? value : "");

/** The empty text, which formulas write for "nothing". */
export const isBlank = (operand: Operand): boolean => isFixed(operand) && operand.value === "";

export const needsOf = (operands: readonly Operand[]): Variable[] => [
  ...new Set(operands.flatMap(({ needs }) => needs)),
];

/** A variable that is missing where it has no value. Text has none where it is empty. */
export function operandOf(type: ColumnType, value: Variable): Operand {
  if (type !== "text") return { type, value, needs: [value], isSettled: true };
  const isGiven = named(`${value.name} is given`, either(holds(call("length", value), ">", 0), 1, null));
  return { type, value, needs: [isGiven], isSettled: true };
}

export function missing(type: ColumnType, reason?: ErrorReason): Operand {
  const nothing = named("Nothing", reason ? { op: "error", reason } : null);
  return { type, value: type === "text" ? "" : nothing, needs: [nothing] };
}

export function truth(test: Condition, needs: readonly Variable[]): Operand {
  return { type: "boolean", value: either(test, 1, 0), needs, test };
}

/** With a value that is a literal or a variable, and so can be used many times, and by itself. */
export function settled(operand: Operand, name = "Part"): Operand {
  const { type, value, needs, labels } = operand;
  if (isFixed(operand) || operand.isSettled) return operand;
  const isOwnNeed = needs.length === 1 && needs[0] === value;
  const variable = isOwnNeed ? needs[0] : named(name, value, needs);
  return { type, value: variable, needs: type === "text" ? needs : [variable], labels, isSettled: true };
}

/** A result that needs its arguments, and every number that it is made of. */
export function resultOf(
  name: string,
  type: ColumnType,
  value: Expression,
  args: readonly Operand[],
  failures: Failures = [],
): Operand {
  const tested = failures.flatMap(([when]) => (when.test === "missing" ? [] : [when.left, when.right]));
  const needs = [...new Set([...needsOf(args), ...numbersIn(value, ...tested)])];
  const possible = failures.filter(([when]) => !neverHolds(when));
  if (possible.length === 0) return { type, value, needs };
  const errors = possible.map(([when, reason]) => [when, { op: "error", reason }] as const);
  if (type !== "text") return operandOf(type, named(name, firstOf(errors, value), needs));
  return { type, value, needs: [named(`${name} has a result`, firstOf(errors, 1), needs)] };
}

function neverHolds(when: Condition): boolean {
  if (when.test === "missing" || isOperation(when.left) || isOperation(when.right)) return false;
  const [vector] = evaluateFixed([either(when, 1, 0)]);
  return "values" in vector && vector.values[0] === 0;
}

/** The result as a literal, if its arguments are literals. */
export function folded(result: Operand, args: readonly Operand[]): Operand {
  if (isFixed(result) || !args.every(isFixed)) return result;
  const { type, value, needs } = result;
  const [vector, given] = evaluateFixed([named("", value, needs), named("", 1, needs)]);
  const reason = REASONS.at((vector.errors?.[0] || REASONS.length + 1) - 1);
  if (reason || ("values" in given && Number.isNaN(given.values[0]))) return missing(type, reason);
  if ("levels" in vector) return fixed(type, vector.levels.at(0) ?? "");
  return Number.isNaN(vector.values[0]) ? missing(type) : fixed(type, vector.values[0]);
}
