import { numbersFrom, range } from "../../base/arrays.ts";
import type { Pace } from "../../base/task.ts";
import { dot } from "../../numeric/statistics.ts";
import { rowOf, solveTransposedTriangle, type Square, zeroSquare } from "../../numeric/triangle.ts";
import type { LeastSquares } from "../least-squares.ts";
import type { FilterResult, ForecastPath } from "./forecast-path.ts";
import { fitColumns, type Regressors } from "./regressors.ts";

/** The terms are the intercept, the powers of time, a dummy for each period of the season but the first, and the regressors. */
export interface RegressionShape {
  readonly degree: number;
  /** 1 where there is no season. */
  readonly period: number;
  /** The place in the season of the first value. */
  readonly firstPlace: number;
}

export interface TrendRegression extends RegressionShape {
  /** How many periods lie behind it. The first value is at time 1. */
  readonly seen: number;
  /** The terms that do not depend on earlier ones. */
  readonly kept: readonly number[];
  readonly coefficients: readonly number[];
  /** R of the design, each row from its diagonal on. */
  readonly triangle: readonly (readonly number[])[];
  readonly df: number;
}

export const ownTermCount = ({ degree, period }: RegressionShape): number => degree + period;

/** `at` counts from `seen`, where the regressors start. */
function termAt(shape: RegressionShape, term: number, seen: number, regressors: Regressors, at: number): number {
  const { degree, period, firstPlace } = shape;
  if (term <= degree) return (seen + at + 1) ** term;
  if (term < ownTermCount(shape)) return Number((firstPlace + seen + at) % period === term - degree);
  return regressors[term - ownTermCount(shape)][at];
}

function rowsOf(regression: TrendRegression, count: number, regressors: Regressors): number[][] {
  const { kept, seen } = regression;
  return range(count).map((at) => kept.map((term) => termAt(regression, term, seen, regressors, at)));
}

/** The regression as it stands before the first value. */
export async function fitTrendRegression(
  values: Float64Array,
  shape: RegressionShape,
  regressors: Regressors,
  pace: Pace,
): Promise<{ regression: TrendRegression; solved: LeastSquares }> {
  const columns = range(ownTermCount(shape) + regressors.length).map((term) =>
    numbersFrom(values.length, (at) => termAt(shape, term, 0, regressors, at)),
  );
  const solved = await fitColumns(columns, values, pace);
  const { kept, coefficients } = solved;
  const triangle = kept.map((_, row) => Array.from(rowOf(solved.triangle, row).subarray(row)));
  const df = values.length - kept.length;
  return { regression: { ...shape, seen: 0, kept, coefficients: Array.from(coefficients), triangle, df }, solved };
}

/** New values move the time on, and change no coefficient. */
export function runRegression(
  from: TrendRegression,
  count: number,
  regressors: Regressors,
): FilterResult<TrendRegression> {
  const rows = rowsOf(from, count, regressors);
  return {
    predicted: numbersFrom(count, (at) => dot(rows[at], from.coefficients)),
    state: { ...from, seen: from.seen + count },
  };
}

export function squareOf({ triangle }: TrendRegression): Square {
  const square = zeroSquare(triangle.length);
  triangle.forEach((values, row) => square.values.set(values, row * square.size + row));
  return square;
}

export function forecastRegression(from: TrendRegression, count: number, regressors: Regressors): ForecastPath {
  const [rows, square] = [rowsOf(from, count, regressors), squareOf(from)];
  return {
    forecasts: numbersFrom(count, (at) => dot(rows[at], from.coefficients)),
    variances: numbersFrom(count, (at) => {
      const solved = solveTransposedTriangle(square, rows[at]);
      return 1 + dot(solved, solved);
    }),
  };
}
