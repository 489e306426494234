import { blendWeights, type ErrorProducts, errorProducts } from "../../algorithms/blend-weights.ts";
import { indicatorOf, range } from "../../base/arrays.ts";
import type { RawData } from "../../learning/training-data.ts";
import { estimatesOf, weightedMean } from "../../models/blend.ts";
import type { PlainPredictions } from "../../models/parts.ts";
import type { BlendModel } from "../../models/predictive.ts";
import { predictionsFrom } from "../../models/stored-tree.ts";
import { extent } from "../../numeric/statistics.ts";

/** The rows are resampled in about this many blocks. */
const BLOCKS = 100;
/** The limits lie this share of the target's range beyond it. */
const MARGIN = 0.1;

export function limitsOf({ target, training }: Pick<RawData, "target" | "training">): BlendModel["limits"] {
  const [least, greatest] = extent(training.actual);
  const margin = MARGIN * (greatest - least);
  return "classes" in target
    ? undefined
    : [least >= 0 ? Math.max(0, least - margin) : least - margin, greatest + margin];
}

/** One fold's held-out rows, with each model's predictions of them. */
export interface BlendFold {
  readonly actual: Float64Array;
  readonly byModel: readonly PlainPredictions[];
}

export interface BlendWeights {
  /** For each model. Most are 0. */
  readonly weights: Float64Array;
  /** For each fold, the predictions by these weights, and by weights fitted to the other folds alone, whose error is fair. */
  predict(): Record<"byFold" | "crossFitted", PlainPredictions[]>;
}

/** Fits a blend's weights to out-of-fold predictions, by squared error. */
export function fitWeights(
  data: Pick<RawData, "target" | "training" | "seed">,
  folds: readonly BlendFold[],
  limits: BlendModel["limits"],
): BlendWeights {
  const [{ target, seed }, [least, greatest]] = [data, extent(data.training.actual)];
  // So that the squares of very large or very small errors can be added.
  const unit = greatest - least || 1;
  const estimatesIn = ({ byModel }: BlendFold): (readonly Float64Array[])[] =>
    byModel.map((own) => estimatesOf(own, limits));
  const blocks = folds.map((fold): ErrorProducts[] => {
    const { actual } = fold;
    const observed =
      "classes" in target ? target.classes.levels.map((_, index) => indicatorOf(actual, index)) : [actual];
    const errors = estimatesIn(fold).map((lists) =>
      lists.map((values, index) => values.map((value, row) => (value - observed[index][row]) / unit)),
    );
    const count = Math.min(actual.length, Math.ceil(BLOCKS / folds.length));
    const edge = (block: number): number => Math.floor((block * actual.length) / count);
    return range(count).map((block) => errorProducts(errors, edge(block), edge(block + 1)));
  });
  const rows = data.training.rows.length;
  const weights = blendWeights(blocks.flat(), rows, seed);
  const without = (at: number): Float64Array =>
    folds.length > 1 ? blendWeights(blocks.toSpliced(at, 1).flat(), rows, seed) : weights;
  const blended = (weightsIn: (at: number) => Float64Array): PlainPredictions[] =>
    folds.map((fold, at) => predictionsFrom(target, weightedMean(estimatesIn(fold), weightsIn(at))));
  return { weights, predict: () => ({ byFold: blended(() => weights), crossFitted: blended(without) }) };
}
