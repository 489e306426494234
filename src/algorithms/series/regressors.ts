import type { Pace } from "../../base/task.ts";
import { fitLeastSquares, type LeastSquares } from "../least-squares.ts";

/** A column for each regressor, from the first period in question. It may run on beyond the last. */
export type Regressors = readonly Float64Array[];

export const regressorsFrom = (regressors: Regressors, first: number): Regressors =>
  regressors.map((column) => column.subarray(first));

/** Least squares, with an effect for every column: NaN for one that the earlier ones account for. */
export async function fitColumns(
  columns: Regressors,
  response: Float64Array,
  pace: Pace,
): Promise<LeastSquares & { effects: number[] }> {
  const read = (start: number, count: number, values: Float64Array): void =>
    columns.forEach((column, at) => values.set(column.subarray(start, start + count), at * count));
  const design = { rows: response.length, columns: columns.length, read };
  const fit = await fitLeastSquares({ design, response }, () => pace());
  return { ...fit, effects: columns.map((_, at) => fit.coefficients[fit.kept.indexOf(at)] ?? NaN) };
}

/** An effect that is NaN counts as none. */
export function lessEffects(values: Float64Array, regressors: Regressors, effects: ArrayLike<number>): Float64Array {
  const rest = regressors.length > 0 ? values.slice() : values;
  regressors.forEach((column, which) => {
    const effect = effects[which] || 0;
    for (let at = 0; at < rest.length; at++) rest[at] -= effect * column[at];
  });
  return rest;
}
