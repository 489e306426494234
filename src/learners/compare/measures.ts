import { percentage, roughly } from "../../base/words.ts";
import type { Target } from "../../models/parts.ts";
import type { Score } from "./held-out.ts";

/** How a mean loss is shown. */
export interface LossMeasure {
  readonly name: string;
  readonly ofMeanLoss: (loss: number) => number;
  readonly inWords: (value: number) => string;
}

const CLASS_MEASURES = {
  brier: { name: "Brier score", inWords: roughly },
  "log-loss": { name: "log loss", inWords: roughly },
  error: { name: "error rate", inWords: percentage },
};

export function measureOf(target: Target, score: Score): LossMeasure {
  return "classes" in target
    ? { ...CLASS_MEASURES[score], ofMeanLoss: (loss) => loss }
    : { name: "RMSE", ofMeanLoss: Math.sqrt, inWords: roughly };
}
