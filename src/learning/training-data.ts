import type { Warning } from "../base/problems.ts";
import type { Pace, RunControl } from "../base/task.ts";
import { mostThreads } from "../base/threads.ts";
import { encodeInput } from "../models/encoding.ts";
import type { Features, Input } from "../models/inputs.ts";
import type { Cases, Predictions, Target } from "../models/parts.ts";
import { predictCases, type PredictiveModel } from "../models/predictive.ts";
import { getColumn } from "../table/table.ts";
import type { FoldPlan } from "./folds.ts";
import type { LearnerSettings } from "./options.ts";
import type { Prepared, Sample } from "./prepare.ts";

/** The rows and columns to fit to, before the columns are encoded. The test rows have no part in it. */
export interface RawData<T = Target>
  extends Pick<Prepared, "table" | "columns">, Pick<LearnerSettings, "missing" | "prepare"> {
  readonly target: T;
  readonly training: Sample;
  /**
   * Only for model selection that the report states. A class that training lacks has a position past the target's own.
   */
  readonly validation: Sample | undefined;
  readonly seed: number;
  readonly control: RunControl;
  /** By row of the table, a number shared by rows that must be held out together. */
  readonly groups?: Float64Array;
  /** The user's folds of `training`. They do not hold for any other sample. */
  readonly givenFolds?: FoldPlan;
  /** The table with its earlier steps fitted without some rows. Absent where no input depends on a fitted step. */
  readonly refit?: (held: Uint32Array, control: RunControl) => Promise<Pick<RawData, "table" | "columns" | "refit">>;
}

/** All that a learner sees. */
export interface TrainingData<T = Target> extends RawData<T> {
  readonly inputs: readonly Input[];
  /** By row of the table. In the training rows, a category's target mean is that of the other folds. */
  readonly features: Features;
  /** Warnings on the columns that gave no input. */
  readonly warnings: readonly Warning[];
}

/** A model's predictions for some of the rows. The model may use only some of the inputs. */
export function predictSample(
  model: PredictiveModel,
  { table, inputs, features, control }: TrainingData<unknown>,
  sample: Sample & Pick<Cases, "skipsExtras">,
  pace: Pace,
): Promise<Predictions> {
  const used = model.inputs.map((input) => {
    // A model may take numbers as categories, and its target means are not cross-fitted.
    const isAsTrained = inputs.includes(input) && (input.type === "category" || !input.lookup);
    return isAsTrained ? features[inputs.indexOf(input)] : encodeInput(input, getColumn(table, input.name));
  });
  return predictCases(model, { ...sample, features: used, threads: mostThreads(control) }, pace);
}
