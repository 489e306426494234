import { LARGEST_EXPONENT } from "../expression/graph.ts";
import { numberColumn } from "../table/column.ts";
import type { NumberTarget, Predictions } from "./parts.ts";

/**
 * Takes the predictions of a model of the logarithm back to the target's units. The bounds of a record's value need no
 * smearing, since quantiles keep their place. Those of the mean do.
 */
export function fromLogScale({ log }: NumberTarget, predictions: Predictions): Predictions {
  if (!log) return predictions;
  const back = (values: Float64Array, factor: number): Float64Array =>
    values.map((value) => factor * Math.exp(Math.min(value, LARGEST_EXPONENT)));
  const extras = predictions.extras.map((extra) => {
    const { key, label, cells } = extra;
    const bound = /^(prediction|confidence)(Lower|Upper)$/.exec(key)?.[1];
    if (!bound || !("type" in cells) || cells.type !== "number") return extra;
    return { ...extra, cells: numberColumn(label, back(cells.values, bound === "confidence" ? log.smearing : 1)) };
  });
  return { ...predictions, predicted: back(predictions.predicted, log.smearing), extras };
}
