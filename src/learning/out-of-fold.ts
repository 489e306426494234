import { brierScore, logLoss, numberErrors } from "../algorithms/accuracy.ts";
import { rankByScore, rocCurve } from "../algorithms/ranking.ts";
import { gather, indexesWhere, indicatorOf, numbersFrom } from "../base/arrays.ts";
import { commandName, joined, listedTexts, msg, type Text } from "../base/message.ts";
import { counted, listed, percentage, quoted, roughly } from "../base/words.ts";
import type { ClassTarget, PlainPredictions, Target } from "../models/parts.ts";
import { dot, mean, standardDeviation, sum } from "../numeric/statistics.ts";
import type { Section } from "../report/report.ts";
import { captioned, columnsOf, type Fields, tableSection } from "../report/sections.ts";
import { levelLabel } from "../table/categories.ts";
import type { FoldPlan } from "./folds.ts";
import type { RawData } from "./training-data.ts";

/** For each training row, the prediction of the fit that had not seen it; NaN if it was never held out. */
export interface OutOfFold extends FoldPlan, PlainPredictions {}

/** With no prediction yet. `setFold` fills it. */
export function emptyOutOfFold(target: Target, plan: FoldPlan): OutOfFold {
  const blank = (): Float64Array => new Float64Array(plan.folds.length).fill(NaN);
  return { ...plan, predicted: blank(), probabilities: "classes" in target ? target.classes.levels.map(blank) : [] };
}

export function setFold(all: PlainPredictions, positions: Uint32Array, own: PlainPredictions): void {
  const from = [own.predicted, ...own.probabilities];
  [all.predicted, ...all.probabilities].forEach((into, column) => {
    for (let at = 0; at < positions.length; at++) into[positions[at]] = from[column][at];
  });
}

const FOLD = { fold: ["Fold", "given"], n: ["Rows", "count"] } as const;
const NUMBER_FIELDS = { ...FOLD, rmse: "RMSE", mae: "Mean absolute error", rSquared: ["R²", "probability"] } as const;
const CLASS_FIELDS = {
  ...FOLD,
  errorRate: ["Error rate", "share"],
  brier: "Brier score",
  logLoss: "Log loss",
} as const;
const TWO_CLASS_FIELDS = { ...CLASS_FIELDS, auc: ["AUC", "probability"] } as const;

type Figures = Readonly<Record<string, number>>;

/** Oversampled rows are weighted back to the original mix of classes, which is what new records will have. */
function weightsOf({ oversampled, success }: ClassTarget, actual: Float64Array): Float64Array {
  if (!oversampled) return numbersFrom(actual.length, () => 1);
  const [share, rate] = [mean(indicatorOf(actual, success)), oversampled.originalRate];
  return actual.map((index) => (index === success ? rate / share : (1 - rate) / (1 - share)));
}

function classFigures(target: ClassTarget, actual: Float64Array, own: PlainPredictions): Figures {
  const [weights, { predicted, probabilities }] = [weightsOf(target, actual), own];
  const errors = actual.map((index, at) => Number(index !== predicted[at]));
  return {
    errorRate: dot(errors, weights) / sum(weights),
    brier: brierScore(actual, probabilities, weights),
    logLoss: logLoss(actual, probabilities, weights),
    auc: rocCurve(rankByScore(probabilities[target.success], indicatorOf(actual, target.success))).area,
  };
}

function meanInWords(figures: readonly Figures[], key: string, inWords: (value: number) => string): string[] {
  const values = figures.map((own) => own[key]).filter(Number.isFinite);
  if (values.length < 2) return [];
  const error = standardDeviation(values) / Math.sqrt(values.length);
  return [`${inWords(mean(values))} (standard error ${inWords(error)})`];
}

function guessingInWords(target: Target, actual: Float64Array): string {
  if (!("classes" in target)) return `Always guessing the average is off by ${roughly(standardDeviation(actual))}.`;
  const weights = weightsOf(target, actual);
  const shares = target.classes.levels.map((_, index) => dot(indicatorOf(actual, index), weights) / sum(weights));
  const commonest = Math.max(...shares);
  return `Always guessing ${quoted(levelLabel(target.classes, shares.indexOf(commonest)))} is wrong for ${percentage(1 - commonest)}.`;
}

function captionOf(target: Target, refitted: readonly string[], neverHeld: number): Text {
  const steps =
    refitted.length > 0
      ? msg`, and so ${refitted.length > 1 ? "were" : "was"} the earlier ${listedTexts(refitted.map(commandName))}`
      : "";
  return joined(
    [
      msg`For each fold of the training rows, the model was fitted again to the other folds${steps}.`,
      ...("classes" in target ? ["The Brier score and the log loss judge the probabilities: lower is better."] : []),
      ...("classes" in target && target.oversampled ? ["Rows are weighted to the original mix of classes."] : []),
      ...(neverHeld > 0 ? [`Never held out, so that each fit sees every class: ${counted(neverHeld, "row")}.`] : []),
    ],
    " ",
  );
}

/** The section `crossValidation` and its sentence. `refitted` names the earlier steps that each fold repeated. */
export function describeOutOfFold(
  { target, training }: Pick<RawData, "target" | "training">,
  { folds, labels, predicted, probabilities }: OutOfFold,
  refitted: readonly string[] = [],
): { summary: Text[]; section: Section } {
  const rows = labels.flatMap((fold, index) => {
    const positions = indexesWhere(folds.length, (at) => folds[at] === index && !Number.isNaN(predicted[at]));
    if (positions.length === 0) return [];
    const [actual, own, ...byClass] = [training.actual, predicted, ...probabilities].map((all) =>
      gather(all, positions),
    );
    const figures: Figures =
      "classes" in target
        ? classFigures(target, actual, { predicted: own, probabilities: byClass })
        : numberErrors(actual, own);
    return [{ fold, n: positions.length, figures }];
  });
  const figures = rows.map((row) => row.figures);
  const fields: Fields<string> =
    "classes" in target ? (probabilities.length === 2 ? TWO_CLASS_FIELDS : CLASS_FIELDS) : NUMBER_FIELDS;
  const means = [
    ...meanInWords(figures, "rmse", roughly).map((text) => `the mean RMSE is ${text}`),
    ...meanInWords(figures, "errorRate", percentage).map((text) => `the mean error rate is ${text}`),
    ...("auc" in fields ? meanInWords(figures, "auc", roughly).map((text) => `the mean AUC is ${text}`) : []),
  ];
  const caption = captionOf(target, refitted, folds.filter((fold) => fold < 0).length);
  return {
    summary:
      means.length > 0
        ? [
            `In cross-validation with ${counted(rows.length, "fold")}, ${listed(means)}.`,
            guessingInWords(target, training.actual),
          ]
        : [],
    section: tableSection(
      { id: "crossValidation", title: "Cross-validation", ...captioned(caption) },
      columnsOf(
        fields,
        rows.map(({ fold, n, figures: own }) => ({ ...own, fold, n })),
      ),
    ),
  };
}
