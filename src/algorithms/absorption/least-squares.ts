import { concatenated, gather, numbersFrom, range } from "../../base/arrays.ts";
import { type Pace, paced, type Slices, withoutShare } from "../../base/task.ts";
import { forEachBlock, type RowSource } from "../../numeric/blocks.ts";
import { absorbRows } from "../../numeric/kernels/algebra.ts";
import { emptyPoints, pointAt } from "../../numeric/points.ts";
import { dot } from "../../numeric/statistics.ts";
import { columnOfSquare, rowOf, type Square, zeroSquare } from "../../numeric/triangle.ts";
import { type LeastSquares, type RegressionData, solveLeastSquares } from "../least-squares.ts";
import { type Dummies, type GroupMeans, groupMeans, withDummies, withinGroups } from "../group-means.ts";

/** What is left of a column is rounding when it is under this share of the column's length. */
const DEPENDENCE_TOLERANCE = 1e-10;

/**
 * Rotates a row into the triangle, whose last column is the response, and gives the square that it adds to the residual
 * sum. NaN means that the row raised the rank instead. `least` is what each column's rounding may leave.
 */
function rotateIn(triangle: Square, row: Float64Array, least: Float64Array): number {
  const last = triangle.size - 1;
  for (let pivot = 0; pivot < last; pivot++) {
    const own = rowOf(triangle, pivot);
    if (own[pivot] === 0) {
      if (Math.abs(row[pivot]) <= least[pivot]) continue;
      own.set(row.subarray(pivot), pivot);
      return NaN;
    }
    const length = Math.hypot(own[pivot], row[pivot]);
    const [cosine, sine] = [own[pivot] / length, row[pivot] / length];
    for (let column = pivot; column <= last; column++) {
      const above = own[column];
      own[column] = cosine * above + sine * row[column];
      row[column] = cosine * row[column] - sine * above;
    }
  }
  return row[last] ** 2;
}

/** What a group adds to the triangle within the groups, once it has no dummy. */
const rowOfGroup = ({ weights, means }: GroupMeans, group: number): Float64Array =>
  pointAt(means, group).map((mean) => mean * Math.sqrt(weights[group]));

/**
 * The sequential sums of squares of the columns before the dummies, and of the dummies, with NaN for one that depends
 * on earlier columns. Taking the dummies out from the last to the first gives the models that adding them in order does.
 */
function* sequentialSquares(within: Square, groups: GroupMeans, first: number): Slices<[Float64Array, Float64Array]> {
  const [count, columns] = [groups.weights.length - 1, [...range(first), within.size - 1]];
  const least = numbersFrom(first, (column) => {
    const between = groups.weights.map((weight, group) => Math.sqrt(weight) * pointAt(groups.means, group)[column]);
    const own = concatenated(columnOfSquare(within, column), between);
    return DEPENDENCE_TOLERANCE * Math.sqrt(dot(own, own));
  });
  const [triangle, squares] = [zeroSquare(first + 1), new Float64Array(count + 1)];
  for (let row = 0; row < within.size; row++) {
    rotateIn(triangle, gather(rowOf(within, row), columns), least);
    yield 0;
  }
  for (let group = count; group >= 0; group--) {
    squares[group] =
      groups.weights[group] > 0 ? rotateIn(triangle, gather(rowOfGroup(groups, group), columns), least) : NaN;
    yield 1 - group / count;
  }
  return [columnOfSquare(triangle, first).map((effect) => effect ** 2), squares.subarray(0, count)];
}

/** As `fitLeastSquares` of the design with the dummies put in, in time that does not grow with their number. */
export async function fitAbsorbed(
  { design, response, weights }: RegressionData,
  { first, count, members }: Dummies,
  pace: Pace,
): Promise<LeastSquares> {
  const source: RowSource = {
    rows: design.rows,
    columns: design.columns + 1,
    read(start, length, values) {
      design.read(start, length, values);
      values.set(response.subarray(start, start + length), design.columns * length);
    },
  };
  // The rows that mark no dummy are a last group.
  const all = members.map((member) => (member < 0 ? count : member));
  const groups = await groupMeans(source, { count: count + 1, members: all }, weights, () => pace(0));
  const whole = zeroSquare(source.columns);
  await forEachBlock(withinGroups(source, all, groups.means), pace, (block) =>
    absorbRows(whole, block, weights?.subarray(block.start, block.start + block.count).map(Math.sqrt)),
  );
  const [ofEarlier, ofDummies] = await paced(sequentialSquares(whole, groups, first), withoutShare(pace));
  const estimable = range(count).filter((group) => !Number.isNaN(ofDummies[group]));
  for (const group of range(count + 1))
    if (group === count || Number.isNaN(ofDummies[group]))
      absorbRows(whole, { count: 1, values: rowOfGroup(groups, group) });

  const fit = await paced(solveLeastSquares(whole), withoutShare(pace));
  const [earlier, later] = [fit.kept.filter((column) => column < first), fit.kept.filter((column) => column >= first)];
  const means = emptyPoints(estimable.length, fit.kept.length);
  const coefficients = numbersFrom(estimable.length, (at) => {
    const own = pointAt(groups.means, estimable[at]);
    pointAt(means, at).set(gather(own, fit.kept));
    return own[design.columns] - dot(pointAt(means, at), fit.coefficients);
  });
  return {
    ...fit,
    kept: [...earlier, ...estimable.map((group) => first + group), ...later.map((column) => column + count)],
    coefficients: withDummies(fit.coefficients, earlier.length, coefficients),
    sequentialSS: concatenated(
      gather(ofEarlier, earlier),
      gather(ofDummies, estimable),
      fit.sequentialSS.subarray(earlier.length),
    ),
    absorbed: { first: earlier.length, weights: gather(groups.weights, estimable), means },
  };
}
