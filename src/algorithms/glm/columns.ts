// A design matrix held by columns, in which a dummy costs only the rows that it marks.

import { gather, indexesWhere } from "../../base/arrays.ts";
import type { Pace } from "../../base/task.ts";
import type { Scale } from "../../numeric/statistics.ts";

export interface DesignColumn {
  /** The ascending rows that `values` are for; all others are zero. Without this, there is a value for every row. */
  readonly rows?: Uint32Array;
  readonly values: Float64Array;
}

export interface ColumnMatrix {
  readonly rows: number;
  readonly columns: readonly DesignColumn[];
}

export const entriesOf = ({ columns }: ColumnMatrix): number =>
  columns.reduce((total, { values }) => total + values.length, 0);

export function dotColumn({ rows, values }: DesignColumn, byRow: Float64Array): number {
  let [even, odd, at] = [0, 0, 0];
  if (rows) for (; at < values.length; at++) even += values[at] * byRow[rows[at]];
  for (; at + 1 < values.length; at += 2) {
    even += values[at] * byRow[at];
    odd += values[at + 1] * byRow[at + 1];
  }
  return even + odd + (at < values.length ? values[at] * byRow[at] : 0);
}

export function addColumn(byRow: Float64Array, { rows, values }: DesignColumn, factor: number): void {
  if (rows) for (let at = 0; at < values.length; at++) byRow[rows[at]] += factor * values[at];
  else for (let at = 0; at < values.length; at++) byRow[at] += factor * values[at];
}

/** Four full columns from `at`, if they are. Taking them together saves most of the loads and stores by row. */
function fourAt(columns: readonly DesignColumn[], at: number): Float64Array[] | undefined {
  const four = columns.slice(at, at + 4);
  return four.length === 4 && four.every(({ rows }) => !rows) ? four.map(({ values }) => values) : undefined;
}

function addFour(byRow: Float64Array, [a, b, c, d]: Float64Array[], factors: Float64Array): void {
  const [ofA, ofB, ofC, ofD] = [factors[0], factors[1], factors[2], factors[3]];
  for (let row = 0; row < byRow.length; row++)
    byRow[row] += ofA * a[row] + ofB * b[row] + (ofC * c[row] + ofD * d[row]);
}

function dotFour(sums: Float64Array, [a, b, c, d]: Float64Array[], byRow: Float64Array): void {
  let ofA = 0;
  let ofB = 0;
  let ofC = 0;
  let ofD = 0;
  for (let row = 0; row < byRow.length; row++) {
    const value = byRow[row];
    ofA += value * a[row];
    ofB += value * b[row];
    ofC += value * c[row];
    ofD += value * d[row];
  }
  sums.set([ofA, ofB, ofC, ofD]);
}

/** Sets each output to the matrix times its own run of the coefficients. */
export async function multiplyColumns(
  { columns }: ColumnMatrix,
  coefficients: Float64Array,
  outputs: readonly Float64Array[],
  pace: Pace,
): Promise<void> {
  for (const [index, output] of outputs.entries()) {
    const own = coefficients.subarray(index * columns.length);
    const used = indexesWhere(columns.length, (at) => own[at] !== 0);
    const [kept, factors] = [Array.from(used, (at) => columns[at]), gather(own, used)];
    output.fill(0);
    for (let at = 0; at < kept.length;) {
      const four = !kept[at].rows && fourAt(kept, at);
      if (four) addFour(output, four, factors.subarray(at));
      else addColumn(output, kept[at], factors[at]);
      at += four ? 4 : 1;
    }
    await pace();
  }
}

/** Sets the sums to each column's dot product with `byRow`. */
export function dotColumns(sums: Float64Array, { columns }: ColumnMatrix, byRow: Float64Array): void {
  for (let at = 0; at < columns.length;) {
    const four = !columns[at].rows && fourAt(columns, at);
    if (four) dotFour(sums.subarray(at), four, byRow);
    else sums[at] = dotColumn(columns[at], byRow);
    at += four ? 4 : 1;
  }
}

/** A column that marks more than this share of the rows is quicker to work with in full. */
const MOST_SPARSE_SHARE = 0.25;

/** The weighted mean and standard deviation. The weights add up to 1. */
function momentsOf({ rows, values }: DesignColumn, weights: Float64Array): Scale {
  // Measuring from a value of the column makes the spread of a constant exactly zero.
  const origin = rows ? 0 : values[0];
  let [covered, shift, squares] = [0, 0, 0];
  for (let at = 0; at < values.length; at++) {
    const weight = weights[rows ? rows[at] : at];
    covered += weight;
    shift += weight * (values[at] - origin);
  }
  for (let at = 0; at < values.length; at++)
    squares += weights[rows ? rows[at] : at] * (values[at] - origin - shift) ** 2;
  return { center: origin + shift, scale: Math.sqrt(squares + (rows ? (1 - covered) * shift ** 2 : 0)) };
}

export interface StandardMatrix extends ColumnMatrix {
  /** The first column is all ones. */
  readonly hasConstant: boolean;
  readonly scales: readonly Scale[];
}

/**
 * Scales each column to a standard deviation of 1, overwriting it. With a constant, full columns are centred too, which
 * changes only the intercept. A column that does not vary is emptied.
 */
export async function standardize(
  matrix: ColumnMatrix,
  weights: Float64Array,
  hasConstant: boolean,
  pace: Pace,
): Promise<StandardMatrix> {
  const [columns, scales]: [DesignColumn[], Scale[]] = [[], []];
  for (const [at, given] of matrix.columns.entries()) {
    const isFilled = given.rows && given.rows.length > MOST_SPARSE_SHARE * matrix.rows;
    const column: DesignColumn = isFilled ? { values: new Float64Array(matrix.rows) } : given;
    if (isFilled) addColumn(column.values, given, 1);
    const { center: mean, scale } = momentsOf(column, weights);
    if (scale > 0) {
      const [center, { values }] = [hasConstant && !column.rows ? mean : 0, column];
      for (let row = 0; row < values.length; row++) values[row] = (values[row] - center) / scale;
      scales.push({ center, scale });
    } else scales.push({ center: 0, scale: 1 });
    columns.push(
      scale > 0 || (hasConstant && at === 0) ? column : { rows: new Uint32Array(), values: new Float64Array() },
    );
    await pace();
  }
  return { rows: matrix.rows, columns, hasConstant, scales };
}

/** From coefficients of the standardised columns, one run after another, to those of the original ones. */
export function inOriginalUnits({ scales }: StandardMatrix, standard: Float64Array): Float64Array {
  const original = standard.map((value, at) => value / scales[at % scales.length].scale);
  for (let first = 0; first < original.length; first += scales.length)
    scales.forEach(({ center }, at) => (original[first] -= center * original[first + at]));
  return original;
}
