import { brierAt, logLossAt } from "../../algorithms/accuracy.ts";
import { concatenated, numbersFrom } from "../../base/arrays.ts";
import type { Sample } from "../../learning/prepare.ts";
import type { RawData } from "../../learning/training-data.ts";
import { decideClasses } from "../../models/classes.ts";
import type { PlainPredictions } from "../../models/parts.ts";
import { mean, standardDeviation } from "../../numeric/statistics.ts";

/** A model's predictions for some rows, with the actual values. */
export interface HeldOutPredictions extends PlainPredictions {
  readonly actual: Float64Array;
}

/** How classes are judged. A number is always judged by its squared error. */
export type Score = "brier" | "log-loss" | "error";

export function joinPredictions(parts: readonly HeldOutPredictions[]): HeldOutPredictions {
  return {
    actual: concatenated(...parts.map(({ actual }) => actual)),
    predicted: concatenated(...parts.map(({ predicted }) => predicted)),
    probabilities: parts[0].probabilities.map((_, index) =>
      concatenated(...parts.map((part) => part.probabilities[index])),
    ),
  };
}

/** One for each row. */
export function lossesOf({ actual, predicted, probabilities }: HeldOutPredictions, score: Score): Float64Array {
  if (probabilities.length === 0) return numbersFrom(actual.length, (row) => (actual[row] - predicted[row]) ** 2);
  if (score === "error") return numbersFrom(actual.length, (row) => Number(actual[row] !== predicted[row]));
  const lossAt = score === "brier" ? brierAt : logLossAt;
  return numbersFrom(actual.length, (row) => lossAt(actual, probabilities, row));
}

/** Infinite for predictions that are not numbers. */
export function meanLoss(predictions: HeldOutPredictions, score: Score): number {
  const loss = mean(lossesOf(predictions, score));
  return Number.isNaN(loss) ? Infinity : loss;
}

/**
 * Whether a model's extra loss, row by row, is within some standard errors of none. One wild prediction makes the
 * standard error as large as the gap, so the gap must also be under `mostShare` of the best one's loss.
 */
export function isWithinChance(best: Float64Array, other: Float64Array, errors: number, mostShare: number): boolean {
  const differences = other.map((loss, at) => loss - best[at]);
  const [gap, error] = [mean(differences), standardDeviation(differences) / Math.sqrt(differences.length)];
  return !(gap > errors * error) && gap <= mostShare * mean(best);
}

/** The baseline, which uses no input: the training mean, or the class shares. */
export function baselinePredictions(
  { target, training }: Pick<RawData, "target" | "training">,
  { actual }: Sample,
): HeldOutPredictions {
  const always = (value: number): Float64Array => numbersFrom(actual.length, () => value);
  if (!("classes" in target)) return { actual, predicted: always(mean(training.actual)), probabilities: [] };
  const rate = target.oversampled?.originalRate;
  const probabilities = target.classes.levels.map((_, index) => {
    if (rate !== undefined) return always(index === target.success ? rate : 1 - rate);
    return always(mean(training.actual.map((value) => Number(value === index))));
  });
  return { actual, predicted: decideClasses({ ...target, cutoff: 0.5 }, probabilities), probabilities };
}
