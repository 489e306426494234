// (R'R)⁻¹ of a design with absorbed dummies, from the triangle of its other columns.

import { numbersFrom } from "../../base/arrays.ts";
import { slicedList, type Slices } from "../../base/task.ts";
import { pointAt } from "../../numeric/points.ts";
import { dot } from "../../numeric/statistics.ts";
import { solveTransposedTriangle, type Square } from "../../numeric/triangle.ts";
import type { Absorbed } from "../group-means.ts";

/** The whole diagonal, and the part of the matrix that is `among` some columns, row by row. */
export function* absorbedCovariance(
  triangle: Square,
  { first, weights, means }: Absorbed,
  among: readonly number[],
): Slices<{ variances: Float64Array; unscaled: Float64Array[] }> {
  const isDummy = (column: number): boolean => column >= first && column < first + means.rows;
  // A dummy's coefficient is its group's mean response, less its other means times their coefficients.
  const inverse = yield* slicedList(triangle.size + means.rows, (column) => {
    const own = isDummy(column) ? pointAt(means, column - first).map((mean) => -mean) : new Float64Array(triangle.size);
    if (!isDummy(column)) own[column < first ? column : column - means.rows] = 1;
    return solveTransposedTriangle(triangle, own);
  });
  const entry = (row: number, column: number): number =>
    dot(inverse[row], inverse[column]) + (row === column && isDummy(row) ? 1 / weights[row - first] : 0);
  const unscaled = yield* slicedList(among.length, (row) =>
    numbersFrom(among.length, (at) => entry(among[row], among[at])),
  );
  return { variances: numbersFrom(inverse.length, (at) => entry(at, at)), unscaled };
}
