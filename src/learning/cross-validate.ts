import { msg } from "../base/message.ts";
import { detailOf, Refusal } from "../base/problems.ts";
import { type RunControl, startStep } from "../base/task.ts";
import type { PredictiveModel } from "../models/predictive.ts";
import { encodeColumns } from "./encode/encode.ts";
import { checkFolds, type Fold, foldsOf, planFolds } from "./folds.ts";
import type { Accepts } from "./learner.ts";
import { emptyOutOfFold, type OutOfFold, setFold } from "./out-of-fold.ts";
import { refuseNoInputs, type Sample } from "./prepare.ts";
import { predictSample, type RawData, type TrainingData } from "./training-data.ts";
import type { Predictions, Target } from "../models/parts.ts";

/** From some rows to a model, by all that the whole fit does. `encode` is to be used for the columns. */
export type Fitting = (
  raw: RawData,
  encode: (raw: RawData, accepts: Accepts) => Promise<TrainingData>,
) => Promise<{ readonly model: PredictiveModel; readonly data: TrainingData }>;

/** As the whole fit encodes, unless a row would then have no prediction, as for a category that the fold lacks. */
async function encodeFold(raw: RawData, accepts: Accepts, held: Sample): Promise<TrainingData> {
  const own = await encodeColumns(raw, accepts);
  const hasGaps = (sample: Sample | undefined): boolean =>
    own.features.some((values) => sample?.rows.some((row) => Number.isNaN(values[row])));
  const needsFills = raw.missing === "drop" && [held, raw.training, raw.validation].some(hasGaps);
  const data = needsFills ? await encodeColumns({ ...raw, missing: "use" }, accepts) : own;
  if (data.inputs.length === 0) throw refuseNoInputs(raw.table, raw.target.name, data.warnings);
  return data;
}

/**
 * Fits to a fold just as to its parent, and predicts the held-out rows. A learner that tunes on validation rows still
 * has them: they are in no fold.
 */
export async function predictFold(
  { validation, missing }: RawData,
  { data: raw, held }: Fold<Target>,
  fitting: Fitting,
  control: RunControl,
): Promise<Predictions> {
  const encode = (own: RawData, accepts: Accepts): Promise<TrainingData> => encodeFold(own, accepts, held);
  const { model, data } = await fitting({ ...raw, validation, missing, control }, encode);
  return predictSample(model, data, { ...held, skipsExtras: true }, startStep(control, "Predicting"));
}

export async function crossValidate(whole: RawData, count: number, fitting: Fitting): Promise<OutOfFold> {
  checkFolds(whole, count);
  const outOfFold = emptyOutOfFold(whole.target, planFolds(whole, count));
  const { labels } = outOfFold;
  let done = 0;
  const control: RunControl = {
    ...whole.control,
    onProgress: () => whole.control.onProgress?.({ step: "Cross-validating", done: done / labels.length }),
  };
  try {
    for await (const fold of foldsOf({ ...whole, control }, count)) {
      setFold(outOfFold, fold.positions, await predictFold(whole, fold, fitting, control));
      done = fold.index + 1;
    }
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    const message = msg`Cross-validation failed in the fit without fold ${String(labels[done])}. ${detailOf(error)}`;
    throw new Refusal(error.code, message, error.option, error.fix);
  }
  return outOfFold;
}
