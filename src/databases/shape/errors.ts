// SQL has only NULL for an error. To count them as the evaluator does, a second expression says why a value is missing.

import { either, equals, firstOf, holds, named, whenMissing } from "../../expression/build.ts";
import { errorCode, REASONS } from "../../expression/evaluate/registers.ts";
import { outerOperations } from "../../expression/evaluate/run.ts";
import {
  type Case,
  type Condition,
  type ErrorReason,
  type Expression,
  isReading,
  type Operation,
  type Variable,
} from "../../expression/graph.ts";
import { partsOf } from "../../expression/walk.ts";

/** Expressions that give an error's code or 0. The first error among them counts. */
type Causes = readonly Expression[];

const firstError = (causes: Causes): Expression =>
  firstOf(
    causes.slice(0, -1).map((cause) => [holds(cause, ">", 0), cause]),
    causes.at(-1) ?? 0,
  );

/** A value that an empty cell leaves missing has no error, whatever else went wrong on the way. */
function ofVariable({ name, needs, definition }: Variable, causesOf: (of: Expression) => Causes): Causes {
  const causes = [...new Set([...needs, isReading(definition) ? null : definition].flatMap(causesOf))];
  if (causes.length === 0) return [];
  const isEmpty = (need: Variable): Condition =>
    causesOf(need).length === 0
      ? whenMissing(need)
      : equals(either(whenMissing(need), firstError(causesOf(need)), 1), 0);
  const cleared = needs.map((need) => [isEmpty(need), 0] as const);
  return [named(`Error of ${name}`, firstOf(cleared, firstError(causes)))];
}

function ofOperation(operation: Operation, causesOf: (of: Expression) => Causes): Causes {
  if (operation.op === "error") return [errorCode(operation.reason)];
  if (operation.op === "value") return ofVariable(operation, causesOf);
  if (operation.op !== "choose") return [...new Set(partsOf(operation).flatMap(causesOf))];
  const { branches, otherwise } = operation;
  // A row has the errors of the comparisons on its way, and then those of the branch that it takes.
  const compared = ({ when }: Case): Causes =>
    when.test === "missing" ? [] : [when.left, when.right].flatMap(causesOf);
  const outcomes = [...branches.map(({ gives }) => gives), otherwise];
  if (outcomes.flatMap(causesOf).length + branches.flatMap(compared).length === 0) return [];
  const cases = branches.flatMap((branch) => [
    ...[...new Set(compared(branch))].map((cause) => [holds(cause, ">", 0), cause] as const),
    [branch.when, firstError(causesOf(branch.gives))] as const,
  ]);
  return [firstOf(cases, firstError(causesOf(otherwise)))];
}

/** The errors that a value may meet, and an expression that gives the `errorCode` of a row's, or 0. */
export function errorsOf(value: Expression): { reasons: ErrorReason[]; code: Expression } {
  const [operations, causes] = [outerOperations([value]), new Map<Expression, Causes>()];
  const causesOf = (of: Expression): Causes => causes.get(of) ?? [];
  for (const operation of operations) causes.set(operation, ofOperation(operation, causesOf));
  const reasons = REASONS.filter((reason) => operations.some((one) => one.op === "error" && one.reason === reason));
  return { reasons: causesOf(value).length > 0 ? reasons : [], code: firstError(causesOf(value)) };
}
