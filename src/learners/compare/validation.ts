import { Refusal } from "../../base/problems.ts";
import type { Pace } from "../../base/task.ts";
import { encodeColumns } from "../../learning/encode/encode.ts";
import { type Fold, foldsOf } from "../../learning/folds.ts";
import { type Fit, type Learner, optionsOf, taskOf } from "../../learning/learner.ts";
import { refuseNoInputs, type Sample } from "../../learning/prepare.ts";
import { predictSample, type RawData, type TrainingData } from "../../learning/training-data.ts";
import type { Target } from "../../models/parts.ts";
import { resolveOptions, type Unchecked } from "../../options/resolve.ts";
import { baselinePredictions, type HeldOutPredictions, joinPredictions, smoothLoss } from "./held-out.ts";

/** The training and held-out predictions of one learner, or of the baseline. */
export interface Validation {
  readonly training: HeldOutPredictions;
  /** Of rows that the fit had not seen. */
  readonly held: HeldOutPredictions;
}

const TUNING_FOLDS = 5;
/** Tuning stops taking further folds once it has predicted this many rows. */
const ENOUGH_VALIDATED = 500;
const MOST_TUNING_ROWS = 20_000;

/** A learner fitted with the best of its parameter sets. */
export interface TunedFit {
  readonly learner: Learner;
  /** The options that give the same model through the learner's own command. */
  readonly options: Unchecked;
  readonly settings: Unchecked;
  readonly data: TrainingData;
  readonly fit: Fit;
}

async function fitWith(learner: Learner, options: Unchecked, data: TrainingData): Promise<TunedFit> {
  if (data.inputs.length === 0) throw refuseNoInputs(data.table, data.target.name, data.warnings);
  const settings = resolveOptions(optionsOf(learner, taskOf(data.target)), options);
  return { learner, options, settings, data, fit: await learner.fit(data, settings) };
}

async function predictWith(
  { fit: { model }, data }: TunedFit,
  sample: Sample,
  pace: Pace,
): Promise<HeldOutPredictions> {
  await pace();
  return { ...(await predictSample(model, data, sample, pace)), actual: sample.actual };
}

/** Catches a learner's refusal. Bugs and cancellation are rethrown. */
export function refusalOf(error: unknown): Refusal {
  if (error instanceof Refusal) return error;
  throw error;
}

/** The parameter set that does best in cross-validation within the training rows. */
async function tune(learner: Learner, whole: RawData, pace: Pace): Promise<Unchecked> {
  const { grid } = learner;
  if (grid.length < 2) return grid.at(0) ?? {};
  const losses = grid.map(() => 0);
  let validated = 0;
  const own = { ...uncorrected(whole), givenFolds: undefined };
  for await (const { data, held } of foldsOf(own, TUNING_FOLDS, { mostRows: MOST_TUNING_ROWS })) {
    const encoded = await encodeColumns(data, learner.accepts);
    for (const [at, options] of grid.entries()) {
      const tuned = await fitWith(learner, options, encoded).catch(refusalOf);
      losses[at] += tuned instanceof Refusal ? Infinity : smoothLoss(await predictWith(tuned, held, pace));
    }
    validated += held.rows.length;
    if (validated >= ENOUGH_VALIDATED) break;
  }
  return grid[losses.indexOf(Math.min(...losses))];
}

/** Drops the oversampling correction: folds of the training rows have the oversampled mix of classes. */
function uncorrected<T extends Target>(data: RawData<T>): RawData<T> {
  return "classes" in data.target ? { ...data, target: { ...data.target, oversampled: undefined } } : data;
}

/** The folds of the training rows or, without a count of folds, the validation rows as one fold. */
async function* validationFolds<T extends Target>(
  data: RawData<T>,
  folds: number | undefined,
): AsyncGenerator<Pick<Fold<T>, "data" | "held">> {
  if (folds === undefined && data.validation) yield { data, held: data.validation };
  else yield* foldsOf(data, folds ?? 0);
}

export async function validateBaseline(whole: TrainingData, folds: number | undefined): Promise<Validation> {
  const parts = [];
  for await (const { data, held } of validationFolds({ ...whole, refit: undefined }, folds))
    parts.push(baselinePredictions(data, held));
  return { training: baselinePredictions(whole, whole.training), held: joinPredictions(parts) };
}

/** Nested cross-validation: each fold is encoded and tuned anew, so held-out rows never influence their model. */
export async function validateLearner(
  learner: Learner,
  whole: RawData,
  folds: number | undefined,
  pace: Pace,
): Promise<Validation & { tuned: TunedFit }> {
  const fitTuned = async (data: RawData): Promise<TunedFit> =>
    fitWith(learner, await tune(learner, data, pace), await encodeColumns(data, learner.accepts));
  const tuned = await fitTuned(whole);
  const parts = [];
  for await (const { data, held } of validationFolds(whole, folds))
    parts.push(await predictWith(data === whole ? tuned : await fitTuned(data), held, pace));
  return { tuned, training: await predictWith(tuned, whole.training, pace), held: joinPredictions(parts) };
}
