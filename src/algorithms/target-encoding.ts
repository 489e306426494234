// Categories are numbered from 0, and no value is missing.

import { indexesWhere, range } from "../base/arrays.ts";
import { zeroArrays } from "../numeric/points.ts";
import { Random } from "../numeric/random.ts";
import { dot, mean } from "../numeric/statistics.ts";
import { meansTest } from "./dependence.ts";

export const CROSS_FITTING_FOLDS = 10;

/** The significance level at which the categories' means count as different. */
const SIGNIFICANCE = 0.01;

export interface TargetMeans {
  /** For each category, its mean, shrunk towards the overall mean the more, the fewer rows it has. */
  readonly means: Float64Array;
  readonly overall: number;
  /** For each row, the same from the other folds only, so that its own target does not leak in. */
  readonly crossFitted: Float64Array;
}

function totalsBy(categories: Float64Array, count: number, values: Float64Array, rows: Uint32Array): Float64Array[] {
  const [sizes, totals] = zeroArrays(2, count);
  for (const row of rows) {
    sizes[categories[row]]++;
    totals[categories[row]] += values[row];
  }
  return [sizes, totals];
}

/** Whether the target's mean differs among the categories, with a Bonferroni correction for `tests` tests. */
export function differsAmong(categories: Float64Array, target: Float64Array, tests = 1): boolean {
  const { statistic, pValue } = meansTest(target, categories);
  return statistic === Infinity || pValue < SIGNIFICANCE / tests;
}

/** The rows of each fold, at random. */
export function randomFolds(rowCount: number, seed: number): Uint32Array[] {
  const order = indexesWhere(rowCount);
  new Random(seed).shuffle(order);
  const edge = (fold: number): number => Math.floor((fold * rowCount) / CROSS_FITTING_FOLDS);
  return range(CROSS_FITTING_FOLDS).map((fold) => order.subarray(edge(fold), edge(fold + 1)));
}

/** The smoothing is the empirical Bayes estimate: the variance within categories over the variance between them. */
export function targetMeans(
  categories: Float64Array,
  count: number,
  target: Float64Array,
  folds: readonly Uint32Array[],
): TargetMeans {
  const [overall, order] = [mean(target), indexesWhere(target.length)];
  const deviations = target.map((value) => value - overall);
  const [sizes, totals] = totalsBy(categories, count, deviations, order);
  const present = sizes.filter((size) => size > 0).length;
  const usualSize = (order.length - dot(sizes, sizes) / order.length) / (present - 1);
  const { statistic } = meansTest(target, categories);
  const smoothing = statistic > 1 ? usualSize / (statistic - 1) : order.length;
  const smoothed = (total: number, size: number): number => overall + (size > 0 ? total / (size + smoothing) : 0);

  const crossFitted = new Float64Array(order.length);
  for (const rows of folds) {
    const [ownSizes, ownTotals] = totalsBy(categories, count, deviations, rows);
    for (const row of rows) {
      const category = categories[row];
      crossFitted[row] = smoothed(totals[category] - ownTotals[category], sizes[category] - ownSizes[category]);
    }
  }
  return { means: totals.map((total, at) => smoothed(total, sizes[at])), overall, crossFitted };
}
