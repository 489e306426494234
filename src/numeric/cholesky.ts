import { type Slices, unpaced } from "../base/task.ts";
import { dot } from "./statistics.ts";
import { inverseRow, rowOf, type Square, zeroSquare } from "./triangle.ts";

/** As `choleskyTriangle`, for a matrix that may be large. */
export function* slicedCholesky(products: Square, tolerance: number, invertible: boolean): Slices<Square> {
  const { size } = products;
  const triangle = zeroSquare(size);
  const r = triangle.values;
  for (let row = 0; row < size; row++) {
    const left = rowOf(products, row).slice();
    for (let above = 0; above < row; above++) {
      const weight = r[above * size + row];
      for (let column = row; column < size; column++) left[column] -= weight * r[above * size + column];
    }
    const least = tolerance * products.values[row * size + row];
    if (left[row] > least || invertible) {
      r[row * size + row] = Math.sqrt(Math.max(left[row], least));
      for (let column = row + 1; column < size; column++) r[row * size + column] = left[column] / r[row * size + row];
    }
    yield row / size;
  }
  return triangle;
}

/**
 * R, where R'R is the given matrix of cross products, of which the upper triangle is read. Where less than the share
 * `tolerance` of a column's square remains after taking out the earlier ones, its row is zero or, if R has to stay
 * `invertible`, has that share on its diagonal.
 */
export function choleskyTriangle(products: Square, tolerance: number, invertible = false): Square {
  return unpaced(slicedCholesky(products, tolerance, invertible));
}

/** The largest variance inflation allowed. Cross products lose about as many digits as it has, and QR half as many. */
const MOST_INFLATION = 1e4;

/** R from cross products, unless the columns are so collinear that R would have under 11 good digits. */
export function* accurateTriangle(products: Square): Slices<Square | undefined> {
  const { size, values } = products;
  const triangle = yield* slicedCholesky(products, 0, false);
  for (let column = 0; column < size; column++) {
    const row = inverseRow(triangle, column);
    if (!(dot(row, row) * values[column * size + column] <= MOST_INFLATION)) return undefined;
    yield column / size;
  }
  return triangle;
}
