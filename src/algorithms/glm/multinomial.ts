// The likelihood of more than two classes, in the form that the logistic solver takes.

import { type Pace, paced } from "../../base/task.ts";
import { slicedCholesky } from "../../numeric/cholesky.ts";
import { zeroArrays } from "../../numeric/points.ts";
import { extent, type Scale, sum } from "../../numeric/statistics.ts";
import { rowOf } from "../../numeric/triangle.ts";
import type { Likelihood } from "../logistic.ts";
import { type ColumnMatrix, multiplyColumns, standardize } from "./columns.ts";
import { hessianMatrixOf } from "./hessian.ts";
import { Loss, nullIntercepts, type Response, sharesOf } from "./loss.ts";

/** Keeps the information matrix invertible when probabilities reach 0 or 1. */
const LEAST_PIVOT = 1e-15;

function standardCoefficients(scales: readonly Scale[], original: Float64Array): Float64Array {
  const standard = original.map((value, at) => value * scales[at % scales.length].scale);
  original.forEach((value, at) => (standard[at - (at % scales.length)] += value * scales[at % scales.length].center));
  return standard;
}

/** Turns derivatives by the standardised columns' coefficients into those by the original ones, times a factor. */
function unstandardize(scales: readonly Scale[], slopes: Float64Array, factor: number): void {
  for (let at = slopes.length - 1; at >= 0; at--) {
    const { center, scale } = scales[at % scales.length];
    slopes[at] = factor * (scale * slopes[at] + center * slopes[at - (at % scales.length)]);
  }
}

/**
 * The coefficients are those of each class but the first, one class after another. The columns are overwritten: cross
 * products lose fewer digits once they are standardised.
 */
export async function multinomialLikelihood(
  columns: ColumnMatrix,
  given: Omit<Response, "hasBase">,
  hasConstant: boolean,
  ownPace: Pace,
): Promise<Likelihood> {
  const response = { ...given, hasBase: true };
  const [{ actual, weights }, shares] = [response, sharesOf(response)];
  const sizes = columns.columns.map(({ values }) => Math.max(...extent(values).map(Math.abs)));
  const matrix = await standardize(columns, shares, hasConstant, ownPace);
  const [{ scales }, loss, total] = [
    matrix,
    new Loss(matrix, response, shares),
    weights ? sum(weights) : actual.length,
  ];
  const [hessian, intercepts] = [hessianMatrixOf(loss), nullIntercepts(response, shares)];
  const start = new Float64Array(intercepts.length * scales.length);
  if (hasConstant) intercepts.forEach((intercept, index) => (start[index * scales.length] = intercept));
  return {
    columns: start.length,
    successShare: NaN,
    start,
    async at(coefficients, pace) {
      const deviance = 2 * total * (await loss.at(standardCoefficients(scales, coefficients), pace));
      const gradient = await loss.descent(pace);
      const triangle = await paced(slicedCholesky(await hessian(pace), LEAST_PIVOT, true), pace);
      unstandardize(scales, gradient, total);
      for (let row = 0; row < triangle.size; row++) unstandardize(scales, rowOf(triangle, row), Math.sqrt(total));
      return { coefficients, deviance, rss: NaN, gradient, triangle };
    },
    async margins(direction, pace) {
      const scores = zeroArrays(intercepts.length + 1, matrix.rows);
      await multiplyColumns(matrix, standardCoefficients(scales, direction), scores.slice(1), pace);
      let [least, greatest] = [Infinity, -Infinity];
      scores.forEach((other, index) =>
        actual.forEach((own, row) => {
          if (own === index) return;
          least = Math.min(least, scores[own][row] - other[row]);
          greatest = Math.max(greatest, scores[own][row] - other[row]);
        }),
      );
      return [least, greatest];
    },
    sizes: () => Promise.resolve(start.map((_, at) => sizes[at % sizes.length])),
  };
}
