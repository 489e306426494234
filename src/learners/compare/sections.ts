import { msg, plainText } from "../../base/message.ts";
import { type Warning, warning } from "../../base/problems.ts";
import { counted, flagsInWords, quoted } from "../../base/words.ts";
import { errorMeasure } from "../../learning/candidates.ts";
import { taskOf } from "../../learning/learner.ts";
import { liftSection } from "../../learning/lift.ts";
import { rocSection } from "../../learning/roc.ts";
import type { Target } from "../../models/parts.ts";
import type { Section } from "../../report/report.ts";
import { columnsOf, tableSection } from "../../report/sections.ts";
import { levelLabel } from "../../table/categories.ts";
import { rerunOf } from "../blend/describe.ts";
import { BLEND } from "../blend/fit.ts";
import type { Skipped } from "./candidates.ts";
import { isWithinChance } from "./held-out.ts";
import { measureOf } from "./measures.ts";
import type { RankBy } from "./options.ts";
import { BASELINE, type LearnerResult } from "./results.ts";

export interface Comparison {
  readonly target: Target;
  readonly folds: number | undefined;
  readonly rankBy: RankBy;
  /** No method was ruled out by `methods`. */
  readonly triesAll: boolean;
  /** The best first. */
  readonly results: readonly LearnerResult[];
  readonly winner: LearnerResult;
  /** The winner's result without the gain from fitting a blend's weights to the folds that judge it. */
  readonly fair: LearnerResult;
  /** The easiest to explain of those that are as good within chance, which may be the winner. */
  readonly simplest: LearnerResult;
  readonly skipped: readonly Skipped[];
}

const CLASS_FIELDS = {
  brier: "Brier score",
  logLoss: "Log loss",
  auc: ["AUC", "probability"],
  sensitivity: ["Sensitivity", "share"],
  precision: ["Precision", "share"],
} as const;
const NUMBER_FIELDS = { mae: "Mean absolute error", rSquared: ["R²", "probability"] } as const;

function leaderboard({ target, folds, rankBy, triesAll, results, winner }: Comparison): Section {
  const { name, numbers } = errorMeasure(target);
  const isClass = "classes" in target;
  const rows = results.map((one) => ({
    ...one,
    ...one.measures,
    winner: one === winner,
    settings: flagsInWords(one.options).join(" "),
  }));
  const errors = {
    method: "Method",
    validationError: [`${folds === undefined ? "Validation" : "Cross-validated"} ${name}`, numbers],
    trainingError: [`Training ${name}`, numbers],
  } as const;
  const order = isClass
    ? `Methods are ranked by the ${rankBy === "auc" ? "AUC" : measureOf(target, rankBy).name}. The Brier score and the log loss judge the probabilities${target.oversampled ? ", at the original mix of classes" : ""}: lower is better. `
    : "";
  const caption = `${order}The baseline always guesses the ${isClass ? "commonest class" : "average"}. Settings were tuned on the training rows alone, and give the same model through the method's own command.`;
  const section = tableSection({ id: "leaderboard", title: "Leaderboard", caption }, [
    ...columnsOf(errors, rows),
    ...(isClass ? columnsOf(CLASS_FIELDS, rows) : columnsOf(NUMBER_FIELDS, rows)),
    ...columnsOf({ winner: "Winner", settings: "Settings" }, rows),
  ]);
  const reruns = results.map(({ method, options }) => {
    // Named alone, the blend is of all methods, which would be another model than a blend of a few.
    if (method === BASELINE || (method === BLEND.name && !triesAll)) return null;
    return method === BLEND.name
      ? { method: `${taskOf(target)} compare`, options: { methods: [method] } }
      : rerunOf(target, method, options);
  });
  return { ...section, markedBy: "winner", sortable: true, reruns };
}

function curves({ target, results }: Comparison): Section[] {
  const learners = results
    .filter(({ method }) => method !== BASELINE)
    .map((one) => ({ ...one, series: { name: one.method, color: one.color ?? 0 } }));
  const withRoc = learners.flatMap(({ series, roc }) => (roc && roc.area >= 0 ? { series, roc } : []));
  const gained = "classes" in target ? `${quoted(levelLabel(target.classes, target.success))} cases` : target.name;
  return [
    ...(withRoc.length > 0 ? [rocSection({ id: "rocComparison", title: "ROC curves of all methods" }, withRoc)] : []),
    liftSection({ id: "liftComparison", title: "Lift of all methods" }, learners, `Cumulative ${gained}`),
  ];
}

export function comparisonSections(comparison: Comparison): Section[] {
  const { skipped } = comparison;
  const detail = skipped.map(({ reason }) => reason);
  const [methods, texts] = columnsOf(
    { method: "Method", reason: "Reason" },
    skipped.map(({ method, reason }) => ({ method, reason: plainText(reason) })),
  );
  const reasons = [methods, { ...texts, detail }];
  return [
    leaderboard(comparison),
    ...(skipped.length > 0 ? [tableSection({ id: "skipped", title: "Methods left out" }, reasons)] : []),
    ...curves(comparison),
  ];
}

function scoreInWords({ target, rankBy }: Comparison, { measures, rankKey }: LearnerResult): string {
  if (rankBy === "auc") return `AUC is ${measures.auc?.toFixed(3)}`;
  const { name, inWords, ofMeanLoss } = measureOf(target, rankBy);
  return `${name} is ${inWords(ofMeanLoss(rankKey))}`;
}

export function comparisonSummary(comparison: Comparison): string[] {
  const { folds, results, winner, fair, simplest } = comparison;
  const [own, expected] = [winner, fair].map((one) => scoreInWords(comparison, one));
  const rows = counted(winner.losses.length, folds === undefined ? "validation row" : "row");
  const where = folds === undefined ? `on ${rows}` : `in ${folds}-fold cross-validation on ${rows}`;
  const count = results.length - 1;
  const opening = count > 1 ? `Of ${counted(count, "method")}, the best is` : "The only method in the leaderboard is";
  return [
    `${opening} ${winner.title}, whose ${own} ${where}.`,
    ...(own === expected ? [] : [`Allowing for weights that were fitted to those same folds, its ${expected}.`]),
    ...(simplest === winner
      ? []
      : [
          `The simplest that is as good within chance is ${simplest.title}, whose ${scoreInWords(comparison, simplest)}.`,
        ]),
    "The rest of this report is about the winner, which is the stored model.",
  ];
}

export function baselineWarnings({ results, winner, fair, target, rankBy }: Comparison): Warning[] {
  if (winner.roc && Number.isNaN(winner.roc.area)) {
    const message = msg`The rows that judged the methods are all of one class, so the leaderboard does not show that any method can tell the classes of ${target.name} apart. Add rows of the rarer class.`;
    return [warning("no-better-than-baseline", message)];
  }
  const baseline = results.find(({ method }) => method === BASELINE);
  // The best of many candidates beats the baseline a little by chance alone.
  const isLuck = baseline && rankBy !== "auc" && isWithinChance(fair.losses, baseline.losses, 1, Infinity);
  if (!baseline || (fair.rankKey < baseline.rankKey && !isLuck)) return [];

  const orRare =
    winner.roc && rankBy === "error" ? msg` If one class is rare, --rank-by brier judges their probabilities.` : "";
  const message = msg`No method does clearly better than the baseline, which uses no input. The inputs may say little about ${target.name}.${orRare}`;
  return [warning("no-better-than-baseline", message)];
}
