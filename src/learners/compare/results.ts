import { brierScore, confusionMatrix, logLoss, numberErrors, successRates } from "../../algorithms/accuracy.ts";
import { rankByScore, type Ranking, type RocCurve, rocCurve } from "../../algorithms/ranking.ts";
import { atOriginalRate } from "../../models/classes.ts";
import type { Target } from "../../models/parts.ts";
import { extent } from "../../numeric/statistics.ts";
import type { Unchecked } from "../../options/resolve.ts";
import { type HeldOutPredictions, isWithinChance, lossesOf, meanLoss, type Score } from "./held-out.ts";
import { measureOf } from "./measures.ts";
import type { RankBy } from "./options.ts";

export const BASELINE = "baseline";

export interface LeaderboardEntry {
  readonly method: string;
  readonly title: string;
  readonly options: Unchecked;
  readonly color?: number;
}

/** A row of the leaderboard. */
export interface LearnerResult extends LeaderboardEntry {
  readonly measures: { readonly validationError: number; readonly trainingError: number } & Partial<
    Record<"mae" | "rSquared" | "brier" | "logLoss" | "sensitivity" | "precision" | "auc", number>
  >;
  /** For each held-out row, by the score that ranks. */
  readonly losses: Float64Array;
  /** The lower, the better. */
  readonly rankKey: number;
  readonly ranking: Ranking;
  readonly roc: RocCurve | undefined;
}

function furtherMeasures(
  target: Target,
  { actual, predicted, probabilities }: HeldOutPredictions,
): Pick<LearnerResult, "ranking" | "roc"> & { more: object } {
  if (!("classes" in target)) {
    const { mae, rSquared } = numberErrors(actual, predicted);
    return { ranking: rankByScore(predicted, actual), roc: undefined, more: { mae, rSquared } };
  }
  const { success, classes } = target;
  const isSuccess = actual.map((index) => Number(index === success));
  const ranking = rankByScore(probabilities[success], isSuccess);
  const scores = { brier: brierScore(actual, probabilities), logLoss: logLoss(actual, probabilities) };
  if (classes.levels.length > 2) return { ranking, roc: undefined, more: scores };
  const roc = rocCurve(ranking);
  const confusion = confusionMatrix(actual, predicted, Math.max(2, extent(actual)[1] + 1));
  const { sensitivity, precision } = successRates(confusion, success);
  return { ranking, roc, more: { ...scores, sensitivity, precision, auc: roc.area } };
}

/** The AUC has no loss for each row, so the Brier score stands in for it. */
const scoreFor = (rankBy: RankBy): Score => (rankBy === "auc" ? "brier" : rankBy);

/** Probabilities are scored as at the held-out rows' own mix of classes, even where the model leaves them uncorrected. */
function asScored(target: Target, held: HeldOutPredictions): HeldOutPredictions {
  if (!("classes" in target) || target.oversampled?.isCorrected !== false) return held;
  const corrected = { ...target, oversampled: { ...target.oversampled, isCorrected: true } };
  return { ...held, probabilities: atOriginalRate(corrected, { ...held, extras: [] }).probabilities };
}

/** `held` is of rows that the fit had not seen. */
export function resultOf(
  entry: LeaderboardEntry,
  target: Target,
  rankBy: RankBy,
  { training, held: given }: Readonly<Record<"training" | "held", HeldOutPredictions>>,
): LearnerResult {
  const held = entry.method === BASELINE ? given : asScored(target, given);
  const errorOf = (own: HeldOutPredictions): number => measureOf(target, "error").ofMeanLoss(meanLoss(own, "error"));
  const { more, ...curves } = furtherMeasures(target, held);
  // The baseline differs a little from fold to fold, which is no ranking of the records.
  const measures: LearnerResult["measures"] = {
    validationError: errorOf(held),
    trainingError: errorOf(training),
    ...more,
    ...(entry.method === BASELINE && curves.roc && { auc: 0.5 }),
  };
  const rankKey = rankBy === "auc" ? -(measures.auc ?? 0) : meanLoss(held, rankBy);
  return { ...entry, ...curves, measures, losses: lossesOf(held, scoreFor(rankBy)), rankKey };
}

/** Negative where the first is better. */
export function byRank(first: LearnerResult, second: LearnerResult): number {
  return first.rankKey - second.rankKey || (first.measures.brier ?? 0) - (second.measures.brier ?? 0);
}

/** A loss this much above the best is not "as good", however few the rows. */
const AS_GOOD_WITHIN = 0.25;

/** Whether chance could explain its gap from the best. */
export function isCloseTo(best: LearnerResult, other: LearnerResult): boolean {
  return isWithinChance(best.losses, other.losses, 2, AS_GOOD_WITHIN);
}
