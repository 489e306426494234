import type { Absorbed } from "../../algorithms/group-means.ts";
import type { LeastSquares } from "../../algorithms/least-squares.ts";
import { allLinearTerms } from "../../algorithms/subsets/linear.ts";
import { plainNumbers } from "../../base/arrays.ts";
import { paced, slicedList, startStep } from "../../base/task.ts";
import { type Fit, modelHead } from "../../learning/learner.ts";
import { type Design, factorDesign, rowsInMemory, type TrainingRows } from "../../learning/regression/design.ts";
import type { RegressionSettings } from "../../learning/regression/options.ts";
import { fitPenalized, type PenalizedFit, storeNonzero } from "../../learning/regression/penalized.ts";
import { searchSubsets, type SubsetFamily, type SubsetResults } from "../../learning/regression/subsets.ts";
import type { TrainingData } from "../../learning/training-data.ts";
import type { AbsorbedDummies, LinearModel } from "../../models/linear.ts";
import type { NumberTarget } from "../../models/parts.ts";
import { storeTerms } from "../../models/terms.ts";
import { fUpperTail } from "../../numeric/distributions.ts";
import { pointAt } from "../../numeric/points.ts";
import { mean, sum } from "../../numeric/statistics.ts";
import { rowOf } from "../../numeric/triangle.ts";

/** The sums of squares of a fit. Without a constant they are uncentred, as in R. */
export interface Variation {
  readonly explained: number;
  readonly rss: number;
  readonly total: number;
  readonly modelDf: number;
  readonly residualDf: number;
  readonly totalDf: number;
  readonly variance: number;
}

function variationOf({ sequentialSS, rss }: LeastSquares, rows: number, hasConstant: boolean): Variation {
  const parts = sequentialSS.subarray(Number(hasConstant));
  const [explained, residualDf] = [sum(parts), rows - sequentialSS.length];
  return {
    explained,
    rss,
    total: explained + rss,
    modelDf: parts.length,
    residualDf,
    totalDf: parts.length + residualDf,
    variance: rss / residualDf,
  };
}

export function rSquaredOf(
  rss: number,
  size: number,
  { total, totalDf }: Variation,
): { rSquared: number; adjRSquared: number } {
  return { rSquared: 1 - rss / total, adjRSquared: 1 - rss / (totalDf - size) / (total / totalDf) };
}

function linearFamily(fit: LeastSquares, rows: number, hasConstant: boolean): SubsetFamily {
  const full = variationOf(fit, rows, hasConstant);
  return {
    full: (pace) => allLinearTerms(fit.withResponse, Number(hasConstant), pace),
    statistic: (smaller, larger) => (smaller.loss - larger.loss) / (larger.loss / (full.totalDf - larger.terms.length)),
    measure: ({ terms: { length: size }, loss: rss }) => {
      const dropped = full.modelDf - size;
      return {
        rss,
        deviance: rss,
        cp: rss / full.variance + 2 * (size + Number(hasConstant)) - rows,
        ...rSquaredOf(rss, size, full),
        probability:
          dropped === 0 ? 1 : fUpperTail((rss - full.rss) / dropped / full.variance, dropped, full.residualDf),
      };
    },
    mostSubsets: 2 ** 50,
  };
}

function storedGroups({ first, weights, means }: Absorbed): AbsorbedDummies {
  return {
    first,
    weights: plainNumbers(weights),
    means: Array.from(weights, (_, at) => plainNumbers(pointAt(means, at))),
  };
}

export interface LinearFit extends Fit<LinearModel> {
  readonly training: TrainingRows<NumberTarget>;
  /** Of all terms, and of those in the model. */
  readonly full: Design;
  readonly design: Design;
  readonly subsets: SubsetResults | undefined;
  readonly variation: Variation;
}

export async function fitLinear(
  data: TrainingData<NumberTarget>,
  options: RegressionSettings,
): Promise<LinearFit | (PenalizedFit & Fit<LinearModel>)> {
  if (options.penalty) {
    const fit = await fitPenalized(data, options.penalty, options);
    return { ...fit, model: { ...modelHead("linear", data), ...storeNonzero(data, fit.terms, fit.coefficients) } };
  }
  const { actual, weights } = data.training;
  return linearRegression({ ...rowsInMemory(data, actual, options), meanWeight: weights ? mean(weights) : 1 }, options);
}

export async function linearRegression(
  training: TrainingRows<NumberTarget> & { readonly meanWeight: number },
  options: RegressionSettings,
): Promise<LinearFit> {
  const { inputs, count, control } = training;
  const { constant, confidence } = options;
  const full = await factorDesign(training);
  const subsets = await searchSubsets(full.terms, linearFamily(full.leastSquares, count, constant), options, control);
  const design = subsets?.refit ? await factorDesign(training, subsets.refit.chosen) : full;
  const { terms, leastSquares: fit } = design;
  const variation = variationOf(fit, count, constant);
  const { residualDf, variance } = variation;
  const rows = slicedList(fit.triangle.size, (row) => plainNumbers(rowOf(fit.triangle, row)));
  const model: LinearModel = {
    ...modelHead("linear", training),
    ...storeTerms(inputs, terms, fit.coefficients),
    intervals: {
      confidence,
      sigma: Math.sqrt(variance),
      residualDf,
      weight: training.meanWeight,
      triangle: await paced(rows, startStep(control, "Storing the model")),
      ...(fit.absorbed && { absorbed: storedGroups(fit.absorbed) }),
    },
  };
  return { model, training, full, design, subsets, variation };
}
