import { concatenated } from "../base/arrays.ts";
import { Refusal } from "../base/problems.ts";
import { startStep } from "../base/task.ts";
import { fromLogScale } from "../models/log-scale.ts";
import type { PredictiveModel } from "../models/predictive.ts";
import type { Unchecked } from "../options/resolve.ts";
import { crossValidate, type Fitting, predictFold } from "./cross-validate.ts";
import { foldsOf } from "./folds.ts";
import type { Fit, Learner } from "./learner.ts";
import { inOriginalUnits, onLogScale, smearingFactor } from "./log-target.ts";
import type { LearnerSettings } from "./options.ts";
import type { OutOfFold } from "./out-of-fold.ts";
import type { Sample } from "./prepare.ts";
import { predictSample, type RawData, type TrainingData } from "./training-data.ts";

export interface LearnerFit {
  /** As it is stored. */
  readonly model: PredictiveModel;
  /** These two are on the log scale if the learner was given that. */
  readonly fit: Fit;
  readonly data: TrainingData;
  readonly isOnLogScale: boolean;
}

const SMEARING_FOLDS = 5;
/** No further fold is fitted once there are this many residuals. */
const ENOUGH_RESIDUALS = 1000;

/** Undefined where the rows are too few for folds. */
async function heldOutSmearing(logs: RawData, fitting: Fitting): Promise<number | undefined> {
  const parts: (Sample & { predicted: Float64Array })[] = [];
  let count = 0;
  try {
    const control = { ...logs.control, outerPace: startStep(logs.control, "Finding the smearing factor") };
    for await (const fold of foldsOf({ ...logs, control, givenFolds: undefined }, SMEARING_FOLDS)) {
      if (fold.data.training.rows.length === 0) return undefined;
      parts.push({ ...fold.held, ...(await predictFold(logs, fold, fitting, control)) });
      if ((count += fold.positions.length) >= ENOUGH_RESIDUALS) break;
    }
  } catch (error) {
    if (error instanceof Refusal) return undefined;
    throw error;
  }
  const all = (key: "actual" | "predicted" | "weights"): Float64Array =>
    concatenated(...parts.flatMap((part) => part[key] ?? []));
  return smearingFactor({ actual: all("actual"), weights: logs.training.weights && all("weights") }, all("predicted"));
}

/** Duan's own factor for a linear model. Any other fits its training rows too closely, so needs held-out residuals. */
async function smearingOf({ fit, data }: LearnerFit, logs: RawData, fitting: Fitting): Promise<number> {
  if (fit.outOfFold) return smearingFactor(logs.training, fit.outOfFold.predicted);
  const heldOut = fit.model.kind === "linear" ? undefined : await heldOutSmearing(logs, fitting);
  if (heldOut !== undefined) return heldOut;
  const pace = startStep(logs.control, "Finding the smearing factor");
  const { predicted } = await predictSample(fit.model, data, { ...logs.training, skipsExtras: true }, pace);
  return smearingFactor(logs.training, predicted);
}

/** Encodes and fits, on the log scale if that is asked. A learner that declares `logTarget` sees to that itself. */
export function fittingOf(
  learner: Learner,
  settings: Unchecked,
): (...given: Parameters<Fitting>) => Promise<LearnerFit> {
  const plain = async (...[raw, encode]: Parameters<Fitting>): Promise<LearnerFit> => {
    const encoded = await encode(raw, learner.accepts);
    const fit = await learner.fit(encoded, settings);
    return { model: fit.model, fit, data: fit.data ?? encoded, isOnLogScale: false };
  };
  if (settings.logTarget !== true || learner.commands.predict?.options?.logTarget) return plain;
  return async (raw, encode) => {
    const logs = onLogScale(raw);
    const fitted = await plain(logs, encode);
    const model = inOriginalUnits(fitted.model, raw.target, await smearingOf(fitted, logs, plain));
    return { ...fitted, model, isOnLogScale: true };
  };
}

/** The learner's own out-of-fold predictions, or else those of the cross-validation that was asked for. */
export async function outOfFoldOf(
  learner: Learner,
  { model, fit: { outOfFold: own }, isOnLogScale }: LearnerFit,
  raw: RawData,
  { folds }: Pick<LearnerSettings, "folds">,
  fitting: Fitting,
): Promise<OutOfFold | undefined> {
  if (own) return isOnLogScale ? { ...own, ...fromLogScale(model.target, { ...own, extras: [] }) } : own;
  const count = folds ?? raw.givenFolds?.labels.length;
  // Nobody reads the report of a step that is fitted again for a later one's folds.
  if (count === undefined || "folds" in learner.options || raw.table.heldOut) return undefined;
  return crossValidate(raw, count, fitting);
}
