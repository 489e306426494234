import { joined, msg } from "../../base/message.ts";
import { Refusal } from "../../base/problems.ts";
import { checkFolds, planFolds } from "../../learning/folds.ts";
import type { Learner } from "../../learning/learner.ts";
import { emptyOutOfFold, type OutOfFold, setFold } from "../../learning/out-of-fold.ts";
import type { TrainingData } from "../../learning/training-data.ts";
import { placeOf } from "../../table/table.ts";
import { BLEND } from "../blend/fit.ts";
import { candidatesOf, scopeOf, type Skipped } from "./candidates.ts";
import { baselineEntry, blendEntries, type DescribedFit, type FittedEntry, learnerEntries } from "./entries.ts";
import { fitFinals } from "./finals.ts";
import { joinPredictions } from "./held-out.ts";
import { type CompareSettings, DEFAULT_FOLDS } from "./options.ts";
import { byRank, isCloseTo, type LearnerResult, resultOf } from "./results.ts";
import { TrialRunner } from "./runner.ts";
import type { Comparison } from "./sections.ts";
import { tune, type Tuned } from "./tuning.ts";

export interface CompareFit extends DescribedFit {
  readonly comparison: Comparison;
}

/** Undefined where the validation rows are used instead. */
function foldsToRankBy(data: TrainingData, { folds, effort }: CompareSettings): number | undefined {
  const asked = folds ?? data.givenFolds?.labels.length;
  if (asked === undefined && data.validation) return undefined;
  if ("classes" in data.target && data.target.oversampled) {
    const message = msg`Folds of oversampled rows would not show the errors on new records. Compare on validation rows, without --folds.`;
    throw new Refusal("conflicting-options", message, "folds");
  }
  checkFolds(data, asked ?? DEFAULT_FOLDS[effort]);
  return asked ?? DEFAULT_FOLDS[effort];
}

function checkRankBy(
  { target, validation, training }: TrainingData,
  { rankBy }: CompareSettings,
  byFolds: boolean,
): void {
  if (rankBy !== "auc") return;
  const { actual } = byFolds || !validation ? training : validation;
  if ("classes" in target && target.classes.levels.length === 2 && actual.includes(0) && actual.includes(1)) return;
  const message = msg`--rank-by auc needs a target of two classes, with held-back rows of both. Leave it out.`;
  throw new Refusal("bad-option", message, "rankBy");
}

function skippedBlend({ folds }: Tuned): Skipped {
  const reason =
    folds.length === 0
      ? "Its weights need folds, and the training rows cannot be divided into any."
      : "None of the methods that were fitted can be a member of it.";
  return { method: BLEND.name, reason };
}

function outOfFoldOf(
  data: TrainingData,
  count: number,
  { folds }: Tuned,
  { byFold, crossFitted = byFold }: FittedEntry,
): OutOfFold {
  const outOfFold = emptyOutOfFold(data.target, planFolds(data, count));
  folds.forEach(({ positions }, at) => setFold(outOfFold, positions, crossFitted[at]));
  return outOfFold;
}

function refuseAll(data: TrainingData, skipped: readonly Skipped[]): Refusal {
  const reasons = joined(
    skipped.map(({ method, reason }) => msg`${method}: ${reason}`),
    " ",
  );
  return new Refusal(
    "no-method-applies",
    msg`No method applies to ${placeOf(data.table.source)}. ${reasons}`,
    "methods",
  );
}

/** Tunes and validates each learner, blends the best, and keeps whichever does best. */
export async function compareLearners(
  learners: readonly Learner[],
  given: TrainingData,
  settings: CompareSettings,
): Promise<CompareFit> {
  const { methods, effort, rankBy = "brier" } = settings;
  const [{ target }, folds, scope] = [given, foldsToRankBy(given, settings), scopeOf(given, settings)];
  checkRankBy(given, settings, folds !== undefined);
  const runner = new TrialRunner(given.control, rankBy === "log-loss" ? rankBy : "brier");
  const data = { ...given, control: runner.control };
  const isWanted = ({ name }: Pick<Learner, "name">): boolean => methods?.includes(name) ?? true;
  const named = learners.filter(isWanted);
  const proposed = candidatesOf(named.length > 0 ? named : learners, data, scope, settings);
  const plan = {
    scope,
    folds: folds ?? DEFAULT_FOLDS[effort],
    ranksByFolds: folds !== undefined,
    blends: isWanted(BLEND),
    keepsMethods: methods !== undefined && named.length > 0,
  };
  const all = await tune(data, proposed.candidates, plan, runner);
  const tuned = { ...all, chosen: all.chosen.filter(({ learner }) => isWanted(learner)) };
  const finals = await fitFinals(data, tuned, runner);
  const fitted = learnerEntries(learners, data, tuned, finals);
  const skipped = [...proposed.skipped, ...tuned.skipped, ...fitted.filter((one) => "reason" in one)];
  if (plan.blends && !finals.blend) skipped.push(skippedBlend(tuned));
  const entries: FittedEntry[] = [
    ...fitted.filter((one) => "predictions" in one),
    ...(await blendEntries(learners, data, tuned, finals)),
    baselineEntry(data, tuned, finals),
  ];
  const measure = (entry: FittedEntry, byFold: FittedEntry["byFold"]): LearnerResult => {
    const [training, validation] = finals.samples.map(({ actual }, at) => ({ ...entry.predictions[at], actual }));
    const held = folds
      ? joinPredictions(tuned.folds.map((fold, at) => ({ ...byFold[at], actual: fold.held.actual })))
      : validation;
    return resultOf(entry, target, rankBy, { training, held });
  };
  const measured = entries.map((entry) => ({ ...entry, ...measure(entry, entry.byFold) }));
  const results = measured.toSorted(byRank);
  const winner = results.find(({ fit }) => fit);
  if (!winner?.fit) throw refuseAll(data, skipped);
  const simplest = rankBy === "auc" ? winner : (measured.find((one) => one.fit && isCloseTo(winner, one)) ?? winner);

  return {
    ...(await winner.fit()),
    comparison: {
      target,
      folds,
      rankBy,
      triesAll: named.length === 0 || named.length === learners.length,
      results,
      winner,
      fair: measure(winner, winner.crossFitted ?? winner.byFold),
      simplest,
      skipped,
    },
    ...(folds && { outOfFold: outOfFoldOf(data, folds, tuned, winner) }),
  };
}
