import { joined, msg } from "../../base/message.ts";
import { Refusal } from "../../base/problems.ts";
import { startStep } from "../../base/task.ts";
import { checkFolds, planFolds } from "../../learning/folds.ts";
import type { Fit, FitNarrative, Learner } from "../../learning/learner.ts";
import { preparationOptions } from "../../learning/options.ts";
import { emptyOutOfFold, type OutOfFold, setFold } from "../../learning/out-of-fold.ts";
import { predictSample, type TrainingData } from "../../learning/training-data.ts";
import { inputNotes } from "../../models/input-notes.ts";
import type { Unchecked } from "../../options/resolve.ts";
import { getColumn, placeOf } from "../../table/table.ts";
import { describeBlend } from "../blend/describe.ts";
import { BLEND } from "../blend/fit.ts";
import { candidatesOf, scopeOf, type Skipped } from "./candidates.ts";
import { type Finals, fitFinals } from "./finals.ts";
import { baselinePredictions, type HeldOutPredictions, joinPredictions } from "./held-out.ts";
import { type CompareSettings, DEFAULT_FOLDS } from "./options.ts";
import { BASELINE, byRank, isCloseTo, type LeaderboardEntry, type LearnerResult, resultOf } from "./results.ts";
import { TrialRunner } from "./runner.ts";
import type { Comparison } from "./sections.ts";
import { fitCandidate, settingsOf } from "./trials.ts";
import { tune, type Tuned } from "./tuning.ts";

/** A fit, and the way to its report. */
interface Described extends Fit {
  readonly describe: () => Promise<FitNarrative> | FitNarrative;
}

export interface CompareFit extends Described {
  readonly comparison: Comparison;
}

/** A row of the leaderboard, before it is measured. */
interface Entrant extends LeaderboardEntry {
  /** Of the final fit, for each of its samples. */
  readonly predictions: readonly Omit<HeldOutPredictions, "actual">[];
  readonly byFold: readonly Omit<HeldOutPredictions, "actual">[];
  /** As `byFold`, where that is flattered by weights that were fitted to the same folds. */
  readonly crossFitted?: Entrant["byFold"];
  readonly fit?: () => Promise<Described>;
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

/** The `missing` option with which the learner's own command gives the same model, where it makes a difference. */
function missingUnlessDefault({ options, accepts }: Learner, { inputs, table, missing }: TrainingData): Unchecked {
  const usual = options.missing?.default ?? preparationOptions.missing.default;
  const matters = (): boolean =>
    inputs.some(
      (input) => input.lookup ?? (input.type === "category" && input.categories.levels.length > accepts.categories),
    ) || inputNotes(inputs, (name) => getColumn(table, name)).length > 0;
  return usual !== missing && matters() ? { missing } : {};
}

function learnerEntrants(
  learners: readonly Learner[],
  data: TrainingData,
  { chosen }: Tuned,
  { outputs }: Finals,
): (Entrant | Skipped)[] {
  return chosen.map((candidate) => {
    const [{ learner, options }, { refusal, predictions = [] } = {}] = [candidate, outputs.get(candidate)];
    if (refusal) return { method: learner.name, reason: refusal };
    // A fit cannot cross from a thread whole, so the winner is fitted once more for its report.
    const fitAgain = async (): Promise<Described> => {
      const { model, fit, data: own } = await fitCandidate(learner, options, data);
      return { model, data: own, describe: () => learner.describe(fit, own, settingsOf(learner, data, options)) };
    };
    return {
      method: learner.name,
      title: learner.noun,
      options: { ...options, ...missingUnlessDefault(learner, data) },
      color: learners.indexOf(learner),
      predictions,
      byFold: "byFold" in candidate ? candidate.byFold : [],
      fit: fitAgain,
    };
  });
}

async function blendEntrants(
  color: number,
  data: TrainingData,
  tuned: Tuned,
  { blend, samples }: Finals,
): Promise<Entrant[]> {
  if (!blend || !tuned.blend) return [];
  const [predictions, { model }] = [new Array<Entrant["predictions"][number]>(), blend];
  for (const sample of samples)
    predictions.push(await predictSample(model, data, sample, startStep(data.control, "Blending")));
  const fit = (): Promise<Described> => Promise.resolve({ model, describe: () => describeBlend(blend, data) });
  return [{ method: BLEND.name, title: BLEND.noun, options: {}, color, predictions, ...tuned.blend.predict(), fit }];
}

function outOfFoldOf(
  data: TrainingData,
  count: number,
  { folds }: Tuned,
  { byFold, crossFitted = byFold }: Entrant,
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
  const fitted = learnerEntrants(learners, data, tuned, finals);
  const skipped = [...proposed.skipped, ...tuned.skipped, ...fitted.filter((one) => "reason" in one)];
  const entrants: Entrant[] = [
    ...fitted.filter((one) => "predictions" in one),
    ...(await blendEntrants(learners.length, data, tuned, finals)),
    {
      method: BASELINE,
      title: "guessing",
      options: {},
      predictions: finals.samples.map((sample) => baselinePredictions(data, sample)),
      byFold: tuned.folds.map((fold) => baselinePredictions(fold.data, fold.held)),
    },
  ];
  const measure = (entrant: Entrant, byFold: Entrant["byFold"]): LearnerResult => {
    const [training, validation] = finals.samples.map(({ actual }, at) => ({ ...entrant.predictions[at], actual }));
    const held = folds
      ? joinPredictions(tuned.folds.map((fold, at) => ({ ...byFold[at], actual: fold.held.actual })))
      : validation;
    return resultOf(entrant, target, rankBy, { training, held });
  };
  const measured = entrants.map((entrant) => ({ ...entrant, ...measure(entrant, entrant.byFold) }));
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
      results,
      winner,
      fair: measure(winner, winner.crossFitted ?? winner.byFold),
      simplest,
      skipped,
    },
    ...(folds && { outOfFold: outOfFoldOf(data, folds, tuned, winner) }),
  };
}
