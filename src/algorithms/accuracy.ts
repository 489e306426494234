import { mean, sum, sumOfSquaresAbout } from "../numeric/statistics.ts";

export type NumberErrors = Record<"n" | "sse" | "rmse" | "meanError" | "mae" | "mape" | "rSquared", number>;

/** An error is actual less predicted. MAPE is not finite where an actual value is zero. */
export function numberErrors(actual: Float64Array, predicted: Float64Array): NumberErrors {
  const n = actual.length;
  let [sse, total, absolute, relative] = [0, 0, 0, 0];
  for (let row = 0; row < n; row++) {
    const error = actual[row] - predicted[row];
    sse += error * error;
    total += error;
    absolute += Math.abs(error);
    relative += Math.abs(error / actual[row]);
  }
  return {
    n,
    sse,
    rmse: Math.sqrt(sse / n),
    // Errors that cancel leave only rounding, which would show as -1.00e-11.
    meanError: Math.abs(total) < 1e-11 * absolute ? 0 : total / n,
    mae: absolute / n,
    mape: relative / n,
    rSquared: 1 - sse / sumOfSquaresAbout(actual, mean(actual)),
  };
}

/** Counts by actual class, then by predicted class. */
export function confusionMatrix(actual: Float64Array, predicted: Float64Array, classes: number): Float64Array[] {
  const counts = Array.from({ length: classes }, () => new Float64Array(classes));
  for (let row = 0; row < actual.length; row++) counts[actual[row]][predicted[row]]++;
  return counts;
}

export type SuccessRates = Record<"sensitivity" | "specificity" | "precision" | "f1", number>;

/** One class against all the others. */
export function successRates(confusion: readonly Float64Array[], success: number): SuccessRates {
  const found = confusion[success][success];
  const actual = sum(confusion[success]);
  const predicted = sum(confusion.map((row) => row[success]));
  const others = sum(confusion.map(sum)) - actual;
  return {
    sensitivity: found / actual,
    specificity: (others - (predicted - found)) / others,
    precision: found / predicted,
    f1: (2 * found) / (actual + predicted),
  };
}

function meanLoss(count: number, lossAt: (row: number) => number, weights: Float64Array | undefined): number {
  let total = 0;
  for (let row = 0; row < count; row++) total += (weights ? weights[row] : 1) * lossAt(row);
  return total / (weights ? sum(weights) : count);
}

/**
 * A row's squared errors of the probabilities, summed over the classes. With two classes it is halved, as in
 * scikit-learn, and so is that of either class alone. An actual class past the last has probability 0.
 */
export function brierAt(actual: Float64Array, probabilities: readonly Float64Array[], row: number): number {
  let loss = Number(actual[row] >= probabilities.length);
  for (let index = 0; index < probabilities.length; index++)
    loss += (probabilities[index][row] - Number(index === actual[row])) ** 2;
  return probabilities.length === 2 ? loss / 2 : loss;
}

export function brierScore(
  actual: Float64Array,
  probabilities: readonly Float64Array[],
  weights?: Float64Array,
): number {
  return meanLoss(actual.length, (row) => brierAt(actual, probabilities, row), weights);
}

/** -ln(the actual class's probability), which is kept above 2⁻⁵² as in scikit-learn. */
export function logLossAt(actual: Float64Array, probabilities: readonly Float64Array[], row: number): number {
  return -Math.log(Math.max(Number.EPSILON, probabilities.at(actual[row])?.[row] ?? 0));
}

export function logLoss(actual: Float64Array, probabilities: readonly Float64Array[], weights?: Float64Array): number {
  return meanLoss(actual.length, (row) => logLossAt(actual, probabilities, row), weights);
}
