import { zeroArrays } from "../numeric/points.ts";
import { setShares } from "../numeric/softmax.ts";
import { logistic } from "../numeric/statistics.ts";
import { numberColumn } from "../table/column.ts";
import type { ClassTarget, Predictions } from "./parts.ts";

/** With two classes, success from the cutoff up. With more, the likeliest class, the earliest on a tie. */
export function decideClasses({ success, cutoff }: ClassTarget, probabilities: readonly Float64Array[]): Float64Array {
  if (probabilities.length === 2) {
    const [own, decided] = [probabilities[success], new Float64Array(probabilities[0].length)];
    for (let row = 0; row < own.length; row++) decided[row] = Number(!(own[row] >= cutoff)) ^ success;
    return decided;
  }
  return probabilities[0].map((_, row) => {
    let best = 0;
    for (let index = 1; index < probabilities.length; index++)
      if (probabilities[index][row] > probabilities[best][row]) best = index;
    return best;
  });
}

/** From the log odds of success. Each is computed separately, so that a tiny probability keeps its precision. */
export function twoClassProbabilities(logOdds: Float64Array, success: number): Float64Array[] {
  const [ofSuccess, ofOther] = zeroArrays(2, logOdds.length);
  for (let row = 0; row < logOdds.length; row++) {
    ofSuccess[row] = logistic(logOdds[row]);
    ofOther[row] = logistic(-logOdds[row]);
  }
  return success === 0 ? [ofSuccess, ofOther] : [ofOther, ofSuccess];
}

/** From a score for each class, by softmax. */
export function softmaxProbabilities(scores: readonly Float64Array[]): Float64Array[] {
  const [probabilities, ofRow] = [zeroArrays(scores.length, scores[0].length), new Float64Array(scores.length)];
  for (let row = 0; row < scores[0].length; row++) {
    for (let index = 0; index < scores.length; index++) ofRow[index] = scores[index][row];
    setShares(probabilities, row, ofRow);
  }
  return probabilities;
}

/** Undoes oversampling where the model asks for it, by Bayes' rule: all odds change by one factor. */
export function atOriginalRate(target: ClassTarget, predictions: Predictions): Predictions {
  const { success, oversampled } = target;
  if (!oversampled?.isCorrected) return predictions;
  const { trainingRate, originalRate } = oversampled;
  const factor = (originalRate / (1 - originalRate)) * ((1 - trainingRate) / trainingRate);
  const weighted = predictions.probabilities.map((values, index) =>
    index === success ? values.map((value) => value * factor) : values,
  );
  const probabilities = weighted.map((values) =>
    values.map((value, row) => value / (weighted[0][row] + weighted[1][row])),
  );
  const extras = predictions.extras.map((extra) => {
    const { key, label, cells } = extra;
    if (key !== "logOdds" || !("type" in cells) || cells.type !== "number") return extra;
    return {
      ...extra,
      cells: numberColumn(
        label,
        cells.values.map((value) => value + Math.log(factor)),
      ),
    };
  });
  return { predicted: decideClasses(target, probabilities), probabilities, extras };
}
