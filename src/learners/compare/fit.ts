import { joined, msg } from "../../base/message.ts";
import { detailOf, Refusal } from "../../base/problems.ts";
import { type RunControl, startStep } from "../../base/task.ts";
import { checkFolds } from "../../learning/folds.ts";
import type { Fit, Learner } from "../../learning/learner.ts";
import { preparationOptions } from "../../learning/options.ts";
import type { TrainingData } from "../../learning/training-data.ts";
import { inputNotes } from "../../models/input-notes.ts";
import type { Unchecked } from "../../options/resolve.ts";
import { getColumn, placeOf } from "../../table/table.ts";
import { DEFAULT_FOLDS } from "./options.ts";
import { BASELINE, byRank, type LearnerResult, type RankBy, resultOf } from "./results.ts";
import type { Comparison, Skipped } from "./sections.ts";
import { refusalOf, type TunedFit, validateBaseline, validateLearner } from "./validation.ts";

interface CompareSettings {
  readonly methods?: readonly string[];
  readonly folds?: number;
  readonly rankBy?: RankBy;
}

/** Undefined where the validation rows are used instead. */
function resolveFolds(data: TrainingData, asked: number | undefined): number | undefined {
  if (asked === undefined && data.validation) return undefined;
  const [folds, { target }] = [asked ?? DEFAULT_FOLDS, data];
  if ("classes" in target && target.oversampled) {
    const message = msg`Folds of oversampled rows would not show the errors on new records. Compare on validation rows, without --folds.`;
    throw new Refusal("conflicting-options", message, "folds");
  }
  checkFolds(data, folds);
  return folds;
}

/** The `missing` option with which the learner's own command gives the same model, where it makes a difference. */
function missingUnlessDefault({ learner, data }: TunedFit): Unchecked {
  const usual = learner.options.missing?.default ?? preparationOptions.missing.default;
  const matters = (): boolean =>
    data.inputs.some(({ lookup }) => lookup) ||
    inputNotes(data.inputs, (name) => getColumn(data.table, name)).length > 0;
  return usual !== data.missing && matters() ? { missing: data.missing } : {};
}

/** A learner's many small steps all show as one step of the comparison. */
function within(control: RunControl, step: string, done: number): RunControl {
  return { ...control, onProgress: () => control.onProgress?.({ step, done }) };
}

export interface CompareFit extends Fit {
  readonly comparison: Comparison;
  readonly best: TunedFit;
}

/** Tunes and validates each learner, and keeps the fit of the best. */
export async function compareLearners(
  learners: readonly Learner[],
  data: TrainingData,
  { methods, folds: askedFolds, rankBy = "error" }: CompareSettings,
): Promise<CompareFit> {
  const { target } = data;
  const folds = resolveFolds(data, askedFolds ?? data.givenFolds?.labels.length);
  const baseline = resultOf(
    { method: BASELINE, title: "guessing", options: {} },
    target,
    await validateBaseline(data, folds),
  );
  if (rankBy === "auc" && !((baseline.roc?.area ?? NaN) >= 0))
    throw new Refusal(
      "bad-option",
      msg`--rank-by auc needs a target of two classes, with held-back rows of both. Leave it out.`,
      "rankBy",
    );

  const results: LearnerResult[] = [];
  const skipped: Skipped[] = [];
  // Only the best model so far is kept, since a forest can be large.
  let best: (CompareFit["best"] & { result: LearnerResult }) | undefined;
  const entered = learners.filter(({ name }) => methods?.includes(name) ?? true);
  for (const [at, learner] of entered.entries()) {
    const { name: method, noun: title } = learner;
    const control = within(data.control, `Trying ${title}`, at / entered.length);
    const outcome =
      learner.obstacle?.(data, methods !== undefined) ??
      (await validateLearner(learner, { ...data, control }, folds, startStep(control, title)).catch((error: unknown) =>
        detailOf(refusalOf(error)),
      ));
    if (typeof outcome === "string" || "phrases" in outcome) {
      skipped.push({ method, reason: outcome });
      continue;
    }
    const { tuned } = outcome;
    const result = resultOf(
      {
        method,
        title,
        options: { ...tuned.options, ...missingUnlessDefault(tuned) },
        color: learners.indexOf(learner),
      },
      target,
      outcome,
    );
    results.push(result);
    if (!best || byRank(rankBy)(result, best.result) < 0) best = { ...tuned, result };
  }
  if (!best) {
    const reasons = joined(
      skipped.map(({ method, reason }) => msg`${method}: ${reason}`),
      " ",
    );
    throw new Refusal(
      "no-method-applies",
      msg`No method applies to ${placeOf(data.table.source)}. ${reasons}`,
      "methods",
    );
  }

  const ranked = [...results, baseline].toSorted(byRank(rankBy));
  const comparison = { target, folds, rankBy, winner: best.result, skipped, results: ranked };
  return { model: best.fit.model, data: best.data, comparison, best };
}
