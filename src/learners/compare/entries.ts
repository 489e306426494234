import { startStep } from "../../base/task.ts";
import type { Fit, FitNarrative, Learner } from "../../learning/learner.ts";
import { preparationOptions } from "../../learning/options.ts";
import { predictSample, type TrainingData } from "../../learning/training-data.ts";
import { inputNotes } from "../../models/input-notes.ts";
import type { PlainPredictions } from "../../models/parts.ts";
import type { Unchecked } from "../../options/resolve.ts";
import { getColumn } from "../../table/table.ts";
import { describeBlend } from "../blend/describe.ts";
import { BLEND } from "../blend/fit.ts";
import type { Skipped } from "./candidates.ts";
import type { Finals } from "./finals.ts";
import { baselinePredictions } from "./held-out.ts";
import { BASELINE, type LeaderboardEntry } from "./results.ts";
import { fitCandidate, settingsOf } from "./trials.ts";
import type { Tuned } from "./tuning.ts";

/** A fit, and the way to its report. */
export interface DescribedFit extends Fit {
  readonly describe: () => Promise<FitNarrative> | FitNarrative;
}

/** A row of the leaderboard, before it is measured. */
export interface FittedEntry extends LeaderboardEntry {
  /** Of the final fit, for each of its samples. */
  readonly predictions: readonly PlainPredictions[];
  readonly byFold: readonly PlainPredictions[];
  /** As `byFold`, where that is flattered by weights that were fitted to the same folds. */
  readonly crossFitted?: FittedEntry["byFold"];
  readonly fit?: () => Promise<DescribedFit>;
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

export function learnerEntries(
  learners: readonly Learner[],
  data: TrainingData,
  { chosen }: Tuned,
  { outputs }: Finals,
): (FittedEntry | Skipped)[] {
  return chosen.map((candidate) => {
    const [{ learner, options }, { refusal, predictions = [] } = {}] = [candidate, outputs.get(candidate)];
    if (refusal) return { method: learner.name, reason: refusal };
    // A fit cannot cross from a thread whole, so the winner is fitted once more for its report.
    const fitAgain = async (): Promise<DescribedFit> => {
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

export async function blendEntries(
  learners: readonly Learner[],
  data: TrainingData,
  tuned: Tuned,
  { blend, samples }: Finals,
): Promise<FittedEntry[]> {
  if (!blend || !tuned.blend) return [];
  const [predictions, { model }] = [new Array<PlainPredictions>(), blend];
  for (const sample of samples)
    predictions.push(await predictSample(model, data, sample, startStep(data.control, "Blending")));
  const members = blend.members.map((member) => {
    const learner = learners.find(({ name }) => name === member.method);
    return { ...member, options: { ...member.options, ...(learner && missingUnlessDefault(learner, data)) } };
  });
  const fit = (): Promise<DescribedFit> =>
    Promise.resolve({ model, describe: () => describeBlend({ ...blend, members }, data) });
  const color = learners.length;
  return [{ method: BLEND.name, title: BLEND.noun, options: {}, color, predictions, ...tuned.blend.predict(), fit }];
}

export function baselineEntry(data: TrainingData, { folds }: Tuned, { samples }: Finals): FittedEntry {
  return {
    method: BASELINE,
    title: "guessing",
    options: {},
    predictions: samples.map((sample) => baselinePredictions(data, sample)),
    byFold: folds.map((fold) => baselinePredictions(fold.data, fold.held)),
  };
}
