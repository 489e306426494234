import { numbersFrom } from "../base/arrays.ts";
import { type Pace, paced, slicedList, type Slices, unpaced, withoutShare } from "../base/task.ts";
import { forEachBlock, type RowSource } from "../numeric/blocks.ts";
import { accurateTriangle } from "../numeric/cholesky.ts";
import { absorbRows, addCrossProducts } from "../numeric/kernels/algebra.ts";
import { independentColumns } from "../numeric/qr.ts";
import { dot, sumOfSquaresAbout } from "../numeric/statistics.ts";
import {
  columnOfSquare,
  inverseRow,
  leadingSquare,
  solveTriangle,
  type Square,
  zeroSquare,
} from "../numeric/triangle.ts";
import type { Absorbed } from "./group-means.ts";

export interface RegressionData {
  readonly design: RowSource;
  readonly response: Float64Array;
  /** All positive. */
  readonly weights?: Float64Array;
}

export interface LeastSquares {
  /** The design's columns that do not depend on earlier ones. Everything else here is about these alone. */
  readonly kept: readonly number[];
  readonly coefficients: Float64Array;
  /** R of the weighted design. */
  readonly triangle: Square;
  /** R of the weighted design with the response as a last column. */
  readonly withResponse: Square;
  /** How much each column lowers the residual sum of squares, when added in order. */
  readonly sequentialSS: Float64Array;
  readonly rss: number;
  /** The dummies that the two triangles leave out. */
  readonly absorbed?: Absorbed;
}

/** Accumulates every block into one square, with the response as a last column. */
async function condense(
  { design, response, weights }: RegressionData,
  accumulate: typeof absorbRows,
  pace: Pace,
): Promise<Square> {
  const whole = zeroSquare(design.columns + 1);
  await forEachBlock(design, pace, (block) => {
    const { start, count, values } = block;
    values.set(response.subarray(start, start + count), design.columns * count);
    accumulate(whole, block, weights?.subarray(start, start + count).map(Math.sqrt));
  });
  return whole;
}

/** How many of a long table's first rows are tried, to see whether cross products will be accurate enough. */
const TRIED_ROWS = 20_000;

/** By QR or, for a long and well-conditioned table, by cross products, which take a third of the time. */
export async function fitLeastSquares(data: RegressionData, pace: Pace): Promise<LeastSquares> {
  const byProducts = async (rows: number, ownPace: Pace): Promise<Square | undefined> =>
    paced(
      accurateTriangle(await condense({ ...data, design: { ...data.design, rows } }, addCrossProducts, ownPace)),
      withoutShare(pace),
    );
  const { rows } = data.design;
  const isPromising = rows >= 5 * TRIED_ROWS && (await byProducts(TRIED_ROWS, () => pace(0)));
  const whole = (isPromising && (await byProducts(rows, pace))) || (await condense(data, absorbRows, pace));
  return paced(solveLeastSquares(whole), withoutShare(pace));
}

/** From R of the weighted design with the response as a last column, which is overwritten. */
export const leastSquaresOf = (whole: Square): LeastSquares => unpaced(solveLeastSquares(whole));

export function* solveLeastSquares(whole: Square): Slices<LeastSquares> {
  const { triangle: withResponse, kept } = yield* independentColumns(whole, whole.size - 1);
  const effects = columnOfSquare(withResponse, kept.length);
  return {
    kept,
    coefficients: solveTriangle(withResponse, effects.subarray(0, -1)),
    triangle: leadingSquare(withResponse, kept.length),
    withResponse,
    sequentialSS: effects.subarray(0, -1).map((effect) => effect ** 2),
    rss: effects[kept.length] ** 2,
  };
}

/** The diagonal of (R'R)⁻¹. */
export function unscaledVariances(triangle: Square): Float64Array {
  return numbersFrom(triangle.size, (at) => sumOfSquaresAbout(inverseRow(triangle, at), 0));
}

/** (R'R)⁻¹, row by row. */
export function* unscaledCovariance(triangle: Square): Slices<Float64Array[]> {
  const { size } = triangle;
  const inverse = yield* slicedList(size, (row) => inverseRow(triangle, row));
  const rows = inverse.map(() => new Float64Array(size));
  for (let row = 0; row < size; row++) {
    // The inverse is a triangle too, so the products before its diagonal are zero.
    const own = inverse[row].subarray(row);
    for (let other = 0; other <= row; other++)
      rows[other][row] = rows[row][other] = dot(own, inverse[other].subarray(row));
    yield row / size;
  }
  return rows;
}
